//! Exports the source feed with only the planned trips changed.
//!
//! A moved departure of a frequency trip leaves its band, which is split around it, and becomes
//! an explicit trip under the name that the plan knows it by.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;

use csv::StringRecord;
use jiff::civil::Date;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::calendar::Calendar;
use super::feed::Feed;
use super::frequencies::Band;
use super::table_edit::{TableEdit, cell, with_cell};
use super::{frequencies, stop_times, transfers};
use crate::files::io::{Result, write_atomically};
use crate::files::table::{Column, parse_time};
use crate::model::{CallId, Duration, Network, Plan, Time, TripId};

const DAY: Duration = Duration::hours(24);

struct Patch<'a> {
    feed: Feed,
    network: &'a Network,
    plan: &'a Plan,
    /// The planned trips, by the `trip_id` that the feed knows them by.
    planned: BTreeMap<&'a str, Vec<TripId>>,
    /// Frequency trips that still have departures in some band.
    still_repeating: BTreeSet<String>,
    rewritten: BTreeMap<&'static str, Vec<u8>>,
}

/// Returns every date on which some changed trip runs.
pub fn patch(source: &Path, out: &Path, network: &Network, plan: &Plan) -> Result<Vec<Date>> {
    let mut planned = BTreeMap::<&str, Vec<TripId>>::new();
    for (trip, _) in plan.iter() {
        planned.entry(network.trips[trip].feed_id()).or_default().push(trip);
    }
    let feed = Feed::open(source)?;
    let mut patch =
        Patch { feed, network, plan, planned, still_repeating: BTreeSet::new(), rewritten: BTreeMap::new() };
    patch.split_bands()?;
    patch.retime_calls()?;
    let services = patch.copy_trips()?;
    patch.copy_references(transfers::FILE, &transfers::REQUIRED, &["from_trip_id", "to_trip_id"])?;
    let calendar = Calendar::read(&mut patch.feed, &mut Vec::new())?;
    let dates = BTreeSet::from_iter(calendar.dates(services.iter().map(String::as_str)));

    let Patch { mut feed, rewritten, .. } = patch;
    write_atomically(out, |out| {
        let mut zip = ZipWriter::new(out);
        for name in feed.names().to_vec() {
            zip.start_file(&name, SimpleFileOptions::default())?;
            if let Some(text) = rewritten.get(name.to_lowercase().as_str()) {
                zip.write_all(text)?;
            } else if let Some(mut bytes) = feed.bytes(&name).map_err(io::Error::other)? {
                io::copy(&mut bytes, &mut zip)?;
            }
        }
        zip.finish()?;
        Ok(())
    })?;
    Ok(dates.into_iter().collect())
}

fn changed_since(trip: &str) -> String {
    format!("trip {trip} is no longer as it was when the feed was opened; open the feed again")
}

