//! Adds copies of trips to a feed, with every row that names them. They go at the end of each file.

use std::collections::{BTreeMap, BTreeSet};

use csv::StringRecord;
use jiff::civil::Date;

use super::bands::BandColumns;
use super::draft::Draft;
use super::references::{ATTRIBUTIONS, edit_if_readable, is_link};
use super::table_edit::{TableEdit, cell, with_cell};
use crate::files::gtfs::{frequencies, stop_times, transfers, translations, trips};
use crate::files::io::Result;
use crate::files::table::Column;
use crate::model::small_hours::DAY;
use crate::model::{Duration, Time};

pub struct TripCopy<'a> {
    pub id: String,
    pub service: &'a str,
    /// Its service dates, in order.
    pub dates: &'a [Date],
    /// The names of its departures, if it has only some of a frequency trip's.
    pub only: Option<BTreeSet<&'a str>>,
}

pub struct Copied<'a> {
    /// The service dates that the trip itself keeps, in order.
    pub dates: &'a [Date],
    pub copies: Vec<TripCopy<'a>>,
}

/// By the `trip_id` of the source.
type Copies<'a> = BTreeMap<&'a str, Copied<'a>>;

fn copies_of<'a>(all: &'a Copies<'_>, id: &str) -> &'a [TripCopy<'a>] {
    all.get(id).map_or(&[], |copied| &copied.copies)
}

/// `rows_of` is given a source row and one copy of its trip. The rows of a copy stay together.
fn copy_rows(
    edit: &TableEdit,
    column: Column,
    all: &Copies<'_>,
    mut rows_of: impl FnMut(&StringRecord, &TripCopy<'_>) -> Vec<StringRecord>,
) -> Result<Option<Vec<u8>>> {
    let mut rows = BTreeMap::<&str, Vec<StringRecord>>::new();
    edit.for_each_row(|row| {
        for copy in copies_of(all, cell(row, column)) {
            let renamed = rows_of(row, copy).into_iter().map(|row| with_cell(&row, column, &copy.id));
            rows.entry(&copy.id).or_default().extend(renamed);
        }
    })?;
    edit.append(rows.into_values().flatten().collect())
}

fn copy_plainly(edit: &TableEdit, all: &Copies<'_>) -> Result<Option<Vec<u8>>> {
    copy_rows(edit, edit.columns(["trip_id"])[0], all, |row, _| vec![row.clone()])
}

pub fn write(draft: &mut Draft<'_>, all: &Copies<'_>, extensions: &[String]) -> Result<()> {
    write_trips(draft, all)?;
    if let Some(edit) = draft.edit(stop_times::FILE, &stop_times::REQUIRED)? {
        draft.keep(stop_times::FILE, copy_plainly(&edit, all)?);
    }
    write_bands(draft, all)?;
    write_transfers(draft, all)?;
    write_attributions_and_translations(draft, all)?;
    for file in extensions {
        let text = edit_if_readable(draft, file, &["trip_id"]).and_then(|edit| copy_plainly(&edit, all).ok());
        draft.keep(file, text.flatten());
    }
    Ok(())
}

fn write_trips(draft: &mut Draft<'_>, all: &Copies<'_>) -> Result<()> {
    let Some(edit) = draft.edit(trips::FILE, &["trip_id"])? else { return Ok(()) };
    let [trip_id, service, shape, block, short_name] =
        edit.columns(["trip_id", "service_id", "shape_id", "block_id", "trip_short_name"]);
    let text = copy_rows(&edit, trip_id, all, |row, copy| {
        let mut row = with_cell(row, service, copy.service);
        if !draft.has_shapes() {
            row = with_cell(&row, shape, "");
        }
        // Part of a trip runs on the same dates as the rest, which keeps the vehicle and the name.
        vec![if copy.only.is_some() { with_cell(&with_cell(&row, block, ""), short_name, "") } else { row }]
    })?;
    draft.keep(trips::FILE, text);
    Ok(())
}

fn write_bands(draft: &mut Draft<'_>, all: &Copies<'_>) -> Result<()> {
    let Some(edit) = draft.edit(frequencies::FILE, &frequencies::REQUIRED)? else { return Ok(()) };
    let (bands, [trip_id]) = (BandColumns::of(&edit), edit.columns(["trip_id"]));
    let text = copy_rows(&edit, trip_id, all, |row, copy| {
        let Some(only) = &copy.only else { return vec![row.clone()] };
        let is_kept = |time: Time| only.contains(format!("{}@{time}", cell(row, trip_id)).as_str());
        bands.read(row).map(|band| bands.pieces(row, band, is_kept)).unwrap_or_default()
    })?;
    draft.keep(frequencies::FILE, text);
    Ok(())
}

/// A trip as one end of a row of `transfers.txt`.
#[derive(Clone, Copy)]
struct End<'a> {
    id: &'a str,
    /// `None` for a trip that has not been copied.
    dates: Option<&'a [Date]>,
    is_copy: bool,
    is_part: bool,
}

