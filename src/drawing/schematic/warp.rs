//! Evens out a city's geography: the crowded centre grows and the long hops shrink, while every
//! station keeps its bearing from those around it.
//!
//! It is a least-squares deformation after Wang and Chi, "Focus+Context Metro Maps", solved by
//! descent with momentum. Finding the neighbours takes time quadratic in the stations.

use std::f64::consts::FRAC_PI_4;

use super::grid::SPACING;
use crate::drawing::tracks::{Ends, Tracks, ends};
use crate::model::{IdVec, Point, StationId, median};

const ROUNDS: usize = 900;
const MOMENTUM: f64 = 0.93;
/// A hop that is twice the usual length is drawn longer by 2 to this power.
const LENGTH_POWER: f64 = 0.15;
/// Between stations that no track joins, to leave room for their names.
const CLEARANCE: f64 = 1.7 * SPACING;
/// A hop's length in the outskirts and in the heart of a network, as shares of the usual spacing.
const ROOM: [f64; 2] = [0.78, 1.5];
/// So many junctions within so many hops' distance make such a heart.
const HEART: (f64, f64) = (7.0, 3.5);
/// Names need more room across than up, and screens are wide: the map is widened towards this shape, within limits.
const BEST_SHAPE: f64 = 1.5;
const WIDENING: [f64; 2] = [1.15, 1.6];
const WALK_LENGTH: f64 = 0.6 * SPACING;
const BEARING_WEIGHT: f64 = 0.12;
const CLEARANCE_WEIGHT: f64 = 0.6;
/// A street grid that is clearer than this is turned upright.
const CLEAR_GRID: f64 = 0.12;

/// Wants one station to lie in a direction from another.
struct Spring {
    ends: Ends,
    direction: Point,
    length: f64,
    /// Otherwise any greater length will do.
    is_taut: bool,
}

/// In steps of the grid, around the origin.
pub fn warp(tracks: &Tracks, geography: &IdVec<StationId, Point>) -> IdVec<StationId, Point> {
    let usual = tracks.usual_length(geography);
    let turn = -tilt(tracks, geography);
    let mut places: IdVec<StationId, Point> =
        geography.iter().map(|&at| at.turned(turn) * (SPACING / usual)).collect();
    rein_in(&mut places);
    let springs = springs(tracks, &places);
    let mut speeds = IdVec::filled(places.len(), Point::default());
    for _ in 0..ROUNDS {
        let mut pulls = IdVec::<StationId, (Point, f64)>::filled(places.len(), (Point::default(), 0.5));
        for spring in &springs {
            let [a, b] = spring.ends;
            let (pull, stiffness) = spring.pull(places[b] - places[a]);
            pulls[a] = (pulls[a].0 - pull, pulls[a].1 + stiffness);
            pulls[b] = (pulls[b].0 + pull, pulls[b].1 + stiffness);
        }
        for (station, &(pull, stiffness)) in pulls.entries() {
            speeds[station] = speeds[station] * MOMENTUM + pull * (0.8 / stiffness);
            places[station] = places[station] + speeds[station];
        }
    }
    rein_in(&mut places);
    widen(&mut places);
    places
}

fn widen(places: &mut [Point]) {
    let [(_, across), (_, up)] = Point::spans(places.iter(), SPACING);
    let shape = across / up;
    let factor = (BEST_SHAPE / shape).clamp(WIDENING[0], WIDENING[1]).sqrt();
    places.iter_mut().for_each(|place| *place = Point { x: place.x * factor, y: place.y / factor });
}

/// How long the hops at each station should be, as a share of the usual spacing.
fn room(tracks: &Tracks, places: &IdVec<StationId, Point>) -> IdVec<StationId, f64> {
    let is_junction =
        |&station: &StationId| tracks.neighbours[station].len() > 2 || tracks.is_linked[station];
    let junctions: Vec<Point> = places.ids().filter(is_junction).map(|station| places[station]).collect();
    let room = |&place: &Point| {
        let near = junctions.iter().map(|&other| 1.0 - (other - place).length() / (1.5 * HEART.1 * SPACING));
        let crowd: f64 = near.map(|nearness| (nearness * 1.5).clamp(0.0, 1.0)).sum();
        ROOM[0] + (ROOM[1] - ROOM[0]) * (crowd / HEART.0).min(1.0)
    };
    places.iter().map(room).collect()
}

