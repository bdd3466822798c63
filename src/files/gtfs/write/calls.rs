//! Gives the rows of `stop_times.txt` their planned times.

use std::collections::BTreeMap;

use csv::StringRecord;

use super::call_columns::CallColumns;
use super::courses::NewCourses;
use super::draft::{Draft, Heir};
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::feed::changed_since;
use crate::files::gtfs::stop_times::{FILE, REQUIRED};
use crate::files::io::Result;
use crate::files::table::parse_time;
use crate::model::small_hours::DAY;
use crate::model::{CallId, Time, TripId};

struct Retimer<'a> {
    draft: &'a Draft<'a>,
    columns: CallColumns,
}

pub fn retime(draft: &mut Draft<'_>, courses: &NewCourses) -> Result<()> {
    let Some(edit) = draft.edit(FILE, &REQUIRED)? else { return Ok(()) };
    let columns = CallColumns::of(&edit);
    let retimer = Retimer { draft, columns };
    let trips = &draft.network.trips;
    let mut calls_seen = BTreeMap::<TripId, usize>::new();
    // A new trip's calls are kept together, after the last row of its template.
    let mut waiting = BTreeMap::<TripId, Vec<StringRecord>>::new();
    let text = edit.rewrite(|row| {
        let Some(heirs) = draft.heirs(row, columns.trip) else { return Ok(None) };
        let mut rows = Vec::new();
        for Heir { trip, row } in heirs {
            let Some(id) = trip else {
                rows.push(row);
                continue;
            };
            let seen = calls_seen.entry(id).or_default();
            if let Some(course) = courses.get(&id) {
                rows.extend_from_slice(&course.calls[*seen..]);
                *seen = course.calls.len();
                continue;
            }
            if columns.is_on_demand(&row) {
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
    let mut retimed = draft.all_trips().filter(|&trip| !draft.alters(trip));
    let incomplete = retimed.find(|trip| calls_seen.get(trip) != Some(&trips[*trip].calls.len()));
    incomplete.map_or(Ok(()), |trip| Err(draft.feed.error(changed_since(&trips[trip].id))))
}

impl Retimer<'_> {
    fn call_row(&self, id: TripId, mut row: StringRecord) -> Result<StringRecord, String> {
        let Draft { network, plan, .. } = self.draft;
        let call =
            self.columns.call_of(network, id, &row).ok_or_else(|| changed_since(&network.trips[id].id))?;
        let planned = self.without_shared_standstill(
            id,
            call,
            [plan.arrival(network, id, call), plan.departure(network, id, call)],
        );
        for (column, planned) in self.columns.times.into_iter().zip(planned) {
            // A blank time moves with its neighbours, unless a hold comes between them.
            if parse_time(cell(&row, column)).is_some() || plan.of(id).holds().next().is_some() {
                row = with_cell(&row, column, &self.draft.written(id, planned).to_string());
            }
        }
        Ok(row)
    }

    /// A feed may write a vehicle's wait between two trips into both. Once the second moves on alone, the two
    /// would seem to overlap, so it is taken to arrive when the first has left.
    fn without_shared_standstill(
        &self,
        id: TripId,
        call: CallId,
        [arrival, departure]: [Time; 2],
    ) -> [Time; 2] {
        let Draft { network, plan, .. } = self.draft;
        let (own, vehicles) = (network.trips[id].calls[call], &network.commitments.vehicles[id]);
        let before =
            vehicles.iter().filter(|pair| call == CallId::FIRST && pair.1 == id).find_map(|&(before, _)| {
                let last = network.trips[before].last_call();
                let theirs = network.trips[before].calls[last];
                let is_shared =
                    (theirs.stop, theirs.arrival, theirs.departure) == (own.stop, own.arrival, own.departure);
                Some(plan.departure(network, before, last)).filter(|&leaves| is_shared && leaves != departure)
            });
        [before.map_or(arrival, |leaves| leaves.clamp(arrival, departure)), departure]
    }

    /// Its window moves with the call before it.
    fn on_demand_row(&self, id: TripId, mut row: StringRecord) -> StringRecord {
        let (trip, number) = (&self.draft.network.trips[id], self.columns.sequence_of(&row));
        let before = trip.calls.entries().rfind(|(_, call)| Some(call.sequence.into()) < number);
        let delay = self.draft.plan.of(id).departure_delay(before.map_or(CallId::FIRST, |(call, _)| call));
        let is_early = self.draft.in_small_hours.contains(&id) || self.draft.new_services.contains_key(&id);
        for column in self.columns.window {
            if let Some(stated) = parse_time(cell(&row, column)) {
                let published = if is_early { stated + DAY } else { stated };
                row = with_cell(&row, column, &self.draft.written(id, published + delay).to_string());
            }
        }
        row
    }
}
