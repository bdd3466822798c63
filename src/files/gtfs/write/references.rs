//! Makes every row that names a trip follow it, when departures leave their bands or a trip is cancelled.

use std::collections::BTreeMap;

use csv::StringRecord;

use super::courses::NewCourses;
use super::draft::{Draft, Heir};
use super::table_edit::{TableEdit, cell, with_cell, with_cells};
use crate::files::gtfs::{transfers, translations, trips};
use crate::files::io::Result;
use crate::files::table::Column;
use crate::model::{TripId, VehicleLink};

pub const ATTRIBUTIONS: &str = "attributions.txt";

/// Whether a row of `transfers.txt` says that one vehicle works two trips.
pub fn is_link(transfer_type: &str, trips: [&str; 2]) -> bool {
    matches!(transfer_type.trim_end_matches(".0"), "4" | "5") && !trips.contains(&"")
}

/// A `trip_short_name` is for one train of the day, so a repeated trip's goes only to a sole heir.
fn keeps_short_name(draft: &Draft<'_>, trip: TripId) -> bool {
    let id = draft.network.trips[trip].feed_id();
    !draft.still_repeating.contains(id) && draft.trips[id].len() == 1
}

/// `None` if the row stays as it is.
fn replaced(row: &StringRecord, rows: impl IntoIterator<Item = StringRecord>) -> Option<Vec<StringRecord>> {
    Some(Vec::from_iter(rows)).filter(|rows| rows.as_slice() != std::slice::from_ref(row))
}

pub fn write_trips(draft: &mut Draft<'_>, courses: &NewCourses) -> Result<()> {
    let Some(edit) = draft.edit(trips::FILE, &["trip_id"])? else { return Ok(()) };
    let has_shapes = draft.has_shapes();
    let [trip_id, service, shape, block, short_name] =
        edit.columns(["trip_id", "service_id", "shape_id", "block_id", "trip_short_name"]);
    let [headsign] = edit.columns(["trip_headsign"]);
    let mended = |Heir { trip, mut row }: Heir| {
        let Some(trip) = trip else { return row };
        if let Some(course) = courses.get(&trip) {
            row = with_cells(&row, [headsign, shape].map(|column| (column, cell(&course.row, column))));
        }
        let own_block = draft.network.trips[trip].block.as_deref().unwrap_or_default();
        if let Some(new_service) = draft.new_services.get(&trip) {
            row = with_cell(&with_cell(&row, service, new_service), block, own_block);
        } else if cell(&row, service) != draft.services[&trip] {
            row = with_cell(&row, service, &draft.services[&trip]);
        }
        if draft.is_new(trip) {
            // Departures of one band overlap, so they cannot be one vehicle's.
            let blanks = [(block, true), (short_name, !keeps_short_name(draft, trip)), (shape, !has_shapes)];
            for (column, _) in blanks.into_iter().filter(|&(_, is_blank)| is_blank) {
                row = with_cell(&row, column, "");
            }
        }
        row
    };
    let text = edit.rewrite(|row| {
        Ok(draft.heirs(row, trip_id).and_then(|heirs| replaced(row, heirs.into_iter().map(mended))))
    })?;
    draft.keep(trips::FILE, text);
    Ok(())
}

