//! A plan's trains, laid out for searching: queues of trains that never overtake each other.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::tariff::Tariff;
use crate::access::Leg;
use crate::model::{
    CallId, Change, Duration, Id, IdVec, Network, PatternCall, Plan, PlatformId, StationId, Time, TripId,
    TurningBack, id_types, queues,
};

id_types!(
    /// One call of one queue. The next id is its next call, unless it is the last.
    PointId
);

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub place: PatternCall,
    pub call: CallId,
    pub is_last: bool,
    /// Where its trains' times start, where its queue's trips start, and how many there are.
    times: u32,
    trips: u32,
    pub trains: u32,
    /// Some trains of its pattern run on.
    pub runs_on: bool,
    /// It is the first call of a pattern that some trains run on as.
    pub is_run_into: bool,
}

/// One train of a queue, at one of its calls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Train {
    pub point: PointId,
    pub number: usize,
}

/// Built once for a plan; answers for any pair of stations.
pub struct Services {
    pub(super) network: Arc<Network>,
    pub(super) plan: Plan,
    pub(super) points: IdVec<PointId, Point>,
    arrivals: Vec<Time>,
    departures: Vec<Time>,
    trips: Vec<TripId>,
    pub(super) leaving: IdVec<PlatformId, Vec<PointId>>,
    pub(super) arriving: IdVec<PlatformId, Vec<PointId>>,
    /// Without those that only turn back.
    pub(super) changes: IdVec<PlatformId, Vec<Change>>,
    pub(super) feeders: IdVec<PlatformId, Vec<(PlatformId, Duration)>>,
    /// For each trip, the trains that it runs on as, at their first calls.
    onward: IdVec<TripId, Vec<Train>>,
    /// For each trip, the trains that run on as it, at their last calls.
    running_in: IdVec<TripId, Vec<Train>>,
    /// The quickest way into each station from each neighbour.
    approaches: IdVec<StationId, Vec<(StationId, Duration)>>,
    least_times: IdVec<StationId, OnceLock<IdVec<StationId, Duration>>>,
    pub(super) tariff: Tariff,
    /// No journey by train arrives later.
    pub(super) close: Time,
}

impl PointId {
    pub(super) fn next(self) -> Self {
        Self::new(self.index() + 1)
    }
}

impl Services {
    /// Stands for a station from which there is no way at all.
    const OUT_OF_REACH: Duration = Duration::hours(2000);

    pub fn new(network: Arc<Network>, plan: Plan) -> Self {
        let network = Arc::clone(plan.shared_network(&network));
        let (mut points, mut arrivals, mut departures, mut all_trips) =
            (IdVec::<PointId, Point>::default(), Vec::new(), Vec::new(), Vec::new());
        let [mut leaving, mut arriving] = [0; 2].map(|_| IdVec::filled(network.platforms.len(), Vec::new()));
        let mut approaches = IdVec::filled(network.stations.len(), Vec::new());
        let mut starts = IdVec::filled(network.trips.len(), Train { point: PointId::new(0), number: 0 });
        for pattern in network.patterns.iter() {
            for trips in queues(&network, &plan, &pattern.trips) {
                for (number, &trip) in trips.iter().enumerate() {
                    starts[trip] = Train { point: PointId::new(points.len()), number };
                }
                let calls: Vec<Vec<_>> =
                    trips.iter().map(|&trip| plan.calls(&network, trip).collect()).collect();
                for (call, &place) in pattern.calls.entries() {
                    let (at, trains) = (call.index(), trips.len() as u32);
                    let is_last = at + 1 == pattern.calls.len();
                    let point = points.push(Point {
                        place,
                        call,
                        is_last,
                        times: arrivals.len() as u32,
                        trips: all_trips.len() as u32,
                        trains,
                        runs_on: pattern.runs_on,
                        is_run_into: pattern.is_run_into && at == 0,
                    });
                    arrivals.extend(calls.iter().map(|calls| calls[at].arrival));
                    departures.extend(calls.iter().map(|calls| calls[at].departure));
                    if place.boards {
                        leaving[place.platform].push(point);
                    }
                    if place.alights {
                        arriving[place.platform].push(point);
                    }
                    if let Some(before) = call.previous() {
                        let quickest =
                            calls.iter().map(|calls| calls[at].arrival - calls[at - 1].departure).min();
                        approaches[place.station]
                            .push((pattern.calls[before].station, quickest.unwrap_or_default()));
                    }
                }
                all_trips.extend(trips);
            }
        }
        let (changes, mut feeders) =
            (TurningBack::new(&network).onward_changes(), IdVec::filled(network.platforms.len(), Vec::new()));
        for (from, change) in
            changes.entries().flat_map(|(from, changes)| changes.iter().map(move |change| (from, change)))
        {
            feeders[change.to].push((from, change.walk));
        }
        let mut longest_walk = Duration::ZERO;
        for (from, changes) in network.changes.entries() {
            for change in changes {
                approaches[network.platforms[change.to].station]
                    .push((network.platforms[from].station, change.walk));
            }
            longest_walk =
                network.links.destinations(from).iter().map(|link| link.walk).fold(longest_walk, Ord::max);
        }
        let [mut onward, mut running_in] = [0; 2].map(|_| IdVec::filled(network.trips.len(), Vec::new()));
        for (from, to) in
            network.trips.ids().flat_map(|from| plan.runs_on(&network, from).map(move |to| (from, to)))
        {
            let end = network.trips[from].last_call();
            onward[from].push(starts[to]);
            running_in[to].push(Train {
                point: PointId::new(starts[from].point.index() + end.index()),
                ..starts[from]
            });
            approaches[network.call(to, CallId::FIRST).station]
                .push((network.call(from, end).station, Duration::ZERO));
        }
        for list in approaches.iter_mut() {
            list.sort_unstable();
            list.dedup_by_key(|approach| approach.0);
        }
        let least_times = network.stations.iter().map(|_| OnceLock::new()).collect();
        let tariff = Tariff::new(&network);
        let close = arrivals.iter().copied().max().unwrap_or(Time::START) + longest_walk;
        Self {
            network,
            plan,
            points,
            arrivals,
            departures,
            trips: all_trips,
            leaving,
            arriving,
            changes,
            feeders,
            onward,
            running_in,
            approaches,
            least_times,
            tariff,
            close,
        }
    }

