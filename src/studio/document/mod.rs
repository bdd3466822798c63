//! The open project, with its history, selection and preview.

mod document;
mod editing;
mod history;
mod snapshot;

pub use document::{DELAYED_NIGHT, Document};
pub use snapshot::{Found, Snapshot};
