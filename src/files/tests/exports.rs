//! GTFS out, and in again.

use std::path::Path;

use proptest::prelude::*;

use super::*;
use crate::model::{
    Duration, Plan, StatedChange, Transfer, TransferEnd, TransferKind, random_plan, random_timetable, seeded,
};
use crate::project::Project;

fn planned(feed: &Feed, changes: &[(&str, i32, Option<u32>)]) -> Project {
    let mut project = feed.open();
    let row = |&(id, seconds, from_sequence): &(&str, i32, Option<u32>)| StatedChange {
        trip: id.to_string(),
        shift: Some(Duration::from_seconds(seconds)),
        from_sequence,
        ..StatedChange::default()
    };
    project.plan = Plan::from_stated(&project.network, &Vec::from_iter(changes.iter().map(row))).unwrap();
    project
}

/// Exports, checks that the export opens as the planned timetable, and returns its path.
fn round_trip(feed: &Feed, project: &Project) -> PathBuf {
    exported(project, &feed.beside("out.zip")).unwrap();
    let again = open(feed.beside("out.zip")).unwrap();
    let faults = |project: &Project| -> Vec<FileProblem> {
        project.problems.iter().filter(|problem| !problem.is_notice()).cloned().collect()
    };
    assert_eq!((fingerprint(&again), faults(&again)), (fingerprint(project), faults(project)));
    feed.beside("out.zip")
}

#[test]
fn only_the_planned_trips_change() {
    let feed = Feed::new().with("fares.txt", "kind,note\nanything, at \"all\"").replacing(
        "stop_times.txt",
        "drop_off_type",
        "drop_off_type,own",
    );
    let feed = feed.replacing("stop_times.txt", ",,\n", ",,,\"kept, too\"\r\n").replacing(
        "stop_times.txt",
        "own\n",
        "own\r\n",
    );
    let project = planned(&feed, &[("b1", 120, None), ("b1", 30, Some(2))]);
    let out = round_trip(&feed, &project);
    let source = |name: &str| std::fs::read_to_string(feed.path(name)).unwrap();
    for name in ["fares.txt", "stops.txt", "trips.txt", "calendar.txt"] {
        assert_eq!(unzipped(&out, name), source(name));
    }
    let expected = source("stop_times.txt")
        .replace("b1,23:00:00,23:00:00", "b1,23:02:00,23:02:00")
        .replace("23:13:00,23:13:00", "23:15:00,23:15:30");
    assert_eq!(unzipped(&out, "stop_times.txt"), expected.replace("24:20:00", "24:22:30"));
    assert_mentions(
        &exported(&project, &out).unwrap().remarks[0],
        &["4 other dates", "2026-09-14, 2026-09-15, 2026-09-16, 2026-09-17, 2026-09-18"],
    );
}

#[test]
fn blank_times_stay_blank_unless_a_hold_needs_them() {
    let feed = Feed::new().replacing("stop_times.txt", "23:10:00,23:10:00", ",");
    assert_mentions(
        unzipped(&round_trip(&feed, &planned(&feed, &[("a1", 60, None)])), "stop_times.txt"),
        &["a1,,,xa"],
    );
    assert_mentions(
        unzipped(&round_trip(&feed, &planned(&feed, &[("a1", 60, Some(2))])), "stop_times.txt"),
        &["a1,23:10:00,23:11:00,xa"],
    );
}

#[test]
fn a_moved_frequency_trip_becomes_an_explicit_one() {
    let feed = Feed::new()
        .with(
            "frequencies.txt",
            "trip_id,start_time,end_time,headway_secs,exact_times\na1,22:30:00,23:00:01,600,1",
        )
        .with(
            "transfers.txt",
            "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type\nxa,xb,a1,b1,1",
        );
    let out = round_trip(&feed, &planned(&feed, &[("a1@22:40:00", 60, None), ("a1@23:00:00", 180, None)]));
    assert_mentions(
        unzipped(&out, "frequencies.txt"),
        &["\na1,22:30:00,22:39:59,600,1\na1,22:50:00,22:59:59,600,1\n"],
    );
    assert_mentions(
        unzipped(&out, "trips.txt"),
        &["A,week,a1,0\nA,week,a1@22:40:00,0\nA,week,a1@23:00:00,0\n"],
    );
    assert_eq!(
        latest(&open(out).unwrap(), "West", "South").as_deref(),
        Some("23:03"),
        "it keeps its timed transfer"
    );

    let all = ["a1@22:30:00", "a1@22:40:00", "a1@22:50:00", "a1@23:00:00"].map(|id| (id, 60, None));
    assert!(
        !unzipped(&round_trip(&feed, &planned(&feed, &all)), "trips.txt").contains("a1,0"),
        "or it would run once more"
    );
}

