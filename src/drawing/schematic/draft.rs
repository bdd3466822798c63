//! A layout in the making: nodes on the grid, a route for each run, and the exact cost of changing them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::aims::Aims;
use super::board::{Board, CLASH_COST, TOUCH_COST};
use super::grid::{GridPoint, Heading};
use super::route::{BEND_COST, Route, Routes};
use super::skeleton::{NodeId, RunEnd, RunId, Skeleton};
use crate::model::IdVec;

/// So much more does a bend count at a station than between two.
const AT_STATION: f32 = 1.35;
/// The share of their crowding and of their bends at stations that a move is hoped to spare its runs.
const HOPE: f32 = 0.35;
/// A route is chosen by ports that may yet change, so it may seem this much dearer than it proves.
const PORT_SLACK: f32 = 4.0;
/// Steps of free grid around the first layout.
const MARGIN: i32 = 16;

#[derive(Clone)]
pub struct Placing {
    pub nodes: IdVec<NodeId, GridPoint>,
    pub routes: IdVec<RunId, Route>,
}

pub struct Draft<'a> {
    pub skeleton: &'a Skeleton,
    pub aims: &'a Aims,
    pub placing: Placing,
    board: Board,
    routes: Routes,
    /// Whether a run's route says in which directions it leaves its nodes.
    has_ports: IdVec<RunId, bool>,
    /// What each run cost on the board when it was last lifted or laid.
    strain: IdVec<RunId, f32>,
    /// The least that a run can cost over an offset, on an empty board.
    floors: FxHashMap<(RunId, GridPoint), f32>,
    /// Kept between moves, to spare allocations.
    replaced: Vec<(Route, f32)>,
    junctions: Vec<NodeId>,
}

/// Shifts some nodes, and routes again the runs that are listed, which include all of theirs.
#[derive(Default)]
pub struct Move {
    pub nodes: Vec<NodeId>,
    pub shift: GridPoint,
    pub runs: Vec<RunId>,
    /// Routes the runs without regard to how those later in the list leave their nodes now.
    pub is_afresh: bool,
}

impl<'a> Draft<'a> {
    /// Nodes without a place take the free point nearest to their aim, and runs without a route the best that is left.
    pub fn new(
        skeleton: &'a Skeleton,
        aims: &'a Aims,
        nodes: &IdVec<NodeId, Option<GridPoint>>,
        routes: &IdVec<RunId, Option<Route>>,
    ) -> Self {
        let mut taken: FxHashSet<GridPoint> = nodes.iter().flatten().copied().collect();
        let mut place = |node: NodeId| {
            let free = || {
                GridPoint::nearest(aims.nodes[node])
                    .outwards()
                    .find(|&at| at.steps() <= GridPoint::LIMIT && taken.insert(at))
            };
            nodes[node].or_else(free).unwrap_or_default()
        };
        let nodes: IdVec<NodeId, GridPoint> = nodes.ids().map(&mut place).collect();
        let start = |run: RunId| nodes[skeleton.runs[run].nodes[0]];
        let corners = routes.entries().filter_map(|(run, route)| Some(route.as_ref()?.corners(start(run))));
        let points: Vec<GridPoint> = corners.flatten().chain(nodes.iter().copied()).collect();
        let bound = |pick: fn(i32, i32) -> i32, margin: i32| {
            let bound = points.iter().copied().reduce(|a, b| GridPoint::new(pick(a.x, b.x), pick(a.y, b.y)));
            (bound.unwrap_or_default() + GridPoint::new(margin, margin)).within_limit()
        };
        let mut draft = Self {
            skeleton,
            aims,
            board: Board::spanning(bound(i32::min, -MARGIN), bound(i32::max, MARGIN)),
            placing: Placing {
                nodes,
                routes: routes.iter().map(|route| route.unwrap_or_default()).collect(),
            },
            routes: Routes::default(),
            has_ports: routes.iter().map(Option::is_some).collect(),
            strain: IdVec::filled(routes.len(), CLASH_COST),
            floors: FxHashMap::default(),
            replaced: Vec::new(),
            junctions: Vec::new(),
        };
        for &at in draft.placing.nodes.iter() {
            draft.board.put_node(at, 1);
        }
        let mut runs: Vec<RunId> = routes.ids().collect();
        runs.sort_by_key(|&run| (routes[run].is_none(), draft.offset(run).steps()));
        for run in runs {
            if routes[run].is_none() {
                (draft.placing.routes[run], draft.has_ports[run]) = (draft.best_route(run, f32::MAX), true);
            }
            draft.put(run, 1);
        }
        draft
    }

