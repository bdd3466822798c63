//! Every figure about a plan that the studio shows, cheap enough to redo on each frame of a drag.

use std::sync::Arc;

use super::latest::{Latest, Objective, Score};
use super::sweep::Sweep;
use crate::model::{
    Connection, Connections, Demand, Duration, Limits, Network, Passengers, Plan, Rules, TripId, Violation,
};

pub struct Assessment {
    pub latest: Latest,
    pub served: Score,
    /// Against the baseline.
    pub gained: Score,
    pub lost: Score,
    pub extra: Duration,
    /// In order.
    pub followers: Vec<TripId>,
    pub connections: Vec<Option<Connection>>,
    /// The connections that the plan makes or breaks.
    pub flipped: Vec<Connection>,
    pub violations: Vec<Violation>,
}

/// Holds all that does not depend on the plan.
pub struct Assessor {
    pub sweep: Arc<Sweep>,
    pub published: Latest,
    /// Under the plan that others are compared with, which is at first the published timetable.
    pub baseline: Latest,
    connections: Connections,
    baseline_connections: Vec<Option<Connection>>,
    /// Of the rules and the trains that were last asked about.
    pub limits: Option<Arc<Limits>>,
}

impl Assessor {
    pub fn new(network: &Arc<Network>) -> Self {
        let (sweep, connections) = (Sweep::new(Arc::clone(network)), Connections::new(network));
        let published = sweep.latest(&Plan::default());
        Self {
            baseline: published.clone(),
            published,
            baseline_connections: connections.under(network, &Plan::default()),
            sweep: Arc::new(sweep),
            connections,
            limits: None,
        }
    }

    pub fn compare_with(&mut self, plan: &Plan) {
        self.baseline = self.sweep.latest(plan);
        self.baseline_connections = self.connections.under(self.sweep.network(), plan);
    }

    fn limits(&mut self, rules: &Rules, plan: &Plan) -> Arc<Limits> {
        self.limits.take_if(|limits| !limits.are_for(rules, plan));
        Arc::clone(self.limits.get_or_insert_with(|| Arc::new(Limits::of(self.sweep.network(), rules, plan))))
    }

    pub fn assess(&mut self, demand: &Demand, rules: &Rules, plan: &Plan) -> Assessment {
        let (limits, network) = (self.limits(rules, plan), self.sweep.network());
        let mut violations = limits.violations(network, plan);

        let (latest, connections) = (self.sweep.latest(plan), self.connections.under(network, plan));
        if rules.lose_no_journey {
            let lost = self.published.gain_over(&latest, demand).journeys;
            violations.extend(Violation::of_lost_journeys(lost as usize));
        }
        let followers = limits.followers(network, plan);
        let [served, gained, lost] = latest.score_against(&self.baseline, demand);
        Assessment {
            served,
            gained,
            lost,
            extra: limits.extra_beside(network, plan, &followers),
            followers,
            flipped: Connections::flipped(&self.baseline_connections, &connections),
            latest,
            connections,
            violations,
        }
    }
}

impl Assessment {
    /// Those gained against the baseline, less those lost.
    pub(crate) fn gain(&self, objective: Objective) -> Passengers {
        self.gained.of(objective) - self.lost.of(objective)
    }

    /// The missed connections that pass `filter`, the narrowest miss first.
    pub fn nearest_misses(&self, filter: impl Fn(&Connection) -> bool) -> Vec<Connection> {
        let mut missed: Vec<Connection> =
            self.connections.iter().flatten().filter(|c| !c.is_made() && filter(c)).copied().collect();
        missed.sort_by_key(|connection| -connection.slack());
        missed
    }
}