#[test]
fn an_export_says_when_a_new_layover_changes_who_can_stay_aboard() {
    let feed = Feed::new().replacing("trips.txt", "direction_id", "direction_id,block_id");
    let feed = feed.replacing("trips.txt", "a1,0", "a1,0,one").with("trips.txt", "B,week,on,1,one");
    let feed = feed.with("stop_times.txt", "on,23:31:00,23:31:00,e,1,,\non,23:40:00,23:40:00,s,2,,");
    let says = |shift| {
        let remarks =
            exported(&planned(&feed, &[("a1", shift, None)]), &feed.beside("out.zip")).unwrap().remarks;
        remarks.concat().contains("stay aboard from trip a1 to on")
    };
    assert_eq!([says(300), says(600)], [false, true], "only with under 180 s to change in");
}

#[test]
fn an_export_from_a_changed_feed_is_refused_and_writes_nothing() {
    let feed = Feed::new();
    let out = round_trip(&feed, &feed.open());

    let (project, before) = (planned(&feed, &[("b1", 60, None)]), std::fs::read(&out).unwrap());
    let _changed = feed.replacing("stop_times.txt", "23:13:00", "23:14:00");
    assert_mentions(exported(&project, &out).unwrap_err(), &["trip b1 is no longer as it was"]);
    assert_eq!(std::fs::read(&out).unwrap(), before);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_network_survives_as_a_project_and_as_a_feed(seed: u64) {
        let (random, folder) = (&mut fastrand::Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let mut project = Project::new(random_timetable(random));
        project.plan = random_plan(&project.network, random);
        for name in ["out.ron", "out.zip"] {
            let remarks = exported(&project, &folder.path().join(name)).unwrap().remarks;
            prop_assume!(!remarks.concat().contains("stay aboard"));
            prop_assert_eq!(fingerprint(&open(folder.path().join(name)).unwrap()), fingerprint(&project), "{}", name);
        }
    }
}

const BANDS: &str = "trip_id,start_time,end_time,headway_secs,exact_times";

fn names_in(path: &Path) -> Vec<String> {
    let zip = zip::ZipArchive::new(std::fs::File::open(path).unwrap()).unwrap();
    zip.file_names().flatten().map(String::from).collect()
}

/// Without its feed, so that an export has to compose a new one.
fn on_its_own(project: &Project) -> Project {
    Project { feed: None, ..project.clone() }
}

#[test]
fn only_the_feeds_files_leave_its_folder() {
    let feed = Feed::new()
        .with("taps.csv", "card,time,station,tap\n1,22:55:00,West,in")
        .with("evening.txt", "card_id,time,stop_id\n1,22:55:00,w")
        .with("notes.txt", "Ask about the depot, and soon")
        .with("directions.txt", "route_id,direction_id,direction\nA,0,East")
        .with("locations.geojson", "{}");
    let remarks = exported(&feed.open(), &feed.beside("out.zip")).unwrap().remarks;
    assert_eq!(
        names_in(&feed.beside("out.zip")).join(" "),
        "calendar.txt directions.txt locations.geojson routes.txt stop_times.txt stops.txt trips.txt"
    );
    assert_mentions(
        remarks.concat(),
        &["from the folder: directions.txt.", "evening.txt, notes.txt, taps.csv"],
    );
}

#[test]
fn rows_that_name_a_repeated_trip_follow_its_departures() {
    let feed = Feed::new()
        .with("frequencies.txt", &format!("{BANDS}\na1,22:50:00,23:00:01,600,1\nb1,23:10:00,23:10:01,600,1"))
        .with("attributions.txt", "attribution_id,trip_id,organization_name\n1,a1,Owl\n2,b1,Owl\n3,,City")
        .with("trip_notes.txt", "trip_id,note\nb1,short train")
        .with(
            "translations.txt",
            "table_name,field_name,language,translation,record_id,record_sub_id
             trips,trip_headsign,de,Ost,a1,\nstop_times,stop_headsign,de,Süd,b1,2\nstops,stop_desc,de,Halt,a1,
             trips,trip_short_name,de,Eins,a1,\nattributions,organization_name,de,Eule,2,",
        );
    let out = round_trip(&feed, &planned(&feed, &[("a1@23:00:00", 300, None), ("b1@23:10:00", 120, None)]));
    let rows = |name: &str| unzipped(&out, name).lines().skip(1).collect::<Vec<_>>().join(" ");
    assert_eq!(
        rows("attributions.txt"),
        "1,a1,Owl 1:a1@23:00:00,a1@23:00:00,Owl 2:b1@23:10:00,b1@23:10:00,Owl 3,,City"
    );
    assert_eq!(rows("trip_notes.txt"), "b1@23:10:00,short train");
    assert_eq!(
        rows("translations.txt"),
        "trips,trip_headsign,de,Ost,a1, trips,trip_headsign,de,Ost,a1@23:00:00, \
         stop_times,stop_headsign,de,Süd,b1@23:10:00,2 stops,stop_desc,de,Halt,a1, \
         trips,trip_short_name,de,Eins,a1, attributions,organization_name,de,Eule,2:b1@23:10:00,"
    );
}

#[test]
fn departures_that_leave_a_band_share_neither_its_block_nor_its_name() {
    let feed = Feed::new()
        .replacing(
            "trips.txt",
            "direction_id\nA,week,a1,0",
            "direction_id,block_id,trip_short_name\nA,week,a1,0,K,101",
        )
        .with("frequencies.txt", &format!("{BANDS}\na1,22:00:00,23:00:01,300,1"));
    let out = round_trip(&feed, &planned(&feed, &[("a1@22:55:00", 60, None), ("a1@23:00:00", 60, None)]));
    assert_mentions(
        unzipped(&out, "trips.txt"),
        &["a1,0,K,101\nA,week,a1@22:55:00,0,,\nA,week,a1@23:00:00,0,,\n"],
    );
}

/// Line A ends at East, where its trains run on as line B six minutes later.
fn running_on(bands: &str, kind: u8) -> Feed {
    Feed::new()
        .replacing("stop_times.txt", "b1,23:00:00,23:00:00,n", "b1,23:06:00,23:06:00,e")
        .with("frequencies.txt", &format!("{BANDS}\n{bands}"))
        .with("transfers.txt", &format!("from_trip_id,to_trip_id,transfer_type\na1,b1,{kind}"))
}

#[test]
fn a_link_between_repeated_trips_goes_only_to_the_vehicles_own() {
    for kind in [4, 5] {
        let feed = running_on("a1,22:00:00,23:00:01,1800,1\nb1,22:26:00,23:26:01,1800,1", kind);
        let project = planned(&feed, &[("a1@23:00:00", 300, None), ("b1@22:26:00", 60, None)]);
        assert_eq!(
            unzipped(&round_trip(&feed, &project), "transfers.txt").replace(&format!(",{kind}\n"), " "),
            "from_trip_id,to_trip_id,transfer_type\na1,b1 a1@22:00:00,b1@22:26:00 a1@23:00:00,b1@23:26:00 "
        );
        exported(&on_its_own(&project), &feed.beside("new.zip")).unwrap();
        let rows = unzipped(&feed.beside("new.zip"), "transfers.txt");
        assert_eq!(rows.lines().filter(|row| row.split(',').nth(6) == Some(&kind.to_string())).count(), 3);
    }
    let feed = running_on("a1,22:10:00,22:40:01,1800,1", 4);
    let out = round_trip(&feed, &planned(&feed, &[("a1@22:40:00", 60, None)]));
    assert_eq!(unzipped(&out, "transfers.txt").lines().skip(1).collect::<Vec<_>>(), ["a1@22:40:00,b1,4"]);
}

#[test]
fn bands_that_were_read_as_meant_can_be_split() {
    let feed = Feed::new()
        .with("frequencies.txt", &format!("{BANDS}\na1,23:00:00,00:30:00,600,1\nb1,23:15:00,23:15:00,600,1"));
    let project = planned(&feed, &[("a1@24:10:00", 60, None), ("b1@23:15:00", 60, None)]);
    exported(&project, &feed.beside("out.zip")).unwrap();
    let again = open(feed.beside("out.zip")).unwrap();
    assert_eq!((fingerprint(&again), again.problems), (fingerprint(&project), Vec::new()));
}

#[test]
fn a_row_of_on_demand_service_is_ignored_and_moves_with_its_trip() {
    let columns = "drop_off_type,location_group_id,start_pickup_drop_off_window,end_pickup_drop_off_window";
    let feed = Feed::new().replacing("stop_times.txt", "drop_off_type", columns).replacing(
        "stop_times.txt",
        "e,3,,",
        "e,5,,\na1,,,,3,2,2,G,23:10:00,23:15:00\na1,,,n,4,2,2,,23:15:00,23:20:00",
    );
    let project = planned(&feed, &[("a1", 60, None)]);
    assert_eq!(fingerprint(&feed.open()), fingerprint(&Feed::new().open()));
    assert_mentions(in_words(&project.problems), &["on-demand", "1 trip (a1)"]);
    exported(&project, &feed.beside("out.zip")).unwrap();
    assert_eq!(fingerprint(&open(feed.beside("out.zip")).unwrap()), fingerprint(&project));
    assert_mentions(
        unzipped(&feed.beside("out.zip"), "stop_times.txt"),
        &["a1,,,,3,2,2,G,23:11:00,23:16:00"],
    );
}

#[test]
fn no_export_holds_a_negative_time() {
    let feed = Feed::new()
        .replacing("stop_times.txt", "a1,23:00:00", "a1,22:59:00")
        .with("frequencies.txt", &format!("{BANDS}\na1,00:00:00,24:00:00,3600,1"));
    let project = on_its_own(&feed.open());
    for name in ["out.zip", "out.csv"] {
        exported(&project, &feed.beside(name)).unwrap();
    }
    assert_mentions(unzipped(&feed.beside("out.zip"), "stop_times.txt"), &["a1@00:00:00,00:00:00,00:00:00,"]);
    assert!(!std::fs::read_to_string(feed.beside("out.csv")).unwrap().contains("-00:"));
}

#[test]
fn a_new_feed_keeps_the_kinds_of_its_transfers() {
    for (row, kind) in [
        (",,a1,b1,4,", TransferKind::InSeat),
        ("e,e,a1,b1,1,", TransferKind::Timed),
        ("e,e,,,1,", TransferKind::Timed),
        (",,a1,b1,5,45", TransferKind::NotInSeat(Some(Duration::from_seconds(45)))),
    ] {
        let feed = Feed::new()
            .replacing("stop_times.txt", "b1,23:00:00,23:00:00,n", "b1,23:21:00,23:21:00,e")
            .replacing("stop_times.txt", "23:13:00", "23:33:00")
            .with(
                "transfers.txt",
                "from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time",
            )
            .with("transfers.txt", row);
        let again = open(round_trip(&feed, &on_its_own(&feed.open()))).unwrap();
        let is_from_a_to_b = |row: &&Transfer| {
            let is_on = |end: &TransferEnd, trip: &str, route: &str| {
                end.trip.as_deref() == Some(trip)
                    || end.route.is_some_and(|id| again.network.routes[id].id == route)
            };
            let station = again.network.station_name(again.network.station_at(row.from.place));
            station == "East" && is_on(&row.from, "a1", "A") && is_on(&row.to, "b1", "B")
        };
        let mut rows: Vec<_> = again.network.transfers.iter().filter(is_from_a_to_b).collect();
        // Staying aboard leaves the rule for the routes' other trains as it is.
        rows.retain(|row| kind != TransferKind::InSeat || row.from.trip.is_some());
        let kinds = Vec::from_iter(rows.iter().map(|row| row.kind));
        assert_eq!(kinds, [kind], "{row}");
    }
}

#[test]
fn the_tabs_of_a_workbook_tell_directions_apart() {
    let feed = Feed::new()
        .replacing("routes.txt", "A,A,", "A,Metropolitan and District Railway: [east/west],")
        .replacing("stops.txt", "West", "International Airport Terminal 4")
        .replacing("stops.txt", "East", "International Airport Terminal 5")
        .with("trips.txt", "A,week,back,1")
        .with(
            "stop_times.txt",
            "back,23:00:00,23:00:00,e,1\nback,23:10:00,23:10:00,xa,2\nback,23:20:00,23:20:00,w,3",
        );
    exported(&feed.open(), &feed.beside("out.xlsx")).unwrap();
    let tabs = calamine::Reader::sheet_names(&calamine::open_workbook_auto(feed.beside("out.xlsx")).unwrap());
    assert_eq!(
        tabs[2..],
        [
            "Metropoli…west to Interna…nal 5",
            "Metropoli…west to Interna…nal 4",
            "Line B towards South",
            "Gain and price"
        ]
    );
}
