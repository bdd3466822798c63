//! The order of the lines that share a stretch, chosen so that they cross seldom, and at junctions.
//!
//! Two lines first take the sides on which they part. A descent then swaps neighbours along as much of
//! their common way as helps. The objective is that of Bast, Brosi and Storandt, "Efficient
//! Generation of Geographically Accurate Transit Maps".

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;

use crate::drawing::tracks::{Ends, Tracks, ends};
use crate::model::{IdVec, LineId, Point, StationId};

/// The lines of each stretch from left to right, looking from its smaller station.
pub type Lanes = BTreeMap<Ends, Vec<LineId>>;

/// What a crossing costs where tracks part, and where they do not.
const AT_JUNCTION: usize = 2;
const ON_PLAIN_TRACK: usize = 3;
const MOST_PASSES: usize = 8;

pub(super) struct Order<'a> {
    tracks: &'a Tracks,
    /// Each station's neighbours, anticlockwise, with the angle at which the track leaves for them.
    around: IdVec<StationId, Vec<(f64, StationId)>>,
    pub(super) lanes: Lanes,
}

/// `leaving` is the direction in which the track from a station to a neighbour starts.
pub fn order_lanes(tracks: &Tracks, leaving: impl Fn(StationId, StationId) -> Point) -> Lanes {
    let mut order = Order::new(tracks, leaving);
    order.lanes = tracks
        .stretches
        .iter()
        .map(|(&stretch, lines)| (stretch, order.by_parting(stretch, lines)))
        .collect();
    for _ in 0..MOST_PASSES {
        let crossed: Vec<StationId> =
            tracks.neighbours.ids().filter(|&station| order.cost_at(station) > 0).collect();
        if crossed.into_iter().filter(|&station| order.improve_at(station)).count() == 0 {
            break;
        }
    }
    order.lanes
}

impl<'a> Order<'a> {
    pub(super) fn new(tracks: &'a Tracks, leaving: impl Fn(StationId, StationId) -> Point) -> Self {
        let around = |(station, neighbours): (StationId, &Vec<StationId>)| {
            let angle = |Point { x, y }| f64::atan2(y, x);
            let mut around: Vec<_> =
                neighbours.iter().map(|&next| (angle(leaving(station, next)), next)).collect();
            around.sort_by(|a, b| a.0.total_cmp(&b.0));
            around
        };
        Self { tracks, around: tracks.neighbours.entries().map(around).collect(), lanes: Lanes::new() }
    }

    fn by_parting(&self, [a, b]: Ends, lines: &BTreeSet<LineId>) -> Vec<LineId> {
        let is_left = |one: LineId, other: LineId| {
            let ((ahead, by_ahead), (behind, by_behind)) =
                (self.part(one, other, a, b), self.part(one, other, b, a));
            // Every stretch of their common way must come to the same verdict, whichever way it points.
            let by_behind = by_behind.map(|is_left| !is_left);
            let verdict = if ahead < behind { by_ahead.or(by_behind) } else { by_behind.or(by_ahead) };
            verdict.unwrap_or((ahead < behind) == (one < other))
        };
        let mut order: Vec<LineId> = lines.iter().copied().collect();
        order.sort_by_cached_key(|&line| {
            lines.iter().filter(|&&other| other != line && is_left(other, line)).count()
        });
        order
    }

    /// Follows two lines to the station where they part, and says whether the first goes left there.
    fn part(
        &self,
        one: LineId,
        other: LineId,
        mut from: StationId,
        mut at: StationId,
    ) -> (StationId, Option<bool>) {
        for _ in 0..self.around.len() {
            let onward = |line: LineId| {
                let mut own = self.tracks.passages[at].iter().filter(|passage| passage.line == line);
                own.find_map(|passage| match passage.neighbours {
                    [back, next] | [next, back] if back == from => Some(next),
                    _ => None,
                })
            };
            let angle =
                |to: StationId| self.around[at].iter().find(|own| own.1 == to).map_or(0.0, |own| own.0);
            let turn = |to: StationId| (angle(to) - angle(from)).rem_euclid(TAU);
            match onward(one).zip(onward(other)) {
                Some((next, same)) if next == same => (from, at) = (at, next),
                parted => return (at, parted.map(|(own, others)| turn(own) > turn(others))),
            }
        }
        (at, None)
    }

    pub(super) fn cost_at(&self, station: StationId) -> usize {
        let passages = &self.tracks.passages[station];
        if passages.len() < 2 {
            return 0;
        }
        // Where a lane meets a small circle around the station, counted anticlockwise.
        let place = |line: LineId, towards: StationId| {
            let lanes = &self.lanes[&ends(station, towards)];
            let lane = lanes.iter().position(|&own| own == line).unwrap_or(0);
            let arm = self.around[station].iter().position(|own| own.1 == towards);
            (arm, if station < towards { lanes.len() - 1 - lane } else { lane })
        };
        let chords: Vec<_> =
            passages.iter().map(|own| (own.line, own.neighbours.map(|next| place(own.line, next)))).collect();
        let mut crossings = 0;
        for (index, &(line, [a, b])) in chords.iter().enumerate() {
            let is_inside = |place| a.min(b) < place && place < a.max(b);
            let others = chords[..index].iter().filter(|other| other.0 != line);
            crossings += others.filter(|(_, [c, d])| is_inside(*c) != is_inside(*d)).count();
        }
        crossings * if self.around[station].len() > 2 { AT_JUNCTION } else { ON_PLAIN_TRACK }
    }

    fn improve_at(&mut self, station: StationId) -> bool {
        let mut has_improved = false;
        for &next in &self.tracks.neighbours[station] {
            let count = self.lanes[&ends(station, next)].len();
            for (left, right) in
                (0..count).flat_map(|right| (right.saturating_sub(2)..right).map(move |left| (left, right)))
            {
                let lanes = &self.lanes[&ends(station, next)];
                let pair = [lanes[left], lanes[right]];
                let way = self.common_way(pair, station, next);
                // It is swapped up to each junction in turn, and to its end.
                let is_end = |&count: &usize| count == way.len() || self.around[way[count - 1]].len() > 2;
                let counts: Vec<usize> = (2..=way.len()).filter(is_end).collect();
                has_improved |= counts.into_iter().any(|count| self.try_swap(pair, &way[..count]));
            }
        }
        has_improved
    }

    fn common_way(&self, pair: [LineId; 2], from: StationId, first: StationId) -> Vec<StationId> {
        let mut way = vec![from, first];
        loop {
            let here = way[way.len() - 1];
            let is_onward = |&&next: &&StationId| {
                !way.contains(&next) && pair.iter().all(|line| self.lanes[&ends(here, next)].contains(line))
            };
            match self.tracks.neighbours[here].iter().find(is_onward) {
                Some(&next) => way.push(next),
                None => return way,
            }
        }
    }

    fn try_swap(&mut self, pair: [LineId; 2], way: &[StationId]) -> bool {
        let cost = |order: &Self| way.iter().map(|&station| order.cost_at(station)).sum::<usize>();
        let before = cost(self);
        self.swap(pair, way);
        let helps = cost(self) < before;
        if !helps {
            self.swap(pair, way);
        }
        helps
    }

    fn swap(&mut self, [one, other]: [LineId; 2], way: &[StationId]) {
        for stretch in way.windows(2) {
            for line in self.lanes.get_mut(&ends(stretch[0], stretch[1])).into_iter().flatten() {
                *line = if *line == one {
                    other
                } else if *line == other {
                    one
                } else {
                    *line
                };
            }
        }
    }
}
