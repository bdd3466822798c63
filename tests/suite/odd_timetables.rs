//! Timetables with a slip or an oddity in them, which must not pass without a word.

use super::feed::Feed;
use super::*;

const OUT: &str = "R/0 r1: a 22:30, b 22:35, c 22:40\nR/0 r2: a 23:00, b 23:05, c 23:10";
const BACK: &str = "R/1 q1: c 22:30, b 22:35, a 22:40\nR/1 q2: c 23:00, b 23:05, a 23:10";

fn findings(feed: &Feed) -> String {
    feed.json("check")["findings"].to_string()
}

/// Each one's id and direction.
fn last_trains(feed: &Feed) -> Vec<String> {
    let listed = feed.json("check --last-trains")["last_train_list"].clone();
    let train = |train: &Value| format!("{} {}", train["trip_id"], train["direction"]).replace('"', "");
    listed.as_array().into_iter().flatten().map(train).collect()
}

#[test]
fn a_line_that_runs_only_at_night_has_no_real_last_train() {
    let hourly = |hours: &[u8]| {
        let trip = |hour: &u8| format!("N/0 n{hour}: a {hour:02}:40, b {hour:02}:50");
        findings(&Feed::new(&Vec::from_iter(hours.iter().map(trip)).join("\n"), &[]))
    };
    assert!(hourly(&[22, 23, 0, 1, 2, 3, 4, 5]).contains("no real last train"));
    assert!(hourly(&[22, 23, 24, 25, 26, 27, 28, 29]).contains("no real last train"));
    assert_eq!(hourly(&[5, 6, 7, 22, 23, 24]), "[]");
}

#[test]
fn copies_of_a_last_train_are_named_and_move_as_one() {
    let feed = Feed::new(&format!("{OUT}\nR/0 again: a 23:00, b 23:05, c 23:10"), &[]);
    assert!(findings(&feed).contains("more than once, as trips"));
    let demand = feed.beside("demand.csv", "origin,destination,time,passengers\na,c,23:04,5");
    let plan = feed.0.path("plan.csv");
    assert_eq!(json("optimize", &[&feed.path(), "--demand", &demand, "--out", &plan])["after"], 5);
    let plan = std::fs::read_to_string(plan).unwrap();
    let shift = |trip: &str| plan.lines().find_map(|row| row.strip_prefix(trip));
    assert!(shift("r2,").is_some() && shift("r2,") == shift("again,"), "{plan}");
}

#[test]
fn a_depot_has_no_demand_and_names_no_direction() {
    let empty_run = "R/0 empty: a 23:10 shut, b 23:14 shut, c 23:18 shut, yard 23:22 shut";
    let (feed, plain) = (Feed::new(&format!("{OUT}\n{empty_run}"), &[]), Feed::new(OUT, &[]));
    assert!(findings(&feed).contains("yard, so it is taken for a depot"));
    assert_eq!(last_trains(&feed), ["r2 Line R towards c"]);
    for field in ["pairs", "passengers", "passengers_served"] {
        assert_eq!(number(&feed.json("access")[field]), number(&plain.json("access")[field]), "{field}");
    }
    let generated = json("access --gravity 500 --gravity-period 22:00-22:20", &[&feed.path()]);
    let plain = json("access --gravity 500 --gravity-period 22:00-22:20", &[&plain.path()]);
    assert_eq!(number(&generated["passengers_served"]), number(&plain["passengers_served"]));
}

#[test]
fn a_train_with_the_wrong_direction_id_goes_with_the_trains_of_its_way() {
    let feed = Feed::new(&format!("{OUT}\n{BACK}\nR/1 odd: a 23:20, b 23:25, c 23:30"), &[]);
    assert_eq!(last_trains(&feed), ["odd Line R towards c", "q2 Line R towards a"]);
    assert!(findings(&feed).contains("trip odd has the direction_id of the opposite way"));
}

#[test]
fn two_routes_of_one_name_and_track_are_one_line() {
    let short = "R.2/0 s1: a 22:45, b 22:50\nR.2/1 s2: b 22:45, a 22:50";
    let feed = Feed::new(&format!("{}\n{short}", format!("{OUT}\n{BACK}").replace("R/", "R.1/")), &[]);
    let report = feed.json("check");
    assert_eq!([&report["lines"], &report["interchanges"], &report["last_trains"]], [1, 0, 2]);
}

#[test]
fn a_hop_of_many_hours_is_a_finding() {
    assert_eq!(findings(&Feed::new(OUT, &[])), "[]");
    let feed = Feed::new(&format!("{OUT}\nR/0 slip: a 11:30, b 23:35, c 23:40"), &[]);
    assert!(findings(&feed).contains("trip slip takes 12.1 hours from a to b"));
}
