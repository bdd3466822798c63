//! What passes between the document and background work.

use std::sync::Arc;

use crate::access::{Objective, Sweep};
use crate::model::{Demand, Plan, Rules};
use crate::solve::Question;

/// All that a solver needs, free to go to another thread.
#[derive(Clone)]
pub struct Snapshot {
    pub sweep: Arc<Sweep>,
    pub demand: Arc<Demand>,
    pub rules: Rules,
    pub plan: Plan,
    /// Of the plan in use. It has no bearing on any figure.
    pub plan_name: String,
    pub objective: Objective,
}

/// A solver's plan.
pub struct Found {
    pub title: String,
    pub plan: Plan,
    /// The name of the plan that was in use when the solver began.
    pub started_from: String,
}

impl Snapshot {
    pub fn answer(&self, title: &str, plan: Plan) -> Found {
        Found { title: title.to_string(), plan, started_from: self.plan_name.clone() }
    }

    pub fn question(&self) -> Question<'_> {
        Question {
            sweep: &self.sweep,
            demand: &self.demand,
            rules: &self.rules,
            start: &self.plan,
            objective: self.objective,
        }
    }

    /// Whether scores under the two can be compared.
    pub fn scores_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.sweep, &other.sweep)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.objective == other.objective
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.scores_like(other) && self.plan == other.plan && self.rules == other.rules
    }
}
