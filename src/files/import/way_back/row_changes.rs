//! The changes that make a published trip, or a copy of one, run as a row says.

use std::cmp::Reverse;
use std::sync::Arc;

use super::row::{Fault, Row};
use crate::model::{
    Call, DirectionId, Duration, Network, Plan, StatedChange, Stopping, Time, TripChange, TripId, fold_name,
    stop_name,
};

/// So many of the likeliest trips are tried as the one that an added train copies.
const COPIES_TRIED: usize = 12;

/// The calls that a row and a trip have in common.
#[derive(Clone, Copy)]
struct Overlap {
    in_row: usize,
    in_trip: usize,
    length: usize,
}

/// Each is one stretch, which starts where one of the two does, and ends where one does. The likeliest is first.
fn overlaps(network: &Network, row: &Row<'_>, trip: TripId) -> Vec<Overlap> {
    let names =
        Vec::from_iter(network.pattern_of(trip).stations().map(|station| network.station_name(station)));
    let starts = (0..names.len()).map(|at| (0, at)).chain((1..row.calls.len()).map(|at| (at, 0)));
    let agreeing = starts.filter_map(|(in_row, in_trip)| {
        let mut pairs = row.calls[in_row..].iter().zip(&names[in_trip..]);
        let length = pairs.len();
        let agree =
            pairs.all(|(call, name)| call.station == *name || fold_name(call.station) == fold_name(name));
        (length > 1 && agree).then_some(Overlap { in_row, in_trip, length })
    });
    // On a loop, the same stations come round again.
    let lateness = |own: &Overlap| {
        let published = (*network.trips[trip].calls)[own.in_trip].departure;
        row.calls[own.in_row].time.map(|time| published.round_the_clock_to(time).abs())
    };
    let mut agreeing = Vec::from_iter(agreeing);
    agreeing.sort_by_key(|own| (Reverse(own.length), lateness(own)));
    agreeing
}

/// Where a trip is cut and extended to become the row.
fn new_ends(network: &Network, row: &Row<'_>, trip: TripId, overlap: Overlap) -> [[Option<String>; 2]; 2] {
    let (Overlap { in_row, in_trip, length }, calls) = (overlap, &network.trips[trip].calls);
    let cut = |at: usize, is_cut: bool| {
        // Without a number, the first call of a loop would be passed over.
        let name = stop_name(network, calls, at);
        is_cut.then(|| if name.contains('#') { name } else { format!("{name}#1") })
    };
    let extension = |at: usize, is_beyond: bool| is_beyond.then(|| row.calls[at].station.to_string());
    [
        [cut(in_trip, in_trip > 0), cut(in_trip + length - 1, in_trip + length < calls.len())],
        [extension(0, in_row > 0), extension(row.calls.len() - 1, in_row + length < row.calls.len())],
    ]
}

fn change(id: &str, change: TripChange, ends: [Option<String>; 2]) -> StatedChange {
    StatedChange { trip: id.to_string(), change: Some(change), ends, ..StatedChange::default() }
}

/// For a row that has the id of a published trip.
pub fn of_published(network: &Arc<Network>, row: &Row<'_>, trip: TripId) -> Result<Vec<StatedChange>, Fault> {
    if row.calls.is_empty() {
        return Ok(vec![change(row.trip, TripChange::Cancel, [None, None])]);
    }
    if let Some(call) = row.calls.iter().find(|call| call.stopping != Stopping::Stops) {
        return Err(Fault {
            cell: call.cell,
            cause: "only an added train can pass a stop, or only set down".to_string(),
        });
    }
    let tries =
        overlaps(network, row, trip).into_iter().map(|overlap| on_overlap(network, row, trip, overlap));
    first_success(tries).unwrap_or_else(|| {
        Err(row.fault("it must call at its published stations, with none missing between its ends"))
    })
}

/// Or else the first fault.
fn first_success<T>(mut tries: impl Iterator<Item = Result<T, Fault>>) -> Option<Result<T, Fault>> {
    Some(tries.next()?.or_else(|fault| tries.find_map(Result::ok).ok_or(fault)))
}

fn on_overlap(
    network: &Arc<Network>,
    row: &Row<'_>,
    trip: TripId,
    overlap: Overlap,
) -> Result<Vec<StatedChange>, Fault> {
    let kinds = [TripChange::Cut, TripChange::Extend].into_iter().zip(new_ends(network, row, trip, overlap));
    let mut changes = Vec::from_iter(
        kinds.filter(|(_, ends)| *ends != [None, None]).map(|(kind, ends)| change(row.trip, kind, ends)),
    );
    let calls = calls_under(network, row, row.trip, &changes)?;
    changes.extend(retimings(network, row, row.trip, &calls)?);
    Ok(changes)
}

