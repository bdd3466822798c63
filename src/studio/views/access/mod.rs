//! The Access view.

mod heat_map;
mod pairs_table;
mod view;

pub use view::AccessView;
