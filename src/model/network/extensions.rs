//! Where a trip could run on to, or could start from, and how long the late trains take over that track.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::course::{NewHop, TripEnd};
use super::patterns::Pattern;
use super::topology::Topology;
use crate::model::ids::{CallId, StationId, StopId, TripId};
use crate::model::median::median;
use crate::model::time::{Duration, Time};
use crate::model::timetable::Call;

/// A new hop takes the median time of so many of the last trains over it.
const LATE_TRAINS: usize = 5;

/// A way beyond one end of a trip.
#[derive(Clone, Debug)]
pub struct Extension {
    pub station: StationId,
    pub hops: Vec<NewHop>,
}

/// A pattern with its calls in the order in which an end moves outwards.
struct Way<'a> {
    pattern: &'a Pattern,
    calls: Vec<CallId>,
}

impl Topology {
    /// One for each station within reach: along the trip's own direction, by the pattern that runs there
    /// latest, and with `other_lines`, along those that share its last hop. It never turns back.
    pub fn extensions(&self, trip: TripId, end: TripEnd, other_lines: bool) -> Vec<Extension> {
        let (direction, line) = (self.direction_of(trip), self.line_of(trip));
        let outwards = |pattern| Way::new(pattern, end);
        let is_open = |pattern: &&Pattern| {
            pattern.direction == direction || other_lines && self.line_of_route[pattern.route] != line
        };
        let mut ways = Vec::from_iter(self.running_patterns().filter(is_open).map(outwards));
        ways.sort_by_key(|way| Reverse(way.pattern.trips.last().map(|&last| self.trips[last].finish())));

        let own = outwards(self.pattern_of(trip));
        let last_hop = [2, 1].map(|back| own.stop(self, own.calls.len() - back));
        let station = |stop: StopId| self.stops[stop].station;
        let mut found = Vec::<Extension>::new();
        for leaves_its_line in [false, true] {
            let mut open = VecDeque::from([Vec::new()]);
            open.extend(found.iter().map(|known| known.hops.clone()));
            while let Some(so_far) = open.pop_front() {
                let mut stops = last_hop.into_iter().chain(so_far.iter().map(|hop: &NewHop| hop.stop));
                let (Some(here), Some(behind)) = (stops.next_back(), stops.next_back()) else { continue };
                for way in ways.iter().filter(|way| (way.pattern.direction != direction) == leaves_its_line) {
                    let joins = |&at: &usize| match leaves_its_line {
                        true => at > 0 && [way.stop(self, at - 1), way.stop(self, at)] == [behind, here],
                        false => {
                            // A train that reverses in a station may be listed there twice.
                            station(way.stop(self, at)) == station(here)
                                && ![station(behind), station(here)]
                                    .contains(&station(way.stop(self, at + 1)))
                        }
                    };
                    let Some(from) = (0..way.calls.len() - 1).find(joins) else { continue };
                    let onward = (from + 1..way.calls.len()).map(|at| (at, station(way.stop(self, at))));
                    let mut hops = so_far.clone();
                    for (at, station) in onward.take_while(|own| own.1 != station(last_hop[1])) {
                        if found.iter().all(|known| known.station != station) {
                            let untimed = from + hops.len() - so_far.len()..at;
                            hops.extend(untimed.map(|near| way.late_hop(self, &ways, near)));
                            open.push_back(hops.clone());
                            found.push(Extension { station, hops: hops.clone() });
                        }
                    }
                }
            }
        }
        found
    }
}

impl<'a> Way<'a> {
    fn new(pattern: &'a Pattern, end: TripEnd) -> Self {
        let mut calls = Vec::from_iter(pattern.calls.ids());
        if end == TripEnd::Start {
            calls.reverse();
        }
        Self { pattern, calls }
    }

    fn stop(&self, topology: &Topology, at: usize) -> StopId {
        topology.platforms[self.pattern.calls[self.calls[at]].platform].stop
    }

    /// Its hop from `near` outwards, as the last trains of its direction run it.
    fn late_hop(&self, topology: &Topology, ways: &[Self], near: usize) -> NewHop {
        let stops = [near, near + 1].map(|at| self.stop(topology, at));
        let mut runs = Vec::<(Time, [Call; 2], Option<Duration>)>::new();
        for way in ways.iter().filter(|way| way.pattern.direction == self.pattern.direction) {
            let is_same = |&at: &usize| [way.stop(topology, at), way.stop(topology, at + 1)] == stops;
            for at in (0..way.calls.len() - 1).filter(is_same) {
                let first = way.calls[at].min(way.calls[at + 1]);
                for &trip in way.pattern.trips.iter().rev().take(LATE_TRAINS) {
                    let calls = &topology.trips[trip].calls;
                    // What a train waits at its own end is no dwell.
                    let dwell =
                        Some(calls[way.calls[at]]).filter(|_| at > 0).map(|c| c.departure - c.arrival);
                    runs.push((calls[first].departure, [calls[first], calls[first.next()]], dwell));
                }
            }
        }
        runs.sort_by_key(|run| Reverse(run.0));
        runs.truncate(LATE_TRAINS);
        NewHop {
            stop: stops[1],
            run: median(runs.iter().map(|(_, [from, to], _)| to.arrival - from.departure))
                .unwrap_or_default(),
            dwell: median(runs.iter().filter_map(|run| run.2)).unwrap_or_default(),
            boards: runs.iter().any(|(_, [from, _], _)| from.pickup),
            alights: runs.iter().any(|(_, [_, to], _)| to.drop_off),
        }
    }
}