/// For any other row. It copies the trip whose running times it has, the nearest in time if several do.
pub fn of_added(
    network: &Arc<Network>,
    row: &Row<'_>,
    id: &str,
    direction: DirectionId,
) -> Result<Vec<StatedChange>, Fault> {
    let trips = Vec::from_iter(network.trips_of(&network.directions[direction]));
    let opening = trips.iter().map(|&trip| network.trips[trip].start()).min();
    let Some(start) = row.start().map(|start| if Some(start) < opening { start.at_night() } else { start })
    else {
        return Ok(Vec::new());
    };
    let mut likely = Vec::from_iter(
        trips
            .into_iter()
            .flat_map(|trip| overlaps(network, row, trip).into_iter().map(move |overlap| (trip, overlap))),
    );
    likely.sort_by_cached_key(|&(trip, overlap)| {
        let own = &network.trips[trip];
        (
            // Our own ids end in that of the trip that they copy.
            !row.trip.strip_suffix(own.id.as_str()).is_some_and(|start| start.ends_with('-')),
            Reverse(overlap.length),
            misfit(row, &own.calls, overlap),
            own.calls.len(),
            (own.start() - start).abs(),
        )
    });
    // A copy of a shorter trip has the usual running times beyond its ends, which may be the row's.
    let mut seen = rustc_hash::FxHashSet::default();
    likely.retain(|&(trip, overlap)| {
        seen.insert((overlap.in_row, overlap.length, misfit(row, &network.trips[trip].calls, overlap)))
    });
    likely.sort_by_cached_key(|&(trip, overlap)| misfit(row, &network.trips[trip].calls, overlap));
    let copy = |&(like, overlap): &(TripId, Overlap)| {
        let [cuts, extensions] = new_ends(network, row, like, overlap);
        let mut changes = vec![StatedChange {
            copy_of: Some(network.trips[like].id.clone()),
            departure: Some(start),
            ..change(id, TripChange::Add, cuts)
        }];
        changes.extend((extensions != [None, None]).then(|| change(id, TripChange::Extend, extensions)));
        let calls = calls_under(network, row, id, &changes)?;
        let on_the_way = &calls[1..calls.len() - 1];
        let stops = |stopping: Stopping| {
            let own = (0..on_the_way.len()).filter(|at| row.calls[at + 1].stopping == stopping);
            own.map(|at| stop_name(network, on_the_way, at)).collect()
        };
        (changes[0].skipped, changes[0].set_down_only) =
            (stops(Stopping::Skips), stops(Stopping::SetsDownOnly));
        changes.extend(retimings(network, row, id, &calls_under(network, row, id, &changes)?)?);
        Ok(changes)
    };
    first_success(likely.iter().take(COPIES_TRIED).map(copy))
        .unwrap_or_else(|| Err(row.fault("no published train calls at its stations in that order")))
}

/// How much faster than the trip the row runs in all, which no plan can do, and then how much slower.
fn misfit(row: &Row<'_>, calls: &[Call], overlap: Overlap) -> [Duration; 2] {
    let (mut saved, mut before, mut sums) = (Duration::ZERO, None, [Duration::ZERO; 2]);
    for at in 0..overlap.length {
        let (own, call) = (row.calls[overlap.in_row + at], calls[overlap.in_trip + at]);
        let is_end = overlap.in_row + at + 1 == row.calls.len();
        let Some(time) = own.time else {
            saved += call.departure - call.arrival;
            continue;
        };
        // Where an extension begins, the trip's own call has no dwell.
        if !is_end && at + 1 == overlap.length {
            break;
        }
        let expected = if is_end { call.arrival } else { call.departure } - saved;
        if let Some((earlier, earlier_expected)) = before.replace((time, expected)) {
            let slower: Duration = Time::round_the_clock_to(earlier, time) - (expected - earlier_expected);
            let can_be_held = !is_end || row.calls[overlap.in_row + at - 1].time.is_none();
            sums[usize::from(slower > Duration::ZERO && can_be_held)] += slower.abs();
        }
    }
    sums
}

fn calls_under(
    network: &Arc<Network>,
    row: &Row<'_>,
    id: &str,
    changes: &[StatedChange],
) -> Result<Vec<Call>, Fault> {
    let plan = match changes {
        [] => Plan::default(),
        _ => Plan::from_stated(network, changes).map_err(|(_, cause)| row.fault(cause))?,
    };
    let calls = plan.trip_with_id(network, id).map(|trip| match plan.service().added(network, trip) {
        Some(added) => added.trip(network).calls,
        None => plan.service().course(network, trip).calls(&network.trips[trip]),
    });
    let calls = calls.filter(|calls| calls.len() == row.calls.len());
    Ok(calls.ok_or_else(|| row.fault("it must call at each station on the way to its new end"))?.into_vec())
}

/// Its shift, and a hold wherever it falls further behind.
fn retimings(network: &Network, row: &Row<'_>, id: &str, calls: &[Call]) -> Result<Vec<StatedChange>, Fault> {
    let (mut changes, mut delay) = (Vec::new(), Duration::ZERO);
    for (at, (own, call)) in row.calls.iter().zip(calls).enumerate() {
        let Some(time) = own.time else { continue };
        let (is_start, is_end) = (at == 0, at + 1 == calls.len());
        let expected = if is_end { call.arrival } else { call.departure } + delay;
        let more = expected.round_the_clock_to(time);
        if more == Duration::ZERO {
            continue;
        }
        // Time that is lost just before the end can only be a hold where it passes.
        let held_at = if is_end { row.calls[at - 1].time.is_none().then_some(at - 1) } else { Some(at) };
        let Some(held_at) = held_at.filter(|_| is_start || more > Duration::ZERO) else {
            let (time, expected) = (time.brief(), expected.brief());
            let cause = format!(
                "a plan keeps running times, so after the times before it, {time} must be {expected}"
            );
            return Err(Fault { cell: own.cell, cause: cause + if is_end { "" } else { " or later" } });
        };
        if is_start && !(call.arrival + more).is_valid() {
            return Err(Fault {
                cell: own.cell,
                cause: "it would start outside the service day".to_string(),
            });
        }
        delay += more;
        let ends = [(!is_start).then(|| stop_name(network, calls, held_at)), None];
        changes.push(StatedChange {
            trip: id.to_string(),
            shift: Some(more),
            ends,
            ..StatedChange::default()
        });
    }
    Ok(changes)
}
