//! Keeps a night train that the feed writes as 00:30 in its night, wherever the plan moves it.
//!
//! It is written on the feed's own clock while that can show it. GTFS has no time before 00:00, so a
//! trip of the next date that now starts before midnight needs a service that runs one day earlier.

use std::collections::{BTreeMap, BTreeSet};

use csv::StringRecord;
use jiff::civil::Date;

use super::draft::Draft;
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::calendar::{DATED, WEEKDAYS, WEEKLY, format_date, parse_date};
use crate::files::gtfs::stop_times;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::small_hours::{DAY, is_before_dawn};
use crate::model::{CallId, Time, TripId};

/// Tonight's trips that the feed writes 24 hours earlier than they run.
pub fn written_early(draft: &mut Draft<'_>) -> Result<BTreeSet<TripId>> {
    let trips = &draft.network.published().trips;
    let late = trips.entries().filter(|(_, trip)| trip.start() >= Time::START + DAY);
    let (repeats, single): (Vec<_>, Vec<_>) = late.partition(|(_, trip)| trip.template.is_some());
    let named_early =
        repeats.into_iter().filter(|(_, trip)| trip.id.ends_with(&format!("@{}", trip.start() - DAY)));
    let mut early: BTreeSet<TripId> = named_early.map(|(id, _)| id).collect();
    let single: BTreeMap<&str, TripId> =
        single.into_iter().map(|(id, trip)| (trip.id.as_str(), id)).collect();
    if single.is_empty() {
        return Ok(early);
    }
    let mut table = draft.feed.table(stop_times::FILE, &stop_times::REQUIRED)?;
    let [trip_id, _, sequence, arrival, departure] = table.columns(stop_times::REQUIRED);
    while table.advance()? {
        let Some(&id) = single.get(table.cell(trip_id)) else { continue };
        let first = trips[id].calls[CallId::FIRST];
        let written =
            [departure, arrival].map(|column| table.unless_blank(column, Table::time).ok().flatten());
        if table.whole(sequence).ok() == Some(first.sequence)
            && written[0].or(written[1]) == Some(first.departure - DAY)
        {
            early.insert(id);
        }
    }
    Ok(early)
}

/// Whether a trip that was written early, as planned, still starts in the small hours.
pub fn stays_in_small_hours(draft: &Draft<'_>, trip: TripId) -> bool {
    let Draft { network, plan, .. } = draft;
    plan.arrival(network, trip, CallId::FIRST) - DAY >= Time::START
        && is_before_dawn(plan.start(network, trip) - DAY)
}

/// Copies the rows of each service to its new `service_id`, one day earlier.
pub fn add_services(draft: &mut Draft<'_>, new_ids: &BTreeMap<String, String>) -> Result<()> {
    let earlier = |row: &StringRecord, column: Column| {
        let date: Date = parse_date(cell(row, column))?.yesterday().ok()?;
        Some(with_cell(row, column, &format_date(date)))
    };
    for (file, date_names) in [(WEEKLY, &["start_date", "end_date"][..]), (DATED, &["date"])] {
        let Some(edit) = draft.edit(file, &["service_id"])? else { continue };
        let ([service], weekdays) = (edit.columns(["service_id"]), edit.columns(WEEKDAYS));
        let copy_of = |row: &StringRecord| {
            let mut copy = with_cell(row, service, new_ids.get(cell(row, service))?);
            for (&day, &next_day) in weekdays.iter().zip(weekdays.iter().cycle().skip(1)) {
                copy = with_cell(&copy, day, cell(row, next_day));
            }
            date_names.iter().try_fold(copy, |copy, &name| earlier(&copy, edit.columns([name])[0]))
        };
        let text = edit.rewrite(|row| Ok(copy_of(row).map(|copy| vec![row.clone(), copy])))?;
        draft.keep(file, text);
    }
    Ok(())
}
