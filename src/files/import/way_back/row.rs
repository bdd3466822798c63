//! One train's row of a direction's sheet.

use crate::files::import::sheet::{Meaning, Notation, Note, Sheet};
use crate::files::table::{CellRef, own_workbook};
use crate::model::{Stopping, Time};

pub struct Row<'a> {
    pub trip: &'a str,
    pub label: CellRef,
    pub calls: Vec<RowCall<'a>>,
}

#[derive(Clone, Copy)]
pub struct RowCall<'a> {
    pub station: &'a str,
    /// The departure, or the arrival at its end. `None` where it passes.
    pub time: Option<Time>,
    pub stopping: Stopping,
    pub cell: CellRef,
}

/// Why a row cannot be carried out.
pub struct Fault {
    pub cell: CellRef,
    pub cause: String,
}

pub fn trip_of(sheet: &Sheet, row: u32) -> &str {
    own_workbook::trip_of_label(sheet.cells.text(CellRef { row, column: 0 }))
}

impl<'a> Row<'a> {
    pub fn read(sheet: &'a Sheet, row: u32) -> Result<Self, Fault> {
        let mut calls = Vec::new();
        for column in 1..sheet.cells.width {
            let cell = CellRef { row, column };
            let (text, station) = (sheet.cells.text(cell), sheet.cells.text(CellRef { row: 0, column }));
            let (time, stopping) = match Meaning::of(text, Notation::Clock, false) {
                _ if text == own_workbook::PASSES => (None, Stopping::Skips),
                Meaning::Blank | Meaning::Mark => continue,
                // The planner's own remarks, beside the stations.
                _ if station.is_empty() => continue,
                meaning => {
                    let stated =
                        meaning.stated().ok_or(Fault { cell, cause: format!("\"{text}\" is not a time") })?;
                    let sets_down = stated.note == Some(Note::SetsDown);
                    (Some(stated.later), if sets_down { Stopping::SetsDownOnly } else { Stopping::Stops })
                }
            };
            calls.push(RowCall { station, time, stopping, cell });
        }
        let timed = |call: &RowCall<'_>| call.time.is_some();
        calls.truncate(calls.iter().rposition(timed).map_or(0, |last| last + 1));
        calls.drain(..calls.iter().position(timed).unwrap_or(0));
        Ok(Self { trip: trip_of(sheet, row), label: CellRef { row, column: 0 }, calls })
    }

    pub fn start(&self) -> Option<Time> {
        self.calls.first()?.time
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault { cell: self.label, cause: cause.into() }
    }
}
