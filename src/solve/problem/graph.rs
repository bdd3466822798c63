//! The space-time network of Yang, Di, Dessouky and Gao, "Collaborative optimization of last-train
//! timetable with passenger accessibility", with every candidate run of every movable train.
//!
//! A passenger rides hops and waits in queues. Each platform has a queue, and so does each place
//! where a train may be held or runs on: staying aboard there is boarding the train's next stretch.

use rustc_hash::FxHashMap;

use crate::model::{IdVec, PlatformId, StationId, Time, id_types};

id_types!(
    NodeId,
    /// One stretch of one train at one of its delays. No journey needs to board a run twice.
    RunId
);

#[derive(Clone, Copy)]
pub enum Kind {
    /// Aboard for one hop, with the run that it belongs to if the train is movable.
    Ride { run: Option<RunId>, alights_at: Option<PlatformId>, next: Option<NodeId> },
    /// In a queue, free to board one departure or to wait for a later one.
    Wait { board: Option<NodeId>, later: Option<NodeId> },
    /// At the origin.
    Start,
}

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    /// The places in queues that it leads to.
    pub joins: Vec<NodeId>,
    /// A ride whose destinations are open from here under every plan.
    pub surely: Option<NodeId>,
}

impl Node {
    pub fn successors(&self) -> impl Iterator<Item = NodeId> {
        let own = match self.kind {
            Kind::Ride { next, .. } => [next, None],
            Kind::Wait { board, later } => [board, later],
            Kind::Start => [None, None],
        };
        own.into_iter().flatten().chain(self.joins.iter().copied())
    }

    pub fn run(&self) -> Option<RunId> {
        if let Kind::Ride { run, .. } = self.kind { run } else { None }
    }
}

pub struct Graph {
    /// Each node comes after all that it leads to.
    pub nodes: IdVec<NodeId, Node>,
    /// The slot of the value that puts each run on the rails.
    pub runs: IdVec<RunId, usize>,
    pub starts: FxHashMap<(StationId, Time), NodeId>,
}
