//! Moving trains by hand, with the trains that must follow.

use super::document::Document;
use super::history::Drag;
use crate::model::{Duration, Plan, Rules, Time, TripEnd, TripId};

impl Document {
    /// The plan from before the drag that this step belongs to, or else the one on show.
    pub(super) fn plan_before_drag(&self, trips: &[TripId], end: Option<TripEnd>) -> Plan {
        let goes_on = |drag: &&Drag| {
            self.history.is_open() && drag.trips == trips && drag.end == end && drag.after == *self.plan()
        };
        self.drag.as_ref().filter(goes_on).map_or(self.plan(), |drag| &drag.before).clone()
    }

    /// Ends the undo step. An added train that it has moved takes its new time as its own.
    pub fn close_step(&mut self) {
        let moved_added = |drag: Drag| {
            drag.after == self.project.plan
                && drag.trips.iter().any(|&trip| self.project.network.is_added(trip))
        };
        if self.drag.take().is_some_and(moved_added) && self.history.is_open() {
            self.project.plan = self.project.plan.clone().settled(&self.project.network);
            self.renumber();
        }
        self.history.close(&self.project);
    }

    /// With its companions, and no further than the service day reaches.
    pub(super) fn shift(&mut self, what: String, trip: TripId, shift: Duration) {
        let (network, trips) = (self.network(), self.companions(trip));
        let starts =
            trips.iter().flat_map(|&trip| network.trips[trip].calls.first()).map(|call| call.arrival);
        let shift = shift
            .clamp(-Duration::hours(12), Duration::hours(12))
            .max(Time::START - starts.min().unwrap_or(Time::START));
        // An added train settles after each move, so it could go on without end.
        let finish = network.trips[trip].finish() + self.plan().of(trip).total_hold() + shift;
        if network.is_added(trip) && !finish.is_valid() {
            self.news = Some(format!("{} would run outside the service day", network.trip_name(trip)));
            return;
        }
        self.move_trains(what, trips.clone(), |plan| plan.shift_all(&trips, shift));
    }

    pub(super) fn move_trains(&mut self, what: String, trips: Vec<TripId>, change: impl Fn(&mut Plan)) {
        let before = self.plan_before_drag(&trips, None);
        let after = self.scenario().limits().moved(self.network(), &before, &trips, change);
        self.change(what, |project| project.plan = after.clone());
        self.drag = Some(Drag { trips, end: None, before, after });
    }

    /// The followers become those of the new rules. A train that is now in a group stays where it is.
    pub(super) fn set_rules(&mut self, what: &str, rules: Rules) {
        let (mut scenario, mut plan) = (self.scenario(), self.project.plan.clone());
        let followers = scenario.limits_for(&plan).followers(self.network(), &plan);
        plan.retain(|trip| !followers.contains(&trip) || rules.group_of(trip).is_some());
        scenario.rules = rules;
        let plan = scenario.limits_for(&plan).with_followers(self.network(), plan);
        self.change(what, |project| (project.rules, project.plan) = (scenario.rules, plan));
    }
}
