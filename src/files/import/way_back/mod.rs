//! Our own Excel timetable, edited in a spreadsheet, as a plan on the network that it came from.

mod plan;
mod row;
mod row_changes;

pub use plan::{is_own_export, read_workbook_plan};