    fn span(&self, point: PointId) -> Range<usize> {
        let Point { times, trains, .. } = self.points[point];
        times as usize..(times + trains) as usize
    }

    /// Train by train, and so in order.
    pub(super) fn arrivals(&self, point: PointId) -> &[Time] {
        &self.arrivals[self.span(point)]
    }

    pub(super) fn departures(&self, point: PointId) -> &[Time] {
        &self.departures[self.span(point)]
    }

    pub(super) fn first_train(&self, point: PointId, ready: Time) -> Option<usize> {
        let departures = self.departures(point);
        (departures[departures.len() - 1] >= ready).then(|| departures.partition_point(|&time| time < ready))
    }

    /// The calls after one, to the end of its queue.
    pub(super) fn after(&self, point: PointId) -> impl Iterator<Item = PointId> {
        std::iter::successors(Some(point), |&point| (!self.points[point].is_last).then(|| point.next()))
            .skip(1)
    }

    /// The calls before one, nearest first.
    pub(super) fn before(&self, point: PointId) -> impl Iterator<Item = PointId> + use<> {
        (point.index() - self.points[point].call.index()..point.index()).rev().map(PointId::new)
    }

    pub(super) fn trip(&self, point: PointId, train: usize) -> TripId {
        self.trips[self.points[point].trips as usize + train]
    }

    pub(super) fn trains(&self, point: PointId) -> impl Iterator<Item = Train> + use<> {
        (0..self.points[point].trains as usize).map(move |number| Train { point, number })
    }

    /// The last call of its queue.
    pub(super) fn end(&self, point: PointId) -> PointId {
        self.after(point).last().unwrap_or(point)
    }

    /// The trains that one runs on as when it has finished, at their first calls.
    pub(super) fn onward(&self, point: PointId, train: usize) -> &[Train] {
        &self.onward[self.trip(point, train)]
    }

    /// The trains that run on as one, at their last calls.
    pub(super) fn running_in(&self, point: PointId, train: usize) -> &[Train] {
        &self.running_in[self.trip(point, train)]
    }

    pub(super) fn leg(&self, board: PointId, alight: PointId, train: usize) -> Leg {
        let (departure, arrival) = (self.departures(board)[train], self.arrivals(alight)[train]);
        Leg {
            trip: self.trip(board, train),
            board: self.points[board].call,
            alight: self.points[alight].call,
            departure,
            arrival,
            stays_aboard: false,
        }
    }

    /// From each station, a time that no journey to `destination` beats.
    pub(super) fn least_times(&self, destination: StationId) -> &IdVec<StationId, Duration> {
        self.least_times[destination].get_or_init(|| {
            let mut least = IdVec::filled(self.approaches.len(), Self::OUT_OF_REACH);
            let mut open = BinaryHeap::from([Reverse((Duration::ZERO, destination))]);
            while let Some(Reverse((time, station))) = open.pop() {
                if time < least[station] {
                    least[station] = time;
                    open.extend(
                        self.approaches[station].iter().map(|&(from, step)| Reverse((time + step, from))),
                    );
                }
            }
            least
        })
    }
}
