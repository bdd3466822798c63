//! What a layout aims at, and what it costs to fall short: the evened-out geography, and room for
//! every station. Costs are in bends of an eighth of a turn.

use super::board::{BULK, Presence};
use super::grid::{GridPoint, SPACING};
use super::route::Route;
use super::skeleton::{NodeId, Run, RunId, Skeleton};
use crate::model::{IdVec, Point, StationId};

/// For each hop, times the square of the share by which it is too short, or too long.
const SQUEEZE_COST: f32 = 30.0;
const STRETCH_COST: f32 = 1.3;
/// Times 1 less the cosine of the angle by which a run is off its bearing.
const BEARING_COST: f32 = 5.0;
/// For each step by which a run bulges otherwise than it should.
const BULGE_COST: f32 = 0.3;
/// Times the square of the steps by which a node is off its place.
const DRIFT_COST: f32 = 0.008;

/// The least and the most room that a hop is thought to need, and the longest that a walk should be.
const HOP: [f64; 2] = [0.7 * SPACING, 1.3 * SPACING];
const WALK: f32 = 1.5;
/// The length of a walk counts as much as that of so many hops.
const WALK_WEIGHT: f32 = 2.5;

pub struct RunAim {
    hops: f32,
    weight: f32,
    pub shortest: f32,
    longest: f32,
    bearing: Point,
    /// Its mean distance to the right of its chord.
    bulge: f32,
    pub presence: Presence,
}

pub struct Aims {
    pub nodes: IdVec<NodeId, Point>,
    pub runs: IdVec<RunId, RunAim>,
}

impl Aims {
    pub fn new(skeleton: &Skeleton, places: &IdVec<StationId, Point>) -> Self {
        let hops =
            |run: &Run| Vec::from_iter(run.stations.windows(2).map(|hop| [places[hop[0]], places[hop[1]]]));
        let all: Vec<[Point; 2]> = skeleton.runs.iter().filter(|run| run.lines > 0).flat_map(hops).collect();
        let is_crossed = |run: &Run| {
            hops(run).iter().any(|&own| all.iter().any(|&other| Point::segments_cross(own, other)))
        };
        Self {
            nodes: skeleton.nodes.iter().map(|node| places[node.station]).collect(),
            runs: skeleton.runs.iter().map(|run| RunAim::new(run, places, is_crossed(run))).collect(),
        }
    }

    pub fn drift_cost(&self, node: NodeId, at: GridPoint) -> f32 {
        let offset = at.point() - self.nodes[node];
        offset.dot(offset) as f32 * DRIFT_COST
    }
}

impl RunAim {
    fn new(run: &Run, places: &IdVec<StationId, Point>, is_crossed: bool) -> Self {
        let course: Vec<Point> =
            run.stations.iter().map(|&station| places[station] - places[run.stations[0]]).collect();
        let (chord, hops) = (course[run.hops()], run.hops() as f32);
        let area: f64 = course.windows(2).map(|pair| pair[0].cross(pair[1]) / 2.0).sum();
        let needs = course.windows(2).map(|hop| (hop[0].distance_to(hop[1]) * 0.9).clamp(HOP[0], HOP[1]));
        let shortest = if run.lines == 0 { 1.0 } else { needs.sum::<f64>() as f32 };
        Self {
            hops: if run.lines == 0 { WALK_WEIGHT } else { hops },
            weight: run.weight,
            shortest,
            longest: if run.lines == 0 { WALK } else { (shortest * 1.1).max(chord.length() as f32 * 0.9) },
            // Which way a walk points hardly matters.
            bearing: chord.unit().unwrap_or_default() * if run.lines == 0 { 0.3 } else { 1.0 },
            bulge: (area / chord.length().max(SPACING)) as f32,
            presence: Presence {
                bulk: BULK + (run.lines.clamp(1, 5) as i16 - 1),
                // A crossing that the city does not have is worse than one that it has.
                shyness: if is_crossed || run.lines == 0 { 1 } else { 3 },
            },
        }
    }

    /// The part of its cost that is the same for every route over this offset.
    pub fn bearing_cost(&self, offset: GridPoint) -> f32 {
        let cosine = offset.point().unit().unwrap_or_default().dot(self.bearing) as f32;
        (self.bearing.length() as f32 - cosine).max(0.0) * BEARING_COST * self.hops.sqrt()
    }

    /// No route that comes later in a list costs less.
    pub fn bend_cost(&self, route: &Route) -> f32 {
        route.cost * self.weight
    }

    /// `chord` is the distance between its ends.
    pub fn route_cost(&self, route: &Route, chord: f32) -> f32 {
        let squeeze = (1.0 - route.length / self.shortest).max(0.0);
        let stretch = (route.length / self.longest - 1.0).max(0.0);
        self.bend_cost(route)
            + self.hops * (squeeze * squeeze * SQUEEZE_COST + stretch * stretch * STRETCH_COST)
            + (route.area / chord - self.bulge).abs() * BULGE_COST * self.hops.sqrt()
    }
}
