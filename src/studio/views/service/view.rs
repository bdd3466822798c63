//! The Service view: the trains most worth adding and those least missed, beside a map of whom each would help.

use egui::{Align, Label, Layout, Panel, Ui};

use super::list;
use crate::access::{Balances, Scoring};
use crate::drawing::Emphasis;
use crate::model::{CallId, rounded, sentence};
use crate::planner::Suggestion;
use crate::studio::command::{Command, EditAction, EditCommand, ViewTab};
use crate::studio::document::{Document, Edit, Hover, Selection};
use crate::studio::jobs::{Ranked, Ranking, Suggester};
use crate::studio::ui::{
    MapCanvas, RingLegend, Scene, choice, outdated, padded, placeholder, signed_minutes, small, toolbar,
};
use crate::studio::views::view::{View, ViewContext};

#[derive(Default)]
pub struct ServiceView {
    ranking: Ranking,
    worth_adding: Suggester,
    least_missed: Suggester,
    canvas: MapCanvas,
    hover: Option<Hover>,
    /// Of the change on show alone, with the revision of the figures that they were made from.
    balances: Option<(u64, Balances)>,
}

impl View for ServiceView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Service", label: "Show trains to add or cancel", key: egui::Key::J }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, timeline, out, .. } = context;
        let ranking = self.ranking;
        let (suggester, other) = match ranking {
            Ranking::WorthAdding => (&mut self.worth_adding, &mut self.least_missed),
            Ranking::LeastMissed => (&mut self.least_missed, &mut self.worth_adding),
        };
        other.stop();
        let ranked = suggester.newest(ui.ctx(), document, ranking);
        let current = ranked.as_deref().filter(|ranked| ranked.scenario == document.resting_scenario());
        toolbar(ui, |ui| self.tools(ui, ranked.is_some() && current.is_none(), out));
        let width = (ui.available_width() * 0.58).min(860.0);
        let panel = Panel::left("suggestions").frame(egui::Frame::NONE).resizable(false).exact_size(width);
        let shown = panel.show(ui, |ui| {
            let mut pointed = None;
            padded(ui, |ui| match ranked.as_deref().map(|ranked| &ranked.suggestions) {
                None => placeholder(ui, "Weighing the trains…", |_| {}),
                Some(Err(why)) => placeholder(ui, &format!("{}.", sentence(&why.to_string())), |_| {}),
                Some(Ok(none)) if none.is_empty() => placeholder(ui, why_empty(ranking), |_| {}),
                Some(Ok(suggestions)) => {
                    pointed = list::show(ui, document, ranking, suggestions, current.is_some())
                }
            });
            pointed
        });
        // A drag or a field that is being typed in belongs to the plan and the selection as they are.
        let is_free = !timeline.is_dragging() && !document.history.is_open() && !ui.ctx().text_edit_focused();
        if let Some((pointed, ranked)) = shown.inner.zip(current) {
            if pointed.is_clicked {
                apply(document, ranking, pointed.suggestion, out);
            } else if is_free {
                let (under, plan) = (ranked.scenario.plan.clone(), pointed.suggestion.plan.clone());
                self.hover = Some(Hover { under, plan, trip: pointed.suggestion.trip });
            }
        }
        if self.hover.as_ref().map_or(document.resting_plan(), |hover| &hover.plan) != document.plan() {
            ui.ctx().request_repaint();
        }
        self.map(ui, document, current.filter(|_| document.is_hovering()), out);
    }

    fn take_hover(&mut self) -> Option<Hover> {
        self.hover.take()
    }

    fn timeline_hint(&self) -> Option<&'static str> {
        Some("Point at a train in the list to preview it, and click to apply it.")
    }
}

impl ServiceView {
    fn tools(&mut self, ui: &mut Ui, is_outdated: bool, out: &mut Vec<Command>) {
        let rankings = [(Ranking::WorthAdding, "Worth adding"), (Ranking::LeastMissed, "Least missed")];
        choice(ui, &mut self.ranking, &rankings);
        let meaning = match self.ranking {
            _ if is_outdated => outdated(ui, "Updating: this list is from before the latest change."),
            Ranking::WorthAdding => {
                small("The next train to add or extend. Each figure is for that train alone.")
            }
            Ranking::LeastMissed => {
                small("The late trains to cancel first. Each figure is for that train alone.")
            }
        };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = ui.button(EditAction::RunLater.entry().label);
            if button.on_hover_text("Keep whole lines running until a later time").clicked() {
                out.push(EditAction::RunLater.into());
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(meaning).truncate()));
        });
    }

    /// `hovered` is the list of the change on show.
    fn map(&mut self, ui: &mut Ui, document: &Document, hovered: Option<&Ranked>, out: &mut Vec<Command>) {
        let (network, layout) = (document.network(), &document.layout);
        self.balances.take_if(|balances| balances.0 != document.revision);
        // A late train gathers passengers from everywhere, so only their destinations tell trains apart.
        let destinations = hovered.map_or(&[][..], |ranked| {
            let scoring = Scoring { demand: &document.project.demand, objective: document.objective };
            let balances = || Balances::new(network, scoring, &ranked.latest, &document.figures().latest);
            &self.balances.get_or_insert_with(|| (document.revision, balances())).1.by_destination
        });
        let bubbles = destinations
            .iter()
            .map(|&(station, balance)| (station, (balance.gained - balance.lost).as_f64()));
        let run = |trip| layout.tracks.of_ride(network, trip, CallId::FIRST, network.trips[trip].last_call());
        let emphasis = Emphasis {
            station: document.selected_station(),
            stretches: document.selected_train().map(run).unwrap_or_default(),
            ..Emphasis::naming_the_largest(bubbles.collect())
        };
        let if_none = match hovered {
            Some(_) => "A preview: as many get home to each station.",
            None => "Point at a train to see where it takes people home.",
        };
        let legend =
            RingLegend { gain: Some("More get home to there"), loss: "Fewer", amount: rounded, if_none };
        legend.show(ui, &emphasis.bubbles);
        let shown = self.canvas.show(ui, Scene { network, layout, outlook: None, emphasis }, |_| Vec::new());
        if shown.response.clicked() {
            out.push(Command::select(shown.pointed.into()));
        }
        if let Some(station) = shown.pointed {
            shown.response.on_hover_text_at_pointer(network.station_name(station));
        }
    }
}

fn why_empty(ranking: Ranking) -> &'static str {
    match ranking {
        Ranking::WorthAdding => {
            "No single train that the rules allow would bring anyone more home.\nSee New trains, in the rules under Optimize."
        }
        Ranking::LeastMissed => {
            "There is no late train that could be cancelled.\nSee Worth adding for those that could be added."
        }
    }
}

fn apply(document: &Document, ranking: Ranking, suggestion: &Suggestion, out: &mut Vec<Command>) {
    let Suggestion { plan, trip, train, change, gain, running, .. } = suggestion;
    let step = match ranking {
        Ranking::WorthAdding if document.published().is_added(*trip) => "add",
        Ranking::WorthAdding => "extend",
        Ranking::LeastMissed => "cancel",
    };
    let (gain, noun, running) = (gain.signed(), document.objective.noun(), signed_minutes(*running));
    out.push(Edit::SetPlan(format!("{step} a train"), plan.clone()).into());
    out.push(
        EditCommand::Report(format!("{train}, {change}: {gain} {noun} for {running} of running")).into(),
    );
    out.push(Command::select(Selection::Train(*trip)));
}
