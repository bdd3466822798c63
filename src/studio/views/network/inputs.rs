//! What the project is made from: its name, service date and demand.

use std::sync::Arc;

use egui::{Button, DragValue, Grid, Id, Ui};

use super::draft::Draft;
use crate::model::small_hours::SmallHours;
use crate::model::{Demand, Gravity, Steps, Time, sentence};
use crate::project::{NetworkEdit, Project};
use crate::studio::command::{Command, FileAction, FileCommand, Leave};
use crate::studio::document::{Document, Edit};
use crate::studio::ui::{choice, date_field, section, small, text_row, time_field};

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
            small_hours_choice(ui, &document.project, out);
        }
        None => {
            ui.label("This network has one timetable, for any date.");
        }
    }
    section(ui, "Demand");
    ui.label(sentence(&project.demand.describe()));
    if ui.button(FileAction::OpenTable.entry().label).clicked() {
        out.push(FileAction::OpenTable.into());
    }
    if let Demand::EveryPair(mut steps) = *project.demand {
        ui.horizontal(|ui| {
            period_fields(ui, ["Every pair sets out from", "to"], [&mut steps.first, &mut steps.last])
        });
        let is_new = steps.first <= steps.last && Demand::EveryPair(steps) != *project.demand;
        if is_new {
            out.push(Edit::Demand(Arc::new(Demand::EveryPair(steps)), Vec::new()).into());
        }
    }
    generator(ui, document, out);
    if !project.notes.is_empty() {
        section(ui, "Notes");
        ui.label(&project.notes);
    }
}

fn small_hours_choice(ui: &mut Ui, project: &Project, out: &mut Vec<Command>) {
    let Some(date) = project.date else { return };
    let mut small_hours = project.small_hours;
    ui.label("Trains that the feed writes as 00:30 belong to");
    let readings = [
        (SmallHours::PreviousNight, "The night before"),
        (SmallHours::SameNight, "That night"),
        (SmallHours::Morning, "That morning"),
    ];
    choice(ui, &mut small_hours, &readings);
    ui.label(small("In GTFS, Saturday's 00:30 is Friday night. Another choice reads the feed again."));
    if small_hours != project.small_hours {
        out.push(Leave::Reopen { date, small_hours }.into());
    }
}

fn period_fields(ui: &mut Ui, names: [&str; 2], times: [&mut Time; 2]) {
    for (name, time) in names.into_iter().zip(times) {
        let label = ui.label(name);
        time_field(ui, time).labelled_by(label.id);
    }
}

fn generator(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let (network, id) = (document.published(), Id::unique("gravity"));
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
            out.push(
                FileCommand::GenerateDemand(Gravity::by_lines(network, period, passengers, seed.into()))
                    .into(),
            );
        }
    });
    ui.data_mut(|data| data.insert_temp(id, (passengers, period, seed)));
}
