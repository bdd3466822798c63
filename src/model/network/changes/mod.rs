//! Walking: between trains, at either end of a journey, and where the feed leaves it to be guessed.

mod change;
mod guesses;
mod links;
mod table;
mod timed;

pub use change::{Change, Changes};
pub use guesses::{JoinedStops, NearStations};
pub(super) use guesses::{guess_links, joined_stops, suggest_links};
pub use links::{Link, Links};
pub use table::stations_with_usual_walk;
pub(super) use table::table;
pub use timed::{TimedTransfer, timed_transfers};
