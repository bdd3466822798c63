//! Assessing: who gets home under a plan, and what is wrong with the plan or its network.

use super::opening::Planner;
use super::scenario::Scenario;
use crate::access::{Journey, LabelSetting, Latest, Objective, Price, Score, stranded_by};
use crate::model::{Connection, Finding, Limits, Passengers, Plan, StationId, Violation, findings};
use crate::project::Project;

/// The latest departures under a plan, and whom they get home.
pub struct Access {
    pub latest: Latest,
    pub served: Score,
    pub total: Score,
}

impl Scenario {
    pub fn access(&self) -> Access {
        let latest = self.latest(&self.plan);
        Access { served: latest.score(&self.demand), total: self.total(), latest }
    }

    /// The score if everyone got home.
    pub(super) fn total(&self) -> Score {
        Score::total(&self.demand, self.network())
    }

    pub fn latest(&self, plan: &Plan) -> Latest {
        self.sweep.latest(plan)
    }

    pub fn served(&self, plan: &Plan) -> Passengers {
        self.question().served(plan)
    }

    /// What a plan costs others against a baseline, and the railway against the published timetable.
    pub fn price(&self, baseline: &Plan, plan: &Plan) -> Price {
        Price::new(&self.sweep, &self.demand, &self.rules, baseline, plan)
    }

    /// The rules that a plan breaks.
    pub fn violations(&self, plan: &Plan) -> Vec<Violation> {
        let mut violations = self.limits_for(plan).violations(self.network(), plan);
        if self.rules.lose_no_journey {
            let lost = self.latest(&Plan::default()).gain_over(&self.latest(plan), &self.demand).journeys;
            violations.extend(Violation::of_lost_journeys(lost as usize));
        }
        violations
    }

    pub fn last_journey(&self, origin: StationId, destination: StationId) -> Option<Journey> {
        LabelSetting::new(self.network(), &self.plan).towards(destination).journey(origin)
    }

    /// For each of the plan's connections that is missed, how many it strands. `latest` is the plan's.
    pub fn stranded_by(
        &self,
        connections: &[Option<Connection>],
        latest: &Latest,
    ) -> Vec<Option<Passengers>> {
        let missed =
            || connections.iter().map(|connection| connection.filter(|connection| !connection.is_made()));
        let listed: Vec<Connection> = missed().flatten().collect();
        let mut counts =
            stranded_by(&self.sweep, &self.plan, latest, self.question().scoring(), &listed).into_iter();
        missed().map(|missed| missed.and_then(|_| counts.next())).collect()
    }
}

impl Planner {
    /// What looks wrong in the network, but for what its files' problems already say.
    pub(crate) fn findings(&self) -> Vec<Finding> {
        let network = &self.project.network;
        let mut found = findings(network);
        found.retain(|finding| !self.project.all_problems().any(|problem| problem.is_also(finding, network)));
        found
    }

    /// Each rule that the plan in use breaks, in words.
    pub(crate) fn broken_rules(&self) -> Vec<String> {
        let network = self.project.plan.network(&self.project.network);
        self.violations().iter().map(|violation| violation.describe(network)).collect()
    }

    fn violations(&self) -> Vec<Violation> {
        let Project { network, rules, plan, .. } = &self.project;
        // Only a lost journey takes a sweep to find.
        match rules.lose_no_journey {
            true => self.scenario(Objective::default()).violations(plan),
            false => Limits::of(network, rules, plan).violations(network, plan),
        }
    }
}
