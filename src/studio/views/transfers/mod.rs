//! The Transfers view.

mod view;
mod waits;

pub use view::TransfersView;
