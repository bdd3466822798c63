//! The Map view.

mod arranging;
mod view;

pub use view::MapView;
