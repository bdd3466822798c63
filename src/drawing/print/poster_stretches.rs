//! Cuts a branch into the few stretches that a poster has room for.
//!
//! A stretch gets the soonest time of its stations, which sends those bound for the others off early. The
//! cuts minimise those lost minutes plus a price for each row, by Bellman's segmentation: quadratic in the
//! stations of the branch.

use std::ops::Range;

use super::poster::Until;
use crate::model::{Duration, Time};

/// A further row must save this much in all, such as a quarter of an hour for each of ten stations.
const PRICE_OF_A_ROW: Duration = Duration::minutes(150);

/// A station that cannot be reached never shares a stretch with one that can.
pub(super) fn stretches(stations: &[Until]) -> Vec<Range<usize>> {
    let times =
        stations.iter().filter_map(|&until| if let Until::Time(time) = until { Some(time) } else { None });
    // So late that a station which never closes is worth a row of its own.
    let dawn = times.max().unwrap_or(Time::START) + PRICE_OF_A_ROW * 2;
    let seconds = |until: Until| match until {
        Until::Time(time) => Some(i64::from(time.seconds())),
        Until::AllNight => Some(i64::from(dawn.seconds())),
        Until::Never | Until::Walk => None,
    };
    // For the stations up to each: the least cost, and where its last stretch starts.
    let mut best = vec![(0, 0)];
    for end in 1..=stations.len() {
        let is_reached = stations[end - 1] != Until::Never;
        let (mut soonest, mut sum, mut count, mut cheapest) = (i64::MAX, 0, 0, (i64::MAX, 0));
        for start in (0..end).rev().take_while(|&start| (stations[start] != Until::Never) == is_reached) {
            if let Some(seconds) = seconds(stations[start]) {
                (soonest, sum, count) = (soonest.min(seconds), sum + seconds, count + 1);
            }
            let cost = best[start].0 + i64::from(PRICE_OF_A_ROW.seconds()) + sum - soonest * count;
            cheapest = cheapest.min((cost, start));
        }
        best.push(cheapest);
    }
    let (mut cuts, mut end) = (Vec::new(), stations.len());
    while end > 0 {
        cuts.push(best[end].1..end);
        end = best[end].1;
    }
    cuts.reverse();
    cuts
}
