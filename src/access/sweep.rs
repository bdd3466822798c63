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

use super::latest::Latest;
use super::station_set::StationSet;
use crate::model::{
    Call, CallId, Change, HopKey, Id, IdVec, Network, PatternCall, Plan, PlatformId, StationId, Time, TripId,
};

pub(super) type Changes = IdVec<PlatformId, Vec<Change>>;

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

/// The trips of a plan, and their hops in order.
struct MovedTrips {
    is_moved: IdVec<TripId, bool>,
    hops: Vec<Hop>,
}

/// Built once for a network; answers for any plan.
pub struct Sweep {
    network: Arc<Network>,
    published: Vec<Hop>,
    blocks: Vec<Block>,
}

/// Up to 512 destinations that share a pass.
struct Block {
    width: usize,
    /// How many of its pairs would have a journey if time were no object.
    pairs: usize,
    /// The destinations that a passenger has reached on getting off at each platform.
    arrives: IdVec<PlatformId, StationSet>,
    /// Those that need no journey from each station.
    own: IdVec<StationId, StationSet>,
}

impl Block {
    fn of_stations(network: &Network, stations: Range<usize>) -> Self {
        let mut own = IdVec::filled(network.stations.len(), StationSet::EMPTY);
        for (bit, station) in stations.clone().enumerate() {
            own[StationId::new(station)].insert(bit);
        }
        let arrives = network.platforms.iter().map(|platform| own[platform.station]).collect();
        Self { width: stations.len(), pairs: connected_pairs(network, &arrives, &own), arrives, own }
    }

    fn of_platforms(network: &Network, platforms: &[PlatformId]) -> Self {
        let mut arrives = IdVec::filled(network.platforms.len(), StationSet::EMPTY);
        for (bit, &platform) in platforms.iter().enumerate() {
            arrives[platform].insert(bit);
        }
        let own = IdVec::filled(network.stations.len(), StationSet::EMPTY);
        Self { width: platforms.len(), pairs: connected_pairs(network, &arrives, &own), arrives, own }
    }
}

impl Sweep {
    pub fn new(network: Arc<Network>) -> Self {
        let mut published = Vec::with_capacity(network.trips.iter().map(|trip| trip.calls.len() - 1).sum());
        for (id, trip) in network.trips.entries() {
            push_hops(&mut published, &network, id, &trip.calls);
        }
        published.par_sort_unstable_by_key(Hop::order);
        let stations = network.stations.len();
        let blocks = (0..stations)
            .step_by(StationSet::CAPACITY)
            .map(|first| Block::of_stations(&network, first..stations.min(first + StationSet::CAPACITY)));
        Self { published, blocks: blocks.collect(), network }
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    // The calling thread does the work: a frame must not queue behind a solver in the pool.
    pub fn latest(&self, plan: &Plan) -> Latest {
        self.latest_without(plan, std::iter::empty())
    }

    /// As if some trips did not run.
    pub fn latest_without(&self, plan: &Plan, cancelled: impl Iterator<Item = TripId>) -> Latest {
        let mut moved = self.moved(plan);
        for trip in cancelled {
            if std::mem::replace(&mut moved.is_moved[trip], true) {
                moved.hops.retain(|hop| hop.trip != trip);
            }
        }
        let pass = |block| scan_hops(Pass::new(&self.network, block), self.hops(&moved)).latest;
        Latest::from_blocks(self.network.stations.len(), self.blocks.iter().map(pass).collect())
    }

    /// With the trips of `runs` at those times instead, and other walks. Departures before `since` are left out.
    pub fn latest_as_run<'a>(
        &self,
        runs: impl Iterator<Item = (TripId, &'a [Call])>,
        changes: &Changes,
        since: Time,
    ) -> Latest {
        let (mut is_moved, mut hops) = (IdVec::filled(self.network.trips.len(), false), Vec::new());
        for (trip, calls) in runs {
            is_moved[trip] = true;
            push_hops(&mut hops, &self.network, trip, calls);
        }
        // A trip's hops keep their order by their numbers.
        let wanted = hops.iter().enumerate().filter(|(_, hop)| hop.departure >= since);
        let mut keys: Vec<HopKey> =
            wanted.map(|(at, hop)| HopKey::new(hop.departure.seconds(), hop.arrival.seconds(), at)).collect();
        keys.sort_unstable();
        let pass = |block| {
            let fixed = self
                .published
                .iter()
                .take_while(|hop| hop.departure >= since)
                .filter(|hop| !is_moved[hop.trip]);
            let moved = keys.iter().rev().map(|key| &hops[key.number()]);
            scan_hops(Pass { changes, ..Pass::new(&self.network, block) }, merged(fixed, moved)).latest
        };
        Latest::from_blocks(self.network.stations.len(), self.blocks.iter().map(pass).collect())
    }

    /// For each platform, the latest departure from each station that gets off a train there.
    pub fn latest_into(&self, plan: &Plan, platforms: &[PlatformId]) -> Vec<IdVec<StationId, Time>> {
        let moved = self.moved(plan);
        let columns = |platforms: &[PlatformId]| {
            let block = Block::of_platforms(&self.network, platforms);
            let latest = scan_hops(Pass::new(&self.network, &block), self.hops(&moved)).latest;
            (0..block.width).map(move |bit| latest.iter().skip(bit).step_by(block.width).copied().collect())
        };
        platforms.chunks(StationSet::CAPACITY).flat_map(columns).collect()
    }

    /// The stations that can be reached by boarding at each platform at its time or later.
    pub fn onward_from(&self, plan: &Plan, boardings: &[(PlatformId, Time)]) -> Vec<Vec<StationId>> {
        let moved = self.moved(plan);
        let earliest = boardings.iter().map(|boarding| boarding.1).min().unwrap_or(Time::END);
        let mut onward = vec![Vec::new(); boardings.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            let pass = Pass { pairs_left: usize::MAX, ..Pass::new(&self.network, block) };
            let pass = scan_hops(pass, self.hops(&moved).take_while(|hop| hop.departure >= earliest));
            for (stations, &(platform, time)) in onward.iter_mut().zip(boardings) {
                let first = index * StationSet::CAPACITY;
                pass.boarding(platform, time).for_each(|bit| stations.push(StationId::new(first + bit)));
            }
        }
        onward
    }

    fn moved(&self, plan: &Plan) -> MovedTrips {
        let (mut is_moved, mut hops) = (IdVec::filled(self.network.trips.len(), false), Vec::new());
        for (trip, _) in plan.iter() {
            is_moved[trip] = true;
            push_hops(&mut hops, &self.network, trip, &plan.calls(&self.network, trip).collect::<Vec<_>>());
        }
        hops.sort_unstable_by_key(Hop::order);
        MovedTrips { is_moved, hops }
    }

    fn hops<'a>(&'a self, moved: &'a MovedTrips) -> impl Iterator<Item = &'a Hop> {
        merged(self.published.iter().filter(|hop| !moved.is_moved[hop.trip]), moved.hops.iter())
    }
}

/// Compiled for each vector width.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx2+bmi1+popcnt", "x86_64+avx2+bmi1+popcnt"))]
fn scan_hops<'a, 'h, Hops: Iterator<Item = &'h Hop>>(pass: Pass<'a>, hops: Hops) -> Pass<'a> {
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

