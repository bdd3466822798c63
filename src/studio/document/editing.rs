//! How each edit changes the document.

use std::sync::Arc;

use super::document::Document;
use super::edit::Edit;
use super::preview::Preview;
use super::selection::Selection;
use crate::model::{KeptConnection, TripId};
use crate::planner::{Fixed, LiveAssessment, ServiceEdit};
use crate::project::NetworkEdit;

/// An edit of the network that waits for the planner's consent, as it changes the published trains.
pub struct BaselineChange {
    pub edit: NetworkEdit,
    /// In words.
    pub effect: String,
}

impl Document {
    /// Applies the very plan whose figures were on show, and returns it. With none, nothing happens.
    pub fn fix(&mut self, connection: KeptConnection) -> Option<Fixed> {
        self.refresh();
        let fixed = self.fixes.of(connection)?.clone().ok()?;
        self.apply_preview();
        self.change("fix a connection", |project| project.plan = fixed.plan.clone());
        // A station stays selected, to show whether its journey now works.
        if self.selected_station().is_none() {
            self.selection = Selection::Train(connection.to.trip);
        }
        Some(fixed)
    }

    /// Returns what no longer fitted and was dropped. An edit that is not made leaves its reason in `refusal`.
    pub fn edit_network(
        &mut self,
        edit: &NetworkEdit,
        may_change_published: bool,
    ) -> Result<Vec<String>, Box<BaselineChange>> {
        self.end_trial();
        self.refresh();
        let mut shown = self.project.clone();
        shown.plan = self.plan().clone();
        let (edited, dropped) = match shown.edited(edit) {
            Ok(result) => result,
            Err(reason) => {
                self.refusal = Some(reason);
                return Ok(Vec::new());
            }
        };
        let changes_trains = edit.changes_trains(&shown.network, &edited.network);
        let (objective, before) = (self.objective, self.assessment.published_score.of(self.objective));
        let effect = |after: &LiveAssessment| {
            let (after, noun) = (after.published_score.of(objective), objective.noun());
            format!("with no plan, {before} {noun} get home before the edit and {after} after it")
        };
        if changes_trains && !shown.is_timetable_edited && !may_change_published {
            self.refusal = Some("it would change the published timetable".to_string());
            let effect = effect(&LiveAssessment::new(&edited));
            return Err(Box::new(BaselineChange { edit: edit.clone(), effect }));
        }
        self.apply_preview();
        self.change(edit.describe(), |project| *project = edited);
        self.follow_network();
        if let NetworkEdit::AddStation(_) = edit {
            self.selection = self.network().stations.ids().next_back().into();
        }
        if changes_trains {
            self.news = Some(format!("The baseline of all plans has changed: {}", effect(&self.assessment)));
        }
        Ok(dropped)
    }

    /// Keeps a preview as a plan of its own, so that leaving it neither loses it nor overwrites another.
    fn set_preview_aside(&mut self) {
        self.end_trial();
        let title = self.plan_title();
        if let Some(Preview { plan, .. }) = self.preview.take() {
            self.change("keep the preview", |project| project.add_plan(&title, plan));
        }
    }

