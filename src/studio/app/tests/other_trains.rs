//! Every view under plans that add, extend, cut and cancel trains, which each number their trains differently.

use super::*;
use crate::model::{CallId, Ending, Id, TripEnd, TripId, random_service_plan};
use crate::planner::ServiceEdit;
use crate::studio::command::{EditAction, ViewCommand};
use crate::studio::document::{Edit, Selection};

impl User {
    /// The published train that [`TRAIN`] drags.
    pub(super) fn train(&self) -> TripId {
        let network = self.0.state().document.published();
        network.trips.ids().find(|&trip| TRAIN.ends_with(&network.trip_name(trip))).unwrap()
    }

    /// Returns the train that it adds or changes.
    pub(super) fn change_service(&mut self, edit: ServiceEdit) -> Option<TripId> {
        let edited = self.0.state().document.scenario().edited(&edit).unwrap();
        self.send(Edit::SetPlan("change a train".to_string(), edited.plan));
        edited.trip
    }

    fn add_train(&mut self, minutes: i32) -> TripId {
        self.change_service(ServiceEdit::Duplicate(self.train(), Some(Duration::minutes(minutes)))).unwrap()
    }

    /// The lowest control of that name, as a part of a view may be called as another view is.
    fn turn_to(&mut self, label: &str) {
        let nodes =
            self.0.query_all_by_label(label).filter(|node| node.accesskit_node().role() != egui::Role::Label);
        nodes.max_by(|a, b| a.rect().top().total_cmp(&b.rect().top())).expect(label).click();
        self.settle();
    }

    fn is_waiting(&self) -> bool {
        [
            "Updating",
            "updating…",
            "Searching",
            "Sorting…",
            "Working it out",
            "Working out its price",
            "Weighing",
            "Routing",
            "nights…",
        ]
        .iter()
        .any(|text| self.sees(text))
    }
}

/// Two lines that cross at c, with short turns that can be extended.
const CROSSING: &str = r#"(version: 1,
    stations: [(id: "a"), (id: "b"), (id: "c"), (id: "d"), (id: "e"), (id: "f"), (id: "g"), (id: "harbour")],
    lines: [
        (id: "red", stations: ["a", "b", "c", "d", "e"], run: [300, 300, 300, 300],
         headways: [(first: "22:30", last: "23:00", every: 900)],
         trips: [(departs: "23:15", to: "d"), (departs: "23:20", way: Backward, from: "d", to: "b")]),
        (id: "blue", stations: ["f", "c", "g", "harbour"], run: [300, 300, 300],
         headways: [(first: "22:35", last: "23:05", every: 900)],
         trips: [(departs: "23:20", to: "g"), (departs: "23:25", way: Backward, from: "g")]),
    ])"#;

/// Each view, with the parts of it that show trains or figures.
const VIEWS: [(&str, &[&str]); 10] = [
    ("Map", &[]),
    ("Connections", &["All connections"]),
    ("Access", &["Closing curve", "Heat map", "Table"]),
    ("Service", &["Worth adding", "Least missed"]),
    ("Optimize", &["Explanation", "Connections"]),
    ("Risk", &["Stress test", "A late train"]),
    ("Transfers", &["Stations", "Flows"]),
    ("Journeys", &["Last way home", "Earliest arrivals", "Best path"]),
    ("Plans", &["Changes", "On the map", "With delays"]),
    ("Network", &["Lines", "Rules", "Inputs", "Problems"]),
];

#[test]
fn every_view_follows_plans_that_run_other_trains() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    std::fs::write(folder.path().join("crossing.ron"), CROSSING).unwrap();
    let mut user = User::opening(Source::Path(folder.path().join("crossing.ron")));
    let network = user.project().network;
    let mut some_plan = || random_service_plan(&network, &mut random);
    user.send(Edit::SetPlan("set a plan".to_string(), some_plan()));
    user.send(Edit::AddPlan("Other".to_string(), some_plan()));
    user.send(ViewCommand::CompareWith("Tonight".to_string()));
    user.ask("harbour");
    let mut kinds = [0; 4];
    for (view, parts) in VIEWS {
        let tab = user.0.state().workspace.tabs().find(|tab| tab.title == view).unwrap();
        user.key(Modifiers::COMMAND, tab.key);
        for part in parts.iter().map(Some).chain(parts.is_empty().then_some(None)) {
            if let Some(part) = part {
                user.turn_to(part);
            }
            for finishes in [true, false] {
                let (before, plan) = (user.project(), some_plan());
                let counts = plan.service_counts();
                for (sum, count) in
                    kinds.iter_mut().zip([counts.added, counts.extended, counts.cut, counts.cancelled])
                {
                    *sum += count;
                }
                let other = before.other_plans.keys().next().unwrap().clone();
                let commands: [Command; 6] = [
                    Edit::SetPlan("set a plan".to_string(), plan).into(),
                    EditAction::PutAllBack.into(),
                    EditAction::Undo.into(),
                    Edit::UsePlan(other).into(),
                    EditAction::Undo.into(),
                    EditAction::Undo.into(),
                ];
                for (step, command) in commands.into_iter().enumerate() {
                    user.send(command);
                    user.0.step();
                    // The steps in between then meet finished results of another plan.
                    if finishes && step % 3 == 0 {
                        user.wait_until(|user| !user.is_waiting());
                    }
                    assert!(!user.sees("stopped on a fault"), "{view}, {part:?}");
                }
                assert!(user.project().is_same_work(&before), "{view}, {part:?}");
            }
        }
    }
    assert!(kinds.iter().all(|&count| count > 10), "{kinds:?}");
}

