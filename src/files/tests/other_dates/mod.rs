//! Which dates an export changes, and that the others stay as published.

mod checks;
mod choosing;
mod properties;
mod service;
mod writing;

use jiff::civil::{Date, date};

use super::*;
use crate::model::{Duration, Plan, TripId};
use crate::project::Verdict;

/// September 2026 begins on a Tuesday.
fn day(number: i8) -> Date {
    date(2026, 9, number)
}

const FRIDAYS: [i8; 4] = [4, 11, 18, 25];

/// One trip a line: `route service trip block: w 23:00, e 23:20`, where a block of `-` is none.
/// The services are `all` and `fri`, through September 2026.
fn feed_of(trips: &str) -> Feed {
    let feed = Feed::new()
        .replacing(
            "calendar.txt",
            "week,1,1,1,1,1,0,0,20260914,20260920",
            "all,1,1,1,1,1,1,1,20260901,20260930",
        )
        .with("calendar.txt", "fri,0,0,0,0,1,0,0,20260901,20260930");
    std::fs::write(feed.path("trips.txt"), "route_id,service_id,trip_id,direction_id,block_id\n").unwrap();
    std::fs::write(
        feed.path("stop_times.txt"),
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n",
    )
    .unwrap();
    trips.lines().fold(feed, |feed, line| {
        let (head, calls) = line.trim().split_once(": ").unwrap();
        let [route, service, trip, block] = head.split(' ').collect::<Vec<_>>()[..] else { panic!("{head}") };
        let (direction, block) = (u8::from(calls.starts_with(['e', 's'])), block.trim_matches('-'));
        let feed = feed.with("trips.txt", &format!("{route},{service},{trip},{direction},{block}"));
        calls.split(", ").zip(1..).fold(feed, |feed, (call, sequence)| {
            let (stop, time) = call.split_once(' ').unwrap();
            feed.with("stop_times.txt", &format!("{trip},{time}:00,{time}:00,{stop},{sequence}"))
        })
    })
}

fn night(source: PathBuf, date: Date) -> Project {
    open_project(&Source::Path(source), &OpenOptions { date: Some(date), ..OpenOptions::default() }).unwrap()
}

/// For Wednesday the 16th, with shifts in minutes.
fn planned(feed: &Feed, shifts: &[(&str, i32)]) -> Project {
    let mut project = night(feed.path(""), day(16));
    for &(id, minutes) in shifts {
        project.plan.set_shift(project.network.find_trip(id).unwrap(), Duration::minutes(minutes));
    }
    project
}

/// To `out.zip`. An empty list chooses nothing, which means every date.
fn export_on(feed: &Feed, project: &Project, list: &str) -> Result<Exported> {
    let dates = (!list.is_empty()).then(|| list.parse().unwrap());
    export(project, &feed.beside("out.zip"), &ExportOptions { dates, ..ExportOptions::default() })
}

/// The days that stay although they were chosen.
fn left(exported: &Exported) -> Vec<i8> {
    let left = exported.dates.dates.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Left(_)));
    left.map(|(date, _)| date.day()).collect()
}

/// The plan of `own`, as far as its trips, and those that it copies, run in another night.
fn carried(own: &Project, there: &Project) -> Plan {
    let mut rows = own.plan.stated(&own.network);
    let copies = Vec::from_iter(rows.iter().filter_map(|row| Some((row.trip.clone(), row.copy_of.clone()?))));
    rows.retain(|row| {
        let like = copies.iter().find(|copy| copy.0 == row.trip).map_or(&row.trip, |copy| &copy.1);
        there.network.trip_with_id(like).is_some()
    });
    Plan::from_stated(&there.network, &rows).unwrap()
}

/// Every train with its vehicle and what it runs on as, by no id of its own.
fn trains(project: &Project) -> Vec<String> {
    let (network, plan) = (project.plan.network(&project.network), &project.plan);
    let calls = |trip: TripId| {
        let calls = plan.calls(network, trip);
        calls
            .map(|call| format!("{} {}-{} ", network.stops[call.stop].id, call.arrival, call.departure))
            .collect::<String>()
    };
    let train = |trip: TripId| {
        let onward: String = network.runs_on.after(trip).iter().map(|&next| calls(next)).collect();
        format!("{}{:?} > {onward}", calls(trip), network.trips[trip].block)
    };
    let mut trains: Vec<String> = network.running_trips().map(train).collect();
    trains.sort();
    trains
}

/// Opens the source and `out.zip` on every night of September, and any other that runs a changed trip.
#[track_caller]
fn assert_each_date_is_as_told(feed: &Feed, project: &Project, exported: &Exported) {
    let shared = exported.dates.dates.iter().map(|&(date, _)| date);
    for date in std::collections::BTreeSet::from_iter((1..=30).map(day).chain(shared)) {
        let [mut expected, written] =
            [feed.path(""), feed.beside("out.zip")].map(|source| night(source, date));
        if exported.dates.on(date) == Some(&Verdict::Changed) {
            expected.plan = carried(project, &expected);
            for (trip, _) in expected.plan.iter() {
                written.network.find_trip(&expected.plan.network(&expected.network).trips[trip].id).unwrap();
            }
        }
        assert_eq!(trains(&written), trains(&expected), "on {date}");
        let faults =
            |project: &Project| project.problems.iter().filter(|problem| !problem.is_notice()).count();
        assert_eq!(faults(&written), faults(&expected), "{}", in_words(&written.problems));
    }
}
