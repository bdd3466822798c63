//! The timed transfers (type 1) that work as published, train by train.

use rustc_hash::FxHashMap;

use super::change::Changes;
use super::table::specificity;
use crate::model::ids::{IdVec, PlatformId, TripCall};
use crate::model::network::topology::Topology;
use crate::model::time::{Duration, Time};
use crate::model::timetable::{Transfer, TransferEnd, TransferKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedTransfer {
    pub from: TripCall,
    pub to: TripCall,
    pub walk: Duration,
}

/// Where a row names no trips, each departure waits for the last train that it is the first to follow.
pub fn timed_transfers(topology: &Topology, changes: &Changes) -> Vec<TimedTransfer> {
    let pairs = timed_platforms(topology);
    if pairs.is_empty() {
        return Vec::new();
    }
    let [arrivals, departures] = calls_by_platform(topology);
    let mut found = Vec::new();
    for (from, to) in pairs {
        let Some(change) = changes[from].iter().find(|change| change.to == to) else { continue };
        let mut arrivals = arrivals[from].iter().peekable();
        for &(departure, to) in &departures[to] {
            let in_time = std::iter::from_fn(|| arrivals.next_if(|own| own.0 + change.walk <= departure));
            let in_time: Vec<_> = in_time.filter(|own| own.1.trip != to.trip).collect();
            let last = in_time.chunk_by(|a, b| a.0 == b.0).next_back().unwrap_or_default();
            found.extend(last.iter().map(|own| TimedTransfer { from: own.1, to, walk: change.walk }));
        }
    }
    found
}

/// The changes for which no row is more specific than a timed one.
fn timed_platforms(topology: &Topology) -> Vec<(PlatformId, PlatformId)> {
    let mut rows_between = FxHashMap::<_, Vec<&Transfer>>::default();
    for row in &topology.change_rows {
        let stations = [&row.from, &row.to].map(|end| topology.station_at(end.place));
        rows_between.entry(stations).or_default().push(row);
    }
    let named = |end: &TransferEnd| {
        let there = topology.platforms_at[topology.station_at(end.place)].iter().copied();
        Vec::from_iter(there.filter(|&platform| topology.platforms[platform].is_named_by(end)))
    };
    let mut pairs = Vec::new();
    for rows in rows_between.values() {
        for row in rows.iter().filter(|row| row.kind == TransferKind::Timed) {
            let applies = |&(from, to): &(PlatformId, PlatformId)| {
                let [from, to] = [from, to].map(|platform| &topology.platforms[platform]);
                let overrules = |other: &&Transfer| {
                    specificity(other) > specificity(row)
                        && from.is_named_by(&other.from)
                        && to.is_named_by(&other.to)
                };
                // A row for a whole stop or station does not make one route's trains wait for each other.
                let is_meant = from.route != to.route || row.from != row.to;
                is_meant && !rows.iter().any(overrules)
            };
            let onto = named(&row.to);
            let all = named(&row.from).into_iter().flat_map(|from| onto.iter().map(move |&to| (from, to)));
            pairs.extend(all.filter(applies));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The arrivals and the departures that passengers can use, earliest first.
fn calls_by_platform(topology: &Topology) -> [IdVec<PlatformId, Vec<(Time, TripCall)>>; 2] {
    let [mut arrivals, mut departures] = [0; 2].map(|_| IdVec::filled(topology.platforms.len(), Vec::new()));
    for (id, trip) in topology.trips.entries() {
        for ((call, place), times) in topology.pattern_of(id).calls.entries().zip(trip.calls.iter()) {
            if place.alights {
                arrivals[place.platform].push((times.arrival, TripCall::new(id, call)));
            }
            if place.boards {
                departures[place.platform].push((times.departure, TripCall::new(id, call)));
            }
        }
    }
    for calls in arrivals.iter_mut().chain(departures.iter_mut()) {
        calls.sort_unstable();
    }
    [arrivals, departures]
}
