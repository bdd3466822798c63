//! Choosing the dates of a GTFS export.

use super::*;

/// One train runs on every day of September 2026, and on Fridays a later one.
const FILES: [(&str, &str); 5] = [
    ("stops.txt", "stop_id,stop_name,stop_lat,stop_lon\nw,West,10,10\ne,East,10,10.1"),
    ("routes.txt", "route_id,route_short_name,route_type\nA,A,1"),
    ("trips.txt", "route_id,service_id,trip_id\nA,all,last\nA,fri,late"),
    (
        "calendar.txt",
        "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
         all,1,1,1,1,1,1,1,20260901,20260930\nfri,0,0,0,0,1,0,0,20260901,20260930",
    ),
    (
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nlast,23:00:00,23:00:00,w,1\n\
         last,23:20:00,23:20:00,e,2\nlate,23:30:00,23:30:00,w,1\nlate,23:50:00,23:50:00,e,2",
    ),
];

#[test]
fn the_calendar_shows_what_changes_and_its_dates_can_be_chosen() {
    let (feed, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    for (name, text) in FILES {
        std::fs::write(feed.path().join(name), text).unwrap();
    }
    std::fs::write(folder.path().join("plan.csv"), "trip_id,shift\nlast,300\n").unwrap();
    let mut user = User::opening(Source::Path(feed.path().to_path_buf()));
    user.drop_file(folder.path().join("plan.csv"));
    user.wait_for("Opened the plan");

    user.key(Modifiers::COMMAND, Key::E);
    user.wait_for("26 dates changed");
    assert!(
        user.sees("4 dates left as published")
            && user.sees("Friday 4 September 2026\nLeft as published. Line A")
    );
    user.type_into("Dates", "sab");
    assert!(user.sees("\"sab\" is not a weekday or a date"));
    user.click("None");
    user.wait_for("No chosen date runs a changed trip");
    user.click("Sat");
    user.wait_for("4 dates changed");
    assert!(user.sees("is not chosen, so it stays as published"));
    user.click_first("Monday 14 September");
    user.0.get_by_label_contains("Friday 18 September").click_modifiers(Modifiers::SHIFT);
    user.wait_for("8 dates changed");
    assert!(user.sees("1 date left as published") && user.sees("21 dates not chosen"));

    let typed = user.0.get_by_role(egui::Role::TextInput).value().unwrap();
    assert_eq!(typed, "sat,2026-09-14..2026-09-18");
    assert!(!user.0.get_by_label("Export…").accesskit_node().is_disabled());

    // That button would bring up the system's file dialog.
    user.click("Cancel");
    user.0.state_mut().export_dates = typed.parse().unwrap();
    user.choose_file(FileAction::Export(Export::Gtfs), folder.path().join("planned.zip"));
    user.wait_for("The plan is written onto its own date and 7 other dates");
}
