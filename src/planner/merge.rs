//! Laying a solver's result on a plan that has changed since the solver began: a three-way merge, trip by trip,
//! after which the followers are found again.

use std::collections::BTreeSet;
use std::mem::discriminant;

use super::error::{NoAnswer, Result};
use super::scenario::Scenario;
use crate::model::{Plan, TripId, Violation, count_of};

impl Scenario {
    /// The scenario's plan, with the changes that lead to `result` from a start. `starts` are the plans
    /// that the result may stand in for, and the one that the scenario's plan is nearest to counts.
    ///
    /// Refused if both change one trip, if a locked trip would move, or if it breaks a rule that neither does.
    pub fn merge(&self, starts: &[Plan], result: &Plan) -> Result<Plan> {
        let now = &self.plan;
        let start = starts.iter().min_by_key(|start| differing(start, now).len()).unwrap_or(now);
        let (network, limits) = (self.network(), self.limits());
        let [before, ours, theirs] = [start, now, result].map(|plan| limits.without_followers(network, plan));
        let mut moved = differing(&before, &theirs);
        moved.retain(|&trip| theirs.of(trip) != ours.of(trip));

        let locked: BTreeSet<TripId> = self.rules.locked_trips().collect();
        if let Some(trains) = self.name_trains(moved.intersection(&locked)) {
            return Err(NoAnswer::refused(format!("it would move {trains}, which you have locked")));
        }
        if let Some(trains) = self.name_trains(moved.intersection(&differing(&before, &ours))) {
            return Err(NoAnswer::refused(format!("it moves {trains}, which you have changed since")));
        }
        if start == now {
            return Ok(result.clone());
        }
        let mut merged = ours;
        for trip in moved {
            merged.set(trip, theirs.of(trip).clone());
        }
        let merged = limits.with_followers(network, merged);
        if let Some(broken) = self.broken_only_by(&merged, [now, result]) {
            let broken = broken.describe(network);
            return Err(NoAnswer::refused(format!("with your changes since, it breaks a rule: {broken}")));
        }
        Ok(merged)
    }

    /// Whether two plans agree on all that a last-train solver takes as given.
    pub fn has_same_fixed_trips(&self, other: &Plan) -> bool {
        let is_free = |trip| self.rules.group_of(trip).is_some_and(|group| !self.rules.groups[group].locked);
        let own = |plan: &Plan| self.limits().without_followers(self.network(), plan);
        differing(&own(&self.plan), &own(other)).into_iter().all(is_free)
    }

    fn broken_only_by(&self, merged: &Plan, parents: [&Plan; 2]) -> Option<Violation> {
        if parents.contains(&merged) {
            return None;
        }
        let old: Vec<Violation> = parents.into_iter().flat_map(|plan| self.violations(plan)).collect();
        let is_same_rule = |a: &Violation, b: &Violation| {
            discriminant(&a.kind) == discriminant(&b.kind) && a.trips == b.trips
        };
        self.violations(merged).into_iter().find(|new| !old.iter().any(|old| is_same_rule(old, new)))
    }

    /// `None` for no trains.
    fn name_trains<'a>(&self, mut trips: impl Iterator<Item = &'a TripId>) -> Option<String> {
        let first = self.network().trip_name(*trips.next()?);
        Some(match trips.count() {
            0 => first,
            others => format!("{first} and {}", count_of(others, "other train")),
        })
    }
}

fn differing(a: &Plan, b: &Plan) -> BTreeSet<TripId> {
    a.iter().chain(b.iter()).map(|(trip, _)| trip).filter(|&trip| a.of(trip) != b.of(trip)).collect()
}
