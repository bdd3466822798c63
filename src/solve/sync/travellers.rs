//! The passengers who set out in a period, as steady streams.

use std::collections::BTreeMap;

use crate::model::{Period, StationId, Time};

/// `weight` passengers reach the origin in each second from `first` to `last`, both included.
#[derive(Clone, Copy, Debug)]
pub struct Stream {
    pub origin: StationId,
    pub destination: StationId,
    pub first: Time,
    pub last: Time,
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub struct Travellers {
    pub period: Period,
    /// By when they start.
    pub(super) streams: Vec<Stream>,
    /// Nobody arrives later than this.
    pub(super) horizon: Time,
    /// Those who were left out, as they had no journey to begin with.
    pub without_journey: f64,
}

impl Travellers {
    pub(super) fn passengers(&self) -> f64 {
        self.streams
            .iter()
            .map(|stream| stream.weight * f64::from((stream.last - stream.first).seconds() + 1))
            .sum()
    }

    /// Says so if crowds seem to set out at single instants, which a solver would time the trains to.
    pub fn doubt(&self) -> Option<String> {
        let mut instants = BTreeMap::<Time, usize>::new();
        for stream in self.streams.iter().filter(|stream| stream.first == stream.last) {
            *instants.entry(stream.first).or_default() += 1;
        }
        let is_bunched = instants.len() as f64 <= self.period.length().as_minutes() / 4.0 + 1.0
            && instants.values().sum::<usize>() > 20 * instants.len();
        is_bunched.then(|| "the demand sets out at only a few instants; if its rows are counts over intervals, state their length".to_string())
    }
}
