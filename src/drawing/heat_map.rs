//! Every pair's latest departure as a coloured cell, with the stations in the order of their lines.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::theme::Palette;
use crate::access::Latest;
use crate::model::{Colour, Duration, IdVec, LineId, Network, StationId, Time};

pub struct HeatMap {
    /// Each station once, under the first of its lines.
    pub order: Vec<(LineId, StationId)>,
    /// The times at the two ends of the colour scale.
    pub scale: RangeInclusive<Time>,
}

impl HeatMap {
    /// The scale covers all but the extremes of the published timetable, so plans share it.
    pub fn new(network: &Network, published: &Latest) -> Self {
        let mut patterns: Vec<_> = network.patterns.iter().collect();
        patterns.sort_by_key(|pattern| (pattern.direction, Reverse(pattern.calls.len())));
        let mut is_listed = IdVec::filled(network.stations.len(), false);
        let all = patterns.iter().flat_map(|pattern| {
            pattern.stations().map(|station| (network.line_of_route[pattern.route], station))
        });
        let order = all.filter(|&(_, station)| !std::mem::replace(&mut is_listed[station], true)).collect();
        let curve = published.closing_curve();
        let when = |share: f64| {
            curve.iter().find(|point| point.1 <= share * curve[0].1).map_or(Time::at(23, 0), |point| point.0)
        };
        let quarter = Duration::minutes(15);
        Self { order, scale: when(0.98).floor_to(quarter)..=(when(0.02) + quarter).floor_to(quarter) }
    }

    /// Row by row: origins down, destinations across.
    pub fn cells<T: Copy>(&self, latest: &Latest, palette: &Palette, paint: impl Fn(Colour) -> T) -> Vec<T> {
        let (first, blank) = (*self.scale.start(), paint(palette.canvas));
        let minutes = (*self.scale.end() - first).steps_of(Duration::minutes(1));
        let ramp: Vec<T> =
            (0..=minutes).map(|minute| paint(Palette::sequential(minute as f32 / minutes as f32))).collect();
        let colour = |time: Time| ramp[((time - first).seconds() / 60).clamp(0, minutes) as usize];
        let mut cells = Vec::with_capacity(self.order.len().pow(2));
        for &(_, from) in &self.order {
            cells.extend(self.order.iter().map(|&(_, to)| latest.departure(from, to).map_or(blank, colour)));
        }
        cells
    }
}
