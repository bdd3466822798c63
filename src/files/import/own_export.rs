//! Knows our own Excel workbook, whose layout need not be guessed.

use super::correction::{Settings, SheetKind};
use super::sheet::{Notation, Role, Sheet, StationsRun, Strip};
use crate::files::table::{CellRef, own_workbook};

/// The line of one direction's timetable, which its corner names.
pub fn line_of(sheet: &Sheet) -> Option<&str> {
    own_workbook::line_of_title(sheet.cells.text(CellRef::default())).filter(|_| sheet.is_of_own_export)
}

/// The rows above the key.
pub fn rows_of_trains(sheet: &Sheet) -> std::ops::Range<u32> {
    let end = sheet.cells.rows.len() as u32;
    1..(1..end)
        .find(|&row| sheet.cells.text(CellRef { row, column: 0 }).starts_with(own_workbook::KEY))
        .unwrap_or(end)
}

/// What is known of a sheet before any correction.
pub fn settings_of(sheet: &Sheet) -> Settings {
    if sheet.is_of_own_export
        && sheet.name.as_deref().is_some_and(|name| own_workbook::SUMMARIES.contains(&name))
    {
        return Settings { kind: Some(SheetKind::None), ..Settings::default() };
    }
    let Some(line) = line_of(sheet) else { return Settings::default() };
    let key = (rows_of_trains(sheet).end..sheet.cells.rows.len() as u32)
        .take(16)
        .map(|row| (Role::Skip, Strip::Row(row)));
    let stations = (1..sheet.cells.width).map(|column| (Role::Departure, Strip::Column(column)));
    Settings {
        kind: Some(SheetKind::Grid),
        stations_run: Some(StationsRun::Across),
        times: Some(Notation::Clock),
        line: Some(line.to_string()),
        roles: [(Role::Train, Strip::Column(0)), (Role::Station, Strip::Row(0))]
            .into_iter()
            .chain(key)
            .chain(stations)
            .collect(),
        ..Settings::default()
    }
}
