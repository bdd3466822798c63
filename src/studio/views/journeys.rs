//! The Journeys view: a question about two stations, its journeys, and the chosen one on the map.

use super::view::{View, ViewContext};
use crate::access::{Anchor, AnchorEnd};
use crate::drawing::Emphasis;
use crate::journey::{End, Uncertainty};
use crate::model::{Costs, Duration, Plan, StationId, Weight, sentence};
use crate::planner::{JourneyFinder, JourneyKind, JourneyRequest, Journeys, NoAnswer};
use crate::studio::command::{Command, ViewCommand, ViewTab};
use crate::studio::document::{Document, Edit, Selection};
use crate::studio::jobs::Derived;
use crate::studio::ui::{
    MapCanvas, Scene, choice, drop_down, duration_field, journey_card, outdated, palette, pick_station,
    placeholder, rgb, sensitivity, side_panel, small, strong, time_field, toolbar,
};
use std::sync::Arc;

use egui::{CollapsingHeader, DragValue, Grid, ScrollArea, Ui};

pub struct JourneysView {
    canvas: MapCanvas,
    kind: JourneyKind,
    is_filtered: bool,
    window: Duration,
    count: usize,
    /// A zone in place of either station, for as long as that station stays.
    zones: [Option<End>; 2],
    /// The other end, which outlives a selection that moves on to a train.
    other: Option<StationId>,
    chosen: usize,
    uncertainty: Option<Uncertainty>,
    /// For the plan on show and its baseline.
    finder: Derived<[Plan; 2], Arc<JourneyFinder>>,
    answers: Derived<(JourneyRequest, [Plan; 2]), Found>,
    is_begun: bool,
}

struct Found {
    request: JourneyRequest,
    plans: [Plan; 2],
    journeys: Result<Journeys, NoAnswer>,
}

impl Default for JourneysView {
    fn default() -> Self {
        Self {
            canvas: MapCanvas::default(),
            kind: JourneyKind::default(),
            is_filtered: true,
            window: Duration::minutes(30),
            count: JourneyRequest::USUAL_COUNT,
            zones: [None, None],
            other: None,
            chosen: 0,
            uncertainty: None,
            finder: Derived::default(),
            answers: Derived::default(),
            is_begun: false,
        }
    }
}

impl View for JourneysView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Journeys", label: "Show journeys", key: egui::Key::Num7 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, out, .. } = context;
        if !std::mem::replace(&mut self.is_begun, true) {
            self.begin(document, out);
        }
        self.other = document.selected_station().or(self.other);
        let anchor = document.anchor;
        let ends = if anchor.end == AnchorEnd::Origin {
            [Some(anchor.station), self.other]
        } else {
            [self.other, Some(anchor.station)]
        };
        toolbar(ui, |ui| self.tools(ui, document, ends, out));
        let is_compared = document.plan() != document.baseline().1 && self.other.is_some();
        let width = if is_compared { 520.0 } else { 360.0 };
        side_panel(ui, "journeys", width, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                self.settings(ui, document, out);
                match ends {
                    [Some(from), Some(to)] => self.journeys(ui, document, [from, to], out),
                    _ => placeholder(ui, "Click a station on the map, or choose one above.", |_| {}),
                }
            });
        });
        let (network, layout) = (document.network(), &document.layout);
        let legs = document.shown_journey().into_iter().flat_map(|journey| &journey.legs);
        let stretches =
            document.shown_journey().map_or(Vec::new(), |journey| layout.tracks.of_journey(network, journey));
        let walks = document.shown_journey().into_iter().flat_map(|journey| journey.walks(network));
        let boardings = legs.map(|leg| network.call(leg.trip, leg.board).station);
        let named = boardings.chain(walks.map(|walk| walk.from)).chain([anchor.station]).collect();
        let emphasis = Emphasis { station: self.other, stretches, named, ..Emphasis::default() };
        let shown = self.canvas.show(ui, Scene { network, layout, outlook: None, emphasis }, |_| Vec::new());
        if let Some(station) = shown.pointed {
            match shown.response.secondary_clicked() {
                true => out.push(Command::look(Anchor { station, ..anchor })),
                false => {
                    if shown.response.clicked() {
                        out.push(Command::select(Selection::Station(station)));
                    }
                }
            }
            let (click, right) = if anchor.end == AnchorEnd::Origin {
                ("go to", "start from")
            } else {
                ("start from", "go to")
            };
            shown.response.on_hover_text_at_pointer(format!(
                "Click to {click} {}; right-click to {right} it",
                network.station_name(station)
            ));
        }
    }

    fn has_timeline(&self) -> bool {
        false
    }

    fn may_show_a_trial(&self) -> bool {
        true
    }
}