fn connected_pairs(
    network: &Network,
    arrives: &IdVec<PlatformId, StationSet>,
    own: &IdVec<StationId, StationSet>,
) -> usize {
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
                    aboard |= arrives[call.platform];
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
    changes: &'a Changes,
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
            changes: &network.changes,
            block,
            seat: IdVec::filled(network.trips.len(), 0),
            aboard: vec![StationSet::EMPTY],
            newest: IdVec::filled(network.platforms.len(), 0),
            steps: vec![Step { time: Time::END, later: 0 }],
            sets,
            reached: block.own.clone(),
            latest: vec![Time::NEVER; network.stations.len() * block.width],
            pairs_left: block.pairs,
        }
    }

    // These are inlined so that they are compiled for each vector width.
    #[inline(always)]
    fn run<'h>(mut self, hops: impl Iterator<Item = &'h Hop>) -> Self {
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
        self
    }

    /// Hops of zero seconds at one instant can lead to each other in any order, so they are
    /// repeated until nothing grows. Each round starts from the same sets aboard, or a trip
    /// would carry the destinations of its earlier hops to its later ones.
    fn settle(&mut self, hops: &[&Hop]) {
        let seats: Vec<usize> = hops.iter().map(|hop| self.seat_of(hop.trip)).collect();
        let before: Vec<StationSet> = seats.iter().map(|&seat| self.aboard[seat]).collect();
        loop {
            let steps = self.steps.len();
            // With `for` in these loops, the whole sweep measures 5 to 10% slower.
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
            let mut onward = self.aboard[seat] | self.block.arrives[hop.to.platform];
            for change in &self.changes[hop.to.platform] {
                onward |= self.boarding(change.to, hop.arrival + change.walk);
            }
            self.aboard[seat] = onward;
        }
        if hop.from.boards {
            self.board(hop, self.aboard[seat]);
        }
    }

    /// Where boarding at a platform at `ready` or later leads.
    #[inline(always)]
    fn boarding(&self, platform: PlatformId, ready: Time) -> StationSet {
        let mut step = self.newest[platform] as usize;
        while self.steps[step].time < ready {
            step = self.steps[step].later as usize;
        }
        self.sets[step]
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
        let width = self.block.width;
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
