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
        let matrix = records(&format!("{SHARED}/latest/{name}-{date}.csv"));
        let cells = matrix[1..].iter().flat_map(|row| {
            matrix[0]
                .iter()
                .zip(row)
                .skip(1)
                .map(|(to, time)| ((row[0].to_string(), to.to_string()), time.to_string()))
        });
        let expected: BTreeMap<_, _> = cells.filter(|(_, time)| !time.is_empty()).collect();
        assert!(
            latest(
                &format!("--date {date} --walk 180 --link-radius 0 --small-hours morning"),
                &[&feed(name)]
            ) == expected,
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
        assert!(number(&report["after"]) > number(&report["before"]), "{name}");
        let checked = json(&format!("check {on_date} --max-hold 60"), &[&source, "--plan", &plan]);
        assert_eq!(checked["problems"], serde_json::json!([]), "{name}");
        for exported in ["out.zip", "out.ron"].map(|file| scratch.path(file)) {
            let written = run(&format!("export {on_date}"), &[&source, "--plan", &plan, "--out", &exported]);
            assert!(written.status.success(), "{name}: {exported}");
            // Followers can move the closing hours, and the export then says how to keep them.
            let remarks = String::from_utf8_lossy(&written.stderr);
            let hours = remarks.split_once("open it with ").and_then(|(_, rest)| rest.split('.').next());
            let [ours, theirs] =
                [&[exported.as_str()][..], &[&source, "--plan", &plan]].map(|more| latest(&on_date, more));
            // Linked stations have the latest time of all: the last arrival, which an export publishes anew.
            let close = ours.values().max();
            let agrees = |(pair, time)| theirs.get(pair) == Some(time) || Some(time) == close;
            assert!(ours.keys().eq(theirs.keys()) && ours.iter().all(agrees), "{name}: {exported}");
            assert_eq!(
                json(&format!("access {on_date} {}", hours.unwrap_or_default()), &[&exported])["passengers_served"],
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
fn only_madrid_and_new_york_are_warned_of_their_nights() {
    for (name, date, _) in FEEDS {
        let findings =
            json(&format!("check --date {date} --small-hours morning"), &[&feed(name)])["findings"]
                .to_string();
        assert_eq!(findings.contains("--small-hours-as-night"), name == "madrid", "{name}");
        assert_eq!(findings.contains("no real last train"), name == "new-york", "{name}");
    }
    let as_night = json("check --small-hours-as-night", &[&feed("madrid")]);
    assert!(!as_night["findings"].to_string().contains("night trains"));
    assert!(json("check", &[&feed("madrid")])["findings"].to_string().contains("this night gains"));
}

#[test]
#[ignore = "needs ../shared"]
fn odd_feeds_open_or_say_why_not() {
    for name in ["blank-times", "calendar-dates-only", "nested-folder", "spec-sample-bus"] {
        assert!(number(&json("access", &[&feed(&format!("odd/{name}"))])["pairs_reachable"]) > 0.0, "{name}");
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
        let relaxed =
            case("beijing-20", &format!("--objective {objective} --method lagrangian --iterations 2000"));
        assert!(number(&relaxed["gap"]) < 0.05);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn beijing_56_comes_within_five_passengers_of_the_best_known_plans() {
    for (flags, reference) in [("", 78_607.0), ("--budget 120", 74_021.0)] {
        let report = case("beijing-56", &format!("{flags} --iterations 2"));
        assert!(
            report["before"] == 70_274
                && number(&report["after"]) >= reference - 5.0
                && number(&report["gap"]) <= 0.05,
            "{report}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn beijing_56_beats_the_greedy_choice_of_added_and_extended_trains() {
    let report = case("beijing-56", "--budget 0 --extra-running 300 --iterations 1");
    assert!(
        number(&report["after"]) > 73_899.0
            && number(&report["extra_running_minutes"]) <= 300.0
            && report["train_minutes"] == 0
            && report["passengers_delayed"] == 0,
        "{report}"
    );
}

/// Checks that every row is either used or left out, and returns the account.
#[cfg(test)]
fn account(network: &str, demand: &str, flags: &str) -> Value {
    let account = json(
        &format!("check {flags}"),
        &[network, "--demand", &format!("{SHARED}/demand/{demand}")],
    )["demand_account"]
        .clone();
    let left_out: u64 =
        account["left_out"].as_array().unwrap().iter().map(|reason| reason["rows"].as_u64().unwrap()).sum();
    assert_eq!(account["used"].as_u64().unwrap() + left_out, account["rows"].as_u64().unwrap());
    account
}

#[cfg(test)]
fn passengers_in(account: &Value) -> f64 {
    let left_out = account["left_out"].as_array().unwrap().iter();
    left_out.chain([account]).map(|part| part["passengers"].as_f64().unwrap()).sum()
}

#[test]
#[ignore = "needs ../shared"]
fn bengaluru_ridership_serves_both_solvers_with_no_flags() {
    let (network, demand) = (feed("bengaluru"), format!("{SHARED}/demand/bengaluru-hourly.csv"));
    let read = account(&network, "bengaluru-hourly.csv", "--date 2024-09-18");
    assert_eq!((read["rows"].as_u64(), passengers_in(&read)), (Some(84_525), 798_392.0));
    assert_eq!(read["left_out"].to_string().matches("no station is called").count(), 18);
    let synced = json("sync --date 2024-09-18 --evaluations 300", &[&network, "--demand", &demand]);
    assert!(number(&synced["wait_after"]) < number(&synced["wait_before"]));
    let optimised = json("optimize --date 2024-09-18", &[&network, "--demand", &demand]);
    assert!(number(&optimised["after"]) > number(&optimised["before"]) && optimised["optimal"] == true);
}

#[test]
#[ignore = "needs ../shared"]
fn the_bart_matrices_add_up_to_their_cells() {
    let flags =
        format!("--date 2023-05-17 --profile typical --station-map {SHARED}/demand/bart-station-codes.csv");
    let rows = records(&format!("{SHARED}/demand/bart-matrix.csv"));
    let cells = rows.iter().filter(|row| row[0].len() == 2).flat_map(|row| row.iter().skip(1).take(46));
    let total: f64 = cells.map(|cell| cell.trim().replace(',', "").parse::<f64>().unwrap_or(0.0)).sum();
    assert_eq!(passengers_in(&account(&feed("bart"), "bart-matrix.csv", &flags)), total);
    for read in ["bart-matrix.csv", "bart-matrix.xlsx"].map(|name| account(&feed("bart"), name, &flags)) {
        assert!(read["notes"][0].as_str().unwrap().contains("a destination in each row"));
        assert!(read["passengers"].as_f64().unwrap() > passengers_in(&read) * 0.9);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_bart_workbook_gives_a_saturday_its_own_sheet() {
    let flags = format!("--date 2023-05-20 --station-map {SHARED}/demand/bart-station-codes.csv");
    let read = account(&feed("bart"), "bart-matrix.xlsx", &flags);
    assert!(read["notes"][1].as_str().unwrap().contains("The sheet is \"Avg Saturday OD\""));
    assert!(number(&read["passengers"]) > passengers_in(&read) * 0.9);
}

#[test]
#[ignore = "needs ../shared"]
fn the_shenzhen_taps_are_all_accounted_for() {
    for (name, taps, buses) in
        [("shenzhen-taps-midday.csv", 37_000, 18_119), ("shenzhen-taps-morning.csv", 10_000, 205)]
    {
        let read = account("sample:shenzhen-2013", name, "");
        let bus = read["left_out"]
            .as_array()
            .unwrap()
            .iter()
            .find(|reason| reason["reason"].as_str().unwrap().contains("bus"))
            .unwrap();
        assert!(read["rows"] == taps && bus["rows"] == buses && number(&read["used"]) > 0.0);
        assert!(!read.to_string().contains("C0"));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn fares_are_those_of_the_feeds() {
    for (name, date) in [("hyderabad", "2026-09-16"), ("bart", "2023-05-17"), ("bengaluru", "2024-09-18")] {
        let mut zip = zip::ZipArchive::new(std::fs::File::open(feed(name)).unwrap()).unwrap();
        let mut table = |file: &str| -> Vec<BTreeMap<String, String>> {
            csv::Reader::from_reader(zip.by_name(file).unwrap()).deserialize().map(Result::unwrap).collect()
        };
        let prices: BTreeMap<_, f64> = table("fare_attributes.txt")
            .iter()
            .map(|row| (row["fare_id"].clone(), row["price"].parse().unwrap()))
            .collect();
        let stops = table("stops.txt");
        let zone = |stop: &Value| {
            let own = |id: &str| stops.iter().find(|row| row["stop_id"] == id).unwrap();
            let stop = own(stop.as_str().unwrap());
            if stop["zone_id"].is_empty() {
                &own(&stop["parent_station"])["zone_id"]
            } else {
                &stop["zone_id"]
            }
        };
        let stop_in = |zone: &str| {
            stops
                .iter()
                .find(|row| row["zone_id"] == zone && row.get("location_type").is_none_or(|kind| kind != "2"))
                .map(|row| row["stop_id"].as_str())
        };
        let (rules, mut with_changes) = (table("fare_rules.txt"), 0);
        for rule in
            rules.iter().filter(|rule| rule["origin_id"] != rule["destination_id"]).step_by(rules.len() / 12)
        {
            let [from, to] = ["origin_id", "destination_id"].map(|end| stop_in(&rule[end]).unwrap());
            let found = json(
                &format!("journey --date {date} --best --at 12:00 --from {from} --to {to}"),
                &[&feed(name)],
            );
            let legs = found["journeys"][0]["legs"].as_array().unwrap();
            let ends = [zone(&legs[0]["from_stop_id"]), zone(&legs[legs.len() - 1]["to_stop_id"])];
            let stated =
                rules.iter().find(|rule| [&rule["origin_id"], &rule["destination_id"]] == ends).unwrap();
            assert_eq!(
                found["journeys"][0]["fare"].as_f64(),
                Some(prices[&stated["fare_id"]]),
                "{from} to {to}"
            );
            with_changes += usize::from(legs.len() > 1);
        }
        assert!(with_changes > 2);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_map_of_every_feed_names_every_station() {
    for (name, date, stations) in FEEDS {
        let scratch = Scratch::new();
        let [pairs, map] = ["latest.csv", "map.svg"].map(|file| scratch.path(file));
        json(&format!("access --date {date}"), &[&feed(name), "--out", &pairs]);
        json(&format!("export --date {date}"), &[&feed(name), "--out", &map]);
        let svg = std::fs::read_to_string(&map).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text"));
        let texts = Vec::from_iter(texts.filter_map(|node| node.attribute("aria-label").or(node.text())));
        let pairs = records(&pairs);
        let names = BTreeMap::from_iter(pairs[1..].iter().map(|row| (&row[0], &row[2])));
        assert!(names.len() as u64 * 10 > stations * 9, "{name}");
        for station in names.values() {
            assert!(texts.contains(station), "{station} in {name}");
        }
    }
}
