//! Turns one service date of a feed into a timetable. A bad trip is skipped and named.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::calendar::Calendar;
use super::feed::Feed;
use super::frequencies::Band;
use super::modes::Modes;
use super::stations::StopRows;
use super::translations::StopNames;
use super::{agency, calendar, fares, frequencies, pathways, stop_times, transfers};
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{Call, Colour, IdVec, Route, RouteId, Timetable, Trip, capacity, id_types};
use crate::project::{FileProblem, FileProblemKind};

id_types!(RouteRowId);

pub struct Imported {
    pub timetable: Timetable,
    pub date: Date,
    pub problems: Vec<FileProblem>,
}

struct TripRow {
    id: String,
    route: RouteRowId,
    service: String,
    direction: Option<u8>,
    block: Option<String>,
}

pub fn import(path: &Path, date: Option<Date>, modes: Option<&Modes>) -> Result<Imported> {
    let mut feed = Feed::open(path)?;
    let mut problems = Vec::new();
    let stops = StopRows::read(&mut feed, &mut problems)?;
    let routes = read_routes(&mut feed, &mut problems)?;
    let mut trips = read_trips(&mut feed, &routes, &mut problems)?;
    let listed = transfers::Listed {
        routes: routes.iter().map(|route| route.id.clone()).collect(),
        trips: trips.iter().map(|trip| trip.id.clone()).collect(),
    };
    keep_modes(&feed, &mut trips, &routes, modes, &mut problems)?;
    let date = keep_date(&mut feed, &mut trips, date, &mut problems)?;
    capacity::TRIPS.allow(trips.len()).map_err(|cause| Error::new(feed.label("trips.txt"), cause))?;

    let calls = stop_times::read(
        &mut feed,
        &trips.iter().map(|trip| trip.id.as_str()).collect(),
        &stops,
        &mut problems,
    )?;
    let mut bands = frequencies::read(&mut feed)?;
    let mut usable = Vec::new();
    let (mut first_fault, mut tally) = (None, capacity::TripCounter::default());
    for (trip, calls) in trips.into_iter().zip(calls.into_vec()) {
        match calls.and_then(|calls| Ok((calls, bands.remove(&trip.id).transpose()?))) {
            Ok((calls, bands)) => {
                let runs = bands.as_ref().map_or(1, |bands| bands.iter().map(|band| band.count()).sum());
                tally.add(runs, calls.len()).map_err(|cause| {
                    Error::new(feed.label(frequencies::FILE), cause).at(format_args!("trip {}", trip.id))
                })?;
                let departures =
                    bands.map(|bands| bands.into_iter().flat_map(Band::departures).collect::<BTreeSet<_>>());
                if departures.as_ref().is_none_or(|departures| !departures.is_empty()) {
                    usable.push((trip, calls, departures));
                } else {
                    let cause = "every band ends as it starts".to_string();
                    problems.push(
                        FileProblemKind::TripSkipped { trip: trip.id, cause }
                            .in_file(feed.label(frequencies::FILE)),
                    );
                }
            }
            Err(error) => {
                problems.push(
                    error.clone().into_problem(|cause| FileProblemKind::TripSkipped { trip: trip.id, cause }),
                );
                first_fault.get_or_insert(error);
            }
        }
    }
    if usable.is_empty() {
        let fault = first_fault.map(|fault| format!("; the first fault is {fault}")).unwrap_or_default();
        return Err(feed.error(format_args!("no trip of {date} can be used{fault}")));
    }

    let name = path.canonicalize().ok().and_then(|path| Some(path.file_stem()?.display().to_string()));
    let mut timetable = Timetable { name: name.unwrap_or_default(), ..Timetable::default() };
    let used = usable.iter().flat_map(|(_, calls, _)| calls).map(|call| call.stop).collect::<FxHashSet<_>>();
    let gathered = stops.gather(&used.into_iter().collect(), &mut timetable, &mut problems);
    capacity::STATIONS.allow(timetable.stations.len()).map_err(|cause| feed.error(cause))?;
    let used: BTreeSet<RouteRowId> = usable.iter().map(|(trip, ..)| trip.route).collect();
    let route_ids: BTreeMap<_, RouteId> =
        used.into_iter().map(|row| (row, timetable.routes.push(routes[row].clone()))).collect();
    for (row, calls, departures) in usable {
        let calls = calls.iter().filter_map(|call| {
            let ((arrival, departure), stop) = (call.times?, gathered.stops[&call.stop]);
            Some(Call {
                stop,
                arrival,
                departure,
                sequence: call.sequence,
                pickup: call.pickup,
                drop_off: call.drop_off,
            })
        });
        let (route, stated_direction) = (route_ids[&row.route], row.direction);
        let trip = Trip {
            id: row.id,
            template: None,
            route,
            stated_direction,
            block: row.block,
            calls: calls.collect(),
        };
        let Some(departures) = departures else {
            timetable.trips.push(trip);
            continue;
        };
        let template = Some(Arc::from(trip.id.as_str()));
        for start in departures {
            let by = start - trip.start();
            let calls = trip.calls.iter().map(|&call| Call {
                arrival: call.arrival + by,
                departure: call.departure + by,
                ..call
            });
            let id = format!("{}@{start}", trip.id);
            timetable.trips.push(Trip {
                id,
                template: template.clone(),
                route,
                stated_direction,
                block: None,
                calls: calls.collect(),
            });
        }
    }
    timetable.transfers = transfers::read(&mut feed, &stops, &gathered, &listed, &timetable, &mut problems)?;
    let names = unless_unreadable(&mut problems, |problems| StopNames::read(&mut feed, problems));
    stops.add_codes_and_names(&gathered, &names, &mut timetable);
    timetable.time_zone = unless_unreadable(&mut problems, |problems| agency::time_zone(&mut feed, problems));
    timetable.pathways =
        unless_unreadable(&mut problems, |problems| pathways::read(&mut feed, &stops, &gathered, problems));
    timetable.fares = fares::read(&mut feed, &timetable, date, &mut problems);
    Ok(Imported { timetable, date, problems })
}

