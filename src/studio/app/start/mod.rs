//! The start screen: open a feed, a recent file or a sample.

mod recent;
mod samples;
mod scale;
mod screen;

pub use recent::file_title;
pub use screen::{StartScreen, icon};
