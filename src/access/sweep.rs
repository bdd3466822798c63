//! The latest departures of all pairs, in one backward pass over the night's hops.
//!
//! Each hop gets the set of destinations that it still leads to: those of staying aboard, of
//! getting off, and of each change. An origin's latest departure to a destination is the first
//! hop in the pass that brings it into the set. This is the profile Connection Scan of Dibbelt,
//! Pajor, Strasser and Wagner with a bitset in place of arrival times. It costs
//! O(hops × changes per platform) set operations for each 512 destinations, and stops once every
//! origin has reached all that it can.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Latest, StationSet};
use crate::model::{
    Call, CallId, Id, IdVec, Network, PatternCall, Plan, PlatformId, StationId, Time, TripId,
};

#[derive(Clone, Copy)]
struct Hop {
    departure: Time,
    arrival: Time,
    trip: TripId,
    call: CallId,
    from: PatternCall,
    to: PatternCall,
}

impl Hop {
    /// Whatever a hop depends on comes before it, except among hops of zero seconds.
    fn order(&self) -> Reverse<(Time, Time, CallId)> {
        Reverse((self.departure, self.arrival, self.call))
    }
}

/// Built once for a network; answers for any plan.
pub struct Sweep {
    network: Arc<Network>,
    published: Vec<Hop>,
    blocks: Vec<Block>,
}

/// Up to 512 destinations that share a pass.
struct Block {
    destinations: Range<usize>,
    /// How many of its pairs would have a journey if time were no object.
    pairs: usize,
    /// Each station as a set, which is empty if it is not one of the destinations.
    own: IdVec<StationId, StationSet>,
}

impl Sweep {
    pub fn new(network: Arc<Network>) -> Self {
        let mut published = Vec::with_capacity(network.trips.iter().map(|trip| trip.calls.len() - 1).sum());
        for (id, trip) in network.trips.entries() {
            push_hops(&mut published, &network, id, &trip.calls);
        }
        published.par_sort_unstable_by_key(Hop::order);
        let stations = network.stations.len();
        let blocks = (0..stations).step_by(StationSet::CAPACITY).map(|first| {
            let destinations = first..stations.min(first + StationSet::CAPACITY);
            let mut own = IdVec::filled(stations, StationSet::EMPTY);
            destinations
                .clone()
                .enumerate()
                .for_each(|(bit, station)| own[StationId::new(station)].insert(bit));
            Block { pairs: connected_pairs(&network, &own), destinations, own }
        });
        Self { published, blocks: blocks.collect(), network }
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub fn latest(&self, plan: &Plan) -> Latest {
        let mut moved = Vec::new();
        let mut is_moved = IdVec::filled(self.network.trips.len(), false);
        for (trip, _) in plan.iter() {
            is_moved[trip] = true;
            push_hops(&mut moved, &self.network, trip, &plan.calls(&self.network, trip).collect::<Vec<_>>());
        }
        moved.sort_unstable_by_key(Hop::order);
        // The calling thread does the work: a frame must not queue behind a solver in the pool.
        let pass = |block: &Block| {
            let unmoved = self.published.iter().filter(|hop| !is_moved[hop.trip]);
            run_widely(Pass::new(&self.network, block), merged(unmoved, moved.iter()))
        };
        Latest::from_blocks(self.network.stations.len(), self.blocks.iter().map(pass).collect())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx2+bmi1+popcnt", "x86_64+avx2+bmi1+popcnt"))]
fn run_widely<'h, Hops: Iterator<Item = &'h Hop>>(pass: Pass<'_>, hops: Hops) -> Vec<Time> {
    pass.run(hops)
}

fn push_hops(hops: &mut Vec<Hop>, network: &Network, trip: TripId, calls: &[Call]) {
    let places = &network.pattern_of(trip).calls;
    hops.extend(places.ids().zip(calls.windows(2)).map(|(call, ends)| Hop {
        departure: ends[0].departure,
        arrival: ends[1].arrival,
        trip,
        call,
        from: places[call],
        to: places[call.next()],
    }));
}

fn merged<'a>(
    a: impl Iterator<Item = &'a Hop>,
    b: impl Iterator<Item = &'a Hop>,
) -> impl Iterator<Item = &'a Hop> {
    let (mut a, mut b) = (a.peekable(), b.peekable());
    std::iter::from_fn(move || match (a.peek(), b.peek()) {
        (Some(x), Some(y)) if x.order() > y.order() => b.next(),
        (Some(_), _) => a.next(),
        (None, _) => b.next(),
    })
}

fn connected_pairs(network: &Network, own: &IdVec<StationId, StationSet>) -> usize {
    let mut boarding = IdVec::filled(network.platforms.len(), StationSet::EMPTY);
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for pattern in network.patterns.iter() {
            let mut aboard = StationSet::EMPTY;
            for call in pattern.calls.iter().rev() {
                if call.boards && !aboard.without(boarding[call.platform]).is_empty() {
                    boarding[call.platform] |= aboard;
                    grew = true;
                }
                if call.alights {
                    aboard |= own[call.station];
                    network.changes[call.platform].iter().for_each(|change| aboard |= boarding[change.to]);
                }
            }
        }
    }
    let mut pairs = 0;
    for (origin, platforms) in network.platforms_at.entries() {
        let reached = platforms.iter().fold(StationSet::EMPTY, |set, &platform| set | boarding[platform]);
        reached.without(own[origin]).for_each(|_| pairs += 1);
    }
    pairs
}

