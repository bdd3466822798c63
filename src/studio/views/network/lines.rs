//! The list of lines, and the form for one: its name, stations and running times.

use egui::{Button, Event, Grid, Label, Role, Ui, ViewportCommand, WidgetInfo};

use super::draft::Draft;
use super::trains;
use crate::model::{Colour, Duration, LineId, Network, StationId, count_of};
use crate::project::{Hex, NetworkEdit, WrittenLine};
use crate::studio::command::{Command, ImportCommand};
use crate::studio::document::Document;
use crate::studio::ui::{
    duration_field, icon_button, palette, pick_station, primary_button, remove_button, section, small,
    swatch, text_row,
};

/// Of a column of durations.
const FIELD_WIDTH: f32 = 66.0;

#[derive(Default)]
pub struct LineEditor {
    /// The id of the line's first route, which outlives edits.
    id: Option<String>,
    branch: usize,
    /// Where along the line the next station goes, while stations are being added.
    adding: Option<usize>,
}

impl LineEditor {
    pub fn of(network: &Network, line: LineId) -> Self {
        Self { id: Some(network.routes[network.lines[line].routes[0]].id.clone()), ..Self::default() }
    }

    pub fn chosen(&self, network: &Network) -> Option<LineId> {
        network
            .routes
            .find(|route| Some(&route.id) == self.id.as_ref())
            .map(|route| network.line_of_route[route])
    }

    pub fn is_adding(&self) -> bool {
        self.adding.is_some()
    }

    /// As they are being edited. A line of a feed has none.
    fn entries(&self, document: &Document, draft: &Draft) -> Vec<WrittenLine> {
        match &draft.edit {
            Some(NetworkEdit::SetLine(id, entries)) if Some(id) == self.id.as_ref() => entries.clone(),
            _ => self
                .chosen(document.published())
                .map(|line| document.project.written_line(line))
                .unwrap_or_default(),
        }
    }

    pub fn add(&mut self, document: &Document, station: StationId, draft: &mut Draft) {
        let mut entries = self.entries(document, draft);
        if let Some(entry) = entries.get_mut(self.branch) {
            self.insert(document.published(), entry, station);
            draft.set(NetworkEdit::SetLine(entry.id.clone(), entries));
        }
    }

