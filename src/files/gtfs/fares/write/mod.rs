//! Writes a network's fares into a new feed, so that it prices journeys as the project does.

mod fare_files;
mod leg_fares;
mod sheet;
mod tickets;
mod timeframes;

pub use fare_files::FareFiles;
