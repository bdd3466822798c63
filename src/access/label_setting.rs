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
//! legs, so the journey has no needless change.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::journey::{Journey, Leg};
use crate::model::{
    CallId, Duration, Id, IdVec, Network, PatternId, Plan, PlatformId, StationId, Time, TripId, id_types,
    queues,
};

id_types!(QueueId, LabelId);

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
    queue: QueueId,
    board: CallId,
    alight: CallId,
    onward: Option<LabelId>,
}

/// The answer for one destination.
pub struct Labels<'a> {
    search: &'a LabelSetting<'a>,
    destination: StationId,
    labels: IdVec<LabelId, Label>,
    /// At each platform, the labels that no other beats on both time and legs.
    best: IdVec<PlatformId, Vec<LabelId>>,
    /// At each call of each queue: how many of its trains are known to get there, in how many legs.
    known: IdVec<QueueId, IdVec<CallId, (usize, u32)>>,
    unsettled: BinaryHeap<(Time, Reverse<u32>, LabelId)>,
}

impl<'a> LabelSetting<'a> {
    pub fn new(network: &'a Network, plan: &'a Plan) -> Self {
        let mut all_queues = IdVec::default();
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
            best: IdVec::filled(self.network.platforms.len(), Vec::new()),
            known: self
                .queues
                .iter()
                .map(|queue| IdVec::filled(self.network.patterns[queue.pattern].calls.len(), (0, 0)))
                .collect(),
            unsettled: BinaryHeap::new(),
        };
        for &platform in &self.network.platforms_at[destination] {
            labels.label_trains_into(platform, Time::END, None);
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
            let (times, retiming) = (&network.trips[trip].calls, plan.of(trip));
            let behind = network.patterns[queues[queue].pattern].calls.entries().take(alight.index());
            for (board, call) in behind.rev() {
                let known = &mut self.known[queue][board];
                if known.0 >= in_time && known.1 <= legs {
                    break;
                }
                *known = (in_time, legs);
                if !call.boards {
                    continue;
                }
                let departure = times[board].departure + retiming.departure_delay(board);
                self.offer(Label { platform: call.platform, departure, legs, queue, board, alight, onward });
            }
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

    fn latest_label(&self, origin: StationId) -> Option<&Label> {
        let platforms =
            self.search.network.platforms_at[origin].iter().filter(|_| origin != self.destination);
        let labels = platforms.flat_map(|&platform| &self.best[platform]).map(|&id| &self.labels[id]);
        labels.max_by_key(|label| (label.departure, Reverse(label.legs)))
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn departure(&self, origin: StationId) -> Option<Time> {
        self.latest_label(origin).map(|label| label.departure)
    }

    /// Leaves at the latest departure, and then takes the first train that serves each leg.
    pub fn journey(&self, origin: StationId) -> Option<Journey> {
        let LabelSetting { network, plan, queues, .. } = self.search;
        let mut label = self.latest_label(origin)?;
        let mut ready = label.departure;
        let mut legs = Vec::new();
        loop {
            let Label { board, alight, .. } = *label;
            let trips = &queues[label.queue].trips;
            let trip = trips[trips.partition_point(|&trip| plan.departure(network, trip, board) < ready)];
            let arrival = plan.arrival(network, trip, alight);
            legs.push(Leg {
                trip,
                board,
                alight,
                departure: plan.departure(network, trip, board),
                arrival,
                stays_aboard: false,
            });
            let Some(onward) = label.onward else { return Some(Journey { legs }) };
            label = &self.labels[onward];
            ready = arrival + network.walk(network.call(trip, alight).platform, label.platform)?;
        }
    }
}