    /// Editing a previewed plan adopts it first, so what is seen is what changes.
    pub fn edit(&mut self, edit: Edit) {
        match edit {
            Edit::Shift(trip, _) | Edit::Hold(trip, ..) | Edit::PutBack(trip) | Edit::Join(_, trip)
                if self.is_locked(trip) =>
            {
                return;
            }
            Edit::Join(trip, _) if self.is_locked(trip) => return,
            Edit::PutBack(_) if self.is_trial() => return self.end_trial(),
            Edit::PutBack(trip) if self.network().is_added(trip) => {
                return self.edit_service(&ServiceEdit::Cancel(trip));
            }
            Edit::PutBack(trip) if !self.network().runs(trip) => {
                return self.edit_service(&ServiceEdit::Restore(trip));
            }
            Edit::Shift(trip, _) | Edit::Hold(trip, ..) if !self.network().runs(trip) => return,
            // One that is refused leaves the preview waiting.
            Edit::Service(_) => {}
            Edit::UsePlan(ref name) if *name == self.project.plan_name => return,
            Edit::UsePlan(_) => self.set_preview_aside(),
            Edit::Rules(..)
            | Edit::RenamePlan(_)
            | Edit::Costs(_)
            | Edit::Disturbances(_)
            | Edit::Demand(..)
            | Edit::AddPlan(..) => {}
            _ => self.apply_preview(),
        }
        let network = Arc::clone(self.plan().shared_network(&self.project.network));
        let named = |verb: &str, trip: TripId| {
            format!("{verb} {}", network.direction_name(network.direction_of(trip)))
        };
        match edit {
            Edit::Shift(trip, shift) => self.shift(named("move", trip), trip, shift),
            Edit::StartAt(trip, time) => {
                self.shift(named("move", trip), trip, time - network.trips[trip].start())
            }
            Edit::Service(edit) => self.edit_service(&edit),
            Edit::Hold(trip, call, wait) => {
                let copies = network
                    .copies_of(trip)
                    .iter()
                    .copied()
                    .filter(|&copy| copy != trip && !self.is_locked(copy));
                let held = Vec::from_iter(copies.chain([trip]));
                let trips = Vec::from_iter(self.companions(trip).into_iter().chain(held.iter().copied()));
                self.move_trains(named("hold", trip), trips, |plan| {
                    for &trip in &held {
                        plan.set_hold(trip, call, wait);
                    }
                });
            }
            Edit::PutBack(trip) => {
                let trips = self.companions(trip);
                self.move_trains(named("put back", trip), trips.clone(), |plan| {
                    plan.retain(|own| !trips.contains(&own))
                });
                if network.service().altered.contains_key(&trip) {
                    self.edit_service(&ServiceEdit::Restore(trip));
                }
            }
            Edit::Lock(trip, locked) => {
                if let Some(group) = self.group_of(trip) {
                    self.change(named(if locked { "lock" } else { "unlock" }, trip), |project| {
                        project.rules.groups[group].locked = locked
                    });
                }
            }
            Edit::Join(trip, other) => {
                let (shift, joining) = (self.plan().of(trip).shift, self.companions(other));
                if let Some((group, other)) = self.group_of(trip).zip(self.group_of(other)) {
                    let (what, pinned) =
                        ("move two trains together", [self.companions(trip), joining.clone()].concat());
                    self.move_trains(what.to_string(), pinned, |plan| plan.shift_all(&joining, shift));
                    self.change(what, |project| project.rules.join(group, other));
                }
            }
            Edit::Rules(what, rules) => self.set_rules(what, *rules),
            Edit::SetPlan(what, plan) => self.change(what, |project| project.plan = plan),
            Edit::Demand(demand, problems) => {
                self.change("change the demand", |project| project.set_demand(demand, problems))
            }
            Edit::RunLater(plan, demand) => {
                self.change("run later", |project| (project.plan, project.demand) = (plan, demand))
            }
            Edit::Disturbances(all) => self.change("change the delays", |project| project.disturbances = all),
            Edit::Costs(costs) => self.change("change the weights", |project| project.costs = costs),
            Edit::AddPlan(name, plan) => {
                // A preview that is copied lives on as the copy.
                self.preview.take_if(|preview| preview.plan == plan);
                self.set_preview_aside();
                self.change("add a plan", |project| project.add_plan(&name, plan));
            }
            Edit::UsePlan(name) => {
                if self.against == name {
                    self.against = self.project.plan_name.clone();
                }
                self.change("switch plans", |project| project.use_plan(&name));
            }
            Edit::RenamePlan(name) => self.change("rename the plan", |project| project.plan_name = name),
            Edit::DeletePlan => self.change("delete the plan", |project| project.delete_plan()),
        }
    }
}
