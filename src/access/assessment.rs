//! Every figure about a plan that the studio shows, cheap enough to redo on each frame of a drag.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::latest::{Latest, Score};
use super::sweep::Sweep;
use crate::model::{
    Connection, Connections, Demand, Duration, Limits, Network, Plan, Rules, TripId, Violation, ViolationKind,
};

pub struct Assessment {
    pub latest: Latest,
    pub served: Score,
    /// Against the baseline.
    pub gained: Score,
    pub lost: Score,
    pub extra: Duration,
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
    /// With the rules, and the moved trips outside their groups, that they were made for.
    limits: Option<(Limits, Rules, Vec<TripId>)>,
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

    pub fn assess(&mut self, demand: &Demand, rules: &Rules, plan: &Plan) -> Assessment {
        let network = self.sweep.network();
        let grouped: FxHashSet<TripId> = rules.movable_trips().collect();
        let loose: Vec<TripId> =
            plan.iter().map(|(trip, _)| trip).filter(|trip| !grouped.contains(trip)).collect();
        self.limits
            .take_if(|(_, old_rules, old_loose)| !old_rules.has_same_limits(rules) || *old_loose != loose);
        let (limits, ..) =
            self.limits.get_or_insert_with(|| (Limits::new(network, rules, plan), rules.clone(), loose));
        let mut violations = limits.violations(network, rules, plan);

        let (latest, connections) = (self.sweep.latest(plan), self.connections.under(network, plan));
        let lost = rules.lose_no_journey.then(|| self.published.gain_over(&latest, demand));
        if let Some(lost) = lost.filter(|lost| lost.journeys > 0) {
            let kind = ViolationKind::JourneysLost(lost.journeys as usize);
            violations.push(Violation { kind, trips: Vec::new() });
        }
        let [served, gained, lost] = latest.score_against(&self.baseline, demand);
        Assessment {
            served,
            gained,
            lost,
            extra: rules.extra(network, plan),
            flipped: Connections::flipped(&self.baseline_connections, &connections),
            latest,
            connections,
            violations,
        }
    }
}

impl Assessment {
    /// The missed connections that pass `filter`, the narrowest miss first.
    pub fn nearest_misses(&self, filter: impl Fn(&Connection) -> bool) -> Vec<Connection> {
        let mut missed: Vec<Connection> =
            self.connections.iter().flatten().filter(|c| !c.is_made() && filter(c)).copied().collect();
        missed.sort_by_key(|connection| -connection.slack());
        missed
    }
}