impl Patch<'_> {
    fn edit(&mut self, file: &str, required: &[&str]) -> Result<Option<TableEdit>> {
        let text = if self.plan.is_empty() { None } else { self.feed.text(file)? };
        text.map(|text| TableEdit::new(self.feed.label(file), text, required)).transpose()
    }

    fn split_bands(&mut self) -> Result<()> {
        let trips = &self.network.trips;
        let mut unfound: BTreeSet<TripId> =
            self.plan.iter().map(|(trip, _)| trip).filter(|&t| trips[t].template.is_some()).collect();
        if let Some(edit) = self.edit(frequencies::FILE, &frequencies::REQUIRED)? {
            let ([trip_id, start, end, headway], [exact]) =
                (edit.columns(frequencies::REQUIRED), edit.columns(["exact_times"]));
            let text = edit.rewrite(|row| {
                let id = cell(row, trip_id);
                let Some(planned) = self.planned.get(id) else { return Ok(None) };
                let read_band = || {
                    let headway = Duration::checked(cell(row, headway).parse::<f64>().ok()? as i64)
                        .ok()
                        .filter(|&h| h > Duration::ZERO)?;
                    Some(Band {
                        start: parse_time(cell(row, start))?,
                        end: parse_time(cell(row, end))?,
                        headway,
                    })
                };
                let band = read_band().ok_or_else(|| changed_since(id))?;
                let moved = |time: &Time| {
                    planned.iter().copied().find(|&trip| trips[trip].id == format!("{id}@{time}"))
                };
                let departures: Vec<Time> = band.departures().collect();
                let leaving: Vec<TripId> = departures.iter().filter_map(moved).collect();
                let piece = |run: &[Time]| {
                    let (first, last) = (*run.first()?, *run.last()?);
                    // With exact times, GTFS wants the end short of the next departure.
                    let short = Duration::from_seconds(
                        (cell(row, exact) == "1" && band.headway.seconds() > 1).into(),
                    );
                    let until = band.end.min(last + band.headway - short);
                    Some(with_cell(&with_cell(row, start, &first.to_string()), end, &until.to_string()))
                };
                let pieces: Vec<StringRecord> =
                    departures.split(|time| moved(time).is_some()).filter_map(piece).collect();
                if !pieces.is_empty() {
                    self.still_repeating.insert(id.to_string());
                }
                unfound.retain(|trip| !leaving.contains(trip));
                Ok((!leaving.is_empty() || pieces.is_empty()).then_some(pieces))
            })?;
            if let Some(text) = text {
                self.rewritten.insert(frequencies::FILE, text);
            }
        }
        unfound.first().map_or(Ok(()), |&trip| Err(self.feed.error(changed_since(&trips[trip].id))))
    }

    /// The rows that stand for `row` in the export: itself if its trip still repeats, and one for
    /// each planned trip that the feed knows by the id in `column`.
    fn copies(&self, row: &StringRecord, column: Column) -> Option<Vec<(Option<TripId>, StringRecord)>> {
        let id = cell(row, column);
        let planned = self
            .planned
            .get(id)?
            .iter()
            .map(|&trip| (Some(trip), with_cell(row, column, &self.network.trips[trip].id)));
        Some(
            self.still_repeating
                .contains(id)
                .then(|| (None, row.clone()))
                .into_iter()
                .chain(planned)
                .collect(),
        )
    }

    fn retime_calls(&mut self) -> Result<()> {
        let Some(edit) = self.edit(stop_times::FILE, &stop_times::REQUIRED)? else { return Ok(()) };
        let [trip_id, stop_id, sequence, arrival, departure] = edit.columns(stop_times::REQUIRED);
        let (network, plan) = (self.network, self.plan);
        // A night train that the feed writes as 01:00 is written so again, like its neighbours.
        let mut starts_early = BTreeSet::new();
        edit.rewrite(|row| {
            let is_early = |&&id: &&TripId| {
                let trip = &network.trips[id];
                let written = match trip.template {
                    Some(_) => trip.id.rsplit('@').next().and_then(Time::parse),
                    None => parse_time(cell(row, departure))
                        .or_else(|| parse_time(cell(row, arrival)))
                        .filter(|_| {
                            cell(row, sequence).parse() == Ok(f64::from(trip.calls[CallId::FIRST].sequence))
                        }),
                };
                written == Some(trip.start() - DAY)
                    && plan.arrival(network, id, CallId::FIRST) >= Time::START + DAY
            };
            starts_early
                .extend(self.planned.get(cell(row, trip_id)).into_iter().flatten().filter(is_early).copied());
            Ok(None)
        })?;
        let mut calls_seen = BTreeMap::<TripId, usize>::new();
        // A new trip's calls are kept together, after the last row of its template.
        let mut waiting = BTreeMap::<TripId, Vec<StringRecord>>::new();
        let text = edit.rewrite(|row| {
            let Some(copies) = self.copies(row, trip_id) else { return Ok(None) };
            let mut rows = Vec::new();
            for (planned, mut row) in copies {
                let Some(id) = planned else {
                    rows.push(row);
                    continue;
                };
                let trip = &network.trips[id];
                let number = cell(&row, sequence).parse::<f64>().ok();
                let call = trip.calls.find(|call| {
                    Some(call.sequence.into()) == number && network.stops[call.stop].id == cell(&row, stop_id)
                });
                let call = call.ok_or_else(|| changed_since(&trip.id))?;
                let published = trip.calls[call];
                let times = [
                    (arrival, published.arrival, plan.arrival(network, id, call)),
                    (departure, published.departure, plan.departure(network, id, call)),
                ];
                for (column, published, planned) in times {
                    let stated = parse_time(cell(&row, column));
                    let differs = |stated: Time| (stated - published).seconds() % DAY.seconds() != 0;
                    if trip.template.is_none() && stated.is_some_and(differs) {
                        return Err(changed_since(&trip.id));
                    }
                    // A blank time moves with its neighbours, unless a hold comes between them.
                    if stated.is_some() || plan.of(id).holds().next().is_some() {
                        let written = if starts_early.contains(&id) { planned - DAY } else { planned };
                        row = with_cell(&row, column, &written.to_string());
                    }
                }
                let seen = calls_seen.entry(id).or_default();
                *seen += 1;
                waiting.entry(id).or_default().push(row);
                if trip.template.is_none() || *seen == trip.calls.len() {
                    rows.extend(waiting.remove(&id).unwrap_or_default());
                }
            }
            Ok(Some(rows))
        })?;
        if let Some(text) = text {
            self.rewritten.insert(stop_times::FILE, text);
        }
        let incomplete =
            plan.iter().find(|(trip, _)| calls_seen.get(trip) != Some(&network.trips[*trip].calls.len()));
        incomplete.map_or(Ok(()), |(trip, _)| Err(self.feed.error(changed_since(&network.trips[trip].id))))
    }

    /// Returns the services of the planned trips.
    fn copy_trips(&mut self) -> Result<BTreeSet<String>> {
        let mut services = BTreeSet::new();
        let mut table = self.feed.table("trips.txt", &["trip_id", "service_id"])?;
        let [trip_id, service] = table.columns(["trip_id", "service_id"]);
        while table.advance()? {
            if self.planned.contains_key(table.cell(trip_id)) {
                services.insert(table.cell(service).to_string());
            }
        }
        drop(table);
        self.copy_references("trips.txt", &["trip_id"], &["trip_id"])?;
        Ok(services)
    }

    /// Gives each new explicit trip the rows that name its template.
    fn copy_references(
        &mut self,
        file: &'static str,
        required: &[&str],
        names: &[&'static str],
    ) -> Result<()> {
        let Some(edit) = self.edit(file, required)? else { return Ok(()) };
        let has_shapes = self.feed.names().iter().any(|name| name.eq_ignore_ascii_case("shapes.txt"));
        let [shape] = edit.columns(["shape_id"]);
        // A new trip does not inherit a reference to a shape that is not there.
        let mended = |(trip, row): (Option<TripId>, StringRecord)| {
            let is_new = trip.is_some_and(|trip| self.network.trips[trip].template.is_some());
            if is_new && !has_shapes { with_cell(&row, shape, "") } else { row }
        };
        let text = edit.rewrite(|row| {
            let mut rows = vec![row.clone()];
            for [column] in names.iter().map(|&name| edit.columns([name])) {
                let expand =
                    |row: StringRecord| self.copies(&row, column).unwrap_or_else(|| vec![(None, row)]);
                rows = rows.into_iter().flat_map(expand).map(mended).collect();
            }
            Ok((rows != [row.clone()]).then_some(rows))
        })?;
        if let Some(text) = text {
            self.rewritten.insert(file, text);
        }
        Ok(())
    }
}
