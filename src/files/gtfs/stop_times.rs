//! Reads `stop_times.txt` as it streams, keeping tonight's trips, and gives every call its times.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::feed::Feed;
use super::stations::{StopRowId, StopRows};
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Table};
use crate::model::{Duration, IdVec, Time, capacity, id_types};
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

pub const FILE: &str = "stop_times.txt";
pub const REQUIRED: [&str; 5] = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"];
/// A row of GTFS-Flex has these in place of its times.
pub const WINDOW: [&str; 2] = ["start_pickup_drop_off_window", "end_pickup_drop_off_window"];
pub const AREA: [&str; 2] = ["location_group_id", "location_id"];
/// As a `pickup_type` or `drop_off_type`. The higher values are for stops on request.
const NOT_SERVED: u8 = 1;

id_types!(
    /// A row of `trips.txt` that runs tonight.
    TripRowId
);

pub struct CallRow {
    pub stop: StopRowId,
    pub sequence: u32,
    /// Arrival and departure. Blank only until the trip is completed.
    pub times: Option<(Time, Time)>,
    pub pickup: bool,
    pub drop_off: bool,
    is_on_request: bool,
    distance: Option<f32>,
    line: u32,
}

/// What the file says of one trip.
pub struct Calls {
    /// In order, or why the trip cannot be used.
    pub rows: Result<Vec<CallRow>>,
    /// The earliest that could be read.
    pub first_time: Option<Time>,
    /// Its clock restarted at midnight.
    pub passes_midnight: bool,
    pub has_on_demand_rows: bool,
    pub has_blank_times: bool,
    pub has_request_stops: bool,
}

/// Whether a row stands for service on demand, and not for a call, given its cells.
pub fn is_on_demand(stop: &str, times: [&str; 2], area: [&str; 2], window: [&str; 2]) -> bool {
    let is_blank = |cells: [&str; 2]| cells.iter().all(|cell| cell.is_empty());
    stop.is_empty() && !is_blank(area) || is_blank(times) && !is_blank(window)
}

pub fn unknown_trips(trips: BTreeSet<String>, file: &str) -> Option<FileProblem> {
    let trips = Vec::from_iter(trips);
    (!trips.is_empty()).then(|| FileProblemKind::Feed(FeedProblem::UnknownTrips { trips }).in_file(file))
}

/// `listed` holds every `trip_id` of the feed.
pub fn read(
    feed: &mut Feed,
    trips: &IdVec<TripRowId, &str>,
    listed: &FxHashSet<String>,
    stops: &StopRows,
    problems: &mut Vec<FileProblem>,
) -> Result<IdVec<TripRowId, Calls>> {
    let label = feed.label(FILE);
    let mut table = feed.table(FILE, &REQUIRED)?;
    let [trip_id, stop_id, sequence, arrival, departure] = table.columns(REQUIRED);
    let [pickup, drop_off, distance] = table.columns(["pickup_type", "drop_off_type", "shape_dist_traveled"]);
    let by_id: FxHashMap<&str, TripRowId> = trips.entries().map(|(row, &id)| (id, row)).collect();
    let (area, window) = (table.columns(AREA), table.columns(WINDOW));
    let none = |_| Calls {
        rows: Ok(Vec::new()),
        first_time: None,
        passes_midnight: false,
        has_on_demand_rows: false,
        has_blank_times: false,
        has_request_stops: false,
    };
    let mut calls: IdVec<TripRowId, Calls> = trips.iter().map(none).collect();
    let read_call = |row: &Table<'_>| {
        let (arrival, departure) =
            (row.unless_blank(arrival, Table::time)?, row.unless_blank(departure, Table::time)?);
        let kind = |column| Ok(row.unless_blank(column, Table::whole::<u8>)?.unwrap_or(0));
        let kinds = [kind(pickup)?, kind(drop_off)?];
        Ok(CallRow {
            stop: stops.named_in(row, stop_id)?,
            sequence: row.whole(sequence)?,
            times: arrival.or(departure).zip(departure.or(arrival)),
            pickup: kinds[0] != NOT_SERVED,
            drop_off: kinds[1] != NOT_SERVED,
            is_on_request: kinds.iter().any(|&kind| kind > NOT_SERVED),
            distance: row.cell(distance).replace(',', ".").parse().ok(),
            line: row.line() as u32,
        })
    };
    let (mut kept, mut unknown) = (0, BTreeSet::new());
    while table.advance()? {
        let id = table.cell(trip_id);
        let Some(&trip) = by_id.get(id) else {
            if !listed.contains(id) && !unknown.contains(id) && capacity::TRIPS.allow(unknown.len()).is_ok() {
                unknown.insert(id.to_string());
            }
            continue;
        };
        kept += 1;
        capacity::CALLS.allow(kept).map_err(|cause| table.error(cause))?;
        let (own, cells) =
            (&mut calls[trip], |columns: [Column; 2]| columns.map(|column| table.cell(column)));
        if is_on_demand(table.cell(stop_id), cells([arrival, departure]), cells(area), cells(window)) {
            own.has_on_demand_rows = true;
            continue;
        }
        let call = read_call(&table);
        let time =
            call.as_ref().map_or_else(|_| table.time(departure).ok(), |call| call.times.map(|times| times.1));
        own.first_time = own.first_time.into_iter().chain(time).min();
        match (&mut own.rows, call) {
            (Ok(so_far), Ok(call)) => {
                own.has_blank_times |= call.times.is_none();
                own.has_request_stops |= call.is_on_request;
                so_far.push(call);
            }
            (Ok(_), Err(error)) => own.rows = Err(error),
            (Err(_), _) => {}
        }
    }
    for own in calls.iter_mut() {
        match own.rows.as_mut().map(|rows| complete(&label, rows, stops)) {
            Ok(Ok(passes_midnight)) => own.passes_midnight = passes_midnight,
            Ok(Err(error)) => own.rows = Err(error),
            Err(_) => {}
        }
    }
    problems.extend(unknown_trips(unknown, &label));
    Ok(calls)
}

