//! The Service view.

mod list;
mod view;

pub use view::ServiceView;