/// From `time` back, boarding at some platform leads to `sets[own index]`.
struct Step {
    time: Time,
    /// The platform's step before this one in the pass, which is later in the night.
    later: u32,
}

struct Pass<'a> {
    network: &'a Network,
    block: &'a Block,
    /// Each trip's place in `aboard`, from 1; most of the day's trips never get one.
    seat: IdVec<TripId, u32>,
    aboard: Vec<StationSet>,
    /// Each platform's earliest step so far. Step 0 is the empty set at the end of time.
    newest: IdVec<PlatformId, u32>,
    steps: Vec<Step>,
    sets: Vec<StationSet>,
    reached: IdVec<StationId, StationSet>,
    latest: Vec<Time>,
    pairs_left: usize,
}

impl<'a> Pass<'a> {
    fn new(network: &'a Network, block: &'a Block) -> Self {
        let mut sets = Vec::with_capacity(network.platforms.len() * 16);
        sets.push(StationSet::EMPTY);
        Self {
            network,
            block,
            seat: IdVec::filled(network.trips.len(), 0),
            aboard: vec![StationSet::EMPTY],
            newest: IdVec::filled(network.platforms.len(), 0),
            steps: vec![Step { time: Time::END, later: 0 }],
            sets,
            reached: block.own.clone(),
            latest: vec![Time::NEVER; network.stations.len() * block.destinations.len()],
            pairs_left: block.pairs,
        }
    }

    // These are inlined so that they are compiled for each vector width.
    #[inline(always)]
    fn run<'h>(mut self, hops: impl Iterator<Item = &'h Hop>) -> Vec<Time> {
        let mut instant: Vec<&Hop> = Vec::new();
        for hop in hops {
            if instant.first().is_some_and(|first| first.departure != hop.departure) {
                self.settle(&std::mem::take(&mut instant));
            }
            if self.pairs_left == 0 {
                break;
            }
            if hop.arrival == hop.departure {
                instant.push(hop);
            } else {
                self.ride(hop);
            }
        }
        self.settle(&instant);
        self.latest
    }

    /// Hops of zero seconds at one instant can lead to each other in any order, so they are
    /// repeated until nothing grows. Each round starts from the same sets aboard, or a trip
    /// would carry the destinations of its earlier hops to its later ones.
    fn settle(&mut self, hops: &[&Hop]) {
        let seats: Vec<usize> = hops.iter().map(|hop| self.seat_of(hop.trip)).collect();
        let before: Vec<StationSet> = seats.iter().map(|&seat| self.aboard[seat]).collect();
        loop {
            let steps = self.steps.len();
            hops.iter().for_each(|hop| self.ride(hop));
            if self.steps.len() == steps {
                return;
            }
            seats.iter().zip(&before).for_each(|(&seat, &set)| self.aboard[seat] = set);
        }
    }

    #[inline]
    fn seat_of(&mut self, trip: TripId) -> usize {
        if self.seat[trip] == 0 {
            self.seat[trip] = self.aboard.len() as u32;
            self.aboard.push(StationSet::EMPTY);
        }
        self.seat[trip] as usize
    }

    #[inline(always)]
    fn ride(&mut self, hop: &Hop) {
        let seat = self.seat_of(hop.trip);
        if hop.to.alights {
            let mut onward = self.aboard[seat] | self.block.own[hop.to.station];
            for change in &self.network.changes[hop.to.platform] {
                let ready = hop.arrival + change.walk;
                let mut step = self.newest[change.to] as usize;
                while self.steps[step].time < ready {
                    step = self.steps[step].later as usize;
                }
                onward |= self.sets[step];
            }
            self.aboard[seat] = onward;
        }
        if hop.from.boards {
            self.board(hop, self.aboard[seat]);
        }
    }

    #[inline(always)]
    fn board(&mut self, hop: &Hop, leads_to: StationSet) {
        let later = self.newest[hop.from.platform];
        let known = self.sets[later as usize];
        if leads_to.without(known).is_empty() {
            return;
        }
        self.newest[hop.from.platform] = self.steps.len() as u32;
        self.steps.push(Step { time: hop.departure, later });
        self.sets.push(known | leads_to);

        let origin = hop.from.station;
        let width = self.block.destinations.len();
        let row = &mut self.latest[origin.index() * width..][..width];
        let mut found = 0;
        leads_to.without(self.reached[origin]).for_each(|bit| {
            row[bit] = hop.departure;
            found += 1;
        });
        self.pairs_left -= found;
        self.reached[origin] |= leads_to;
    }
}
