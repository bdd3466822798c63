//! Things to hand out: pictures, a workbook, posters and a report.

mod markup;
mod picture;
mod posters;
mod report;
mod study;
mod workbook;

pub(super) use picture::{write_png, write_svg};
pub(super) use posters::write_posters;
pub(super) use report::write_report;
pub(super) use study::Study;
pub use study::{Content, Showing};
pub(super) use workbook::write_workbook;
