//! The offer of the work that an earlier run left unsaved.

use std::sync::Arc;

use egui::{Key, Ui};

use crate::drawing::size;
use crate::files::Recovery;
use crate::model::count_of;
use crate::studio::command::{Command, Leave};
use crate::studio::ui::primary_button;

/// True once it is answered.
pub fn offer(ui: &mut Ui, recovery: &Arc<Recovery>, out: &mut Vec<Command>) -> bool {
    ui.heading("Restore your unsaved work?");
    let minutes = recovery.kept_at().and_then(|time| time.elapsed().ok()).unwrap_or_default().as_secs() / 60;
    let age = match minutes as usize {
        0 => "a moment".to_string(),
        minutes @ ..120 => count_of(minutes, "minute"),
        minutes @ ..2880 => count_of(minutes / 60, "hour"),
        minutes => count_of(minutes / 1440, "day"),
    };
    let what = recovery
        .origin()
        .map_or(format!("{}, which was never saved", recovery.name()), |path| path.display().to_string());
    ui.label(format!("The studio stopped with changes to {what}. The last was {age} ago."));
    ui.add_space(size::GAP);
    let row = ui.horizontal(|ui| {
        let [restore, discard, later] =
            [ui.add(primary_button(ui, "Restore")), ui.button("Discard it"), ui.button("Ask next time")]
                .map(|button| button.clicked());
        let restore = restore || ui.input(|input| input.key_pressed(Key::Enter));
        if restore {
            out.push(Leave::Restore(Arc::clone(recovery)).into());
        }
        if discard {
            recovery.clear();
        }
        restore || discard || later
    });
    row.inner
}
