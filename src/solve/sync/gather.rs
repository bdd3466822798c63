//! Gathers the travellers of a period, by routing the demand and keeping those who have a journey.

use super::router::Router;
use super::travellers::{Stream, Travellers};
use crate::model::{Demand, Duration, Id, Network, Period, Plan, Time};

/// A passenger who cannot arrive within this long of the period's end has no journey.
const LONGEST_JOURNEY: Duration = Duration::hours(4);
/// A plan under which someone arrives this much after the last arrival before it counts as stranding them.
const GRACE: Duration = Duration::minutes(20);

impl Travellers {
    pub const LONGEST_PERIOD: Duration = Duration::hours(12);

    /// Those of the demand who need a train, and have a journey under `plan`. Every other plan is judged on
    /// the same people.
    pub fn new(network: &Network, demand: &Demand, period: Period, plan: &Plan) -> Result<Self, String> {
        if period.length() > Self::LONGEST_PERIOD {
            return Err(format!("{period} is more than 12 hours; synchronise one part of the day at a time"));
        }
        let second = Duration::from_seconds(1);
        let by_train =
            demand.rows().iter().filter(|row| network.links.between(row.origin, row.destination).is_none());
        let streams = by_train.map(|row| Stream {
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
        Router::new(plan.network(network), plan, &this, None).each_journey(
            |origin, destination, ready, arrival| {
                let until = &mut served_until[origin.index() * count + destination.index()];
                (*until, last_arrival) = (ready.max(*until), arrival.max(last_arrival));
            },
        );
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
}
