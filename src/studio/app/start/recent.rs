//! The recent files, and which of them are no longer there.

use std::path::{Path, PathBuf};

use egui::{Align, CursorIcon, Label, Layout, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::scale::Scale;
use crate::drawing::size;
use crate::files::Source;
use crate::studio::command::{Command, FileCommand, Leave};
use crate::studio::jobs::Derived;
use crate::studio::ui::{outdated, palette, remove_button, rgb, small};

const ROW_HEIGHT: f32 = 28.0;

#[derive(Default)]
pub(super) struct RecentFiles {
    /// Looked for in the background, as a network drive may take long to answer.
    missing: Derived<Vec<PathBuf>, Vec<PathBuf>>,
}

pub fn file_title(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}

impl RecentFiles {
    pub fn show(&mut self, ui: &mut Ui, scale: Scale, recent: &[PathBuf], out: &mut Vec<Command>) {
        ui.label(scale.strong("Recent", size::HEADING));
        if recent.is_empty() {
            ui.weak("Feeds and projects that you open will be listed here.");
            return;
        }
        let missing = self.missing.newest(ui.ctx(), Some(recent.to_vec()), |paths| {
            let paths = paths.clone();
            move || paths.into_iter().filter(|path| !path.exists()).collect()
        });
        ScrollArea::vertical().id_salt("recent").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for path in recent {
                row(ui, scale, path, missing.is_some_and(|missing| missing.contains(path)), out);
            }
        });
    }
}

fn row(ui: &mut Ui, scale: Scale, path: &Path, is_missing: bool, out: &mut Vec<Command>) {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), scale.of(ROW_HEIGHT)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open {}", path.display())));
    if response.contains_pointer() || response.has_focus() {
        ui.painter().rect_filled(rect, size::CORNER, rgb(palette(ui).control));
    }
    let contents = UiBuilder::new().max_rect(rect.shrink2(vec2(scale.of(size::GAP), 0.0))).id_salt(path);
    let mut row = ui.new_child(contents.layout(Layout::right_to_left(Align::Center)));
    if remove_button(&mut row, &format!("{} from the list", file_title(path))) {
        out.push(FileCommand::Forget(path.to_path_buf()).into());
    }
    if is_missing {
        row.label(outdated(&row, "Not found"));
    }
    row.with_layout(Layout::left_to_right(Align::Center), |ui| {
        let name = scale.strong(file_title(path), size::BODY);
        let folder = small(path.parent().unwrap_or(path).display().to_string());
        for text in [if is_missing { name.weak() } else { name }, folder] {
            // With less room, even its ellipsis would overflow.
            if ui.available_width() > scale.of(ROW_HEIGHT) {
                ui.add(Label::new(text).truncate().show_tooltip_when_elided(false));
            }
        }
    });
    if response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(path.display().to_string()).clicked()
    {
        out.push(Leave::Open(Source::Path(path.to_path_buf())).into());
    }
}
