//! The preview of a demand file: how it is being read, which can be corrected, and what becomes of its rows.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Grid, Label, RichText, ScrollArea, TextEdit, Ui};
use jiff::civil::Date;

use crate::files::{
    ALL_DAYS, Account, DateKind, DateOrder, DemandOptions, Form, Layout, Profile, Reason,
    Result as FileResult, Role, preview_demand,
};
use crate::model::{Demand, Duration, sentence};
use crate::studio::command::{Command, FileAction, ImportCommand};
use crate::studio::document::{Document, Edit};
use crate::studio::jobs::Derived;
use crate::studio::ui::{
    choice, drop_down, duration_field, palette, pick_station, primary_button, rgb, section, small, strong,
};

const COLUMN_WIDTH: f32 = 112.0;
const MOST_COLUMNS: usize = 40;
const MOST_LISTED: usize = 60;

struct Reading {
    options: DemandOptions,
    layout: Option<Layout>,
    result: FileResult<(Arc<Demand>, Account)>,
}

pub struct DemandDialog {
    path: PathBuf,
    pub options: DemandOptions,
    profile: String,
    reading: Derived<DemandOptions, Reading>,
}

impl DemandDialog {
    pub fn new(path: PathBuf) -> Self {
        Self { path, options: DemandOptions::default(), profile: String::new(), reading: Derived::default() }
    }

    /// True once it is done.
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) -> bool {
        let Self { path, options, profile, reading } = self;
        ui.set_width((ui.ctx().content_rect().width() - 120.0).min(940.0));
        ui.heading(format!("Demand from {}", name_of(path)));
        let reading = reading.newest(ui.ctx(), Some(options.clone()), |options| {
            let (path, network, options) =
                (path.clone(), Arc::clone(&document.project.network), options.clone());
            let planned = document.project.date;
            move || {
                let (layout, result) = preview_demand(&path, &network, planned, &options);
                Reading {
                    layout,
                    result: result.map(|(demand, account)| (Arc::new(demand), account)),
                    options,
                }
            }
        });
        let Some(reading) = reading else {
            ui.label("Reading…");
            return ui.button("Cancel").clicked();
        };
        let account = reading.result.as_ref().ok().map(|read| &read.1);
        if let Some(layout) = &reading.layout {
            ui.horizontal_wrapped(|ui| settings(ui, layout, options, profile));
            ui.horizontal_wrapped(|ui| days_and_zone(ui, layout, account, options));
            ScrollArea::horizontal().id_salt("columns").show(ui, |ui| columns(ui, layout, options));
        }
        ui.separator();
        let height = (ui.ctx().content_rect().height() - 500.0).max(90.0);
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).auto_shrink(false).show(
            ui,
            |ui| match &reading.result {
                Ok((_, account)) => outcome(ui, document, account, options),
                Err(error) => {
                    ui.colored_label(rgb(palette(ui).loss), error.to_string());
                }
            },
        );
        let ready = reading
            .result
            .as_ref()
            .ok()
            .filter(|read| reading.options == *options && !read.0.rows().is_empty());
        let row = ui.horizontal(|ui| {
            let is_clicked = ui.add_enabled(ready.is_some(), primary_button(ui, "Use this demand")).clicked();
            let taken = ready.filter(|_| is_clicked);
            if let Some((demand, account)) = taken {
                out.push(Edit::Demand(Arc::clone(demand), account.problems()).into());
            }
            let mut is_cancelled = ui.button("Cancel").clicked();
            if ready.is_none() && ui.button("It is a timetable").clicked() {
                out.push(ImportCommand::Add(vec![path.clone()]).into());
                is_cancelled = true;
            }
            if ui.button(FileAction::OpenStationMap.entry().label).clicked() {
                out.push(FileAction::OpenStationMap.into());
            }
            options.station_maps.retain(|map| {
                !ui.button(format!("{} ×", name_of(map))).on_hover_text("Do without it").clicked()
            });
            if reading.options != *options {
                ui.label(small("Reading…"));
            }
            taken.is_some() || is_cancelled
        });
        row.inner
    }
}

fn name_of(path: &Path) -> impl std::fmt::Display {
    path.file_name().unwrap_or_default().display()
}

