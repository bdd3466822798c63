//! A map that pans and zooms, for every view that has one.

use egui::{
    Align, Button, Color32, Layout, Pos2, Rect, Response, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::style;
use super::style::{font, palette, pixel};
use crate::access::{Anchor, Reach};
use crate::drawing::{
    Basis, Camera, Emphasis, Figure, LabelText, Labelling, Labels, Map, MapLayout, MarkedStations, Shape,
};
use crate::model::{IdVec, Network, StationId};

#[derive(Default)]
pub struct MapCanvas {
    /// `None` while the map fits itself to the window.
    camera: Option<Camera>,
    pub text: LabelText,
    /// Set while a drag moves a station, and so must not pan.
    pub(super) is_held: bool,
    labels: Option<PlacedLabels>,
    /// That of the layout on which the camera and the labels lie.
    basis: Basis,
    is_panning: bool,
}

/// The map's geometry and labels, and what they were made for.
struct PlacedLabels {
    figure: Figure,
    labels: Labels,
    stamp: u64,
    camera: Camera,
    marked: MarkedStations,
}

pub struct Scene<'a> {
    pub network: &'a Network,
    pub layout: &'a MapLayout,
    pub outlook: Option<(Anchor, &'a IdVec<StationId, Reach>)>,
    pub emphasis: Emphasis,
}

pub struct Shown {
    pub response: Response,
    pub camera: Camera,
    /// The station under the pointer.
    pub pointed: Option<StationId>,
}

impl Shown {
    pub fn station_at(&self, layout: &MapLayout, at: Pos2) -> Option<StationId> {
        self.camera.station_at(layout, pixel(at - self.response.rect.min))
    }
}

impl MapCanvas {
    /// Fills the space that is left. `above` adds shapes on top of the map.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: Scene<'_>,
        above: impl FnOnce(&Map<'_>) -> Vec<Shape>,
    ) -> Shown {
        let Scene { network, layout, outlook, ref emphasis } = scene;
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Network map"));
        if std::mem::replace(&mut self.basis, layout.basis) != layout.basis {
            (self.camera, self.labels) = (None, None);
        }
        let camera = self.steer(ui, &response, layout);
        let anchor = outlook.map(|outlook| outlook.0.station);
        let featured: Vec<StationId> =
            anchor.into_iter().chain(emphasis.station).chain(emphasis.named.iter().copied()).collect();
        let mut ringed: Vec<StationId> =
            emphasis.bubbles.iter().filter(|bubble| bubble.1 != 0.0).map(|bubble| bubble.0).collect();
        ringed.sort_unstable();
        let buttons = Rect::from_min_size(rect.right_bottom() - vec2(44.0, 84.0), vec2(34.0, 80.0));
        // Rings come and go during a drag, and the names wait for its end.
        let (is_dragging, marked) =
            (ui.input(|input| input.pointer.any_down()), MarkedStations { featured, ringed });
        // Names slide along with a pan, and are placed again at its end.
        let is_pan = |old: &Camera| response.dragged() && Camera { centre: camera.centre, ..*old } == camera;
        let was_panned = std::mem::take(&mut self.is_panning);
        self.labels.take_if(|old| old.stamp != layout.stamp);
        if let Some(PlacedLabels { figure, labels, camera: old, .. }) =
            self.labels.as_mut().filter(|old| is_pan(&old.camera))
        {
            let by = camera.screen_from_world(old.centre) - old.screen_from_world(old.centre);
            labels.shift(by);
            if *old != camera {
                *figure = Figure::new(network, layout, &camera);
            }
            (*old, self.is_panning) = (camera, true);
        }
        self.labels.take_if(|old| {
            old.labels.text != self.text
                || was_panned && !self.is_panning
                || old.camera != camera
                || old.marked.featured != marked.featured
                || old.marked.ringed != marked.ringed && !is_dragging
        });
        let PlacedLabels { figure, labels, .. } = self.labels.get_or_insert_with(|| {
            let measure = &|text, size, bold| {
                pixel(ui.painter().layout_no_wrap(text, font(size, bold), Color32::PLACEHOLDER).size())
            };
            let figure = Figure::new(network, layout, &camera);
            let labelling = Labelling {
                network,
                layout,
                camera: &camera,
                figure: &figure,
                text: self.text,
                marked: &marked,
                measure,
            };
            let labels = labelling.on_screen(&[(pixel(buttons.min - rect.min), pixel(buttons.size()))]);
            PlacedLabels { figure, labels, stamp: layout.stamp, camera, marked }
        });
        let map =
            Map { network, layout, camera: &camera, figure, palette: palette(ui), labels, outlook, emphasis };
        let mut shapes = map.shapes();
        shapes.extend(above(&map));
        style::paint(&ui.painter_at(rect), rect.min, shapes);
        let mut buttons = ui
            .new_child(UiBuilder::new().max_rect(buttons).layout(Layout::top_down_justified(Align::Center)));
        self.zoom_buttons(&mut buttons, layout, camera);

        let pointer = response.hover_pos().filter(|_| !response.dragged());
        let mut shown = Shown { response, camera, pointed: None };
        shown.pointed = pointer.and_then(|at| shown.station_at(layout, at));
        if shown.pointed.is_some() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        shown
    }

    /// After an edit: the picture stands still, and the names are placed again.
    pub fn stand_still(&mut self) {
        self.camera = self.labels.take().map(|placed| placed.camera).or(self.camera);
    }

    /// Zooms in on a station, unless the map is that close already.
    pub fn go_to(&mut self, layout: &MapLayout, station: StationId) {
        let (size, scale) = self
            .labels
            .as_ref()
            .map(|placed| (placed.camera.size, placed.camera.pixels_per_unit))
            .unwrap_or_default();
        self.basis = layout.basis;
        self.camera = Some(Camera {
            centre: layout.places[station],
            pixels_per_unit: scale.max(60.0 / layout.spacing),
            size,
        });
    }

    /// Pans with a drag, and zooms with the wheel or a pinch.
    fn steer(&mut self, ui: &Ui, response: &Response, layout: &MapLayout) -> Camera {
        let size = pixel(response.rect.size());
        let mut camera =
            self.camera.map_or_else(|| Camera::fitting(layout, size), |camera| Camera { size, ..camera });
        let before = camera;
        if response.dragged() && !self.is_held {
            camera.pan(pixel(response.drag_delta()));
        }
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
            camera.zoom(layout, factor, pixel(pointer - response.rect.min));
        }
        if camera != before {
            self.camera = Some(camera);
        }
        camera
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, layout: &MapLayout, mut camera: Camera) {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for (sign, factor, hint) in [("+", 1.6, "Zoom in"), ("−", 1.0 / 1.6, "Zoom out")] {
            if ui.button(sign).on_hover_text(hint).clicked() {
                camera.zoom(layout, factor, camera.size * 0.5);
                self.camera = Some(camera);
            }
        }
        if ui
            .add_enabled(self.camera.is_some(), Button::new("Fit"))
            .on_hover_text("Show the whole network")
            .clicked()
        {
            self.camera = None;
        }
    }
}
