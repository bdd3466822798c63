//! Why a station cannot be reached any more, and how close a passenger can still get.

use super::journey::{Journey, Leg};
use super::reach::Reach;
use crate::model::{
    Connection, Duration, IdVec, KeptConnection, Network, Plan, StationId, Time, TripCall, station_places,
};

/// Where a passenger who follows the last journey's route, too late, is left standing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The last train for the first leg has left.
    Gone {
        last: Leg,
        by: Duration,
    },
    Missed(Connection),
}

impl Failure {
    /// Takes the first train that serves each leg. `None` if that gets there.
    pub fn of(network: &Network, plan: &Plan, journey: &Journey, clock: Time) -> Option<Self> {
        let mut before = None::<Leg>;
        for leg in &journey.legs {
            let walk = before.map_or(Duration::ZERO, |before| before.walk_to(network, leg));
            let ready = before.map_or(clock, |before| before.arrival + walk);
            let trains = alike(network, plan, leg);
            let Some(&caught) =
                trains.iter().filter(|train| train.departure >= ready).min_by_key(|t| t.arrival)
            else {
                let last = *trains.iter().max_by_key(|train| train.departure)?;
                return Some(before.map_or(Self::Gone { last, by: ready - last.departure }, |before| {
                    Self::Missed(Connection {
                        calls: KeptConnection {
                            from: TripCall::new(before.trip, before.alight),
                            to: TripCall::new(last.trip, last.board),
                        },
                        station: network.call(before.trip, before.alight).station,
                        arrival: before.arrival,
                        departure: last.departure,
                        walk,
                    })
                }));
            };
            before = Some(caught);
        }
        None
    }

    pub fn describe(&self, network: &Network) -> String {
        match self {
            Self::Missed(connection) => connection.describe(network),
            Self::Gone { last, by } => format!(
                "The last {} train for {} left {} at {}, {by} ago",
                network.lines[network.line_of(last.trip)].name,
                network.name_at(last.trip, last.alight),
                network.name_at(last.trip, last.board),
                last.departure.brief(),
            ),
        }
    }
}

/// Every ride between the same two platforms.
fn alike(network: &Network, plan: &Plan, leg: &Leg) -> Vec<Leg> {
    let [from, to] = [leg.board, leg.alight].map(|call| network.call(leg.trip, call).platform);
    let mut rides = Vec::new();
    for pattern in network.patterns.iter() {
        for (board, _) in pattern.calls.entries().filter(|(_, call)| call.boards && call.platform == from) {
            let mut later = pattern.calls.entries().filter(|&(later, _)| later > board);
            let Some((alight, _)) = later.find(|(_, call)| call.alights && call.platform == to) else {
                continue;
            };
            rides.extend(pattern.trips.iter().map(|&trip| Leg {
                trip,
                board,
                alight,
                departure: plan.departure(network, trip, board),
                arrival: plan.arrival(network, trip, alight),
                stays_aboard: false,
            }));
        }
    }
    rides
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
