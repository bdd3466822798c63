//! The Risk view.

mod delay;
mod view;

pub use view::RiskView;
