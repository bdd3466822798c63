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

/// Line A leaves West at 06:00 and 23:00 every day of September. It also does at 00:30 on
/// weekdays, and at 00:05 and 01:30 at weekends.
fn with_longer_weekend_nights() -> Feed {
    let feed = Feed::new().replacing(
        "calendar.txt",
        "1,1,1,1,1,0,0,20260914,20260920",
        "1,1,1,1,1,1,1,20260901,20260930",
    );
    let feed = feed
        .with("calendar.txt", "work,1,1,1,1,1,0,0,20260901,20260930\nend,0,0,0,0,0,1,1,20260901,20260930");
    let trips = [
        ("week", "06:00", "06:10"),
        ("work", "00:30", "00:40"),
        ("end", "00:05", "00:15"),
        ("end", "01:30", "01:40"),
    ];
    trips.into_iter().fold(feed, |feed, (service, start, finish)| {
        feed.with("trips.txt", &format!("A,{service},{start},0")).with(
            "stop_times.txt",
            &format!("{start},{start}:00,{start}:00,w,1\n{start},{finish}:00,{finish}:00,e,2"),
        )
    })
}

fn night_of(source: PathBuf, day: i8, small_hours: SmallHours) -> Project {
    let options = OpenOptions { date: Some(jiff::civil::date(2026, 9, day)), ..read_as(small_hours) };
    open_project(&Source::Path(source), &options).unwrap()
}

/// When each train of line A leaves.
fn starts(project: &Project) -> String {
    let trips = project.network.trips.iter().filter(|trip| trip.id != "b1");
    let mut starts: Vec<String> = trips.map(|trip| trip.start().brief()).collect();
    starts.sort();
    starts.join(" ")
}

#[test]
fn the_next_dates_early_trips_end_this_night_and_this_dates_do_not() {
    let feed = with_longer_weekend_nights();
    for (day, reading, expected) in [
        (18, SmallHours::PreviousNight, "06:00 23:00 24:05 25:30"),
        (20, SmallHours::PreviousNight, "06:00 23:00 24:30"),
        (30, SmallHours::PreviousNight, "06:00 23:00"),
        (18, SmallHours::SameNight, "06:00 23:00 24:30"),
        (20, SmallHours::SameNight, "06:00 23:00 24:05 25:30"),
        (18, SmallHours::Morning, "00:30 06:00 23:00"),
    ] {
        assert_eq!(starts(&night_of(feed.path(""), day, reading)), expected, "{day} {reading:?}");
    }
    assert_eq!(latest(&feed.open(), "West", "East").unwrap(), "24:30");
    assert_mentions(
        in_words(&night_of(feed.path(""), 18, SmallHours::PreviousNight).problems),
        &["gains 2 trains of 2026-09-19", "loses 1 train of 2026-09-18", "--small-hours"],
    );
}

#[test]
fn the_small_hours_need_no_evening_before_them() {
    let early_closing = with_longer_weekend_nights().replacing("stop_times.txt", ",23:", ",20:");
    let friday = night_of(early_closing.path(""), 18, SmallHours::PreviousNight);
    assert_eq!(starts(&friday), "06:00 20:00 24:05 25:30");

    let weekend_nights_only = with_longer_weekend_nights()
        .replacing("calendar.txt", "week,1,1,1,1,1,1,1", "week,0,0,0,0,0,0,0")
        .replacing("calendar.txt", "work,1,1,1,1,1", "work,0,0,0,0,0");
    let on = |day| night_of(weekend_nights_only.path(""), day, SmallHours::PreviousNight);
    assert_eq!([18, 19, 20].map(|day| starts(&on(day))), ["24:05 25:30", "24:05 25:30", "00:05 01:30"]);
    assert_mentions(in_words(&on(20).problems), &["every train of 2026-09-20", "as written"]);
    let thursday = OpenOptions { date: Some(jiff::civil::date(2026, 9, 17)), ..OpenOptions::default() };
    assert_mentions(weekend_nights_only.open_with(thursday).unwrap_err(), &["no trip runs on 2026-09-17"]);
}

#[test]
fn the_longest_pause_is_the_closure() {
    let feed = with_longer_weekend_nights().replacing("stop_times.txt", ",01:", ",02:");
    assert_eq!(starts(&night_of(feed.path(""), 18, SmallHours::PreviousNight)), "06:00 23:00 24:05 26:30");
}

