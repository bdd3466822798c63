//! The list of stations, and the form for the selected one.

use egui::{Button, DragValue, Grid, ScrollArea, Ui};

use super::draft::Draft;
use super::walks;
use crate::model::{Station, StationId};
use crate::project::NetworkEdit;
use crate::studio::command::Command;
use crate::studio::document::{Document, Selection};
use crate::studio::ui::{
    matching, next_step, pick_station, search_field, small, station_row, station_tooltip, text_row,
};

/// Returns a station that was chosen from the list.
pub fn show(
    ui: &mut Ui,
    document: &Document,
    search: &mut String,
    draft: &mut Draft,
    out: &mut Vec<Command>,
) -> Option<StationId> {
    let network = document.published();
    if let Some(station) = document.selected_station() {
        if ui.link("‹ All stations").clicked() {
            out.push(Command::select(Selection::Nothing));
        }
        ui.push_id(station, |ui| form(ui, document, station, draft, out));
        return None;
    }
    search_field(ui, search, "Search stations", f32::INFINITY);
    let (matches, mut chosen) = (matching(network, search), None);
    if matches.is_empty() && next_step(ui, "No station has that in its name.", "Clear the search") {
        search.clear();
    }
    ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        ui.spacing().interact_size.y,
        matches.len(),
        |ui, shown| {
            for &station in &matches[shown] {
                let row = station_row(network, station).frame_when_inactive(false);
                chosen = ui
                    .add_sized([ui.available_width(), ui.spacing().interact_size.y], row)
                    .on_hover_ui(|ui| station_tooltip(ui, network, station))
                    .clicked()
                    .then_some(station)
                    .or(chosen);
            }
        },
    );
    chosen
}

fn form(ui: &mut Ui, document: &Document, id: StationId, draft: &mut Draft, out: &mut Vec<Command>) {
    let network = document.published();
    let before = match &draft.edit {
        Some(NetworkEdit::SetStation(own, station)) if *own == id => station,
        _ => &network.stations[id],
    };
    let mut station = before.clone();
    Grid::new("station").num_columns(2).min_col_width(92.0).show(ui, |ui| fields(ui, &mut station));
    if station != *before {
        draft.set(NetworkEdit::SetStation(id, station));
    }
    let lines = network.line_names_at(id);
    ui.label(small(format!(
        "Id {} · {}",
        network.stations[id].id,
        if lines.is_empty() { "on no line yet" } else { &lines }
    )));
    ui.horizontal(|ui| {
        let other = pick_station(ui, network, "Merge another into it");
        if let Some(other) = other.filter(|&other| other != id) {
            out.push(NetworkEdit::Merge { keep: id, other }.into());
        }
        let remove = ui
            .add_enabled(lines.is_empty(), Button::new("Remove"))
            .on_disabled_hover_text("Take it off its lines first");
        if remove.clicked() {
            out.push(NetworkEdit::RemoveStation(id).into());
        }
    });
    walks::at_station(ui, network, id, draft);
}

fn fields(ui: &mut Ui, station: &mut Station) {
    text_row(ui, "Name", &mut station.name);
    let mut others = station.other_names.join(";");
    if text_row(ui, "Other names", &mut others).on_hover_text("With semicolons between them").changed() {
        station.other_names = others.split(';').map(String::from).collect();
    }
    let mut pair = |name: &str, values: [(&mut f64, f64); 2], speed: f64, decimals: usize| {
        let label = ui.label(name);
        ui.horizontal(|ui| {
            for (value, most) in values {
                let field = DragValue::new(value).range(-most..=most).speed(speed).max_decimals(decimals);
                ui.add(field.clamp_existing_to_range(false).update_while_editing(false))
                    .labelled_by(label.id);
            }
        });
        ui.end_row();
    };
    if let Some(at) = &mut station.at {
        pair("East, north", [(&mut at.x, 1e6), (&mut at.y, 1e6)], 0.02, 3);
    }
    if let Some(place) = &mut station.lat_lon {
        pair("Lat, lon", [(&mut place.lat, 90.0), (&mut place.lon, 180.0)], 0.0001, 6);
    }
}
