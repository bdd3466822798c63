//! The list of tables, what is said of the network as a whole, and the corrections so far.

use std::path::{Path, PathBuf};

use egui::{Button, Grid, Label, RichText, Ui, vec2};

use super::corrections::typed;
use super::reading::{Clipboard, Reading, Request};
use crate::files::import::{ImportOptions, SheetId, SheetKind, Use, read_dates, read_zone_name};
use crate::model::{count_of, sentence, some_of};
use crate::planner::Importer;
use crate::studio::command::{Command, FileAction};
use crate::studio::ui::{minutes_field, palette, remove_button, rgb, section, small};

pub fn show(
    ui: &mut Ui,
    reading: &Reading,
    request: &mut Request,
    clipboard: Option<&Clipboard>,
    sheet: &mut Option<SheetId>,
    out: &mut Vec<Command>,
) {
    match clipboard {
        Some(clipboard) => about_the_paste(ui, reading, clipboard),
        None => {
            ui.heading("Import timetables");
            files(ui, reading.importer.as_deref().ok(), request, sheet);
            ui.horizontal_wrapped(|ui| {
                for (action, text) in
                    [(FileAction::Import, "Add files…"), (FileAction::OpenStationList, "Add station list…")]
                {
                    if ui.button(text).on_hover_text("Or drop it on this window").clicked() {
                        out.push(action.into());
                    }
                }
            });
            if let Ok(importer) = &reading.importer {
                section(ui, "The network");
                network(ui, importer, &mut request.options);
            }
        }
    }
    corrections(ui, &mut request.options, clipboard.is_some());
}

fn about_the_paste(ui: &mut Ui, reading: &Reading, Clipboard { project, line, .. }: &Clipboard) {
    let name = line.map_or("a new line", |line| &project.network.lines[line].name);
    ui.add(Label::new(RichText::new(format!("Paste into {name}")).heading()).wrap());
    let paste = reading.trains.iter().flat_map(|trains| &trains.paste);
    for paste in paste.filter(|paste| !paste.new_stations.is_empty()) {
        let text = format!(
            "The network gains {}: {}. Click one in the sheet if it is another name for a station that it has.",
            count_of(paste.new_stations.len(), "station"),
            some_of(&paste.new_stations)
        );
        ui.label(RichText::new(text).small().color(rgb(palette(ui).caution)));
    }
    ui.label(small(
        "Every train keeps its own times, and a GTFS export becomes a new feed. Undo takes it back.",
    ));
}

fn file_row(ui: &mut Ui, path: &Path, note: &str) -> bool {
    let name = path.file_name().unwrap_or_default().display().to_string();
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        let is_removed = remove_button(ui, &name);
        ui.add(Label::new(small(name + note)).truncate());
        is_removed
    });
    row.inner
}

fn files(ui: &mut Ui, importer: Option<&Importer>, request: &mut Request, chosen: &mut Option<SheetId>) {
    let mut removed: Option<PathBuf> = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for path in &request.files {
            let sheets = importer.iter().flat_map(|importer| importer.sheets.all.entries());
            let sheets = Vec::from_iter(sheets.filter(|own| own.1.path == *path).map(|own| own.0));
            let note = if sheets.is_empty() && importer.is_some() { ": stations" } else { "" };
            ui.add_space(3.0);
            if file_row(ui, path, note) {
                removed = Some(path.clone());
            }
            for (sheet, importer) in sheets.into_iter().filter_map(|sheet| Some((sheet, importer?))) {
                if table_row(ui, importer, sheet, *chosen == Some(sheet)) {
                    *chosen = Some(sheet);
                }
            }
        }
        request.options.stations.take_if(|path| file_row(ui, path, ": stations"));
    });
    if let Some(path) = removed {
        request.files.retain(|own| *own != path);
        request.options.forget_file(&path);
        *chosen = None;
    }
}