#[test]
fn a_line_that_runs_on_through_the_next_dates_small_hours_is_named() {
    let feed = with_longer_weekend_nights().with(
        "frequencies.txt",
        "trip_id,start_time,end_time,headway_secs,exact_times\n01:30,00:30:00,06:00:00,1800,1",
    );
    let friday = night_of(feed.path(""), 18, SmallHours::PreviousNight);
    assert_mentions(in_words(&friday.problems), &["run on all night on 1 route (A)"]);
}

#[test]
fn a_moved_night_train_stays_in_its_nights() {
    for (reading, day, minutes, expected, remark) in [
        (SmallHours::PreviousNight, 18, 10, "24:15", "the service date after this one"),
        (SmallHours::PreviousNight, 18, -10, "23:55", "end-night-before"),
        (SmallHours::PreviousNight, 18, 240, "28:05", "end-planned-night-before"),
        (SmallHours::SameNight, 19, 10, "24:15", "--small-hours same-night"),
    ] {
        let feed = with_longer_weekend_nights()
            .with("calendar_dates.txt", "service_id,date,exception_type\nend,20260920,2\nend,20260923,1");
        let mut project = night_of(feed.path(""), day, reading);
        project.rules.max_gap_increase = None;
        project.plan.set_shift(project.network.find_trip("00:05").unwrap(), Duration::minutes(minutes));
        let written = exported(&project, &feed.beside("out.zip")).unwrap();
        assert_mentions(written.remarks.concat(), &[remark]);
        for other in 16..24 {
            let [before, after] =
                [feed.path(""), feed.beside("out.zip")].map(|source| night_of(source, other, reading));
            let start = |project: &Project| {
                Some(project.network.trips[project.network.find_trip("00:05").ok()?].start().brief())
            };
            // On the night before the 23rd, the train would overtake the weekday's 00:30.
            let stays = (other, minutes) == (22, 240);
            assert_eq!(
                start(&after),
                start(&before).filter(|_| !stays).map(|_| expected.to_string()),
                "{reading:?} {minutes} on {other}"
            );
            assert!(!stays || starts(&after) == starts(&before));
            assert_eq!(written.dates.changed().contains(&after.date.unwrap()), start(&after).is_some());
        }
    }
}

#[test]
fn a_train_moved_before_midnight_under_same_night_keeps_the_nights_that_gtfs_means() {
    let feed = with_longer_weekend_nights();
    let mut project = night_of(feed.path(""), 19, SmallHours::SameNight);
    project.plan.set_shift(project.network.find_trip("00:05").unwrap(), Duration::minutes(-10));
    let remarks = exported(&project, &feed.beside("out.zip")).unwrap().remarks.concat();
    assert_mentions(remarks, &["end-night-before", "one date earlier"]);
    assert_eq!(
        [18, 19, 20].map(|day| starts(&night_of(feed.beside("out.zip"), day, SmallHours::PreviousNight))),
        ["06:00 23:00 23:55 25:30", "06:00 23:00 23:55 25:30", "06:00 23:00 24:30"]
    );
}

#[test]
fn a_block_is_of_one_service_date_and_moves_to_the_night_before_whole() {
    let feed = with_longer_weekend_nights().replacing("trips.txt", "direction_id", "direction_id,block_id");
    let feed = ["a1,0", "00:05,0", "01:30,0"]
        .iter()
        .fold(feed, |feed, row| feed.replacing("trips.txt", row, &format!("{row},K")));
    let blocks = |project: &Project| {
        ["a1", "00:05", "01:30"]
            .map(|id| project.network.trips[project.network.find_trip(id).unwrap()].block.clone())
    };
    let mut project = night_of(feed.path(""), 18, SmallHours::PreviousNight);
    let [evening, first, second] = blocks(&project);
    assert!(evening != first && first == second);
    project.plan.set_shift(project.network.find_trip("00:05").unwrap(), Duration::minutes(-10));
    exported(&project, &feed.beside("out.zip")).unwrap();
    let again = night_of(feed.beside("out.zip"), 18, SmallHours::PreviousNight);
    assert_eq!((blocks(&again), fingerprint(&again)), (blocks(&project), fingerprint(&project)));
}

#[test]
fn a_project_keeps_its_reading_and_refuses_another() {
    let feed = with_longer_weekend_nights();
    for reading in SmallHours::ALL {
        let project = night_of(feed.path(""), 18, reading);
        exported(&project, &feed.beside("saved.ron")).unwrap();
        let saved = open(feed.beside("saved.ron")).unwrap();
        assert_eq!((saved.small_hours, starts(&saved)), (reading, starts(&project)));
        for asked in SmallHours::ALL {
            let again = open_project(&Source::Path(feed.beside("saved.ron")), &read_as(asked));
            assert_eq!(again.is_ok(), asked == reading);
        }
    }
}
