//! Puts each trip together with its calls and its departures. A bad trip is skipped and named.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::feed::Feed;
use super::stations::StopRows;
use super::stop_times::CallRow;
use super::trips::TripRow;
use super::{frequencies, stop_times};
use crate::files::io::{Error, Result};
use crate::model::small_hours::is_before_dawn;
use crate::model::{Time, capacity};
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

/// A trip that can be used.
pub struct Runs {
    pub row: TripRow,
    pub calls: Vec<CallRow>,
    /// When it leaves its first stop: once, unless it repeats.
    pub starts: BTreeSet<Time>,
    pub repeats: bool,
    pub is_inexact: bool,
}

impl Runs {
    /// The name of the departure that the feed writes as `start`.
    pub fn trip_id(&self, start: Time) -> String {
        if self.repeats { format!("{}@{start}", self.row.id) } else { self.row.id.clone() }
    }
}

pub struct Read {
    pub usable: Vec<Runs>,
    pub first_fault: Option<Error>,
}

/// `listed` holds every `trip_id` of the feed.
pub fn read(
    feed: &mut Feed,
    trips: Vec<TripRow>,
    listed: &FxHashSet<String>,
    stops: &StopRows,
    problems: &mut Vec<FileProblem>,
) -> Result<Read> {
    let ids = trips.iter().map(|trip| trip.id.as_str()).collect();
    let calls = stop_times::read(feed, &ids, listed, stops, problems)?;
    let mut all_bands = frequencies::read(feed)?;
    let (mut usable, mut first_fault) = (Vec::new(), None);
    let (mut on_demand, mut estimated, mut on_request) = (Vec::new(), Vec::new(), Vec::new());
    let [mut today, mut tomorrow] = [(); 2].map(|()| capacity::TripCounter::default());
    for (row, calls) in trips.into_iter().zip(calls.into_vec()) {
        let mut bands = all_bands.remove(&row.id);
        let first_start = bands.as_ref().map_or(calls.first_time, frequencies::Bands::first_start);
        // The rest of the next date only shows where its routes pause, so its faults are not tonight's.
        let matters = row.runs_today || first_start.is_some_and(is_before_dawn);
        let band_fault =
            bands.as_ref().filter(|bands| bands.count() == 0).and_then(|bands| bands.faults.first());
        let rows = match calls.rows.and_then(|rows| band_fault.cloned().map_or(Ok(rows), Err)) {
            Ok(rows) => rows,
            Err(fault) => {
                if matters {
                    let skipped = |cause| FileProblemKind::TripSkipped { trip: row.id, cause };
                    problems.push(fault.clone().into_problem(skipped));
                    first_fault.get_or_insert(fault);
                }
                continue;
            }
        };
        if matters {
            if calls.passes_midnight {
                let trip = row.id.clone();
                problems.push(FileProblemKind::PassesMidnight { trip }.in_file(feed.label(stop_times::FILE)));
            }
            if calls.has_on_demand_rows {
                on_demand.push(row.id.clone());
            }
            if calls.has_blank_times {
                estimated.push(row.id.clone());
            }
            if calls.has_request_stops {
                on_request.push(row.id.clone());
            }
            if let Some(bands) = &mut bands {
                let left_out = |fault: Error| {
                    fault.about_trip(&row.id).into_problem(|cause| FileProblemKind::RowLeftOut { cause })
                };
                problems.extend(bands.faults.drain(..).map(left_out).chain(bands.assumed.drain(..)));
            }
        }
        let tally = if row.runs_today { &mut today } else { &mut tomorrow };
        tally.add(bands.as_ref().map_or(1, frequencies::Bands::count), rows.len()).map_err(|cause| {
            Error::new(feed.label(frequencies::FILE), cause).at(format_args!("trip {}", row.id))
        })?;
        let own_start = || rows[0].times.iter().map(|&(_, departure)| departure).collect();
        usable.push(Runs {
            starts: bands.as_ref().map_or_else(own_start, frequencies::Bands::departures),
            repeats: bands.is_some(),
            is_inexact: bands.is_some_and(|bands| bands.is_inexact),
            calls: rows,
            row,
        });
    }
    let mut name = |trips: Vec<String>, problem: fn(Vec<String>) -> FeedProblem| {
        if !trips.is_empty() {
            problems.push(FileProblemKind::Feed(problem(trips)).in_file(feed.label(stop_times::FILE)));
        }
    };
    name(on_demand, |trips| FeedProblem::OnDemandRows { trips });
    name(estimated, |trips| FeedProblem::TimesEstimated { trips });
    name(on_request, |trips| FeedProblem::StopsOnRequest { trips });
    let unknown: BTreeSet<String> = all_bands.into_keys().filter(|trip| !listed.contains(trip)).collect();
    problems.extend(stop_times::unknown_trips(unknown, &feed.label(frequencies::FILE)));
    Ok(Read { usable, first_fault })
}
