//! Tables and trains with the sheet that they come from.

use crate::files::import::sheet::{SheetId, Table, Train};
use crate::files::table::DayKind;

pub struct Placed {
    pub sheet: SheetId,
    pub table: Table,
    /// What the planner says, which outweighs the table's heading.
    pub stated_line: Option<String>,
    pub stated_days: Option<DayKind>,
}

/// A table whose days are settled.
pub struct Dated {
    pub sheet: SheetId,
    pub table: Table,
    pub days: DayKind,
    /// Otherwise it runs every day.
    pub names_its_days: bool,
}

pub struct Running {
    pub sheet: SheetId,
    pub train: Train,
    pub days: DayKind,
}
