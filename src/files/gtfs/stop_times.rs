//! Reads `stop_times.txt` as it streams, keeping tonight's trips, and gives every call its times.

use rustc_hash::FxHashMap;

use super::feed::Feed;
use super::stations::{StopRowId, StopRows};
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{Duration, IdVec, Time, capacity, id_types};
use crate::project::{FileProblem, FileProblemKind};

pub const FILE: &str = "stop_times.txt";
pub const REQUIRED: [&str; 5] = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"];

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
    distance: Option<f32>,
    line: u32,
}

/// Each trip's calls in order, or why it cannot be used.
pub fn read(
    feed: &mut Feed,
    trips: &IdVec<TripRowId, &str>,
    stops: &StopRows,
    problems: &mut Vec<FileProblem>,
) -> Result<IdVec<TripRowId, Result<Vec<CallRow>>>> {
    let label = feed.label(FILE);
    let mut table = feed.table(FILE, &REQUIRED)?;
    let [trip_id, stop_id, sequence, arrival, departure] = table.columns(REQUIRED);
    let [pickup, drop_off, distance] = table.columns(["pickup_type", "drop_off_type", "shape_dist_traveled"]);
    let by_id: FxHashMap<&str, TripRowId> = trips.entries().map(|(row, &id)| (id, row)).collect();
    let mut calls: IdVec<TripRowId, Result<Vec<CallRow>>> = trips.iter().map(|_| Ok(Vec::new())).collect();
    let read_call = |row: &Table<'_>| {
        let (arrival, departure) =
            (row.unless_blank(arrival, Table::time)?, row.unless_blank(departure, Table::time)?);
        let allowed = |column| Ok(row.unless_blank(column, Table::whole::<u8>)? != Some(1));
        Ok(CallRow {
            stop: stops.named_in(row, stop_id)?,
            sequence: row.whole(sequence)?,
            times: arrival.or(departure).zip(departure.or(arrival)),
            pickup: allowed(pickup)?,
            drop_off: allowed(drop_off)?,
            distance: row.cell(distance).replace(',', ".").parse().ok(),
            line: row.line() as u32,
        })
    };
    let mut kept = 0;
    while table.advance()? {
        let Some(&trip) = by_id.get(table.cell(trip_id)) else { continue };
        kept += 1;
        capacity::CALLS.allow(kept).map_err(|cause| table.error(cause))?;
        if let Ok(so_far) = &mut calls[trip] {
            match read_call(&table) {
                Ok(call) => so_far.push(call),
                Err(error) => calls[trip] = Err(error),
            }
        }
    }
    for (trip, slot) in trips.iter().zip(calls.iter_mut()) {
        match slot.as_mut().map(|calls| complete(&label, calls, stops)) {
            Ok(Ok(true)) => {
                problems.push(FileProblemKind::PassesMidnight { trip: trip.to_string() }.in_file(&label))
            }
            Ok(Err(error)) => *slot = Err(error),
            _ => {}
        }
    }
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
