//! Spreads the plain stations evenly along their runs, and keeps them off bends and crossings.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Placing;
use super::grid::GridPoint;
use super::route::Route;
use super::skeleton::Skeleton;
use crate::drawing::tracks::{Ends, ends};
use crate::model::{IdVec, Point, StationId};

/// A station may leave its even place by so many twelfths of a hop, either way.
const NUDGES: usize = 5;
/// How near, in steps of the grid, a station may come at no cost to a gentle bend, and to a right
/// angle or another track.
const NEAR_BEND: f64 = 0.45;
const NEAR_CORNER: f64 = 0.8;

/// Where everything is on the plane.
#[derive(Default)]
pub struct Courses {
    pub places: IdVec<StationId, Point>,
    /// The bends of each stretch or walk that has any, from its smaller station.
    pub bends: BTreeMap<Ends, Vec<Point>>,
}

pub fn spread(skeleton: &Skeleton, placing: &Placing, stations: usize) -> Courses {
    let mut courses = Courses { places: IdVec::filled(stations, Point::default()), bends: BTreeMap::new() };
    let runs =
        || skeleton.runs.entries().map(|(id, run)| (run, placing.nodes[run.nodes[0]], &placing.routes[id]));
    let mut tracks_at = FxHashMap::<GridPoint, usize>::default();
    for (at, _) in runs().flat_map(|(_, from, route)| half_steps(from, route)) {
        *tracks_at.entry(at).or_default() += 1;
    }
    let mut taken = FxHashSet::default();
    for (node, at) in skeleton.nodes.iter().zip(placing.nodes.iter()) {
        courses.places[node.station] = at.point();
        taken.insert(finely(at.point()));
    }
    for (run, from, route) in runs() {
        let corners: Vec<Point> = route.corners(from).into_iter().map(GridPoint::point).collect();
        let mut marks = vec![0.0];
        corners.windows(2).for_each(|leg| marks.push(marks[marks.len() - 1] + leg[0].distance_to(leg[1])));
        let point_at = |along: f64| {
            let leg = marks[1..marks.len() - 1].partition_point(|&mark| mark <= along);
            corners[leg].towards(corners[leg + 1], (along - marks[leg]) / (marks[leg + 1] - marks[leg]))
        };
        let crossings = half_steps(from, route)
            .filter(|(at, _)| tracks_at[at] > 1)
            .map(|(_, along)| (along, NEAR_CORNER));
        let bends = route.legs().windows(2).zip(&marks[1..]).map(|(legs, &along)| {
            (along, if legs[0].heading.angle_to(legs[1].heading) > 1 { NEAR_CORNER } else { NEAR_BEND })
        });
        let hazards: Vec<(f64, f64)> = crossings.chain(bends).collect();
        let cost = |along: f64| {
            let nearness = hazards.iter().map(|&(at, near)| (1.0 - (along - at).abs() / near).max(0.0));
            nearness.sum::<f64>() + if taken.contains(&finely(point_at(along))) { 1000.0 } else { 0.0 }
        };
        let alongs = even_places(marks[marks.len() - 1], run.hops(), cost);
        for (&station, &along) in run.stations.iter().zip(&alongs).skip(1).take(run.hops() - 1) {
            courses.places[station] = point_at(along);
            taken.insert(finely(point_at(along)));
        }
        for (pair, alongs) in run.stations.windows(2).zip(alongs.windows(2)) {
            let is_between =
                |&(_, &mark): &(&Point, &f64)| alongs[0] + 1e-6 < mark && mark < alongs[1] - 1e-6;
            let mut bends: Vec<Point> =
                corners.iter().zip(&marks).filter(is_between).map(|bend| *bend.0).collect();
            if pair[0] > pair[1] {
                bends.reverse();
            }
            if !bends.is_empty() {
                courses.bends.insert(ends(pair[0], pair[1]), bends);
            }
        }
    }
    courses
}

fn finely(at: Point) -> [i64; 2] {
    [at.x, at.y].map(|along| (along * 32.0).round() as i64)
}

/// Every half step between a route's ends, in half steps from the origin, and how far along it is.
fn half_steps(from: GridPoint, route: &Route) -> impl Iterator<Item = (GridPoint, f64)> {
    let steps =
        route.legs().iter().flat_map(|leg| std::iter::repeat_n(leg.heading.step(), 2 * leg.steps as usize));
    let all = steps.clone().scan((from * 2, 0.0), |at, step| {
        *at = (at.0 + step, at.1 + step.point().length() / 2.0);
        Some(*at)
    });
    all.take(steps.count() - 1)
}

/// How far along each station lies, both ends included, by dynamic programming over their nudges.
fn even_places(length: f64, hops: usize, cost: impl Fn(f64) -> f64) -> Vec<f64> {
    const CHOICES: usize = 2 * NUDGES + 1;
    let along = |station: usize, choice: usize| {
        length * (station as f64 + (choice as f64 - NUDGES as f64) / 12.0) / hops as f64
    };
    let mut least: [f64; CHOICES] =
        std::array::from_fn(|choice| if choice == NUDGES { 0.0 } else { f64::MAX });
    let mut came_from = Vec::new();
    for station in 1..=hops {
        let through =
            |before: usize, choice: usize| least[before] + (before.abs_diff(choice) as f64 / 12.0).powi(2);
        let before: [usize; CHOICES] = std::array::from_fn(|choice| {
            (0..CHOICES).min_by(|&a, &b| through(a, choice).total_cmp(&through(b, choice))).unwrap_or(NUDGES)
        });
        least = std::array::from_fn(|choice| through(before[choice], choice) + cost(along(station, choice)));
        came_from.push(before);
    }
    let (mut places, mut choice) = (vec![0.0; hops + 1], NUDGES);
    for station in (1..=hops).rev() {
        (places[station], choice) = (along(station, choice), came_from[station - 1][choice]);
    }
    places
}
