//! The Fix button, and what it would gain and cost.

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, RichText, Ui};

use super::style::font;
use super::widgets::{change, small};
use crate::drawing::size;
use crate::model::{Connection, amount_of, count_of};
use crate::planner::Fixed;
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::{Document, FixOffer};

const WORKING: &str = "Working out its Fix…";

/// `340 minutes of delay to others, 12 by 10 or more; longest gap 9 minutes; 2 extra minutes, 5 train-minutes;
/// breaks 3 connections`.
pub fn fix_cost(fixed: &Fixed) -> String {
    let broken = match fixed.connections_broken {
        0 => "no connection".to_string(),
        count => count_of(count, "connection"),
    };
    let extra = amount_of(fixed.extra.as_minutes(), "extra minute");
    format!(
        "{}; {extra}, {}; breaks {broken}",
        fixed.price.in_brief(),
        amount_of(fixed.train_minutes, "train-minute")
    )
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
        ui.add(egui::Label::new(job).wrap());
    }

    /// Gain and cost together, for under a connection's description.
    pub fn summary(&self, ui: &mut Ui) {
        match self.offer {
            Some(Ok(fixed)) => {
                let gain = format!("Fix: {} {} in all", fixed.gain.signed(), self.document.objective.noun());
                ui.label(small(format!("{gain}; {}", fix_cost(fixed))));
            }
            _ => self.cost(ui),
        }
    }
}
