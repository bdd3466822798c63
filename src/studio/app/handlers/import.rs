//! Dropped files, and the preview of an import.

use std::path::PathBuf;

use crate::files::import::{holds_tables, is_of_a_feed, tables_in};
use crate::studio::app::dialogs::Dialog;
use crate::studio::app::import::ImportPage;
use crate::studio::app::studio::Studio;
use crate::studio::command::{Command, FileAction, FileCommand, ImportCommand};

impl Studio {
    pub(crate) fn import_command(&mut self, command: ImportCommand) {
        match command {
            ImportCommand::Add(paths) => {
                match paths.iter().map(|path| tables_in(path)).collect::<Result<Vec<_>, _>>() {
                    Ok(files) => {
                        self.import.take_if(|page| page.is_pasting());
                        self.import.get_or_insert_default().add(files.concat());
                    }
                    Err(error) => self.dialog = Some(Dialog::failure(error.to_string())),
                }
            }
            ImportCommand::Paste { text, line } => {
                self.import = Some(ImportPage::pasting(text, self.document.project.clone(), line))
            }
            ImportCommand::Close => self.import = None,
        }
    }

    /// One table on an open network may be its demand, rules or plan. Any other tables are timetables.
    pub(crate) fn take_dropped(&mut self, paths: Vec<PathBuf>) -> Option<Command> {
        let with =
            |action: FileAction, path: &PathBuf| Some(FileCommand::WithFile(action, path.clone()).into());
        if let Some(path) = paths.iter().find(|path| is_of_a_feed(path) && !self.has_chosen_a_project()) {
            self.dialog = Some(Dialog::part_of_a_feed(path));
            return None;
        }
        let is_on_a_network = self.has_chosen_a_project() && self.import.is_none();
        match &Vec::from_iter(paths.iter().filter(|path| holds_tables(path)).cloned())[..] {
            [] => with(FileAction::Open, paths.first()?),
            [table, ..] if matches!(self.dialog, Some(Dialog::Demand(_))) => {
                with(FileAction::OpenStationMap, table)
            }
            [table] if is_on_a_network && table.is_file() => {
                self.start = None;
                with(FileAction::OpenTable, table)
            }
            tables => Some(ImportCommand::Add(tables.to_vec()).into()),
        }
    }
}
