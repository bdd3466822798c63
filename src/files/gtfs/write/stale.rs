//! Mends or drops the rows that name a trip but no longer fit it, as it starts or finishes elsewhere.
//!
//! It runs last, so every row names trips as the export does.

use std::collections::BTreeMap;

use csv::StringRecord;

use super::courses::has_new_terminus;
use super::draft::Draft;
use super::references::{edit_if_readable, is_link};
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::{transfers, translations};
use crate::files::io::Result;
use crate::files::table::parse_number;
use crate::model::{Call, Network, TripEnd, TripId};

/// What has become of one end of a row of `transfers.txt`, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Kept,
    /// The train now runs through the stop at which it started or finished.
    Passed,
    Gone,
}

/// `place` is the row's stop, and `end` the end of the trip that a link or a blank stop stands for.
fn fate(network: &Network, trip: TripId, place: &str, end: TripEnd) -> Fate {
    let published = network.published();
    let is_there = |call: &Call| {
        let stop = &network.stops[call.stop];
        stop.id == place || network.stations[stop.station].id == place
    };
    let (old, new) = (&published.trips[trip], &network.trips[trip]);
    let has_moved = !network.service().keeps_end(published, trip, end);
    let is_left = old.calls.iter().any(is_there) && !new.calls.iter().any(is_there);
    if !network.runs(trip) || is_left || has_moved && place.is_empty() {
        Fate::Gone
    } else if has_moved && is_there(&old.calls[end.call_of(old)]) {
        Fate::Passed
    } else {
        Fate::Kept
    }
}

/// Returns the links that are dropped, as `TRIP to TRIP`.
pub fn mend_transfers(draft: &mut Draft<'_>) -> Result<Vec<String>> {
    let (network, mut unlinked) = (draft.network, Vec::new());
    let Some(edit) = draft.edit(transfers::FILE, &transfers::REQUIRED)? else { return Ok(unlinked) };
    let [kind, least_time] = edit.columns(["transfer_type", "min_transfer_time"]);
    let from = (edit.columns(["from_trip_id", "from_stop_id"]), TripEnd::Finish);
    let to = (edit.columns(["to_trip_id", "to_stop_id"]), TripEnd::Start);
    let text = edit.rewrite(|row| {
        let [from_fate, to_fate] = [from, to].map(|([trip, stop], end)| {
            let trip = network.trip_with_id(cell(row, trip)).filter(|&trip| draft.alters(trip));
            trip.map_or(Fate::Kept, |trip| fate(network, trip, cell(row, stop), end))
        });
        let (fate, ids) = (from_fate.max(to_fate), [from, to].map(|([trip, _], _)| cell(row, trip)));
        if !is_link(cell(row, kind), ids) || fate == Fate::Kept {
            return Ok((fate == Fate::Gone).then(Vec::new));
        }
        unlinked.push(ids.join(" to "));
        // The time to get off and on again still holds for those who change there.
        let states_a_walk = cell(row, kind).starts_with('5')
            && [least_time, from.0[1], to.0[1]].iter().all(|&column| !cell(row, column).is_empty());
        Ok(Some(Vec::from_iter((fate == Fate::Passed && states_a_walk).then(|| with_cell(row, kind, "2")))))
    })?;
    draft.keep(transfers::FILE, text);
    Ok(unlinked)
}

/// `trips` are those added, extended or cut short, by their ids in the export.
pub fn mend_translations(draft: &mut Draft<'_>, trips: &BTreeMap<&str, TripId>) -> Result<()> {
    let Some(edit) = edit_if_readable(draft, translations::FILE, &["table_name", "record_id"]) else {
        return Ok(());
    };
    let [table, field, record, sequence] =
        edit.columns(["table_name", "field_name", "record_id", "record_sub_id"]);
    let (network, published) = (draft.network, draft.network.published());
    let renumbered = |trip: TripId, row: &StringRecord| {
        let like = &published.trips[network.service().like(published, trip)];
        let (course, number) =
            (network.service().course(published, trip), parse_number(cell(row, sequence), true).ok()?);
        let (_, call) = network.trips[trip].calls.entries().find(|&(call, _)| {
            course.position(call).on(like).is_some_and(|old| f64::from(like.calls[old].sequence) == number)
        })?;
        Some(with_cell(row, sequence, &call.sequence.to_string()))
    };
    let text = edit.rewrite(|row| {
        let Some(&trip) = trips.get(cell(row, record)) else { return Ok(None) };
        let is_old_sign = cell(row, field).ends_with("_headsign") && has_new_terminus(network, trip);
        Ok(match cell(row, table).to_lowercase().as_str() {
            "trips" | "stop_times" if is_old_sign => Some(Vec::new()),
            "stop_times" => Some(Vec::from_iter(renumbered(trip, row))),
            _ => None,
        })
    })?;
    draft.keep(translations::FILE, text);
    Ok(())
}
