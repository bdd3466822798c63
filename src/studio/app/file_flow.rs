//! What follows from opening, saving and exporting.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Context, Theme};

use super::dialogs::{DemandDialog, Dialog, FileBrowser};
use super::studio::Studio;
use crate::files::{ExportOptions, Source, TableKind};
use crate::project::Project;
use crate::studio::command::{Action, Command, Edit, Export};
use crate::studio::document::Document;
use crate::studio::io::{Done, Transfer, file_job};
use crate::studio::jobs::Task;

impl Studio {
    /// Returns whatever is to be done next.
    pub(super) fn finish_transfer(&mut self, ctx: &Context) -> Vec<Command> {
        self.transfer.was_covered |= !ctx.input(|input| input.focused);
        let Some(result) = Task::take_result(&mut self.transfer.task) else { return Vec::new() };
        let then = self.after_saving.take();
        match result.and_then(|done| done.map_err(|error| error.to_string())) {
            Ok(Done::Chosen(action, path)) => {
                self.after_saving = then;
                let complete = file_job::completed(action, path.clone());
                // The system's dialog has asked about the name that it saw, and not about this one.
                if complete == path || !complete.exists() {
                    return vec![Command::WithFile(action, complete)];
                }
                self.dialog = Some(Dialog::File(FileBrowser::new(action, complete)));
            }
            // On Linux a dialog that failed looks cancelled, but it never took the focus.
            Ok(Done::Cancelled(_)) if self.transfer.was_covered || !cfg!(target_os = "linux") => {}
            Ok(Done::NoDialog(Action::OpenStationMap) | Done::Cancelled(Action::OpenStationMap)) => {
                self.status = "There is no file dialog; drop the table on the window".to_string()
            }
            Ok(Done::NoDialog(action) | Done::Cancelled(action)) => {
                self.after_saving = then;
                let name = file_job::suggested_name(action, &self.document).unwrap_or_default();
                let folder =
                    self.document.folder().map(PathBuf::from).or_else(|| std::env::current_dir().ok());
                self.dialog =
                    Some(Dialog::File(FileBrowser::new(action, folder.unwrap_or_default().join(name))));
            }
            Ok(Done::Opened(document, source, dropped)) => {
                self.status = format!("Opened {source}");
                if let Source::Path(path) = &source {
                    self.preferences.note_recent(path);
                }
                self.replace_document(*document);
                self.tell_of_dropped(dropped);
            }
            Ok(Done::Restored(document, recovery)) => {
                self.status = "Restored your work, which is not yet saved".to_string();
                self.autosave
                    .iter_mut()
                    .zip([recovery])
                    .for_each(|(own, recovery)| own.adopt(recovery, document.work()));
                self.replace_document(*document);
            }
            Ok(Done::TableRead(_, read)) if !Arc::ptr_eq(&read.network, &self.document.project.network) => {
                self.status = "The network changed while the file was being read; open it again".to_string();
            }
            Ok(Done::Generated(_, network)) if !Arc::ptr_eq(&network, &self.document.project.network) => {
                self.status =
                    "The network changed while its demand was being generated; try again".to_string();
            }
            Ok(Done::Generated(demand, _)) => return vec![Edit::Demand(Arc::new(demand), Vec::new()).into()],
            Ok(Done::IsDemand(path)) => self.dialog = Some(Dialog::Demand(Box::new(DemandDialog::new(path)))),
            Ok(Done::TableRead(kind, read)) => self.adopt_table(kind, *read),
            Ok(Done::Saved(project, path)) => {
                self.status = format!("Saved {}", path.display());
                self.preferences.note_recent(&path);
                self.document.mark_saved(*project, path);
                return Vec::from_iter(then);
            }
            Ok(Done::Exported(status, mut remarks)) => {
                remarks.extend(self.document.figures.violations.iter().map(|broken| {
                    format!("A rule is broken: {}.", broken.describe(self.document.network()))
                }));
                if !remarks.is_empty() {
                    self.dialog = Some(Dialog::Message { title: status.clone(), lines: remarks });
                }
                self.status = status;
            }
            Err(error) => self.dialog = Some(Dialog::failure(error)),
        }
        Vec::new()
    }

    /// Takes only the table that was read, as the planner may have edited the rest meanwhile.
    fn adopt_table(&mut self, kind: TableKind, read: Project) {
        self.status = format!("Opened the {}", kind.noun());
        self.document.preview.take_if(|_| kind == TableKind::Plan);
        self.document.change(format!("open the {}", kind.noun()), |project| match kind {
            TableKind::Plan => project.plan = read.plan,
            _ => project.rules.groups = read.rules.groups,
        });
    }

    pub(super) fn use_file(&mut self, ctx: &Context, action: Action, path: PathBuf) {
        if matches!(action, Action::Save | Action::SaveAs) {
            self.document.apply_preview();
        }
        if action != Action::Export(Export::Latest) {
            self.document.end_trial();
        }
        self.document.refresh();
        let showing = match action {
            Action::Export(export) => {
                self.views.showing(export, &self.document, &self.solver, ctx.theme() == Theme::Dark)
            }
            _ => ExportOptions::default(),
        };
        self.transfer = Transfer::with_file(ctx, action, path, &self.document, showing);
    }

    pub(super) fn replace_document(&mut self, document: Document) {
        self.document = document;
        self.dialog.take_if(|dialog| matches!(dialog, Dialog::Demand(_)));
        self.views.start_afresh();
        self.solver.sync.start_afresh();
        self.shown_network = None;
    }

    pub(super) fn tell_of_dropped(&mut self, dropped: Vec<String>) {
        if !dropped.is_empty() {
            self.status = format!("Dropped, as they no longer fit the network: {}", dropped.join(", "));
            self.dialog = Some(Dialog::Message {
                title: "These no longer fit the network, and were dropped".to_string(),
                lines: dropped,
            });
        }
    }
}
