//! Why a station cannot be reached any more, and how close a passenger can still get.

use super::journey::{Journey, Leg, Walk};
use super::reach::Reach;
use super::rides::Alike;
use crate::model::{Connection, Duration, IdVec, Network, Plan, StationId, Time, station_places};

/// Where a passenger who follows the last journey's route, too late, is left standing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The last train for the first leg has left.
    Gone {
        last: Leg,
        bound_for: StationId,
        by: Duration,
        /// From the origin to that train.
        walk: Duration,
    },
    Missed(Connection),
}

impl Failure {
    /// Takes the first train that serves each leg. `None` if that gets there.
    pub fn of(network: &Network, plan: &Plan, journey: &Journey, clock: Time) -> Option<Self> {
        let first_walk = journey.first_walk(network).map_or(Duration::ZERO, Walk::takes);
        let mut before = None::<Leg>;
        for ride in journey.rides() {
            let walk = before.map_or(first_walk, |before| before.walk_to(network, &ride[0]));
            let (ready, trains) =
                (before.map_or(clock, |leg| leg.arrival) + walk, Alike::new(network, plan, ride));
            if let Some(caught) = trains.first_from(ready) {
                before = caught.last().copied();
                continue;
            }
            let (last, end) = (trains.last()?[0], ride[ride.len() - 1]);
            let bound_for = network.call(end.trip, end.alight).station;
            let gone = Self::Gone { last, bound_for, by: ready - last.departure, walk };
            return Some(before.map_or(gone, |before| {
                Self::Missed(Connection {
                    is_made_earlier: false,
                    calls: before.connection_to(&last),
                    station: network.call(before.trip, before.alight).station,
                    arrival: before.arrival,
                    departure: last.departure,
                    walk,
                })
            }));
        }
        None
    }

    pub fn describe(&self, network: &Network) -> String {
        match self {
            Self::Missed(connection) => connection.describe(network),
            Self::Gone { last, bound_for, by, walk } => {
                let (line, to) =
                    (&network.lines[network.line_of(last.trip)].name, network.station_name(*bound_for));
                let (from, at) = (network.name_at(last.trip, last.board), last.departure.brief());
                match *walk {
                    Duration::ZERO => format!("The last {line} train for {to} left {from} at {at}, {by} ago"),
                    _ => {
                        format!("The walk to {from} misses the last {line} train for {to}, at {at}, by {by}")
                    }
                }
            }
        }
    }
}

/// The open station nearest to `station`, with the metres between them where positions are real.
pub fn nearest_open(
    network: &Network,
    reach: &IdVec<StationId, Reach>,
    station: StationId,
) -> Option<(StationId, Option<f64>)> {
    let metres = |other: StationId| {
        Some(network.stations[station].lat_lon?.metres_to(network.stations[other].lat_lon?))
    };
    let open = || reach.entries().filter(|(_, reach)| reach.is_open).map(|(other, _)| other);
    let nearest = |distance: &dyn Fn(StationId) -> Option<f64>| {
        open().filter_map(|other| Some((other, distance(other)?))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    nearest(&metres).map(|(other, metres)| (other, Some(metres))).or_else(|| {
        let places = station_places(network);
        nearest(&|other| Some(places[other].distance_to(places[station]))).map(|(other, _)| (other, None))
    })
}
