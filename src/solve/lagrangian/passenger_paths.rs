//! The passenger subproblems of the Lagrangian relaxation: for each undecided journey, the small
//! part of the space-time network that it can use, and its shortest path at given prices.
//!
//! Only boarding a movable train has a price, so all else is contracted away. Journeys that are
//! left with the same network are merged. A shortest path costs one pass over a journey's forks.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::model::IdVec;
use crate::solve::problem::{Block, Kind, NodeId, Problem, RunId, Worth};

/// Places 0 and 1 of every network; the forks follow.
pub const HOME: u32 = 0;
pub const STRANDED: u32 = 1;
pub const FIRST_FORK: u32 = 2;

/// Go on to `skip` for nothing, or to `take` for the price of `toll`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fork<T = u32> {
    pub skip: u32,
    pub take: u32,
    pub toll: T,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PathNetwork {
    /// Each leads only to places before it, and the last is the origin.
    pub forks: Vec<Fork>,
    /// For each toll, the slot of the choice that runs its train. Toll 0 is free.
    pub slots: Vec<u32>,
}

pub struct PassengerPaths {
    pub journeys: Vec<(PathNetwork, Worth)>,
    /// Journeys that did not fit within the limit on size.
    pub left_out: Worth,
}

impl PathNetwork {
    /// The price of the cheapest way home. `costs` is left holding that of every place.
    #[inline]
    pub fn cheapest(&self, prices: &[f32], costs: &mut Vec<f32>) -> f32 {
        costs.resize(costs.len().max(self.forks.len() + FIRST_FORK as usize), 0.0);
        (costs[HOME as usize], costs[STRANDED as usize]) = (0.0, f32::INFINITY);
        let mut cost = f32::INFINITY;
        for (fork, place) in self.forks.iter().zip(FIRST_FORK as usize..) {
            let (skipping, taking) =
                (costs[fork.skip as usize], costs[fork.take as usize] + prices[fork.toll as usize]);
            cost = if taking < skipping { taking } else { skipping };
            costs[place] = cost;
        }
        cost
    }

    /// Visits the tolls on the path that [`Self::cheapest`] has just found.
    #[inline]
    pub fn for_each_toll_paid(&self, costs: &[f32], mut visit: impl FnMut(usize)) {
        let mut place = self.forks.len() as u32 + FIRST_FORK - 1;
        while place >= FIRST_FORK {
            let fork = self.forks[(place - FIRST_FORK) as usize];
            let takes = costs[place as usize] < costs[fork.skip as usize];
            if takes && fork.toll != 0 {
                visit(fork.toll as usize);
            }
            place = if takes { fork.take } else { fork.skip };
        }
    }
}

impl PassengerPaths {
    /// Keeps about `most_forks` in all, favouring each destination's weightiest journeys.
    pub fn new(problem: &Problem<'_>, most_forks: usize, should_stop: &(dyn Fn() -> bool + Sync)) -> Self {
        const DESTINATIONS_AT_ONCE: usize = 16;
        let mut destinations = Vec::new();
        let wanted: Vec<Vec<NodeId>> = (problem.blocks.iter())
            .map(|block| block.wanted.ids().filter(|&node| !block.wanted[node].is_empty()).collect())
            .collect();
        for (block, wanted) in problem.blocks.iter().zip(&wanted) {
            let mut rows = FxHashMap::<u16, Vec<(NodeId, Worth)>>::default();
            for row in &block.rows {
                rows.entry(row.member).or_default().push((row.start, row.worth));
            }
            let mut rows: Vec<_> = rows.into_iter().collect();
            rows.sort_unstable_by_key(|(member, _)| *member);
            destinations
                .extend(rows.into_iter().map(|(member, rows)| (block, wanted, usize::from(member), rows)));
        }

        let mut merged = FxHashMap::<PathNetwork, (usize, Worth)>::default();
        let (mut left_out, mut room, mut to_come) = (Worth::default(), most_forks, destinations.len());
        for batch in destinations.chunks(DESTINATIONS_AT_ONCE) {
            // Some destinations need far more than others, so each may take a few times its share.
            let share = room / (to_come / 4).max(batch.len());
            let extract =
                |(block, wanted, member, rows): &(&Block, &Vec<NodeId>, usize, Vec<(NodeId, Worth)>)| {
                    let nodes = if should_stop() { &[] } else { &wanted[..] };
                    Contraction::new(problem, block, nodes, *member).journeys(problem, rows, share)
                };
            for (network, worth) in batch.par_iter().flat_map_iter(extract).collect::<Vec<_>>() {
                let order = merged.len();
                *match network {
                    None => &mut left_out,
                    Some(network) => {
                        let size = network.forks.len();
                        let entry = merged.entry(network).or_insert((order, Worth::default()));
                        room = room.saturating_sub(if entry.0 == order { size } else { 0 });
                        &mut entry.1
                    }
                } += worth;
            }
            to_come -= batch.len();
        }
        let mut journeys: Vec<_> = merged.into_iter().collect();
        journeys.sort_unstable_by_key(|(_, (order, _))| *order);
        Self {
            journeys: journeys.into_iter().map(|(network, (_, worth))| (network, worth)).collect(),
            left_out,
        }
    }
}

