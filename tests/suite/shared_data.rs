//! Real feeds and reference answers, read in place from `../shared`. They are not part of the
//! project, so these run only with `cargo test -- --ignored`.

use std::collections::BTreeMap;

use super::*;

const SHARED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared");
const FEEDS: [(&str, &str, u64); 8] = [
    ("beijing", "2026-09-16", 425),
    ("bengaluru", "2024-09-18", 65),
    ("delhi", "2024-03-13", 262),
    ("hyderabad", "2026-09-16", 57),
    ("madrid", "2021-09-15", 241),
    ("new-york", "2018-09-12", 405),
    ("bart", "2023-05-17", 50),
    ("mexico-city", "2019-03-13", 220),
];

fn feed(name: &str) -> String {
    format!("{SHARED}/feeds/{name}.zip")
}

fn records(path: &str) -> Vec<csv::StringRecord> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .from_path(path)
        .expect("the file opens")
        .records()
        .flatten()
        .collect()
}

/// Latest departures by origin and destination id.
fn latest(line: &str, more: &[&str]) -> BTreeMap<(String, String), String> {
    let scratch = Scratch::new();
    json(&format!("access {line}"), &[more, &["--out", &scratch.path("latest.csv")]].concat());
    records(&scratch.path("latest.csv"))[1..]
        .iter()
        .map(|row| ((row[0].to_string(), row[1].to_string()), row[4].to_string()))
        .collect()
}

fn case(name: &str, flags: &str) -> Value {
    let [demand, rules] = ["demand", "rules"].map(|table| format!("{SHARED}/cases/{name}/{table}.csv"));
    json(
        &format!("optimize --date 2026-09-16 --link-radius 0 {flags}"),
        &[&feed("beijing"), "--demand", &demand, "--rules", &rules],
    )
}

#[test]
#[ignore = "needs ../shared"]
fn latest_departures_equal_the_independent_matrices() {
    for (name, date, _) in &FEEDS[..6] {
        let matrix = records(&format!("{SHARED}/expected/{name}-{date}.csv"));
        let cells = matrix[1..].iter().flat_map(|row| {
            matrix[0]
                .iter()
                .zip(row)
                .skip(1)
                .map(|(to, time)| ((row[0].to_string(), to.to_string()), time.to_string()))
        });
        let expected: BTreeMap<_, _> = cells.filter(|(_, time)| !time.is_empty()).collect();
        assert!(
            latest(&format!("--date {date} --walk 180 --link-radius 0"), &[&feed(name)]) == expected,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_feed_opens_optimises_and_exports_with_no_set_up() {
    for (name, date, stations) in FEEDS {
        let scratch = Scratch::new();
        let (source, plan, on_date) = (feed(name), scratch.path("plan.csv"), format!("--date {date}"));
        assert_eq!(json(&format!("check {on_date}"), &[&source])["stations"], stations);
        // With no time to search, the plan is the same on any machine.
        let report =
            json(&format!("optimize {on_date} --time-limit 0 --max-hold 60"), &[&source, "--out", &plan]);
        assert!(report["after"].as_i64() > report["before"].as_i64(), "{name}");
        let checked = json(&format!("check {on_date} --max-hold 60"), &[&source, "--plan", &plan]);
        assert_eq!(checked["problems"], serde_json::json!([]), "{name}");
        for exported in ["out.zip", "out.ron"].map(|file| scratch.path(file)) {
            json(&format!("export {on_date}"), &[&source, "--plan", &plan, "--out", &exported]);
            assert!(
                latest(&on_date, &[&exported]) == latest(&on_date, &[&source, "--plan", &plan]),
                "{exported}"
            );
            assert_eq!(
                json(&format!("access {on_date}"), &[&exported])["passengers_served"],
                report["after"],
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn lines_are_found_behind_one_way_routes() {
    assert_eq!(
        ["delhi", "bart"].map(|name| json("check", &[&feed(name)])["lines"].as_u64()),
        [Some(11), Some(6)]
    );
}

#[test]
#[ignore = "needs ../shared"]
fn odd_feeds_open_or_say_why_not() {
    for name in ["blank-times", "calendar-dates-only", "nested-folder", "spec-sample-bus"] {
        assert!(
            json("access", &[&feed(&format!("odd/{name}"))])["pairs_reachable"].as_u64() > Some(0),
            "{name}"
        );
    }
    for (name, cause) in [
        ("bom-and-unknown-route", "not in routes.txt"),
        ("no-stops-file", "no stops.txt"),
        ("two-feeds", "holds 2 feeds"),
    ] {
        assert!(refusal("check", &[&feed(&format!("odd/{name}"))]).contains(cause), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn beijing_20_is_solved_and_proven() {
    for (objective, before, optimum) in [("journeys", 1149, 1217), ("passengers", 20_204, 21_392)] {
        let report = case("beijing-20", &format!("--objective {objective} --iterations 3"));
        assert_eq!([&report["before"], &report["after"], &report["bound"]], [before, optimum, optimum]);
        assert!(case("beijing-20", &format!("--objective {objective} --method lagrangian --iterations 2000"))["gap"].as_f64() < Some(0.05));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn beijing_56_reaches_the_reference_plans() {
    for (flags, reference) in [("", 78_491), ("--budget 120", 73_876)] {
        let report = case("beijing-56", &format!("{flags} --iterations 2"));
        assert!(
            report["before"] == 70_182
                && report["after"].as_i64() >= Some(reference)
                && report["gap"].as_f64() <= Some(0.05),
            "{report}"
        );
    }
}
