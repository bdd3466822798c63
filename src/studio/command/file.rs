//! Opening, saving, exporting and leaving.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Key;
use jiff::civil::Date;

use super::entry::MenuEntry;
use super::export::Export;
use crate::files::{Recovery, Source};
use crate::model::Gravity;
use crate::model::small_hours::SmallHours;
use crate::planner::Importer;
use crate::project::DateChoice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileAction {
    NewNetwork,
    Open,
    OpenFolder,
    Import,
    /// This and the next are only for the preview of an import.
    OpenStationList,
    SaveImport,
    OpenTable,
    /// Only from the preview of a demand file.
    OpenStationMap,
    Save,
    SaveAs,
    Export(Export),
    Quit,
}

#[derive(Clone)]
pub enum FileCommand {
    /// Asks first if work is unsaved.
    Leave(Leave),
    SaveAndLeave(Leave),
    DiscardAndLeave(Leave),
    /// Does what the action does, now that it has its file.
    WithFile(FileAction, PathBuf),
    /// Asks for the file of a GTFS export, now that its dates are chosen.
    ExportOn(DateChoice),
    /// Replaces the demand, once it has been generated in the background.
    GenerateDemand(Gravity),
    /// Takes it off the list of recent files.
    Forget(PathBuf),
}

/// What the open project is left for.
#[derive(Clone)]
pub enum Leave {
    Open(Source),
    /// Opens the same feed again, and carries the work over.
    Reopen {
        date: Date,
        small_hours: SmallHours,
    },
    /// The same, with the routes of every mode.
    ReopenWithAllModes,
    /// The imported network, on that date.
    Import(Arc<Importer>, Date),
    Restore(Arc<Recovery>),
    NewNetwork,
    Quit,
}

impl FileAction {
    pub fn entry(self) -> MenuEntry {
        match self {
            Self::NewNetwork => MenuEntry::new("New network"),
            Self::Open => MenuEntry::new("Open a feed or project…").ctrl(Key::O),
            Self::OpenFolder => MenuEntry::new("Open a feed folder…"),
            Self::Import => MenuEntry::new("Import spreadsheets…"),
            Self::OpenStationList => MenuEntry::new("Add a list of stations…"),
            Self::SaveImport => MenuEntry::new("Save as a feed…"),
            Self::OpenTable => MenuEntry::new("Open demand, rules or a plan…").ctrl_shift(Key::O),
            Self::OpenStationMap => MenuEntry::new("Add a table of station names…"),
            Self::Save => MenuEntry::new("Save").ctrl(Key::S),
            Self::SaveAs => MenuEntry::new("Save as…").ctrl_shift(Key::S),
            Self::Export(Export::Gtfs) => MenuEntry::new(Export::Gtfs.details().label).ctrl(Key::E),
            Self::Export(export) => MenuEntry::new(export.details().label),
            Self::Quit => MenuEntry::new("Quit").ctrl(Key::Q),
        }
    }
}