fn ends<'a>(all: &'a Copies<'_>, id: &'a str) -> Vec<End<'a>> {
    let own = End { id, dates: all.get(id).map(|copied| copied.dates), is_copy: false, is_part: false };
    let of_copy = |copy: &'a TripCopy<'_>| End {
        id: &copy.id,
        dates: Some(copy.dates),
        is_copy: true,
        is_part: copy.only.is_some(),
    };
    std::iter::once(own).chain(copies_of(all, id).iter().map(of_copy)).collect()
}

/// A rule for changing trains holds for every copy. A link is only for two that one vehicle can work.
fn write_transfers(draft: &mut Draft<'_>, all: &Copies<'_>) -> Result<()> {
    let Some(edit) = draft.edit(transfers::FILE, &transfers::REQUIRED)? else { return Ok(()) };
    let [from, to, kind] = edit.columns(["from_trip_id", "to_trip_id", "transfer_type"]);
    let network = draft.network.published();
    let written_start = |id: &str| {
        let trip = network.trip_with_id(id)?;
        Some(
            network.trips[trip].start()
                - if draft.written_early.contains(&trip) { DAY } else { Duration::ZERO },
        )
    };
    let repeats = |id: &str| all.contains_key(id) && network.trip_with_id(id).is_none();
    let mut rows = Vec::new();
    edit.for_each_row(|row| {
        let ids = [cell(row, from), cell(row, to)];
        // GTFS takes a trip that starts before the one that it follows to be of the next date.
        let is_overnight = written_start(ids[0]).zip(written_start(ids[1])).is_some_and(|(a, b)| b < a);
        let is_one_vehicle = |a: End<'_>, b: End<'_>| {
            let meets = |(from, to): (&[Date], &[Date])| {
                let onward = |&date: &Date| if is_overnight { date.tomorrow().ok() } else { Some(date) };
                from.iter().filter_map(onward).any(|date| to.binary_search(&date).is_ok())
            };
            // The partners of a part's departures have left their own bands too.
            let is_remnant = |end: End<'_>, id: &str| !end.is_copy && repeats(id);
            a.dates.zip(b.dates).is_none_or(meets)
                && !(a.is_part && is_remnant(b, ids[1]) || b.is_part && is_remnant(a, ids[0]))
        };
        let is_link = is_link(cell(row, kind), ids);
        for a in ends(all, ids[0]) {
            let partners = ends(all, ids[1]).into_iter().filter(|b| a.is_copy || b.is_copy);
            for b in partners.filter(|&b| !is_link || is_one_vehicle(a, b)) {
                rows.push(with_cell(&with_cell(row, from, a.id), to, b.id));
            }
        }
    })?;
    draft.keep(transfers::FILE, edit.append(rows)?);
    Ok(())
}

pub fn write_attributions_and_translations(draft: &mut Draft<'_>, all: &Copies<'_>) -> Result<()> {
    // The ids of the copies of each `attribution_id`.
    let mut attributions = BTreeMap::<String, Vec<String>>::new();
    if let Some(edit) = edit_if_readable(draft, ATTRIBUTIONS, &["trip_id"]) {
        let [id, trip_id] = edit.columns(["attribution_id", "trip_id"]);
        let text = copy_rows(&edit, trip_id, all, |row, copy| match cell(row, id) {
            "" => vec![row.clone()],
            old_id => {
                let new_id = format!("{old_id}:{}", copy.id);
                attributions.entry(old_id.to_string()).or_default().push(new_id.clone());
                vec![with_cell(row, id, &new_id)]
            }
        })?;
        draft.keep(ATTRIBUTIONS, text);
    }

    let Some(edit) = edit_if_readable(draft, translations::FILE, &["table_name", "record_id"]) else {
        return Ok(());
    };
    let [table, field, record] = edit.columns(["table_name", "field_name", "record_id"]);
    let mut rows = Vec::new();
    edit.for_each_row(|row| {
        let copies = copies_of(all, cell(row, record)).iter();
        let ids: Vec<&String> = match (cell(row, table).to_lowercase().as_str(), cell(row, field)) {
            ("frequencies", _) | ("trips", "trip_short_name") => {
                copies.filter(|copy| copy.only.is_none()).map(|copy| &copy.id).collect()
            }
            ("trips" | "stop_times", _) => copies.map(|copy| &copy.id).collect(),
            ("attributions", _) => attributions.get(cell(row, record)).into_iter().flatten().collect(),
            _ => Vec::new(),
        };
        rows.extend(ids.into_iter().map(|id| with_cell(row, record, id)));
    })?;
    draft.keep(translations::FILE, edit.append(rows)?);
    Ok(())
}
