//! Opening, saving and exporting, each on a background thread, with the system's file dialogs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::files::{
    Error as FileError, ExportOptions, OpenOptions, Recovery, Result as FileResult, Source, TableKind,
    export, open_project, read_groups, read_plan, save_project, would_replace, write_latest, write_plan,
};
use crate::model::{Demand, Gravity, Network};
use crate::project::Project;
use crate::studio::command::{Action, Export};
use crate::studio::document::Document;
use crate::studio::jobs::Task;

/// A dialog that gives up sooner than anyone could cancel it was never shown.
const QUICKER_THAN_A_PERSON: Duration = Duration::from_millis(400);

pub const TABLE_EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// How a piece of file work ended.
pub enum Done {
    Chosen(Action, PathBuf),
    Cancelled(Action),
    /// The system has no file dialog.
    NoDialog(Action),
    /// With the work on an earlier date that did not fit.
    Opened(Box<Document>, Source, Vec<String>),
    Restored(Box<Document>, Arc<Recovery>),
    TableRead(TableKind, Box<Project>),
    /// Demand is read in its preview.
    IsDemand(PathBuf),
    /// With the network that numbers its stations.
    Generated(Demand, Arc<Network>),
    Saved(Box<Project>, PathBuf),
    Exported(String, Vec<String>),
}

pub struct Transfer {
    pub doing: String,
    pub task: Option<Task<FileResult<Done>>>,
    replaces_project: bool,
    /// Whether another window has been in front since the work began.
    pub was_covered: bool,
}

/// The name of the kind of file that an action wants, its extensions, and what is added to the
/// network's name to suggest one. Actions that only read have no suggestion.
pub fn file_kind(action: Action) -> (&'static str, &'static [&'static str], Option<&'static str>) {
    match action {
        Action::OpenTable | Action::OpenStationMap => ("Table", &TABLE_EXTENSIONS, None),
        Action::Save | Action::SaveAs => ("Project", &["ron"], Some("")),
        Action::Export(export) => ("Export", export.details().2, Some(export.details().1)),
        _ => ("GTFS feed or project", &["zip", "ron"], None),
    }
}

/// `None` for an action that reads.
pub fn suggested_name(action: Action, document: &Document) -> Option<String> {
    let (_, extensions, suffix) = file_kind(action);
    let stem = document.network().name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-");
    Some(format!("{stem}{}.{}", suffix?, extensions[0]))
}

/// The file that an action will use when given this name.
pub fn completed(action: Action, mut path: PathBuf) -> PathBuf {
    if let (_, extensions, Some(_)) = file_kind(action)
        && !path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
    {
        path.add_extension(extensions[0]);
    }
    path
}

impl Transfer {
    pub fn idle() -> Self {
        Self { doing: String::new(), task: None, replaces_project: false, was_covered: false }
    }

    pub fn is_opening(&self) -> bool {
        self.replaces_project && self.task.is_some()
    }

    fn start(
        ctx: &egui::Context,
        doing: String,
        work: impl FnOnce() -> FileResult<Done> + Send + 'static,
    ) -> Self {
        Self { doing, task: Some(Task::spawn(ctx, |_| work())), replaces_project: false, was_covered: false }
    }

    pub fn choose_file(ctx: &egui::Context, action: Action, document: &Document) -> Self {
        let (kind, extensions, _) = file_kind(action);
        let mut dialog = rfd::AsyncFileDialog::new().set_title(action.label().trim_end_matches('…'));
        if let Some(folder) = document.folder() {
            dialog = dialog.set_directory(folder);
        }
        // macOS wants the dialog made on this thread; only the waiting is done elsewhere.
        let asked = Instant::now();
        let answer: std::pin::Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> =
            match suggested_name(action, document) {
                Some(name) => Box::pin(dialog.add_filter(kind, extensions).set_file_name(name).save_file()),
                None if action == Action::OpenFolder => Box::pin(dialog.pick_folder()),
                None => Box::pin(dialog.add_filter(kind, extensions).pick_file()),
            };
        Self::start(ctx, "Waiting for a file".to_string(), move || {
            Ok(match pollster::block_on(answer) {
                Some(file) => Done::Chosen(action, file.path().to_path_buf()),
                None if asked.elapsed() < QUICKER_THAN_A_PERSON => Done::NoDialog(action),
                None => Done::Cancelled(action),
            })
        })
    }

    /// The work in `earlier`, which is the same feed on another date, carries over.
    pub fn open(ctx: &egui::Context, source: Source, options: OpenOptions, earlier: Option<Project>) -> Self {
        let transfer = Self::start(ctx, format!("Opening {source}"), move || {
            let mut document = Document::new(open_project(&source, &options)?, Some(&source));
            let dropped = earlier.map(|earlier| document.project.take_over(&earlier)).unwrap_or_default();
            Ok(Done::Opened(Box::new(document), source, dropped))
        });
        Self { replaces_project: true, ..transfer }
    }

    pub fn restore(ctx: &egui::Context, recovery: Arc<Recovery>) -> Self {
        let transfer = Self::start(ctx, "Restoring".to_string(), move || {
            Ok(Done::Restored(Box::new(Document::restored(recovery.restore()?, recovery.origin())), recovery))
        });
        Self { replaces_project: true, ..transfer }
    }

    /// Generated demand comes in as a file's does.
    pub fn generate(ctx: &egui::Context, model: Gravity, document: &Document) -> Self {
        let network = Arc::clone(&document.project.network);
        Self::start(ctx, "Generating demand".to_string(), move || {
            Ok(Done::Generated(model.generate(&network), network))
        })
    }

    /// Reads a table into the project, saves it or exports it, with the plan that is on show.
    pub fn with_file(
        ctx: &egui::Context,
        action: Action,
        path: PathBuf,
        document: &Document,
        showing: ExportOptions,
    ) -> Self {
        let mut project = document.work();
        let latest = document.figures.latest.clone();
        let verb = if action == Action::OpenTable { "Reading" } else { "Writing" };
        Self::start(ctx, format!("{verb} {}", path.display()), move || {
            let written =
                |path: &Path, remarks| Done::Exported(format!("Exported {}", path.display()), remarks);
            if project
                .feed
                .as_ref()
                .is_some_and(|feed| action != Action::OpenTable && would_replace(&path, feed))
            {
                return Err(FileError::new(
                    path.display(),
                    "this belongs to the source feed; choose another name",
                ));
            }
            match action {
                Action::OpenTable => match TableKind::of(&path) {
                    TableKind::Demand => Ok(Done::IsDemand(path)),
                    kind => {
                        match kind {
                            TableKind::Plan => project.plan = read_plan(&path, &project.network)?,
                            _ => project.rules.groups = read_groups(&path, &project.network)?,
                        }
                        Ok(Done::TableRead(kind, Box::new(project)))
                    }
                },
                Action::Save | Action::SaveAs => {
                    save_project(&path, &project).map(|()| Done::Saved(Box::new(project), path))
                }
                Action::Export(Export::Plan) => {
                    write_plan(&path, &project.network, &project.plan).map(|()| written(&path, Vec::new()))
                }
                Action::Export(Export::Latest) => {
                    write_latest(&path, &project.network, &latest).map(|()| written(&path, Vec::new()))
                }
                _ => export(&project, &path, &showing).map(|exported| written(&path, exported.remarks)),
            }
        })
    }
}
