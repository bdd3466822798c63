//! The field that opens the feed on another service date.

use egui::{Button, Id, Key, TextEdit, Ui};

use super::style::{palette, rgb};
use super::widgets::small;
use crate::studio::command::{Command, Leave};
use crate::studio::document::Document;

/// True once another date has been asked for.
pub fn date_field(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) -> bool {
    let Some(current) = document.project.date else { return false };
    let id = Id::unique(("date", current));
    let mut text = ui.data_mut(|data| data.get_temp(id)).unwrap_or_else(|| current.to_string());
    let row = ui.horizontal(|ui| {
        let field = ui.add(TextEdit::singleline(&mut text).desired_width(100.0).hint_text("YYYY-MM-DD"));
        let (date, entered) =
            (text.trim().parse().ok(), field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)));
        let is_asked = ui.add_enabled(date.is_some(), Button::new("Open this date")).clicked() || entered;
        if date.is_none() {
            ui.colored_label(rgb(palette(ui).caution), "Write it as YYYY-MM-DD");
        }
        date.filter(|_| is_asked)
    });
    ui.label(small("The feed is read again. Demand, rules and plans carry over where they fit; edits to the network do not."));
    ui.data_mut(|data| data.insert_temp(id, text));
    if let Some(date) = row.inner {
        out.push(Leave::Reopen { date, small_hours: document.project.small_hours }.into());
    }
    row.inner.is_some()
}
