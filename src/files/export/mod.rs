//! Everything that is written for someone else: tables, pictures, pages and a workbook.

mod cell_formats;
mod comparison;
mod direction_sheet;
mod export;
mod fonts;
mod markup;
mod options;
mod pdf;
mod pdf_text;
mod picture;
mod posters_html;
mod program;
mod report;
mod report_html;
mod tables;
mod workbook;

pub use export::{Exported, export, source_feed};
pub use options::{Content, ExportOptions};
pub use program::write_program;
pub use tables::write_latest;
