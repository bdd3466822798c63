//! From tables to a timetable: lines, days, generated trains, and what the planner should know.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::days::NamedDays;
use super::filling::Filling;
use super::lines::{Line, lines, station_names};
use super::near_misses::near_misses;
use super::placed::{Placed, Running};
use super::precedence::running;
use super::timetable::Builder;
use crate::files::import::sheet::{Sheet, SheetId, Stations};
use crate::files::io::{Error, Result};
use crate::files::table::DayKind;
use crate::model::{Duration, IdVec, RouteId, StationId, Timetable, TripCounter, TripId, capacity};
use crate::project::{FileProblem, FileProblemKind, SheetProblem};

pub struct Assembled {
    /// The trips of all days together.
    pub timetable: Timetable,
    pub days: IdVec<TripId, DayKind>,
    /// The station of the list that each is.
    pub listed_as: IdVec<StationId, Option<StationId>>,
    pub parts: IdVec<SheetId, Vec<Part>>,
}

/// What one sheet gives to one line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Part {
    pub route: RouteId,
    pub days: DayKind,
    pub trains: usize,
}

pub fn assemble(
    tables: Vec<Placed>,
    sheets: &IdVec<SheetId, Sheet>,
    stations: &Stations<'_>,
    headway: Duration,
    problems: &mut Vec<FileProblem>,
) -> Result<Assembled> {
    let (named_days, mut counter) = (NamedDays::of(sheets), TripCounter::default());
    let mut builder = Builder::new(&stations.found, sheets);
    let mut parts = IdVec::filled(sheets.len(), Vec::new());
    for Line { name, tables, stations: own } in lines(tables, sheets, &stations.found) {
        let tables = named_days.settle(tables, sheets, &station_names(&own, &stations.found), problems);
        for dated in &tables {
            let fail = |cause: String| Error::new(sheets[dated.sheet].path.display(), cause);
            capacity::STATIONS.allow(stations.found.len()).map_err(fail)?;
            dated
                .table
                .trains
                .iter()
                .try_for_each(|train| counter.add(1, train.calls.len()))
                .map_err(fail)?;
        }
        let filling = Filling { line: &name, headway, sheets, stations: &stations.found };
        let filled = filling.trains(&tables, &mut counter, problems)?;
        let mut trains = without_repeats(running(tables, sheets, problems), sheets, problems);
        trains.extend(filled);
        let route = builder.add_route(&name);
        builder.add_trips(route, &trains);
        let mut counts = BTreeMap::<(SheetId, DayKind), usize>::new();
        for own in &trains {
            *counts.entry((own.sheet, own.days)).or_default() += 1;
        }
        for ((sheet, days), trains) in counts {
            parts[sheet].push(Part { route, days, trains });
        }
    }
    problems.extend(builder.settle_blocks());
    let Builder { timetable, days, origins, .. } = builder;
    problems.extend(
        about_stations(&timetable, stations).map(|problem| FileProblemKind::Sheet(problem).in_general()),
    );
    let listed_as = origins.iter().map(|&found| stations.listed_as[found]).collect();
    Ok(Assembled { timetable, days, listed_as, parts })
}

/// A train may end one page and start the next.
fn without_repeats(
    trains: Vec<Running>,
    sheets: &IdVec<SheetId, Sheet>,
    problems: &mut Vec<FileProblem>,
) -> Vec<Running> {
    let (mut kept, mut by_start) = (Vec::<Running>::new(), FxHashMap::<_, Vec<usize>>::default());
    let mut repeats = BTreeMap::<SheetId, usize>::new();
    for own in trains {
        let alike = by_start.entry((own.train.calls[0].spot.station, own.train.start())).or_default();
        let calls = |running: &'_ Running| {
            Vec::from_iter(running.train.calls.iter().map(|call| (call.spot.station, call.departure)))
        };
        let is_same = |&&at: &&usize| {
            let other = &kept[at];
            other.days.shared_with(own.days).is_some()
                && other.train.number == own.train.number
                && calls(other) == calls(&own)
        };
        match alike.iter().rev().take(16).find(is_same) {
            Some(&at) => {
                kept[at].days = DayKind::union([kept[at].days, own.days]).unwrap_or(own.days);
                *repeats.entry(own.sheet).or_default() += 1;
            }
            None => {
                alike.push(kept.len());
                kept.push(own);
            }
        }
    }
    problems.extend(
        repeats
            .into_iter()
            .map(|(sheet, count)| sheets[sheet].problem(None, SheetProblem::Repeated { count })),
    );
    kept
}

fn about_stations(timetable: &Timetable, stations: &Stations<'_>) -> impl Iterator<Item = SheetProblem> {
    let name = |id: StationId| timetable.stations[id].name.clone();
    let unplaced = timetable.stations.iter().filter(|station| station.lat_lon.is_none());
    let unplaced = Vec::from_iter(unplaced.map(|station| station.name.clone()));
    let not_listed = (stations.has_positions() && !unplaced.is_empty())
        .then_some(SheetProblem::NotListed { names: unplaced });
    let not_stations =
        Some(Vec::from_iter(stations.not_stations.iter().cloned())).filter(|names| !names.is_empty());
    let near_misses =
        near_misses(timetable).into_iter().map(move |pair| SheetProblem::NearMiss { names: pair.map(name) });
    near_misses.chain(not_listed).chain(not_stations.map(|names| SheetProblem::NotStations { names }))
}
