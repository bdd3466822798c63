//! Finds the last trains: each is the last trip to run directly between some two stations of a
//! line in one direction.

use rustc_hash::{FxHashMap, FxHashSet};

use super::directions::Direction;
use super::topology::Topology;
use crate::model::ids::{DirectionId, IdVec, StationId, TripId};
use crate::model::median::median;
use crate::model::time::{Duration, Time};

/// A pattern that ends this long before its direction closes is a peak service. So is a direction
/// that ends this long before the typical one and runs in fewer than half as many hours.
pub(super) const EARLY: Duration = Duration::hours(2);
/// A direction that ends this long before the typical one is a daytime service, however long it runs.
const VERY_EARLY: Duration = Duration::hours(6);

pub(super) fn find(topology: &Topology) -> IdVec<DirectionId, Vec<TripId>> {
    let finish = |&trip: &TripId| topology.trips[trip].finish();
    let closing = |trips: &Vec<TripId>| trips.iter().map(finish).max().unwrap_or(Time::NEVER);
    let hours_served = |direction: &Direction| {
        let starts = topology
            .trips_of(direction)
            .map(|trip| topology.trips[trip].start().floor_to(Duration::hours(1)));
        starts.collect::<FxHashSet<_>>().len()
    };
    let mut last_trains: IdVec<_, _> =
        topology.directions.iter().map(|d| last_between_stations(topology, d)).collect();
    let typical_closing = median(last_trains.iter().map(closing)).unwrap_or(Time::NEVER);
    let typical_hours = median(topology.directions.iter().map(hours_served)).unwrap_or(0);
    for (direction, trips) in topology.directions.iter().zip(last_trains.iter_mut()) {
        let closes = closing(trips);
        let early_by = if hours_served(direction) * 2 < typical_hours { EARLY } else { VERY_EARLY };
        trips.retain(|trip| finish(trip) >= closes - EARLY && closes >= typical_closing - early_by);
    }
    last_trains
}

fn last_between_stations(topology: &Topology, direction: &Direction) -> Vec<TripId> {
    let mut last = FxHashMap::<(StationId, StationId), (Time, usize, TripId)>::default();
    for pattern in direction.patterns.iter().map(|&p| &topology.patterns[p]) {
        for (position, from) in pattern.calls.entries().filter(|(_, call)| call.boards) {
            // Of two trips that leave together, the longer one counts.
            let leaving =
                |&trip: &TripId| (topology.trips[trip].calls[position].departure, pattern.calls.len(), trip);
            let Some(latest) = pattern.trips.iter().map(leaving).max() else { continue };
            let onward = pattern.calls.entries().filter(|&(later, to)| later > position && to.alights);
            for (_, to) in onward.filter(|(_, to)| to.station != from.station) {
                let best = last.entry((from.station, to.station)).or_insert(latest);
                *best = latest.max(*best);
            }
        }
    }
    let mut trips: Vec<TripId> = last.into_values().map(|(_, _, trip)| trip).collect();
    trips.sort_unstable_by_key(|&trip| (topology.trips[trip].start(), trip));
    trips.dedup();
    trips
}
