//! The timeline, on which each last train is a bar that drags.

mod bar;
mod captions;
mod drag;
mod handles;
mod legend;
mod marks;
mod row;
mod scale;
mod timeline;
mod tooltip;

pub use drag::Heights;

pub use legend::draw_service_legend;
pub use scale::{Scale, draw_time_axis};
pub use timeline::Timeline;
