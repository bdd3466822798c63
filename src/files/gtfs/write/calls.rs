//! Gives the rows of `stop_times.txt` their planned times.

use std::collections::BTreeMap;

use csv::StringRecord;

use super::draft::{Draft, Heir};
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::feed::changed_since;
use crate::files::gtfs::stop_times::{AREA, FILE, REQUIRED, WINDOW, is_on_demand};
use crate::files::io::Result;
use crate::files::table::{Column, parse_number, parse_time};
use crate::model::small_hours::DAY;
use crate::model::{CallId, Duration, Time, TripId};

struct Retimer<'a> {
    draft: &'a Draft<'a>,
    stop: Column,
    sequence: Column,
    times: [Column; 2],
    area: [Column; 2],
    window: [Column; 2],
}

pub fn retime(draft: &mut Draft<'_>) -> Result<()> {
    let Some(edit) = draft.edit(FILE, &REQUIRED)? else { return Ok(()) };
    let [trip_id, stop, sequence, arrival, departure] = edit.columns(REQUIRED);
    let (area, window) = (edit.columns(AREA), edit.columns(WINDOW));
    let retimer = Retimer { draft, stop, sequence, times: [arrival, departure], area, window };
    let trips = &draft.network.trips;
    let mut calls_seen = BTreeMap::<TripId, usize>::new();
    // A new trip's calls are kept together, after the last row of its template.
    let mut waiting = BTreeMap::<TripId, Vec<StringRecord>>::new();
    let text = edit.rewrite(|row| {
        let Some(heirs) = draft.heirs(row, trip_id) else { return Ok(None) };
        let mut rows = Vec::new();
        for Heir { trip, row } in heirs {
            let Some(id) = trip else {
                rows.push(row);
                continue;
            };
            let seen = calls_seen.entry(id).or_default();
            if retimer.is_on_demand(&row) {
                waiting.entry(id).or_default().push(retimer.on_demand_row(id, row));
            } else {
                *seen += 1;
                waiting.entry(id).or_default().push(retimer.call_row(id, row)?);
            }
            if trips[id].template.is_none() || *seen == trips[id].calls.len() {
                rows.extend(waiting.remove(&id).unwrap_or_default());
            }
        }
        Ok(Some(rows))
    })?;
    draft.keep(FILE, text);
    let incomplete = draft.all_trips().find(|trip| calls_seen.get(trip) != Some(&trips[*trip].calls.len()));
    incomplete.map_or(Ok(()), |trip| Err(draft.feed.error(changed_since(&trips[trip].id))))
}

impl Retimer<'_> {
    fn is_on_demand(&self, row: &StringRecord) -> bool {
        let cells = |columns: [Column; 2]| columns.map(|column| cell(row, column));
        is_on_demand(cell(row, self.stop), cells(self.times), cells(self.area), cells(self.window))
    }

    fn sequence(&self, row: &StringRecord) -> Option<f64> {
        parse_number(cell(row, self.sequence), true).ok()
    }

    fn written(&self, trip: TripId, planned: Time) -> String {
        let early = if self.draft.in_small_hours.contains(&trip) { DAY } else { Duration::ZERO };
        (planned - early).max(Time::START).to_string()
    }

    fn call_row(&self, id: TripId, mut row: StringRecord) -> Result<StringRecord, String> {
        let Draft { network, plan, .. } = self.draft;
        let (trip, number) = (&network.trips[id], self.sequence(&row));
        let call = trip.calls.find(|call| {
            Some(call.sequence.into()) == number && network.stops[call.stop].id == cell(&row, self.stop)
        });
        let call = call.ok_or_else(|| changed_since(&trip.id))?;
        let published = [trip.calls[call].arrival, trip.calls[call].departure];
        let planned = [plan.arrival(network, id, call), plan.departure(network, id, call)];
        for ((column, published), planned) in self.times.into_iter().zip(published).zip(planned) {
            let stated = parse_time(cell(&row, column));
            let differs = |stated: Time| (stated - published).seconds() % DAY.seconds() != 0;
            if trip.template.is_none() && stated.is_some_and(differs) {
                return Err(changed_since(&trip.id));
            }
            // A blank time moves with its neighbours, unless a hold comes between them.
            if stated.is_some() || plan.of(id).holds().next().is_some() {
                row = with_cell(&row, column, &self.written(id, planned));
            }
        }
        Ok(row)
    }

    /// Its window moves with the call before it.
    fn on_demand_row(&self, id: TripId, mut row: StringRecord) -> StringRecord {
        let (trip, number) = (&self.draft.network.trips[id], self.sequence(&row));
        let before = trip.calls.entries().rfind(|(_, call)| Some(call.sequence.into()) < number);
        let delay = self.draft.plan.of(id).departure_delay(before.map_or(CallId::FIRST, |(call, _)| call));
        let is_early = self.draft.in_small_hours.contains(&id) || self.draft.new_services.contains_key(&id);
        for column in self.window {
            if let Some(stated) = parse_time(cell(&row, column)) {
                let published = if is_early { stated + DAY } else { stated };
                row = with_cell(&row, column, &self.written(id, published + delay));
            }
        }
        row
    }
}
