//! The timeline, on which each last train is a bar that drags.

mod row;
mod scale;
mod timeline;

pub use scale::draw_time_axis;
pub use timeline::Timeline;
