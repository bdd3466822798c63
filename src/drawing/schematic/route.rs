//! The ways along the grid from one point to another, with two bends at most.

use std::f32::consts::SQRT_2;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::grid::{GridPoint, Heading};

/// By the eighths that a line turns. Every other cost of a layout is in these units.
pub const BEND_COST: [f32; 5] = [0.0, 1.0, 1.5, 6.0, 12.0];
/// For a leg of one step between two bends, which reads as a kink.
const KINK_COST: f32 = 0.6;
/// For each step, so that level and upright track prevails.
const DIAGONAL_COST: f32 = 0.12;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leg {
    pub heading: Heading,
    pub steps: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Route {
    legs: [Leg; 3],
    count: usize,
    /// The directions in which it leaves its two ends.
    pub ports: [Heading; 2],
    pub length: f32,
    /// Of its bends and diagonals.
    pub cost: f32,
    /// The area between it and its chord, positive if it runs to the right of that.
    pub area: f32,
}

impl Route {
    fn new(own: &[Leg]) -> Self {
        let mut route = Self { count: own.len(), ..Self::default() };
        route.legs[..own.len()].copy_from_slice(own);
        route.ports = [own[0].heading, own[own.len() - 1].heading.opposite()];
        let mut at = GridPoint::default();
        for leg in own {
            let (next, steps) = (at + leg.heading.step() * leg.steps, leg.steps as f32);
            route.length += steps * if leg.heading.is_diagonal() { SQRT_2 } else { 1.0 };
            route.cost += steps * if leg.heading.is_diagonal() { DIAGONAL_COST } else { 0.0 };
            route.area += at.cross(next) as f32 / 2.0;
            at = next;
        }
        route.cost +=
            own.windows(2).map(|legs| BEND_COST[legs[0].heading.angle_to(legs[1].heading)]).sum::<f32>();
        route.cost += if own.len() == 3 && own[1].steps == 1 { KINK_COST } else { 0.0 };
        route
    }

    /// `None` unless the corners make up to three legs along the grid.
    pub fn through(corners: &[GridPoint]) -> Option<Self> {
        let leg = |ends: &[GridPoint]| {
            let offset = ends[1] - ends[0];
            Some(Leg { heading: Heading::of(offset)?, steps: offset.steps() })
        };
        let legs: Vec<Leg> = corners.windows(2).map(leg).collect::<Option<_>>()?;
        (1..=3).contains(&legs.len()).then(|| Self::new(&legs))
    }

    pub fn legs(&self) -> &[Leg] {
        &self.legs[..self.count]
    }

    /// With both its ends.
    pub fn corners(&self, from: GridPoint) -> Vec<GridPoint> {
        let mut corners = vec![from];
        for leg in self.legs() {
            corners.push(corners[corners.len() - 1] + leg.heading.step() * leg.steps);
        }
        corners
    }
}

/// Lists the routes for each offset once.
#[derive(Default)]
pub struct Routes(FxHashMap<GridPoint, Rc<[Route]>>);

impl Routes {
    /// The cheapest first. There is one for every offset but zero.
    pub fn to(&mut self, offset: GridPoint) -> Rc<[Route]> {
        Rc::clone(self.0.entry(offset).or_insert_with(|| list(offset).into()))
    }
}

fn list(offset: GridPoint) -> Vec<Route> {
    const TURNS: [i8; 4] = [1, -1, 2, -2];
    let steps = offset.steps();
    let straight = Heading::of(offset).map(|heading| Route::new(&[Leg { heading, steps }]));
    let mut routes = Vec::from_iter(straight);
    // A long route needs no more places for its first bend than a short one.
    let firsts = (1..=steps + 1).step_by(1 + steps as usize / 8);
    for (first, turn) in Heading::ALL.into_iter().flat_map(|heading| TURNS.map(|turn| (heading, turn))) {
        let second = first.turned(turn);
        routes.extend(two_legs(offset, first, second).map(|legs| Route::new(&legs)));
        for (steps, last_turn) in firsts.clone().flat_map(|steps| TURNS.map(|turn| (steps, turn))) {
            let rest = two_legs(offset - first.step() * steps, second, second.turned(last_turn));
            routes.extend(rest.map(|[b, c]| Route::new(&[Leg { heading: first, steps }, b, c])));
        }
    }
    let longest = (offset.x as f32).hypot(offset.y as f32) * 1.5 + 3.0;
    routes.retain(|route| route.length <= longest);
    routes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    routes
}

/// By Cramer's rule.
fn two_legs(offset: GridPoint, first: Heading, second: Heading) -> Option<[Leg; 2]> {
    let determinant = first.step().cross(second.step());
    let leg = |heading: Heading, share: i32| {
        (share % determinant == 0 && share / determinant > 0)
            .then(|| Leg { heading, steps: share / determinant })
    };
    Some([leg(first, offset.cross(second.step()))?, leg(second, first.step().cross(offset))?])
}
