//! The Diagram view. It shares the timeline's time scale, so a train lines up with its bar.

use egui::{CursorIcon, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::view::{View, ViewContext};
use crate::access::Journey;
use crate::drawing::{Corridor, Diagram, size, typeface};
use crate::files::ExportOptions;
use crate::model::{Network, StationId, Time, TripId, sentence};
use crate::studio::command::{Command, Topic, ViewTab};
use crate::studio::document::{Document, Selection};
use crate::studio::timeline::{Heights, Timeline, draw_service_legend, draw_time_axis};
use crate::studio::ui::{
    Sample, drop_down, legend_entry, meaning, palette, pick_station, pixel, rgb, small, station_tooltip,
    strong, style, toolbar, train_cursor, train_menu, wants_a_copy,
};

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Branch(usize),
    Journey,
    /// Through stations that the planner picks.
    Picked,
}

#[derive(Default)]
pub struct DiagramView {
    /// Every branch of every line, made when first needed.
    branches: Vec<Corridor>,
    choice: Option<Choice>,
    of_journey: Option<Corridor>,
    via: Vec<StationId>,
    picked: Option<Result<Corridor, String>>,
    /// The selection that the corridor last followed.
    followed: Option<Selection>,
    followed_journey: Option<Journey>,
    /// The last right-click was on a train.
    has_menu: bool,
}

impl View for DiagramView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Diagram", label: "Show the diagram", key: egui::Key::Num2 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, timeline, out, .. } = context;
        let network = document.network();
        let is_new = self.followed_journey != document.chosen_journey;
        self.corridor(document);
        toolbar(ui, |ui| self.picker(ui, network));
        let corridor = self.current();
        if let Some(journey) = document.chosen_journey.as_ref().filter(|_| is_new) {
            timeline.bring_into_view(journey.departure(), journey.arrival());
        }
        let (area, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Space-time diagram"));
        let Some(scale) = timeline.steer(ui, area) else { return };
        draw_time_axis(ui, area, scale, Some(document.anchor.clock));
        draw_service_legend(ui, area.with_max_x(scale.pixels.min), document.plan());
        let published_rows = document.rows().into_iter().filter(|&lead| !network.is_added(lead));
        let movable: Vec<TripId> = published_rows.flat_map(|lead| document.row_trips(lead)).collect();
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
            style::fitted_label(ui, name, bold, scale.pixels.min - area.left() - 14.0)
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
            diagram.trains(document.shown_journey(), &document.figures().connections),
        );

        name_nearest_station(&response, &diagram, plot);
        let has_menu = point(ui, &response, &diagram, plot, document, timeline, out).unwrap_or(self.has_menu);
        if response.dragged() && !timeline.is_dragging() {
            timeline.pan(scale, response.drag_delta().x);
        }
        if has_menu {
            response.context_menu(|ui| train_menu(ui, document, out));
        }
        let ends = diagram.selected.map(|trip| diagram.ends(trip)).unwrap_or_default();
        let ends = Vec::from_iter(ends.into_iter().map(|(end, at)| (end, Pos2::new(at.x, at.y))));
        let heights = Heights::Stations(
            corridor.stations.entries().map(|(row, &station)| (station, diagram.y(row))).collect(),
        );
        timeline.end_handles(ui, &ui.painter_at(plot), document, &ends, &heights, out);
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
        self.has_menu = has_menu;
    }

    fn reveal(&mut self, topic: Topic) -> bool {
        topic == Topic::SelectedTrain
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }

    fn frame_export(&mut self, document: &Document, options: &mut ExportOptions) {
        options.corridor = Some(self.corridor(document).clone());
    }
}

/// The side has no room for every name, nor for the whole of a long one.
fn name_nearest_station(response: &Response, diagram: &Diagram<'_>, plot: Rect) {
    let Some(pointer) = response.hover_pos().filter(|pointer| pointer.x < plot.left()) else { return };
    let rows = diagram.corridor.stations.entries();
    if let Some((_, &station)) =
        rows.min_by_key(|&(row, _)| ((diagram.y(row) - pointer.y).abs() * 10.0) as i32)
    {
        response.clone().on_hover_ui_at_pointer(|ui| station_tooltip(ui, diagram.network, station));
    }
}

