//! Reads the rows of `transfers.txt` that concern tonight's trains.

use rustc_hash::{FxHashMap, FxHashSet};

use super::feed::Feed;
use super::stations::{Gathered, StopRows};
use super::trips::{RouteRows, TripRow};
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{CallId, Duration, Place, Timetable, Transfer, TransferEnd, TransferKind, Trip};
use crate::project::FileProblem;

pub const FILE: &str = "transfers.txt";
pub const REQUIRED: [&str; 1] = ["transfer_type"];

/// The ids of the whole feed, of every mode and date.
pub struct Listed {
    pub routes: FxHashSet<String>,
    pub trips: FxHashSet<String>,
}

impl Listed {
    pub fn of(routes: &RouteRows, trips: &[TripRow]) -> Self {
        Self {
            routes: routes.0.iter().map(|route| route.id.clone()).collect(),
            trips: trips.iter().map(|trip| trip.id.clone()).collect(),
        }
    }
}

pub fn read(
    feed: &mut Feed,
    stops: &StopRows,
    gathered: &Gathered,
    listed: &Listed,
    timetable: &Timetable,
    problems: &mut Vec<FileProblem>,
) -> Result<Vec<Transfer>> {
    let mut transfers = Vec::new();
    let Some(mut table) = feed.optional_table(FILE, &REQUIRED)? else { return Ok(transfers) };
    let from = table.columns(["from_stop_id", "from_route_id", "from_trip_id"]);
    let to = table.columns(["to_stop_id", "to_route_id", "to_trip_id"]);
    let [kind, least_time] = table.columns(["transfer_type", "min_transfer_time"]);
    let routes: FxHashMap<&str, _> =
        timetable.routes.entries().map(|(id, route)| (route.id.as_str(), id)).collect();
    let trips: FxHashMap<&str, &Trip> = timetable.trips.iter().map(|trip| (trip.feed_id(), trip)).collect();

    // `None` for an end that no train of tonight matches.
    let read_end = |row: &Table<'_>, [stop, route, trip]: [Column; 3], joining_call: fn(&Trip) -> CallId| {
        let (route_id, trip_id) = (row.cell(route), row.cell(trip));
        let (route, trip) = (routes.get(route_id).copied(), trips.get(trip_id));
        for (kind, id, known) in [("route", route_id, &listed.routes), ("trip", trip_id, &listed.trips)] {
            if !id.is_empty() && !known.contains(id) {
                return Err(row.error(format_args!("{kind} \"{id}\" is not in {kind}s.txt")));
            }
        }
        // A trip takes precedence over a route that it is not on.
        let route = route.filter(|&route| trip.is_none_or(|trip| trip.route == route));
        if trip.is_none() && (!trip_id.is_empty() || route.is_none() && !route_id.is_empty()) {
            return Ok(None);
        }
        let place = match trip {
            Some(trip) if row.cell(stop).is_empty() => Some(Place::Stop(trip.calls[joining_call(trip)].stop)),
            _ => {
                let named = stops.named_in(row, stop)?;
                gathered.place(named).or_else(|| gathered.place(stops.platform_of(named)))
            }
        };
        Ok(place.map(|place| TransferEnd { place, route, trip: trip.map(|_| trip_id.to_string()) }))
    };
    table.skipping_bad_rows(problems, |row| {
        let kind = match row.unless_blank(kind, Table::whole::<u8>)?.unwrap_or(0) {
            1 => TransferKind::Timed,
            3 => TransferKind::Forbidden,
            4 => TransferKind::InSeat,
            kind @ (0 | 2 | 5) => match row.unless_blank(least_time, Table::seconds)? {
                Some(time) if time < Duration::ZERO => return Err(row.error("min_transfer_time is negative")),
                time if kind == 5 => TransferKind::NotInSeat(time),
                time => TransferKind::Walk(time),
            },
            other => return Err(row.error(format_args!("transfer_type must be 0 to 5, not {other}"))),
        };
        let ends = read_end(row, from, Trip::last_call)?.zip(read_end(row, to, |_| CallId::FIRST)?);
        if let Some((from, to)) = ends {
            transfers.push(Transfer { from, to, kind });
        }
        Ok(())
    })?;
    Ok(transfers)
}
