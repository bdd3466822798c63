//! The selected train's gain curve, worked out in the background.

use super::derived::Derived;
use crate::model::{Duration, TripId};
use crate::planner::Scenario;
use crate::studio::document::Document;
use crate::studio::ui::Gain;

#[derive(Default)]
pub struct Gains {
    /// It leaves out the train's own shift and the followers, on which the curve does not depend.
    key: Option<(Scenario, Vec<TripId>)>,
    curve: Derived<(Scenario, Vec<TripId>), Vec<Gain>>,
}

impl Gains {
    /// Empty while it is being worked out, and with no running train selected.
    pub fn of_selection(&mut self, ctx: &egui::Context, document: &Document) -> &[Gain] {
        let Some(trip) = document.selected_train().filter(|&trip| document.network().runs(trip)) else {
            return &[];
        };
        let (asked, trips, window) =
            (document.scenario(), document.companions(trip), document.window_of(trip));
        // The curve shows what each step of a drag would bring, so it stands still during one.
        self.key.take_if(|key| {
            key.1 != trips
                || !document.history.is_open()
                || key.0.rules != asked.rules
                || key.0.plan.service() != asked.plan.service()
        });
        let key = self.key.get_or_insert_with(|| {
            let mut others = asked.clone();
            others.plan.retain(|trip| !document.is_follower(trip));
            others.plan.shift_all(&trips, Duration::ZERO);
            (others, trips.clone())
        });
        self.curve
            .get(ctx, key.clone(), || move || asked.gain_curve(&trips, window))
            .map_or(&[], Vec::as_slice)
    }
}