/// True if it was clicked.
fn table_row(ui: &mut Ui, importer: &Importer, sheet: SheetId, is_chosen: bool) -> bool {
    let (network, reading) = (&importer.import.network, &importer.import.readings[sheet]);
    let (parts, name) = (&network.parts[sheet], importer.sheets.all[sheet].name.as_ref());
    let what = match &parts[..] {
        [] if reading.kind == SheetKind::None => "no timetable".to_string(),
        [] => "no trains".to_string(),
        [part] => format!("{}, {}", network.timetable.routes[part.route].name(), part.days),
        _ => reading.describe(),
    };
    let line = if let [part] = parts[..] { Some(network.timetable.routes[part.route].name()) } else { None };
    let text = match name {
        Some(name) if line.is_some_and(|line| name.contains(line)) => name.clone(),
        Some(name) => format!("{name}: {what}"),
        None => what,
    };
    let trips = Some(parts.iter().map(|part| part.trains).sum()).filter(|&trips| trips > 0);
    let mut count = RichText::new(trips.map(|trips| count_of(trips, "trip")).unwrap_or_default()).small();
    if !is_chosen && reading.uses.count(Use::LeftOut) + reading.uses.count(Use::Fault) > 0 {
        count = count.color(rgb(palette(ui).loss));
    }
    let row = Button::selectable(is_chosen, text).right_text(count).truncate();
    ui.add_sized(vec2(ui.available_width(), ui.spacing().interact_size.y), row).clicked()
}

fn network(ui: &mut Ui, importer: &Importer, options: &mut ImportOptions) {
    let name = importer.imported.as_ref().map_or("", |imported| &imported.timetable.name);
    let id = ui.scope_id().with("refusal");
    let mut refusal: Option<String> = ui.data(|data| data.get_temp(id)).flatten();
    Grid::new("network").num_columns(2).show(ui, |ui| {
        if let Some(name) = typed(ui, "Name", options.name.as_deref().unwrap_or(name), "", f32::INFINITY) {
            options.name = Some(name).filter(|name| !name.is_empty());
        }
        ui.end_row();
        if importer.import.readings.iter().any(|reading| reading.kind == SheetKind::FirstLast) {
            let label = ui
                .label("Headway")
                .on_hover_text("Of the trains that are generated between the first and last");
            minutes_field(ui, &mut options.headway, ImportOptions::HEADWAY_MINUTES).labelled_by(label.id);
            ui.end_row();
        }
        let zone = options.time_zone.as_deref().unwrap_or_default();
        if let Some(text) = typed(ui, "Time zone", zone, "like Asia/Tokyo", f32::INFINITY) {
            let zone = (!text.is_empty()).then(|| read_zone_name(&text)).transpose();
            refusal = zone.map(|zone| options.time_zone = zone).err();
        }
        ui.end_row();
        if let Some(text) = typed(ui, "Holidays", &options.holiday_list(), "like 2027-01-01", f32::INFINITY) {
            let dates = text.split([',', ' ']).filter(|part| !part.is_empty()).map(read_dates);
            refusal = dates.collect::<Result<Vec<_>, _>>().map(|dates| options.set_holidays(&dates)).err();
        }
        ui.end_row();
    });
    if let Some(why) = &refusal {
        ui.label(RichText::new(sentence(why) + ".").small().color(rgb(palette(ui).loss)));
    }
    ui.data_mut(|data| data.insert_temp(id, refusal));
}

/// Each is shown as its flag, and can be taken back.
fn corrections(ui: &mut Ui, options: &mut ImportOptions, is_pasting: bool) {
    let mut flags = options.correction_flags();
    flags.retain(|flag| !is_pasting || flag.name != "--line");
    if !flags.is_empty() {
        section(ui, "Your corrections");
    }
    for flag in flags {
        ui.horizontal_top(|ui| {
            if remove_button(ui, &flag.to_string()) {
                options.take_back(&flag);
            }
            ui.add(Label::new(small(flag.to_string())).wrap());
        });
    }
}
