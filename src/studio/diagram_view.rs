//! The Diagram view. It shares the timeline's time scale, so a train lines up with its bar.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, ComboBox, CursorIcon, Pos2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::command::{Command, Selection};
use super::document::Document;
use super::style::{self, font, palette, pixel};
use super::timeline::{Timeline, draw_time_axis};
use super::widgets::{small, strong, toolbar};
use crate::figures::{Corridor, Diagram, size};
use crate::model::{Time, TripId};

#[derive(Default)]
pub struct DiagramView {
    /// Every branch of every line, made when first needed.
    corridors: Vec<Corridor>,
    /// `None` for the selected journey.
    chosen: Option<usize>,
    /// The selection that the corridor last followed.
    followed: Option<Selection>,
}

impl DiagramView {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        timeline: &mut Timeline,
        out: &mut Vec<Command>,
    ) {
        let network = document.network();
        if self.corridors.is_empty() {
            self.corridors = network.lines.ids().flat_map(|line| Corridor::of_line(network, line)).collect();
        }
        self.follow(document);
        let of_journey = document.journey.as_ref().map(|journey| Corridor::of_journey(network, journey));
        toolbar(ui, |ui| self.picker(ui, of_journey.as_ref()));
        let corridor = self.current(of_journey.as_ref());

        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Space-time diagram"));
        let Some(scale) = timeline.steer(ui, area) else { return };
        draw_time_axis(ui, area, scale, document.anchor.clock);
        let movable: Vec<TripId> =
            document.rows().into_iter().flat_map(|lead| document.companions(lead)).collect();
        let diagram = Diagram {
            network,
            plan: document.plan(),
            corridor,
            palette: palette(ui),
            times: Time::from_seconds(scale.first as i32)..=Time::from_seconds(scale.last as i32),
            x: &|time| scale.x(time),
            heights: area.top() + 36.0..=area.bottom() - 14.0,
            movable: &movable,
            selected: document.selected_train(),
        };
        let measure = |name: &str, bold: bool| {
            let mut job = LayoutJob::simple_singleline(
                name.to_string(),
                font(size::MAP_LABEL, bold),
                Color32::PLACEHOLDER,
            );
            job.wrap = TextWrapping::truncate_at_width(scale.pixels.min - area.left() - 14.0);
            let galley = ui.painter().layout_job(job);
            (galley.rows.iter().map(|row| row.text()).collect(), pixel(galley.size()))
        };
        style::paint(
            &ui.painter_at(area),
            Pos2::ZERO,
            diagram.axis(scale.pixels.min..=scale.pixels.max, measure),
        );
        let plot = Rect::from_x_y_ranges(scale.pixels, area.y_range());
        style::paint(
            &ui.painter_at(plot),
            Pos2::ZERO,
            diagram.trains(document.journey.as_ref(), &document.figures.connections),
        );

        let hit_at = |pointer: Pos2| diagram.hit(pixel(pointer.to_vec2())).filter(|_| plot.contains(pointer));
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started_by(egui::PointerButton::Primary));
        if let Some((pointer, hit)) = pressed.and_then(|pointer| Some((pointer, hit_at(pointer)?))) {
            out.push(Command::Select(Selection::Train(hit.trip)));
            timeline.pick_up(document, hit.trip, hit.stop, pointer.x);
        } else if response.dragged() && !timeline.is_dragging() {
            timeline.pan(scale, response.drag_delta().x);
        }
        let pointed = response.hover_pos().filter(|_| !response.dragged()).and_then(hit_at);
        if response.clicked() {
            out.push(Command::Select(pointed.map_or(Selection::Nothing, |hit| Selection::Train(hit.trip))));
        }
        // Each stop is also a named handle, for screen readers.
        for (trip, (call, at)) in diagram
            .selected
            .into_iter()
            .flat_map(|trip| diagram.stops().into_iter().map(move |stop| (trip, stop)))
        {
            let handle = ui.interact(
                Rect::from_center_size(Pos2::new(at.x, at.y), vec2(9.0, 9.0)),
                response.id.with(call),
                Sense::hover(),
            );
            handle.widget_info(|| {
                WidgetInfo::labeled(Role::Slider, true, format!("Hold at {}", network.name_at(trip, call)))
            });
        }
        if let Some(hit) = pointed {
            response.on_hover_cursor(CursorIcon::Grab).on_hover_ui_at_pointer(|ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.label(strong(network.trip_name(hit.trip)));
                ui.label(small(hit.stop.map_or("Drag to shift it".to_string(), |call| {
                    format!("Drag to hold it at {}", network.name_at(hit.trip, call))
                })));
            });
        }
    }

    /// Turns to a newly selected journey, or to a train that the corridor does not show.
    fn follow(&mut self, document: &Document) {
        if self.followed.replace(document.selection) == Some(document.selection) {
            return;
        }
        let hops = |index: usize, trip: TripId| self.corridors[index].hops_of(document.network(), trip).len();
        match document.selection {
            Selection::Station(_) if document.journey.is_some() => self.chosen = None,
            Selection::Train(trip) if self.chosen.is_none_or(|index| hops(index, trip) == 0) => {
                self.chosen = (0..self.corridors.len()).rev().max_by_key(|&index| hops(index, trip));
            }
            _ => {}
        }
    }

    fn current<'a>(&'a self, of_journey: Option<&'a Corridor>) -> &'a Corridor {
        of_journey.filter(|_| self.chosen.is_none()).unwrap_or(&self.corridors[self.chosen.unwrap_or(0)])
    }

    fn picker(&mut self, ui: &mut Ui, of_journey: Option<&Corridor>) {
        let picker = ComboBox::from_id_salt("corridor")
            .selected_text(strong(&self.current(of_journey).name))
            .height(400.0)
            .show_ui(ui, |ui| {
                let lines =
                    self.corridors.iter().enumerate().map(|(index, corridor)| (Some(index), corridor));
                for (choice, corridor) in of_journey.map(|corridor| (None, corridor)).into_iter().chain(lines)
                {
                    ui.selectable_value(&mut self.chosen, choice, &corridor.name);
                }
            });
        picker.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, "Corridor"));
        ui.add(egui::Label::new(small("Blue bars are connections made and vermilion ones missed. Drag a train to shift it, or its ringed stop to hold it.")).truncate());
    }
}
