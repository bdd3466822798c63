//! The rules that a plan breaks.

use super::limits::{Limit, Limits};
use super::plan::Plan;
use super::rules::{Rules, Window};
use crate::model::ids::TripId;
use crate::model::network::Network;
use crate::model::time::Duration;
use crate::model::wording::count_of;

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub kind: ViolationKind,
    /// None for a rule about the plan as a whole.
    pub trips: Vec<TripId>,
}

/// `lead` is the train that stands for a group.
#[derive(Clone, Debug, PartialEq)]
pub enum ViolationKind {
    GroupSplit { lead: TripId },
    OutsideWindow { lead: TripId, shift: Duration, window: Window },
    HeldTooLong { lead: TripId, held: Duration, most: Duration },
    LimitMissed { limit: Limit, by: Duration },
    OverBudget { extra: Duration, budget: Duration },
    JourneysLost(usize),
}

impl Violation {
    pub fn describe(&self, network: &Network) -> String {
        match self.kind {
            ViolationKind::GroupSplit { lead } => {
                format!("{} must move together with the rest of its group", network.trip_name(lead))
            }
            ViolationKind::OutsideWindow { lead, shift, window } => format!(
                "{} is shifted {}, but its window is {}",
                network.trip_name(lead),
                shift.signed(),
                window.describe()
            ),
            ViolationKind::HeldTooLong { lead, held, most } => {
                format!("{} is held {held}, but the limit is {most}", network.trip_name(lead))
            }
            ViolationKind::LimitMissed { limit, by } => {
                format!("{}: missed by {by}", limit.describe(network))
            }
            ViolationKind::OverBudget { extra, budget } => {
                format!("the plan takes {}, but the budget is {}", extra.as_extra(), budget.in_minutes())
            }
            ViolationKind::JourneysLost(count) => {
                format!("no journey may be lost, but the plan loses {}", count_of(count, "journey"))
            }
        }
    }
}

impl Limits {
    /// Every rule that `plan` breaks, but for lost journeys, which depend on the demand.
    pub fn violations(&self, network: &Network, rules: &Rules, plan: &Plan) -> Vec<Violation> {
        let mut violations = Vec::new();
        for group in rules.groups.iter() {
            let (lead, shift) = (group.lead(network), plan.of(group.trips[0]).shift);
            let mut report = |kind| violations.push(Violation { kind, trips: group.trips.clone() });
            if group.trips.iter().any(|&trip| plan.of(trip).shift != shift) {
                report(ViolationKind::GroupSplit { lead });
            } else if !group.locked && !group.window.allows(shift) {
                report(ViolationKind::OutsideWindow { lead, shift, window: group.window });
            }
            let held = group.trips.iter().map(|&trip| plan.of(trip).total_hold()).max().unwrap_or_default();
            if !group.locked && held > rules.max_hold {
                report(ViolationKind::HeldTooLong { lead, held, most: rules.max_hold });
            }
        }
        violations.extend(self.missed(network, plan));
        let extra = rules.extra(network, plan);
        if let Some(budget) = rules.budget.filter(|&budget| extra > budget) {
            violations
                .push(Violation { kind: ViolationKind::OverBudget { extra, budget }, trips: Vec::new() });
        }
        violations
    }

    fn missed(&self, network: &Network, plan: &Plan) -> impl Iterator<Item = Violation> {
        let mut missed: Vec<&Limit> =
            self.all().iter().filter(|limit| limit.slack(network, plan) < Duration::ZERO).collect();
        // Two trains that come too close do so at stop after stop; the worst place tells it all.
        missed.sort_by_cached_key(|limit| (limit.trips(), limit.is_headway(), limit.slack(network, plan)));
        missed.dedup_by(|a, b| a.is_headway() && b.is_headway() && a.trips() == b.trips());
        missed.into_iter().map(|&limit| Violation {
            kind: ViolationKind::LimitMissed { limit, by: -limit.slack(network, plan) },
            trips: limit.trips(),
        })
    }
}
