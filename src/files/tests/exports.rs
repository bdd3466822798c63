//! GTFS out, and in again.

use std::io::Read;
use std::path::Path;

use proptest::prelude::*;

use super::*;
use crate::model::{Duration, random_plan, random_timetable, seeded};
use crate::project::Project;

fn planned(feed: &Feed, changes: &[(&str, i32, Option<u32>)]) -> Project {
    let mut project = feed.open();
    for &(id, seconds, from) in changes {
        let trip = project.network.find_trip(id).unwrap();
        project.plan.add_stated(&project.network, trip, Duration::from_seconds(seconds), from).unwrap();
    }
    project
}

fn unzipped(path: &Path, name: &str) -> String {
    let mut text = String::new();
    zip::ZipArchive::new(std::fs::File::open(path).unwrap())
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_string(&mut text)
        .unwrap();
    text
}

/// Exports, checks that the export opens as the planned timetable, and returns its path.
fn round_trip(feed: &Feed, project: &Project) -> PathBuf {
    exported(project, &feed.beside("out.zip")).unwrap();
    let again = open(feed.beside("out.zip")).unwrap();
    assert_eq!((fingerprint(&again), again.problems), (fingerprint(project), project.problems.clone()));
    feed.beside("out.zip")
}

#[test]
fn only_the_planned_trips_change() {
    let feed = Feed::new().with("fares.txt", "anything, at \"all\"").replacing(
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
        &["4 other dates", "2026-09-14, 2026-09-15, 2026-09-17, 2026-09-18"],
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
            exported(&project, &folder.path().join(name)).unwrap();
            prop_assert_eq!(fingerprint(&open(folder.path().join(name)).unwrap()), fingerprint(&project), "{}", name);
        }
    }
}
