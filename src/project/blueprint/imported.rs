//! A timetable that came from a feed, saved whole so that the project opens without the feed.
//!
//! Trips share their stop lists and their timings, which keeps a large metro to a few megabytes.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::fault::{Fault, Locate};
use super::stop_places::{SavedPathway, SavedStopPlace};
use super::values::{Hex, Seconds, is_default};
use crate::model::{
    Call, Duration, IdVec, NextDateHop, Place, Route, RouteId, StationId, Stop, StopId, Time, Timetable,
    Transfer, TransferEnd, TransferKind, Trip,
};

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Imported {
    #[serde(skip_serializing_if = "is_default")]
    time_zone: Option<String>,
    /// Each stop's id, and its station's.
    stops: Vec<(String, String)>,
    #[serde(skip_serializing_if = "is_default")]
    stop_places: Vec<SavedStopPlace>,
    #[serde(skip_serializing_if = "is_default")]
    pathways: Vec<SavedPathway>,
    routes: Vec<SavedRoute>,
    patterns: Vec<SavedPattern>,
    /// The seconds from each arrival or departure of a trip to the next.
    timings: Vec<Vec<u32>>,
    trips: Vec<SavedTrip>,
    transfers: Vec<SavedTransfer>,
    /// Each has its two stops, and its departure and arrival in seconds of this service day.
    #[serde(skip_serializing_if = "is_default")]
    next_date_hops: Vec<(String, String, i32, i32)>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedRoute {
    id: String,
    short_name: String,
    long_name: String,
    colour: Option<Hex>,
    mode: u16,
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedPattern {
    route: String,
    direction: Option<u8>,
    /// Each call's `stop_sequence` and stop.
    calls: Vec<(u32, String)>,
    #[serde(skip_serializing_if = "is_default")]
    no_pickup: Vec<u32>,
    #[serde(skip_serializing_if = "is_default")]
    no_drop_off: Vec<u32>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedTrip {
    id: String,
    /// Positions in `patterns` and `timings`, from 0.
    pattern: usize,
    timing: usize,
    /// The first arrival, in seconds of the service day.
    start: i32,
    #[serde(default, skip_serializing_if = "is_default")]
    block: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    template: Option<Arc<str>>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedTransfer {
    from: SavedEnd,
    to: SavedEnd,
    kind: SavedKind,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedEnd {
    place: SavedPlace,
    #[serde(default, skip_serializing_if = "is_default")]
    route: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    trip: Option<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum SavedPlace {
    Stop(String),
    Station(String),
}

#[derive(PartialEq, Serialize, Deserialize)]
enum SavedKind {
    Walk(Option<Seconds>),
    Timed,
    InSeat,
    NotInSeat(Option<Seconds>),
    Forbidden,
}

/// The position of `value` in `table`, which gains it if need be.
fn share<T: Clone + Eq + Hash>(table: &mut Vec<T>, known: &mut FxHashMap<T, usize>, value: T) -> usize {
    *known.entry(value).or_insert_with_key(|value| {
        table.push(value.clone());
        table.len() - 1
    })
}

fn look_up<I: Copy>(ids: &FxHashMap<&str, I>, kind: &str, id: &str) -> Result<I, String> {
    ids.get(id).copied().ok_or_else(|| format!("there is no {kind} \"{id}\""))
}

impl Imported {
    /// All of the timetable that its written lines do not account for.
    pub fn of(timetable: &Timetable) -> Self {
        let mut this = Self { time_zone: timetable.time_zone.clone(), ..Self::default() };
        let (mut patterns, mut timings) = (FxHashMap::default(), FxHashMap::default());
        let mut is_written = IdVec::filled(timetable.stops.len(), false);
        for trip in timetable.trips.iter() {
            let (route, calls) = (&timetable.routes[trip.route], trip.calls.iter());
            if route.is_line {
                for call in calls {
                    is_written[call.stop] = true;
                }
                continue;
            }
            let banned = |allowed: fn(&Call) -> bool| {
                calls.clone().filter(|call| !allowed(call)).map(|call| call.sequence).collect()
            };
            let pattern = SavedPattern {
                route: route.id.clone(),
                direction: trip.stated_direction,
                calls: calls
                    .clone()
                    .map(|call| (call.sequence, timetable.stops[call.stop].id.clone()))
                    .collect(),
                no_pickup: banned(|call| call.pickup),
                no_drop_off: banned(|call| call.drop_off),
            };
            let times: Vec<Time> = calls.flat_map(|call| [call.arrival, call.departure]).collect();
            let timing = times.windows(2).map(|pair| (pair[1] - pair[0]).seconds().unsigned_abs()).collect();
            this.trips.push(SavedTrip {
                id: trip.id.clone(),
                pattern: share(&mut this.patterns, &mut patterns, pattern),
                timing: share(&mut this.timings, &mut timings, timing),
                start: times[0].seconds(),
                block: trip.block.clone(),
                template: trip.template.clone(),
            });
        }
        let stops = timetable.stops.entries().filter(|&(id, _)| !is_written[id]);
        this.stop_places = stops.clone().filter_map(|(_, stop)| SavedStopPlace::of(stop)).collect();
        this.pathways =
            timetable.pathways.iter().map(|pathway| SavedPathway::of(timetable, pathway)).collect();
        for hop in
            timetable.next_date_hops.iter().filter(|hop| hop.stops.iter().all(|&stop| !is_written[stop]))
        {
            let [from, to] = hop.stops.map(|stop| timetable.stops[stop].id.clone());
            this.next_date_hops.push((from, to, hop.departure.seconds(), hop.arrival.seconds()));
        }
        this.stops =
            stops.map(|(_, stop)| (stop.id.clone(), timetable.stations[stop.station].id.clone())).collect();
        for Route { id, short_name, long_name, colour, mode, .. } in
            timetable.routes.iter().filter(|route| !route.is_line).cloned()
        {
            this.routes.push(SavedRoute { id, short_name, long_name, colour: colour.map(Hex), mode });
        }
        let end = |end: &TransferEnd| SavedEnd {
            place: match end.place {
                Place::Stop(stop) => SavedPlace::Stop(timetable.stops[stop].id.clone()),
                Place::Station(station) => SavedPlace::Station(timetable.stations[station].id.clone()),
            },
            route: end.route.map(|route| timetable.routes[route].id.clone()),
            trip: end.trip.clone(),
        };
        for transfer in &timetable.transfers {
            let kind = match transfer.kind {
                TransferKind::Walk(time) => SavedKind::Walk(time.map(Seconds)),
                TransferKind::Timed => SavedKind::Timed,
                TransferKind::InSeat => SavedKind::InSeat,
                TransferKind::NotInSeat(time) => SavedKind::NotInSeat(time.map(Seconds)),
                TransferKind::Forbidden => SavedKind::Forbidden,
            };
            this.transfers.push(SavedTransfer { from: end(&transfer.from), to: end(&transfer.to), kind });
        }
        this
    }

    pub fn has_route(&self, id: &str) -> bool {
        self.routes.iter().any(|route| route.id == id)
    }

    /// With its stops, which no trip uses, and all that names either.
    pub fn forget_station(&mut self, station: &str) {
        let stops: Vec<String> =
            self.stops.extract_if(.., |stop| stop.1 == station).map(|stop| stop.0).collect();
        let is_there = |end: &SavedEnd| match &end.place {
            SavedPlace::Stop(stop) => stops.contains(stop),
            SavedPlace::Station(id) => id == station,
        };
        self.stop_places.retain(|place| !stops.contains(&place.stop));
        self.pathways.retain(|pathway| !stops.contains(&pathway.from) && !stops.contains(&pathway.to));
        self.next_date_hops.retain(|(from, to, ..)| !stops.contains(from) && !stops.contains(to));
        self.transfers.retain(|row| !is_there(&row.from) && !is_there(&row.to));
    }

    pub fn add_to(&self, timetable: &mut Timetable) -> Result<(), Fault> {
        let stations: FxHashMap<&str, StationId> =
            timetable.stations.entries().map(|(id, s)| (s.id.as_str(), id)).collect();
        let mut stops = FxHashMap::<&str, StopId>::default();
        for (id, station) in &self.stops {
            let station = look_up(&stations, "station", station).within(format_args!("stop {id}"))?;
            stops.insert(id, timetable.stops.push(Stop::new(id.clone(), station)));
        }
        let stop = |id: &str| look_up(&stops, "stop", id);
        for place in &self.stop_places {
            let placed = stop(&place.stop).and_then(|id| place.apply_to(&mut timetable.stops[id]));
            placed.within("stop_places")?;
        }
        let pathways = self.pathways.iter().map(|pathway| pathway.read(stop));
        timetable.pathways = pathways.collect::<Result<_, _>>().within("pathways")?;
        let hop = |(from, to, departure, arrival): &(String, String, i32, i32)| {
            let [departure, arrival] = [*departure, *arrival].map(Time::from_seconds);
            if !(departure.is_valid() && (departure..=departure + Duration::hours(48)).contains(&arrival)) {
                return Err(format!("the times from {from} to {to} are out of order or out of range"));
            }
            Ok(NextDateHop { stops: [stop(from)?, stop(to)?], departure, arrival })
        };
        let hops = self.next_date_hops.iter().map(hop);
        timetable.next_date_hops = hops.collect::<Result<_, _>>().within("next_date_hops")?;
        timetable.time_zone.clone_from(&self.time_zone);
        let mut routes = FxHashMap::<&str, RouteId>::default();
        for SavedRoute { id, short_name, long_name, colour, mode } in &self.routes {
            let (short_name, long_name, colour) =
                (short_name.clone(), long_name.clone(), colour.map(|hex| hex.0));
            routes.insert(
                id,
                timetable.routes.push(Route {
                    id: id.clone(),
                    short_name,
                    long_name,
                    colour,
                    mode: *mode,
                    is_line: false,
                }),
            );
        }
        for trip in &self.trips {
            timetable.trips.push(self.trip(trip, &stops, &routes).within(format_args!("trip {}", trip.id))?);
        }
        let end = |end: &SavedEnd| {
            let place = match &end.place {
                SavedPlace::Stop(id) => Place::Stop(look_up(&stops, "stop", id)?),
                SavedPlace::Station(id) => Place::Station(look_up(&stations, "station", id)?),
            };
            let route = end.route.as_ref().map(|id| look_up(&routes, "route", id)).transpose()?;
            Ok(TransferEnd { place, route, trip: end.trip.clone() })
        };
        for transfer in &self.transfers {
            let kind = match transfer.kind {
                SavedKind::Walk(time) => TransferKind::Walk(time.map(|seconds| seconds.0)),
                SavedKind::Timed => TransferKind::Timed,
                SavedKind::InSeat => TransferKind::InSeat,
                SavedKind::NotInSeat(time) => TransferKind::NotInSeat(time.map(|seconds| seconds.0)),
                SavedKind::Forbidden => TransferKind::Forbidden,
            };
            let (from, to) =
                (end(&transfer.from).within("transfers")?, end(&transfer.to).within("transfers")?);
            timetable.transfers.push(Transfer { from, to, kind });
        }
        Ok(())
    }

    fn trip(
        &self,
        saved: &SavedTrip,
        stops: &FxHashMap<&str, StopId>,
        routes: &FxHashMap<&str, RouteId>,
    ) -> Result<Trip, String> {
        let (pattern, timing) = (self.patterns.get(saved.pattern).zip(self.timings.get(saved.timing)))
            .filter(|(pattern, timing)| {
                pattern.calls.len() >= 2 && timing.len() + 1 == pattern.calls.len() * 2
            })
            .filter(|(pattern, _)| pattern.direction.is_none_or(|side| side < 2))
            .ok_or("its pattern and timing do not fit together")?;
        let span = timing.iter().map(|&seconds| u64::from(seconds)).sum::<u64>()
            + u64::from(saved.start.unsigned_abs());
        if span > Time::END.seconds() as u64 / 8 {
            return Err("its times lie outside the service day".to_string());
        }
        let mut clock = Time::from_seconds(saved.start);
        let mut steps = timing.iter().map(|&seconds| Duration::from_seconds(seconds as i32));
        let mut calls = IdVec::default();
        for (sequence, stop) in &pattern.calls {
            let (arrival, departure) = (clock, clock + steps.next().unwrap_or_default());
            clock = departure + steps.next().unwrap_or_default();
            let (pickup, drop_off) =
                (!pattern.no_pickup.contains(sequence), !pattern.no_drop_off.contains(sequence));
            calls.push(Call {
                stop: look_up(stops, "stop", stop)?,
                // Earlier releases let a repeat that leaves at 00:00 arrive before the day began.
                arrival: arrival.max(Time::START.min(departure)),
                departure,
                sequence: *sequence,
                pickup,
                drop_off,
            });
        }
        Ok(Trip {
            id: saved.id.clone(),
            template: saved.template.clone(),
            route: look_up(routes, "route", &pattern.route)?,
            stated_direction: pattern.direction,
            block: saved.block.clone(),
            calls,
        })
    }
}
