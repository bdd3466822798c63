//! The Network view.

mod draft;
mod guesses;
mod inputs;
mod lines;
mod problems;
mod stations;
mod trains;
mod view;
mod walks;

pub use view::NetworkView;
