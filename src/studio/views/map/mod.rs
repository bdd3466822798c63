//! The Map view.

mod arranging;
mod legend;
mod view;

pub use view::MapView;
