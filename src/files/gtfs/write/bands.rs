//! Splits the bands of `frequencies.txt` around the departures that become trips of their own.

use std::collections::BTreeSet;

use csv::StringRecord;

use super::draft::Draft;
use super::table_edit::{TableEdit, cell, with_cell};
use crate::files::gtfs::feed::changed_since;
use crate::files::gtfs::frequencies::{Band, FILE, REQUIRED};
use crate::files::io::Result;
use crate::files::table::{Column, parse_number, parse_time};
use crate::model::{Duration, Time, TripId};

pub struct BandColumns {
    start: Column,
    end: Column,
    headway: Column,
    exact: Column,
}

impl BandColumns {
    pub fn of(edit: &TableEdit) -> Self {
        let ([_, start, end, headway], [exact]) = (edit.columns(REQUIRED), edit.columns(["exact_times"]));
        Self { start, end, headway, exact }
    }

    pub fn read(&self, row: &StringRecord) -> Option<Band> {
        let seconds =
            parse_number(cell(row, self.headway), true).ok().filter(|seconds| seconds.fract() == 0.0)?;
        let (start, end) = (parse_time(cell(row, self.start))?, parse_time(cell(row, self.end))?);
        Band { start, end, headway: Duration::checked(seconds as i64).ok()? }.as_meant().ok()
    }

    /// A row for each unbroken run of the departures that are kept.
    pub fn pieces(
        &self,
        row: &StringRecord,
        band: Band,
        is_kept: impl Fn(Time) -> bool,
    ) -> Vec<StringRecord> {
        let piece = |run: &[Time]| {
            let (first, last) = (*run.first()?, *run.last()?);
            // With exact times, GTFS wants the end short of the next departure.
            let short =
                Duration::from_seconds((cell(row, self.exact) == "1" && band.headway.seconds() > 1).into());
            let until = band.end.min(last + band.headway - short);
            Some(with_cell(&with_cell(row, self.start, &first.to_string()), self.end, &until.to_string()))
        };
        band.departures().collect::<Vec<_>>().split(|&time| !is_kept(time)).filter_map(piece).collect()
    }
}

pub fn split(draft: &mut Draft<'_>) -> Result<()> {
    let trips = &draft.network.trips;
    let mut unfound: BTreeSet<TripId> = draft.all_trips().filter(|&trip| draft.is_new(trip)).collect();
    if let Some(edit) = draft.edit(FILE, &REQUIRED)? {
        let (bands, [trip_id]) = (BandColumns::of(&edit), edit.columns(["trip_id"]));
        let text = edit.rewrite(|row| {
            let id = cell(row, trip_id);
            let Some(written) = draft.trips.get(id) else { return Ok(None) };
            let Some(band) = bands.read(row) else {
                // It was left out when the feed was read, but still needs its trip.
                draft.still_repeating.insert(id.to_string());
                return Ok(None);
            };
            let moved = |time: Time| {
                let name = format!("{id}@{time}");
                written.iter().copied().find(|&trip| trips[trip].id == name)
            };
            let leaving: Vec<TripId> = band.departures().filter_map(moved).collect();
            let pieces = bands.pieces(row, band, |time| moved(time).is_none());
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
