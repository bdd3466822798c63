//! How the network closes under the baseline and under the plan on show.

use egui::Ui;

use crate::access::Anchor;
use crate::model::{Plan, Time};
use crate::studio::command::Command;
use crate::studio::document::Document;
use crate::studio::ui::{NamedCurve, plots};

type Curve = Vec<(Time, f64)>;

#[derive(Default)]
pub struct ClosingCurves {
    /// With the plan that it is of. It outlasts the steps of a drag.
    before: Option<(Plan, Curve)>,
    /// With the revision that it was made from.
    now: Option<(u64, Curve)>,
}

impl ClosingCurves {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let ((name, baseline), title) = (document.baseline(), document.plan_title());
        self.before.take_if(|before| before.0 != *baseline);
        self.now.take_if(|now| now.0 != document.revision);
        let (_, before) = self
            .before
            .get_or_insert_with(|| (baseline.clone(), document.assessment.baseline().closing_curve()));
        let (_, now) =
            self.now.get_or_insert_with(|| (document.revision, document.figures().latest.closing_curve()));
        let planned = (document.plan() != baseline).then_some(NamedCurve { name: &title, shares: now });
        let clicked = plots::closing(ui, NamedCurve { name, shares: before }, planned, document.anchor.clock);
        if let Some(clock) = clicked {
            out.push(Command::look(Anchor { clock, ..document.anchor }));
        }
    }
}
