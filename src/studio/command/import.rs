//! Opening and closing the preview of an import.

use std::path::PathBuf;

use crate::model::LineId;

#[derive(Clone)]
pub enum ImportCommand {
    /// Shows these tables, or folders of them, with any that are on show already.
    Add(Vec<PathBuf>),
    /// Shows cells from the clipboard as trains of a line, or of a new one.
    Paste {
        text: String,
        line: Option<LineId>,
    },
    Close,
}
