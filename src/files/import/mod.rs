//! Imports the spreadsheets of operators that publish no feed.

mod correction;
mod grid;
mod import;
mod imported;
mod network;
mod options;
mod own_export;
mod reading;
mod records;
mod sheet;
mod sheets;
mod way_back;

pub use correction::{Correction, Setting, SheetKind};
pub use import::{Import, read_sheets};
pub use imported::Imported;
pub use options::ImportOptions;
pub use sheet::{Notation, SheetId, StationChoices, StationsRun, Strip, Use};
pub use sheets::{Sheets, is_table_file};
pub use way_back::{is_own_export, read_workbook_plan};
