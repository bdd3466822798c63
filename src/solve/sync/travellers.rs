//! The passengers who set out in a period.

use std::collections::BTreeMap;

use super::router::Router;
use crate::model::{Demand, Duration, Id, Network, Period, Plan, StationId, Time};

/// A passenger who cannot arrive within this long of the period's end has no journey.
const LONGEST_JOURNEY: Duration = Duration::hours(4);
/// A plan under which someone arrives this much after the last arrival before it counts as stranding them.
const GRACE: Duration = Duration::minutes(20);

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
    pub const LONGEST_PERIOD: Duration = Duration::hours(12);

    /// Those of the demand who have a journey under `plan`. Every other plan is judged on the same people.
    pub fn new(network: &Network, demand: &Demand, period: Period, plan: &Plan) -> Result<Self, String> {
        if period.length() > Self::LONGEST_PERIOD {
            return Err(format!("{period} is more than 12 hours; synchronise one part of the day at a time"));
        }
        let second = Duration::from_seconds(1);
        let streams = demand.rows().iter().map(|row| Stream {
            origin: row.origin,
            destination: row.destination,
            first: row.time.max(period.start),
            last: row.period().end.min(period.end) - second,
            weight: row.passengers.as_f64() / f64::from(row.period().length().seconds()),
        });
        let mut streams: Vec<Stream> =
            streams.filter(|stream| stream.first <= stream.last && stream.weight > 0.0).collect();
        streams.sort_by_key(|stream| stream.first);
        let mut this = Self { period, streams, horizon: period.end + LONGEST_JOURNEY, without_journey: 0.0 };

        let (count, mut last_arrival) = (network.stations.len(), period.end);
        let mut served_until = vec![Time::NEVER; count * count];
        Router::new(network, plan, &this, None).each_journey(|origin, destination, ready, arrival| {
            let until = &mut served_until[origin.index() * count + destination.index()];
            (*until, last_arrival) = (ready.max(*until), arrival.max(last_arrival));
        });
        let everyone = this.passengers();
        for stream in &mut this.streams {
            stream.last =
                stream.last.min(served_until[stream.origin.index() * count + stream.destination.index()]);
        }
        this.streams.retain(|stream| stream.first <= stream.last);
        (this.horizon, this.without_journey) = (last_arrival + GRACE, everyone - this.passengers());
        if this.streams.is_empty() {
            return Err(format!("nobody in the demand has a journey that starts from {period}"));
        }
        Ok(this)
    }

    fn passengers(&self) -> f64 {
        self.streams
            .iter()
            .map(|stream| stream.weight * f64::from((stream.last - stream.first).seconds() + 1))
            .sum()
    }

    /// Says so if crowds seem to set out at single instants, which a solver would time the trains to.
    pub fn doubt(&self) -> Option<String> {
        let mut instants = BTreeMap::<Time, usize>::new();
        self.streams
            .iter()
            .filter(|stream| stream.first == stream.last)
            .for_each(|stream| *instants.entry(stream.first).or_default() += 1);
        let is_bunched = instants.len() as f64 <= self.period.length().as_minutes() / 4.0 + 1.0
            && instants.values().sum::<usize>() > 20 * instants.len();
        is_bunched.then(|| "the demand sets out at only a few instants; if its rows are counts over intervals, state their length".to_string())
    }
}
