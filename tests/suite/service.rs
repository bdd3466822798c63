//! Adding, extending, cutting and cancelling trains from the command line.

use serde_json::json;

use super::feed::Feed;
use super::*;

/// L's last train turns short at c, where M arrives after it.
const SHORT_TURN: &str = "L/0 early: a 22:50, b 22:54, c 22:58, d 23:03
                          L/0 full: a 23:00, b 23:04, c 23:08, d 23:13
                          L/0 short: a 23:10, b 23:14, c 23:18
                          L/1 back: d 23:00, c 23:05, b 23:09, a 23:13
                          M/0 feeder: x 23:20, c 23:25";
const COLUMNS: &str =
    "trip_id,shift,trip_change,copy_of,start_time,from_stop,to_stop,skip_stops,set_down_only";

fn feed() -> (Feed, String) {
    let feed = Feed::new(SHORT_TURN, &[]);
    let demand =
        feed.beside("demand.csv", "origin,destination,time,passengers\na,d,23:05,40\nx,d,23:15,25\n");
    (feed, format!("--demand {demand}"))
}

fn plan(feed: &Feed, rows: &str) -> String {
    format!("--plan {}", feed.beside("given.csv", &format!("{COLUMNS}\n{rows}\n")))
}

fn service(answer: &Value) -> [f64; 4] {
    ["after", "extra_running_minutes", "trains_added", "trains_extended"].map(|field| number(&answer[field]))
}

#[test]
fn the_optimiser_spends_extra_running_and_its_plan_reads_back() {
    let (feed, demand) = feed();
    let out = feed.0.path("plan.csv");
    for (flags, expected) in [
        ("", [0.0; 4]),
        ("--extra-running 12", [40.0, 5.0, 0.0, 1.0]),
        ("--extra-running 12 --turn-at c", [65.0, 5.0, 1.0, 0.0]),
        ("--extra-running 60 --add-within 15", [40.0, 5.0, 0.0, 1.0]),
        ("--extra-running 60", [65.0, 13.0, 1.0, 0.0]),
    ] {
        let answer = feed.json(&format!("optimize {demand} --budget 0 {flags} --out {out}"));
        assert_eq!((service(&answer), &answer["optimal"]), (expected, &json!(true)), "{flags}");
        let checked = feed.json(&format!("check {demand} --plan {out} --turn-at c"));
        assert_eq!((service(&checked), &checked["broken_rules"]), (expected, &json!([])), "{flags}");
    }
    let answer = feed.json(&format!("optimize {demand} --budget 0 --extra-running 20 --trade-off"));
    let point = |point: &Value| ["extra_running_minutes", "served"].map(|field| number(&point[field]));
    let curve = Vec::from_iter(answer["trade_off_by_running"].as_array().unwrap().iter().map(point));
    assert_eq!(curve, [[0.0, 0.0], [5.0, 40.0], [13.0, 65.0]]);
    let train = &answer["moves"][0];
    assert_eq!((&train["lost_if_put_back"], &train["extra_running_minutes"]), (&json!(65), &json!(13)));
    assert!(train["vehicle"].as_str().unwrap().contains("the train that ends at a at 23:13"), "{train}");
}

#[test]
fn every_command_runs_the_trains_of_a_plan() {
    let (feed, demand) = feed();
    let plan = plan(&feed, "owl,,add,full,23:20,,,b,\nshort,,cancel,,,,,,\nback,,cut,,,c,,,");
    let checked = feed.json(&format!("check {demand} {plan}"));
    assert_eq!(service(&checked), [65.0, 0.0, 1.0, 0.0]);
    assert!(checked["broken_rules"][0].as_str().unwrap().contains("starts at c, where no published train"));
    assert_eq!(checked["added_trains"][0]["vehicle_from"], "back");

    let journey = feed.json(&format!("journey --from a --to c --at 23:05 {plan}"));
    let first_trip = |field: &str| journey[field][0]["legs"][0]["trip_id"].clone();
    assert_eq!([first_trip("journeys"), first_trip("published")], ["owl", "short"]);
    let last = feed.json(&format!("access --from a --to b {plan}"));
    assert_eq!(last["last_journey"]["departure"], "23:00:00");

    let stress = feed.json(&format!("stress {demand} {plan} --nights 200"));
    assert!(
        stress["punctual"] == 65
            && number(&stress["expected"]) < 65.0
            && stress["published"]["punctual"] == 0
    );
    assert_eq!(stress["fragile"][0]["to_trip_id"], "owl");
    let delay = feed.json(&format!("delay {demand} {plan} --train feeder --by 120"));
    assert_eq!(
        [&delay["delayed"], &delay["after"], &delay["holds"][0]["trip_id"]],
        [&json!(40), &json!(65), &json!("owl")]
    );
    assert_eq!(
        feed.json(&format!("delay {demand} {plan} --train owl --by 60"))["late_trains"][0]["trip_id"],
        "owl"
    );
    let robust =
        feed.json(&format!("stress {demand} {plan} --turn-at c --optimize --iterations 2 --nights 200"));
    assert!(
        number(&robust["expected"]) > number(&stress["expected"]) && robust["trains_added"] == 1,
        "{robust}"
    );
    let with_margin = feed.json(&format!("optimize {demand} --budget 0 --extra-running 13 --margin 120"));
    assert_eq!(with_margin["moves"][0]["change"], "added, 23:22 a to 23:35 d");
}

