//! How the network closes under the baseline and under the plan on show.

use egui::Ui;

use crate::access::Anchor;
use crate::model::Time;
use crate::studio::command::Command;
use crate::studio::document::Document;
use crate::studio::ui::{NamedCurve, plots};

type Curve = Vec<(Time, f64)>;

/// With the revision that they were made from.
#[derive(Default)]
pub struct ClosingCurves(Option<(u64, [Curve; 2])>);

impl ClosingCurves {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        self.0.take_if(|curves| curves.0 != document.revision);
        let both = || {
            [document.assessment.baseline(), &document.figures().latest].map(|latest| latest.closing_curve())
        };
        let (_, [before, now]) = self.0.get_or_insert_with(|| (document.revision, both()));
        let ((name, baseline), title) = (document.baseline(), document.plan_title());
        let planned = (document.plan() != baseline).then_some(NamedCurve { name: &title, shares: now });
        let clicked = plots::closing(ui, NamedCurve { name, shares: before }, planned, document.anchor.clock);
        if let Some(clock) = clicked {
            out.push(Command::look(Anchor { clock, ..document.anchor }));
        }
    }
}
