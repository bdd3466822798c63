//! The map, with the station and time that it looks from.

use egui::{
    Align, Button, Color32, Frame, Layout, Margin, Panel, Rect, Response, Role, Sense as Senses, Ui,
    UiBuilder, WidgetInfo, vec2,
};

use super::anchor_bar::AnchorBar;
use super::command::{Action, Command, Selection};
use super::document::Document;
use super::style::{self, font, palette, pixel, rgb};
use super::widgets::{small, strong, toolbar};
use crate::access::{Anchor, Sense};
use crate::figures::{Camera, Emphasis, LabelText, Labels, Map, Mark, Pixel, Projection, size};
use crate::model::{CallId, StationId};

#[derive(Default)]
pub struct MapView {
    /// `None` while the map fits itself to the window.
    camera: Option<Camera>,
    text: LabelText,
    /// With what they were placed for.
    labels: Option<(Labels, Camera, Vec<StationId>)>,
    anchor_bar: AnchorBar,
}

impl MapView {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        toolbar(ui, |ui| self.tools(ui, document, out));
        Panel::bottom("map legend")
            .frame(Frame::new().inner_margin(Margin::symmetric(size::MARGIN, 1)))
            .show_separator_line(false)
            .show(ui, |ui| legend(ui, document));

        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Senses::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Network map"));
        let (network, layout) = (document.network(), &document.layout);
        let camera = self.steer(ui, &response, document);
        let selected =
            if let Selection::Station(station) = document.selection { Some(station) } else { None };
        let featured: Vec<StationId> = std::iter::once(document.anchor.station).chain(selected).collect();
        let buttons = Rect::from_min_size(rect.right_bottom() - vec2(44.0, 84.0), vec2(34.0, 80.0));
        self.labels.take_if(|(labels, old_camera, old_featured)| {
            labels.text != self.text || *old_camera != camera || *old_featured != featured
        });
        let (labels, ..) = self.labels.get_or_insert_with(|| {
            let measure = |text, bold| {
                pixel(
                    ui.painter()
                        .layout_no_wrap(text, font(size::MAP_LABEL, bold), Color32::PLACEHOLDER)
                        .size(),
                )
            };
            let reserved = [(pixel(buttons.min - rect.min), pixel(buttons.size()))];
            (
                Labels::place(network, (layout, &camera), self.text, &featured, &reserved, measure),
                camera,
                featured,
            )
        });

        let run =
            document.selected_train().map(|trip| (trip, CallId::FIRST, network.trips[trip].last_call()));
        let legs = document
            .journey
            .iter()
            .flat_map(|journey| &journey.legs)
            .map(|leg| (leg.trip, leg.board, leg.alight));
        let stretches =
            legs.chain(run).flat_map(|(trip, from, to)| layout.stretches(network, trip, from, to)).collect();
        let emphasis = &Emphasis { station: selected, stretches };
        let map = Map {
            network,
            layout,
            camera: &camera,
            palette: palette(ui),
            labels,
            anchor: document.anchor,
            reach: &document.reach,
            emphasis,
        };
        let trains = document.playing.map(|seconds| map.trains(document.plan(), seconds)).unwrap_or_default();
        style::paint(&ui.painter_at(rect), rect.min, [map.shapes(), trains].concat());

