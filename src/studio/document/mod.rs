//! The open project, with its history, selection and preview.

mod document;
mod edit;
mod editing;
mod history;
mod preview;
mod selection;
mod trains;

pub use document::Document;
pub use edit::Edit;
pub use preview::{Preview, PreviewKind, SolvedPlan};
pub use selection::Selection;
