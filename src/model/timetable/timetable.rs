//! The published timetable of one service date, as its source states it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::fares::Fares;
use crate::model::geo::{LatLon, Point};
use crate::model::ids::{CallId, Id, IdVec, RouteId, StationId, StopId, TripId};
use crate::model::time::{Duration, Time};
use crate::model::unique_ids::UniqueIds;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timetable {
    pub name: String,
    /// The agency's, such as `Asia/Shanghai`.
    pub time_zone: Option<String>,
    pub stations: IdVec<StationId, Station>,
    pub stops: IdVec<StopId, Stop>,
    pub routes: IdVec<RouteId, Route>,
    pub trips: IdVec<TripId, Trip>,
    pub transfers: Vec<Transfer>,
    pub pathways: Vec<Pathway>,
    /// Where trains run all night: those of the next service date that ours run among or just ahead of.
    pub next_date_hops: Vec<NextDateHop>,
    pub walking: Walking,
    pub fares: Fares,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Station {
    pub id: String,
    pub name: String,
    pub other_names: Vec<String>,
    /// What signs and ticket systems know it or its stops by: the feed's `stop_code`s.
    pub codes: Vec<String>,
    pub lat_lon: Option<LatLon>,
    /// Its place on a schematic map.
    pub at: Option<Point>,
}

impl Station {
    pub fn names(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.name).chain(&self.other_names)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub id: String,
    pub station: StationId,
    /// Its own position, where the source gives one.
    pub lat_lon: Option<LatLon>,
    /// It has no parent, and was put in its station only because the two have one name.
    pub is_joined_by_name: bool,
}

impl Stop {
    pub fn new(id: String, station: StationId) -> Self {
        Self { id, station, lat_lon: None, is_joined_by_name: false }
    }
}

/// The quickest way through `pathways.txt` from one stop to another. It takes over 0 s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pathway {
    pub from: StopId,
    pub to: StopId,
    pub walk: Duration,
}

/// Its times are on this date's clock. No plan moves it, and nobody is counted as riding it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NextDateHop {
    pub stops: [StopId; 2],
    pub departure: Time,
    pub arrival: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8])
    }

    /// Reads `RRGGBB` or `#RRGGBB`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let well_formed = digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| well_formed).map(Self::hex)
    }

    /// `RRGGBB`.
    pub fn digits(self) -> String {
        format!("{:02X}{:02X}{:02X}", self.0[0], self.0[1], self.0[2])
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub id: String,
    pub short_name: String,
    pub long_name: String,
    pub colour: Option<Colour>,
    /// The GTFS `route_type`.
    pub mode: u16,
    /// Its author gave it as a whole line, so it is never merged with another route.
    pub is_line: bool,
}

impl Route {
    pub fn name(&self) -> &str {
        if self.short_name.is_empty() { &self.long_name } else { &self.short_name }
    }
}

/// A trip has at least two calls, and its times never run backwards.
#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub id: String,
    /// For a departure expanded from `frequencies.txt`, the trip that it repeats.
    pub template: Option<Arc<str>>,
    pub route: RouteId,
    pub stated_direction: Option<u8>,
    /// Trips of one block are run by one vehicle.
    pub block: Option<String>,
    pub calls: IdVec<CallId, Call>,
}

impl Trip {
    /// Starts the id of a train that was filled in between published ones. The id is the one mark that every
    /// format keeps.
    pub const GENERATED: &str = "generated-";

    pub fn is_generated(&self) -> bool {
        self.id.starts_with(Self::GENERATED)
    }

    /// The `trip_id` that the feed knows it by.
    pub fn feed_id(&self) -> &str {
        self.template.as_deref().unwrap_or(&self.id)
    }

    pub fn call_at(&self, sequence: u32) -> Result<CallId, String> {
        let call = self.calls.find(|call| call.sequence == sequence);
        call.ok_or_else(|| format!("trip {} has no stop_sequence {sequence}", self.id))
    }

    pub fn last_call(&self) -> CallId {
        CallId::new(self.calls.len() - 1)
    }

    pub fn start(&self) -> Time {
        self.calls[CallId::FIRST].departure
    }

