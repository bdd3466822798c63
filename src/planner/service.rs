//! Changing by hand which trains run. The trains that must follow are found again after each change.

use super::error::{NoAnswer, Result};
use super::scenario::Scenario;
use crate::model::{CallId, Duration, Ending, Plan, Stopping, TripEnd, TripId, clear_shift};

/// Its trips and calls are numbered by the network of the plan that it is for.
#[derive(Clone, Debug, PartialEq)]
pub enum ServiceEdit {
    /// Adds a copy so much later, or with `None`, at the first free time a usual interval behind it.
    Duplicate(TripId, Option<Duration>),
    /// Extends a train or cuts it short, to one of its [`Plan::end_choices`].
    End(TripId, TripEnd, Ending),
    /// For an added train, at a call between its ends.
    Stopping(TripId, Vec<CallId>, Stopping),
    /// Cancels a published train, or takes an added one out again.
    Cancel(TripId),
    /// A published train runs between its published ends again, shifted as its group is.
    Restore(TripId),
}

pub struct EditedPlan {
    pub plan: Plan,
    /// The train that was added or changed, unless it was taken out.
    pub trip: Option<TripId>,
}

/// How far behind a train its copy goes, where nothing else says.
const USUAL_INTERVAL: Duration = Duration::minutes(10);

impl ServiceEdit {
    pub fn trip(&self) -> TripId {
        match *self {
            Self::Duplicate(trip, _)
            | Self::End(trip, ..)
            | Self::Stopping(trip, ..)
            | Self::Cancel(trip)
            | Self::Restore(trip) => trip,
        }
    }
}

impl Scenario {
    pub fn edited(&self, edit: &ServiceEdit) -> Result<EditedPlan> {
        let (network, trip) = (self.network(), edit.trip());
        let refuse = |why: &str| Err(NoAnswer::refused(format!("{} {why}", network.trip_name(trip))));
        let group = self.rules.group_of(trip).map(|group| &self.rules.groups[group]);
        let (mut plan, mut changed) = (self.limits().without_followers(network, &self.plan), Some(trip));
        match edit {
            ServiceEdit::Duplicate(_, later_by) => {
                // A follower is copied where it is, and a cancelled train as it was published.
                let behind = self.plan.of(trip).shift - plan.of(trip).shift;
                let copy = plan.add_copy(network, trip, behind + later_by.unwrap_or(USUAL_INTERVAL));
                plan = self.limits_for(&plan).with_followers(network, plan);
                if later_by.is_none() {
                    let shifts = (0..=60).map(Duration::minutes);
                    let shift = clear_shift(network, &plan, copy, self.rules.min_headway, shifts);
                    plan.set_shift(copy, shift.unwrap_or_default());
                }
                return match plan.network(network).trips[copy].calls[CallId::FIRST].arrival.is_valid() {
                    true => Ok(EditedPlan { plan: plan.settled(network), trip: Some(copy) }),
                    false => refuse("would have its copy start outside the service day"),
                };
            }
            _ if group.is_some_and(|group| group.locked) => return refuse("is locked"),
            ServiceEdit::Restore(_) if network.is_added(trip) => {
                return refuse("is added, and has no published run");
            }
            ServiceEdit::Restore(_) => {
                let plan = self.limits().with_train_restored(network, &self.plan, trip);
                return Ok(EditedPlan { plan, trip: changed });
            }
            _ if !network.runs(trip) => return refuse("is cancelled"),
            ServiceEdit::End(_, end, ending) => {
                if let Err(why) = plan.set_ending(network, trip, *end, ending.clone()) {
                    return refuse(&format!("cannot {} there: {why}", end.verb()));
                }
            }
            ServiceEdit::Stopping(..) if !network.is_added(trip) => {
                return refuse("is published, and only an added train can skip stops or only set down");
            }
            ServiceEdit::Stopping(_, calls, stopping) => {
                let is_on_the_way =
                    |call: &&CallId| CallId::FIRST < **call && **call < network.trips[trip].last_call();
                for &call in calls.iter().filter(is_on_the_way) {
                    plan.set_stopping(network, trip, call, *stopping);
                }
            }
            ServiceEdit::Cancel(_) => {
                plan.cancel(network, trip);
                changed = changed.filter(|_| !network.is_added(trip));
            }
        }
        let plan = plan.settled(network);
        Ok(EditedPlan { plan: self.limits_for(&plan).with_followers(network, plan), trip: changed })
    }
}