impl Spring {
    /// On its second end, and how fast that grows with a move.
    fn pull(&self, offset: Point) -> (Point, f64) {
        if self.is_taut {
            return (self.direction * self.length - offset, 1.0);
        }
        let along = offset.dot(self.direction);
        let bearing = BEARING_WEIGHT * (SPACING / along.max(SPACING)).powi(2);
        let pull = (self.direction * along - offset) * bearing;
        match along < self.length {
            true => (pull + self.direction * ((self.length - along) * CLEARANCE_WEIGHT), CLEARANCE_WEIGHT),
            false => (pull, bearing),
        }
    }
}

/// Centres the places, and draws in those that lie absurdly far out, as a mistyped position does.
fn rein_in(places: &mut [Point]) {
    let centre = Point::median(places);
    let typical = median(places.iter().map(|at| at.distance_to(centre))).unwrap_or_default();
    let furthest = (typical * 8.0).clamp(20.0 * SPACING, 400.0 * SPACING);
    for place in places {
        let offset = *place - centre;
        *place = offset * (furthest / offset.length().max(furthest));
    }
}

/// The angle of the grid that the tracks follow, or 0 if they follow none.
fn tilt(tracks: &Tracks, places: &IdVec<StationId, Point>) -> f64 {
    let (mut sum, mut total) = (Point::default(), 0.0);
    for (&[a, b], lines) in &tracks.stretches {
        let (offset, weight) = (places[b] - places[a], lines.len() as f64);
        sum = sum + Point { x: weight, y: 0.0 }.turned(4.0 * offset.y.atan2(offset.x));
        total += weight;
    }
    let tilt = sum.y.atan2(sum.x) / 4.0;
    // Turned by nearly an eighth, a city would be hard to know again, and its grid is diagonal as it is.
    if sum.length() > CLEAR_GRID * total && tilt.abs() < FRAC_PI_4 * 0.75 { tilt } else { 0.0 }
}

fn springs(tracks: &Tracks, places: &IdVec<StationId, Point>) -> Vec<Spring> {
    let spring = |[a, b]: Ends, length: f64, is_taut: bool| {
        let direction = (places[b] - places[a]).unit().unwrap_or(Point { x: 1.0, y: 0.0 });
        Spring { ends: [a, b], direction, length, is_taut }
    };
    let hops = |[a, b]: Ends| places[a].distance_to(places[b]) / SPACING;
    let rooms = room(tracks, places);
    let room = |[a, b]: Ends| rooms[a].midpoint(rooms[b]);
    let length = |ends: Ends| SPACING * room(ends) * hops(ends).clamp(0.7, 8.0).powf(LENGTH_POWER);
    let stretch = |&ends: &Ends| spring(ends, length(ends), true);
    let walk = |&ends: &Ends| spring(ends, WALK_LENGTH * hops(ends).clamp(1.0, 3.0), true);
    let mut springs: Vec<Spring> =
        tracks.stretches.keys().map(stretch).chain(tracks.walks.iter().map(walk)).collect();

    let mut joined = IdVec::<StationId, Vec<(StationId, f64)>>::filled(places.len(), Vec::new());
    for &Spring { ends: [a, b], length, .. } in &springs {
        joined[a].push((b, length));
        joined[b].push((a, length));
    }
    let mut pairs: Vec<Ends> = places.ids().flat_map(|station| surrounding(places, station)).collect();
    pairs.sort_unstable();
    pairs.dedup();
    for [a, b] in pairs.into_iter().filter(|&[a, b]| joined[a].iter().all(|next| next.0 != b)) {
        // Stations on two arms of one junction cannot be further apart than the track lets them.
        let by_track = joined[a].iter().flat_map(|&(next, first)| {
            let onward = joined[next].iter().filter(|onward| onward.0 == b);
            onward.map(move |onward| (first + onward.1) * 0.65)
        });
        springs.push(spring(
            [a, b],
            by_track.fold(CLEARANCE * room([a, b]).max(1.0).sqrt(), f64::min),
            false,
        ));
    }
    springs
}

/// Pairs a station with the nearest other in each eighth of the compass.
fn surrounding(places: &IdVec<StationId, Point>, station: StationId) -> impl Iterator<Item = Ends> + use<> {
    let mut nearest: [Option<(f64, StationId)>; 8] = [None; 8];
    for (other, &place) in places.entries().filter(|&(other, _)| other != station) {
        let offset = place - places[station];
        let sides = [offset.x < 0.0, offset.y < 0.0, offset.x.abs() < offset.y.abs()];
        let own = &mut nearest[sides.iter().fold(0, |eighth, &side| eighth * 2 + usize::from(side))];
        if own.is_none_or(|own| offset.dot(offset) < own.0) {
            *own = Some((offset.dot(offset), other));
        }
    }
    nearest.into_iter().flatten().map(move |(_, other)| ends(station, other))
}
