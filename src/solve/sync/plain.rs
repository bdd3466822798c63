//! The reference for the fast router: the paper's enhanced Dijkstra, run forwards from each
//! departure of each origin, boarding the first train of each queue.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::router::Totals;
use super::travellers::Travellers;
use crate::model::{
    CallId, Change, Duration, IdVec, Network, Plan, PlatformId, StationId, Time, TripId, TurningBack, queues,
};

/// Boardings compare by when they leave.
type Boarding = (Time, Time, TripId, CallId);

/// The number of trains, each boarding and the wait at changes: the best journey is the least.
type Label = (usize, Vec<Boarding>, Duration);

struct Search<'a> {
    network: &'a Network,
    plan: &'a Plan,
    horizon: Time,
    changes: &'a IdVec<PlatformId, Vec<Change>>,
    /// At each platform, each queue's departures in order.
    leaving: IdVec<PlatformId, Vec<Vec<Boarding>>>,
}

impl Search<'_> {
    fn first_trains(&self, platform: PlatformId, ready: Time) -> impl Iterator<Item = Boarding> {
        self.leaving[platform].iter().flat_map(move |queue| {
            let left = &queue[queue.partition_point(|boarding| boarding.0 < ready)..];
            left.iter().copied().take_while(|boarding| boarding.0 == left[0].0)
        })
    }

    /// Each destination's arrival and label.
    fn from(&self, origin: StationId, ready: Time) -> IdVec<StationId, Option<(Time, Label)>> {
        let network = self.network;
        let mut best = IdVec::<StationId, Option<(Time, Label)>>::filled(network.stations.len(), None);
        let mut reached = IdVec::filled(network.platforms.len(), Time::END);
        let firsts =
            network.platforms_at[origin].iter().flat_map(|&platform| self.first_trains(platform, ready));
        let mut open: BinaryHeap<Reverse<Label>> =
            firsts.map(|first| Reverse((1, vec![first], Duration::ZERO))).collect();
        while let Some(Reverse(label)) = open.pop() {
            let (_, _, trip, board) = label.1[label.0 - 1];
            let calls = network
                .pattern_of(trip)
                .calls
                .entries()
                .filter(|&(call, place)| call > board && place.alights);
            let stops = calls.map(|(call, place)| (self.plan.arrival(network, trip, call), place));
            // Whoever was here as early has a better label, as labels leave the heap in order.
            let stops: Vec<_> = stops
                .filter(|&(arrival, place)| arrival <= self.horizon && arrival < reached[place.platform])
                .collect();
            for (arrival, place) in stops {
                reached[place.platform] = reached[place.platform].min(arrival);
                if best[place.station].as_ref().is_none_or(|best| arrival < best.0) {
                    best[place.station] = Some((arrival, label.clone()));
                }
                for change in &self.changes[place.platform] {
                    let ready = arrival + change.walk;
                    let onward = |next: Boarding| {
                        Reverse((label.0 + 1, [&label.1[..], &[next]].concat(), label.2 + (next.0 - ready)))
                    };
                    open.extend(self.first_trains(change.to, ready).map(onward));
                }
            }
        }
        best
    }
}

pub fn plain_totals(network: &Network, plan: &Plan, travellers: &Travellers) -> Totals {
    totals_with(network, plan, travellers, &TurningBack::new(network).onward_changes())
}

pub(super) fn totals_with(
    network: &Network,
    plan: &Plan,
    travellers: &Travellers,
    changes: &IdVec<PlatformId, Vec<Change>>,
) -> Totals {
    let mut leaving = IdVec::filled(network.platforms.len(), Vec::new());
    let mut departures = IdVec::filled(network.stations.len(), vec![Time::END]);
    for pattern in network.patterns.iter() {
        for trips in queues(network, plan, &pattern.trips) {
            for (call, place) in pattern.calls.entries().filter(|(_, place)| place.boards) {
                let boarding = |&trip: &TripId| {
                    (
                        plan.departure(network, trip, call),
                        plan.arrival(network, trip, call.next()),
                        trip,
                        call,
                    )
                };
                leaving[place.platform].push(trips.iter().map(boarding).collect::<Vec<Boarding>>());
                departures[place.station].extend(trips.iter().map(|trip| boarding(trip).0));
            }
        }
    }
    for times in departures.iter_mut() {
        times.sort_unstable();
    }

    // All who are waiting for the same next train share a search.
    let mut waiting = BTreeMap::<(StationId, Time), Vec<_>>::new();
    for stream in &travellers.streams {
        let (times, mut first) = (&departures[stream.origin], stream.first);
        while first <= stream.last {
            let next = times[times.partition_point(|&time| time < first)];
            let last = next.min(stream.last);
            let passengers = stream.weight * f64::from((last - first).seconds() + 1);
            waiting.entry((stream.origin, next)).or_default().push((
                stream.destination,
                passengers,
                f64::from(first.seconds() + last.seconds()) / 2.0,
            ));
            first = last + Duration::from_seconds(1);
        }
    }
    let (search, mut totals) =
        (Search { network, plan, horizon: travellers.horizon, changes, leaving }, Totals::default());
    for ((origin, next), parties) in waiting {
        let best = search.from(origin, next);
        for (destination, passengers, ready) in parties {
            let Some((arrival, (trains, boardings, wait))) = &best[destination] else {
                totals.stranded += passengers;
                continue;
            };
            totals.passengers += passengers;
            totals.changing += if *trains > 1 { passengers } else { 0.0 };
            totals.transfers += passengers * (trains - 1) as f64;
            totals.wait += passengers * f64::from(wait.seconds());
            totals.origin_wait += passengers * (f64::from(boardings[0].0.seconds()) - ready);
            totals.journey += passengers * (f64::from(arrival.seconds()) - ready);
        }
    }
    totals
}
