//! The timeline, on which each last train is a bar that drags.

mod row;
mod timeline;

pub use timeline::{Timeline, draw_time_axis};