    /// A second click on the same station adds nothing.
    fn insert(&mut self, network: &Network, entry: &mut WrittenLine, station: StationId) {
        let (at, id) =
            (self.adding.unwrap_or(usize::MAX).min(entry.stations.len()), &network.stations[station].id);
        if entry.stations[..at].last() != Some(id) && entry.stations.get(at) != Some(id) {
            entry.insert_station(at, id.clone());
            self.adding = Some(at + 1);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, draft: &mut Draft, out: &mut Vec<Command>) {
        let (network, before) = (document.published(), self.entries(document, draft));
        let line = self.chosen(network);
        if line.is_none() && before.is_empty() {
            return self.list(ui, document, draft, out);
        }
        let top = ui.horizontal(|ui| {
            let goes_back = ui.link("‹ All lines").clicked();
            if line.is_some() {
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    paste_button(ui, "Paste trains", line, out)
                });
            }
            goes_back
        });
        let goes_back = top.inner;
        match line.filter(|_| before.is_empty()) {
            Some(line) => feed_line(ui, network, line, out),
            None => {
                let (mut entries, colour) =
                    (before.clone(), line.map_or(palette(ui).accent, |line| network.lines[line].colour));
                self.form(ui, network, &mut entries, colour);
                if entries != before {
                    draft.set(NetworkEdit::SetLine(before[0].id.clone(), entries));
                }
            }
        }
        if goes_back {
            *self = Self::default();
        }
    }

    fn list(&mut self, ui: &mut Ui, document: &Document, draft: &mut Draft, out: &mut Vec<Command>) {
        let network = document.published();
        self.adding = None;
        let buttons = ui.horizontal(|ui| {
            let adds = ui.button("Add a line").clicked();
            paste_button(ui, "Paste a new line", None, out);
            adds
        });
        if buttons.inner {
            let line = document.project.fresh_line();
            *self = Self { id: Some(line.id.clone()), branch: 0, adding: Some(0) };
            draft.set(NetworkEdit::SetLine(line.id.clone(), vec![line]));
        }
        for (id, line) in network.lines.entries() {
            let stations = network.lines_at.iter().filter(|lines| lines.contains(&id)).count();
            ui.horizontal(|ui| {
                swatch(ui, line.colour);
                let row = Button::new(line.name.as_str())
                    .right_text(small(count_of(stations, "station")))
                    .frame_when_inactive(false);
                if ui
                    .add_sized([ui.available_width(), ui.spacing().interact_size.y], row.truncate())
                    .on_hover_text(&line.name)
                    .clicked()
                {
                    *self = Self::of(network, id);
                }
            });
        }
    }

    fn form(&mut self, ui: &mut Ui, network: &Network, entries: &mut Vec<WrittenLine>, shown: Colour) {
        Grid::new("line").num_columns(2).min_col_width(60.0).show(ui, |ui| {
            text_row(ui, "Name", &mut entries[0].name);
            let (label, mut colour) = (ui.label("Colour"), entries[0].colour.map_or(shown, |hex| hex.0));
            if ui.color_edit_button_srgb(&mut colour.0).labelled_by(label.id).changed() {
                entries[0].colour = Some(Hex(colour));
            }
        });
        self.branch = self.branch.min(entries.len() - 1);
        let mut is_removed = false;
        ui.horizontal_wrapped(|ui| {
            for at in (0..entries.len()).filter(|_| entries.len() > 1) {
                if ui.selectable_label(self.branch == at, format!("Branch {}", at + 1)).clicked() {
                    (self.branch, self.adding) = (at, None);
                }
            }
            if ui.button("Add a branch").clicked() {
                let WrittenLine { id, dwell, headways, .. } = entries[0].clone();
                (self.branch, self.adding) = (entries.len(), Some(0));
                entries.push(WrittenLine { id, dwell, headways, ..WrittenLine::default() });
            }
            is_removed =
                ui.button(if entries.len() > 1 { "Remove this branch" } else { "Remove the line" }).clicked();
        });
        ui.push_id(self.branch, |ui| {
            trains::show(ui, network, &mut entries[self.branch]);
            self.stations(ui, network, &mut entries[self.branch]);
        });
        if is_removed {
            let WrittenLine { name, colour, .. } = entries[0].clone();
            entries.remove(self.branch);
            for first in entries.iter_mut().take(1) {
                (first.name, first.colour) = (name.clone(), colour);
            }
            self.adding = None;
        }
    }

    fn stations(&mut self, ui: &mut Ui, network: &Network, entry: &mut WrittenLine) {
        section(ui, "Stations");
        let mut differs = entry.run_back.is_some();
        if ui.checkbox(&mut differs, "Running times differ on the way back").changed() {
            entry.run_back = differs.then(|| entry.run.iter().rev().copied().collect());
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for title in ["Back", "Run", "Wait"].into_iter().skip((!differs).into()) {
                ui.add_sized([FIELD_WIDTH, 14.0], Label::new(small(title)));
            }
        });
        let (count, mut removed) = (entry.stations.len(), None);
        for at in 0..=count {
            self.gap(ui, network, entry, at, count);
            if at == count || entry.stations.len() != count {
                break;
            }
            let (id, name) = (entry.stations[at].clone(), trains::station_name(network, &entry.stations[at]));
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                removed = remove_button(ui, name).then_some(at).or(removed);
                if icon_button(ui, "+", &format!("Add a station before {name}")) {
                    self.adding = Some(at);
                }
                let fields = if differs { 3.0 } else { 2.0 };
                let size = egui::vec2(ui.available_width() - fields * (FIELD_WIDTH + 4.0), 20.0);
                ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.set_min_size(size);
                    ui.add(Label::new(name).truncate());
                });
                let mut dwell = entry.dwell_at.get(&id).copied().unwrap_or(entry.dwell);
                let is_between = at > 0 && at + 1 < count;
                let waits = ui.add_visible(is_between, |ui: &mut Ui| {
                    seconds_field(ui, &mut dwell.0, format!("Wait at {name}"))
                });
                if waits.changed() {
                    entry.dwell_at.insert(id, dwell);
                }
                let back = entry
                    .run_back
                    .as_mut()
                    .zip(count.checked_sub(at + 2))
                    .and_then(|(run, at)| run.get_mut(at));
                for (run, name) in [
                    (entry.run.get_mut(at), format!("Run from {name}")),
                    (back, format!("Run back to {name}")),
                ] {
                    run.map(|run| seconds_field(ui, &mut run.0, name));
                }
            });
        }
        if let Some(at) = removed {
            entry.remove_station(at);
            self.adding = None;
        }
    }

    /// The place before station `at`, where stations may be being added.
    fn gap(&mut self, ui: &mut Ui, network: &Network, entry: &mut WrittenLine, at: usize, count: usize) {
        if self.adding.map(|adding| adding.min(count)) == Some(at) {
            ui.horizontal(|ui| {
                if let Some(station) = pick_station(ui, network, "Choose a station") {
                    self.insert(network, entry, station);
                }
                ui.label(small("or click it on the map"));
                if ui.button("Done").clicked() {
                    self.adding = None;
                }
            });
        } else if at == count && ui.button("Add stations at the end").clicked() {
            self.adding = Some(count);
        }
    }
}

