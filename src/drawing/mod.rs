//! Pictures as plain shapes, with no knowledge of what will paint them.

mod chart;
mod corridor;
mod curves;
mod diagram;
mod heat_map;
mod map;
mod print;
mod schematic;
mod service_marks;
mod shape;
mod sheet;
mod sheets;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod thumbnail;
mod tracks;
pub mod typeface;

pub use chart::{clock_step, closing_points, round_step};
pub use corridor::Corridor;
pub use diagram::Diagram;
pub use heat_map::HeatMap;
pub use map::{
    Basis, Camera, Emphasis, Figure, LabelText, Labelling, Labels, Map, MapLayout, MapSubject, Mark,
    MarkedStations, Projection,
};
pub use print::{
    Block, Card, Cell, Ink, LineRows, Page, Paper, Poster, PosterRow, PosterType, Posters, Report, Table,
    Tone, Until,
};
pub use schematic::{DrawnRun, GridPoint, Schematic, geography};
pub use service_marks::ServiceMark;
pub use shape::{Pixel, Shape};
pub use sheet::Sheet;
pub use sheets::DiagramSubject;
#[cfg(test)]
pub use testing::generated_network;
pub use theme::{Palette, size};
pub use thumbnail::Thumbnail;
pub use tracks::Tracks;
