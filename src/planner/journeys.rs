//! Finding journeys between two places, under a plan and under the one that it is compared with.

use std::sync::Arc;

use super::error::{NoAnswer, Result};
use crate::journey::{Answer, End, Query, QueryKind, Sensitivity, Services, Uncertainty};
use crate::model::{Costs, Network, Plan, Time};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum JourneyKind {
    #[default]
    LastWays,
    Earliest,
    Best,
}

#[derive(Clone, PartialEq)]
pub struct JourneyRequest {
    pub kind: JourneyKind,
    pub ends: [End; 2],
    pub at: Time,
    /// The latest departure; for the best path, from home.
    pub until: Option<Time>,
    pub arrive_by: Option<Time>,
    /// `None` for one, or for a few of the earliest arrivals if there is an `until`.
    pub count: Option<usize>,
    /// Keeps earliest arrivals that make no sense, and those that hardly differ.
    pub is_unfiltered: bool,
    pub costs: Costs,
    /// The patience of the costs holds even with no `until`.
    pub is_patience_stated: bool,
    /// Of a weight of the best path.
    pub uncertainty: Option<Uncertainty>,
}

impl JourneyRequest {
    pub const USUAL_COUNT: usize = 5;

    fn query(&self) -> Result<Query> {
        let mut costs = self.costs.clone();
        if let Some(until) = self.until {
            if until < self.at {
                return Err(NoAnswer::refused(format!(
                    "--until {} is before --at {}",
                    until.brief(),
                    self.at.brief()
                )));
            }
            costs.leave_within = until - self.at;
        }
        costs.check().map_err(NoAnswer::refused)?;
        let kind = match self.kind {
            JourneyKind::LastWays => QueryKind::LastWays,
            JourneyKind::Best => QueryKind::Best,
            JourneyKind::Earliest if self.is_unfiltered => QueryKind::EveryEarliest,
            JourneyKind::Earliest if self.until.is_none() && self.count.is_none() => QueryKind::Quickest,
            JourneyKind::Earliest => QueryKind::Earliest,
        };
        let wants_a_few = self.until.is_some() && kind != QueryKind::Best;
        let count = self.count.unwrap_or(if wants_a_few { Self::USUAL_COUNT } else { 1 });
        Ok(Query {
            kind,
            ends: self.ends.clone(),
            at: self.at,
            until: self.until,
            arrive_by: self.arrive_by,
            count,
            costs,
            is_patience_stated: self.is_patience_stated,
        })
    }
}

pub struct Journeys {
    pub under_plan: Answer,
    /// `None` if the plan is its own baseline.
    pub under_baseline: Option<Answer>,
    pub sensitivity: Option<Sensitivity>,
}

/// Built once for two plans; answers any request.
pub struct JourneyFinder {
    plan: Services,
    baseline: Option<Services>,
}

impl JourneyFinder {
    pub fn new(network: &Arc<Network>, plan: &Plan, baseline: &Plan) -> Self {
        let services = |plan: &Plan| Services::new(Arc::clone(network), plan.clone());
        Self { plan: services(plan), baseline: (baseline != plan).then(|| services(baseline)) }
    }

    pub fn find(&self, request: &JourneyRequest) -> Result<Journeys> {
        let query = request.query()?;
        let uncertainty = request.uncertainty.filter(|_| request.kind == JourneyKind::Best);
        Ok(Journeys {
            under_plan: self.plan.answer(&query),
            under_baseline: self.baseline.as_ref().map(|baseline| baseline.answer(&query)),
            sensitivity: uncertainty.map(|uncertainty| self.plan.sensitivity(&query, uncertainty)),
        })
    }
}
