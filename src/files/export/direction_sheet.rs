//! One direction's timetable as a sheet of a workbook: a train in each row, with its departures and its last arrival.

use std::collections::BTreeMap;

use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};

use super::cell_formats::{Formats, days};
use super::comparison::Comparison;
use super::tables::service_change;
use crate::files::table::own_workbook::{FORMER, KEY, NO_LONGER_ADDED, PASSES};
use crate::model::{DirectionId, Network, Plan, StationId, Stopping, Time, TripId};

/// A train's calls under one plan, by their columns.
type Calls = BTreeMap<u16, (Time, Stopping)>;

struct Row {
    label: String,
    /// Under the baseline and under the plan. Empty where it does not run.
    before: Calls,
    after: Calls,
}

pub fn write_direction(
    sheet: &mut Worksheet,
    comparison: &Comparison<'_>,
    direction: DirectionId,
    formats: &Formats,
) -> Result<(), XlsxError> {
    let network = comparison.network();
    let stations = columns([network.published(), network, comparison.baseline.network(network)], direction);
    sheet.write_string_with_format(0, 0, network.direction_name(direction), &formats.title)?;
    for (column, &station) in (1..).zip(&stations) {
        sheet.write_string_with_format(0, column, network.station_name(station), &formats.slanted)?;
    }

    let rows = rows(comparison, direction, &stations);
    for (at, Row { label, before, after }) in (1..).zip(&rows) {
        sheet.write_string(at, 0, label)?;
        for (column, &(time, _)) in before.iter().filter(|(column, _)| !after.contains_key(column)) {
            write_former(sheet, (at, *column), time, formats)?;
        }
        for (column, call) in after {
            let format = match before.get(column) {
                None => &formats.new_time,
                Some(old) if old == call => &formats.time,
                Some(_) => &formats.changed_time,
            };
            write_call(sheet, (at, *column), *call, format)?;
        }
    }
    let has_key = comparison.has_service_changes();
    if has_key {
        write_key(sheet, rows.len() as u32 + 2, comparison.baseline_name, formats)?;
    }
    sheet.set_column_width(0, if has_key { 44 } else { 30 })?.set_freeze_panes(1, 1).map(drop)
}

/// By start.
fn rows(comparison: &Comparison<'_>, direction: DirectionId, stations: &[StationId]) -> Vec<Row> {
    let (network, plan, baseline) = (comparison.network(), &comparison.project.plan, comparison.baseline);
    let running = |plan: &Plan| {
        let own = plan.network(network);
        Vec::from_iter(own.trips_of(&own.directions[direction]))
    };
    let calls = |plan: &Plan, trip: Option<TripId>| {
        let trip = trip.filter(|&trip| !plan.service().is_cancelled(trip));
        trip.map(|trip| calls_of(plan.network(network), plan, trip, stations)).unwrap_or_default()
    };
    let label = |network: &Network, trip: TripId, change: Option<&str>| {
        let id = &network.trips[trip].id;
        change.map_or(id.clone(), |change| format!("{id} ({change})"))
    };

    let mut rows = Vec::new();
    for trip in running(plan) {
        let (before, after) =
            (calls(baseline, baseline.counterpart(network, plan, trip)), calls(plan, Some(trip)));
        let label = label(network, trip, service_change(network, trip));
        rows.push(((plan.start(network, trip), trip), Row { label, before, after }));
    }
    for trip in running(baseline) {
        let change = match plan.counterpart(network, baseline, trip) {
            Some(own) if network.runs(own) => continue,
            Some(_) => "cancelled",
            None => NO_LONGER_ADDED,
        };
        let label = label(baseline.network(network), trip, Some(change));
        let row = Row { label, before: calls(baseline, Some(trip)), after: Calls::new() };
        rows.push(((baseline.start(network, trip), trip), row));
    }
    rows.sort_by_key(|&(place, _)| place);
    rows.into_iter().map(|(_, row)| row).collect()
}

fn calls_of(network: &Network, plan: &Plan, trip: TripId, stations: &[StationId]) -> Calls {
    let (course, last) = (plan.service().course(network.published(), trip), network.trips[trip].last_call());
    let mut ahead = (1..).zip(stations);
    let calls = network.pattern_of(trip).calls.entries().map_while(|(call, place)| {
        let (column, _) = ahead.find(|column| *column.1 == place.station)?;
        let time = if call == last {
            plan.arrival(network, trip, call)
        } else {
            plan.departure(network, trip, call)
        };
        Some((column, (time, course.stopping(call))))
    });
    calls.collect()
}

fn write_call(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    (time, stopping): (Time, Stopping),
    format: &Format,
) -> Result<(), XlsxError> {
    match stopping {
        Stopping::Stops => sheet.write_number_with_format(row, column, days(time), format),
        Stopping::SetsDownOnly => sheet.write_string_with_format(
            row,
            column,
            format!("{time}s"),
            &format.clone().set_align(FormatAlign::Right),
        ),
        Stopping::Skips => sheet.write_string_with_format(
            row,
            column,
            PASSES,
            &format.clone().set_align(FormatAlign::Center),
        ),
    }
    .map(drop)
}

/// As text: a cell's format is lost when the workbook is imported again, and the call would be back.
fn write_former(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    time: Time,
    formats: &Formats,
) -> Result<(), XlsxError> {
    sheet
        .write_string_with_format(row, column, format!("{FORMER}{}", time.brief()), &formats.gone_time)
        .map(drop)
}

/// Below the last trains, where the changes are.
fn write_key(
    sheet: &mut Worksheet,
    first_row: u32,
    baseline: &str,
    formats: &Formats,
) -> Result<(), XlsxError> {
    sheet.write_string_with_format(first_row, 0, format!("{KEY} {baseline}"), &formats.title)?;
    let entries = [
        ("At another time", &formats.changed_time, Stopping::Stops),
        ("New: an added train, or an extension", &formats.new_time, Stopping::Stops),
        ("Only sets down", &formats.time, Stopping::SetsDownOnly),
        ("Passes without stopping", &formats.time, Stopping::Skips),
    ];
    for (row, (meaning, format, stopping)) in (first_row + 1..).zip(entries) {
        sheet.write_string(row, 0, meaning)?;
        write_call(sheet, (row, 1), (Time::at(24, 0), stopping), format)?;
    }
    let row = first_row + 1 + entries.len() as u32;
    sheet.write_string(row, 0, "No longer runs: cancelled, or cut short")?;
    write_former(sheet, (row, 1), Time::at(24, 0), formats)
}

/// An order of stations that has every pattern of the direction within it, in each of the networks.
fn columns(networks: [&Network; 3], direction: DirectionId) -> Vec<StationId> {
    let mut columns = Vec::new();
    for network in networks {
        for &pattern in &network.directions[direction].patterns {
            let mut next = 0;
            for station in network.patterns[pattern].stations() {
                match columns[next..].iter().position(|&other| other == station) {
                    Some(skipped) => next += skipped,
                    None => columns.insert(next, station),
                }
                next += 1;
            }
        }
    }
    columns
}
