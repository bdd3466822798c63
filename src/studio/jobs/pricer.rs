//! Keeps the price of the plan on show up to date, in the background.

use std::sync::Arc;

use super::derived::Derived;
use crate::access::Price;
use crate::model::Plan;
use crate::planner::Scenario;
use crate::studio::document::{Document, ShownPrice};

/// During a drag the work waits for so long a pause, as it would slow the frames.
const PAUSE_SECONDS: f64 = 0.12;

#[derive(Default)]
pub struct Pricer {
    /// Its key is the plan on show and its baseline.
    price: Derived<(Scenario, Plan), (Scenario, Arc<Price>)>,
    /// The document's revision, and when it was first seen.
    changed: (u64, f64),
}

impl Pricer {
    /// Once the document's figures are up to date.
    pub fn follow(&mut self, ctx: &egui::Context, document: &mut Document) {
        let key = (document.scenario(), document.baseline().1.clone());
        let now = ctx.input(|input| input.time);
        if self.changed.0 != document.revision {
            self.changed = (document.revision, now);
        }
        let waits = document.history.is_open() && now < self.changed.1 + PAUSE_SECONDS;
        if waits {
            ctx.request_repaint_after_secs(PAUSE_SECONDS as f32);
        }
        let newest = self.price.newest(ctx, (!waits).then(|| key.clone()), |key| {
            let (scenario, baseline) = key.clone();
            move || (scenario.clone(), Arc::new(scenario.price(&baseline, &scenario.plan)))
        });
        let price = newest.filter(|newest| newest.0.scores_like(&key.0)).map(|newest| Arc::clone(&newest.1));
        document.shown_price = ShownPrice { price, lags: !self.price.is_for(&key) };
    }
}
