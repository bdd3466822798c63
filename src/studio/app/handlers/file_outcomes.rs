//! What follows from opening, saving and exporting.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Context;

use crate::files::Source;
use crate::planner::OpenedTable;
use crate::project::FileProblem;
use crate::studio::app::dialogs::{DemandDialog, Dialog, FileBrowser};
use crate::studio::app::studio::Studio;
use crate::studio::command::{Command, FileAction, FileCommand, ImportCommand};
use crate::studio::document::Edit;
use crate::studio::io::{FileKind, FileOutcome};
use crate::studio::jobs::Task;

impl Studio {
    /// Returns whatever is to be done next.
    pub(crate) fn finish_file_job(&mut self, ctx: &Context) -> Vec<Command> {
        self.file_job.was_covered |= !ctx.input(|input| input.focused);
        let Some(result) = Task::take_result(&mut self.file_job.task) else { return Vec::new() };
        self.document.set_hover(None);
        let then = self.after_saving.take();
        match result.and_then(|done| done.map_err(|error| error.to_string())) {
            Ok(FileOutcome::Chosen(action, path)) => {
                self.after_saving = then;
                let complete = FileKind::of(action).completed(path.clone());
                // The system's dialog has asked about the name that it saw, and not about this one.
                if complete == path || !complete.exists() {
                    return vec![FileCommand::WithFile(action, complete).into()];
                }
                self.dialog = Some(Dialog::File(FileBrowser::new(action, complete)));
            }
            Ok(FileOutcome::TablesChosen(paths)) => return vec![ImportCommand::Add(paths).into()],
            // On Linux a dialog that failed looks cancelled, but it never took the focus.
            Ok(FileOutcome::Cancelled(_)) if self.file_job.was_covered || !cfg!(target_os = "linux") => {}
            Ok(
                FileOutcome::NoDialog(FileAction::OpenStationMap)
                | FileOutcome::Cancelled(FileAction::OpenStationMap),
            ) => self.status = "There is no file dialog; drop the table on the window".to_string(),
            Ok(FileOutcome::NoDialog(action) | FileOutcome::Cancelled(action)) => {
                self.after_saving = then;
                let name = FileKind::of(action).suggested_name(&self.name_on_show(ctx)).unwrap_or_default();
                let folder = self.likely_folder().map(PathBuf::from).or_else(|| std::env::current_dir().ok());
                self.dialog =
                    Some(Dialog::File(FileBrowser::new(action, folder.unwrap_or_default().join(name))));
            }
            Ok(FileOutcome::Opened { document, source, dropped, guessed_date, modes }) => {
                self.status = format!("Opened {source}");
                if let Source::Path(path) = &source {
                    self.preferences.note_recent(path);
                }
                // It still holds if the feed was only read again, on the same date.
                let guessed_date = guessed_date.or(self.guessed_date.filter(|_| dropped.is_some()));
                self.replace_document(*document);
                (self.guessed_date, self.feed_modes) = (guessed_date, modes);
                match dropped {
                    Some(dropped) => self.tell_of_dropped(dropped),
                    None => self.is_review_due = source.is_feed(),
                }
            }
            Ok(FileOutcome::Imported(document)) => {
                self.status = "Imported the timetables, as a project that is not yet saved".to_string();
                self.replace_document(*document);
                self.is_review_due = true;
            }
            Ok(FileOutcome::ImportSaved(path, lines)) => {
                self.preferences.note_recent(&path);
                self.dialog = Some(Dialog::Message { title: format!("Saved {}", path.display()), lines });
            }
            Ok(FileOutcome::Restored(document, recovery)) => {
                self.status = "Restored your work, which is not yet saved".to_string();
                if let Some(autosave) = &mut self.autosave {
                    autosave.adopt(recovery, document.work());
                }
                self.replace_document(*document);
                self.put_off_tour();
            }
            Ok(FileOutcome::TableRead(_, OpenedTable::Groups(_) | OpenedTable::Plan(..), network))
                if !Arc::ptr_eq(&network, &self.document.project.network) =>
            {
                self.status = "The network changed while the file was being read; open it again".to_string();
            }
            Ok(FileOutcome::Generated(_, network))
                if !Arc::ptr_eq(&network, &self.document.project.network) =>
            {
                self.status =
                    "The network changed while its demand was being generated; try again".to_string();
            }
            Ok(FileOutcome::Generated(demand, _)) => {
                return vec![Edit::Demand(Arc::new(demand), Vec::new()).into()];
            }
            Ok(FileOutcome::TableRead(path, table, _)) => self.adopt_table(path, table),
            Ok(FileOutcome::Saved(project, path)) => {
                self.status = format!("Saved {}", path.display());
                self.preferences.note_recent(&path);
                self.document.mark_saved(*project, path);
                return Vec::from_iter(then.map(Command::from));
            }
            Ok(FileOutcome::Exported(path, mut remarks)) => {
                let status = format!("Exported {}", path.display());
                // The last frame's commands may have brought a plan with other trains.
                self.document.refresh();
                remarks.extend(self.document.figures().violations.iter().map(|broken| {
                    format!("A rule is broken: {}.", broken.describe(self.document.network()))
                }));
                if !remarks.is_empty() {
                    self.dialog = Some(Dialog::Message { title: status.clone(), lines: remarks });
                }
                self.status = status;
                if let Some(tour) = &mut self.tour {
                    tour.note_export(&path);
                }
            }
            Err(error) => self.dialog = Some(Dialog::failure(error)),
        }
        Vec::new()
    }

    fn adopt_table(&mut self, path: PathBuf, table: OpenedTable) {
        match table {
            OpenedTable::Demand => self.dialog = Some(Dialog::Demand(Box::new(DemandDialog::new(path)))),
            OpenedTable::Groups(groups) => {
                self.status = "Opened the rules".to_string();
                self.document.change("open the rules", |project| project.rules.groups = groups);
            }
            OpenedTable::Timetable => self.import_command(ImportCommand::Add(vec![path])),
            OpenedTable::Plan(plan, problems) => {
                if !problems.is_empty() {
                    let lines = problems.iter().map(FileProblem::without_remedy).collect();
                    self.dialog = Some(Dialog::Message {
                        title: "The plan was opened, with remarks".to_string(),
                        lines,
                    });
                }
                self.status = "Opened the plan".to_string();
                self.document.preview = None;
                self.document.change("open the plan", |project| project.plan = plan);
            }
        }
    }
}
