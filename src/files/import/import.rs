//! Reads every sheet, and makes one network of them all.

use super::network::{Assembled, Placed, assemble};
use super::options::ImportOptions;
use super::reading::{Reading, read_sheet};
use super::sheet::{SheetId, StationList, Stations};
use super::sheets::Sheets;
use crate::files::io::{Error, Result};
use crate::model::IdVec;
use crate::project::FileProblem;

/// What some sheets come to. It may have no train at all.
pub struct Import {
    pub readings: IdVec<SheetId, Reading>,
    pub network: Assembled,
    pub problems: Vec<FileProblem>,
}

pub fn read_sheets(sheets: &Sheets, options: &ImportOptions) -> Result<Import> {
    read_with_list(sheets, &sheets.list, options)
}

pub(super) fn read_with_list(sheets: &Sheets, list: &StationList, options: &ImportOptions) -> Result<Import> {
    let settings = sheets.settings(options)?;
    let mut stations = Stations::new(list, &options.station_choices);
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
