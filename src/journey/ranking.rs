//! The K earliest arrivals in a departure window, sensible or not.
//!
//! This is the algorithm of Martins and Santos, as Yang, Wang, Hu, Li and Xu modified it for the
//! time-dependent model. After one tree of earliest arrivals, each further journey gives every node
//! of the last one a copy that is reached by its best incoming edge not yet used; a boarding edge
//! counts as one edge for each of its trains. It costs one tree and O(K × length × degree).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::range_query::RangeQuery;
use super::services::{PointId, Services};
use crate::access::Journey;
use crate::model::{Duration, Id, IdVec, StationId, Time, id_types};

id_types!(NodeId, EdgeId, CopyId);

/// The tree first reaches this far past the earliest arrival, and twice as far whenever that is too little.
const FIRST_REACH: Duration = Duration::minutes(10);

#[derive(Clone, Copy)]
pub(super) enum Crossing {
    Walk(Duration),
    /// Onto any train of a queue that has not left.
    Board(PointId),
    /// On the same train, until it leaves this call.
    Stay(PointId),
    Alight(PointId),
    /// In the time-expanded model: onto one train, and waiting until a time.
    #[cfg(any(test, feature = "internals"))]
    BoardTrain(PointId, usize),
    #[cfg(any(test, feature = "internals"))]
    WaitUntil(Time),
}

/// The first nodes are each station as an origin, and then each as a destination.
pub struct Ranking<'a> {
    pub(super) services: &'a Services,
    edges: IdVec<EdgeId, (NodeId, NodeId, Crossing)>,
    incoming: IdVec<NodeId, Vec<EdgeId>>,
    outgoing: IdVec<NodeId, Vec<EdgeId>>,
    /// Each node's place in the tree. It is cleared after each search, as far as that went.
    first: IdVec<NodeId, Option<CopyId>>,
}

/// One way of reaching a node, the earliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    time: Time,
    train: usize,
    edge: EdgeId,
    from: CopyId,
    /// How many trains that could have been boarded were let go.
    skipped: usize,
}

struct NodeCopy {
    node: NodeId,
    /// The origin's leads from itself.
    way: Way,
    /// `None` until it has been looked for.
    next: Option<Option<CopyId>>,
}

struct Search<'a, 'b> {
    graph: &'a mut Ranking<'b>,
    until: Time,
    horizon: Time,
    copies: IdVec<CopyId, NodeCopy>,
    unused: FxHashMap<NodeId, BinaryHeap<Reverse<Way>>>,
}

impl<'a> Ranking<'a> {
    pub(super) fn empty(services: &'a Services) -> Self {
        let mut this = Self {
            services,
            edges: IdVec::default(),
            incoming: IdVec::default(),
            outgoing: IdVec::default(),
            first: IdVec::default(),
        };
        for _ in 0..services.network.stations.len() * 2 {
            this.add_node();
        }
        this
    }

    pub(super) fn add_node(&mut self) -> NodeId {
        self.incoming.push(Vec::new());
        self.outgoing.push(Vec::new());
        self.first.push(None)
    }

    pub(super) fn add_edge(&mut self, from: NodeId, to: NodeId, crossing: Crossing) {
        let edge = self.edges.push((from, to, crossing));
        self.outgoing[from].push(edge);
        self.incoming[to].push(edge);
    }

    /// As an origin, and as a destination.
    pub(super) fn nodes_of(&self, station: StationId) -> [NodeId; 2] {
        [0, self.services.network.stations.len()].map(|first| NodeId::new(first + station.index()))
    }

    /// A node for getting off at each platform, one for waiting there, and one for each call of each queue.
    pub fn time_dependent(services: &'a Services) -> Self {
        let (mut this, network) = (Self::empty(services), &services.network);
        let platforms: IdVec<_, [NodeId; 2]> =
            network.platforms.iter().map(|_| [this.add_node(), this.add_node()]).collect();
        let aboard: IdVec<PointId, NodeId> = services.points.iter().map(|_| this.add_node()).collect();
        for (id, platform) in network.platforms.entries() {
            let ([alighted, waiting], [origin, destination]) =
                (platforms[id], this.nodes_of(platform.station));
            this.add_edge(alighted, destination, Crossing::Walk(Duration::ZERO));
            for change in &network.changes[id] {
                this.add_edge(alighted, platforms[change.to][1], Crossing::Walk(change.walk));
            }
            for &point in &services.leaving[id] {
                for from in [origin, waiting] {
                    this.add_edge(from, aboard[point], Crossing::Board(point));
                }
            }
        }
        for (point, next) in services
            .points
            .ids()
            .filter(|&point| !services.points[point].is_last)
            .map(|point| (point, point.next()))
        {
            let place = services.points[next].place;
            if !services.points[next].is_last {
                this.add_edge(aboard[point], aboard[next], Crossing::Stay(next));
            }
            if place.alights {
                this.add_edge(aboard[point], platforms[place.platform][0], Crossing::Alight(next));
            }
        }
        this
    }

