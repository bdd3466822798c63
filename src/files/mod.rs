//! Everything that is read from or written to a file.

mod atomic;
mod capacity;
mod carry_over;
mod cell;
mod contained;
mod daytime;
mod demand;
mod error;
mod export;
mod gtfs;
mod handouts;
mod launcher;
mod plan_csv;
mod plans;
mod preferences;
mod program_file;
mod project;
mod recovery;
mod ron;
mod rules_csv;
mod samples;
mod spreadsheet;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod written_tables;

use atomic::write_atomically;
pub use carry_over::Renumbering;
pub use demand::{Account, DemandOptions, Form, Layout, Profile, Role, preview_demand};
pub use error::{Error, Result};
pub use export::{export, would_replace};
pub use gtfs::Modes;
pub use handouts::{Content, Showing};
pub use launcher::install_launcher;
pub use plan_csv::write_plan;
pub use plans::PUBLISHED;
pub use preferences::Preferences;
pub use program_file::write_program;
pub use project::{FeedEdits, OpenOptions, Project, Source, TableKind};
pub use recovery::Recovery;
pub use ron::{Band, Clock, Hex, NetworkEdit, Seconds, Way, WrittenLine, WrittenTrip};
pub use samples::{DEFAULT_SAMPLE, sample_names};
pub use written_tables::write_latest;
