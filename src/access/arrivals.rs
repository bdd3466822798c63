//! Earliest arrivals from everywhere at every time, for 32 destinations at once.
//!
//! This is the profile Connection Scan of Dibbelt, Pajor, Strasser and Wagner. Which train each change leads
//! to does not depend on the destination, so that is laid out once for a plan. A pass is then a list of
//! vector minima, and costs O(hops × changes per platform).

use std::hint::black_box;
use std::ops::Range;
use std::sync::Arc;

use multiversion::multiversion;
use rustc_hash::FxHashSet;

use super::pass::Hop;
use super::sweep::Sweep;
use crate::model::{Id, IdVec, Network, Plan, PlatformId, StationId, Time, TripId};

pub(super) const LANES: usize = 32;

/// An arrival, in seconds, for each destination of a pass.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Arrivals(pub [i32; LANES]);

impl Arrivals {
    pub const NEVER: i32 = i32::MAX;
    const NOWHERE: Self = Self([Self::NEVER; LANES]);

    /// `lanes` is [`LANES`]: a loop whose length the compiler knows is unrolled into numbers, and not vectors.
    #[inline(always)]
    fn take_earlier(&mut self, other: &Self, lanes: usize) {
        for (own, other) in self.0[..lanes].iter_mut().zip(&other.0) {
            *own = (*own).min(*other);
        }
    }

    #[inline(always)]
    fn reach(&mut self, first_station: usize, station: StationId, time: Time) {
        if let Some(arrival) = self.0.get_mut(station.index().wrapping_sub(first_station)) {
            *arrival = (*arrival).min(time.seconds());
        }
    }
}

/// A place in a pass's table of arrivals.
type Register = u32;
/// Leads nowhere.
const NOTHING: Register = 0;
/// Takes what nobody reads.
const UNREAD: Register = 1;

struct Step {
    /// Aboard for this hop, and for the trip's next.
    aboard: Register,
    stay: Register,
    /// On the platform in time for this hop, and for the next from there.
    boarding: Register,
    later: Register,
    onward: Range<u32>,
    ends: Range<u32>,
}

/// One plan's hops, latest first, and how each party can first board.
pub(super) struct Layout {
    steps: Vec<Step>,
    onward: Vec<Register>,
    ends: Vec<(StationId, Time)>,
    /// For each start, its part of `onward`.
    first_boardings: Vec<Range<u32>>,
    registers: Register,
    pub network: Arc<Network>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entry {
    Platform(PlatformId),
    StartOf(TripId),
}

struct Builder<'a> {
    network: &'a Network,
    layout: Layout,
    seats: IdVec<TripId, Register>,
    /// Latest first.
    boardings: IdVec<PlatformId, Vec<(Time, Register)>>,
    starts: IdVec<TripId, (Time, Register)>,
}

impl Layout {
    /// `starts` are the places and times at which parties set out.
    pub fn new(sweep: &Sweep, plan: &Plan, starts: &[(StationId, Time)]) -> Self {
        let sweep = sweep.of(plan);
        let network = &**sweep.network();
        let (steps, onward, ends, first_boardings) = Default::default();
        let mut builder = Builder {
            network,
            layout: Self {
                steps,
                onward,
                ends,
                first_boardings,
                registers: UNREAD + 1,
                network: Arc::clone(sweep.network()),
            },
            seats: IdVec::filled(network.trips.len(), NOTHING),
            boardings: IdVec::filled(network.platforms.len(), Vec::new()),
            starts: IdVec::filled(network.trips.len(), (Time::NEVER, NOTHING)),
        };
        let since = starts.iter().map(|start| start.1).min().unwrap_or(Time::END);
        let moved = sweep.moved(plan);
        let mut instant: Vec<&Hop> = Vec::new();
        for hop in sweep.hops(&moved).take_while(|hop| hop.departure >= since) {
            if instant.first().is_some_and(|first| first.departure != hop.departure) {
                builder.add_instant(&std::mem::take(&mut instant));
            }
            if hop.arrival == hop.departure {
                instant.push(hop);
            } else {
                builder.add(hop);
            }
        }
        builder.add_instant(&instant);
        for &(origin, time) in starts {
            let first = builder.layout.onward.len() as u32;
            for entrance in network.links.entrances(origin) {
                builder.lead_to(entrance.to, time + entrance.walk);
            }
            builder.layout.first_boardings.push(first..builder.layout.onward.len() as u32);
        }
        builder.layout
    }

    pub fn hop_count(&self) -> usize {
        self.steps.len()
    }

    /// Fills `table` for the destinations from `first_station` on.
    pub fn scan(&self, first_station: usize, table: &mut Vec<Arrivals>) {
        table.resize(table.len().max(self.registers as usize), Arrivals::NOWHERE);
        scan(self, first_station, table);
    }

