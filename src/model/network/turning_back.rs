//! Changes that only go back to the station before, where there was time to change anyway. They
//! never give an earlier arrival or fewer changes, however the trains are shifted or held.
//!
//! This is the U-turn reduction of Witt's trip-based routing.

use super::changes::{Change, Changes};
use super::network::Network;
use crate::model::ids::{CallId, IdVec, PlatformId, StationId, TripCall, TripId};
use crate::model::time::Duration;

pub struct TurningBack<'a> {
    network: &'a Network,
    /// For a station where every change is possible and none leads in or out, its longest walk.
    longest_walk: IdVec<StationId, Option<Duration>>,
}

impl<'a> TurningBack<'a> {
    pub fn new(network: &'a Network) -> Self {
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
        Self { network, longest_walk }
    }

    pub fn applies(
        &self,
        TripCall { trip, call }: TripCall,
        TripCall { trip: other, call: other_call }: TripCall,
        walk: Duration,
    ) -> bool {
        let network = self.network;
        let Some(previous) = call.previous() else { return false };
        let (before, after) = (network.call(trip, previous), network.call(other, other_call.next()));
        let times = &network.trips[trip].calls;
        before.station == after.station
            && (before.alights || previous == CallId::FIRST && !network.pattern_of(trip).is_run_into)
            && (after.boards || network.ends_for_all(other, other_call.next()))
            && self.longest_walk[before.station]
                .is_some_and(|longest| longest <= times[call].arrival - times[previous].departure + walk)
    }

    /// The network's changes, less those that turn back for every train.
    pub fn onward_changes(&self) -> Changes {
        let network = self.network;
        let [mut arriving, mut leaving] =
            [0; 2].map(|_| IdVec::<PlatformId, Vec<_>>::filled(network.platforms.len(), Vec::new()));
        for pattern in network.patterns.iter() {
            for (call, place) in pattern.calls.entries() {
                let run = |&trip: &TripId| {
                    call.previous().map(|from| {
                        network.trips[trip].calls[call].arrival - network.trips[trip].calls[from].departure
                    })
                };
                // The quickest train leaves the least time to have changed before.
                arriving[place.platform].extend(
                    pattern
                        .trips
                        .iter()
                        .copied()
                        .min_by_key(run)
                        .filter(|_| place.alights)
                        .map(|trip| TripCall { trip, call }),
                );
                if place.boards {
                    leaving[place.platform].push(TripCall::new(pattern.trips[0], call));
                }
            }
        }
        let onward = |(from, changes): (PlatformId, &Vec<Change>)| {
            let goes_on = |change: &&Change| {
                arriving[from].iter().any(|&ours| {
                    leaving[change.to].iter().any(|&theirs| !self.applies(ours, theirs, change.walk))
                })
            };
            changes.iter().filter(goes_on).copied().collect()
        };
        network.changes.entries().map(onward).collect()
    }
}
