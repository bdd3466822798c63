//! What goes wrong on a night, and how lateness spreads.

mod disturbances;
mod knock_on;

pub use disturbances::{Disturbance, Disturbances};
pub use knock_on::{BufferTimes, KnockOn, run_late};
