//! Splits the bands of `frequencies.txt` around the departures that become trips of their own.

use std::collections::BTreeSet;

use csv::StringRecord;

use super::draft::{Draft, changed_since};
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::frequencies::{Band, FILE, REQUIRED};
use crate::files::io::Result;
use crate::files::table::{parse_number, parse_time};
use crate::model::{Duration, Time, TripId};

pub fn split(draft: &mut Draft<'_>) -> Result<()> {
    let trips = &draft.network.trips;
    let mut unfound: BTreeSet<TripId> = draft.all_trips().filter(|&trip| draft.is_new(trip)).collect();
    if let Some(edit) = draft.edit(FILE, &REQUIRED)? {
        let ([trip_id, start, end, headway], [exact]) =
            (edit.columns(REQUIRED), edit.columns(["exact_times"]));
        let read_band = |row: &StringRecord| {
            let seconds =
                parse_number(cell(row, headway), true).ok().filter(|seconds| seconds.fract() == 0.0)?;
            let (start, end) = (parse_time(cell(row, start))?, parse_time(cell(row, end))?);
            Band { start, end, headway: Duration::checked(seconds as i64).ok()? }.as_meant().ok()
        };
        let text = edit.rewrite(|row| {
            let id = cell(row, trip_id);
            let Some(written) = draft.trips.get(id) else { return Ok(None) };
            let Some(band) = read_band(row) else {
                // It was left out when the feed was read, but still needs its trip.
                draft.still_repeating.insert(id.to_string());
                return Ok(None);
            };
            let moved = |time: &Time| {
                let name = format!("{id}@{time}");
                written.iter().copied().find(|&trip| trips[trip].id == name)
            };
            let departures: Vec<Time> = band.departures().collect();
            let leaving: Vec<TripId> = departures.iter().filter_map(moved).collect();
            let piece = |run: &[Time]| {
                let (first, last) = (*run.first()?, *run.last()?);
                // With exact times, GTFS wants the end short of the next departure.
                let short =
                    Duration::from_seconds((cell(row, exact) == "1" && band.headway.seconds() > 1).into());
                let until = band.end.min(last + band.headway - short);
                Some(with_cell(&with_cell(row, start, &first.to_string()), end, &until.to_string()))
            };
            let pieces: Vec<StringRecord> =
                departures.split(|time| moved(time).is_some()).filter_map(piece).collect();
            if !pieces.is_empty() {
                draft.still_repeating.insert(id.to_string());
            }
            unfound.retain(|trip| !leaving.contains(trip));
            Ok((!leaving.is_empty()).then_some(pieces))
        })?;
        draft.keep(FILE, text);
    }
    unfound.first().map_or(Ok(()), |&trip| Err(draft.feed.error(changed_since(&trips[trip].id))))
}