fn settings(ui: &mut Ui, layout: &Layout, options: &mut DemandOptions, profile: &mut String) {
    let mut form = options.form.unwrap_or(layout.form);
    choice(ui, &mut form, &[(Form::Rows, "Rows"), (Form::Matrix, "Matrix"), (Form::Taps, "Card taps")]);
    if form != options.form.unwrap_or(layout.form) {
        (options.form, options.columns) = (Some(form), Vec::new());
    }
    if let [current, _, ..] = &layout.sheets[..] {
        drop_down(ui, "Sheet", current.as_str(), 150.0, |ui| {
            for sheet in &layout.sheets {
                ui.selectable_value(&mut options.sheet, Some(sheet.clone()), sheet);
            }
        });
    }
    if layout.form == Form::Matrix {
        let mut are_origins = layout.rows_are_origins.unwrap_or(true);
        choice(ui, &mut are_origins, &[(true, "Rows are origins"), (false, "Rows are destinations")]);
        options.rows_are_origins = Some(are_origins)
            .filter(|&chosen| chosen != layout.rows_are_origins.unwrap_or(true))
            .or(options.rows_are_origins);
    }
    if layout.form == Form::Taps {
        for (name, word) in ["A tap in is", "A tap out is"].into_iter().zip(&mut options.tap_words) {
            let (label, mut text) = (ui.label(name), word.clone().unwrap_or_default());
            ui.add(TextEdit::singleline(&mut text).hint_text("guessed").desired_width(80.0))
                .labelled_by(label.id);
            *word = Some(text).filter(|text| !text.is_empty());
        }
    } else if layout.has_times() {
        let (label, mut interval) = (
            ui.label("Each row spans"),
            options
                .interval
                .unwrap_or(layout.counts.iter().find_map(|column| column.span).unwrap_or(layout.span)),
        );
        if duration_field(ui, &mut interval, [Duration::ZERO, Duration::hours(24)], Duration::minutes(5))
            .labelled_by(label.id)
            .changed()
        {
            options.interval = Some(interval);
        }
    } else {
        let label =
            ui.label("They set out").on_hover_text("typical, 07:00-09:00, or 07:00-08:00=40,08:00-09:00=60");
        ui.add(TextEdit::singleline(profile).hint_text("typical, or 07:00-09:00").desired_width(170.0))
            .labelled_by(label.id);
        let parsed = (!profile.trim().is_empty()).then(|| Profile::parse(profile));
        for why in parsed.iter().filter_map(|parsed| parsed.as_ref().err()) {
            ui.colored_label(rgb(palette(ui).caution), sentence(why));
        }
        options.profile = parsed.and_then(Result::ok);
    }
}

/// Which of the file's days is used, and how its dates and times are read.
fn days_and_zone(ui: &mut Ui, layout: &Layout, account: Option<&Account>, options: &mut DemandOptions) {
    let is_chosen = options.day.is_some() || options.day_kind.is_some();
    if is_chosen || account.is_some_and(|account| account.days.len() + account.day_kinds.len() > 1) {
        pick_day(ui, account, options);
    }
    if account.is_some_and(|account| account.date_kind.is_some()) {
        let kinds = [
            (None, "Small hours: guessed"),
            (Some(DateKind::Calendar), "00:15 is the date's morning"),
            (Some(DateKind::Service), "00:15 ends the date's night"),
        ];
        pick_one(ui, "Small hours", &mut options.date_kind, &kinds);
    }
    if layout.has_dates_in_doubt() || options.date_order.is_some() {
        let orders = [
            (None, "Order of dates: guessed"),
            (Some(DateOrder::DayFirst), "03/04 is 3 April"),
            (Some(DateOrder::MonthFirst), "03/04 is March 4"),
        ];
        pick_one(ui, "Order of dates", &mut options.date_order, &orders);
    }
    if layout.has(Role::Time) || layout.has(Role::Hour) {
        let zones = [(None, "Time zone: as written"), (Some("UTC".to_string()), "Times are in UTC")];
        pick_one(ui, "Time zone", &mut options.zone, &zones);
    }
}

fn pick_one<T: Clone + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: &[(T, impl AsRef<str>)]) {
    let current = choices.iter().find(|(own, _)| own == value).map_or("", |(_, word)| word.as_ref());
    drop_down(ui, name, current, 200.0, |ui| {
        for (own, word) in choices {
            ui.selectable_value(value, own.clone(), word.as_ref());
        }
    });
}

#[derive(Clone, PartialEq)]
enum DayChoice {
    Planned,
    Date(Date),
    Kind(String),
}

