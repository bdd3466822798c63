//! Writes GTFS: the source feed with the plan in it, or a whole new feed.

mod bands;
mod calls;
mod carried;
mod compose;
mod compose_stops;
mod compose_transfers;
mod copies;
mod draft;
mod night_before;
mod patch;
mod references;
mod services;
mod split;
mod table_edit;

pub use compose::compose;
pub use patch::patch;
