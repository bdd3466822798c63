//! Keeps the price of the plan on show up to date, in the background.

use std::sync::Arc;

use super::derived::Derived;
use crate::access::Price;
use crate::model::Plan;
use crate::planner::Scenario;
use crate::studio::document::{Document, ShownPrice};

/// Its key is the plan on show and its baseline.
#[derive(Default)]
pub struct Pricer(Derived<(Scenario, Plan), (Scenario, Arc<Price>)>);

impl Pricer {
    /// Once the document's figures are up to date.
    pub fn follow(&mut self, ctx: &egui::Context, document: &mut Document) {
        let key = (document.scenario(), document.baseline().1.clone());
        let newest = self.0.newest(ctx, Some(key.clone()), |key| {
            let (scenario, baseline) = key.clone();
            move || (scenario.clone(), Arc::new(scenario.price(&baseline, &scenario.plan)))
        });
        let price = newest.filter(|newest| newest.0.scores_like(&key.0)).map(|newest| Arc::clone(&newest.1));
        document.shown_price = ShownPrice { price, lags: !self.0.is_for(&key) };
    }
}
