//! Opening, saving, exporting and autosaving in the background.

mod autosave;
mod file_job;
mod file_kind;

pub use autosave::Autosave;
pub use file_job::{FileJob, FileOutcome};
pub use file_kind::FileKind;
