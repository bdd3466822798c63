//! Puts trains from a pasted grid into a line, on the stops and in the directions that it has.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blueprint::WrittenLine;
use crate::model::{
    DirectionId, IdVec, LineId, Network, Pattern, Route, RouteId, Station, StationId, Stop, StopId, Time,
    Timetable, Trip, TripId, UniqueIds,
};

#[derive(Clone, Debug)]
pub struct PastedTrains {
    /// `None` for a new one.
    pub line: Option<LineId>,
    /// A station of the network has its id here, and a new one has none.
    pub trains: Timetable,
    pub replaces: Replaces,
}

/// Which trains of the directions that the pasted ones run in are taken out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Replaces {
    /// Those from the first pasted train to the last, and those with a pasted train's id.
    #[default]
    SameHours,
    WholeDay,
    Nothing,
}

/// How a pasted train joins the line.
#[derive(Clone, Copy)]
struct Course {
    route: RouteId,
    stated_direction: Option<u8>,
    /// `None` if no train runs its way yet.
    direction: Option<DirectionId>,
}

impl PastedTrains {
    /// A written line is kept train by train from then on, as its headways no longer describe it.
    pub(super) fn apply(&self, network: &Network, timetable: &mut Timetable, lines: &mut Vec<WrittenLine>) {
        let route = match self.line {
            Some(line) => {
                for &route in &network.lines[line].routes {
                    timetable.routes[route].is_line = false;
                    lines.retain(|entry| entry.id != network.routes[route].id);
                }
                network.lines[line].routes[0]
            }
            None => self.add_route(timetable),
        };
        let patterns =
            network.patterns.iter().filter(|own| Some(network.line_of_route[own.route]) == self.line);
        let patterns = Vec::from_iter(patterns);
        let station_ids = network.stations.iter().map(|own| own.id.as_str());
        let mut place_ids =
            UniqueIds::avoiding(station_ids.chain(network.stops.iter().map(|own| own.id.as_str())));
        let stations = self.add_stations(timetable, &mut place_ids);
        let mut stops = FxHashMap::<(Option<DirectionId>, StationId), StopId>::default();
        for pattern in &patterns {
            for call in pattern.calls.iter() {
                for direction in [Some(pattern.direction), None] {
                    stops.entry((direction, call.station)).or_insert(network.platforms[call.platform].stop);
                }
            }
        }
        let (mut trips, mut span) = (Vec::new(), Span::default());
        for trip in self.trains.trips.iter() {
            let own =
                Vec::from_iter(trip.calls.iter().map(|call| stations[self.trains.stops[call.stop].station]));
            let course =
                course(&patterns, &own).unwrap_or(Course { route, stated_direction: None, direction: None });
            let mut trip =
                Trip { route: course.route, stated_direction: course.stated_direction, ..trip.clone() };
            for (call, &station) in trip.calls.iter_mut().zip(&own) {
                let of_its_direction = stops.get(&(course.direction, station)).copied();
                call.stop = of_its_direction.unwrap_or_else(|| {
                    *stops.entry((None, station)).or_insert_with(|| {
                        let id = format!("{}:{}", timetable.stations[station].id, timetable.routes[route].id);
                        timetable.stops.push(Stop::new(place_ids.claim(&id), station))
                    })
                });
            }
            span.widen(&trip, &own, course.direction);
            trips.push(trip);
        }
        let is_gone = |trip: TripId| span.replaces(network, trip, self.replaces);
        let gone = BTreeSet::from_iter(
            network.trips.ids().filter(|&trip| is_gone(trip)).map(|trip| &network.trips[trip].id),
        );
        timetable.trips = network.trips.iter().filter(|trip| !gone.contains(&trip.id)).cloned().collect();
        timetable
            .transfers
            .retain(|row| ![&row.from, &row.to].iter().flat_map(|end| &end.trip).any(|id| gone.contains(id)));
        let mut ids = timetable.trip_ids();
        for trip in trips {
            timetable.trips.push(Trip { id: ids.claim(&trip.id), ..trip });
        }
    }

    fn add_route(&self, timetable: &mut Timetable) -> RouteId {
        let route = self.trains.routes.first().cloned().unwrap_or_default();
        let id = UniqueIds::avoiding(timetable.routes.iter().map(|route| route.id.as_str())).claim(&route.id);
        timetable.routes.push(Route { id, is_line: false, ..route })
    }

    /// Returns what each pasted station is in the timetable.
    fn add_stations(&self, timetable: &mut Timetable, ids: &mut UniqueIds) -> IdVec<StationId, StationId> {
        let station = |pasted: &Station| {
            let known = timetable.stations.find(|own| own.id == pasted.id);
            known.unwrap_or_else(|| {
                timetable.stations.push(Station { id: ids.claim(&pasted.name), ..pasted.clone() })
            })
        };
        self.trains.stations.iter().map(station).collect()
    }
}

/// That of the pattern that has most of the train's hops, or else the opposite of the one that it runs against.
fn course(patterns: &[&Pattern], stations: &[StationId]) -> Option<Course> {
    let agreement = |pattern: &Pattern| {
        let position = |station: StationId| pattern.stations().position(|own| own == station);
        let of_hop = |hop: &[StationId]| match position(hop[0]).zip(position(hop[1])) {
            _ if pattern.hops().any(|own| own == (hop[0], hop[1])) => 2,
            _ if pattern.hops().any(|own| own == (hop[1], hop[0])) => -2,
            Some((from, to)) => to.cmp(&from) as i32,
            None => 0,
        };
        stations.windows(2).map(of_hop).sum::<i32>()
    };
    let scored = patterns.iter().map(|&pattern| (agreement(pattern), pattern)).filter(|own| own.0 != 0);
    let (score, pattern) =
        scored.max_by_key(|&(score, pattern)| (score > 0, score.abs(), pattern.trips.len()))?;
    Some(Course {
        route: pattern.route,
        stated_direction: pattern.stated_direction.map(|side| if score > 0 { side } else { 1 - side }),
        direction: (score > 0).then_some(pattern.direction),
    })
}

/// Where and when the pasted trains run.
#[derive(Default)]
struct Span {
    directions: BTreeSet<DirectionId>,
    ids: FxHashSet<String>,
    /// The first and the last departure from each station.
    departures: FxHashMap<(DirectionId, StationId), [Time; 2]>,
}

impl Span {
    fn widen(&mut self, trip: &Trip, stations: &[StationId], direction: Option<DirectionId>) {
        let Some(direction) = direction else { return };
        self.directions.insert(direction);
        self.ids.insert(trip.id.clone());
        for (call, &station) in trip.calls.iter().zip(&stations[..stations.len() - 1]) {
            let [first, last] = self.departures.entry((direction, station)).or_insert([call.departure; 2]);
            (*first, *last) = (call.departure.min(*first), call.departure.max(*last));
        }
    }

    fn replaces(&self, network: &Network, trip: TripId, replaces: Replaces) -> bool {
        let (direction, own) = (network.direction_of(trip), &network.trips[trip]);
        let is_among_them = || {
            let mut calls = network.pattern_of(trip).hops().zip(own.calls.iter());
            let shared =
                calls.find_map(|(hop, call)| Some((self.departures.get(&(direction, hop.0))?, call)));
            shared.is_some_and(|(&[first, last], call)| (first..=last).contains(&call.departure))
        };
        self.directions.contains(&direction)
            && match replaces {
                Replaces::SameHours => self.ids.contains(&own.id) || is_among_them(),
                Replaces::WholeDay => true,
                Replaces::Nothing => false,
            }
    }
}