    /// The journeys that leave from `at` to `until`, by arrival.
    pub fn earliest(
        &mut self,
        RangeQuery { origin, destination, at, until }: RangeQuery,
        count: usize,
    ) -> Vec<Journey> {
        let (source, target) = (self.nodes_of(origin)[0], self.nodes_of(destination)[1]);
        let mut reach = FIRST_REACH;
        loop {
            let mut search = Search {
                horizon: self.services.close,
                graph: self,
                until,
                copies: IdVec::default(),
                unused: FxHashMap::default(),
            };
            search.grow_tree(source, at, target, reach);
            let mut found = Vec::from_iter(search.graph.first[target].filter(|_| origin != destination));
            while let Some(next) =
                found.last().filter(|_| found.len() < count).and_then(|&last| search.following(last))
            {
                found.push(next);
            }
            let journeys: Vec<Journey> =
                found.into_iter().take(count).map(|copy| search.journey(copy)).collect();
            for copy in search.copies.iter() {
                search.graph.first[copy.node] = None;
            }
            if journeys.len() == count || journeys.is_empty() || search.horizon >= self.services.close {
                return journeys;
            }
            reach = reach * 2;
        }
    }
}

impl Search<'_, '_> {
    const ORIGIN: usize = 0;

    fn cross(&self, edge: EdgeId, from: CopyId, skipped: usize) -> Option<Reverse<Way>> {
        let (services, Way { time, train, .. }) = (self.graph.services, self.copies[from].way);
        let departure = |point: PointId, train: usize| {
            let leaves = *services.departures(point).get(train)?;
            (leaves >= time && (from.index() != Self::ORIGIN || leaves <= self.until))
                .then_some((leaves, train))
        };
        let (time, train) = match self.graph.edges[edge].2 {
            Crossing::Board(point) => departure(point, services.first_train(point, time)? + skipped)?,
            _ if skipped > 0 => return None,
            Crossing::Walk(walk) => (time + walk, 0),
            Crossing::Stay(point) => (services.departures(point)[train], train),
            Crossing::Alight(point) => (services.arrivals(point)[train], 0),
            #[cfg(any(test, feature = "internals"))]
            Crossing::BoardTrain(point, train) => departure(point, train)?,
            #[cfg(any(test, feature = "internals"))]
            Crossing::WaitUntil(time) => (time, 0),
        };
        (time <= self.horizon).then_some(Reverse(Way { time, train, edge, from, skipped }))
    }

    /// Dijkstra's algorithm, until so long after the target is reached.
    fn grow_tree(&mut self, source: NodeId, time: Time, target: NodeId, reach: Duration) {
        let way = Way { time, train: 0, edge: EdgeId::new(0), from: CopyId::new(Self::ORIGIN), skipped: 0 };
        let (mut open, mut newest) =
            (BinaryHeap::new(), Some(self.copies.push(NodeCopy { node: source, way, next: Some(None) })));
        while let Some(copy) = newest {
            let NodeCopy { node, way, .. } = self.copies[copy];
            self.graph.first[node] = Some(copy);
            self.horizon = if node == target { self.horizon.min(way.time + reach) } else { self.horizon };
            let is_new = |edge: EdgeId| self.graph.first[self.graph.edges[edge].1].is_none();
            open.extend(
                self.graph.outgoing[node]
                    .iter()
                    .filter(|&&edge| is_new(edge))
                    .filter_map(|&edge| self.cross(edge, copy, 0)),
            );
            let next = std::iter::from_fn(|| open.pop())
                .map(|way| way.0)
                .find(|way| is_new(way.edge))
                .filter(|way| way.time <= self.horizon);
            newest = next.map(|way| {
                self.copies.push(NodeCopy { node: self.graph.edges[way.edge].1, way, next: None })
            });
        }
    }

    /// The next copy of a copy's node.
    fn following(&mut self, copy: CopyId) -> Option<CopyId> {
        let NodeCopy { node, way, next } = self.copies[copy];
        if let Some(known) = next {
            return known;
        }
        let before = if way.skipped == 0 { self.following(way.from) } else { None };
        let mut unused = self.unused.remove(&node).unwrap_or_else(|| {
            let others = self.graph.incoming[node].iter().filter(|&&edge| edge != way.edge);
            others
                .filter_map(|&edge| self.cross(edge, self.graph.first[self.graph.edges[edge].0]?, 0))
                .collect()
        });
        unused.extend(before.and_then(|before| self.cross(way.edge, before, 0)));
        unused.extend(self.cross(way.edge, way.from, way.skipped + 1));
        let next = unused.pop().map(|way| self.copies.push(NodeCopy { node, way: way.0, next: None }));
        self.unused.insert(node, unused);
        *self.copies[copy].next.insert(next)
    }

    fn journey(&self, copy: CopyId) -> Journey {
        let ways = std::iter::successors(Some(copy), |&copy| Some(self.copies[copy].way.from))
            .take_while(|copy| copy.index() != Self::ORIGIN);
        let (mut legs, mut alight) = (Vec::new(), PointId::new(0));
        for way in ways.map(|copy| self.copies[copy].way) {
            match self.graph.edges[way.edge].2 {
                Crossing::Alight(point) => alight = point,
                Crossing::Board(board) => legs.push(self.graph.services.leg(board, alight, way.train)),
                #[cfg(any(test, feature = "internals"))]
                Crossing::BoardTrain(board, train) => {
                    legs.push(self.graph.services.leg(board, alight, train))
                }
                _ => {}
            }
        }
        legs.reverse();
        Journey { legs }
    }
}
