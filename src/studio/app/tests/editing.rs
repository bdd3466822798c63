//! Building and editing a network in the window.

use super::*;
use crate::files::export;
use crate::model::Id;

impl Planner {
    fn double_click(&mut self, pos: Pos2) {
        // Long enough for the last click not to count.
        self.0.run_steps(20);
        self.0.event(Event::PointerMoved(pos));
        for pressed in [true, false, true, false] {
            self.0.event(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.0.run_steps(20);
    }

    fn last_trains(&self) -> Vec<String> {
        let network = self.project().network;
        let describe =
            |&trip| format!("{} until {}", network.trip_name(trip), network.trips[trip].finish().brief());
        network.last_trains.iter().flatten().map(describe).collect()
    }
}

#[test]
fn a_network_is_built_from_nothing() {
    let mut planner = Planner::at("four-lines");
    planner.ask("new network");
    let (starter, second) = (planner.project(), planner.station("Station 2"));
    let third = second + vec2(-60.0, 120.0);
    planner.double_click(third);
    planner.type_into("Name", "Harbour");
    assert!(planner.sees("1 problem") && planner.sees("on no line yet"));

    planner.click("Lines");
    planner.click("Add a line");
    planner.click_at(second, PointerButton::Primary);
    assert!(planner.sees("A line needs at least two stations"));
    planner.0.run_steps(20);
    planner.click_at(third, PointerButton::Primary);
    planner.click("Done");
    planner.type_into("Run from Station 2", "4:30");
    planner.type_into("to", "00:12");
    planner.type_into("every", "10");
    assert_eq!(
        planner.last_trains()[2..],
        [
            "Line 2 to Harbour (24:12 from Station 2) until 24:16:30",
            "Line 2 to Station 2 (24:12 from Harbour) until 24:16:30"
        ]
    );
    assert!(planner.sees("No problems") && planner.sees("3 stations · 2 lines · 562 trips"));
    planner.undo_to(&starter, 6);
}

#[test]
fn only_the_selected_station_is_dragged_and_escape_cancels() {
    let mut planner = Planner::at("four-lines");
    planner.drop_train(2.0);
    planner.click("Network");
    let (before, at) = (planner.project(), planner.station("Station 4"));
    let drag = |planner: &mut Planner, from: Pos2, by: f32, cancels: bool| {
        planner.button(from, PointerButton::Primary, true);
        planner.0.hover_at(from + vec2(0.0, by));
        planner.settle();
        if cancels {
            planner.key(Modifiers::NONE, Key::Escape);
        }
        planner.button(from + vec2(0.0, by), PointerButton::Primary, false);
    };
    drag(&mut planner, at, 40.0, false);
    planner.click("Fit");
    planner.click_at(at, PointerButton::Primary);
    drag(&mut planner, at, 40.0, true);
    assert!(planner.project().is_same_work(&before));

    planner.0.run_steps(20);
    planner.click_at(at, PointerButton::Primary);
    drag(&mut planner, at, -40.0, false);
    let [old, new] =
        [&before, &planner.project()].map(|project| project.network.stations[Id::new(3)].at.unwrap());
    assert!(new.y > old.y + 0.1 && (new.x - old.x).abs() < 0.01, "{old:?} {new:?}");
    assert_eq!(planner.plan(), before.plan);
    planner.undo_to(&before, 1);
}

#[test]
fn walks_rules_and_merges_change_the_figures() {
    let mut planner = Planner::at("four-lines");
    let before = planner.project();
    planner.click("Network");
    planner.click_at(planner.station("Station 2"), PointerButton::Primary);
    planner.type_into("to Line 1 towards Station 4", "20");
    let slower = planner.0.state().document.figures.served;
    assert!(slower.passengers.as_f64() < 6800.0);

    planner.click_first("Merge another into it");
    planner.type_line("Station 12");
    assert!(
        planner.sees("11 stations")
            && planner.project().network.stations[Id::new(1)].other_names.contains(&"Station 12".to_string())
    );
    planner.click("Rules");
    planner.type_into("Longest hold", "2");
    assert_eq!(planner.project().rules.max_hold, Duration::minutes(2));
    planner.undo_to(&before, 3);
    assert!(planner.sees("6,800") && planner.sees("12 stations"));
}

#[test]
fn problems_lead_to_their_subjects_and_a_guessed_link_is_removed() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"(version: 1,
        stations: [(id: "a", lat_lon: (10, 10)), (id: "b", lat_lon: (10, 10.01)), (id: "c", lat_lon: (10.001, 10.01)),
                   (id: "d", lat_lon: (10.02, 10.01)), (id: "ghost", lat_lon: (10.02, 10))],
        lines: [(id: "red", stations: ["a", "b"], run: [120], trips: [(departs: "23:00")]),
                (id: "blue", stations: ["c", "d"], run: [180], trips: [(departs: "23:20")])])"#;
    std::fs::write(folder.path().join("city.ron"), text).unwrap();
    let mut planner = Planner::opening(Source::Path(folder.path().join("city.ron")));
    let before = planner.project();
    planner.click("1 problem, 1 guessed link");
    planner.click("No train calls at ghost");
    planner.click("Remove");
    planner.click("Problems");
    planner.click("Remove this link");
    planner.click("Red has no change to or from any other line");
    assert!(planner.sees("Run from a") && planner.sees("4 stations"));
    planner.undo_to(&before, 2);
}

#[test]
fn a_feed_opens_on_another_date_with_its_plan_and_a_line_is_made_editable() {
    let (mut planner, folder) = (Planner::at("four-lines"), tempfile::tempdir().unwrap());
    export(&planner.project(), &folder.path().join("feed.zip"), &Default::default()).unwrap();
    planner.drop_file(folder.path().join("feed.zip"));
    planner.wait_for("Opened ");
    planner.drop_train(4.0);
    planner.click("Network");
    planner.click("Inputs");
    let field = planner.0.get_by_label("Open this date").rect().left_center() - vec2(40.0, 0.0);
    planner.click_at(field, PointerButton::Primary);
    planner.key(Modifiers::COMMAND, Key::A);
    planner.type_line("2027-01-02");
    planner.click("Don't save");
    planner.wait_for("Sat 2 Jan 2027");
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);

    let (before, last_trains) = (planner.project(), planner.last_trains());
    planner.click("Lines");
    planner.click("Line 1 4 stations");
    planner.click("Make it editable");
    assert!(
        planner.sees("Run from Station 1")
            && last_trains.iter().all(|train| planner.last_trains().contains(train))
    );
    assert_eq!(planner.shifts(), [Duration::minutes(4)]);
    planner.undo_to(&before, 1);
}

#[test]
fn a_station_is_removed_while_its_name_is_being_typed() {
    let mut planner = Planner::at("four-lines");
    planner.ask("new network");
    let place = planner.station("Station 2") + vec2(-60.0, 120.0);
    planner.double_click(place);
    let is_field = |node: &egui_kittest::Node<'_>| node.accesskit_node().role() != egui::Role::Label;
    planner.0.query_all_by_label("Name").find(is_field).unwrap().click();
    planner.settle();
    planner.0.event(Event::Text("Harbour".to_string()));
    planner.settle();
    planner.click("Remove");
    let network = planner.project().network;
    assert_eq!(
        Vec::from_iter(network.stations.iter().map(|station| &station.name)),
        ["Station 1", "Station 2"]
    );
}
