//! Changing by hand which trains run, and keeping up with the numbers that this gives them.

use super::document::Document;
use super::history::Drag;
use super::selection::Selection;
use crate::model::{CallId, Stopping, TripId, Vehicle, sentence};
use crate::planner::{EditedPlan, ServiceEdit};

impl Document {
    /// `news` tells what became of the train, or why nothing did.
    pub(super) fn edit_service(&mut self, edit: &ServiceEdit) {
        self.end_trial();
        let end = if let ServiceEdit::End(_, end, _) = *edit { Some(end) } else { None };
        let (trips, name) = (vec![edit.trip()], self.network().trip_name(edit.trip()));
        let before = if end.is_some() { self.plan_before_drag(&trips, end) } else { self.plan().clone() };
        let EditedPlan { plan, trip } = match self.scenario().with_plan(before.clone()).edited(edit) {
            Ok(edited) => edited,
            Err(why) => {
                self.news = Some(sentence(&why.to_string()));
                return;
            }
        };
        let (what, network) = (self.step_name(edit), plan.network(&self.project.network));
        let news = match trip {
            Some(trip) if network.is_added(trip) => {
                format!("{}: {}", network.train_name(trip), plan.describe(network, trip))
            }
            Some(trip) => {
                format!("{}: {}", network.published().trip_name(trip), plan.describe(network, trip))
            }
            None => format!("{name}: removed"),
        };
        self.apply_preview();
        self.change(what, |project| project.plan = plan.clone());
        self.renumber();
        self.selection = trip.map_or(Selection::Nothing, Selection::Train);
        self.drag = end.map(|_| Drag { trips, end, before, after: plan });
        self.news = Some(news);
    }

    fn step_name(&self, edit: &ServiceEdit) -> String {
        let network = self.network();
        let verb = match *edit {
            ServiceEdit::Duplicate(..) => "add a train to".to_string(),
            ServiceEdit::End(_, end, _) => format!("change the {} of a train of", end.verb()),
            ServiceEdit::Stopping(..) => "change the stops of a train of".to_string(),
            ServiceEdit::Cancel(trip) if network.is_added(trip) => "remove a train of".to_string(),
            ServiceEdit::Cancel(_) => "cancel a train of".to_string(),
            ServiceEdit::Restore(_) => "restore a train of".to_string(),
        };
        format!("{verb} {}", network.direction_name(network.direction_of(edit.trip())))
    }

    /// For whatever may have put other trains on show: undo, a preview, another plan.
    pub fn follow_service(&mut self) {
        if self.renumber() {
            self.drag = None;
            self.renumberings += 1;
        }
    }

    /// Finds the selection among the trains on show, and drops the journeys. False if they are the same trains.
    pub(super) fn renumber(&mut self) -> bool {
        if self.plan().service() == self.numbering.service() {
            return false;
        }
        if let Some(trip) = self.selected_train() {
            let found = self.plan().counterpart(&self.project.network, &self.numbering, trip);
            self.selection = found.map_or(Selection::Nothing, Selection::Train);
        }
        (self.journey, self.chosen_journey, self.journey_between) = (None, None, None);
        self.numbering = self.plan().clone();
        true
    }

    /// `None` for a published train.
    pub fn vehicle_of(&self, trip: TripId) -> Option<&Vehicle> {
        let all = || Vehicle::of_added_trains(self.network(), self.rules(), self.plan());
        self.vehicles.get_or_init(all).iter().find(|vehicle| vehicle.trip == trip)
    }

    /// Those between its ends.
    pub fn calls_on_the_way(&self, trip: TripId) -> Vec<CallId> {
        let own = &self.network().trips[trip];
        own.calls.ids().skip(1).filter(|&call| call != own.last_call()).collect()
    }

    /// The edit after which an added train stops so at every call between its ends; `None` if it does already.
    pub fn stopping_everywhere(&self, trip: TripId, stopping: Stopping) -> Option<ServiceEdit> {
        let network = self.network();
        let (mut calls, course) =
            (self.calls_on_the_way(trip), network.service().course(network.published(), trip));
        calls.retain(|&call| course.stopping(call) != stopping);
        (network.is_added(trip) && !calls.is_empty()).then_some(ServiceEdit::Stopping(trip, calls, stopping))
    }
}
