//! What the tour says and points at, given the state of the window.

use super::callout::Side;
use super::step::{Deeds, Step};
use crate::access::AnchorEnd;
use crate::model::{Passengers, StationId, count_of};
use crate::studio::command::{Command, Export, FileAction};
use crate::studio::document::{Document, Selection};
use crate::studio::jobs::Solvers;
use crate::studio::ui::landmark::Landmark;

pub(super) struct Prompt {
    pub target: Landmark,
    pub side: Side,
    /// Otherwise it only keeps clear of the target.
    pub points: bool,
    pub text: String,
    pub is_done: bool,
    /// The plan's gain and price follow the text.
    pub shows_gain: bool,
    /// A button that does it for the planner.
    pub offer: Option<(String, Command)>,
}

impl Prompt {
    pub fn new(step: Step, deeds: &Deeds, document: &Document, solvers: &Solvers) -> Self {
        match step {
            Step::Stranded => stranded(document),
            Step::Drag => drag(deeds, document),
            Step::Optimise => optimise(deeds, document, solvers),
            Step::Export => export(deeds, document),
        }
    }

    /// For a planner who has turned away from what the step is about.
    pub fn way_back(&self, text: String, offer: (String, Command)) -> Self {
        Self {
            points: false,
            is_done: self.is_done,
            offer: Some(offer),
            ..Self::at(Landmark::View, Side::Below, text)
        }
    }

    fn at(target: Landmark, side: Side, text: impl Into<String>) -> Self {
        Self { target, side, points: true, text: text.into(), is_done: false, shows_gain: false, offer: None }
    }

    fn done(self) -> Self {
        Self { is_done: true, ..self }
    }

    fn with_gain(self) -> Self {
        Self { shows_gain: true, ..self }
    }
}

fn stranded(document: &Document) -> Prompt {
    let (network, anchor, reach) = (document.network(), document.anchor, &document.reach);
    let say = |text: String| Prompt::at(Landmark::View, Side::Below, text);
    let (here, clock) = (network.station_name(anchor.station), anchor.clock.brief());
    let closed: Vec<StationId> = network.passenger_stations().filter(|&id| !reach[id].is_open).collect();
    let chosen = document.selected_station().filter(|&id| id != anchor.station);
    if let Some(station) = chosen.filter(|id| closed.contains(id) || closed.is_empty()) {
        let (from, to) = anchor.pair(station);
        let [from, to] = [from, to].map(|station| network.station_name(station));
        return say(match reach[station].latest {
            Some(latest) => format!(
                "From {from} to {to}, one must leave by {}. The panel on the right shows why.",
                latest.brief()
            ),
            None => format!(
                "There is no way from {from} to {to} at any time. A link between two lines may be missing."
            ),
        })
        .done();
    }
    // The one that closed last has the nearest miss to show.
    let Some(&example) = closed.iter().max_by_key(|&&id| reach[id].latest) else {
        return say(format!(
            "At {clock} every station is still in reach of {here}. Type a later time above the map, \
             or click a station to see its last journey."
        ));
    };
    let count = count_of(closed.len(), "station");
    let situation = match (chosen, anchor.end) {
        (Some(open), _) => format!("{} is still in reach at {clock}.", network.station_name(open)),
        (None, AnchorEnd::Origin) => format!("At {clock}, someone at {here} can no longer reach {count}."),
        (None, AnchorEnd::Destination) => format!("At {clock}, it is too late to reach {here} from {count}."),
    };
    let offer = ("Show me".to_string(), Command::select(Selection::Station(example)));
    Prompt {
        offer: Some(offer),
        ..say(format!("{situation} Click a faded station on the map to see what goes wrong."))
    }
}

fn drag(deeds: &Deeds, document: &Document) -> Prompt {
    let say = |text: &str| Prompt::at(Landmark::Timeline, Side::Above, text);
    match deeds.has_moved_a_train {
        true if !document.figures().violations.is_empty() => say(
            "That breaks a rule, which the panel on the right names. A drag may, so that you can try things; \
             the optimiser never does.",
        )
        .done()
        .with_gain(),
        true => {
            say("Every figure has followed, and the gain comes with its price. Undo takes the drag back.")
                .done()
                .with_gain()
        }
        false if !document.rows().iter().any(|&trip| document.can_move(trip)) => {
            say("Each bar is a last train. Here none is free to move, as all are locked or in no group.")
        }
        false => say(
            "Each bar is a last train. Drag one a few minutes to the right, and watch how many get home, at the top right.",
        ),
    }
}

fn optimise(deeds: &Deeds, document: &Document, solvers: &Solvers) -> Prompt {
    let run = &solvers.optimiser.run;
    let outcome = |text: &str| Prompt::at(Landmark::View, Side::Below, text);
    let start = |text: &str| Prompt::at(Landmark::RunButton, Side::Right, text);
    if run.is_running() {
        return outcome(
            "It is searching. Its best plan so far rises, and the bound that no plan can beat falls. Stop keeps the best so far.",
        );
    }
    if !deeds.has_run_optimiser {
        return start(
            "Run it. It moves all the last trains together, within the rules below this button. Nothing changes until you apply its plan.",
        );
    }
    if run.error.is_some() {
        return outcome(
            "It found no plan, and says why above. Loosen the rules on the left or undo your drag, and run it again.",
        );
    }
    if document.preview.is_some() {
        let text = "This is a preview. If the gain is worth its price, apply it.";
        return Prompt::at(Landmark::ApplyButton, Side::Left, text).with_gain();
    }
    if document.project.plan != deeds.plan_before {
        return outcome("Applied. The Explanation tab says what each move is for.").done().with_gain();
    }
    if run.found.as_ref() == Some(&document.project.plan) {
        let is_behind = document.figures().gain(document.objective) <= Passengers::ZERO;
        let hint = if is_behind { " Wider windows or extra running may help." } else { "" };
        return outcome(&format!("It found nothing better than the plan that you have.{hint}")).done();
    }
    start("Its plan was not applied. Run it again, perhaps under other rules, or go on.")
}

fn export(deeds: &Deeds, document: &Document) -> Prompt {
    let say = |text: String| Prompt::at(Landmark::Menu("Export"), Side::Below, text);
    if let Some(name) = &deeds.exported {
        return say(format!(
            "{name} is written. Save keeps all your work as a project, and Help has this tour again."
        ))
        .done();
    }
    let what = match document.project.feed {
        _ if document.plan().is_empty() => {
            "No train has moved yet, so GTFS would hold the timetable as it is."
        }
        Some(_) => "The export is a copy of your feed with the moved trains, on the dates that you choose.",
        None => "Export the timetable with the moved trains as GTFS, which journey planners read.",
    };
    let offer =
        (FileAction::Export(Export::Gtfs).entry().label.to_string(), FileAction::Export(Export::Gtfs).into());
    Prompt { offer: Some(offer), ..say(format!("{what} This menu also has a report, posters and pictures.")) }
}
