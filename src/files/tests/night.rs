//! Feeds whose night does not end where it seems to.

use super::*;
use crate::files::open::open_project;
use crate::files::options::OpenOptions;
use crate::files::source::Source;
use crate::model::small_hours::SmallHours;
use crate::model::{Duration, Finding, Network, night_findings};

fn read_as(small_hours: SmallHours) -> OpenOptions {
    OpenOptions { small_hours: Some(small_hours), ..OpenOptions::default() }
}

/// Line A has a train at 00:40, and line B runs every 20 minutes from 00:30 to 01:10.
fn written_in_the_small_hours() -> Feed {
    Feed::new()
        .with("trips.txt", "A,week,a2,0\nB,week,b2,0")
        .with(
            "stop_times.txt",
            "a2,00:50:00,00:50:00,xa,2,,\na2,00:40:00,00:40:00,w,1,,\na2,01:00:00,01:00:00,e,3,,
             b2,06:00:00,06:00:00,n,1,,\nb2,06:10:00,06:10:00,xb,2,,\nb2,06:20:00,06:20:00,s,3,,",
        )
        .with(
            "frequencies.txt",
            "trip_id,start_time,end_time,headway_secs\nb2,00:30:00,01:30:00,1200\nb2,06:00:00,07:00:00,1200",
        )
}

#[test]
fn night_trains_written_as_morning_are_pointed_out_and_can_be_read_as_night() {
    let feed = written_in_the_small_hours();
    let plain = feed.open_with(read_as(SmallHours::Morning)).unwrap();
    assert_mentions(night_warnings(&plain.network), &["4 night trains", "01:10", "25:10"]);
    assert_eq!(latest(&plain, "West", "South").unwrap(), "23:00");
    let night = feed.open_with(read_as(SmallHours::SameNight)).unwrap();
    assert_eq!(latest(&night, "West", "South").unwrap(), "24:40");
    assert!(
        !night_findings(&night.network).iter().any(|found| matches!(found, Finding::SmallHours { .. }))
            && !night_findings(&Feed::new().open().network)
                .iter()
                .any(|found| matches!(found, Finding::SmallHours { .. }))
    );
}

#[test]
fn an_export_writes_the_small_hours_as_its_feed_does() {
    let feed = written_in_the_small_hours();
    let mut project = feed.open_with(read_as(SmallHours::SameNight)).unwrap();
    for trip in ["a2", "b2@01:10:00"] {
        project.plan.set_shift(project.network.find_trip(trip).unwrap(), Duration::minutes(5));
    }
    let out = feed.beside("out.zip");
    exported(&project, &out).unwrap();
    assert_eq!(
        fingerprint(&open_project(&Source::Path(out.clone()), &read_as(SmallHours::SameNight)).unwrap()),
        fingerprint(&project)
    );
    let as_written = open_project(&Source::Path(out), &read_as(SmallHours::Morning)).unwrap();
    assert_mentions(night_warnings(&as_written.network), &["4 night trains", "01:15"]);
}

#[test]
fn a_line_that_never_closes_is_named() {
    let feed = Feed::new()
        .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\nb1,00:00:00,24:00:00,1800");
    let network = feed.open().network;
    assert_mentions(night_warnings(&network), &["1 line (Line B)", "no real last train"]);
    assert!(!night_findings(&network).iter().any(|found| matches!(found, Finding::SmallHours { .. })));
    assert!(
        !night_findings(&written_in_the_small_hours().open().network)
            .iter()
            .any(|found| matches!(found, Finding::RunsAllNight(_)))
    );
}

fn night_warnings(network: &Network) -> String {
    night_findings(network).iter().map(|found| found.describe(network)).collect()
}
