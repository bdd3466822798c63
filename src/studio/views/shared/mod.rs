//! Panels that more than one view shows.

pub mod rules_panel;
mod stress;

pub use stress::{StressView, WINDFALL};