fn pick_day(ui: &mut Ui, account: Option<&Account>, options: &mut DemandOptions) {
    let mut choices = vec![
        (DayChoice::Planned, "For the planned date".to_string()),
        (DayChoice::Kind(ALL_DAYS.to_string()), "Average of the days".to_string()),
    ];
    if let Some(Account { days, day_kinds, .. }) = account {
        choices.extend(day_kinds.iter().map(|kind| (DayChoice::Kind(kind.clone()), format!("Only {kind}"))));
        choices.extend(
            days.iter().map(|&day| (DayChoice::Date(day), day.strftime("Only %a %-d %b %Y").to_string())),
        );
    }
    let stated = options.day.map(DayChoice::Date).or(options.day_kind.clone().map(DayChoice::Kind));
    let mut chosen = stated.unwrap_or(DayChoice::Planned);
    pick_one(ui, "Day", &mut chosen, &choices);
    (options.day, options.day_kind) = match chosen {
        DayChoice::Planned => (None, None),
        DayChoice::Date(day) => (Some(day), None),
        DayChoice::Kind(kind) => (None, Some(kind)),
    };
}

/// The first rows, under what each column is taken for.
fn columns(ui: &mut Ui, layout: &Layout, options: &mut DemandOptions) {
    let (count, is_matrix) = (layout.titles.len().min(MOST_COLUMNS), layout.form == Form::Matrix);
    let width = if is_matrix { 56.0 } else { COLUMN_WIDTH };
    Grid::new(("preview", is_matrix)).striped(true).min_col_width(width).max_col_width(width).show(
        ui,
        |ui| {
            for at in (0..count).filter(|_| !is_matrix) {
                let current = layout
                    .roles
                    .iter()
                    .find(|role| *role.1 == at && role.0.belongs_to(layout.form))
                    .map(|role| *role.0);
                let (word, mut chosen) = (
                    |role: Option<Role>| {
                        role.map_or(RichText::new("not read").weak(), |role| strong(role.name()))
                    },
                    current,
                );
                let shown = match layout.counts.iter().find(|column| column.position == at) {
                    Some(column) if column.is_total => RichText::new("total").weak(),
                    Some(_) => word(Some(Role::Passengers)),
                    None if layout.day_flags.contains(&at) => word(Some(Role::Day)),
                    None => word(current),
                };
                drop_down(ui, &format!("Column {}", at + 1), shown, width, |ui| {
                    let roles = Role::ALL.into_iter().filter(|role| role.belongs_to(layout.form)).map(Some);
                    for role in roles.chain([None]) {
                        ui.selectable_value(&mut chosen, role, word(role));
                    }
                });
                if chosen != current {
                    if let Some(role) = current {
                        options.columns.push((role, "none".to_string()));
                    }
                    if let Some(role) = chosen {
                        options.columns.push((role, (at + 1).to_string()));
                    }
                    options.form = Some(layout.form);
                }
            }
            if !is_matrix {
                ui.end_row();
            }
            for (number, row) in std::iter::once(&layout.titles).chain(&layout.first_rows).enumerate() {
                for cell in row.iter().take(count) {
                    ui.add(
                        Label::new(if number == 0 { strong(cell) } else { RichText::new(cell).small() })
                            .truncate(),
                    );
                }
                ui.end_row();
            }
        },
    );
}

fn outcome(ui: &mut Ui, document: &Document, account: &Account, options: &mut DemandOptions) {
    let network = document.network();
    if let Some(cause) = &account.refusal {
        ui.colored_label(rgb(palette(ui).loss), format!("Choose a day above: {cause}."));
    }
    ui.label(strong(account.summary()));
    ui.label(small(account.notes.join(" ")));
    for assumption in &account.assumptions {
        let text = format!("{}.", sentence(&assumption.without_remedy()));
        ui.label(RichText::new(text).small().color(rgb(palette(ui).caution)));
    }
    if !account.left_out.is_empty() {
        section(ui, "Left out");
    }
    for left_out in account.left_out.iter().take(MOST_LISTED) {
        ui.horizontal(|ui| {
            if let Reason::Unmatched { name, .. } = &left_out.reason
                && !name.is_empty()
                && let Some(station) =
                    ui.push_id(name, |ui| pick_station(ui, network, format!("Match {name}"))).inner
            {
                options.aliases.push((name.clone(), network.stations[station].id.clone()));
            }
            ui.add(Label::new(RichText::new(sentence(&account.describe(left_out))).small()).wrap());
        });
    }
    if account.left_out.len() > MOST_LISTED {
        ui.label(small(format!("and {} more reasons", account.left_out.len() - MOST_LISTED)));
    }
}
