//! Reads every sheet, and makes one network of them all.

use std::path::Path;

use super::correction::SheetKind;
use super::network::{Assembled, Placed, assemble};
use super::options::ImportOptions;
use super::reading::{Reading, read_sheet};
use super::sheet::{SheetId, Stations, Use};
use super::sheets::Sheets;
use crate::files::demand::looks_like_demand;
use crate::files::io::{Error, Result};
use crate::model::IdVec;
use crate::project::FileProblem;

/// A larger table is not worth loading whole to find that it is demand.
const LARGEST_LIKELY_BYTES: u64 = 30 << 20;

/// What some sheets come to. It may have no train at all.
pub struct Import {
    pub readings: IdVec<SheetId, Reading>,
    pub network: Assembled,
    pub problems: Vec<FileProblem>,
}

pub fn read_sheets(sheets: &Sheets, options: &ImportOptions) -> Result<Import> {
    let settings = sheets.settings(options)?;
    let mut stations = Stations::new(&sheets.list, &options.station_choices);
    let (mut readings, mut tables, mut problems) = (IdVec::default(), Vec::new(), sheets.problems.clone());
    for ((id, sheet), settings) in sheets.all.entries().zip(settings.iter()) {
        stations.keeps_all = sheet.is_of_own_export;
        let (reading, own) = read_sheet(sheet, settings, &mut stations, &mut problems);
        readings.push(reading);
        let placed = |table| Placed {
            sheet: id,
            table,
            stated_line: settings.line.clone(),
            stated_days: settings.days,
        };
        tables.extend(own.into_iter().map(placed));
    }
    if let Some(name) = stations.unmet_choice() {
        return Err(Error::new(format_args!("\"{name}\""), "no table has a station of that name"));
    }
    let network = assemble(tables, &sheets.all, &stations, options.headway, &mut problems)?;
    Ok(Import { readings, network, problems })
}

/// For a table that may as well be demand: card taps can pass for a list of calls.
pub fn reads_as_a_timetable(path: &Path) -> bool {
    let options = ImportOptions::default();
    let is_one = |Import { readings, network, .. }: Import| {
        let count = |used: Use| readings.iter().map(|reading| reading.uses.count(used)).sum::<usize>();
        let has_last_trains = readings.iter().any(|reading| reading.kind == SheetKind::FirstLast);
        !network.timetable.trips.is_empty()
            && count(Use::Time) > 4 * (count(Use::LeftOut) + count(Use::Fault))
            && (has_last_trains || !looks_like_demand(path))
    };
    path.metadata().is_ok_and(|file| file.len() <= LARGEST_LIKELY_BYTES)
        && Sheets::load(&[path.to_path_buf()], &options)
            .and_then(|sheets| read_sheets(&sheets, &options))
            .is_ok_and(is_one)
}
