//! The K earliest arrivals in a departure window, sensible or not.
//!
//! This is the algorithm of Martins and Santos, as Yang, Wang, Hu, Li and Xu modified it for the
//! time-dependent model. After one tree of earliest arrivals, each further journey gives every node
//! of the last one a copy that is reached by its best incoming edge not yet used; a boarding edge
//! counts as one edge for each of its trains. It costs one tree and O(K × length × degree).
//!
//! The trains of a queue need not all run on, so each that does has a node of its own for those who
//! stay aboard.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::range_query::RangeQuery;
use super::services::{PointId, Services, Train};
use crate::access::{Journey, Leg};
use crate::model::{Duration, Id, IdVec, PlatformId, StationId, Time, id_types};

id_types!(NodeId, EdgeId, CopyId);

/// The tree first reaches this far past the earliest arrival, and twice as far whenever that is too little.
const FIRST_REACH: Duration = Duration::minutes(10);

#[derive(Clone, Copy)]
pub(super) enum Crossing {
    Walk(Duration),
    /// After a walk, onto any train of a queue that has not left.
    Board(PointId, Duration),
    /// After a walk, onto one train.
    BoardTrain(Train, Duration),
    /// To the end of a trip, and on as this train.
    RunOn(Train),
    /// On the same train, until it leaves this call.
    Stay(PointId),
    Alight(PointId),
    /// Only in the time-expanded model.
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
    fn nodes_of(&self, station: StationId) -> [NodeId; 2] {
        [0, self.services.network.stations.len()].map(|first| NodeId::new(first + station.index()))
    }

    /// The nodes from which a platform's trains are boarded, each with its walk.
    pub(super) fn entrances(&self, platform: PlatformId, waiting: NodeId) -> Vec<(NodeId, Duration)> {
        let origins = self.services.network.links.origins(platform).iter();
        origins
            .map(|link| (self.nodes_of(link.station)[0], link.walk))
            .chain([(waiting, Duration::ZERO)])
            .collect()
    }

    pub(super) fn add_last_walks(&mut self, alighted: NodeId, platform: PlatformId) {
        for link in self.services.network.links.destinations(platform) {
            self.add_edge(alighted, self.nodes_of(link.station)[1], Crossing::Walk(link.walk));
        }
    }

    /// A node for getting off at each platform, one for waiting there, and one for each call of each queue.
    pub fn time_dependent(services: &'a Services) -> Self {
        let (mut this, network) = (Self::empty(services), &services.network);
        let platforms: IdVec<_, [NodeId; 2]> =
            network.platforms.iter().map(|_| [this.add_node(), this.add_node()]).collect();
        let aboard: IdVec<PointId, NodeId> = services.points.iter().map(|_| this.add_node()).collect();
        let mut staying = FxHashMap::default();
        for (from, _) in network.runs_on.pairs() {
            staying.entry(from).or_insert_with(|| this.add_node());
        }
        let staying_on = |Train { point, number }| staying.get(&services.trip(point, number)).copied();
        for id in network.platforms.ids() {
            let [alighted, waiting] = platforms[id];
            this.add_last_walks(alighted, id);
            for change in &network.changes[id] {
                this.add_edge(alighted, platforms[change.to][1], Crossing::Walk(change.walk));
            }
            let entrances = this.entrances(id, waiting);
            for (&point, &(from, walk)) in
                services.leaving[id].iter().flat_map(|point| entrances.iter().map(move |own| (point, own)))
            {
                this.add_edge(from, aboard[point], Crossing::Board(point, walk));
                for train in services.trains(point).filter(|_| services.points[point].runs_on) {
                    if let Some(to) = staying_on(train) {
                        this.add_edge(from, to, Crossing::BoardTrain(train, walk));
                    }
                }
            }
        }
        let ends = services.points.entries().filter(|(_, point)| point.is_last && point.runs_on);
        for train in ends.flat_map(|(end, _)| services.trains(end)) {
            let Some(from) = staying_on(train) else { continue };
            for &next in services.onward(train.point, train.number) {
                for to in std::iter::once(aboard[next.point]).chain(staying_on(next)) {
                    this.add_edge(from, to, Crossing::RunOn(next));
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
            let journeys: Vec<Journey> = found
                .into_iter()
                .take(count)
                .map(|copy| search.journey(copy, [origin, destination]))
                .collect();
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
        let departure = |Train { point, number }, walk: Duration| {
            let leaves = *services.departures(point).get(number)?;
            (leaves - walk >= time && (from.index() != Self::ORIGIN || leaves - walk <= self.until))
                .then_some((leaves, number))
        };
        let (time, train) = match self.graph.edges[edge].2 {
            Crossing::Board(point, walk) => {
                departure(Train { point, number: services.first_train(point, time + walk)? + skipped }, walk)?
            }
            _ if skipped > 0 => return None,
            Crossing::BoardTrain(train, walk) => departure(train, walk)?,
            Crossing::RunOn(Train { point, number }) => (services.departures(point)[number], number),
            Crossing::Walk(walk) => (time + walk, 0),
            Crossing::Stay(point) => (services.departures(point)[train], train),
            Crossing::Alight(point) => (services.arrivals(point)[train], 0),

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

    fn journey(&self, copy: CopyId, ends: [StationId; 2]) -> Journey {
        let ways = std::iter::successors(Some(copy), |&copy| Some(self.copies[copy].way.from))
            .take_while(|copy| copy.index() != Self::ORIGIN);
        let (services, mut legs, mut alight) = (self.graph.services, Vec::new(), None);
        for way in ways.map(|copy| self.copies[copy].way) {
            let (board, stays_aboard) = match self.graph.edges[way.edge].2 {
                Crossing::Board(point, _) | Crossing::BoardTrain(Train { point, .. }, _) => (point, false),
                Crossing::RunOn(train) => (train.point, true),
                Crossing::Alight(point) => {
                    alight = Some(point);
                    continue;
                }
                _ => continue,
            };
            let alight = alight.take().unwrap_or_else(|| services.end(board));
            legs.push(Leg { stays_aboard, ..services.leg(board, alight, way.train) });
        }
        legs.reverse();
        Journey::new(&services.network, ends, legs)
    }
}