/// Selects and picks up trains. After a right-click, it returns whether that was on one.
fn point(
    ui: &Ui,
    response: &Response,
    diagram: &Diagram<'_>,
    plot: Rect,
    document: &Document,
    timeline: &mut Timeline,
    out: &mut Vec<Command>,
) -> Option<bool> {
    let hit_at = |pointer: Pos2| plot.contains(pointer).then(|| diagram.hit(pixel(pointer.to_vec2())))?;
    let pressed = ui.input(|input| input.pointer.press_origin());
    let pressed = pressed.filter(|_| response.drag_started_by(egui::PointerButton::Primary));
    // Faint trains lie everywhere, and a drag among them pans.
    let picked = pressed.and_then(hit_at).filter(|hit| diagram.is_strong(hit.trip) || wants_a_copy(ui));
    if let Some((pointer, hit)) = pressed.zip(picked) {
        out.push(Command::select(Selection::Train(hit.trip)));
        match wants_a_copy(ui) {
            true => out.push(timeline.pick_up_copy(document, hit.trip, pointer.x)),
            false => timeline.pick_up(document, hit.trip, hit.stop, pointer.x),
        }
    }
    let pointed =
        response.hover_pos().filter(|_| !response.dragged() && !timeline.is_dragging()).and_then(hit_at);
    if response.clicked() || response.secondary_clicked() && pointed.is_some() {
        out.push(Command::select(pointed.map_or(Selection::Nothing, |hit| Selection::Train(hit.trip))));
    }
    if let Some(hit) = pointed {
        let (network, is_strong) = (diagram.network, diagram.is_strong(hit.trip));
        let cursor = if is_strong || wants_a_copy(ui) {
            train_cursor(ui, document, hit.trip)
        } else {
            CursorIcon::PointingHand
        };
        response.clone().on_hover_cursor(cursor).on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.label(strong(network.trip_name(hit.trip)));
            if network.service().altered.contains_key(&hit.trip) {
                ui.label(sentence(&diagram.plan.describe(network, hit.trip)));
            }
            ui.label(small(match hit.stop {
                Some(call) => format!("Drag to hold it at {}", network.name_at(hit.trip, call)),
                None if is_strong && document.can_move(hit.trip) => "Drag to shift it".to_string(),
                None => "Click to select it".to_string(),
            }));
            ui.label(small("Ctrl-drag for a copy; right-click for more"));
        });
    }
    response.secondary_clicked().then_some(pointed.is_some())
}

impl DiagramView {
    /// The corridor on show. It turns to a newly selected journey, or to a train that it does not show.
    fn corridor(&mut self, document: &Document) -> &Corridor {
        let network = document.network();
        if self.branches.is_empty() {
            self.branches = network.lines.ids().flat_map(|line| Corridor::of_line(network, line)).collect();
        }
        self.of_journey = document.shown_journey().map(|journey| Corridor::of_journey(network, journey));
        if std::mem::replace(&mut self.followed_journey, document.chosen_journey.clone())
            != document.chosen_journey
            && document.chosen_journey.is_some()
        {
            self.choice = Some(Choice::Journey);
        }
        if self.followed.replace(document.selection) != Some(document.selection) {
            match document.selection {
                Selection::Station(_) if document.journey.is_some() => self.choice = Some(Choice::Journey),
                Selection::Train(trip)
                    if self.choice.is_none() || self.current().hops_of(network, trip).is_empty() =>
                {
                    let hops = |&index: &usize| self.branches[index].hops_of(network, trip).len();
                    self.choice = (0..self.branches.len()).rev().max_by_key(hops).map(Choice::Branch);
                }
                _ => {}
            }
        }
        self.current()
    }

    fn current(&self) -> &Corridor {
        let chosen = match self.choice {
            Some(Choice::Branch(index)) => self.branches.get(index),
            Some(Choice::Journey) => self.of_journey.as_ref(),
            Some(Choice::Picked) => self.picked.as_ref().and_then(|picked| picked.as_ref().ok()),
            None => None,
        };
        chosen.unwrap_or(&self.branches[0])
    }

    fn picker(&mut self, ui: &mut Ui, network: &Network) {
        const PICKED: &str = "Through stations of your choice";
        let is_picked = self.choice == Some(Choice::Picked);
        let (name, mut choice) = (if is_picked { PICKED } else { &self.current().name }, self.choice);
        drop_down(
            ui,
            "Corridor",
            strong(name),
            typeface::measure(name, size::BODY, true).x.min(480.0) + 44.0,
            |ui| {
                let branches = self
                    .branches
                    .iter()
                    .enumerate()
                    .map(|(index, branch)| (Choice::Branch(index), branch.name.as_str()));
                let journey =
                    self.of_journey.iter().map(|corridor| (Choice::Journey, corridor.name.as_str()));
                for (own, name) in std::iter::once((Choice::Picked, PICKED)).chain(journey).chain(branches) {
                    ui.selectable_value(&mut choice, Some(own), name);
                }
            },
        );
        self.choice = choice;
        if !is_picked {
            for (colour, text) in [(palette(ui).gain, "Connection made"), (palette(ui).loss, "Missed")] {
                legend_entry(ui, Sample::Bar(colour), text, meaning::CONNECTION_BARS);
            }
            ui.separator();
            ui.add(
                egui::Label::new(small("Drag a train, its ends, or a ringed stop to hold it.")).truncate(),
            );
            return;
        }
        let before = self.via.clone();
        ui.horizontal_wrapped(|ui| {
            self.via.retain(|&station| {
                !ui.button(format!("{} ×", network.station_name(station)))
                    .on_hover_text("Leave it out")
                    .clicked()
            });
            self.via.extend(pick_station(
                ui,
                network,
                if before.is_empty() { "Start at" } else { "Go on to" },
            ));
            if let Some(Err(why)) = &self.picked {
                ui.colored_label(rgb(palette(ui).caution), sentence(why));
            }
        });
        if self.via != before {
            self.picked = (self.via.len() > 1).then(|| Corridor::through(network, &self.via));
        }
    }
}