impl JourneysView {
    /// Turns to the network's own example, if it has one and nothing has been chosen.
    fn begin(&mut self, document: &Document, out: &mut Vec<Command>) {
        let project = &document.project;
        let Some((from, to, clock)) =
            project.example_journey.as_ref().filter(|_| document.selection == Selection::Nothing)
        else {
            return;
        };
        if let [Ok(from), Ok(to)] = [from, to].map(|name| End::find(&project.network, &project.zones, name)) {
            out.extend([
                Command::look(Anchor { station: from.main_station(), end: AnchorEnd::Origin, clock: *clock }),
                Command::select(Selection::Station(to.main_station())),
            ]);
            (self.kind, self.zones) = (JourneyKind::Best, [Some(from), Some(to)]);
        }
    }

    fn end(&self, document: &Document, side: usize, station: StationId) -> End {
        self.zones[side]
            .clone()
            .filter(|zone| zone.main_station() == station)
            .unwrap_or_else(|| End::station(document.network(), station))
    }

    fn tools(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        mut ends: [Option<StationId>; 2],
        out: &mut Vec<Command>,
    ) {
        let (network, before, mut clock) = (document.network(), ends, document.anchor.clock);
        for (side, word) in ["From", "to"].into_iter().enumerate() {
            ui.label(word);
            let name = ends[side]
                .map_or("Choose a station".to_string(), |station| self.end(document, side, station).name);
            if let Some(station) = pick_station(ui, network, strong(name)) {
                (ends[side], self.zones[side]) = (Some(station), None);
            }
            if !document.project.zones.is_empty() && self.kind == JourneyKind::Best {
                ui.menu_button("Zone", |ui| {
                    for zone in document.project.zones.iter().filter_map(|zone| End::zone(network, zone)) {
                        if ui.button(&zone.name).clicked() {
                            (ends[side], self.zones[side]) = (Some(zone.main_station()), Some(zone));
                        }
                    }
                });
            }
        }
        if ui.button("Swap").clicked() && ends.iter().all(Option::is_some) {
            ends.reverse();
            self.zones.reverse();
        }
        if self.kind != JourneyKind::LastWays {
            let label = ui.label("at");
            time_field(ui, &mut clock).labelled_by(label.id);
        }
        let anchor = match ends {
            [Some(station), _] if ends != before => Anchor { station, end: AnchorEnd::Origin, clock },
            _ => Anchor { clock, ..document.anchor },
        };
        if anchor != document.anchor {
            out.push(Command::look(anchor));
        }
        if ends != before {
            out.push(Command::select(ends[1].into()));
        }
    }