    /// From one start, by train or by the walks `on_foot`, once `table` has been scanned.
    #[inline]
    pub fn arrivals(
        &self,
        start: usize,
        on_foot: impl Iterator<Item = (StationId, Time)>,
        first_station: usize,
        table: &[Arrivals],
    ) -> Arrivals {
        let mut best = Arrivals::NOWHERE;
        for &register in part(&self.onward, &self.first_boardings[start]) {
            best.take_earlier(&table[register as usize], black_box(LANES));
        }
        for (station, time) in on_foot {
            best.reach(first_station, station, time);
        }
        best
    }
}

#[inline(always)]
fn part<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx2+bmi1+popcnt", "x86_64+avx2+bmi1+popcnt"))]
fn scan(layout: &Layout, first_station: usize, table: &mut [Arrivals]) {
    let lanes = black_box(LANES);
    for step in &layout.steps {
        let mut best = table[step.stay as usize];
        for &register in part(&layout.onward, &step.onward) {
            best.take_earlier(&table[register as usize], lanes);
        }
        for &(station, time) in part(&layout.ends, &step.ends) {
            best.reach(first_station, station, time);
        }
        table[step.aboard as usize] = best;
        best.take_earlier(&table[step.later as usize], lanes);
        table[step.boarding as usize] = best;
    }
}

impl Builder<'_> {
    fn register(&mut self) -> Register {
        self.layout.registers += 1;
        self.layout.registers - 1
    }

    fn lead_to(&mut self, platform: PlatformId, ready: Time) {
        let boardings = &self.boardings[platform];
        let in_time = &boardings[..boardings.partition_point(|boarding| boarding.0 >= ready)];
        self.layout.onward.extend(in_time.last().map(|boarding| boarding.1));
    }

    fn add(&mut self, hop: &Hop) {
        let (network, stay) = (self.network, self.seats[hop.trip]);
        let (first_onward, first_end) = (self.layout.onward.len() as u32, self.layout.ends.len() as u32);
        if hop.runs_on {
            let next = network.runs_on.after(hop.trip).iter().map(|&next| self.starts[next]);
            self.layout.onward.extend(next.filter(|start| start.0 >= hop.arrival).map(|start| start.1));
        }
        if hop.to.alights {
            for change in &network.changes[hop.to.platform] {
                self.lead_to(change.to, hop.arrival + change.walk);
            }
            let links = network.links.destinations(hop.to.platform).iter();
            self.layout.ends.extend(links.map(|link| (link.station, hop.arrival + link.walk)));
        }
        // A hop of zero seconds may be laid out again, and must then find the trip's register as it was.
        let aboard = if stay == NOTHING || hop.arrival == hop.departure { self.register() } else { stay };
        self.seats[hop.trip] = aboard;
        if hop.is_run_into {
            self.starts[hop.trip] = (hop.departure, aboard);
        }
        let (mut boarding, mut later) = (UNREAD, NOTHING);
        if hop.from.boards {
            (boarding, later) =
                (self.register(), self.boardings[hop.from.platform].last().map_or(NOTHING, |own| own.1));
            self.boardings[hop.from.platform].push((hop.departure, boarding));
        }
        let (onward, ends) =
            (first_onward..self.layout.onward.len() as u32, first_end..self.layout.ends.len() as u32);
        self.layout.steps.push(Step { aboard, stay, boarding, later, onward, ends });
    }

    /// Hops of zero seconds at one instant can lead to each other in any order. A journey boards each at
    /// most once, so they are laid out once more for each that is wanted before its turn.
    fn add_instant(&mut self, hops: &[&Hop]) {
        let (network, mut wanted, mut too_late) = (self.network, FxHashSet::default(), 0);
        for hop in hops {
            let at_once = network.changes[hop.to.platform].iter().filter(|change| change.walk.seconds() == 0);
            wanted.extend(at_once.map(|change| Entry::Platform(change.to)));
            wanted.extend(
                network.runs_on.after(hop.trip).iter().filter(|_| hop.runs_on).copied().map(Entry::StartOf),
            );
            let entries = [Entry::Platform(hop.from.platform), Entry::StartOf(hop.trip)];
            too_late += entries.iter().filter(|entry| wanted.contains(entry)).count();
        }
        let seats: Vec<Register> = hops.iter().map(|hop| self.seats[hop.trip]).collect();
        for _ in 0..=too_late {
            for (hop, &seat) in hops.iter().zip(&seats) {
                self.seats[hop.trip] = seat;
            }
            for hop in hops {
                self.add(hop);
            }
        }
    }
}
