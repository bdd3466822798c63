//! The controls that correct each guess about one table.

use egui::{Button, TextEdit, Ui};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GB18030, SHIFT_JIS, UTF_8, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};

use super::reading::{Clipboard, Request};
use crate::files::DayKind;
use crate::files::import::{Correction, Notation, Setting, Settings, SheetId, SheetKind, StationsRun};
use crate::model::sentence;
use crate::planner::Importer;
use crate::studio::ui::{choice, drop_down};

const ENCODINGS: [&Encoding; 9] =
    [UTF_8, UTF_16LE, SHIFT_JIS, EUC_JP, GB18030, BIG5, EUC_KR, WINDOWS_1252, WINDOWS_1251];

pub struct Corrector<'a> {
    pub importer: &'a Importer,
    pub sheet: SheetId,
    pub request: &'a mut Request,
}

impl Corrector<'_> {
    pub fn table(&self) -> Option<String> {
        let sheets = &self.importer.sheets;
        (!sheets.files.is_empty()).then(|| sheets.name_of(self.sheet))
    }

    pub fn set(&mut self, setting: Setting) {
        let table = self.table();
        self.request.options.correct(Correction { table, setting });
    }

    /// What the planner has said of this table, which may not have been read yet.
    pub fn stated(&self) -> Settings {
        let (table, mut settings) = (self.table(), Settings::default());
        for correction in self.request.options.corrections.iter().filter(|own| own.table == table) {
            settings.apply(&correction.setting);
        }
        settings
    }

    pub fn controls(&mut self, ui: &mut Ui, clipboard: Option<&Clipboard>) {
        let (stated, reading) = (self.stated(), &self.importer.import.readings[self.sheet]);
        ui.horizontal_wrapped(|ui| {
            let kinds = SheetKind::ALL.map(|kind| (kind, sentence(kind.describe())));
            if let Some(kind) = pick(ui, "What it holds", stated.kind.unwrap_or(reading.kind), &kinds) {
                self.set(Setting::Kind(kind));
            }
            let mut run = stated.stations_run.unwrap_or(reading.stations_run);
            choice(
                ui,
                &mut run,
                &[(StationsRun::Down, "Stations down"), (StationsRun::Across, "Stations across")],
            );
            if run != stated.stations_run.unwrap_or(reading.stations_run) {
                self.set(Setting::StationsRun(run));
            }
            let notations = Notation::ALL.map(|own| (own, sentence(own.describe())));
            if let Some(times) = pick(ui, "Its times", stated.times.unwrap_or(reading.times), &notations) {
                self.set(Setting::Times(times));
            }
            if clipboard.is_none() && self.importer.sheets.all[self.sheet].name.is_none() {
                let known = ENCODINGS.map(|own| (Some(own), own.name().to_string()));
                let encodings = [&[(None, "Encoding: guessed".to_string())], &known[..]].concat();
                match pick(ui, "Encoding", stated.encoding, &encodings) {
                    Some(Some(encoding)) => self.set(Setting::Encoding(encoding)),
                    Some(None) => self.take_back(&Setting::Encoding(UTF_8)),
                    None => {}
                }
            }
        });
        if clipboard.is_none_or(|own| own.line.is_none()) {
            ui.horizontal_wrapped(|ui| {
                self.line(ui, &stated);
                if clipboard.is_none() {
                    self.days(ui, &stated);
                }
            });
        }
    }

    /// Leaves the question that `setting` answers to be guessed again.
    pub fn take_back(&mut self, setting: &Setting) {
        let table = self.table();
        self.request.options.guess_again(table.as_deref(), setting);
    }

    fn line(&mut self, ui: &mut Ui, stated: &Settings) {
        let network = &self.importer.import.network;
        let mut names = Vec::from_iter(
            network.parts[self.sheet].iter().map(|part| network.timetable.routes[part.route].name()),
        );
        names.dedup();
        let current = stated.line.as_deref().or(names.first().copied().filter(|_| names.len() == 1));
        let hint = if names.len() > 1 { "as its rows say" } else { "" };
        if let Some(name) = typed(ui, "Line", current.unwrap_or_default(), hint, 150.0) {
            match Setting::line(&name) {
                Ok(setting) => self.set(setting),
                Err(_) => self.take_back(&Setting::Line(name)),
            }
        }
    }

    fn days(&mut self, ui: &mut Ui, stated: &Settings) {
        let parts = &self.importer.import.network.parts[self.sheet];
        let current = stated.days.or(DayKind::union(parts.iter().map(|part| part.days)));
        let runs_on = |day: DayKind| current.is_some_and(|days| days.covers(day));
        ui.label("Days");
        ui.spacing_mut().item_spacing.x = 2.0;
        for day in DayKind::EVERY.days() {
            if ui.add(Button::new(sentence(&day.to_string())).selected(runs_on(day))).clicked()
                && let Some(days) =
                    DayKind::union(DayKind::EVERY.days().filter(|&other| runs_on(other) != (other == day)))
            {
                self.set(Setting::Days(days));
            }
        }
    }
}

/// The value that was chosen, if it is another.
fn pick<T: Copy + PartialEq>(ui: &mut Ui, name: &str, current: T, choices: &[(T, String)]) -> Option<T> {
    let (mut chosen, shown) = (current, choices.iter().find(|own| own.0 == current));
    drop_down(ui, name, shown.map_or("", |own| &own.1), 160.0, |ui| {
        for (own, text) in choices {
            ui.selectable_value(&mut chosen, *own, text);
        }
    });
    (chosen != current).then_some(chosen)
}

/// A text that counts once the planner has left its field.
pub fn typed(ui: &mut Ui, name: &str, current: &str, hint: &str, width: f32) -> Option<String> {
    let (label, id) = (ui.label(name), ui.scope_id().with(name));
    let mut text = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.to_string());
    let field = TextEdit::singleline(&mut text).id_salt(name).hint_text(hint).desired_width(width);
    let field = ui.add(field).labelled_by(label.id);
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text.clone()));
    }
    (field.lost_focus() && text.trim() != current).then(|| text.trim().to_string())
}
