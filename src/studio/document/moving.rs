//! Moving trains by hand, with the trains that must follow.

use super::document::Document;
use super::history::Drag;
use crate::model::{Plan, Rules, TripId};

impl Document {
    pub(super) fn move_trains(&mut self, what: String, trips: Vec<TripId>, change: impl Fn(&mut Plan)) {
        let before = match self.drag.take() {
            Some(drag)
                if self.history.is_open() && drag.trips == trips && drag.after == self.project.plan =>
            {
                drag.before
            }
            _ => self.project.plan.clone(),
        };
        let after = self.scenario().limits().moved(self.network(), &before, &trips, change);
        self.change(what, |project| project.plan = after.clone());
        self.drag = Some(Drag { trips, before, after });
    }

    /// The followers become those of the new rules. A train that is now in a group stays where it is.
    pub(super) fn set_rules(&mut self, what: &str, rules: Rules) {
        let (mut scenario, mut plan) = (self.scenario(), self.project.plan.clone());
        let followers = scenario.limits().followers(self.network(), &plan);
        plan.retain(|trip| !followers.contains(&trip) || rules.group_of(trip).is_some());
        scenario.rules = rules;
        let plan = scenario.limits().with_followers(self.network(), plan);
        self.change(what, |project| (project.rules, project.plan) = (scenario.rules, plan));
    }
}
