//! The panel on the right.

mod inspector;
mod plan_bar;
mod run;
mod station;
mod train;

pub use inspector::inspector;
