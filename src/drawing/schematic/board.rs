//! What lies on each point of the grid, and what it costs to put something more there.
//!
//! Every cost is between two things and is the same whichever came first, so the cost of a layout
//! is the sum of those met while laying it, in any order.

use super::grid::{GridPoint, Heading};
use super::route::Route;

/// These three are multiplied by the shyness of the tracks.
const CROSSING_COST: f32 = 1.2;
/// For a bend on another track, where nobody can tell which goes where.
pub const TOUCH_COST: f32 = 25.0;
/// For a step along another track, or a track through a station that is not its own.
pub const CLASH_COST: f32 = 60.0;
/// For each unit of crowding, which keeps room between tracks for names.
const CROWDING_COST: f32 = 0.0011;
const REACH: usize = 3;
/// The crowding that a point of track adds around itself. A row has the width of a vector register.
const CROWDING: [[i16; 8]; 2 * REACH + 1] = [
    [0, 0, 2, 3, 2, 0, 0, 0],
    [0, 4, 9, 12, 9, 4, 0, 0],
    [2, 9, 30, 42, 30, 9, 2, 0],
    [3, 12, 42, 42, 42, 12, 3, 0],
    [2, 9, 30, 42, 30, 9, 2, 0],
    [0, 4, 9, 12, 9, 4, 0, 0],
    [0, 0, 2, 3, 2, 0, 0, 0],
];
/// The bulk of a single line, and of a station.
pub const BULK: i16 = 2;

/// How a run bears on what is near it.
#[derive(Clone, Copy)]
pub struct Presence {
    /// How much it crowds.
    pub bulk: i16,
    /// How much it minds being crossed.
    pub shyness: i16,
}

/// Tracks count by their shyness.
#[derive(Clone, Copy, Default)]
struct Occupants {
    nodes: i16,
    tracks: i16,
    bends: i16,
    /// The tracks that leave it eastwards, north-east, north and north-west.
    steps: [i16; 4],
}

pub struct Board {
    low: GridPoint,
    high: GridPoint,
    width: usize,
    occupants: Vec<Occupants>,
    crowding: Vec<i16>,
}

/// One step of a route.
struct Step {
    /// Its lower end, and its place among the steps that leave there.
    base: usize,
    axis: usize,
    /// Where it ends, unless that is the end of the route.
    inner: Option<usize>,
    ends_in_bend: bool,
}

impl Board {
    const BORDER: i32 = REACH as i32 + 2;

    pub fn spanning(low: GridPoint, high: GridPoint) -> Self {
        let size = high - low + GridPoint::new(1, 1) * (2 * Self::BORDER + 1);
        let (width, points) = (size.x as usize, size.x as usize * size.y as usize);
        Self { low, high, width, occupants: vec![Occupants::default(); points], crowding: vec![0; points] }
    }

    pub fn contains(&self, at: GridPoint) -> bool {
        (self.low.x..=self.high.x).contains(&at.x) && (self.low.y..=self.high.y).contains(&at.y)
    }

    pub fn holds(&self, from: GridPoint, route: &Route) -> bool {
        let mut at = from;
        route.legs().iter().all(|leg| {
            at = at + leg.heading.step() * leg.steps;
            self.contains(at)
        })
    }

    fn index(&self, at: GridPoint) -> usize {
        (at.y - self.low.y + Self::BORDER) as usize * self.width + (at.x - self.low.x + Self::BORDER) as usize
    }

    pub fn has_node(&self, at: GridPoint) -> bool {
        self.occupants[self.index(at)].nodes > 0
    }

    /// Of a node that is not on the board.
    pub fn node_cost(&self, at: GridPoint) -> f32 {
        let index = self.index(at);
        f32::from(self.occupants[index].tracks) * CLASH_COST
            + f32::from(self.crowding[index]) * f32::from(BULK) * CROWDING_COST
    }

    /// With a `count` of -1 it is taken off again.
    pub fn put_node(&mut self, at: GridPoint, count: i16) {
        let index = self.index(at);
        self.occupants[index].nodes += count;
        self.crowd(index, BULK * count);
    }

    /// Of a route that is not on the board.
    pub fn route_cost(&self, from: GridPoint, route: &Route, Presence { bulk, shyness }: Presence) -> f32 {
        let (mut crossings, mut touches, mut clashes, mut crowding) = (0, 0, 0, 0);
        walk(self.index(from), self.width, route, |Step { base, axis, inner, ends_in_bend }| {
            clashes += i32::from(self.occupants[base].steps[axis]);
            // Diagonals cross between the points of the grid.
            crossings += i32::from(match axis {
                1 => self.occupants[base + 1].steps[3],
                3 => self.occupants[base - 1].steps[1],
                _ => 0,
            });
            if let Some(index) = inner {
                let Occupants { nodes, tracks, bends, .. } = self.occupants[index];
                clashes += i32::from(nodes);
                crossings += i32::from(tracks);
                touches += i32::from(bends + if ends_in_bend { tracks } else { 0 });
                crowding += i32::from(self.crowding[index]);
            }
        });
        (crossings as f32 * CROSSING_COST + touches as f32 * TOUCH_COST + clashes as f32 * CLASH_COST)
            * f32::from(shyness)
            + crowding as f32 * f32::from(bulk) * CROWDING_COST
    }

    /// With a `count` of -1 it is taken off again.
    pub fn put_route(&mut self, from: GridPoint, route: &Route, presence: Presence, count: i16) {
        let (bulk, count) = (presence.bulk * count, presence.shyness * count);
        walk(self.index(from), self.width, route, |Step { base, axis, inner, ends_in_bend }| {
            self.occupants[base].steps[axis] += count;
            if let Some(index) = inner {
                self.occupants[index].tracks += count;
                self.occupants[index].bends += if ends_in_bend { count } else { 0 };
                self.crowd(index, bulk);
            }
        });
    }

    /// It wraps, so that even a hundred tracks on one point come off again exactly.
    fn crowd(&mut self, index: usize, bulk: i16) {
        let mut start = index - REACH * self.width - REACH;
        for row in &CROWDING {
            if let Some(own) = self.crowding[start..].first_chunk_mut::<8>() {
                *own = std::array::from_fn(|column| own[column].wrapping_add(row[column].wrapping_mul(bulk)));
            }
            start += self.width;
        }
    }
}

#[inline]
fn walk(from: usize, width: usize, route: &Route, mut visit: impl FnMut(Step)) {
    let stride = |heading: Heading| heading.step().y as isize * width as isize + heading.step().x as isize;
    let mut at = from;
    for (number, leg) in route.legs().iter().enumerate() {
        let (stride, is_last_leg) = (stride(leg.heading), number + 1 == route.legs().len());
        let (axis, is_upward) = (leg.heading.index() % 4, leg.heading.index() < 4);
        for left in (0..leg.steps).rev() {
            let next = at.wrapping_add_signed(stride);
            let inner = (left > 0 || !is_last_leg).then_some(next);
            visit(Step { base: if is_upward { at } else { next }, axis, inner, ends_in_bend: left == 0 });
            at = next;
        }
    }
}
