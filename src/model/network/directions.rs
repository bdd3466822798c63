//! Sorts each line's patterns into two directions, and names them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::lines::Line;
use super::patterns::Pattern;
use crate::model::geo::Point;
use crate::model::ids::{DirectionId, Id, IdVec, LineId, PatternId, StationId};
use crate::model::timetable::Timetable;

#[derive(Clone, Debug)]
pub struct Direction {
    pub line: LineId,
    /// 0 or 1: the feed's `direction_id` where that can be trusted.
    pub side: u8,
    /// `towards Luohu`, or `clockwise`.
    pub heading: String,
    pub patterns: Vec<PatternId>,
}

pub(super) fn infer(
    timetable: &Timetable,
    lines: &IdVec<LineId, Line>,
    depots: &IdVec<StationId, bool>,
    patterns: &mut IdVec<PatternId, Pattern>,
) -> IdVec<DirectionId, Direction> {
    let mut directions = IdVec::default();
    for (line_id, line) in lines.entries() {
        let mut own: Vec<PatternId> =
            patterns.ids().filter(|&p| line.routes.contains(&patterns[p].route)).collect();
        own.sort_by_key(|&p| Reverse(patterns[p].calls.len()));
        let stated = stated_sides(line, &own, patterns);
        for &(pattern, side) in stated.iter().flatten() {
            patterns[pattern].is_misdirected = patterns[pattern].stated_direction != Some(side);
        }
        let sides = stated.unwrap_or_else(|| inferred_sides(&own, patterns));
        let stations_of = |pattern: &Pattern| {
            let [first, last] = pattern.ends_outside(depots);
            pattern.stations().take(last.index() + 1).skip(first.index()).collect::<Vec<_>>()
        };
        for side in [0, 1] {
            let members: Vec<PatternId> = sides.iter().filter(|s| s.1 == side).map(|s| s.0).collect();
            // Of the patterns that run to an end of the line, the busiest names the direction.
            let runs: Vec<_> = members.iter().map(|&p| (&patterns[p], stations_of(&patterns[p]))).collect();
            let left = || runs.iter().flat_map(|(_, stations)| &stations[..stations.len() - 1]);
            let work = |(pattern, stations): &&(&Pattern, Vec<StationId>)| {
                (
                    pattern.calls.iter().any(|call| call.boards),
                    !left().any(|station| Some(station) == stations.last()),
                    pattern.trips.len() * stations.len().pow(2),
                )
            };
            let Some((_, main)) = runs.iter().max_by_key(work) else { continue };
            let heading = heading(timetable, main);
            let direction =
                directions.push(Direction { line: line_id, side, heading, patterns: members.clone() });
            for pattern in members {
                patterns[pattern].direction = direction;
            }
        }
    }
    directions
}

/// `direction_id` is trusted within one route that uses both of its values, but not for a pattern that
/// runs against most trains of its value on every hop.
fn stated_sides(
    line: &Line,
    own: &[PatternId],
    patterns: &IdVec<PatternId, Pattern>,
) -> Option<Vec<(PatternId, u8)>> {
    let stated: Vec<_> =
        own.iter().map(|&p| Some((p, patterns[p].stated_direction?))).collect::<Option<_>>()?;
    if line.routes.len() > 1 || stated.iter().all(|s| s.1 == stated[0].1) {
        return None;
    }
    // By how many trains each hop is taken to lead towards side 0.
    let mut votes = FxHashMap::<(StationId, StationId), i64>::default();
    let sign = |side: u8| if side == 0 { 1 } else { -1 };
    for &(pattern, side) in &stated {
        let trains = patterns[pattern].trips.len() as i64 * sign(side);
        for (from, to) in patterns[pattern].hops() {
            *votes.entry((from, to)).or_default() += trains;
            *votes.entry((to, from)).or_default() -= trains;
        }
    }
    let checked = |(pattern, side): (PatternId, u8)| {
        let is_outvoted = patterns[pattern].hops().all(|hop| votes[&hop] * sign(side) < 0);
        (pattern, side ^ u8::from(is_outvoted))
    };
    Some(stated.into_iter().map(checked).collect())
}

/// Grows outwards from the longest pattern, always placing the pattern with the clearest evidence.
fn inferred_sides(own: &[PatternId], patterns: &IdVec<PatternId, Pattern>) -> Vec<(PatternId, u8)> {
    let mut sides = Vec::new();
    // Positive evidence points to side 0.
    let mut waiting: Vec<(PatternId, i64)> = own.iter().rev().map(|&p| (p, 0)).collect();
    while let Some(clearest) = (0..waiting.len()).max_by_key(|&i| waiting[i].1.abs()) {
        let (placed, evidence) = waiting.remove(clearest);
        let side = match evidence {
            0 => patterns[placed].stated_direction.unwrap_or(0),
            _ => u8::from(evidence < 0),
        };
        sides.push((placed, side));
        let order: FxHashMap<StationId, usize> = patterns[placed].stations().zip(0..).collect();
        for (other, evidence) in &mut waiting {
            let agreement = agreement(&patterns[placed], &order, &patterns[*other]);
            *evidence += if side == 0 { agreement } else { -agreement };
        }
    }
    sides
}

/// Positive if `other` runs the way of `placed`, negative if against it.
fn agreement(placed: &Pattern, order: &FxHashMap<StationId, usize>, other: &Pattern) -> i64 {
    let shared: Vec<usize> = other.stations().filter_map(|s| order.get(&s).copied()).collect();
    if shared.len() > 1 {
        // Shared track outweighs any number of mere meetings.
        return 1000 * shared.windows(2).map(|pair| pair[1].cmp(&pair[0]) as i64).sum::<i64>();
    }
    let ends = |pattern: &Pattern| (pattern.stations().next(), pattern.stations().next_back());
    let ((start, end), (other_start, other_end)) = (ends(placed), ends(other));
    i64::from(end == other_start || start == other_end) - i64::from(start == other_start || end == other_end)
}

fn heading(timetable: &Timetable, stations: &[StationId]) -> String {
    let name = |station: StationId| &timetable.stations[station].name;
    let (first, last) = (stations[0], stations[stations.len() - 1]);
    if first != last {
        return format!("towards {}", name(last));
    }
    let place = |&station: &StationId| {
        let station = &timetable.stations[station];
        station.at.or(station.lat_lon.map(|p| Point { x: p.lon, y: p.lat }))
    };
    let ring: Vec<Point> = stations.iter().filter_map(place).collect();
    let area: f64 = ring.windows(2).map(|p| (p[0].x - p[1].x) * (p[0].y + p[1].y)).sum();
    let goes_round = stations.len() > 3 && stations[1] != stations[stations.len() - 2];
    match area {
        _ if !goes_round || ring.len() < stations.len() || area == 0.0 => {
            format!("via {}", name(stations[1]))
        }
        ..0.0 => "clockwise".to_string(),
        _ => "anticlockwise".to_string(),
    }
}
