//! GTFS feeds, in and out.

mod calendar;
mod compose;
mod fares;
mod feed;
mod frequencies;
mod import;
mod modes;
mod patch;
mod stations;
mod stop_times;
mod table_edit;
mod transfers;

pub(super) use compose::compose;
pub(super) use import::import;
pub use modes::Modes;
pub(super) use patch::patch;
