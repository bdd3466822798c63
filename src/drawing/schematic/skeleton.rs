//! The network reduced to its nodes, such as junctions, ends and corners, and the runs of plain
//! stations between them. Only nodes stand on points of the grid.

use std::collections::{BTreeMap, BTreeSet};

use crate::drawing::tracks::{Ends, Tracks, ends};
use crate::model::{IdVec, Point, StationId, id_types};

id_types!(NodeId, RunId);

/// A station this far from the chord of its run, in steps of the grid, is a corner that the map keeps.
const CORNER: f64 = 4.0;
/// So much more does a bend count on a loop, whose shape is what the eye looks for.
const LOOP_WEIGHT: f32 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunEnd {
    pub run: RunId,
    /// 0 for its start, 1 for its finish.
    pub end: usize,
}

/// Lines run through a node from one run to another.
pub struct Through {
    pub ends: [RunEnd; 2],
    pub weight: f32,
}

pub struct Node {
    pub station: StationId,
    pub runs: Vec<RunEnd>,
    pub throughs: Vec<Through>,
}

pub struct Run {
    pub nodes: [NodeId; 2],
    /// With both its nodes.
    pub stations: Vec<StationId>,
    /// The most that share any of its stretches. A walk has none.
    pub lines: usize,
    /// How much a bend in it counts.
    pub weight: f32,
}

pub struct Skeleton {
    pub nodes: IdVec<NodeId, Node>,
    pub runs: IdVec<RunId, Run>,
}

impl Skeleton {
    /// Whatever `is_node` says, so are junctions, ends, linked stations, and enough others that no
    /// run ends where it starts. With `places`, so are the corners of each run.
    pub fn new(
        tracks: &Tracks,
        mut is_node: IdVec<StationId, bool>,
        places: Option<&IdVec<StationId, Point>>,
    ) -> Self {
        for (station, neighbours) in tracks.neighbours.entries() {
            is_node[station] |= neighbours.len() != 2 || tracks.is_linked[station];
        }
        for chain in chains(tracks, &mut is_node) {
            match places {
                Some(places) => mark_corners(&chain, places, &mut is_node),
                None => is_node[chain[chain.len() / 2]] |= chain.first() == chain.last(),
            }
        }
        let mut skeleton = Self { nodes: IdVec::default(), runs: IdVec::default() };
        let mut node_at = BTreeMap::new();
        for station in is_node.ids().filter(|&station| is_node[station]) {
            node_at.insert(
                station,
                skeleton.nodes.push(Node { station, runs: Vec::new(), throughs: Vec::new() }),
            );
        }

        let weight = |stretch: Ends, lines: usize| match tracks.loops.contains(&stretch) {
            true => LOOP_WEIGHT,
            false => (lines.max(1) as f32).sqrt(),
        };
        for stations in
            chains(tracks, &mut is_node).into_iter().chain(tracks.walks.iter().map(|walk| walk.to_vec()))
        {
            let stretches =
                stations.windows(2).filter_map(|pair| tracks.stretches.get(&ends(pair[0], pair[1])));
            let lines = stretches.map(BTreeSet::len).max().unwrap_or(0);
            let nodes = [stations[0], stations[stations.len() - 1]].map(|station| node_at[&station]);
            let weight = weight(ends(stations[0], stations[1]), lines);
            let run = skeleton.runs.push(Run { nodes, stations, lines, weight });
            (0..2).for_each(|end| skeleton.nodes[nodes[end]].runs.push(RunEnd { run, end }));
        }
        for node in skeleton.nodes.iter_mut() {
            let towards = |neighbour: StationId| {
                node.runs.iter().copied().find(|own| skeleton.runs[own.run].next_to(own.end) == neighbour)
            };
            let mut lines = BTreeMap::<Ends, usize>::new();
            tracks.passages[node.station]
                .iter()
                .for_each(|passage| *lines.entry(passage.neighbours).or_default() += 1);
            let through = |([a, b], lines): (Ends, usize)| {
                let weight = weight(ends(node.station, a), lines).min(weight(ends(node.station, b), lines));
                Some(Through { ends: [towards(a)?, towards(b)?], weight })
            };
            node.throughs = lines.into_iter().filter_map(through).collect();
        }
        skeleton
    }
}

impl Run {
    fn next_to(&self, end: usize) -> StationId {
        self.stations[if end == 0 { 1 } else { self.stations.len() - 2 }]
    }

    pub fn hops(&self) -> usize {
        self.stations.len() - 1
    }
}

/// The stations from each node to the next. A ring with no node gets one.
fn chains(tracks: &Tracks, is_node: &mut IdVec<StationId, bool>) -> Vec<Vec<StationId>> {
    let mut starts: Vec<StationId> = is_node.ids().collect();
    starts.sort_by_key(|&station| !is_node[station]);
    let (mut chains, mut covered) = (Vec::new(), BTreeSet::new());
    for start in starts {
        for &first in &tracks.neighbours[start] {
            if !covered.insert(ends(start, first)) {
                continue;
            }
            is_node[start] = true;
            let mut chain = vec![start, first];
            while let [.., before, here] = chain[..]
                && !is_node[here]
                && let Some(&next) = tracks.neighbours[here].iter().find(|&&next| next != before)
            {
                covered.insert(ends(here, next));
                chain.push(next);
            }
            chains.push(chain);
        }
    }
    chains
}

/// Douglas and Peucker's simplification.
fn mark_corners(chain: &[StationId], places: &IdVec<StationId, Point>, is_node: &mut IdVec<StationId, bool>) {
    let [first, last] = [chain[0], chain[chain.len() - 1]];
    let distance = |index: usize| places[chain[index]].distance_to_segment([places[first], places[last]]);
    let furthest = (1..chain.len() - 1).max_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    if let Some(index) = furthest.filter(|&index| distance(index) > CORNER || first == last) {
        is_node[chain[index]] = true;
        mark_corners(&chain[..=index], places, is_node);
        mark_corners(&chain[index..], places, is_node);
    }
}
