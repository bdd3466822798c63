//! The Fix button, and what it would gain and cost.

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, RichText, Ui};

use super::style::font;
use super::widgets::{change, small};
use crate::drawing::size;
use crate::model::{Connection, amount_of, count_of, sentence};
use crate::planner::Fixed;
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::{Document, FixOffer};

const WORKING: &str = "Working out its Fix…";

/// `340 minutes of delay to others, 2 extra minutes`.
pub fn fix_cost(fixed: &Fixed) -> String {
    format!(
        "{} of delay to others, {}",
        fixed.price.delay_words(),
        amount_of(fixed.extra.as_minutes(), "extra minute")
    )
}

fn whole_cost(ui: &mut Ui, fixed: &Fixed) {
    ui.label(sentence(&fixed.price.in_brief()));
    let [extra, running] =
        [(fixed.extra.as_minutes(), "extra minute"), (fixed.train_minutes, "train-minute")]
            .map(|(amount, unit)| amount_of(amount, unit));
    ui.label(format!(
        "It adds {extra} and {running}, and breaks {}.",
        count_of(fixed.connections_broken, "other connection")
    ));
}

/// The Fix of a missed connection.
pub struct FixView<'a> {
    document: &'a Document,
    connection: &'a Connection,
    offer: Option<&'a FixOffer>,
}

impl<'a> FixView<'a> {
    /// `None` for a connection that is made, and in a trial, which is no plan to fix.
    pub fn of(document: &'a Document, connection: &'a Connection) -> Option<Self> {
        let offer = document.fixes.of(connection.calls);
        (!connection.is_made() && !document.is_trial()).then_some(Self { document, connection, offer })
    }

    /// It can be clicked only once its figures are known.
    pub fn button(&self, ui: &mut Ui, out: &mut Vec<Command>) {
        let is_ready = matches!(self.offer, Some(Ok(_)));
        let button = ui.add_enabled(is_ready, Button::new(RichText::new("Fix").small()).small());
        if self.offer.is_none() && ui.is_rect_visible(button.rect) {
            self.document.fixes.want(self.connection.calls);
        }
        if button.on_hover_text("Apply the smallest legal change that makes it").clicked() {
            out.push(EditCommand::Fix(self.connection.calls).into());
        }
    }

    pub fn gain(&self, ui: &mut Ui) {
        if let Some(Ok(fixed)) = self.offer {
            ui.label(change(ui, fixed.gain));
        }
    }

    /// Or why there is no Fix.
    pub fn cost(&self, ui: &mut Ui) {
        let text = match self.offer {
            Some(Ok(fixed)) => fix_cost(fixed),
            Some(Err(why)) => format!("No Fix: {why}"),
            None => WORKING.to_string(),
        };
        // A longer text shows whole under the pointer.
        let format = TextFormat::simple(font(size::SMALL, false), ui.visuals().weak_text_color());
        let mut job = LayoutJob::single_section(text, format);
        job.wrap.max_rows = 2;
        let label = ui.add(egui::Label::new(job).wrap());
        if let Some(Ok(fixed)) = self.offer {
            label.on_hover_ui(|ui| whole_cost(ui, fixed));
        }
    }

    /// Gain and cost together, for under a connection's description.
    pub fn summary(&self, ui: &mut Ui) {
        match self.offer {
            Some(Ok(fixed)) => {
                let text = format!("Fix: {} home for {}", fixed.gain.signed(), fix_cost(fixed));
                ui.label(small(text)).on_hover_ui(|ui| whole_cost(ui, fixed));
            }
            _ => self.cost(ui),
        }
    }
}
