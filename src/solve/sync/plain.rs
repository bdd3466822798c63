//! The reference for the fast router: the paper's enhanced Dijkstra, run forwards from each
//! departure of each origin, boarding the first train of each queue and any that runs on.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::router::Totals;
use super::travellers::Travellers;
use crate::model::{
    CallId, Change, Duration, IdVec, Network, Plan, PlatformId, StationId, Time, TripCall, TripId,
    TurningBack, queues,
};

/// Boardings compare by when they leave.
type Boarding = (Time, Time, TripId, CallId);

/// The best journey is the least.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    trains: usize,
    stays: usize,
    boardings: Vec<Boarding>,
    /// At changes.
    wait: Duration,
    /// Where the passenger is aboard: in several trips at once if their train has divided.
    aboard: Vec<TripCall>,
}

impl Label {
    const START: Self =
        Self { trains: 0, stays: 0, boardings: Vec::new(), wait: Duration::ZERO, aboard: Vec::new() };

    fn and_board(&self, next: Boarding, wait: Duration) -> Reverse<Self> {
        Reverse(Self {
            trains: self.trains + 1,
            stays: self.stays,
            boardings: [&self.boardings[..], &[next]].concat(),
            wait: self.wait + wait,
            aboard: vec![TripCall::new(next.2, next.3)],
        })
    }
}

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
            let runs_on = left.first().is_some_and(|first| self.network.pattern_of(first.2).runs_on);
            left.iter()
                .copied()
                .take_while(move |boarding| boarding.0 == left[0].0 || runs_on && boarding.0 <= self.horizon)
        })
    }

    /// Each destination's arrival and label.
    fn from(&self, origin: StationId, ready: Time) -> IdVec<StationId, Option<(Time, Label)>> {
        let network = self.network;
        let mut best = IdVec::<StationId, Option<(Time, Label)>>::filled(network.stations.len(), None);
        let mut reached = IdVec::filled(network.platforms.len(), Time::END);
        let mut has_run_on = IdVec::filled(network.trips.len(), false);
        let firsts = network
            .links
            .entrances(origin)
            .iter()
            .flat_map(|entrance| self.first_trains(entrance.to, ready + entrance.walk));
        let mut open: BinaryHeap<_> =
            firsts.map(|first| Label::START.and_board(first, Duration::ZERO)).collect();
        while let Some(Reverse(label)) = open.pop() {
            let stops = label.aboard.iter().flat_map(|&TripCall { trip, call: board }| {
                let calls = network.pattern_of(trip).calls.entries();
                let calls = calls.filter(move |&(call, place)| call > board && place.alights);
                calls.map(move |(call, place)| (self.plan.arrival(network, trip, call), place))
            });
            // Whoever was here as early has a better label, as labels leave the heap in order.
            let stops: Vec<_> = stops
                .filter(|&(arrival, place)| arrival <= self.horizon && arrival < reached[place.platform])
                .collect();
            for (arrival, place) in stops {
                reached[place.platform] = reached[place.platform].min(arrival);
                for link in network.links.destinations(place.platform) {
                    let there = arrival + link.walk;
                    if there <= self.horizon && best[link.station].as_ref().is_none_or(|best| there < best.0)
                    {
                        best[link.station] = Some((there, label.clone()));
                    }
                }
                for change in &self.changes[place.platform] {
                    let ready = arrival + change.walk;
                    open.extend(
                        self.first_trains(change.to, ready).map(|next| label.and_board(next, next.0 - ready)),
                    );
                }
            }
            let onward = label.aboard.iter().flat_map(|own| self.plan.runs_on(network, own.trip));
            let onward = onward.filter(|&trip| !std::mem::replace(&mut has_run_on[trip], true));
            let aboard: Vec<_> = onward.map(|trip| TripCall::new(trip, CallId::FIRST)).collect();
            if !aboard.is_empty() {
                open.push(Reverse(Label { stays: label.stays + 1, aboard, ..label }));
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
                for link in network.links.origins(place.platform) {
                    departures[link.station].extend(trips.iter().map(|trip| boarding(trip).0 - link.walk));
                }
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
            let Some((arrival, Label { trains, boardings, wait, .. })) = &best[destination] else {
                totals.stranded += passengers;
                continue;
            };
            totals.passengers += passengers;
            totals.changing += if *trains > 1 { passengers } else { 0.0 };
            totals.transfers += passengers * (trains - 1) as f64;
            totals.wait += passengers * f64::from(wait.seconds());
            let (leaves, _, trip, call) = boardings[0];
            let walk = network.links.walk_to(origin, network.call(trip, call).platform).unwrap_or_default();
            totals.origin_wait += passengers * (f64::from((leaves - walk).seconds()) - ready);
            totals.journey += passengers * (f64::from(arrival.seconds()) - ready);
        }
    }
    totals
}
