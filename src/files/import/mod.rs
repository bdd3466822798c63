//! Imports the spreadsheets of operators that publish no feed.

mod correction;
mod flags;
mod grid;
mod imported;
mod network;
mod options;
mod own_export;
mod paths;
mod read;
mod reading;
mod records;
mod sheet;
mod sheets;
mod way_back;

pub use correction::{Correction, Setting, Settings, SheetKind};
pub use imported::{Imported, Service};
pub use options::{ImportOptions, read_date, read_dates, read_zone_name};
pub use paths::{TABLE_EXTENSIONS, holds_tables, is_of_a_feed, tables_in};
pub use read::{Import, read_sheets, reads_as_a_timetable};
pub use sheet::{Notation, Role, SheetId, StationChoices, StationsRun, Strip, Use, Uses};
pub use sheets::Sheets;
pub use way_back::{is_own_export, read_workbook_plan};
