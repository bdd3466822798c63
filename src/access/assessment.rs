//! Every figure about a plan that the studio shows, cheap enough to redo on each frame of a drag.

use std::sync::Arc;

use super::{Latest, Score, Sweep};
use crate::model::{
    Connection, Connections, Demand, Duration, Limits, Network, Plan, Rules, TripId, Violation, count_of,
};

pub struct Assessment {
    pub latest: Latest,
    pub served: Score,
    /// Against the published timetable.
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
    connections: Connections,
    published_connections: Vec<Option<Connection>>,
    /// With the rules, and the moved trips outside their groups, that they were made for.
    limits: Option<(Limits, Rules, Vec<TripId>)>,
}

impl Assessor {
    pub fn new(network: &Arc<Network>) -> Self {
        let (sweep, connections) = (Sweep::new(Arc::clone(network)), Connections::new(network));
        Self {
            published: sweep.latest(&Plan::default()),
            published_connections: connections.under(network, &Plan::default()),
            sweep: Arc::new(sweep),
            connections,
            limits: None,
        }
    }

    pub fn assess(&mut self, demand: &Demand, rules: &Rules, plan: &Plan) -> Assessment {
        let network = self.sweep.network();
        let loose: Vec<TripId> =
            plan.iter().map(|(trip, _)| trip).filter(|&trip| rules.group_of(trip).is_none()).collect();
        self.limits
            .take_if(|(_, old_rules, old_loose)| !old_rules.has_same_limits(rules) || *old_loose != loose);
        let (limits, ..) =
            self.limits.get_or_insert_with(|| (Limits::new(network, rules, plan), rules.clone(), loose));
        let mut violations = limits.violations(network, rules, plan);

        let (latest, connections) = (self.sweep.latest(plan), self.connections.under(network, plan));
        let lost = self.published.gain_over(&latest, demand);
        if rules.lose_no_journey && lost.journeys > 0 {
            let message = format!(
                "no journey may be lost, but the plan loses {}",
                count_of(lost.journeys as usize, "journey")
            );
            violations.push(Violation { trips: Vec::new(), message });
        }
        Assessment {
            served: latest.score(demand),
            gained: latest.gain_over(&self.published, demand),
            lost,
            extra: rules.extra(plan),
            flipped: Connections::flipped(&self.published_connections, &connections),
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
