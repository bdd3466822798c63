//! Tries a plan on the timetable of another date, and where two dates meet on a line that runs all night.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::model::small_hours::DAY;
use crate::model::{
    Duration, Id, IdVec, Limits, Network, Plan, Rules, Timetable, TripId, TurnRound, Violation, ViolationKind,
};
use crate::project::project::Project;

/// Ends the id of a trip of the later of two dates, as the same trip may run on both.
const LATER: &str = "+1";

/// A broken rule, in terms that hold from one date to another.
#[derive(Clone, Debug)]
pub(super) struct Breach {
    trips: Vec<String>,
    by: Duration,
    pub text: String,
}

impl Breach {
    fn new(network: &Network, violation: &Violation) -> Self {
        let by = match violation.kind {
            ViolationKind::LimitMissed { by, .. } => by,
            _ => Duration::ZERO,
        };
        let trips = violation.trips.iter().map(|&trip| network.trips[trip].id.clone()).collect();
        Self { trips, by, text: violation.describe(network) }
    }

    pub fn is_no_worse_than(&self, other: &Self) -> bool {
        self.trips == other.trips && self.by <= other.by
    }
}

/// A breach between a train of one date and a train of the next.
#[derive(Debug)]
pub(super) struct SeamBreach {
    pub breach: Breach,
    /// Whether the plan runs on the earlier date, and on the later, when it happens.
    pub when_changed: [bool; 2],
    /// Whether the earlier date's train has moved, and the later's.
    pub has_moved: [bool; 2],
}

/// Where the last trains of one date meet the first of the next.
#[derive(Debug, Default)]
pub struct Seam(pub(super) Vec<SeamBreach>);

pub struct DateCheck<'a> {
    project: &'a Project,
    /// What the plan breaks on its own date. The planner is warned of that, and it keeps no date back.
    accepted: Vec<Breach>,
    last_trains: BTreeSet<TripId>,
}

/// With the short turns that follow them.
fn last_trains(network: &Network) -> BTreeSet<TripId> {
    Rules::suggested(network).movable_trips().collect()
}

fn trains_behind(network: &Network, trip: TripId) -> usize {
    let others = network.trips_of(&network.directions[network.direction_of(trip)]);
    others.filter(|&other| network.trips[other].start() > network.trips[trip].start()).count()
}

/// Only those that a changed trip has a part in: the others are the published timetable's.
fn violations(network: &Network, rules: &Rules, plan: &Plan) -> Vec<Violation> {
    let mut violations = Limits::new(network, rules).violations(network, plan);
    violations.retain(|violation| violation.trips.iter().any(|&trip| plan.changes(trip)));
    violations
}

impl<'a> DateCheck<'a> {
    pub fn new(project: &'a Project) -> Self {
        let Project { network, plan, .. } = project;
        let mut check = Self { project, accepted: Vec::new(), last_trains: last_trains(network) };
        let broken = violations(network, &check.rules_on(network), plan);
        check.accepted = broken.iter().map(|violation| Breach::new(network, violation)).collect();
        check
    }

    /// Trains further apart than this, as published, break no rule between them under the plan.
    pub fn reach(&self) -> Duration {
        let Project { plan, rules, .. } = self.project;
        let moves = plan.iter().map(|(_, retiming)| retiming.shift.abs() + retiming.total_hold());
        // A longer gap is exempt from the rule on gaps.
        Duration::hours(1).max(rules.min_headway) + moves.max().unwrap_or_default() * 2
    }

    /// The same train in another timetable. A trip that runs 24 hours earlier there is another night's.
    fn twin(&self, trip: TripId, there: &Network) -> Option<TripId> {
        let own = &self.project.network.trips[trip];
        there.trip_with_id(&own.id).filter(|&twin| {
            (there.trips[twin].start(), there.trips[twin].calls.len()) == (own.start(), own.calls.len())
        })
    }

