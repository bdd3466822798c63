//! Drops the changes that no journey needs under any legal plan, which is most of them.
//!
//! These are the U-turn and same-line reductions of Witt's trip-based routing, restated so that
//! they hold wherever the solver puts the trains.

use crate::model::{CallId, Change, Duration, IdVec, Network, PlatformId, StationId, TripId};

pub struct UsefulChanges<'a> {
    network: &'a Network,
    /// The departures that matter tonight from each platform.
    departures: &'a IdVec<PlatformId, Vec<(TripId, CallId)>>,
    min_headway: Duration,
    /// For a station where every change is possible and none leads in or out, its longest walk.
    longest_walk: IdVec<StationId, Option<Duration>>,
}

impl<'a> UsefulChanges<'a> {
    pub fn new(
        network: &'a Network,
        departures: &'a IdVec<PlatformId, Vec<(TripId, CallId)>>,
        min_headway: Duration,
    ) -> Self {
        let mut longest_walk = IdVec::filled(network.stations.len(), Some(Duration::ZERO));
        for (from, changes) in network.changes.entries() {
            let station = network.platforms[from].station;
            if changes.len() != network.platforms_at[station].len() {
                longest_walk[station] = None;
            }
            for change in changes {
                let other = network.platforms[change.to].station;
                longest_walk[station] =
                    longest_walk[station].filter(|_| other == station).map(|walk| walk.max(change.walk));
                longest_walk[other] = longest_walk[other].filter(|_| other == station);
            }
        }
        Self { network, departures, min_headway, longest_walk }
    }

    /// The changes worth making from `trip` at `call`, where it may be held up to `hold`.
    pub fn at(&self, trip: TripId, call: CallId, hold: Duration) -> Vec<Change> {
        let here = self.network.call(trip, call);
        let is_useful = |change: &&Change| {
            self.departures[change.to].iter().any(|&onto| {
                !(change.to == here.platform && self.can_wait((trip, call), onto, hold)
                    || self.turns_back((trip, call), onto, change.walk))
            })
        };
        self.network.changes[here.platform]
            .iter()
            .filter(|_| here.alights)
            .filter(is_useful)
            .copied()
            .collect()
    }

    /// Whether the other train cannot be caught, or can as well be caught one stop further on.
    /// The headway rule keeps the two in their published order.
    fn can_wait(
        &self,
        (trip, call): (TripId, CallId),
        (other, other_call): (TripId, CallId),
        hold: Duration,
    ) -> bool {
        let network = self.network;
        let Some(next) = network.pattern_of(trip).calls.get(call.next()) else { return false };
        let other_next = network.call(other, other_call.next());
        if (trip, call) == (other, other_call) {
            return true;
        }
        if next.platform != other_next.platform {
            return false;
        }
        let (ours, theirs) = (&network.trips[trip], &network.trips[other]);
        let lead = ours.calls[call].departure - theirs.calls[other_call].departure;
        let has_left =
            lead.min(self.min_headway) > ours.calls[call].departure - ours.calls[call].arrival + hold;
        let follows = theirs.calls[other_call.next()].arrival > ours.calls[call.next()].arrival
            && next.alights
            && (other_next.boards || other_call.next() == theirs.last_call())
            && network.walk(next.platform, next.platform) == Some(Duration::ZERO);
        has_left || follows
    }

    /// Whether the other train only goes back to the last station, where there was time to change.
    fn turns_back(
        &self,
        (trip, call): (TripId, CallId),
        (other, other_call): (TripId, CallId),
        walk: Duration,
    ) -> bool {
        let network = self.network;
        let Some(previous) = call.previous() else { return false };
        let (before, after) = (network.call(trip, previous), network.call(other, other_call.next()));
        let times = &network.trips[trip].calls;
        before.station == after.station
            && (before.alights || previous == CallId::FIRST)
            && (after.boards || other_call.next() == network.trips[other].last_call())
            && self.longest_walk[before.station]
                .is_some_and(|longest| longest <= times[call].arrival - times[previous].departure + walk)
    }
}