/// Orders and checks a trip's calls, and fills blank times. True if its clock restarted at midnight.
fn complete(file: &str, calls: &mut [CallRow], stops: &StopRows) -> Result<bool> {
    let fail = |line: u32, cause: String| Err(Error::new(file, cause).at_line(line.into()));
    capacity::CALLS_OF_A_TRIP.allow(calls.len()).map_err(|cause| Error::new(file, cause))?;
    calls.sort_by_key(|call| call.sequence);
    let [first, .., last] = &*calls else {
        return Err(Error::new(file, "there are fewer than two stops"));
    };
    if let Some(end) = [first, last].into_iter().find(|end| end.times.is_none()) {
        return fail(end.line, "the first and last stops need times".to_string());
    }
    if let Some(pair) = calls.windows(2).find(|pair| pair[0].sequence == pair[1].sequence) {
        return fail(pair[1].line, format!("stop_sequence {} is used twice", pair[1].sequence));
    }
    let mut clock = Time::START;
    let mut passed_midnight = false;
    for call in calls.iter_mut() {
        let Some((arrival, departure)) = &mut call.times else { continue };
        for time in [arrival, departure] {
            let next_day = *time + Duration::hours(24);
            if *time < clock && clock <= next_day && next_day - clock <= Duration::hours(3) {
                (*time, passed_midnight) = (next_day, true);
            }
            if *time < clock {
                return fail(call.line, format!("time runs backwards, from {clock} to {time}"));
            }
            clock = *time;
        }
    }
    let timed: Vec<usize> = (0..calls.len()).filter(|&index| calls[index].times.is_some()).collect();
    for ends in timed.windows(2).filter(|ends| ends[1] > ends[0] + 1) {
        interpolate(&mut calls[ends[0]..=ends[1]], stops);
    }
    Ok(passed_midnight)
}

/// Shares out the time between two timed calls by the feed's distances, else by straight-line
/// distances, else evenly.
fn interpolate(calls: &mut [CallRow], stops: &StopRows) {
    let (Some((_, start)), Some((end, _))) = (calls[0].times, calls[calls.len() - 1].times) else { return };
    let lengths = |measure: &dyn Fn(&CallRow, &CallRow) -> Option<f64>| {
        let hops = calls
            .windows(2)
            .map(|hop| measure(&hop[0], &hop[1]).filter(|length| length.is_finite() && *length > 0.0));
        hops.collect::<Option<Vec<f64>>>()
    };
    let hops = lengths(&|a, b| Some(f64::from(b.distance? - a.distance?)))
        .or_else(|| lengths(&|a, b| Some(stops.rows[a.stop].lat_lon?.metres_to(stops.rows[b.stop].lat_lon?))))
        .unwrap_or_else(|| vec![1.0; calls.len() - 1]);
    let seconds_per_length = f64::from((end - start).seconds()) / hops.iter().sum::<f64>();
    let mut covered = 0.0;
    for (call, length) in calls[1..].iter_mut().zip(hops) {
        covered += length;
        let time = start + Duration::from_seconds((covered * seconds_per_length).round() as i32);
        call.times.get_or_insert((time, time));
    }
}
