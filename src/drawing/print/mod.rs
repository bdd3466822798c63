//! Posters and the report: what they say, and how that is set on pages.

mod flow;
mod page;
mod poster;
mod poster_pages;
mod poster_stretches;
mod poster_trains;
mod posters;
mod report;
mod report_pages;
#[cfg(test)]
mod tests;
mod wrapping;

pub use page::{Ink, Page, Paper};
pub use poster::{LineRows, Poster, PosterRow, PosterType, Until};
pub use posters::Posters;
pub use report::{Block, Card, Cell, Report, Table, Tone};