/// The network towards one destination, with equal parts shared.
struct Contraction {
    forks: Vec<Fork<Option<RunId>>>,
    known: FxHashMap<Fork<Option<RunId>>, u32>,
    place_of: IdVec<NodeId, u32>,
}

impl Contraction {
    fn new(problem: &Problem<'_>, block: &Block, wanted: &[NodeId], member: usize) -> Self {
        let nodes = &problem.graph.nodes;
        let mut this = Self {
            forks: Vec::new(),
            known: FxHashMap::default(),
            place_of: IdVec::filled(nodes.len(), STRANDED),
        };
        for &id in wanted.iter().filter(|&&id| block.wanted[id].contains(member)) {
            this.place_of[id] = match nodes[id].kind {
                _ if block.sure[id].contains(member) => HOME,
                Kind::Wait { board, later } => {
                    let [skip, take] =
                        [later, board].map(|next| next.map_or(STRANDED, |next| this.place_of[next]));
                    this.fork(skip, take, board.and_then(|ride| nodes[ride].run()))
                }
                _ => nodes[id]
                    .successors()
                    .fold(STRANDED, |skip, next| this.fork(skip, this.place_of[next], None)),
            };
        }
        this
    }

    fn fork(&mut self, skip: u32, take: u32, toll: Option<RunId>) -> u32 {
        let leads_to = |from: u32, to: u32| {
            let fork = from.checked_sub(FIRST_FORK).map(|index| self.forks[index as usize]);
            from == to
                || to == STRANDED
                || from == HOME
                || fork.is_some_and(|f| f.skip == to || f.take == to && f.toll.is_none())
        };
        if leads_to(skip, take) {
            return skip;
        }
        if toll.is_none() && leads_to(take, skip) {
            return take;
        }
        *self.known.entry(Fork { skip, take, toll }).or_insert_with_key(|&fork| {
            self.forks.push(fork);
            self.forks.len() as u32 - 1 + FIRST_FORK
        })
    }

    fn journeys(
        &self,
        problem: &Problem<'_>,
        rows: &[(NodeId, Worth)],
        mut room: usize,
    ) -> Vec<(Option<PathNetwork>, Worth)> {
        let mut origins = FxHashMap::<u32, Worth>::default();
        for &(start, worth) in rows {
            *origins.entry(self.place_of[start]).or_default() += worth;
        }
        let mut origins: Vec<_> = origins.into_iter().collect();
        origins.sort_unstable_by_key(|&(origin, worth)| (-worth.with(problem.penalty), origin));
        let mut copied = vec![STRANDED; self.forks.len() + FIRST_FORK as usize];
        let mut extract = |origin: u32| {
            let network = (room > 0 && origin >= FIRST_FORK)
                .then(|| self.reached_from(problem, origin, &mut copied))?;
            room = room.saturating_sub(network.forks.len());
            Some(network)
        };
        origins.into_iter().map(|(origin, worth)| (extract(origin), worth)).collect()
    }

    /// Numbers the forks in depth-first order, so that equal networks come out identical.
    fn reached_from(&self, problem: &Problem<'_>, origin: u32, copied: &mut [u32]) -> PathNetwork {
        let mut network = PathNetwork { forks: Vec::new(), slots: vec![0] };
        let mut tolls = FxHashMap::default();
        let (mut stack, mut visited) = (vec![origin], Vec::new());
        copied[HOME as usize] = HOME;
        while let Some(&place) = stack.last() {
            let Fork { skip, take, toll } = self.forks[(place - FIRST_FORK) as usize];
            if let Some(next) =
                [skip, take].into_iter().find(|&next| next >= FIRST_FORK && copied[next as usize] == STRANDED)
            {
                stack.push(next);
                continue;
            }
            let toll = toll.map_or(0, |run| {
                *tolls.entry(run).or_insert_with(|| {
                    network.slots.push(problem.graph.runs[run] as u32);
                    network.slots.len() as u32 - 1
                })
            });
            copied[place as usize] = network.forks.len() as u32 + FIRST_FORK;
            network.forks.push(Fork { skip: copied[skip as usize], take: copied[take as usize], toll });
            visited.extend(stack.pop());
        }
        for place in visited {
            copied[place as usize] = STRANDED;
        }
        network
    }
}
