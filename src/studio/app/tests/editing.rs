//! Building and editing a network in the window.

use super::*;
use crate::files::export;
use crate::model::Id;

impl User {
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
    let mut user = User::at("four-lines");
    user.ask("new network");
    let (starter, second) = (user.project(), user.station("Station 2"));
    let third = second + vec2(-60.0, 120.0);
    user.double_click(third);
    user.type_into("Name", "Harbour");
    assert!(user.sees("1 problem") && user.sees("on no line yet"));

    user.click("Lines");
    user.click("Add a line");
    user.click_at(second, PointerButton::Primary);
    assert!(user.sees("A line needs at least two stations"));
    user.0.run_steps(20);
    user.click_at(third, PointerButton::Primary);
    user.click("Done");
    user.type_into("Run from Station 2", "4 min 30 s");
    user.type_into("to", "00:12");
    user.type_into("every", "10");
    assert_eq!(
        user.last_trains()[2..],
        [
            "Line 2 to Harbour (24:12 from Station 2) until 24:16:30",
            "Line 2 to Station 2 (24:12 from Harbour) until 24:16:30"
        ]
    );
    assert!(user.sees("No problems") && user.sees("3 stations · 2 lines · 562 trips"));
    user.undo_to(&starter, 6);
}

#[test]
fn only_the_selected_station_is_dragged_and_escape_cancels() {
    let mut user = User::at("four-lines");
    user.drop_train(2.0);
    user.click("Network");
    let (before, at) = (user.project(), user.station("Station 4"));
    let drag = |user: &mut User, from: Pos2, by: f32, cancels: bool| {
        user.button(from, PointerButton::Primary, true);
        user.0.hover_at(from + vec2(0.0, by));
        user.settle();
        if cancels {
            user.key(Modifiers::NONE, Key::Escape);
        }
        user.button(from + vec2(0.0, by), PointerButton::Primary, false);
    };
    drag(&mut user, at, 40.0, false);
    user.click("Fit");
    user.click_at(at, PointerButton::Primary);
    drag(&mut user, at, 40.0, true);
    assert!(user.project().is_same_work(&before));

    user.0.run_steps(20);
    user.click_at(at, PointerButton::Primary);
    drag(&mut user, at, -40.0, false);
    let [old, new] =
        [&before, &user.project()].map(|project| project.network.stations[Id::new(3)].at.unwrap());
    assert!(new.y > old.y + 0.1 && (new.x - old.x).abs() < 0.01, "{old:?} {new:?}");
    assert_eq!(user.plan(), before.plan);
    user.undo_to(&before, 1);
}

#[test]
fn walks_rules_and_merges_change_the_figures() {
    let mut user = User::at("four-lines");
    let before = user.project();
    user.click("Network");
    user.click_at(user.station("Station 2"), PointerButton::Primary);
    user.type_into("to Line 1 towards Station 4", "20");
    let slower = user.0.state().document.figures().served;
    assert!(slower.passengers.as_f64() < 6800.0);

    user.click_first("Merge another into it");
    user.type_line("Station 12");
    assert!(
        user.sees("11 stations")
            && user.project().network.stations[Id::new(1)].other_names.contains(&"Station 12".to_string())
    );
    user.click("Rules");
    user.type_into("Longest hold", "2");
    assert_eq!(user.project().rules.max_hold, Duration::minutes(2));
    user.undo_to(&before, 3);
    assert!(user.sees("6,800") && user.sees("12 stations"));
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
    let mut user = User::opening(Source::Path(folder.path().join("city.ron")));
    let before = user.project();
    user.click("1 problem, 1 guessed link");
    user.click("No train calls at ghost");
    user.click("Remove");
    user.click("Problems");
    user.click("Remove this link");
    user.click("Red has no change to or from any other line");
    assert!(user.sees("Run from a") && user.sees("4 stations"));
    user.undo_to(&before, 2);
}

#[test]
fn stops_joined_by_name_are_split_and_the_suggested_link_is_made() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        (
            "stops.txt",
            "stop_id,stop_name,stop_lat,stop_lon\na,A,10,9.9\np,Elm,10,10\nq,Elm,10.004,10\nb,B,10,10.1",
        ),
        ("routes.txt", "route_id,route_short_name,route_type\nR,R,1\nS,S,1"),
        ("calendar_dates.txt", "service_id,date,exception_type\nday,20260916,1"),
        ("trips.txt", "route_id,service_id,trip_id\nR,day,r\nS,day,s"),
        (
            "stop_times.txt",
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nr,23:00:00,23:00:00,a,1\n\
             r,23:10:00,23:10:00,p,2\ns,23:30:00,23:30:00,q,1\ns,23:40:00,23:40:00,b,2",
        ),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut user = User::opening(Source::Path(folder.path().to_path_buf()));
    let before = user.project();
    user.click("1 guessed join");
    user.click("Split");
    assert!(user.sees("4 stations") && user.sees("2 problems, 1 suggested link"));
    user.click("Link");
    assert!(user.sees("No problems"));
    user.undo_to(&before, 2);
}

#[test]
fn a_feed_opens_on_another_date_with_its_plan_and_a_line_is_made_editable() {
    let (mut user, folder) = (User::at("four-lines"), tempfile::tempdir().unwrap());
    export(&user.project(), &folder.path().join("feed.zip"), &Default::default()).unwrap();
    user.drop_file(folder.path().join("feed.zip"));
    user.wait_for("Opened ");
    user.click("Continue");
    user.drop_train(4.0);
    user.click("Network");
    user.click("Inputs");
    let field = user.0.get_by_label("Open this date").rect().left_center() - vec2(40.0, 0.0);
    user.click_at(field, PointerButton::Primary);
    user.key(Modifiers::COMMAND, Key::A);
    user.type_line("2027-01-02");
    user.click("Don't save");
    user.wait_for("Sat 2 Jan 2027");
    assert_eq!(user.shifts(), [Duration::minutes(4)]);

    let (before, last_trains) = (user.project(), user.last_trains());
    user.click("Lines");
    user.click("Line 1 4 stations");
    user.click("Make it editable");
    let kept = last_trains.iter().filter(|train| user.last_trains().contains(train)).count();
    assert!(user.sees("Run from Station 1") && kept == 8, "{kept}");
    assert_eq!(user.shifts(), [Duration::minutes(4)]);
    user.undo_to(&before, 1);
}

#[test]
fn a_station_is_removed_while_its_name_is_being_typed() {
    let mut user = User::at("four-lines");
    user.ask("new network");
    let place = user.station("Station 2") + vec2(-60.0, 120.0);
    user.double_click(place);
    let is_field = |node: &egui_kittest::Node<'_>| node.accesskit_node().role() != egui::Role::Label;
    user.0.query_all_by_label("Name").find(is_field).unwrap().click();
    user.settle();
    user.0.event(Event::Text("Harbour".to_string()));
    user.settle();
    user.click("Remove");
    let network = user.project().network;
    assert_eq!(
        Vec::from_iter(network.stations.iter().map(|station| &station.name)),
        ["Station 1", "Station 2"]
    );
}
