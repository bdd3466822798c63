//! The trains most worth adding to a plan, and the late ones that would be missed least.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::error::Result;
use super::scenario::Scenario;
use super::service::ServiceEdit;
use crate::model::{Duration, Passengers, Plan, Steps, TripId, Violation};
use crate::solve::worth_adding;

const MOST_LISTED: usize = 30;

/// One change to a plan, with what it alone comes to.
#[derive(Clone, Debug)]
pub struct Suggestion {
    /// With the change made.
    pub plan: Plan,
    /// In the network of `plan`.
    pub trip: TripId,
    /// The train, and what happens to it, in words.
    pub train: String,
    pub change: String,
    /// Those who gain a way home, less those who lose one.
    pub gain: Passengers,
    /// Negative for a train that is cancelled.
    pub running: Duration,
    /// The first that the plan does not break already.
    pub broken_rule: Option<String>,
}

impl Suggestion {
    /// The gain for each minute of running, or the loss for each minute saved.
    pub fn per_minute(&self) -> f64 {
        self.gain.as_f64() / self.running.abs().as_minutes().max(1.0 / 60.0)
    }
}

impl Scenario {
    /// The most gained for each minute of running first. Each direction has its best added and its best
    /// extended train, at the best of the times that the optimiser would try.
    pub fn trains_worth_adding(&self, cancel: &AtomicBool) -> Result<Vec<Suggestion>> {
        let found = worth_adding(self.question(), MOST_LISTED, &|| cancel.load(Ordering::Relaxed))?;
        Ok(self.suggestions(found, cancel))
    }

    /// The fewest stranded first, and then the most running saved. Each direction has its best published train
    /// that is a last one, or starts in the closing hours.
    pub fn trains_least_missed(&self, cancel: &AtomicBool) -> Vec<Suggestion> {
        let (network, closing) = (self.network(), Steps::closing_hours(self.sweep.network()).first);
        let is_late =
            |&trip: &TripId| network.is_last_train(trip) || self.plan.start(network, trip) >= closing;
        let is_free = |&trip: &TripId| {
            !network.is_added(trip) && self.rules.locked_trips().all(|locked| locked != trip)
        };
        let late = Vec::from_iter(network.running_trips().filter(is_late).filter(is_free));
        let rank = |&trip: &TripId| {
            let served = self
                .sweep
                .latest_without(&self.plan, std::iter::once(trip))
                .score(&self.demand)
                .of(self.objective);
            (
                served,
                network.trips[trip].finish() - network.trips[trip].start(),
                self.plan.start(network, trip),
                trip,
            )
        };
        let mut ranked: Vec<_> =
            late.par_iter().filter(|_| !cancel.load(Ordering::Relaxed)).map(rank).collect();
        ranked.sort_unstable();
        let best = BTreeMap::from_iter(ranked.into_iter().map(|own| (network.direction_of(own.3), own)));
        let mut best = Vec::from_iter(best.into_values());
        best.sort_unstable();
        let cancelled = best.iter().rev().take(MOST_LISTED).take_while(|_| !cancel.load(Ordering::Relaxed));
        let cancelled = cancelled
            .filter_map(|&(.., trip)| Some((self.edited(&ServiceEdit::Cancel(trip)).ok()?.plan, trip)));
        let mut found = self.suggestions(cancelled, cancel);
        // The trains that follow to close the gap may change who gets home.
        found.sort_by_key(|own| (-own.gain.thousandths(), own.running));
        found
    }

    fn suggestions(
        &self,
        changes: impl IntoIterator<Item = (Plan, TripId)>,
        cancel: &AtomicBool,
    ) -> Vec<Suggestion> {
        let (served, broken) = (self.served(&self.plan), self.violations(&self.plan));
        let suggest = |(mut plan, trip): (Plan, TripId)| {
            let network = plan.network(self.network());
            let is_new = |new: &Violation| !broken.iter().any(|old| old.is_same_rule(new));
            let broken_rule =
                self.violations(&plan).into_iter().find(is_new).map(|own| own.describe(network));
            let (train, change) = (network.train_name(trip), plan.describe_service(network, trip));
            let train = if network.is_added(trip) { train } else { self.network().trip_name(trip) };
            let (gain, running) =
                (self.served(&plan) - served, plan.extra_running() - self.plan.extra_running());
            plan.forget_network();
            Suggestion { plan, trip, train, change, gain, running, broken_rule }
        };
        changes.into_iter().take_while(|_| !cancel.load(Ordering::Relaxed)).map(suggest).collect()
    }
}