/// A rule for changing trains holds for every heir. A link is only for the two that one vehicle works.
pub fn write_transfers(draft: &mut Draft<'_>, links: &[VehicleLink<'_>]) -> Result<()> {
    let Some(edit) = draft.edit(transfers::FILE, &transfers::REQUIRED)? else { return Ok(()) };
    let [from, to, kind] = edit.columns(["from_trip_id", "to_trip_id", "transfer_type"]);
    let trips = &draft.network.trips;
    let mut by_trips = BTreeMap::<[&str; 2], Vec<[TripId; 2]>>::new();
    for link in links.iter().filter(|link| draft.is_new(link.from) || draft.is_new(link.to)) {
        let pair = [link.from, link.to];
        let pairs = by_trips.entry(pair.map(|trip| trips[trip].feed_id())).or_default();
        if !pairs.contains(&pair) {
            pairs.push(pair);
        }
    }
    let for_heirs = |row: StringRecord, column: Column| match draft.heirs(&row, column) {
        Some(heirs) => heirs.into_iter().map(|heir| heir.row).collect(),
        None => vec![row],
    };
    let text = edit.rewrite(|row| {
        let ids = [cell(row, from), cell(row, to)];
        if !is_link(cell(row, kind), ids) {
            let rows = for_heirs(row.clone(), from).into_iter().flat_map(|row| for_heirs(row, to));
            return Ok(replaced(row, rows));
        }
        let pairs = by_trips.get(&ids).map_or(&[][..], Vec::as_slice);
        let stays = match pairs {
            // One with a cancelled trip is left for `stale`, which names it.
            [] => !ids.iter().any(|id| draft.is_gone(id) && draft.network.trip_with_id(id).is_none()),
            _ => ids.iter().all(|&id| draft.still_repeating.contains(id)),
        };
        let own =
            pairs.iter().map(|&[a, b]| with_cell(&with_cell(row, from, &trips[a].id), to, &trips[b].id));
        Ok(replaced(row, stays.then(|| row.clone()).into_iter().chain(own)))
    })?;
    draft.keep(transfers::FILE, text);
    Ok(())
}

/// A file that cannot be read as a table with these columns is carried through as it is.
pub fn edit_if_readable(draft: &mut Draft<'_>, file: &str, required: &[&str]) -> Option<TableEdit> {
    draft.edit(file, required).ok().flatten()
}

/// For a file beyond the specification that has a `trip_id`.
pub fn write_extension(draft: &mut Draft<'_>, file: &str) {
    let Some(edit) = edit_if_readable(draft, file, &["trip_id"]) else { return };
    let [trip_id] = edit.columns(["trip_id"]);
    let text = edit.rewrite(|row| {
        Ok(draft.heirs(row, trip_id).and_then(|heirs| replaced(row, heirs.into_iter().map(|heir| heir.row))))
    });
    draft.keep(file, text.ok().flatten());
}

pub fn write_attributions_and_translations(draft: &mut Draft<'_>) -> Result<()> {
    // The ids that stand for each `attribution_id`.
    let mut attributions = BTreeMap::<String, Vec<String>>::new();
    if let Some(edit) = edit_if_readable(draft, ATTRIBUTIONS, &["trip_id"]) {
        let [id, trip_id] = edit.columns(["attribution_id", "trip_id"]);
        let text = edit.rewrite(|row| {
            let Some(heirs) = draft.heirs(row, trip_id) else { return Ok(None) };
            let old_id = cell(row, id);
            let renamed = heirs.into_iter().map(|heir| match heir.trip {
                Some(trip) if draft.is_new(trip) && !old_id.is_empty() => {
                    with_cell(&heir.row, id, &format!("{old_id}:{}", draft.network.trips[trip].id))
                }
                _ => heir.row,
            });
            let rows: Vec<StringRecord> = renamed.collect();
            if !old_id.is_empty() {
                attributions
                    .insert(old_id.to_string(), rows.iter().map(|row| cell(row, id).to_string()).collect());
            }
            Ok(replaced(row, rows))
        })?;
        draft.keep(ATTRIBUTIONS, text);
    }

    let Some(edit) = edit_if_readable(draft, translations::FILE, &["table_name", "record_id"]) else {
        return Ok(());
    };
    let [table, field, record] = edit.columns(["table_name", "field_name", "record_id"]);
    let text = edit.rewrite(|row| {
        let has_the_field = |heir: &Heir| {
            cell(row, field) != "trip_short_name"
                || heir.trip.is_none_or(|trip| keeps_short_name(draft, trip))
        };
        Ok(match cell(row, table).to_lowercase().as_str() {
            "trips" | "stop_times" => (draft.heirs(row, record)).and_then(|heirs| {
                replaced(row, heirs.into_iter().filter(has_the_field).map(|heir| heir.row))
            }),
            "attributions" => (attributions.get(cell(row, record)))
                .and_then(|ids| replaced(row, ids.iter().map(|id| with_cell(row, record, id)))),
            "frequencies" => draft.is_gone(cell(row, record)).then(Vec::new),
            _ => None,
        })
    })?;
    draft.keep(translations::FILE, text);
    Ok(())
}