#[test]
fn a_bad_row_is_refused_with_its_file_line_and_cause() {
    let (feed, _) = feed();
    for (rows, words) in [
        (
            "full,60,,,,,,,\nshort,,extend,,,,x,,",
            "given.csv, line 3: trip short cannot end at \"x\": no train runs on from c to there",
        ),
        (
            "short,,lengthen,,,,d,,",
            "line 2: trip_change: \"lengthen\" is none of add, extend, cut and cancel",
        ),
        (",,add,ghost,23:30,,,,", "line 2: no trip \"ghost\" runs on this service date"),
        (",60,add,full,23:30,,,,", "line 2: give start_time or shift, but not both"),
        ("short,0,,,,,d,,", "line 2: to_stop needs a trip_change"),
        (",,cancel,,,,,,", "line 2: trip_id is blank"),
    ] {
        let said = refusal(&format!("check {} {}", feed.path(), plan(&feed, rows)), &[]);
        assert!(said.contains(words), "{said}");
    }
    let misspelt = feed.beside("typed.csv", "trip_id,shift,trip_change,copy_of,skip\n,900,add,full,b\n");
    let said = refusal(&format!("check {} --plan {misspelt}", feed.path()), &[]);
    assert!(said.contains("the column skip is not read; should it be called skip_stops?"), "{said}");
}

#[test]
fn a_released_plan_file_with_columns_of_its_own_keeps_its_meaning() {
    let (feed, demand) = feed();
    let file = feed.beside("old.csv", "trip_id,shift,change,to_stop,copy_of\nfull,300,cancel,b,x\n");
    let checked = feed.json(&format!("check {demand} --plan {file}"));
    assert_eq!((service(&checked), &checked["trips_changed"]), ([40.0, 0.0, 0.0, 0.0], &json!(1)));
}

#[test]
fn a_later_closing_adds_trains_clear_of_the_others_and_only_generated_demand_follows() {
    let (feed, demand) = feed();
    let later = "--run-until L=23:40 --run-every 10";
    let checked = feed.json(&format!("check {later} --hours 23:00-23:10 --last-trains"));
    // The short turn has the first slot, so that copy goes two minutes aside.
    assert_eq!((&checked["trains_added"], &checked["broken_rules"]), (&json!(8), &json!([])));
    assert!(checked["demand"].as_str().unwrap().ends_with("from 23:00 to 23:40"), "{checked}");
    assert!(feed.text(&format!("check {later} {demand}")).contains("The demand ends at 23:15"));
    assert!(
        feed.text(&format!("check {later} --finish-by 23:45"))
            .contains("Left out 2 trains, as the line must finish")
    );
    let generated = feed.json(&format!("check {later} --gravity 500 --gravity-period 22:30-23:10"));
    assert!(generated["demand"].as_str().unwrap().contains("repeats until 23:40"), "{generated}");

    // The copy of 23:18 is 2 minutes too early for those who change at c.
    let flags = format!("optimize {demand} --budget 0 --run-until L=23:18 --run-every 18");
    let [aligned, fixed] = ["", "--align-added 0"].map(|more| feed.json(&format!("{flags} {more}")));
    assert_eq!([&aligned["before"], &aligned["after"], &fixed["after"]], [40, 65, 40]);
}

#[test]
fn a_wait_that_two_trips_of_a_block_both_state_is_not_exported_as_an_overlap() {
    let feed = Feed::new("L/0 out v: a 23:00, b 23:05\nL/1 home v: b 23:09, a 23:14", &[]).with(
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n\
         out,23:00:00,23:00:00,a,1\nout,23:05:00,23:09:00,b,2\nhome,23:05:00,23:09:00,b,1\nhome,23:14:00,23:14:00,a,2\n",
    );
    for (rows, first_call) in
        [("home,60,,,,,,,", "23:09:00,23:10:00"), ("home,60,,,,,,,\nout,60,,,,,,,", "23:06:00,23:10:00")]
    {
        let [out, table] = ["out.zip", "out.csv"].map(|name| feed.0.path(name));
        feed.json(&format!("export {} --out {out}", plan(&feed, rows)));
        json(&format!("export {out} --out {table}"), &[]);
        let table = std::fs::read_to_string(table).unwrap();
        assert!(table.lines().any(|row| row.starts_with("home,") && row.contains(first_call)), "{table}");
    }
}
