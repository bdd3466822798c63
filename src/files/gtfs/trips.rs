//! Reads `routes.txt` and `trips.txt`, and keeps the trips of the chosen modes.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::feed::Feed;
use super::modes::Modes;
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{Colour, IdVec, Route, id_types};
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

pub const FILE: &str = "trips.txt";

id_types!(
    /// A row of `routes.txt`.
    RouteRowId
);

pub struct RouteRows(pub IdVec<RouteRowId, Route>);

pub struct TripRow {
    pub id: String,
    pub route: RouteRowId,
    pub service: String,
    pub direction: Option<u8>,
    pub block: Option<String>,
    pub runs_today: bool,
}

fn ignored(file: &str, field: &'static str, values: BTreeSet<String>) -> Option<FileProblem> {
    let values: Vec<String> = values.iter().map(|value| format!("\"{value}\"")).collect();
    (!values.is_empty())
        .then(|| FileProblemKind::Feed(FeedProblem::ValuesIgnored { field, values }).in_file(file))
}

impl RouteRows {
    pub fn read(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Self> {
        let mut table = feed.table("routes.txt", &["route_id", "route_type"])?;
        let [id, mode, short_name, long_name, colour] =
            table.columns(["route_id", "route_type", "route_short_name", "route_long_name", "route_color"]);
        let (mut routes, mut seen, mut no_colours) =
            (IdVec::default(), FxHashSet::default(), BTreeSet::new());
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
            if route.colour.is_none() && !row.cell(colour).is_empty() {
                no_colours.insert(row.cell(colour).to_string());
            }
            routes.push(route);
            Ok(())
        })?;
        problems.extend(ignored(table.file(), "route_color", no_colours));
        Ok(Self(routes))
    }

    fn name(&self, row: RouteRowId) -> String {
        let Route { id, short_name, long_name, .. } = &self.0[row];
        [short_name, long_name].into_iter().find(|name| !name.is_empty()).unwrap_or(id).clone()
    }

    pub fn names(&self, rows: BTreeSet<RouteRowId>) -> Vec<String> {
        rows.into_iter().map(|row| self.name(row)).collect()
    }
}

pub fn read(feed: &mut Feed, routes: &RouteRows, problems: &mut Vec<FileProblem>) -> Result<Vec<TripRow>> {
    let mut table = feed.table(FILE, &["trip_id", "route_id", "service_id"])?;
    let [id, route, service, direction, block] =
        table.columns(["trip_id", "route_id", "service_id", "direction_id", "block_id"]);
    let routes: FxHashMap<&str, RouteRowId> =
        routes.0.entries().map(|(row, route)| (route.id.as_str(), row)).collect();
    let (mut trips, mut seen, mut no_directions) = (Vec::new(), FxHashSet::default(), BTreeSet::new());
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
        let side = row.unless_blank(direction, Table::whole).ok().flatten().filter(|&side| side < 2);
        if side.is_none() && !row.cell(direction).is_empty() {
            no_directions.insert(row.cell(direction).to_string());
        }
        trips.push(TripRow {
            route: routes.get(row.cell(route)).copied().ok_or_else(unknown_route)?,
            service: row.cell(service).to_string(),
            direction: side,
            block: Some(row.cell(block).to_string()).filter(|block| !block.is_empty()),
            runs_today: false,
            id,
        });
        Ok(())
    })?;
    if trips.is_empty() {
        let fault = problems.last().map(|fault| format!("; the last fault is {fault}")).unwrap_or_default();
        return Err(Error::new(table.file(), format_args!("there is no usable trip{fault}")));
    }
    problems.extend(ignored(table.file(), "direction_id", no_directions));
    Ok(trips)
}

pub fn keep_modes(
    trips: &mut Vec<TripRow>,
    routes: &RouteRows,
    chosen: Option<&Modes>,
    problems: &mut Vec<FileProblem>,
) -> Result<(), String> {
    let modes = chosen.cloned().unwrap_or_else(Modes::on_rails);
    let mode = |route: RouteRowId| routes.0[route].mode;
    let used: BTreeSet<RouteRowId> = trips.iter().map(|trip| trip.route).collect();
    let mut left_out: Vec<RouteRowId> =
        used.iter().copied().filter(|&route| !modes.contains(mode(route))).collect();
    if left_out.len() == used.len() {
        let present: BTreeSet<u16> = used.into_iter().map(mode).collect();
        let route_types = present.iter().map(u16::to_string).collect::<Vec<_>>().join(", ");
        if chosen.is_some() {
            return Err(format!("no trip is of the chosen modes; the feed has route_type {route_types}"));
        }
        problems.push(FileProblemKind::NoRailRoute { route_types }.in_general());
    } else if !left_out.is_empty() {
        trips.retain(|trip| modes.contains(mode(trip.route)));
        // One funicular must not be lost among hundreds of buses.
        let buses = Modes::named(&["bus"]);
        left_out.sort_by_key(|&route| buses.contains(mode(route)));
        let described = |route| format!("{} ({})", routes.name(route), Modes::describe(mode(route)));
        let routes = left_out.into_iter().map(described).collect();
        problems.push(FileProblemKind::Feed(FeedProblem::ModesLeaveOut { routes }).in_general());
    }
    Ok(())
}
