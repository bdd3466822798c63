//! What every question about a plan starts from.

use std::sync::Arc;

use crate::access::{Objective, Sweep};
use crate::model::{Demand, Limits, Network, Plan, Rules};
use crate::project::Project;
use crate::solve::Question;

/// A plan with its network, demand and rules. It is cheap to clone, and free to go to another thread.
#[derive(Clone)]
pub struct Scenario {
    pub(super) sweep: Arc<Sweep>,
    /// The project's, which a sweep with a margin does not have.
    pub(super) published: Arc<Network>,
    pub(super) demand: Arc<Demand>,
    pub rules: Rules,
    pub plan: Plan,
    pub objective: Objective,
    /// Kept from scenario to scenario, for as long as the rules are the same.
    pub(super) known_limits: Option<Arc<Limits>>,
}

impl Scenario {
    pub(super) fn new(sweep: &Arc<Sweep>, project: &Project, plan: &Plan, objective: Objective) -> Self {
        let (sweep, demand) = (Arc::clone(sweep), Arc::clone(&project.demand));
        Self {
            published: Arc::clone(&project.network),
            sweep,
            demand,
            rules: project.rules.clone(),
            plan: plan.clone(),
            objective,
            known_limits: None,
        }
    }

    pub fn with_plan(self, plan: Plan) -> Self {
        Self { plan, ..self }
    }

    pub fn with_demand(self, demand: Arc<Demand>) -> Self {
        Self { demand, ..self }
    }

    /// That of its plan.
    pub fn network(&self) -> &Arc<Network> {
        self.plan.shared_network(self.sweep.network())
    }

    /// For its plan, and for any other that runs the same trains.
    pub fn limits(&self) -> Arc<Limits> {
        self.limits_for(&self.plan)
    }

    pub fn limits_for(&self, plan: &Plan) -> Arc<Limits> {
        let known = self.known_limits.clone().filter(|limits| limits.are_for(&self.rules, plan));
        known.unwrap_or_else(|| Arc::new(Limits::of(self.sweep.network(), &self.rules, plan)))
    }

    /// Whether scores under the two can be compared.
    pub fn scores_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sweep, &other.sweep)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.objective == other.objective
    }

    pub(super) fn question(&self) -> Question<'_> {
        Question {
            sweep: &self.sweep,
            demand: &self.demand,
            rules: &self.rules,
            start: &self.plan,
            objective: self.objective,
        }
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.scores_like(other) && self.plan == other.plan && self.rules == other.rules
    }
}
