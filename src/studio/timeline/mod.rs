//! The timeline, on which each last train is a bar that drags.

mod bar;
mod drag;
mod handles;
mod row;
mod scale;
mod timeline;

pub use drag::Heights;

pub use scale::{draw_service_legend, draw_time_axis};
pub use timeline::Timeline;
