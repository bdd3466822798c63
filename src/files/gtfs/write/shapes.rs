//! Finds the published trip whose shape covers a trip that is added, extended or cut short.

use std::cmp::Reverse;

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
