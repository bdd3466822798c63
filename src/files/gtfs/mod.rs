//! GTFS feeds, in and out.

mod agency;
mod calendar;
mod fares;
mod feed;
mod frequencies;
mod import;
mod modes;
mod next_date;
mod night;
mod pathways;
mod runs;
mod shared_dates;
mod stations;
mod stop_times;
mod transfers;
mod translations;
mod trips;
mod typical_date;
mod write;

pub use import::import;
pub use modes::Modes;
pub use shared_dates::shared_dates;
pub use write::{WeeklyCalendar, compose, compose_weekly, patch};
