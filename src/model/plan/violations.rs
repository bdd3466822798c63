//! The rules that a plan breaks.

use super::limit::Limit;
use super::limits::Limits;
use super::plan::Plan;
use super::rules::Window;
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
    /// `None` if no journey is lost.
    pub(crate) fn of_lost_journeys(count: usize) -> Option<Self> {
        (count > 0).then(|| Self { kind: ViolationKind::JourneysLost(count), trips: Vec::new() })
    }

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
    pub fn violations(&self, network: &Network, plan: &Plan) -> Vec<Violation> {
        let (rules, mut violations) = (self.rules(), Vec::new());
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
        if let Some(budget) = rules.budget
            && let extra = self.extra(network, plan)
            && extra > budget
        {
            violations
                .push(Violation { kind: ViolationKind::OverBudget { extra, budget }, trips: Vec::new() });
        }
        violations
    }

    fn missed(&self, network: &Network, plan: &Plan) -> Vec<Violation> {
        let at_stake = self.at_stake(plan);
        let broken =
            self.touching(network, &at_stake).filter(|own| own.slack(network, plan) < Duration::ZERO);
        let mut missed: Vec<(&Limit, Duration)> = broken
            .flat_map(|coupling| &coupling.limits)
            .map(|limit| (limit, -limit.slack(network, plan)))
            .filter(|&(_, by)| by > Duration::ZERO)
            .collect();
        // Two trains break a rule at stop after stop; the first of the worst places tells it all.
        missed.sort_by_key(|&(limit, by)| (limit.trips(), -by, limit.earlier));
        let mut violations = Vec::new();
        for between_two in missed.chunk_by(|a, b| a.0.trips() == b.0.trips()) {
            for (at, &(&limit, by)) in between_two.iter().enumerate() {
                if between_two[..at].iter().all(|(worse, _)| worse.reason != limit.reason) {
                    let trips = limit.trips().into_iter().flatten().collect();
                    violations.push(Violation { kind: ViolationKind::LimitMissed { limit, by }, trips });
                }
            }
        }
        violations
    }
}
