//! A feed's fares, in and out. A fault in them is a problem, and never stops a feed from opening.

mod columns;
mod leg_fares;
mod places;
mod products;
mod read;
mod tickets;
mod timeframes;
mod write;

pub use read::read;
pub use write::FareFiles;
