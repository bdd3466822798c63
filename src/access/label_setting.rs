//! The latest departure from every station to one destination, and the journey that achieves it.
//!
//! This is the label-setting algorithm of Chen et al., "A computation method on time-dependent
//! accessibility of urban rail transit networks for the last service": Dijkstra's algorithm run
//! backwards from the destination, settling the latest label first. Settling a label finds the
//! latest train that still makes each change onto it, and labels every stop behind that train.
//! It costs O(changes × (log trips + calls per trip)) for each number of legs.
//!
//! It goes beyond the paper in two ways. The paper's trains never overtake, so here a pattern is
//! split into queues in which none does. And a platform also keeps earlier labels that need fewer
//! legs, so the journey has no needless change. Where trains run on, the labelling goes back through
//! each single train that runs into one that is in time.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::journey::{Journey, Leg};
use super::rides::Alike;
use crate::model::{
    CallId, Duration, Id, IdVec, Network, PatternId, Plan, PlatformId, StationId, Time, TripId, id_types,
    queues,
};

id_types!(QueueId, LabelId, RideId);

/// Trips of one pattern, none of which overtakes another.
struct Queue {
    pattern: PatternId,
    trips: Vec<TripId>,
}

/// Built once for a plan; answers for any destination.
pub struct LabelSetting<'a> {
    network: &'a Network,
    plan: &'a Plan,
    queues: IdVec<QueueId, Queue>,
    arriving: IdVec<PlatformId, Vec<(QueueId, CallId)>>,
    /// The changes that end at each platform.
    feeders: IdVec<PlatformId, Vec<(PlatformId, Duration)>>,
}

/// Boarding at `platform` at `departure` gets there in `legs` legs.
#[derive(Clone, Copy)]
struct Label {
    platform: PlatformId,
    departure: Time,
    legs: u32,
    board: CallId,
    ride: RideId,
}

/// A trip as far as one of its calls.
#[derive(Clone, Copy)]
struct Ride {
    trip: TripId,
    alight: CallId,
    then: Then,
}

#[derive(Clone, Copy)]
enum Then {
    /// Any earlier train of the queue will do as well. With no label to go on to, the journey ends.
    GetOff {
        queue: QueueId,
        onward: Option<LabelId>,
    },
    StayAboard(RideId),
}

/// The answer for one destination.
pub struct Labels<'a> {
    search: &'a LabelSetting<'a>,
    destination: StationId,
    labels: IdVec<LabelId, Label>,
    rides: IdVec<RideId, Ride>,
    /// The fewest legs in which staying aboard at the end of each trip is known to get there.
    through: IdVec<TripId, u32>,
    /// At each platform, the labels that no other beats on both time and legs.
    best: IdVec<PlatformId, Vec<LabelId>>,
    /// At each call of each queue: how many of its trains are known to get there, in how many legs.
    known: IdVec<QueueId, IdVec<CallId, (usize, u32)>>,
    unsettled: BinaryHeap<(Time, Reverse<u32>, LabelId)>,
}

impl<'a> LabelSetting<'a> {
    pub fn new(network: &'a Network, plan: &'a Plan) -> Self {
        let (network, mut all_queues) = (plan.network(network), IdVec::default());
        let mut arriving = IdVec::filled(network.platforms.len(), Vec::new());
        for (id, pattern) in network.patterns.entries() {
            for trips in queues(network, plan, &pattern.trips) {
                let queue = all_queues.push(Queue { pattern: id, trips });
                for (position, call) in pattern.calls.entries().filter(|(_, call)| call.alights) {
                    arriving[call.platform].push((queue, position));
                }
            }
        }
        let mut feeders = IdVec::filled(network.platforms.len(), Vec::new());
        for (from, changes) in network.changes.entries() {
            for change in changes {
                feeders[change.to].push((from, change.walk));
            }
        }
        Self { network, plan, queues: all_queues, arriving, feeders }
    }

    pub fn towards(&self, destination: StationId) -> Labels<'_> {
        let mut labels = Labels {
            search: self,
            destination,
            labels: IdVec::default(),
            rides: IdVec::default(),
            through: IdVec::filled(self.network.trips.len(), u32::MAX),
            best: IdVec::filled(self.network.platforms.len(), Vec::new()),
            known: self
                .queues
                .iter()
                .map(|queue| IdVec::filled(self.network.patterns[queue.pattern].calls.len(), (0, 0)))
                .collect(),
            unsettled: BinaryHeap::new(),
        };
        for exit in self.network.links.exits(destination) {
            labels.label_trains_into(exit.to, Time::END, None);
        }
        while let Some((departure, _, id)) = labels.unsettled.pop() {
            let platform = labels.labels[id].platform;
            if labels.best[platform].contains(&id) {
                for &(feeder, walk) in &self.feeders[platform] {
                    labels.label_trains_into(feeder, departure - walk, Some(id));
                }
            }
        }
        labels
    }
}

