//! Links the first or last departures of a line's hops into trains.
//!
//! The step from one departure to the next is a running time, unless it jumps from one train to another. Each
//! piece of track has up to four witnesses to its running time: first and last trains, each way.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::import::sheet::{Edge, Hop, Published};
use crate::model::{Duration, Id, StationId, Time, median};

/// How far a step may be from the usual one, as tables give whole minutes and trains stand for longer at night.
const TOLERANCE: Duration = Duration::minutes(2);
/// A step no longer than this is always a run.
const SHORT_RUN: Duration = Duration::minutes(4);
const LONGEST_RUN: Duration = Duration::minutes(30);
/// Where no step tells.
const ASSUMED_RUN: Duration = Duration::minutes(2);

/// A train as its departures.
pub type Chain = Vec<(Hop, Time)>;

pub struct Track {
    pub hops: BTreeSet<Hop>,
    running: BTreeMap<Hop, Duration>,
    usual: Duration,
}

pub fn either_way([from, to]: Hop) -> Hop {
    [from.min(to), from.max(to)]
}

fn onward<T>(of_hops: &BTreeMap<Hop, T>, [from, to]: Hop) -> impl Iterator<Item = (&Hop, &T)> + Clone {
    let leaving = of_hops.range([to, StationId::new(0)]..).take_while(move |(next, _)| next[0] == to);
    leaving.filter(move |(next, _)| next[1] != from)
}

/// The different times of each hop, in order.
pub fn times_of(departures: &[Published], edge: Edge) -> BTreeMap<Hop, BTreeSet<Time>> {
    let mut times = BTreeMap::<Hop, BTreeSet<Time>>::new();
    for own in departures.iter().filter(|own| own.edge == edge) {
        times.entry(own.hop).or_default().insert(own.time);
    }
    times
}

impl Track {
    pub fn of(departures: &[Published]) -> Self {
        let mut witnesses = BTreeMap::<Hop, Vec<Duration>>::new();
        for edge in [Edge::First, Edge::Last] {
            let times = times_of(departures, edge);
            for (&hop, own) in &times {
                let later = |&time: &Time| {
                    onward(&times, hop).filter_map(move |(_, next)| {
                        next.range(time..).find(|&&next| next > time).map(|&next| next - time)
                    })
                };
                let step = own.iter().flat_map(later).min().filter(|&step| step <= LONGEST_RUN);
                witnesses.entry(either_way(hop)).or_default().extend(step);
            }
        }
        for own in departures {
            witnesses
                .entry(either_way(own.hop))
                .or_default()
                .extend(own.running.filter(|&run| run > Duration::ZERO));
        }
        // Jumps are longer than runs, so the lower median is safe from one in two.
        let lower_median = |(hop, mut steps): (Hop, Vec<Duration>)| {
            steps.sort_unstable();
            Some((hop, *steps.get(steps.len().checked_sub(1)? / 2)?))
        };
        let running: BTreeMap<Hop, Duration> = witnesses.into_iter().filter_map(lower_median).collect();
        let usual = median(running.values().copied()).unwrap_or(ASSUMED_RUN);
        Self { hops: departures.iter().map(|own| own.hop).collect(), running, usual }
    }

    pub fn running(&self, hop: Hop) -> Duration {
        self.running.get(&either_way(hop)).copied().unwrap_or(self.usual)
    }

    fn is_a_run(&self, hop: Hop, step: Duration) -> bool {
        let usual = self.running(hop);
        ((usual - TOLERANCE).max(Duration::ZERO)..=(usual + TOLERANCE).max(SHORT_RUN)).contains(&step)
    }

    /// Every departure is in exactly one.
    pub fn chains(&self, times: &BTreeMap<Hop, BTreeSet<Time>>) -> Vec<Chain> {
        let departures = || times.iter().flat_map(|(&hop, own)| own.iter().map(move |&time| (hop, time)));
        let mut links = Vec::new();
        for (hop, time) in departures() {
            for (&next, later) in onward(times, hop) {
                let runs = later.range(time..).take_while(|&&later| later - time <= LONGEST_RUN + TOLERANCE);
                let runs = runs.filter(|&&later| self.is_a_run(hop, later - time));
                links.extend(
                    runs.map(|&later| ((later - time - self.running(hop)).abs(), (hop, time), (next, later))),
                );
            }
        }
        links.sort_unstable();
        let (mut next_of, mut is_reached) = (BTreeMap::new(), BTreeSet::new());
        for (_, from, to) in links {
            if !next_of.contains_key(&from) && is_reached.insert(to) {
                next_of.insert(from, to);
            }
        }
        // Round a loop in no time at all, every departure is reached.
        let (starts, others): (Vec<_>, Vec<_>) = departures().partition(|own| !is_reached.contains(own));
        let mut is_taken = BTreeSet::new();
        let chain = |start| {
            Vec::from_iter(
                std::iter::successors(Some(start), |own| next_of.get(own).copied())
                    .take_while(|&own| is_taken.insert(own)),
            )
        };
        starts.into_iter().chain(others).map(chain).filter(|chain| !chain.is_empty()).collect()
    }

    /// For each hop, the one that follows it where neither has another choice.
    pub fn plain_successors(&self) -> BTreeMap<Hop, Hop> {
        let hops: BTreeMap<Hop, ()> = self.hops.iter().map(|&hop| (hop, ())).collect();
        let mut ways_in = BTreeMap::<Hop, usize>::new();
        for (&next, ()) in hops.keys().flat_map(|&hop| onward(&hops, hop)) {
            *ways_in.entry(next).or_default() += 1;
        }
        let only = |&hop: &Hop| match Vec::from_iter(onward(&hops, hop))[..] {
            [(next, ())] if ways_in[next] == 1 => Some((hop, *next)),
            _ => None,
        };
        hops.keys().filter_map(only).collect()
    }
}
