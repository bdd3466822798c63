//! A network by its outside ids, as it is edited and saved.

mod blueprint;
mod fault;
mod imported;
mod line_edits;
mod lines;
mod rewrite;
mod stop_places;
mod values;

pub use blueprint::{Blueprint, SavedStation, SavedWalk};
pub use fault::{Fault, Locate};
pub use imported::Imported;
pub use lines::{Band, WrittenLine, WrittenTrip};
pub use rewrite::rewrite_line;
pub use values::{Clock, Hex, Seconds, Way, is_default};
