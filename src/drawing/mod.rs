//! Pictures as plain shapes, with no knowledge of what will paint them.

mod chart;
mod corridor;
mod diagram;
mod heat_map;
mod labels;
mod map;
mod map_layout;
mod print;
mod service_marks;
mod shape;
mod sheet;
mod sheets;
#[cfg(test)]
mod tests;
mod theme;
pub mod typeface;

pub use chart::{clock_step, closing_points, round_step};
pub use corridor::Corridor;
pub use diagram::Diagram;
pub use heat_map::HeatMap;
pub use labels::{LabelText, Labels, MarkedStations};
pub use map::{Emphasis, Map, Mark};
pub use map_layout::{Camera, MapLayout, Projection};
pub use print::{
    Block, Card, Cell, Ink, LineRows, Page, Paper, Poster, PosterRow, PosterType, Posters, Report, Table,
    Tone, Until,
};
pub use service_marks::ServiceMark;
pub use shape::{Pixel, Shape};
pub use sheet::Sheet;
pub use sheets::{DiagramSubject, MapSubject};
pub use theme::{Palette, size};
