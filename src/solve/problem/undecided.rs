//! Sorts the demand into journeys that every plan serves, that none does, and the undecided rest,
//! and finds the part of the space-time network that the undecided ones can use.

use super::graph::{Graph, Kind, NodeId};
use crate::access::StationSet;
use crate::model::{Id, IdVec, Links, StationId};

/// What serving a journey is worth to the solver, in whole units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Worth {
    pub units: i64,
    /// How many journeys that must not be lost it stands for.
    pub protected: i64,
}

impl std::ops::AddAssign for Worth {
    fn add_assign(&mut self, other: Self) {
        self.units += other.units;
        self.protected += other.protected;
    }
}

impl Worth {
    /// `penalty` outweighs all the demand, so no gain makes up for a protected journey.
    pub fn with(self, penalty: i64) -> i64 {
        self.units + self.protected * penalty
    }
}

pub struct Row {
    pub start: NodeId,
    /// The destination's place in its block.
    pub member: u16,
    pub worth: Worth,
}

/// Up to 512 destinations, and what each node means to them.
pub struct Block {
    index: usize,
    pub rows: Vec<Row>,
    /// The destinations reached with every candidate run at once.
    pub may: IdVec<NodeId, StationSet>,
    /// Destinations reached under every plan.
    pub sure: IdVec<NodeId, StationSet>,
    /// The destinations of undecided journeys that come to the node and may get home from it.
    pub wanted: IdVec<NodeId, StationSet>,
}

impl Block {
    pub fn new(graph: &Graph, links: &Links, index: usize) -> Self {
        let empty = || IdVec::filled(graph.nodes.len(), StationSet::EMPTY);
        let mut block = Self { index, rows: Vec::new(), may: empty(), sure: empty(), wanted: empty() };
        for (id, node) in graph.nodes.entries() {
            let mut own = StationSet::EMPTY;
            if let Kind::Ride { alights_at: Some(platform), .. } = node.kind {
                for member in
                    links.destinations(platform).iter().filter_map(|link| block.member(link.station))
                {
                    own.insert(member);
                }
            }
            let boards = if let Kind::Wait { board, .. } = node.kind { board } else { None };
            let certain = node.successors().filter(|&next| Some(next) != boards).chain(node.surely);
            block.sure[id] = certain.fold(own, |set, next| set | block.sure[next]);
            block.may[id] = node.successors().fold(block.sure[id], |set, next| set | block.may[next]);
        }
        block
    }

    pub fn member(&self, station: StationId) -> Option<usize> {
        (station.index() / StationSet::CAPACITY == self.index)
            .then_some(station.index() % StationSet::CAPACITY)
    }

    /// Keeps the journey if it is undecided. True if every plan serves it.
    pub fn add(&mut self, start: NodeId, member: usize, worth: Worth) -> bool {
        let is_sure = self.sure[start].contains(member);
        if !is_sure && self.may[start].contains(member) {
            self.rows.push(Row { start, member: member as u16, worth });
            self.wanted[start].insert(member);
        }
        is_sure
    }

    /// Follows the undecided journeys through the network, once all have been added.
    pub fn trace(&mut self, graph: &Graph) {
        for (id, node) in graph.nodes.entries().rev() {
            let open = self.open(id);
            for next in node.successors().filter(|_| !open.is_empty()) {
                self.wanted[next] |= open & self.may[next];
            }
        }
    }

    /// The wanted destinations that still depend on the plan from this node on.
    pub fn open(&self, node: NodeId) -> StationSet {
        self.wanted[node].without(self.sure[node])
    }

    pub fn uses(&self, from: NodeId, to: NodeId) -> bool {
        !(self.open(from) & self.may[to]).is_empty()
    }
}
