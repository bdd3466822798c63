//! The kind of file that each action reads or writes, and what it is called.

use std::path::{Path, PathBuf};

use crate::files::has_extension;
use crate::files::import::TABLE_EXTENSIONS;
use crate::studio::command::{ExportDetails, FileAction};

pub struct FileKind {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// What is added to the network's name to suggest one; `None` for a file that is read.
    suffix: Option<&'static str>,
}

impl FileKind {
    pub fn of(action: FileAction) -> Self {
        match action {
            FileAction::Import
            | FileAction::OpenStationList
            | FileAction::OpenTable
            | FileAction::OpenStationMap => {
                Self { name: "Table", extensions: &TABLE_EXTENSIONS, suffix: None }
            }
            FileAction::SaveImport => Self { name: "GTFS feed", extensions: &["zip"], suffix: Some("") },
            FileAction::Save | FileAction::SaveAs => {
                Self { name: "Project", extensions: &["ron"], suffix: Some("") }
            }
            FileAction::Export(export) => {
                let ExportDetails { suffix, extensions, .. } = export.details();
                Self { name: "Export", extensions, suffix: Some(suffix) }
            }
            _ => Self { name: "GTFS feed or project", extensions: &["zip", "ron"], suffix: None },
        }
    }

    pub fn is_written(&self) -> bool {
        self.suffix.is_some()
    }

    pub fn fits(&self, path: &Path) -> bool {
        self.extensions.iter().any(|extension| has_extension(path, extension))
    }

    /// `None` for a file that is read.
    pub fn suggested_name(&self, network_name: &str) -> Option<String> {
        let stem = network_name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-");
        Some(format!("{stem}{}.{}", self.suffix?, self.extensions[0]))
    }

    /// The file that will be used when given this name.
    pub fn completed(&self, mut path: PathBuf) -> PathBuf {
        if self.is_written() && !self.fits(&path) {
            path.add_extension(self.extensions[0]);
        }
        path
    }
}
