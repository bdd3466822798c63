//! The panel on the right.

pub mod inspector;
mod station;
mod train;

pub use train::window_fields;
