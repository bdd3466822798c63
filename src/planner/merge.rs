//! Laying a solver's result on a plan that has changed since the solver began: a three-way merge, trip by trip,
//! after which the followers are found again.

use std::collections::{BTreeMap, BTreeSet};

use super::error::{NoAnswer, Result};
use super::scenario::Scenario;
use crate::model::{Plan, Violation, count_of};

impl Scenario {
    /// The scenario's plan, with the changes that lead to `result` from a start. `starts` are the plans
    /// that the result may stand in for, and the one that the scenario's plan is nearest to counts.
    ///
    /// Refused if both change one trip, if a locked trip would move, or if it breaks a rule that neither does.
    pub fn merge(&self, starts: &[Plan], result: &Plan) -> Result<Plan> {
        let now = &self.plan;
        let network = self.network();
        let start = starts.iter().min_by_key(|start| self.differing(start, now).len()).unwrap_or(now);
        let [before, ours, theirs] = [start, now, result].map(|plan| self.own_changes(plan));
        let mut moved = self.differing(&before, &theirs);
        let still_differs = self.differing(&ours, &theirs);
        moved.retain(|id, _| still_differs.contains_key(id));
        let locked = BTreeSet::from_iter(self.rules.locked_trips().map(|trip| &network.trips[trip].id));
        if let Some(trains) = name_trains(moved.iter().filter(|own| locked.contains(own.0))) {
            return Err(NoAnswer::refused(format!("it would move {trains}, which you have locked")));
        }
        let changed_since = self.differing(&before, &ours);
        if let Some(trains) = name_trains(moved.iter().filter(|own| changed_since.contains_key(own.0))) {
            return Err(NoAnswer::refused(format!("it moves {trains}, which you have changed since")));
        }
        if start == now {
            return Ok(result.clone());
        }
        let mut merged = ours;
        for id in moved.keys() {
            match (theirs.network(network).trip_with_id(id), merged.trip_with_id(network, id)) {
                (Some(trip), _) => merged.take_train(network, &theirs, trip),
                (None, Some(trip)) => merged.cancel(network, trip),
                (None, None) => {}
            }
        }
        let merged = self.limits_for(&merged).with_followers(network, merged);
        if let Some(broken) = self.broken_only_by(&merged, [now, result]) {
            let broken = broken.describe(merged.network(network));
            return Err(NoAnswer::refused(format!("with your changes since, it breaks a rule: {broken}")));
        }
        Ok(merged)
    }

    /// Whether two plans agree on all that a last-train solver takes as given.
    pub fn has_same_fixed_trips(&self, other: &Plan) -> bool {
        let is_free = |trip| self.rules.group_of(trip).is_some_and(|group| !self.rules.groups[group].locked);
        let (network, other) = (self.network(), self.own_changes(other));
        let differing = self.differing(&self.own_changes(&self.plan), &other);
        self.plan.service() == other.service()
            && differing.keys().all(|id| network.trip_with_id(id).is_some_and(is_free))
    }

    fn own_changes(&self, plan: &Plan) -> Plan {
        self.limits_for(plan).without_followers(self.network(), plan)
    }

    /// The names of the trains that two plans run differently, by `trip_id`.
    fn differing(&self, a: &Plan, b: &Plan) -> BTreeMap<String, String> {
        let mut trains = BTreeMap::new();
        for (own, other) in [(a, b), (b, a)] {
            let network = own.network(self.network());
            let trips = own.changed_trips(network).filter(|&trip| !own.agrees_on(network, other, trip));
            trains.extend(trips.map(|trip| (network.trips[trip].id.clone(), network.trip_name(trip))));
        }
        trains
    }

    fn broken_only_by(&self, merged: &Plan, parents: [&Plan; 2]) -> Option<Violation> {
        if parents.contains(&merged) {
            return None;
        }
        let old: Vec<Violation> = parents.into_iter().flat_map(|plan| self.violations(plan)).collect();

        self.violations(merged).into_iter().find(|new| !old.iter().any(|old| old.is_same_rule(new)))
    }
}

/// `None` for no trains.
fn name_trains<'a>(mut trains: impl Iterator<Item = (&'a String, &'a String)>) -> Option<String> {
    let (_, first) = trains.next()?;
    Some(match trains.count() {
        0 => first.clone(),
        others => format!("{first} and {}", count_of(others, "other train")),
    })
}
