//! The rules that a plan breaks.

use std::collections::BTreeSet;

use super::encounters::clearances;
use super::limit::{Limit, Reason};
use super::limits::Limits;
use super::plan::Plan;
use super::rules::{KeptConnection, Window};
use crate::model::ids::{TripCall, TripId};
use crate::model::network::{Moment, Network, TripEnd};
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
    GroupSplit {
        lead: TripId,
    },
    OutsideWindow {
        lead: TripId,
        shift: Duration,
        window: Window,
    },
    HeldTooLong {
        lead: TripId,
        held: Duration,
        most: Duration,
    },
    LimitMissed {
        limit: Limit,
        by: Duration,
    },
    OverBudget {
        extra: Duration,
        budget: Duration,
    },
    JourneysLost(usize),
    /// No published train starts or ends there.
    NoTurningPlace {
        trip: TripId,
        end: TripEnd,
    },
    /// The one trip no longer ends where the other starts.
    VehicleElsewhere {
        from: TripId,
        to: TripId,
    },
    /// Numbered by the published network.
    ConnectionGone(KeptConnection),
}

impl Violation {
    /// `None` if no journey is lost.
    pub(crate) fn of_lost_journeys(count: usize) -> Option<Self> {
        (count > 0).then(|| Self { kind: ViolationKind::JourneysLost(count), trips: Vec::new() })
    }

    /// Whether both are about one rule for the same trains, however far it is missed.
    pub fn is_same_rule(&self, other: &Self) -> bool {
        std::mem::discriminant(&self.kind) == std::mem::discriminant(&other.kind) && self.trips == other.trips
    }

    /// `network` is that of the plan.
    pub fn describe(&self, network: &Network) -> String {
        let place = |trip: TripId, end: TripEnd| network.name_at(trip, end.call_of(&network.trips[trip]));
        match self.kind {
            ViolationKind::NoTurningPlace { trip, end } => {
                let (train, verb, station) = (network.trip_name(trip), end.verb(), place(trip, end));
                format!("{train} {verb}s at {station}, where no published train that goes its way does")
            }
            ViolationKind::VehicleElsewhere { from, to } => format!(
                "{} ends at {}, but its vehicle is to work {}",
                network.trip_name(from),
                place(from, TripEnd::Finish),
                network.trip_name(to)
            ),
            ViolationKind::ConnectionGone(kept) => {
                format!(
                    "the connection from {} must be kept, but a train of it no longer runs there",
                    kept.describe(network.published())
                )
            }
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
        let (network, rules, mut violations) = (self.network(network, plan), self.rules(), Vec::new());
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
        violations.extend(self.broken_by_service(network));
        if let Some(budget) = rules.budget
            && let extra = self.extra(network, plan)
            && extra > budget
        {
            violations
                .push(Violation { kind: ViolationKind::OverBudget { extra, budget }, trips: Vec::new() });
        }
        violations
    }

    /// Those that no shift or hold can mend.
    pub fn broken_by_service(&self, network: &Network) -> Vec<Violation> {
        let (published, service, mut violations) = (network.published(), network.service(), Vec::new());
        let station = |network: &Network, trip: TripId, end: TripEnd| {
            network.call(trip, end.call_of(&network.trips[trip])).station
        };
        for trip in service.trips(published).filter(|&trip| network.runs(trip)) {
            for end in TripEnd::BOTH.into_iter().filter(|&end| !service.keeps_end(published, trip, end)) {
                let (like, by) = (service.like(published, trip), end.hop_of(&network.trips[trip]));
                if !self.rules().allows_end(network, like, end, station(network, trip, end), Some(by)) {
                    violations.push(Violation {
                        kind: ViolationKind::NoTurningPlace { trip, end },
                        trips: vec![trip],
                    });
                }
            }
        }
        // A vehicle that is published to move empty between two trips may still do so.
        let stated = self.rules().turn_rounds.iter().map(|turn| (turn.from, turn.to));
        let around = |&trip: &TripId| published.commitments.vehicles[trip].iter().map(|pair| pair.0);
        let pairs = service
            .altered
            .keys()
            .flat_map(around)
            .flat_map(|trip| network.commitments.vehicles[trip].iter().copied());
        for (from, to) in BTreeSet::from_iter(pairs.chain(stated.clone())) {
            let meet = |network: &Network| {
                [station(network, from, TripEnd::Finish), station(network, to, TripEnd::Start)]
            };
            let was_so = published.commitments.vehicles[from].contains(&(from, to))
                || stated.clone().any(|pair| pair == (from, to));
            let [end, start] = meet(network);
            if end != start && !(was_so && meet(published) == [end, start]) {
                violations.push(Violation {
                    kind: ViolationKind::VehicleElsewhere { from, to },
                    trips: vec![from, to],
                });
            }
        }
        let gone = self.stated.kept_connections.iter().filter(|kept| kept.on(network).is_none());
        violations.extend(gone.map(|&kept| Violation {
            kind: ViolationKind::ConnectionGone(kept),
            trips: vec![kept.from.trip, kept.to.trip],
        }));
        violations
    }

    fn missed(&self, network: &Network, plan: &Plan) -> Vec<Violation> {
        let at_stake = self.at_stake(plan);
        let broken =
            self.touching(network, &at_stake).filter(|own| own.slack(network, plan) < Duration::ZERO);
        let too_close = clearances(network, plan, self.rules().min_headway, Duration::ZERO);
        let mut missed: Vec<(&Limit, Duration)> = broken
            .flat_map(|coupling| &coupling.limits)
            .chain(&too_close)
            .map(|limit| (limit, missed_by(network, plan, limit)))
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

/// A new train can fill a gap that would otherwise be too long.
fn missed_by(network: &Network, plan: &Plan, limit: &Limit) -> Duration {
    let by = -limit.slack(network, plan);
    let (Reason::Gap, Some(behind), Some(ahead)) = (limit.reason, limit.earlier, limit.later) else {
        return by;
    };
    if by <= Duration::ZERO || network.trips_with_new_hops().next().is_none() {
        return by;
    }
    let (tracks, ends) = (network.tracks(), [ahead, behind].map(|event| event.time(network, plan)));
    let track = tracks.at(network, TripCall::new(ahead.trip, ahead.call), Moment::Departure).between_stops;
    let hops = tracks.hops(track).iter().flat_map(|&(pattern, call)| {
        network.patterns[pattern].trips.iter().map(move |&trip| TripCall { trip, call })
    });
    let new =
        hops.filter(|&hop| network.is_new_hop(hop)).map(|hop| plan.departure(network, hop.trip, hop.call));
    let mut times = Vec::from_iter(new.filter(|&time| ends[0] < time && time < ends[1]).chain(ends));
    times.sort_unstable();
    times.windows(2).map(|pair| pair[1] - pair[0] + limit.gap).max().unwrap_or(by)
}