/// The clipboard answers in a later frame, as it does for Ctrl+V.
fn paste_button(ui: &mut Ui, text: &str, line: Option<LineId>, out: &mut Vec<Command>) {
    if ui
        .button(text)
        .on_hover_text("Copy a grid with its stations in a spreadsheet first (Ctrl+V)")
        .clicked()
    {
        ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
    }
    let is_ours = !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none());
    ui.input(|input| {
        for event in input.events.iter().filter(|_| is_ours) {
            if let Event::Paste(text) = event {
                out.push(ImportCommand::Paste { text: text.clone(), line }.into());
            }
        }
    });
}

fn seconds_field(ui: &mut Ui, value: &mut Duration, name: String) -> egui::Response {
    let field = ui.add_sized([FIELD_WIDTH, ui.spacing().interact_size.y], |ui: &mut Ui| {
        ui.spacing_mut().button_padding.x = 2.0;
        duration_field(ui, value, [Duration::ZERO, Duration::hours(3)], Duration::from_seconds(5))
    });
    field.widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, &name));
    field.on_hover_text(name)
}

fn feed_line(ui: &mut Ui, network: &Network, line: LineId, out: &mut Vec<Command>) {
    ui.heading(&network.lines[line].name);
    for (id, direction) in network.directions.entries().filter(|(_, direction)| direction.line == line) {
        let starts = || network.trips_of(direction).map(|trip| network.trips[trip].start());
        let [first, last] = [starts().min(), starts().max()].map(|time| time.unwrap_or_default().brief());
        ui.label(format!(
            "{}: {}, from {first} to {last}",
            network.direction_name(id),
            count_of(starts().count(), "train")
        ));
    }
    ui.add_space(8.0);
    ui.label(small(
        "This line is kept train by train. To edit its stations, running times and headways, it is rewritten: \
         every train keeps its start and its ends, but takes the line's typical running times. Bans on boarding and on \
         changing are dropped, and a GTFS export becomes a new feed. Undo takes it back.",
    ));
    if ui.add(primary_button(ui, "Make it editable")).clicked() {
        out.push(NetworkEdit::Rewrite(line).into());
    }
}
