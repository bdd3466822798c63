//! Builds the timetable of all days from the lines' trains, with ids, stops and blocks.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::placed::Running;
use crate::files::import::sheet::{Note, Sheet, SheetId, Train, TrainCall};
use crate::files::table::{DayKind, own_workbook};
use crate::model::{
    Call, CallId, IdVec, Route, RouteId, Station, StationId, Stop, StopId, Timetable, Trip, TripId,
    UniqueIds, letters_of,
};
use crate::project::{FileProblem, FileProblemKind, SheetProblem};

/// The GTFS `route_type` of a metro.
const METRO: u16 = 1;

pub struct Builder<'a> {
    found: &'a IdVec<StationId, Station>,
    sheets: &'a IdVec<SheetId, Sheet>,
    pub timetable: Timetable,
    pub days: IdVec<TripId, DayKind>,
    /// The station among those found that each of the timetable's is.
    pub origins: IdVec<StationId, StationId>,
    stations: FxHashMap<StationId, StationId>,
    stops: FxHashMap<(StationId, Platform<'a>), StopId>,
    place_ids: UniqueIds,
    route_ids: UniqueIds,
    trip_ids: UniqueIds,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Platform<'a> {
    Named(&'a str),
    Of(RouteId),
}

/// An id from a name in Latin letters, or else from the prefix and the number.
fn slug(name: &str, prefix: char, number: usize) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).map(letters_of).filter(|word| !word.is_empty());
    let slug = Vec::from_iter(words).join("-");
    if slug.is_ascii() && !slug.is_empty() { slug } else { format!("{prefix}{number}") }
}

impl<'a> Builder<'a> {
    pub fn new(found: &'a IdVec<StationId, Station>, sheets: &'a IdVec<SheetId, Sheet>) -> Self {
        Self {
            found,
            sheets,
            timetable: Timetable::default(),
            days: IdVec::default(),
            origins: IdVec::default(),
            stations: FxHashMap::default(),
            stops: FxHashMap::default(),
            place_ids: UniqueIds::default(),
            route_ids: UniqueIds::default(),
            trip_ids: UniqueIds::default(),
        }
    }

    pub fn add_route(&mut self, name: &str) -> RouteId {
        let id = self.route_ids.claim(&slug(name, 'L', self.timetable.routes.len() + 1));
        // GTFS wants a short name to be short.
        let [short_name, long_name] =
            if name.chars().count() <= 12 { [name, ""] } else { ["", name] }.map(String::from);
        self.timetable.routes.push(Route {
            id,
            short_name,
            long_name,
            colour: None,
            mode: METRO,
            is_line: true,
        })
    }

    fn stop(&mut self, found: StationId, platform: Platform<'a>) -> StopId {
        if let Some(&stop) = self.stops.get(&(found, platform)) {
            return stop;
        }
        let timetable = &mut self.timetable;
        let station = *self.stations.entry(found).or_insert_with(|| {
            let own = &self.found[found];
            let wanted = if own.id.is_empty() {
                slug(&own.name, 'S', timetable.stations.len() + 1)
            } else {
                own.id.clone()
            };
            self.origins.push(found);
            timetable.stations.push(Station { id: self.place_ids.claim(&wanted), ..own.clone() })
        });
        let wanted = match platform {
            Platform::Named(code) => code.to_string(),
            Platform::Of(route) => {
                format!("{}:{}", timetable.stations[station].id, timetable.routes[route].id)
            }
        };
        let stop = timetable.stops.push(Stop::new(self.place_ids.claim(&wanted), station));
        self.stops.insert((found, platform), stop);
        stop
    }

    /// A number that several kinds of day use gets the days after it.
    pub fn add_trips(&mut self, route: RouteId, trains: &[Running]) {
        let several_kinds = trains.iter().any(|own| own.days != trains[0].days);
        let mut days_of_numbers = FxHashMap::<&str, FxHashSet<DayKind>>::default();
        for own in trains {
            days_of_numbers
                .entry(own.train.number.as_deref().unwrap_or_default())
                .or_default()
                .insert(own.days);
        }
        for Running { sheet, train, days } in trains {
            let (sheet, of_days) = (&self.sheets[*sheet], format!("-{days}").replace(',', "-"));
            let wanted = match train.number.as_deref() {
                Some(label) if sheet.is_of_own_export => own_workbook::trip_of_label(label).to_string(),
                Some(number) if days_of_numbers[number].len() > 1 => format!("{number}{of_days}"),
                Some(number) => number.to_string(),
                None => {
                    let mark = if train.is_generated { Trip::GENERATED } else { "" };
                    let (line, start) =
                        (&self.timetable.routes[route].id, train.start().brief().replace(':', ""));
                    format!("{mark}{line}{}-{start}", if several_kinds { &of_days } else { "" })
                }
            };
            let (id, calls) = (self.trip_ids.claim(&wanted), self.calls(route, sheet, train));
            self.timetable.trips.push(Trip {
                id,
                template: None,
                route,
                stated_direction: None,
                block: train.vehicle.clone(),
                calls,
            });
            self.days.push(*days);
        }
    }

    fn calls(&mut self, route: RouteId, sheet: &'a Sheet, train: &Train) -> IdVec<CallId, Call> {
        let call = |(own, sequence): (&TrainCall, u32)| {
            let platform = own
                .spot
                .platform
                .map_or(Platform::Of(route), |code| Platform::Named(&sheet.cells.texts[code]));
            Call {
                stop: self.stop(own.spot.station, platform),
                arrival: own.arrival,
                departure: own.departure,
                sequence,
                pickup: own.note != Some(Note::SetsDown),
                drop_off: own.note != Some(Note::PicksUp),
            }
        };
        train.calls.iter().zip(1..).map(call).collect()
    }

    /// Each line may number its vehicles from 1, so one that would be in two places is taken for two.
    pub fn settle_blocks(&mut self) -> Option<FileProblem> {
        for trip in self.trips_of_overlapping_blocks() {
            let trip = &mut self.timetable.trips[trip];
            trip.block =
                trip.block.take().map(|block| format!("{}:{block}", self.timetable.routes[trip.route].id));
        }
        let overlapping = self.trips_of_overlapping_blocks().into_iter();
        let mut vehicles =
            Vec::from_iter(overlapping.filter_map(|trip| self.timetable.trips[trip].block.take()));
        vehicles.dedup();
        (!vehicles.is_empty())
            .then(|| FileProblemKind::Sheet(SheetProblem::VehiclesOverlap { vehicles }).in_general())
    }

    fn trips_of_overlapping_blocks(&self) -> Vec<TripId> {
        let (trips, mut blocks) = (&self.timetable.trips, BTreeMap::<&str, Vec<TripId>>::new());
        for (id, block) in trips.entries().filter_map(|(id, trip)| Some((id, trip.block.as_deref()?))) {
            blocks.entry(block).or_default().push(id);
        }
        blocks.retain(|_, block| {
            block.sort_by_key(|&trip| trips[trip].start());
            DayKind::EVERY.days().any(|day| {
                let running =
                    block.iter().filter(|&&trip| self.days[trip].covers(day)).map(|&trip| &trips[trip]);
                running.clone().zip(running.skip(1)).any(|(trip, next)| next.start() < trip.finish())
            })
        });
        blocks.into_values().flatten().collect()
    }
}
