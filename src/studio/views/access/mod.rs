//! The Access view.

mod pairs_table;
mod view;

pub use view::AccessView;
