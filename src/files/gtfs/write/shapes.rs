//! Finds the published trip whose shape covers a trip that is added, extended or cut short.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::table_edit::cell;
use crate::files::io::Result;
use crate::files::table::parse_number;
use crate::model::{Network, TripId};

#[derive(Clone, Copy)]
pub struct Cover {
    pub trip: TripId,
    /// How many calls it makes before the other trip starts.
    pub calls_before: usize,
}

/// Among the trains of its direction that call at all its stations in a row, the one that runs least far
/// beyond them; then the one that it is or copies, one at the same platforms, and the latest.
pub fn cover_of(network: &Network, trip: TripId, has_shape: impl Fn(TripId) -> bool) -> Option<Cover> {
    let (published, stations) = (network.published(), Vec::from_iter(network.pattern_of(trip).stations()));
    let like = network.service().like(published, trip);
    let mut covers = Vec::new();
    for &pattern in &published.directions[network.direction_of(trip)].patterns {
        let pattern = &published.patterns[pattern];
        let theirs = Vec::from_iter(pattern.stations());
        if let Some(calls_before) = theirs.windows(stations.len()).position(|part| part == stations) {
            covers.extend(pattern.trips.iter().map(|&trip| Cover { trip, calls_before }));
        }
    }
    covers.into_iter().filter(|cover| has_shape(cover.trip)).min_by_key(|cover| {
        let other = &published.trips[cover.trip];
        let calls = other.calls.iter().skip(cover.calls_before).zip(network.trips[trip].calls.iter());
        let other_platforms = calls.filter(|(theirs, ours)| theirs.stop != ours.stop).count();
        (other.calls.len(), cover.trip != like, other_platforms, Reverse(other.start()))
    })
}

/// The greatest `shape_dist_traveled` of each shape that states any.
pub fn lengths(draft: &mut Draft<'_>) -> Result<FxHashMap<String, f64>> {
    let (names, mut lengths) = (["shape_id", "shape_dist_traveled"], FxHashMap::<String, f64>::default());
    let Some(edit) = draft.edit("shapes.txt", &names).ok().flatten() else { return Ok(lengths) };
    let [shape, distance] = edit.columns(names);
    edit.for_each_row(|row| {
        if let Ok(distance) = parse_number(cell(row, distance), true) {
            let length = lengths.entry(cell(row, shape).to_string()).or_default();
            *length = length.max(distance);
        }
    })?;
    Ok(lengths)
}
