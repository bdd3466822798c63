//! Writes GTFS: the source feed with the plan in it, or a whole new feed.

mod added;
mod bands;
mod call_columns;
mod calls;
mod carried;
mod compose;
mod compose_stops;
mod compose_transfers;
mod copies;
mod courses;
mod draft;
mod night_before;
mod patch;
mod references;
mod services;
mod shapes;
mod split;
mod stale;
mod table_edit;
mod weekly;

pub use compose::{compose, compose_weekly};
pub use patch::patch;
pub use weekly::WeeklyCalendar;