impl Labels<'_> {
    /// Labels the stops behind the latest trains that reach `platform` by `deadline`.
    fn label_trains_into(&mut self, platform: PlatformId, deadline: Time, onward: Option<LabelId>) {
        let LabelSetting { network, plan, queues, arriving, .. } = self.search;
        let legs = onward.map_or(1, |onward| self.labels[onward].legs + 1);
        for &(queue, alight) in &arriving[platform] {
            let trips = &queues[queue].trips;
            let in_time = trips.partition_point(|&trip| plan.arrival(network, trip, alight) <= deadline);
            let Some(&trip) = trips[..in_time].last() else { continue };
            let then = Then::GetOff { queue, onward };
            let (mut ride, mut is_new_from_start) = (None, true);
            for board in network.trips[trip].calls.ids().take(alight.index()).rev() {
                let known = &mut self.known[queue][board];
                if known.0 >= in_time && known.1 <= legs {
                    is_new_from_start = false;
                    break;
                }
                *known = (in_time, legs);
                let ride = *ride.get_or_insert_with(|| self.rides.push(Ride { trip, alight, then }));
                self.label_call(ride, board, legs);
            }
            if is_new_from_start && network.pattern_of(trip).is_run_into {
                let rides = trips[..in_time].iter().rev().map(|&trip| Ride { trip, alight, then });
                self.label_trains_running_into(rides.collect(), legs);
            }
        }
    }

    /// Breadth first, so that a train that goes round and round is left at the first chance.
    fn label_trains_running_into(&mut self, mut open: VecDeque<Ride>, legs: u32) {
        let LabelSetting { network, plan, .. } = self.search;
        while let Some(onward) = open.pop_front() {
            for &trip in network.runs_on.before(onward.trip) {
                if self.through[trip] <= legs || plan.runs_on(network, trip).all(|next| next != onward.trip) {
                    continue;
                }
                self.through[trip] = legs;
                let then = Then::StayAboard(self.rides.push(onward));
                let ride = self.rides.push(Ride { trip, alight: network.trips[trip].last_call(), then });
                for board in network.trips[trip].calls.ids().rev().skip(1) {
                    self.label_call(ride, board, legs);
                }
                open.push_back(self.rides[ride]);
            }
        }
    }

    fn label_call(&mut self, ride: RideId, board: CallId, legs: u32) {
        let (LabelSetting { network, plan, .. }, trip) = (self.search, self.rides[ride].trip);
        let call = network.call(trip, board);
        if call.boards {
            let departure = plan.departure(network, trip, board);
            self.offer(Label { platform: call.platform, departure, legs, board, ride });
        }
    }

    fn offer(&mut self, label: Label) {
        let beats = |a: &Label, b: &Label| a.departure >= b.departure && a.legs <= b.legs;
        let best = &mut self.best[label.platform];
        if !best.iter().any(|&other| beats(&self.labels[other], &label)) {
            best.retain(|&other| !beats(&label, &self.labels[other]));
            let id = self.labels.push(label);
            best.push(id);
            self.unsettled.push((label.departure, Reverse(label.legs), id));
        }
    }

    fn latest_label(&self, origin: StationId) -> Option<(Time, &Label)> {
        let entrances =
            self.search.network.links.entrances(origin).iter().filter(|_| origin != self.destination);
        let labels = entrances
            .flat_map(|entrance| self.best[entrance.to].iter().map(|&id| (&self.labels[id], entrance.walk)));
        let (label, walk) =
            labels.max_by_key(|&(label, walk)| (label.departure - walk, Reverse((label.legs, walk))))?;
        Some((label.departure - walk, label))
    }

    /// [`Time::END`] for a walk, which needs no train.
    #[cfg(any(test, feature = "internals"))]
    pub fn open_until(&self, origin: StationId) -> Option<Time> {
        let on_foot = self.search.network.links.between(origin, self.destination).map(|_| Time::END);
        on_foot.or_else(|| Some(self.latest_label(origin)?.0))
    }

    /// Leaves at the latest departure, and then takes the first train that serves each leg.
    pub fn journey(&self, origin: StationId) -> Option<Journey> {
        let (network, ends) = (self.search.network, [origin, self.destination]);
        if let Some(walk) = Journey::on_foot(network, ends, network.close) {
            return Some(walk);
        }
        let (_, mut label) = self.latest_label(origin)?;
        let (mut legs, mut ready) = (Vec::new(), label.departure);
        while let Some(onward) = self.add_ride(label, ready, &mut legs) {
            let last = legs[legs.len() - 1];
            label = &self.labels[onward];
            ready = last.arrival + network.walk(last.platforms(network)[1], label.platform)?;
        }
        Some(Journey::new(network, ends, legs))
    }

    /// Takes the first train that does what the label's does. Returns the label to go on to.
    fn add_ride(&self, label: &Label, ready: Time, legs: &mut Vec<Leg>) -> Option<LabelId> {
        let LabelSetting { network, plan, queues, .. } = self.search;
        let leg = |trip, board, alight, stays_aboard| {
            let (departure, arrival) =
                (plan.departure(network, trip, board), plan.arrival(network, trip, alight));
            Leg { trip, board, alight, departure, arrival, stays_aboard }
        };
        let (mut ride, mut board, mut through) = (self.rides[label.ride], label.board, Vec::new());
        loop {
            match ride.then {
                Then::GetOff { queue, onward } if through.is_empty() => {
                    let trips = &queues[queue].trips;
                    let first = trips.partition_point(|&trip| plan.departure(network, trip, board) < ready);
                    legs.push(leg(trips[first], board, ride.alight, false));
                    return onward;
                }
                Then::GetOff { onward, .. } => {
                    through.push(leg(ride.trip, board, ride.alight, true));
                    legs.extend(Alike::new(network, plan, &through).first_from(ready).unwrap_or(&through));
                    return onward;
                }
                Then::StayAboard(next) => {
                    through.push(leg(ride.trip, board, ride.alight, !through.is_empty()));
                    (ride, board) = (self.rides[next], CallId::FIRST);
                }
            }
        }
    }
}
