//! Reads tables whose rows are records under titled columns: lists of calls, and first and last trains.

mod first_last;
mod list;
mod list_columns;
mod runs;
mod sections;

pub use first_last::FirstLast;
pub use list::read_list;
pub use list_columns::ListColumns;
pub use sections::{Section, sections};
