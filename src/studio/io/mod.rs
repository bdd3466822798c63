//! Opening, saving, exporting and autosaving in the background.

pub mod autosave;
pub mod file_job;

pub use autosave::Autosave;
pub use file_job::{Done, Transfer, completed, file_kind};
