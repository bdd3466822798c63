//! Assessing a plan again and again while it is edited, doing no work for what has not changed.

use std::sync::Arc;

use super::scenario::Scenario;
use crate::access::{Assessment, Assessor, Balances, Latest, Objective, Score};
use crate::model::{Network, Plan};
use crate::project::Project;

pub struct LiveAssessment {
    pub figures: Assessment,
    pub published_score: Score,
    pub baseline_score: Score,
    pub total: Score,
    assessor: Assessor,
    /// What the figures are of.
    scenario: Scenario,
    baseline: Plan,
    is_trial: bool,
}

impl LiveAssessment {
    /// Of the plan in use, against the published timetable.
    pub fn new(project: &Project) -> Self {
        let mut assessor = Assessor::new(&project.network);
        let scenario = Scenario::new(&assessor.sweep, project, &project.plan, Objective::default());
        let published_score = assessor.published.score(&project.demand);
        Self {
            figures: assessor.assess(&project.demand, &project.rules, &project.plan),
            published_score,
            baseline_score: published_score,
            total: scenario.total(),
            assessor,
            scenario,
            baseline: Plan::default(),
            is_trial: false,
        }
    }

    /// The published one.
    pub fn network(&self) -> &Arc<Network> {
        self.assessor.sweep.network()
    }

    pub fn published(&self) -> &Latest {
        &self.assessor.published
    }

    pub fn baseline(&self) -> &Latest {
        &self.assessor.baseline
    }

    /// `project` has this assessment's network.
    pub fn scenario(&self, project: &Project, plan: &Plan, objective: Objective) -> Scenario {
        Scenario {
            known_limits: self.assessor.limits.clone(),
            ..Scenario::new(&self.assessor.sweep, project, plan, objective)
        }
    }

    /// True if the figures have changed. A trial is a night that goes wrong, and so breaks no rule.
    pub fn update(&mut self, scenario: &Scenario, baseline: &Plan, is_trial: bool) -> bool {
        let has_new_baseline = self.baseline != *baseline;
        if has_new_baseline {
            self.assessor.compare_with(baseline);
            self.baseline = baseline.clone();
        }
        if has_new_baseline || !scenario.scores_like(&self.scenario) {
            self.published_score = self.assessor.published.score(&scenario.demand);
            self.baseline_score = self.assessor.baseline.score(&scenario.demand);
            self.total = scenario.total();
        }
        let is_stale = has_new_baseline || *scenario != self.scenario || is_trial != self.is_trial;
        if is_stale {
            self.figures = self.assessor.assess(&scenario.demand, &scenario.rules, &scenario.plan);
            if is_trial {
                self.figures.violations.clear();
            }
            (self.scenario, self.is_trial) = (scenario.clone(), is_trial);
        }
        is_stale
    }

    /// Who gains and who loses against the baseline.
    pub fn balances(&self) -> Balances {
        Balances::new(
            self.network(),
            self.scenario.question().scoring(),
            self.baseline(),
            &self.figures.latest,
        )
    }
}
