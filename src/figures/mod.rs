//! Pictures as plain shapes, with no knowledge of what will paint them.

mod corridor;
mod diagram;
mod heat_map;
mod labels;
mod map;
mod map_layout;
mod shape;
#[cfg(test)]
mod tests;
mod theme;

pub use corridor::Corridor;
pub use diagram::Diagram;
pub use heat_map::HeatMap;
pub use labels::{LabelText, Labels};
pub use map::{Emphasis, Map, Mark};
pub use map_layout::{Camera, MapLayout, Projection};
pub use shape::{Pixel, Shape};
pub use theme::{Palette, size};
