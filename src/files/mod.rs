//! Everything that is read from or written to a file.

mod atomic;
mod demand_csv;
mod error;
mod export;
mod gtfs;
mod plan_csv;
mod program_file;
mod project;
mod ron;
mod rules_csv;
mod samples;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod written_tables;

use atomic::write_atomically;
pub use error::{Error, Result};
pub use export::{export, would_replace};
pub use gtfs::Modes;
pub use plan_csv::write_plan;
pub use program_file::write_program;
pub use project::{OpenOptions, Project, Source, TableKind};
pub use samples::{DEFAULT_SAMPLE, sample_names};
pub use written_tables::write_latest;
