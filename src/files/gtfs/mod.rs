//! GTFS feeds, in and out.

mod agency;
mod calendar;
mod compose;
mod fares;
mod feed;
mod frequencies;
mod import;
mod modes;
mod night;
mod patch;
mod pathways;
mod runs;
mod stations;
mod stop_times;
mod table_edit;
mod transfers;
mod translations;
mod trips;
mod typical_date;

pub use compose::compose;
pub use import::import;
pub use modes::Modes;
pub use patch::patch;