#[test]
fn a_journey_is_named_by_its_own_plan_under_the_baseline_and_while_it_lags() {
    let mut user = User::at("four-lines");
    user.add_train(20);
    user.send(Edit::AddPlan("Other".to_string(), Plan::default()));
    user.send(ViewCommand::CompareWith("Tonight".to_string()));
    let document = &user.0.state().document;
    let (network, trip) = (document.published(), user.train());
    let [from, to] =
        [CallId::FIRST, network.trips[trip].last_call()].map(|call| network.call(trip, call).station);
    user.send(Command::look(crate::access::Anchor { station: from, ..document.anchor }));
    user.send(Command::select(Selection::Station(to)));
    user.settle();
    user.click("Journeys");
    let added = |user: &User| user.0.query_all_by_label("Line 1 to Station 4 (added)").count();
    user.wait_until(|user| added(user) == 1);
    user.send(ViewCommand::CompareWith("Published".to_string()));
    user.0.step();
    assert!(user.sees("from before the latest change") && added(&user) == 1);
    user.wait_until(|user| added(user) == 0);
}

#[test]
fn plans_are_compared_with_their_extra_running() {
    let mut user = User::at("four-lines");
    user.add_train(20);
    user.settle();
    user.click("Plans");
    user.wait_for("Extra running of 20 minutes: 1 train added");
    assert!(
        user.sees("added, 23:41 Station 1 to 24:01 Station 4") && user.0.query_by_label("+20 min").is_some()
    );
    user.wait_for("home for +20 min of running");
    user.send(Edit::AddPlan("Other".to_string(), Plan::default()));
    user.send(ViewCommand::CompareWith("Tonight".to_string()));
    user.change_service(ServiceEdit::Cancel(user.train()));
    user.settle();
    assert!(user.sees("does not run") && user.0.query_all_by_label("−20 min").count() == 2);
}

#[test]
fn an_added_train_can_be_late_until_other_trains_run() {
    let mut user = User::at("four-lines");
    let added = user.add_train(20);
    user.change_service(ServiceEdit::End(added, TripEnd::Finish, Ending::Cut(1)));
    user.send(EditAction::Undo);
    user.send(Command::select(Selection::Train(added)));
    user.settle();
    let before = user.project();
    user.click("Risk");
    user.click("A late train");
    user.send(Edit::Shift(added, Duration::minutes(4)));
    user.wait_for("Home with the holds");
    assert_eq!(user.0.state().document.plan().of(added).shift, Duration::minutes(4));
    assert!(user.sees("only a trial") && user.project().is_same_work(&before));
    user.send(EditAction::Redo);
    user.settle();
    assert!(!user.sees("only a trial") && *user.0.state().document.plan() == user.plan());
    user.change_service(ServiceEdit::Cancel(user.train()));
    user.send(Command::select(Selection::Train(user.train())));
    user.settle();
    assert!(user.sees("This train is cancelled"));
}

#[test]
fn the_network_view_shows_the_published_trains_and_rules() {
    let mut user = User::at("four-lines");
    let (trip, mut rules) = (user.train(), user.project().rules);
    let connections = &user.0.state().document.figures().connections;
    let kept = connections.iter().flatten().find(|own| own.calls.from.trip == trip).unwrap().calls;
    rules.kept_connections.push(kept);
    let words = format!("Keep {}", kept.describe(&user.project().network));
    user.send(Edit::Rules("keep a connection", Box::new(rules)));
    user.change_service(ServiceEdit::End(trip, TripEnd::Start, Ending::Cut(kept.from.call.index())));
    user.settle();
    user.click("Network");
    user.click("Rules");
    assert!(user.sees(&words));
}

#[test]
fn the_optimiser_adds_trains_within_the_extra_running_and_explains_them() {
    let mut user = User::at("four-lines");
    user.click("Optimize");
    user.type_into("Extra running", "45");
    assert_eq!(user.project().rules.extra_running, Duration::minutes(45));
    user.type_into("Time", "2");
    user.key(Modifiers::COMMAND, Key::R);
    user.wait_for("not yet applied");
    let plan = user.0.state().document.plan().clone();
    assert!(plan.service_counts().added > 0 && plan.extra_running() <= Duration::minutes(45));
    user.click("Explanation");
    user.wait_for("If undone");
    assert_eq!(user.0.query_all_by_label_contains("ends the night at").count(), plan.service_counts().added);
    user.click("Discard");

    user.ask("find trade-off");
    user.wait_for("Click a point");
    user.click("By extra running");
    let curve = user.0.state().solvers.optimiser.curve.by_running.clone();
    let (plot, last) = (user.0.get_by_label("Trade-off curve").rect(), curve.last().unwrap());
    // The dearest point is the highest, so it lies along the top of the plot.
    for step in 0..40 {
        if !user.sees("not yet applied") {
            user.click_at(plot.right_top() + vec2(-15.0 * step as f32, 12.0), PointerButton::Primary);
        }
    }
    assert!(user.sees("of extra running, not yet applied") && *user.0.state().document.plan() == last.plan);
    assert!(last.running > Duration::ZERO && !user.sees("Outdated"));
}

#[test]
fn the_rules_for_new_trains_are_edited_and_undone() {
    let mut user = User::at("four-lines");
    let before = user.project();
    user.click("Network");
    user.click("Rules");
    user.click("New trains");
    user.0.run_steps(6);
    user.type_into("Add within", "50");
    user.type_into("Move added by", "2");
    user.click_first("Allow a station");
    user.type_line("station 2");
    let rules = user.project().rules;
    assert_eq!([rules.add_within, rules.align_added], [50, 2].map(Duration::minutes));
    assert_eq!(
        Vec::from_iter(rules.turning_stations),
        [StationFinder::new(&before.network).find("Station 2").unwrap()]
    );
    user.click("Remove Station 2");
    assert!(user.project().rules.turning_stations.is_empty());
    user.undo_to(&before, 4);
}
