//! Says that a recent file is no longer where it was.

use std::path::Path;

use egui::Ui;

use crate::drawing::size;
use crate::studio::app::start::file_title;
use crate::studio::command::{Command, FileAction, FileCommand};
use crate::studio::ui::primary_button;

/// True once it is answered.
pub fn tell(ui: &mut Ui, path: &Path, out: &mut Vec<Command>) -> bool {
    ui.heading(format!("{} is no longer there", file_title(path)));
    ui.label(format!(
        "It was in {}. It may have been moved or renamed, or be on a drive that is not connected.",
        path.parent().unwrap_or(path).display()
    ));
    ui.add_space(size::GAP);
    let row = ui.horizontal(|ui| {
        let [look, forget, keep] = [
            ui.add(primary_button(ui, "Look for it…")),
            ui.button("Remove it from the list"),
            ui.button("Keep it"),
        ]
        .map(|button| button.clicked());
        if look {
            out.push(FileAction::Open.into());
        }
        if forget {
            out.push(FileCommand::Forget(path.to_path_buf()).into());
        }
        look || forget || keep
    });
    row.inner
}