        let pointed = response
            .hover_pos()
            .filter(|_| !response.dragged())
            .and_then(|at| Map::station_at(layout, &camera, pixel(at - rect.min)));
        match pointed {
            Some(station) if response.double_clicked() || response.secondary_clicked() => {
                out.extend([
                    Command::Look(Anchor { station, ..document.anchor }),
                    Command::Select(Selection::Nothing),
                ]);
            }
            _ if response.clicked() => {
                out.push(Command::Select(pointed.map_or(Selection::Nothing, Selection::Station)))
            }
            _ => {}
        }
        if let Some(station) = pointed {
            response
                .on_hover_cursor(egui::CursorIcon::PointingHand)
                .on_hover_ui_at_pointer(|ui| tooltip(ui, document, station));
        }
        ui.scope_builder(
            UiBuilder::new().max_rect(buttons).layout(Layout::top_down_justified(Align::Center)),
            |ui| self.zoom_buttons(ui, document, camera),
        );
    }

    /// After the stations have been laid out afresh.
    pub fn forget_places(&mut self) {
        (self.camera, self.labels) = (None, None);
    }

    /// Pans with a drag, and zooms with the wheel or a pinch.
    fn steer(&mut self, ui: &Ui, response: &Response, document: &Document) -> Camera {
        let size = pixel(response.rect.size());
        let mut camera = self
            .camera
            .map_or_else(|| Camera::fitting(&document.layout, size), |camera| Camera { size, ..camera });
        let before = camera;
        if response.dragged() {
            camera.pan(pixel(response.drag_delta()));
        }
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
            camera.zoom(&document.layout, factor, pixel(pointer - response.rect.min));
        }
        if camera != before {
            self.camera = Some(camera);
        }
        camera
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, document: &Document, mut camera: Camera) {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for (sign, factor, hint) in [("+", 1.6, "Zoom in"), ("−", 1.0 / 1.6, "Zoom out")] {
            if ui.button(sign).on_hover_text(hint).clicked() {
                camera.zoom(&document.layout, factor, camera.size * 0.5);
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

    fn tools(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        self.anchor_bar.show(ui, document, out);
        let anchor = document.anchor;
        let play = ui.add(
            Button::new(if document.playing.is_some() { "Pause" } else { "Play" }).min_size(vec2(52.0, 0.0)),
        );
        out.extend(
            play.on_hover_text("Run the clock, and watch the network close")
                .clicked()
                .then_some(Action::TogglePlay.into()),
        );
        let open = document.reach.iter().filter(|reach| reach.is_open).count() - 1;
        let verb = if anchor.sense == Sense::From { "can be reached" } else { "can get there" };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let has_other_names =
                document.network().stations.iter().any(|station| !station.other_names.is_empty());
            let options = [
                (LabelText::Names, "Names"),
                (LabelText::NamesAndTimes, "Latest departures"),
                (LabelText::OtherNames, "Other names"),
            ];
            let current = options.iter().find(|option| option.0 == self.text).map_or("", |option| option.1);
            let labels =
                egui::ComboBox::from_id_salt("labels").selected_text(current).width(80.0).show_ui(ui, |ui| {
                    for (option, text) in options
                        .into_iter()
                        .filter(|option| has_other_names || option.0 != LabelText::OtherNames)
                    {
                        ui.selectable_value(&mut self.text, option, text);
                    }
                });
            labels.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Labels"));
            let mut to_scale = document.layout.projection == Projection::ToScale;
            if !document.network().is_schematic()
                && ui
                    .checkbox(&mut to_scale, "To scale")
                    .on_hover_text("Otherwise the centre is enlarged")
                    .changed()
            {
                out.push(Command::Project(if to_scale {
                    Projection::ToScale
                } else {
                    Projection::CentreEnlarged
                }));
            }
            let summary = egui::Label::new(format!("{open} of {} stations {verb}", document.reach.len() - 1))
                .truncate();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(summary));
        });
    }
}

fn legend(ui: &mut Ui, document: &Document) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (mark, meaning) in Mark::legend(document.anchor.sense) {
            let (rect, _) = ui.allocate_exact_size(vec2(14.0, 14.0), Senses::hover());
            let mut shapes = Vec::new();
            mark.draw(Pixel::default(), 3.8, palette(ui), &mut shapes);
            style::paint(ui.painter(), rect.center(), shapes);
            ui.label(small(meaning));
            ui.add_space(size::GAP);
        }
    });
}

fn tooltip(ui: &mut Ui, document: &Document, id: StationId) {
    let (network, reach) = (document.network(), document.reach[id]);
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.label(strong(network.stations[id].names().cloned().collect::<Vec<_>>().join(" · ")));
    let anchor = network.station_name(document.anchor.station);
    match (reach.latest.map(|time| time.brief()), document.anchor.sense) {
        _ if id == document.anchor.station => {}
        (None, _) => drop(ui.label("No journey at any time")),
        (Some(time), sense) => {
            let text = if sense == Sense::From {
                format!("Leave {anchor} by {time}")
            } else {
                format!("Leave by {time} for {anchor}")
            };
            ui.colored_label(rgb(if reach.is_open { palette(ui).ink } else { palette(ui).loss }), text);
        }
    }
    ui.label(small("Click for the last journey; double-click to look from here"));
}
