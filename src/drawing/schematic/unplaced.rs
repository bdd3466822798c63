//! A likely geography for a network that has none: stations lie as far apart as they are by track.
//!
//! It is stress minimisation by stochastic descent (Zheng, Pawar and Goodman, "Graph Drawing by
//! Stochastic Gradient Descent"), from several starts, of which the one with the fewest crossings wins.

use std::collections::VecDeque;

use crate::drawing::tracks::{Ends, Tracks};
use crate::model::{Id, IdVec, Point, StationId};

const ROUNDS: usize = 24;
/// Pairs of stations times starts, which bounds the time.
const EFFORT: usize = 400_000;
const MOST_STARTS: usize = 12;
/// Nearer pairs are all kept, and of the others only a sample if there are too many.
const NEAR: f64 = 6.0;

pub fn likely_places(tracks: &Tracks) -> IdVec<StationId, Point> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut pairs = distances(tracks, &mut random);
    let starts = (EFFORT / pairs.len().max(1)).clamp(1, MOST_STARTS);
    let tries = (0..starts).map(|_| descend(tracks.neighbours.len(), &mut pairs, &mut random));
    let mut places = tries.min_by_key(|places| crossings(tracks, places)).unwrap_or_default();
    lay_level(&mut places);
    places
}

/// In hops. Parts that no track joins lie side by side.
fn distances(tracks: &Tracks, random: &mut fastrand::Rng) -> Vec<(Ends, f64)> {
    let mut joined = tracks.neighbours.clone();
    for &[a, b] in &tracks.walks {
        joined[a].push(b);
        joined[b].push(a);
    }
    let count = joined.len();
    let (kept_share, apart) = (EFFORT as f64 / (count * count) as f64, (count as f64).sqrt() * 1.5);
    let mut pairs = Vec::new();
    for from in joined.ids() {
        let mut hops = IdVec::<StationId, Option<f64>>::filled(count, None);
        let mut queue = VecDeque::from([(from, 0.0)]);
        while let Some((here, covered)) = queue.pop_front() {
            if hops[here].is_none() {
                hops[here] = Some(covered);
                queue.extend(joined[here].iter().map(|&next| (next, covered + 1.0)));
            }
        }
        let all = hops.entries().skip(from.index() + 1).map(|(to, hops)| ([from, to], hops.unwrap_or(apart)));
        pairs.extend(all.filter(|pair| pair.1 <= NEAR || random.f64() < kept_share));
    }
    pairs
}

fn descend(count: usize, pairs: &mut [(Ends, f64)], random: &mut fastrand::Rng) -> IdVec<StationId, Point> {
    let mut places: IdVec<StationId, Point> =
        (0..count).map(|_| Point { x: random.f64(), y: random.f64() }).collect();
    let first_step = pairs.iter().map(|pair| pair.1 * pair.1).fold(1.0, f64::max);
    for round in 0..ROUNDS {
        let step = first_step * (0.1 / first_step).powf(round as f64 / (ROUNDS - 1) as f64);
        random.shuffle(pairs);
        for &([a, b], distance) in &*pairs {
            let offset = places[b] - places[a];
            let length = offset.length().max(1e-9);
            let share = (step / (distance * distance)).min(1.0) * (length - distance) / (2.0 * length);
            (places[a], places[b]) = (places[a] + offset * share, places[b] - offset * share);
        }
    }
    places
}

fn crossings(tracks: &Tracks, places: &IdVec<StationId, Point>) -> usize {
    let stretches: Vec<[Point; 2]> =
        tracks.stretches.keys().map(|ends| ends.map(|end| places[end])).collect();

    let crossed = |(index, &own): (usize, &[Point; 2])| {
        stretches[..index].iter().filter(|&&other| Point::segments_cross(own, other)).count()
    };
    stretches.iter().enumerate().map(crossed).sum()
}

/// Turns the longest axis of the places level, as screens are wide.
fn lay_level(places: &mut [Point]) {
    let centre = places.iter().fold(Point::default(), |sum, &at| sum + at) * (places.len() as f64).recip();
    let moments = places
        .iter()
        .map(|&at| at - centre)
        .fold(Point::default(), |sum, Point { x, y }| sum + Point { x: x * x - y * y, y: 2.0 * x * y });
    let turn = -moments.y.atan2(moments.x) / 2.0;
    places.iter_mut().for_each(|place| *place = (*place - centre).turned(turn));
}
