//! Opening, saving and exporting, each on a background thread, with the system's file dialogs.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::command::Action;
use super::document::Document;
use super::task::Task;
use crate::files::{self, OpenOptions, Project, Source, TableKind};
use crate::model::Rules;

/// A dialog that gives up sooner than anyone could cancel it was never shown.
const QUICKER_THAN_A_PERSON: Duration = Duration::from_millis(400);

/// How a piece of file work ended.
pub enum Done {
    Chosen(Action, PathBuf),
    Cancelled,
    /// The system has no file dialog.
    NoDialog(Action),
    Opened(Box<Document>),
    TableRead(TableKind, Box<Project>),
    Saved(Box<Project>, PathBuf),
    Exported(String, Vec<String>),
}

pub struct Transfer {
    pub doing: String,
    pub task: Option<Task<files::Result<Done>>>,
}

/// The name of the kind of file that an action wants, its extensions, and what is added to the
/// network's name to suggest one. Actions that only read have no suggestion.
fn file_kind(action: Action) -> (&'static str, &'static [&'static str], Option<&'static str>) {
    match action {
        Action::OpenTable => ("Demand, rules or plan", &["csv", "tsv", "txt"], None),
        Action::Save | Action::SaveAs => ("Project", &["ron"], Some("")),
        Action::ExportGtfs => ("GTFS feed", &["zip"], Some("-planned")),
        Action::ExportTimetable => ("CSV", &["csv"], Some("-timetable")),
        Action::ExportPlan => ("CSV", &["csv"], Some("-plan")),
        Action::ExportLatest => ("CSV", &["csv"], Some("-latest")),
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
    if let (_, [extension], Some(_)) = file_kind(action)
        && !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
    {
        path.add_extension(extension);
    }
    path
}

impl Transfer {
    pub fn idle() -> Self {
        Self { doing: String::new(), task: None }
    }

    fn start(
        ctx: &egui::Context,
        doing: String,
        work: impl FnOnce() -> files::Result<Done> + Send + 'static,
    ) -> Self {
        Self { doing, task: Some(Task::spawn(ctx, |_| work())) }
    }

    pub fn choose_file(ctx: &egui::Context, action: Action, document: &Document) -> Self {
        let (kind, extensions, _) = file_kind(action);
        let mut dialog = rfd::AsyncFileDialog::new().set_title(action.label().trim_end_matches('…'));
        if let Some(folder) =
            document.path.as_ref().or(document.project.feed.as_ref()).and_then(|path| path.parent())
        {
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
                None => Done::Cancelled,
            })
        })
    }

    /// Of `earlier_rules`, those that name no train or line carry over.
    pub fn open(
        ctx: &egui::Context,
        source: Source,
        options: OpenOptions,
        earlier_rules: Option<Rules>,
    ) -> Self {
        Self::start(ctx, format!("Opening {source}"), move || {
            let mut project = Project::open(&source, &options)?;
            if let Some(Rules { max_hold, min_headway, min_turn_round, budget, lose_no_journey, .. }) =
                earlier_rules
            {
                project.rules =
                    Rules { max_hold, min_headway, min_turn_round, budget, lose_no_journey, ..project.rules };
            }
            Ok(Done::Opened(Box::new(Document::new(project, source))))
        })
    }

    /// Reads a table into the project, saves it or exports it, with the plan that is on show.
    pub fn with_file(ctx: &egui::Context, action: Action, path: PathBuf, document: &Document) -> Self {
        let mut project = document.project.clone();
        project.plan = document.plan().clone();
        let latest = document.figures.latest.clone();
        let verb = if action == Action::OpenTable { "Reading" } else { "Writing" };
        Self::start(ctx, format!("{verb} {}", path.display()), move || {
            let written =
                |path: &Path, remarks| Done::Exported(format!("Exported {}", path.display()), remarks);
            match action {
                Action::OpenTable => {
                    let kind = TableKind::of(&path)?;
                    project.read_table(kind, &path)?;
                    Ok(Done::TableRead(kind, Box::new(project)))
                }
                Action::Save | Action::SaveAs => {
                    project.save(&path).map(|()| Done::Saved(Box::new(project), path))
                }
                Action::ExportPlan => files::write_plan(&path, &project.network, &project.plan)
                    .map(|()| written(&path, Vec::new())),
                Action::ExportLatest => {
                    files::write_latest(&path, &project.network, &latest).map(|()| written(&path, Vec::new()))
                }
                _ => files::export(&project, &path).map(|exported| written(&path, exported.remarks)),
            }
        })
    }
}
