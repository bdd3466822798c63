//! What a row of the timeline says under the pointer: its whole name, a train, or the meaning of a mark.

use egui::{Pos2, Response, Ui};

use super::row::Row;
use crate::model::{CallId, Time, count_of, sentence};
use crate::studio::ui::{Meaning, meaning, small, strong};

/// How near the pointer must be to mean a small mark.
const REACH: f32 = 5.0;
const MARKS_NAMED: usize = 4;
const FOLLOWERS_NAMED: usize = 8;

struct Mark {
    words: String,
    meaning: Meaning,
}

impl Row<'_> {
    /// Names the train, the stop that is nearest to the pointer, and the marks there.
    pub fn tooltip(&self, ui: &mut Ui, pointer: Pos2) {
        let (network, plan, trip) = (self.document.network(), self.document.plan(), self.train_at(pointer));
        let is_altered = network.service().altered.contains_key(&trip);
        let bar = match trip {
            _ if !network.runs(trip) => meaning::GONE_RUN,
            _ if network.is_added(trip) => meaning::NEW_RUN,
            _ if self.thick.contains(&trip) => meaning::BAR,
            _ => meaning::THIN_BAR,
        };
        ui.set_max_width(meaning::TOOLTIP_WIDTH);
        ui.label(strong(network.trip_name(trip)));
        if is_altered || plan.changes(trip) && !network.is_added(trip) {
            ui.label(sentence(&plan.describe(network, trip)));
        }
        let distance =
            |&call: &CallId| (self.scale.x(plan.arrival(network, trip, call)) - pointer.x).abs() as i32;
        if let Some(call) =
            network.trips[trip].calls.ids().min_by_key(distance).filter(|_| network.runs(trip))
        {
            ui.label(format!(
                "{} {}",
                plan.arrival(network, trip, call).brief(),
                network.name_at(trip, call)
            ));
        }
        if self.broken().contains(&trip) {
            meaning::BREAKS_RULE.show(ui);
        }
        show_marks(ui, &self.marks_at(pointer.x));
        let others = self.document.companions(trip).len() - 1;
        if others > 0 {
            ui.label(small(format!("Moves with {}", count_of(others, "other train"))));
        }
        for &trip in self.followers.iter().take(FOLLOWERS_NAMED) {
            ui.label(small(format!("{} follows by {}", network.trip_name(trip), plan.of(trip).shift)));
        }
        bar.show(ui);
        ui.label(small("Ctrl-drag for a copy; right-click for more"));
    }

    /// For the rest of the row: its name, which may be cut short, and the marks that lie outside its bars.
    pub fn explain_beside_bars(&self, row: &Response, pointer: Pos2) {
        if pointer.x < self.scale.pixels.min {
            row.clone().on_hover_ui_at_pointer(|ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.label(strong(self.name().join(" ")));
            });
            return;
        }
        let mut marks = self.marks_at(pointer.x);
        let areas = [(self.published_run(), meaning::PUBLISHED_RUN), (self.window(), meaning::WINDOW)];
        for (area, meaning) in areas {
            if area.is_some_and(|area| area.x_range().contains(pointer.x)) {
                marks.push(Mark { words: String::new(), meaning });
            }
        }
        if !marks.is_empty() {
            row.clone().on_hover_ui_at_pointer(|ui| show_marks(ui, &marks));
        }
    }

    fn marks_at(&self, x: f32) -> Vec<Mark> {
        let (network, plan) = (self.document.network(), self.document.plan());
        let is_over = |from: Time, to: Time| {
            self.bar(from.min(to), from.max(to), 0.0).x_range().expand(REACH).contains(x)
        };
        let mut marks = Vec::new();
        for &trip in &self.trips {
            for (call, wait) in plan.of(trip).holds() {
                let leaves = plan.departure(network, trip, call);
                if is_over(leaves - wait, leaves) {
                    let words = format!("Held {wait} at {}", network.name_at(trip, call));
                    marks.push(Mark { words, meaning: meaning::HOLD });
                }
            }
        }
        for (connection, _) in self.flipped().into_iter().filter(|&(_, time)| is_over(time, time)) {
            let meaning = if connection.is_made() { meaning::MADE_MARK } else { meaning::BROKEN_MARK };
            marks.push(Mark { words: connection.describe(network), meaning });
        }
        for &trip in &self.followers {
            if is_over(network.trips[trip].start(), plan.start(network, trip)) {
                let words = format!("{} follows by {}", network.trip_name(trip), plan.of(trip).shift);
                marks.push(Mark { words, meaning: meaning::FOLLOWER });
            }
        }
        marks
    }
}

/// Marks of one kind share their meaning.
fn show_marks(ui: &mut Ui, marks: &[Mark]) {
    for alike in marks.chunk_by(|a, b| a.meaning == b.meaning) {
        let mut words = Vec::from_iter(alike.iter().take(MARKS_NAMED).map(|mark| mark.words.clone()));
        if alike.len() > MARKS_NAMED {
            words.push(format!("and {} more", alike.len() - MARKS_NAMED));
        }
        alike[0].meaning.show_under(ui, &words.join("\n"));
    }
}