    fn start(&self, run: RunId) -> GridPoint {
        self.placing.nodes[self.skeleton.runs[run].nodes[0]]
    }

    pub fn offset(&self, run: RunId) -> GridPoint {
        self.placing.nodes[self.skeleton.runs[run].nodes[1]] - self.start(run)
    }

    fn port(&self, RunEnd { run, end }: RunEnd) -> Heading {
        self.placing.routes[run].ports[end]
    }

    fn put(&mut self, run: RunId, count: i16) {
        self.board.put_route(self.start(run), &self.placing.routes[run], self.aims.runs[run].presence, count);
    }

    /// Of a run by itself.
    fn own_cost(&self, run: RunId) -> f32 {
        let (aim, offset) = (&self.aims.runs[run], self.offset(run));
        aim.bearing_cost(offset) + aim.route_cost(&self.placing.routes[run], offset.point().length() as f32)
    }

    /// Of a run that is off the board.
    fn run_cost(&mut self, run: RunId) -> f32 {
        self.strain[run] =
            self.board.route_cost(self.start(run), &self.placing.routes[run], self.aims.runs[run].presence);
        self.own_cost(run) + self.strain[run]
    }

    fn floor(&mut self, run: RunId, offset: GridPoint) -> f32 {
        let (aim, routes) = (&self.aims.runs[run], &mut self.routes);
        *self.floors.entry((run, offset)).or_insert_with(|| {
            let (routes, chord) = (routes.to(offset), offset.point().length() as f32);
            aim.bearing_cost(offset)
                + routes.iter().map(|route| aim.route_cost(route, chord)).fold(f32::MAX, f32::min)
        })
    }

    /// A hopeful guess at what a move costs, without touching the board. It turns down most moves.
    fn estimate(&mut self, change: &Move) -> f32 {
        let mut cost = -HOPE * self.junctions.iter().map(|&node| self.junction_cost(node)).sum::<f32>();
        for &node in &change.nodes {
            let at = self.placing.nodes[node];
            cost += self.aims.drift_cost(node, at + change.shift) - self.aims.drift_cost(node, at);
        }
        for &run in &change.runs {
            let [start, finish] =
                self.skeleton.runs[run].nodes.map(|node| i32::from(change.nodes.contains(&node)));
            if start != finish {
                cost +=
                    self.floor(run, self.offset(run) + change.shift * (finish - start)) - self.own_cost(run);
            }
            cost -= self.strain[run] * if self.strain[run] < TOUCH_COST { HOPE } else { 1.0 };
        }
        cost
    }

    /// Of a node that is off the board.
    fn node_cost(&self, node: NodeId) -> f32 {
        let at = self.placing.nodes[node];
        self.aims.drift_cost(node, at) + self.board.node_cost(at)
    }

    /// Of the bends that lines make at a node.
    fn junction_cost(&self, node: NodeId) -> f32 {
        let throughs = self.skeleton.nodes[node].throughs.iter();
        throughs
            .map(|through| through.weight * turn_cost(self.port(through.ends[0]), self.port(through.ends[1])))
            .sum()
    }

    /// What it would cost an end of a run to leave its node in each direction.
    fn port_costs(&self, own: RunEnd) -> [f32; 8] {
        let mut costs = [0.0; 8];
        for through in &self.skeleton.nodes[self.skeleton.runs[own.run].nodes[own.end]].throughs {
            let other = match through.ends {
                [first, other] | [other, first] if first == own && self.has_ports[other.run] => {
                    self.port(other)
                }
                _ => continue,
            };
            for heading in Heading::ALL {
                costs[heading.index()] += through.weight * turn_cost(heading, other);
            }
        }
        costs
    }