/// For a file that a feed can do without: a fault in it is named, and the feed still opens.
fn unless_unreadable<T: Default>(
    problems: &mut Vec<FileProblem>,
    read: impl FnOnce(&mut Vec<FileProblem>) -> Result<T>,
) -> T {
    read(problems).unwrap_or_else(|error| {
        problems.push(error.into_problem(|cause| FileProblemKind::FileLeftOut { cause }));
        T::default()
    })
}

fn read_routes(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<IdVec<RouteRowId, Route>> {
    let mut table = feed.table("routes.txt", &["route_id", "route_type"])?;
    let [id, mode, short_name, long_name, colour] =
        table.columns(["route_id", "route_type", "route_short_name", "route_long_name", "route_color"]);
    let mut routes = IdVec::default();
    let mut seen = FxHashSet::default();
    table.skipping_bad_rows(problems, |row| {
        let route = Route {
            id: row.filled(id)?.to_string(),
            short_name: row.cell(short_name).to_string(),
            long_name: row.cell(long_name).to_string(),
            colour: Colour::parse(row.cell(colour)),
            mode: row.whole(mode)?,
            is_line: false,
        };
        if !seen.insert(route.id.clone()) {
            return Err(row.error(format_args!("route {} is listed twice", route.id)));
        }
        routes.push(route);
        Ok(())
    })?;
    Ok(routes)
}

fn read_trips(
    feed: &mut Feed,
    routes: &IdVec<RouteRowId, Route>,
    problems: &mut Vec<FileProblem>,
) -> Result<Vec<TripRow>> {
    let mut table = feed.table("trips.txt", &["trip_id", "route_id", "service_id"])?;
    let [id, route, service, direction, block] =
        table.columns(["trip_id", "route_id", "service_id", "direction_id", "block_id"]);
    let routes: FxHashMap<&str, RouteRowId> =
        routes.entries().map(|(row, route)| (route.id.as_str(), row)).collect();
    let mut trips = Vec::new();
    let mut seen = FxHashSet::default();
    table.skipping_bad_rows(problems, |row| {
        let id = row.filled(id)?.to_string();
        if !seen.insert(id.clone()) {
            return Err(row.error(format_args!("trip {id} is listed twice")).about_trip(&id));
        }
        let unknown_route = || {
            row.error(format_args!(
                "trip {id} is on route \"{}\", which is not in routes.txt",
                row.cell(route)
            ))
        };
        trips.push(TripRow {
            route: routes.get(row.cell(route)).copied().ok_or_else(unknown_route)?,
            service: row.cell(service).to_string(),
            direction: row.unless_blank(direction, Table::whole).ok().flatten().filter(|&side| side < 2),
            block: Some(row.cell(block).to_string()).filter(|block| !block.is_empty()),
            id,
        });
        Ok(())
    })?;
    if trips.is_empty() {
        let fault = problems.last().map(|fault| format!("; the last fault is {fault}")).unwrap_or_default();
        return Err(Error::new(table.file(), format_args!("there is no usable trip{fault}")));
    }
    Ok(trips)
}

fn keep_modes(
    feed: &Feed,
    trips: &mut Vec<TripRow>,
    routes: &IdVec<RouteRowId, Route>,
    chosen: Option<&Modes>,
    problems: &mut Vec<FileProblem>,
) -> Result<()> {
    let modes = chosen.cloned().unwrap_or_else(Modes::on_rails);
    let present: BTreeSet<u16> = trips.iter().map(|trip| routes[trip.route].mode).collect();
    let listed = present.iter().map(u16::to_string).collect::<Vec<_>>().join(", ");
    if present.iter().any(|&mode| modes.contains(mode)) {
        trips.retain(|trip| modes.contains(routes[trip.route].mode));
    } else if chosen.is_some() {
        return Err(
            feed.error(format_args!("no trip is of the chosen modes; the feed has route_type {listed}"))
        );
    } else {
        problems.push(FileProblemKind::NoRailRoute { route_types: listed }.in_general());
    }
    Ok(())
}

fn keep_date(
    feed: &mut Feed,
    trips: &mut Vec<TripRow>,
    chosen: Option<Date>,
    problems: &mut Vec<FileProblem>,
) -> Result<Date> {
    let earlier = problems.len();
    let calendar = Calendar::read(feed, problems)?;
    let fault = problems.get(earlier).map(|fault| format!("; note {fault}")).unwrap_or_default();
    let mut trips_by_service = FxHashMap::<&str, usize>::default();
    let mut undated = BTreeMap::<&str, (&str, usize)>::new();
    for trip in trips.iter() {
        *trips_by_service.entry(&trip.service).or_default() += 1;
        if !calendar.knows(&trip.service) {
            undated.entry(&trip.service).or_insert((&trip.id, 0)).1 += 1;
        }
    }
    for (service, (first, trips)) in undated {
        let (service, first) = (service.to_string(), first.to_string());
        problems
            .push(FileProblemKind::UndatedService { service, trips, first }.in_file(feed.label("trips.txt")));
    }
    let date = match chosen {
        Some(date) if trips_by_service.keys().any(|service| calendar.runs(service, date)) => date,
        Some(date) => {
            return Err(
                feed.error(calendar::no_service(date, &calendar.trips_by_date(&trips_by_service)) + &fault)
            );
        }
        None => calendar::typical_date(&calendar.trips_by_date(&trips_by_service))
            .ok_or_else(|| feed.error(format_args!("no trip runs on any date{fault}")))?,
    };
    trips.retain(|trip| calendar.runs(&trip.service, date));
    Ok(date)
}
