//! What the project is made from: its name, service date and demand.

use std::sync::Arc;

use egui::{Button, DragValue, Grid, Id, Key, TextEdit, Ui};

use super::draft::Draft;
use crate::model::{Demand, Gravity, Steps, Time, sentence};
use crate::project::NetworkEdit;
use crate::studio::command::{Action, Command, Edit};
use crate::studio::document::Document;
use crate::studio::ui::{palette, rgb, section, small, text_row, time_field};

pub fn show(ui: &mut Ui, document: &Document, draft: &mut Draft, out: &mut Vec<Command>) {
    let project = &document.project;
    let mut name =
        if let Some(NetworkEdit::Rename(name)) = &draft.edit { name } else { &project.network.name }.clone();
    if Grid::new("name").num_columns(2).show(ui, |ui| text_row(ui, "Network name", &mut name)).inner.changed()
    {
        draft.set(NetworkEdit::Rename(name));
    }
    section(ui, "Service date");
    match &project.feed {
        Some(feed) => {
            ui.label(small(format!("From {}", feed.display())));
            date_field(ui, document, out);
        }
        None => drop(ui.label("This network has one timetable, for any date.")),
    }
    section(ui, "Demand");
    ui.label(sentence(&project.demand.describe()));
    out.extend(ui.button(Action::OpenTable.label()).clicked().then_some(Action::OpenTable.into()));
    if let Demand::EveryPair(mut steps) = *project.demand {
        ui.horizontal(|ui| {
            period_fields(ui, ["Every pair sets out from", "to"], [&mut steps.first, &mut steps.last])
        });
        let is_new = steps.first <= steps.last && Demand::EveryPair(steps) != *project.demand;
        out.extend(is_new.then(|| Edit::Demand(Arc::new(Demand::EveryPair(steps)), Vec::new()).into()));
    }
    generator(ui, document, out);
    if !project.notes.is_empty() {
        section(ui, "Notes");
        ui.label(&project.notes);
    }
}

fn period_fields(ui: &mut Ui, names: [&str; 2], times: [&mut Time; 2]) {
    for (name, time) in names.into_iter().zip(times) {
        let label = ui.label(name);
        time_field(ui, time).labelled_by(label.id);
    }
}

fn generator(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let (network, id) = (document.network(), Id::unique("gravity"));
    section(ui, "With no data, generate it by a gravity model");
    let usual = || (network.stations.len() as u32 * 100, Steps::closing_hours(network).period(), 0_u32);
    let (mut passengers, mut period, mut seed) = ui.data(|data| data.get_temp(id)).unwrap_or_else(usual);
    ui.horizontal(|ui| {
        let label = ui.label("Passengers");
        ui.add(DragValue::new(&mut passengers).range(1..=Gravity::MOST_PASSENGERS).speed(100.0))
            .labelled_by(label.id);
        period_fields(ui, ["from", "until"], [&mut period.start, &mut period.end]);
    });
    ui.horizontal(|ui| {
        let label = ui.label("Seed");
        ui.add(DragValue::new(&mut seed)).labelled_by(label.id);
        if ui.add_enabled(period.start < period.end, Button::new("Generate")).clicked() {
            out.push(Command::Generate(Gravity::by_lines(network, period, passengers, seed.into())));
        }
    });
    ui.data_mut(|data| data.insert_temp(id, (passengers, period, seed)));
}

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
    out.extend(row.inner.map(|date| Command::Reopen(date, document.project.small_hours_as_night)));
    row.inner.is_some()
}