    /// Windows, groups and the budget are about the plan, and a kept connection is the same on every date.
    fn rules_on(&self, there: &Network) -> Rules {
        let Project { network, rules, plan, .. } = self.project;
        let turn = |turn: &TurnRound| {
            Some(TurnRound { from: self.twin(turn.from, there)?, to: self.twin(turn.to, there)?, ..*turn })
        };
        let closing = |(trip, _)| {
            Some((there.line_of(self.twin(trip, there)?), *rules.finish_by.get(&network.line_of(trip))?))
        };
        Rules {
            groups: IdVec::default(),
            budget: None,
            kept_connections: Vec::new(),
            turn_rounds: rules.turn_rounds.iter().filter_map(turn).collect(),
            finish_by: plan.iter().filter_map(closing).collect(),
            ..rules.clone()
        }
    }

    /// Why the plan cannot run on a date with this timetable, if it cannot. `shared` are the changed
    /// trips that the calendar gives that date.
    pub fn objection(&self, timetable: Timetable, shared: &[TripId]) -> Option<Arc<str>> {
        let Project { network, rules, plan, .. } = self.project;
        let there = Network::new(timetable);
        let (last_there, mut carried) = (last_trains(&there), Plan::default());
        for &trip in shared {
            let name = || network.trip_name(trip);
            let Some(twin) = self.twin(trip, &there) else {
                return Some(format!("{} does not belong to the same night then", name()).into());
            };
            // A planner's own group may hold a train that is only near the last.
            let is_overtaken = || {
                rules.group_of(trip).is_some() && trains_behind(&there, twin) > trains_behind(network, trip)
            };
            if !last_there.contains(&twin) && (self.last_trains.contains(&trip) || is_overtaken()) {
                return Some(format!("{} is not among the last trains then", name()).into());
            }
            carried.set(twin, plan.of(trip).clone());
        }
        let broken = violations(&there, &self.rules_on(&there), &carried);
        let mut breaches = broken.iter().map(|violation| Breach::new(&there, violation));
        let new = breaches.find(|breach| !self.accepted.iter().any(|own| breach.is_no_worse_than(own)));
        new.map(|breach| breach.text.into())
    }

    /// `timetable` holds the end of one date, as its first `earlier_count` trips, and then the start of
    /// the next, each on its own clock.
    pub fn seam(&self, mut timetable: Timetable, earlier_count: usize) -> Seam {
        let Project { network, plan, .. } = self.project;
        let side = |trip: TripId| usize::from(trip.index() >= earlier_count);
        let mut changes = Vec::new();
        for id in timetable.trips.ids() {
            let trip = &mut timetable.trips[id];
            let own =
                network.trip_with_id(&trip.id).filter(|&own| network.trips[own].start() == trip.start());
            changes.extend(own.filter(|&own| plan.changes(own)).map(|own| (id, plan.of(own))));
            // A block is of one date, and so has been checked with it.
            (trip.block, trip.template) = (None, None);
            if side(id) == 1 {
                trip.id.push_str(LATER);
                for call in trip.calls.iter_mut() {
                    (call.arrival, call.departure) = (call.arrival + DAY, call.departure + DAY);
                }
            }
        }
        let there = Network::new(timetable);
        let (rules, mut seam) = (self.rules_on(&there), Seam::default());
        for when_changed in [[true, false], [false, true], [true, true]] {
            let mut carried = Plan::default();
            for &(trip, retiming) in changes.iter().filter(|(trip, _)| when_changed[side(*trip)]) {
                carried.set(trip, retiming.clone());
            }
            for violation in violations(&there, &rules, &carried) {
                let trips_of = |date: usize| violation.trips.iter().filter(move |&&trip| side(trip) == date);
                if [0, 1].into_iter().all(|date| trips_of(date).next().is_some()) {
                    let has_moved = [0, 1].map(|date| trips_of(date).any(|&trip| carried.changes(trip)));
                    seam.0.push(SeamBreach {
                        breach: Breach::new(&there, &violation),
                        when_changed,
                        has_moved,
                    });
                }
            }
        }
        seam
    }
}
