//! Stands in for the system's file dialog where there is none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Button, Key, RichText, ScrollArea, TextEdit, Ui};

use crate::drawing::size;
use crate::studio::command::{Command, FileAction, FileCommand};
use crate::studio::io::FileKind;
use crate::studio::ui::{palette, primary_button, rgb, small};

const LIST_HEIGHT: f32 = 260.0;

pub struct FileBrowser {
    action: FileAction,
    /// As it is typed. The list shows the folder that it is in.
    path: String,
    listed: Option<(PathBuf, Result<Vec<Entry>, String>)>,
    /// Whether the path was set by other means than typing.
    has_jumped: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    order: String,
    name: String,
}

/// Folders first, and only the files that the action can use.
fn list(folder: &Path, action: FileAction) -> std::io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()?.flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        let (is_file, order) = (!entry.path().is_dir(), name.to_lowercase());
        let fits = action != FileAction::OpenFolder && FileKind::of(action).fits(Path::new(&name));
        if !name.starts_with('.') && (fits || !is_file) {
            entries.push(Entry { is_file, order, name });
        }
    }
    entries.sort();
    Ok(entries)
}

impl FileBrowser {
    pub fn new(action: FileAction, path: PathBuf) -> Self {
        Self { action, path: path.display().to_string(), listed: None, has_jumped: true }
    }

    fn writes(&self) -> bool {
        FileKind::of(self.action).is_written()
    }

    fn folder_and_name(&self) -> (PathBuf, &str) {
        let path = self.path.trim();
        let (folder, name) = path.split_at(path.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        (std::path::absolute(Path::new(".").join(folder)).unwrap_or_default(), name)
    }

    /// A name that is to be written goes along.
    fn enter(&mut self, folder: &Path, keeps_name: bool) {
        let name = if keeps_name && self.writes() { self.folder_and_name().1 } else { "" };
        let folder = folder.display().to_string();
        self.path = format!("{}{MAIN_SEPARATOR}{name}", folder.trim_end_matches(std::path::is_separator));
        self.has_jumped = true;
    }

    /// True once it is done.
    pub fn show(&mut self, ui: &mut Ui, out: &mut Vec<Command>) -> bool {
        ui.heading(self.action.entry().label.trim_end_matches('…'));
        let entered = ui.input(|input| input.key_pressed(Key::Enter));
        let is_opened = self.entries(ui);
        self.path_field(ui);
        let typed = PathBuf::from(self.path.trim());
        // A folder stands for all its tables, but Enter still leads into it.
        let takes_folder =
            self.action == FileAction::OpenFolder || self.action == FileAction::Import && !entered;
        let is_folder = typed.is_dir() && !takes_folder;
        if is_folder && entered {
            self.enter(&typed, false);
        }
        let path = FileKind::of(self.action).completed(typed);
        let replaces = self.writes() && path.exists();
        let is_lost = if self.writes() { !self.folder_and_name().0.is_dir() } else { !path.exists() };
        let warning = match (is_lost, self.writes()) {
            (true, true) => "There is no such folder.",
            (true, false) => "There is no such file.",
            _ if replaces && !is_folder => "This file exists, and will be replaced.",
            _ => "",
        };
        ui.label(RichText::new(warning).small().color(rgb(palette(ui).caution)));
        let row = ui.horizontal(|ui| {
            let verb = match (self.writes(), replaces) {
                (false, _) if self.action == FileAction::Import && path.is_dir() => "Open all its tables",
                (false, _) => "Open",
                (true, false) => "Write",
                (true, true) => "Replace",
            };
            let is_ready = !is_folder && !is_lost && !self.path.trim().is_empty();
            let goes_on = ui.add_enabled(is_ready, primary_button(ui, verb)).clicked()
                || is_ready && !replaces && (entered || is_opened);
            if goes_on {
                out.push(FileCommand::WithFile(self.action, path).into());
            }
            ui.button("Cancel").clicked() || goes_on
        });
        row.inner
    }

    fn path_field(&mut self, ui: &mut Ui) {
        let label = ui.label(small("The path of the file"));
        let mut field = TextEdit::singleline(&mut self.path).desired_width(f32::INFINITY).show(ui);
        if std::mem::take(&mut self.has_jumped) {
            field
                .state
                .cursor
                .set_char_range(Some(CCursorRange::one(CCursor::new(self.path.chars().count()))));
            field.state.store(ui.ctx(), field.response.id);
        }
        field.response.response.labelled_by(label.id).request_focus();
    }

    /// True if a file was double-clicked.
    fn entries(&mut self, ui: &mut Ui) -> bool {
        let (folder, name) = self.folder_and_name();
        let (name, mut next) = (name.to_string(), None);
        ui.horizontal(|ui| {
            for (title, place) in [("Up", folder.parent().map(PathBuf::from)), ("Home", dirs::home_dir())] {
                next = place.clone().filter(|_| ui.button(title).clicked()).or(next.take());
            }
            ui.add(egui::Label::new(small(folder.display().to_string())).truncate());
        });
        self.listed.take_if(|listed| listed.0 != folder);
        let action = self.action;
        let (_, entries) = self.listed.get_or_insert_with(|| {
            (
                folder.clone(),
                list(&folder, action).map_err(|error| format!("This folder cannot be listed: {error}")),
            )
        });
        let mut picked = None;
        let rows = entries.as_deref().unwrap_or_default();
        egui::Frame::new().fill(rgb(palette(ui).canvas)).inner_margin(size::GAP).show(ui, |ui| {
            ui.set_height(LIST_HEIGHT);
            if let Err(why) = entries.as_ref() {
                ui.label(small(why));
            }
            let area = ScrollArea::vertical().id_salt(&folder).auto_shrink(false);
            area.show_rows(ui, ui.spacing().interact_size.y, rows.len(), |ui, range| {
                for entry in &rows[range] {
                    let title = if entry.is_file {
                        entry.name.clone()
                    } else {
                        format!("{}{MAIN_SEPARATOR}", entry.name)
                    };
                    let row = ui.add(Button::selectable(entry.name == name, title).truncate());
                    match entry.is_file {
                        true if row.clicked() => {
                            picked =
                                Some((folder.join(&entry.name), row.double_clicked() && entry.name == name))
                        }
                        false if row.clicked() && !row.double_clicked() => {
                            next = Some(folder.join(&entry.name))
                        }
                        _ => {}
                    }
                }
            });
        });
        if let Some(folder) = &next {
            self.enter(folder, true);
        }
        picked.is_some_and(|(file, is_opened)| {
            (self.path, self.has_jumped) = (file.display().to_string(), true);
            is_opened
        })
    }
}