    fn settings(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        choice(
            ui,
            &mut self.kind,
            &[
                (JourneyKind::LastWays, "Last way home"),
                (JourneyKind::Earliest, "Earliest arrivals"),
                (JourneyKind::Best, "Best path"),
            ],
        );
        if self.kind == JourneyKind::LastWays {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            let label = ui.label("Show");
            ui.add(DragValue::new(&mut self.count).range(1..=100)).labelled_by(label.id);
            if self.kind == JourneyKind::Earliest {
                let label = ui.label("leaving within");
                duration_field(
                    ui,
                    &mut self.window,
                    [Duration::ZERO, Duration::hours(12)],
                    Duration::minutes(5),
                )
                .labelled_by(label.id);
                ui.checkbox(&mut self.is_filtered, "Filter").on_hover_text(
                    "No station twice, no getting off and on again, and journeys that really differ",
                );
            }
        });
        if self.kind == JourneyKind::Best {
            let mut costs = document.project.costs.clone();
            CollapsingHeader::new("Weights and limits")
                .show_unindented(ui, |ui| Grid::new("costs").show(ui, |ui| cost_fields(ui, &mut costs)));
            if costs != document.project.costs {
                out.push(Edit::Costs(costs).into());
            }
            self.uncertainty_fields(ui);
        }
    }

    fn uncertainty_fields(&mut self, ui: &mut Ui) {
        let (mut is_on, mut own) = (
            self.uncertainty.is_some(),
            self.uncertainty.unwrap_or(Uncertainty {
                weight: Weight::Wait,
                deviation: 0.2,
                draws: 100,
                seed: 0,
            }),
        );
        ui.checkbox(&mut is_on, "Test how the choice depends on a weight");
        if is_on {
            ui.horizontal_wrapped(|ui| {
                drop_down(ui, "Uncertain weight", own.weight.names().1, 190.0, |ui| {
                    for weight in Weight::ALL {
                        ui.selectable_value(&mut own.weight, weight, weight.names().1);
                    }
                });
                let label = ui.label("Deviation");
                ui.add(DragValue::new(&mut own.deviation).range(0.0..=100.0).speed(0.01))
                    .labelled_by(label.id);
            });
        }
        self.uncertainty = is_on.then_some(own);
    }

    fn journeys(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        [from, to]: [StationId; 2],
        out: &mut Vec<Command>,
    ) {
        let (at, plans) = (document.anchor.clock, [document.plan(), document.baseline().1].map(Plan::clone));
        let request = JourneyRequest {
            kind: self.kind,
            ends: [self.end(document, 0, from), self.end(document, 1, to)],
            at,
            until: (self.kind == JourneyKind::Earliest).then_some(at + self.window),
            arrive_by: None,
            count: Some(self.count),
            is_unfiltered: !self.is_filtered,
            costs: document.project.costs.clone(),
            is_patience_stated: false,
            uncertainty: self.uncertainty,
        };
        let finder = self.finder.get(ui.ctx(), plans.clone(), || {
            let (network, [plan, baseline]) = (Arc::clone(&document.project.network), plans.clone());
            move || Arc::new(JourneyFinder::new(&network, &plan, &baseline))
        });
        let found = match finder.cloned() {
            Some(finder) => self.answers.newest(ui.ctx(), Some((request.clone(), plans.clone())), |key| {
                let (request, plans) = key.clone();
                move || Found { journeys: finder.find(&request), request, plans }
            }),
            None => self.answers.last(ui.ctx()),
        };
        let Some(found) = found else {
            ui.label(small("Searching…"));
            return;
        };
        let is_current = (&found.request, &found.plans) == (&request, &plans);
        // The line is always there, so that the cards stand still.
        ui.label(outdated(
            ui,
            if is_current { " " } else { "Searching: these are from before the latest change." },
        ));
        let journeys = match &found.journeys {
            Ok(journeys) => journeys,
            Err(error) => {
                ui.colored_label(rgb(palette(ui).loss), sentence(&error.to_string()));
                return;
            }
        };
        // Each plan numbers its own trains, and these may be the plans from before the latest change.
        let networks = found.plans.each_ref().map(|plan| plan.network(document.published()));
        if let Some(varied) = &journeys.sensitivity {
            sensitivity(ui, networks[0], varied);
        }
        let answers = Vec::from_iter(std::iter::once(&journeys.under_plan).chain(&journeys.under_baseline));
        self.chosen = if self.chosen < answers[0].journeys.len() { self.chosen } else { 0 };
        ui.columns(answers.len(), |columns| {
            for (side, (ui, answer)) in columns.iter_mut().zip(&answers).enumerate() {
                ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                    if answers.len() > 1 {
                        ui.label(strong([&document.plan_title(), document.baseline().0][side]));
                    }
                    for note in &answer.notes {
                        ui.colored_label(rgb(palette(ui).caution), note);
                    }
                    for (at, own) in answer.journeys.iter().enumerate() {
                        let is_clicked = journey_card(
                            ui,
                            networks[side],
                            own,
                            &found.request.costs,
                            side == 0 && at == self.chosen,
                        );
                        if is_clicked && side == 0 {
                            self.chosen = at;
                        }
                    }
                });
            }
        });
        let chosen = answers[0].journeys.get(self.chosen).map(|own| &own.journey);
        if is_current && chosen != document.chosen_journey.as_ref() {
            out.push(ViewCommand::ChooseJourney(chosen.cloned()).into());
        }
    }
}

fn cost_fields(ui: &mut Ui, costs: &mut Costs) {
    for weight in Weight::ALL {
        let (label, mut value) = (ui.label(weight.names().1), costs.of(weight));
        if ui
            .add(
                DragValue::new(&mut value)
                    .range(weight.range())
                    .speed(0.01)
                    .max_decimals(3)
                    .update_while_editing(false),
            )
            .labelled_by(label.id)
            .changed()
        {
            // The field keeps it within its range.
            let _ = costs.set(weight, value);
        }
        ui.end_row();
    }
    let label = ui.label("Most changes");
    ui.add(DragValue::new(&mut costs.most_changes).range(0..=Costs::MOST_CHANGES)).labelled_by(label.id);
    ui.end_row();
    // With no choice of when to leave, the other two have no effect.
    let has_choice = costs.leave_within > Duration::ZERO;
    let times = [
        ("May leave home later by", &mut costs.leave_within, Duration::ZERO, true),
        ("Leaves home at steps of", &mut costs.interval, Costs::SHORTEST_INTERVAL, has_choice),
        ("Then waits at most", &mut costs.patience, Duration::ZERO, has_choice),
    ];
    for (name, time, least, applies) in times {
        let label = ui.add_enabled(applies, egui::Label::new(name));
        ui.add_enabled_ui(applies, |ui| {
            duration_field(ui, time, [least, Duration::hours(24)], Duration::minutes(5))
                .labelled_by(label.id);
        });
        ui.end_row();
    }
}
