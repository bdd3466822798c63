//! How lateness spreads from train to train, through headways, vehicles and timed transfers.
//!
//! Trains keep their running times, so each hop has one lateness, which never shrinks along a trip.
//! A train that would come too close to the one ahead waits at the stop before. Links are relaxed in
//! order of time, so one pass is enough unless trains overtake.

use std::ops::Range;

use crate::model::ids::{CallId, Id, IdVec, TripId};
use crate::model::network::{Moment, Network};
use crate::model::plan::{Event, Limit, Plan, Rules, clearances, limits_of};
use crate::model::time::{Duration, Time};
use crate::model::timetable::Call;

pub struct KnockOn {
    /// Each trip with its hops' places in a table of lateness.
    trips: Vec<(TripId, Range<usize>)>,
    first_hop: IdVec<TripId, Option<usize>>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    from: u32,
    to: u32,
    /// Whether `to` has had its turn by the time that this link has.
    leads_back: bool,
    /// Between two trains: their events and the least gap. `None` along one trip.
    between: Option<([Event; 2], Duration)>,
}

/// For one plan, how much lateness each link absorbs.
pub struct BufferTimes(Vec<BufferTime>);

struct BufferTime {
    from: u32,
    to: u32,
    buffer: Duration,
    leads_back: bool,
}

impl KnockOn {
    /// A new train is linked to those that run this close to it.
    const FURTHEST_KNOCK: Duration = Duration::hours(2);

    /// Covers the trips for which `runs` holds; the others are never late. It serves every plan that has the
    /// trains of `plan`, with its new ones in the same places among the rest.
    pub fn new(network: &Network, rules: &Rules, plan: &Plan, runs: impl Fn(TripId) -> bool) -> Self {
        let network = plan.network(network);
        let covered: IdVec<TripId, bool> =
            network.trips.ids().map(|trip| network.runs(trip) && runs(trip)).collect();
        let mut this =
            Self { trips: Vec::new(), first_hop: IdVec::filled(covered.len(), None), links: Vec::new() };
        let mut departures = Vec::<Time>::new();
        for (id, trip) in network.trips.entries().filter(|&(id, _)| covered[id]) {
            let first = departures.len();
            departures.extend(trip.calls.iter().take(trip.calls.len() - 1).map(|call| call.departure));
            this.first_hop[id] = Some(first);
            this.trips.push((id, first..departures.len()));
        }
        let turn = |hop: u32| (departures[hop as usize], hop);
        let link = |from: usize, to: usize, between| {
            let (from, to) = (from as u32, to as u32);
            Link { from, to, leads_back: turn(to) <= turn(from), between }
        };
        let along =
            this.trips.iter().flat_map(|(_, hops)| hops.clone().skip(1)).map(|hop| link(hop - 1, hop, None));
        let rules = &Rules { max_gap_increase: None, ..rules.on(network) };
        let limits = this.trips.iter().flat_map(|&(trip, _)| {
            let is_own = move |limit: &Limit| limit.earlier.is_some_and(|event| event.trip == trip);
            limits_of(network, rules, trip).into_iter().filter(is_own).filter(Limit::makes_a_train_wait)
        });
        let new = clearances(network, plan, rules.min_headway, Self::FURTHEST_KNOCK);
        let between = limits.chain(new).filter_map(|limit| {
            let events = [limit.earlier?, limit.later?];
            Some(link(this.hop_of(events[0])?, this.hop_of(events[1])?, Some((events, limit.gap))))
        });
        let mut links: Vec<Link> = along.chain(between).collect();
        links.sort_by_key(|link| (turn(link.from), link.to));
        Self { links, ..this }
    }

    pub fn trips(&self) -> &[(TripId, Range<usize>)] {
        &self.trips
    }

    pub fn hop_count(&self) -> usize {
        self.trips.last().map_or(0, |(_, hops)| hops.end)
    }

    /// The hop that starts with a departure or ends with an arrival.
    pub fn hop_of(&self, event: Event) -> Option<usize> {
        let hop = event.call.index().checked_sub(usize::from(event.moment == Moment::Arrival))?;
        Some(self.first_hop[event.trip]? + hop)
    }

    /// Trains that the plan already has too close get no closer; those that it has swapped are not linked.
    pub fn buffer_times(&self, network: &Network, plan: &Plan) -> BufferTimes {
        let buffer = |link: &Link| {
            let Some(([earlier, later], least)) = link.between else { return Some(Duration::ZERO) };
            let gap = later.time(network, plan) - earlier.time(network, plan);
            (gap >= least.min(Duration::ZERO)).then(|| (gap - least).max(Duration::ZERO))
        };
        let mut buffer_times: Vec<_> = self
            .links
            .iter()
            .filter_map(|link| {
                let Link { from, to, leads_back, .. } = *link;
                Some(BufferTime { from, to, buffer: buffer(link)?, leads_back })
            })
            .collect();
        buffer_times.dedup_by(|next, kept| {
            let is_same = (next.from, next.to) == (kept.from, kept.to);
            if is_same {
                kept.buffer = kept.buffer.min(next.buffer);
            }
            is_same
        });
        BufferTimes(buffer_times)
    }

    /// The plan with the lateness of each hop added, as shifts and holds.
    pub fn as_plan(&self, plan: &Plan, lateness: &[Duration]) -> Plan {
        let mut plan = plan.clone();
        for (trip, hops) in &self.trips {
            let mut so_far = Duration::ZERO;
            for (call, &late) in lateness[hops.clone()].iter().enumerate() {
                plan.add_wait(*trip, CallId::new(call), late - std::mem::replace(&mut so_far, late));
            }
        }
        plan
    }
}

impl BufferTimes {
    /// Raises each hop's lateness to what the trains ahead of it force.
    pub fn spread(&self, lateness: &mut [Duration]) {
        let mut is_unsettled = true;
        while std::mem::take(&mut is_unsettled) {
            for &BufferTime { from, to, buffer, leads_back } in &self.0 {
                let (forced, own) = (lateness[from as usize] - buffer, &mut lateness[to as usize]);
                is_unsettled |= leads_back && forced > *own;
                *own = forced.max(*own);
            }
        }
    }
}

/// Makes a trip's calls as late as its hops are.
pub fn run_late(calls: &mut [Call], lateness: &[Duration]) {
    for (hop, &late) in lateness.iter().enumerate() {
        calls[hop].departure = calls[hop].departure + late;
        calls[hop + 1].arrival = calls[hop + 1].arrival + late;
    }
}
