//! Opens any input as a network, a feed or a table. Whatever opens must be scored, saved and opened again.
//!
//! An input is a series of files, each after a line such as `=stops.txt`, as in `seeds/`.

#![no_main]

use std::sync::Arc;

use lasttrain::internals::*;

const NAMES: [&str; 24] = [
    "table.csv",
    "table friday.csv",
    "stations.csv",
    "network.ron",
    "demand.csv",
    "rules.csv",
    "plan.csv",
    "map.csv",
    "stops.txt",
    "routes.txt",
    "trips.txt",
    "stop_times.txt",
    "calendar.txt",
    "calendar_dates.txt",
    "frequencies.txt",
    "transfers.txt",
    "fare_attributes.txt",
    "fare_rules.txt",
    "fare_products.txt",
    "fare_leg_rules.txt",
    "fare_leg_join_rules.txt",
    "fare_transfer_rules.txt",
    "timeframes.txt",
    "stop_areas.txt",
];
/// Larger networks are legal, but only slow the search.
const MOST_TRIPS: usize = 2000;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let mut files: Vec<(&str, Vec<u8>)> = Vec::new();
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        let named = |name: &&str| line.trim_ascii_end().strip_prefix(b"=") == Some(name.as_bytes());
        match (NAMES.into_iter().find(named), files.last_mut()) {
            (Some(name), _) => files.push((name, Vec::new())),
            (None, Some((_, bytes))) => bytes.extend(line),
            (None, None) => {}
        }
    }
    for (name, bytes) in &files {
        std::fs::write(folder.path().join(name), bytes).expect("room for a file");
    }
    let file = |name: &str| Some(folder.path().join(name)).filter(|path| path.exists());
    let mut options = OpenOptions {
        demand: file("demand.csv"),
        rules: file("rules.csv"),
        plan: file("plan.csv"),
        ..OpenOptions::default()
    };
    options.demand_options.station_maps.extend(file("map.csv"));
    let source = Source::Path(file("network.ron").unwrap_or(folder.path().to_path_buf()));
    let tables = Vec::from_iter(["table.csv", "table friday.csv"].into_iter().filter_map(file));
    let imported = || {
        let options = ImportOptions { stations: file("stations.csv"), ..ImportOptions::default() };
        let sheets = Sheets::load(&tables, &options).ok()?;
        let import = read_sheets(&sheets, &options).ok()?;
        Imported::new(&sheets, &import, &options, "2026-09-16".parse().ok()?).ok()?.project(None).ok()
    };
    let project = if tables.is_empty() { open_project(&source, &options).ok() } else { imported() };
    let Some(project) = project else { return };
    if project.network.trips.len() > MOST_TRIPS {
        return;
    }
    let score = |project: &Project| {
        Sweep::new(Arc::clone(&project.network)).latest(&project.plan).score(&project.demand)
    };
    let saved = folder.path().join("saved.ron");
    save_project(&saved, &project).expect("what opens can be saved");
    let again = open_project(&Source::Path(saved), &OpenOptions::default()).expect("what is saved opens");
    assert_eq!(score(&again), score(&project));
});
