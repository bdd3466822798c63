//! The question before an edit of a line changes the timetable that plans are compared with.

use egui::Ui;

use crate::drawing::size;
use crate::project::{EDITED, PUBLISHED};
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::BaselineChange;
use crate::studio::ui::primary_button;

/// True once it is answered.
pub fn ask(ui: &mut Ui, change: &BaselineChange, out: &mut Vec<Command>) -> bool {
    ui.heading("Change the published timetable?");
    ui.label(format!(
        "This edit changes the trains of \"{PUBLISHED}\", which plans are compared with: {}.",
        change.effect
    ));
    ui.add_space(4.0);
    ui.label(format!(
        "It will be called \"{EDITED}\", and every gain will count from there. Undo brings \"{PUBLISHED}\" back. \
         To keep both, save this project under another name. To move a train and keep the baseline, \
         drag it on the timeline instead."
    ));
    ui.add_space(size::GAP);
    let row = ui.horizontal(|ui| {
        let goes_on = ui.add(primary_button(ui, "Change the timetable")).clicked();
        if goes_on {
            out.push(EditCommand::ChangeBaseline(change.edit.clone()).into());
        }
        ui.button("Cancel").clicked() || goes_on
    });
    row.inner
}
