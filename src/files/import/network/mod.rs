//! Makes one network of the tables of all sheets.

mod assemble;
mod days;
mod filling;
mod lines;
mod near_misses;
mod placed;
mod precedence;
mod published;
mod timetable;

pub use assemble::{Assembled, assemble};
pub use placed::Placed;
