//! The selected train's gain curve, worked out in the background.

use super::derived::Derived;
use crate::model::{Duration, TripId};
use crate::planner::Scenario;
use crate::studio::document::Document;
use crate::studio::ui::Gain;

#[derive(Default)]
pub struct Gains(Derived<(Scenario, Vec<TripId>), Vec<Gain>>);

impl Gains {
    /// Empty while it is being worked out, and with no train selected.
    pub fn of_selection(&mut self, ctx: &egui::Context, document: &Document) -> &[Gain] {
        let Some(trip) = document.selected_train() else { return &[] };
        // The curve does not depend on the train's own shift, so it stands still during a drag.
        let (mut asked, trips, window) =
            (document.scenario(), document.companions(trip), document.window_of(trip));
        for &trip in &trips {
            asked.plan.set_shift(trip, Duration::ZERO);
        }
        let key = (asked, trips);
        self.0.get(ctx, key.clone(), || move || key.0.gain_curve(&key.1, window)).map_or(&[], Vec::as_slice)
    }
}
