//! What goes wrong on a night, and how lateness spreads.

mod disturbances;
mod knock_on;

pub use disturbances::{Disturbances, Mishap};
pub use knock_on::{Cushions, KnockOn, run_late};