    pub fn finish(&self) -> Time {
        self.calls[self.last_call()].arrival
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Call {
    pub stop: StopId,
    pub arrival: Time,
    pub departure: Time,
    /// The feed's `stop_sequence`.
    pub sequence: u32,
    pub pickup: bool,
    pub drop_off: bool,
}

/// A row of `transfers.txt`.
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    pub from: TransferEnd,
    pub to: TransferEnd,
    pub kind: TransferKind,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TransferEnd {
    pub place: Place,
    pub route: Option<RouteId>,
    /// A `trip_id` of the feed.
    pub trip: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Stop(StopId),
    Station(StationId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TransferKind {
    /// With its `min_transfer_time`, if it has one.
    Walk(Option<Duration>),
    Timed,
    InSeat,
    /// Type 5: one vehicle, but passengers must get off and on again.
    NotInSeat(Option<Duration>),
    Forbidden,
}

impl TransferKind {
    /// Types 4 and 5, which say that one vehicle works two trips.
    pub fn links_trips(self) -> bool {
        matches!(self, Self::InSeat | Self::NotInSeat(_))
    }
}

/// What the planner says about walking.
#[derive(Clone, Debug, PartialEq)]
pub struct Walking {
    pub default: Duration,
    pub link_radius_metres: f64,
    pub own: Vec<OwnWalk>,
    pub removed_links: Vec<[StationId; 2]>,
}

impl Default for Walking {
    fn default() -> Self {
        Self {
            default: Duration::minutes(3),
            link_radius_metres: 300.0,
            own: Vec::new(),
            removed_links: Vec::new(),
        }
    }
}

impl Walking {
    /// Adds a walk both ways, between all lines.
    pub fn link(&mut self, [a, b]: [StationId; 2], walk: Duration) {
        for (from_station, to_station) in [(a, b), (b, a)] {
            self.own.push(OwnWalk { from_station, to_station, from: None, to: None, walk });
        }
    }

    const METRES_PER_SECOND: f64 = 1.2;

    /// The time that a distance takes, rounded up.
    pub fn over(metres: f64) -> Duration {
        Duration::from_seconds((metres / Self::METRES_PER_SECOND).ceil().min(86_400.0) as i32)
    }

    /// For a link radius from outside the program.
    pub fn checked_radius(metres: f64) -> Result<f64, String> {
        if (0.0..=5000.0).contains(&metres) {
            Ok(metres)
        } else {
            Err(format!("{metres} is not a distance from 0 to 5,000 metres"))
        }
    }
}

/// A planner's own walking time, one way. An end without a line stands for every line.
#[derive(Clone, Debug, PartialEq)]
pub struct OwnWalk {
    pub from_station: StationId,
    pub to_station: StationId,
    pub from: Option<LineDirection>,
    pub to: Option<LineDirection>,
    pub walk: Duration,
}

/// The line that a route belongs to, in one of its directions (0 or 1) or in both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineDirection {
    pub route: RouteId,
    pub direction: Option<u8>,
}

impl Timetable {
    pub fn is_schematic(&self) -> bool {
        self.stations.iter().any(|station| station.at.is_some())
    }

    /// Every id that a new trip may not have.
    pub fn trip_ids(&self) -> UniqueIds {
        UniqueIds::avoiding(self.trips.iter().flat_map(|trip| [&trip.id, trip.feed_id()]))
    }

    pub fn generated_trips(&self) -> usize {
        self.trips.iter().filter(|trip| trip.is_generated()).count()
    }

    /// Some of its trips, with the stations, stops and routes that they use and nothing that refers to those.
    pub fn with_only(&self, is_kept: impl Fn(TripId) -> bool) -> Self {
        let mut own = Self { name: self.name.clone(), time_zone: self.time_zone.clone(), ..Self::default() };
        let (mut stations, mut stops, mut routes) =
            (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        for (_, trip) in self.trips.entries().filter(|&(id, _)| is_kept(id)) {
            let mut trip = trip.clone();
            trip.route =
                *routes.entry(trip.route).or_insert_with(|| own.routes.push(self.routes[trip.route].clone()));
            for call in trip.calls.iter_mut() {
                let stop = &self.stops[call.stop];
                call.stop = *stops.entry(call.stop).or_insert_with(|| {
                    let add = || own.stations.push(self.stations[stop.station].clone());
                    let station = *stations.entry(stop.station).or_insert_with(add);
                    own.stops.push(Stop { station, ..stop.clone() })
                });
            }
            own.trips.push(trip);
        }
        own
    }

    /// The trips that each `trip_id` of the feed stands for: one, unless it repeats by frequency.
    pub fn trips_by_feed_id(&self) -> FxHashMap<&str, Vec<TripId>> {
        let mut trips = FxHashMap::<&str, Vec<TripId>>::default();
        for (id, trip) in self.trips.entries() {
            trips.entry(trip.feed_id()).or_default().push(id);
        }
        trips
    }

    /// Each two trips that follow each other in a block.
    pub fn successive_in_blocks(&self) -> Vec<(TripId, TripId)> {
        let trips =
            self.trips.entries().filter_map(|(id, trip)| Some((trip.block.as_ref()?, trip.start(), id)));
        let mut trips: Vec<_> = trips.collect();
        trips.sort_unstable();
        trips.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[0].2, pair[1].2)).collect()
    }

    /// A stop with no position of its own stands at its station's.
    pub fn metres_between(&self, stops: [StopId; 2]) -> Option<f64> {
        let [from, to] =
            stops.map(|id| self.stops[id].lat_lon.or(self.stations[self.stops[id].station].lat_lon));
        Some(from?.metres_to(to?))
    }

    pub fn station_at(&self, place: Place) -> StationId {
        match place {
            Place::Stop(stop) => self.stops[stop].station,
            Place::Station(station) => station,
        }
    }
}
