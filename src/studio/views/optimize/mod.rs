//! The Optimize view.

mod explanation;
mod view;

pub use view::OptimizeView;
