//! What the stations, trips and lines of one network have become in another.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{CallId, Id, IdVec, LineId, Network, StationId, TripCall, TripId};

/// The ids of a station that is gone, and of the one that took its place.
#[derive(Clone, Copy)]
pub struct Merger<'a> {
    pub gone: &'a str,
    pub kept: &'a str,
}

pub struct Renumbering<'a> {
    pub(super) old: &'a Network,
    pub(super) new: &'a Arc<Network>,
    pub stations: IdVec<StationId, Option<StationId>>,
    pub trips: IdVec<TripId, Option<TripId>>,
}

impl<'a> Renumbering<'a> {
    pub fn new(old: &'a Network, new: &'a Arc<Network>, merged: Option<Merger<'_>>) -> Self {
        let by_id: FxHashMap<&str, StationId> =
            new.stations.entries().map(|(id, s)| (s.id.as_str(), id)).collect();
        let station = |id: &str| {
            by_id.get(merged.filter(|merger| merger.gone == id).map_or(id, |merger| merger.kept)).copied()
        };
        let mut this = Self {
            old,
            new,
            stations: old.stations.iter().map(|s| station(&s.id)).collect(),
            trips: IdVec::default(),
        };

        // A trip that was renamed is known by its line, its ends and its start.
        let ends = |network: &Network, trip: TripId| {
            [CallId::FIRST, network.trips[trip].last_call()].map(|call| network.call(trip, call).station)
        };
        let key = |id: TripId| {
            (Some(new.line_of(id)), ends(new, id).map(Some), new.direction_side(id), new.trips[id].start())
        };
        let renamed = new.trips.entries().filter(|(_, trip)| old.trip_with_id(&trip.id).is_none());
        let mut by_run: FxHashMap<_, TripId> = renamed.map(|(id, _)| (key(id), id)).collect();
        let lines: IdVec<LineId, _> = old.lines.ids().map(|line| this.line(line)).collect();
        let trips = old.trips.entries().map(|(id, trip)| {
            let run = || {
                (
                    lines[old.line_of(id)],
                    ends(old, id).map(|end| this.stations[end]),
                    old.direction_side(id),
                    trip.start(),
                )
            };
            new.trip_with_id(&trip.id).or_else(|| by_run.remove(&run()))
        });
        this.trips = trips.collect();
        this
    }

    pub fn line(&self, line: LineId) -> Option<LineId> {
        let route = |&route| self.new.routes.find(|other| other.id == self.old.routes[route].id);
        self.old.lines[line].routes.iter().find_map(route).map(|route| self.new.line_of_route[route])
    }

    pub(super) fn call(&self, old: TripCall) -> Option<TripCall> {
        let trip = self.trips[old.trip]?;
        Some(TripCall { trip, call: self.call_on([self.old, self.new], old, trip)? })
    }

    /// The call of `new` at the same station; of a loop's two, the nearer.
    pub(super) fn call_on(
        &self,
        [before, after]: [&Network; 2],
        TripCall { trip, call }: TripCall,
        new: TripId,
    ) -> Option<CallId> {
        let station = self.stations[before.call(trip, call).station]?;
        let calls = after.pattern_of(new).calls.entries().filter(|(_, call)| call.station == station);
        calls.map(|(id, _)| id).min_by_key(|id| id.index().abs_diff(call.index()))
    }
}
