//! Before a GTFS export: a calendar of what changes, on which the dates can be chosen.

use std::sync::Arc;

use egui::{Button, Label, ScrollArea, TextEdit, Ui};
use jiff::civil::{Date, Weekday};

use crate::drawing::size;
use crate::model::{Plan, Rules, sentence};
use crate::planner::{NoAnswer, Planner};
use crate::project::{DateChoice, DateOutcome, Days, SharedDates};
use crate::studio::command::{Command, FileCommand};
use crate::studio::document::Document;
use crate::studio::jobs::Derived;
use crate::studio::ui::{CALENDAR_WIDTH, Calendar, calendar_legend, palette, primary_button, rgb, small};

/// What the dialog needs of the window's height, besides the months.
const HEIGHT_OF_THE_REST: f32 = 340.0;
const CAUTIONS_HEIGHT: f32 = 76.0;

/// A solver may bring another plan while the dialog is open.
type Checked = (Plan, Rules);

struct Preview {
    of: (Checked, DateChoice),
    outcome: DateOutcome,
    /// Changed, left as published, and not chosen.
    counts: [usize; 3],
    /// The error says why there is nothing to export.
    cautions: Result<Vec<String>, String>,
}

impl Preview {
    fn new(shared: &SharedDates, of: (Checked, DateChoice)) -> Self {
        let outcome = shared.decide(&of.1);
        let (changed, not_chosen) = (outcome.changed().len(), outcome.not_chosen().len());
        let counts = [changed, outcome.dates.len() - changed - not_chosen, not_chosen];
        Self { of, counts, cautions: outcome.check_choice().map(|()| outcome.cautions()), outcome }
    }
}

/// The choice, and the means to change it.
struct Chooser {
    choice: DateChoice,
    /// As it is being typed.
    text: String,
    /// Why the text is no choice.
    fault: Option<String>,
    /// Where a range starts.
    last_clicked: Option<Date>,
}

pub struct ExportDialog {
    chooser: Chooser,
    calendar: Calendar,
    shared: Derived<Checked, Result<Arc<SharedDates>, NoAnswer>>,
    preview: Derived<(Checked, DateChoice), Preview>,
}

impl ExportDialog {
    pub fn new(choice: DateChoice) -> Self {
        Self {
            chooser: Chooser { text: choice.to_string(), choice, fault: None, last_clicked: None },
            calendar: Calendar::default(),
            shared: Derived::default(),
            preview: Derived::default(),
        }
    }

    /// True once it is done.
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) -> bool {
        let Self { chooser, calendar, shared, preview } = self;
        ui.set_width(CALENDAR_WIDTH);
        ui.heading("On which dates shall the plan run?");
        ui.label(small(format!(
            "{}. A date stays as published if the plan would break a rule then, or if its last trains are not the last.",
            document.plan().summary()
        )));
        ui.add_space(size::GAP / 2.0);
        chooser.show(ui);
        ui.separator();

        let checked = (document.plan().clone(), document.rules().clone());
        let shared = shared.get(ui.ctx(), checked.clone(), || {
            let planner = Planner::of(document.work());
            move || planner.shared_dates().map(Arc::new)
        });
        let wanted = (checked, chooser.choice.clone());
        let preview = match shared {
            Some(Ok(shared)) => preview.newest(ui.ctx(), Some(wanted.clone()), |key| {
                let (shared, key) = (Arc::clone(shared), key.clone());
                move || Preview::new(&shared, key)
            }),
            _ => None,
        };
        match (shared, preview) {
            (Some(Err(error)), _) => {
                ui.colored_label(rgb(palette(ui).loss), error.to_string());
            }
            (_, Some(preview)) => show_preview(ui, preview, calendar, chooser),
            (_, None) => {
                ui.label("Checking the plan on every date that runs a changed trip…");
            }
        }
        ui.add_space(size::GAP / 2.0);
        let is_stale = preview.is_some_and(|preview| preview.of != wanted);
        let is_ready =
            preview.is_some_and(|preview| preview.counts[0] > 0) && !is_stale && chooser.fault.is_none();
        let row = ui.horizontal(|ui| {
            let goes_on = ui.add_enabled(is_ready, primary_button(ui, "Export…")).clicked();
            if goes_on {
                out.push(FileCommand::ExportOn(wanted.1).into());
            }
            let is_cancelled = ui.button("Cancel").clicked();
            let hint =
                "Click a date to choose it or leave it out. Shift-click another for the range between.";
            ui.label(small(if is_stale { "Working out…" } else { hint }));
            goes_on || is_cancelled
        });
        row.inner
    }
}

fn show_preview(ui: &mut Ui, preview: &Preview, calendar: &mut Calendar, chooser: &mut Chooser) {
    let height = ui.ctx().content_rect().height() - HEIGHT_OF_THE_REST;
    if let Some(date) = calendar.show(ui, &preview.outcome, height) {
        chooser.click(date, ui.input(|input| input.modifiers.shift));
        ui.ctx().request_repaint();
    }
    calendar_legend(ui, preview.counts);
    ui.separator();
    // Its height is fixed, so that the dates stay under the pointer as they are clicked.
    let area = ScrollArea::vertical().id_salt("cautions").auto_shrink(false);
    area.min_scrolled_height(CAUTIONS_HEIGHT).max_height(CAUTIONS_HEIGHT).show(ui, |ui| {
        match chooser.fault.as_ref().map_or(preview.cautions.as_ref(), Err) {
            Err(fault) => {
                ui.colored_label(rgb(palette(ui).caution), sentence(fault));
            }
            Ok(cautions) if cautions.is_empty() => {
                ui.label("No chosen date has to stay as published.");
            }
            Ok(cautions) => {
                for caution in cautions {
                    ui.add(Label::new(caution).selectable(true));
                }
            }
        }
    });
}

impl Chooser {
    fn show(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (name, choice) in [("All", DateChoice::ALL), ("None", DateChoice::NONE)] {
                if ui.button(name).clicked() {
                    self.change(|old| *old = choice);
                }
            }
            ui.add_space(size::GAP);
            for weekday in Weekday::Monday.cycle_forward().take(7) {
                let (days, is_chosen) = (Days::Every(weekday), self.choice.has_weekday(weekday));
                if ui.add(Button::new(sentence(&days.to_string())).selected(is_chosen)).clicked() {
                    self.change(|choice| choice.set(days, !is_chosen));
                }
            }
            ui.add_space(size::GAP * 1.5);
            let label = ui.label("Dates");
            ui.add_space(size::GAP / 2.0);
            let field = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY);
            if ui.add(field.hint_text("like fri,2026-12-24..2026-12-31")).labelled_by(label.id).changed() {
                self.read_text();
            }
        });
    }

    fn read_text(&mut self) {
        let typed = if self.text.trim().is_empty() { Ok(DateChoice::ALL) } else { self.text.parse() };
        self.fault = typed.map(|choice| self.choice = choice).err();
    }

    fn change(&mut self, change: impl FnOnce(&mut DateChoice)) {
        change(&mut self.choice);
        (self.text, self.fault) = (self.choice.to_string(), None);
    }

    /// A range becomes as the date that it starts from.
    fn click(&mut self, date: Date, is_range: bool) {
        let (days, is_chosen) = match self.last_clicked.replace(date).filter(|_| is_range) {
            Some(from) => (Days::Range(from.min(date), from.max(date)), self.choice.contains(from)),
            None => (Days::Range(date, date), !self.choice.contains(date)),
        };
        self.change(|choice| choice.set(days, is_chosen));
    }
}