    /// For a run that is off the board. If all cost more than `most`, it is any of them.
    fn best_route(&mut self, run: RunId, most: f32) -> Route {
        let (aim, from, offset) = (&self.aims.runs[run], self.start(run), self.offset(run));
        let (routes, chord) = (self.routes.to(offset), offset.point().length() as f32);
        let ports = [0, 1].map(|end| self.port_costs(RunEnd { run, end }));
        let (mut best, mut least) =
            (routes.iter().find(|route| self.board.holds(from, route)).unwrap_or(&routes[0]), most);
        for route in routes.iter() {
            if aim.bend_cost(route) >= least {
                break;
            }
            let own = ports[0][route.ports[0].index()]
                + ports[1][route.ports[1].index()]
                + aim.route_cost(route, chord);
            if own < least && self.board.holds(from, route) {
                let cost = own + self.board.route_cost(from, route, aim.presence);
                if cost < least {
                    (best, least) = (route, cost);
                }
            }
        }
        *best
    }

    /// Takes what a move changes off the board, and returns what it cost there.
    fn lift(&mut self, change: &Move) -> f32 {
        let mut cost: f32 = self.junctions.iter().map(|&node| self.junction_cost(node)).sum();
        for &run in &change.runs {
            self.put(run, -1);
            cost += self.run_cost(run);
        }
        for &node in &change.nodes {
            self.board.put_node(self.placing.nodes[node], -1);
            cost += self.node_cost(node);
        }
        cost
    }

    /// Makes the move unless it costs more than `allowance`, and returns what it costs.
    pub fn attempt(&mut self, change: &Move, allowance: f32) -> Option<f32> {
        let is_free = |&node: &NodeId| {
            let to = self.placing.nodes[node] + change.shift;
            let is_left = || change.nodes.iter().any(|&other| self.placing.nodes[other] == to);
            self.board.contains(to) && (!self.board.has_node(to) || is_left())
        };
        if !change.nodes.iter().all(is_free) {
            return None;
        }
        self.junctions.clear();
        self.junctions.extend(change.runs.iter().flat_map(|&run| self.skeleton.runs[run].nodes));
        self.junctions.sort_unstable();
        self.junctions.dedup();
        if self.estimate(change) > allowance {
            return None;
        }

        let mut cost = -self.lift(change);
        self.replaced.clear();
        self.replaced.extend(change.runs.iter().map(|&run| (self.placing.routes[run], self.strain[run])));
        for &node in &change.nodes {
            self.placing.nodes[node] = self.placing.nodes[node] + change.shift;
            cost += self.node_cost(node);
            self.board.put_node(self.placing.nodes[node], 1);
        }
        change.runs.iter().for_each(|&run| self.has_ports[run] = !change.is_afresh);
        let mut laid = 0;
        for &run in &change.runs {
            let is_carried = self.skeleton.runs[run].nodes.iter().all(|node| change.nodes.contains(node));
            if !(is_carried && self.board.holds(self.start(run), &self.placing.routes[run])) {
                self.placing.routes[run] = self.best_route(run, allowance - cost + PORT_SLACK);
            }
            self.has_ports[run] = true;
            cost += self.run_cost(run);
            // Nothing that is still to come costs less than nothing.
            if cost > allowance {
                break;
            }
            self.put(run, 1);
            laid += 1;
        }
        cost += self.junctions.iter().map(|&node| self.junction_cost(node)).sum::<f32>();
        if cost > allowance {
            self.take_back(change, laid);
        }
        (cost <= allowance).then_some(cost)
    }

    /// `laid` of its runs are on the board.
    fn take_back(&mut self, change: &Move, laid: usize) {
        change.runs[..laid].iter().for_each(|&run| self.put(run, -1));
        for &node in &change.nodes {
            self.board.put_node(self.placing.nodes[node], -1);
            self.placing.nodes[node] = self.placing.nodes[node] - change.shift;
            self.board.put_node(self.placing.nodes[node], 1);
        }
        for (index, &run) in change.runs.iter().enumerate() {
            ((self.placing.routes[run], self.strain[run]), self.has_ports[run]) =
                (self.replaced[index], true);
            self.put(run, 1);
        }
    }

    /// Of the whole layout, found by taking it off the board.
    pub fn into_cost(mut self) -> (f32, Placing) {
        let (nodes, runs) = (self.skeleton.nodes.ids().collect(), self.skeleton.runs.ids().collect());
        let everything = Move { nodes, runs, ..Move::default() };
        self.junctions.clone_from(&everything.nodes);
        (self.lift(&everything), self.placing)
    }
}

/// For a line that leaves a node in both these directions.
fn turn_cost(a: Heading, b: Heading) -> f32 {
    BEND_COST[a.angle_to(b.opposite())] * AT_STATION
}
