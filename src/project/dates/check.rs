//! Tries a plan on the timetable of another date, and where two dates meet on a line that runs all night.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::carry::{Carried, Carrier, is_same_train};
use crate::model::small_hours::DAY;
use crate::model::{
    Duration, Id, IdVec, Limits, Network, Plan, Rules, Time, Timetable, TripId, TurnRound, Violation,
    ViolationKind,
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

/// Only those that the plan has a part in: the others are the published timetable's. Where a train may turn
/// is the same on every date.
fn violations(network: &Network, rules: &Rules, plan: &Plan) -> Vec<Violation> {
    let changed = BTreeSet::from_iter(plan.changed_trips(network));
    // A train that no longer runs can leave a gap, or a vehicle in the wrong place, between two unchanged ones.
    let may_part_others = !plan.service().altered.is_empty();
    let published =
        may_part_others.then(|| Limits::new(network, rules).violations(network, &Plan::default()));
    let mut violations = Limits::of(network, rules, plan).violations(network, plan);
    violations.retain(|violation| match violation.kind {
        ViolationKind::NoTurningPlace { .. } => false,
        _ if violation.trips.iter().any(|trip| changed.contains(trip)) => true,
        _ => violation.trips.len() > 1 && published.as_ref().is_some_and(|known| !known.contains(violation)),
    });
    violations
}

impl<'a> DateCheck<'a> {
    pub fn new(project: &'a Project) -> Self {
        let Project { network, plan, .. } = project;
        let mut check = Self { project, accepted: Vec::new(), last_trains: last_trains(network) };
        let broken = violations(network, &check.rules_on(network), plan);
        check.accepted =
            broken.iter().map(|violation| Breach::new(plan.network(network), violation)).collect();
        check
    }

    /// Trains further apart than this, as published, break no rule between them under the plan.
    pub fn reach(&self) -> Duration {
        let Project { plan, rules, .. } = self.project;
        let moves = plan.iter().map(|(_, retiming)| retiming.shift.abs() + retiming.total_hold());
        // A longer gap is exempt from the rule on gaps.
        Duration::hours(1).max(rules.min_headway) + moves.max().unwrap_or_default() * 2
    }

    /// The first start and the last finish of the trains that are added or extended.
    pub fn span_of_new_trains(&self) -> Option<[Time; 2]> {
        let Project { network, plan, .. } = self.project;
        let new = plan.network(network).trips_with_new_hops();
        let first = new.clone().map(|trip| plan.start(network, trip)).min()?;
        Some([first, new.map(|trip| plan.finish(network, trip)).max()?])
    }

    /// The same train in another timetable.
    fn twin(&self, trip: TripId, there: &Network) -> Option<TripId> {
        let own = &self.project.network.trips[trip];
        there.trip_with_id(&own.id).filter(|&twin| is_same_train(own, &there.trips[twin]))
    }

    /// Windows, groups and the budget are about the plan, and a kept connection is the same on every date.
    fn rules_on(&self, there: &Network) -> Rules {
        let Project { network, rules, plan, .. } = self.project;
        let turn = |turn: &TurnRound| {
            Some(TurnRound { from: self.twin(turn.from, there)?, to: self.twin(turn.to, there)?, ..*turn })
        };
        let closing = |trip: TripId| {
            let own = plan.network(network);
            let route = there.routes.find(|route| route.id == own.routes[own.trips[trip].route].id)?;
            Some((there.line_of_route[route], *rules.finish_by.get(&own.line_of(trip))?))
        };
        Rules {
            groups: IdVec::default(),
            budget: None,
            kept_connections: Vec::new(),
            turn_rounds: rules.turn_rounds.iter().filter_map(turn).collect(),
            finish_by: plan.changed_trips(network).filter_map(closing).collect(),
            turning_stations: BTreeSet::new(),
            ..rules.clone()
        }
    }

    /// Why the plan cannot run on a date with this timetable, if it cannot. `shared` are the changed
    /// trips that the date is to get, as the plan's network numbers them.
    pub fn objection(&self, timetable: Timetable, shared: &[TripId]) -> Option<Arc<str>> {
        let Project { network, plan, .. } = self.project;
        let carrier = Carrier::new(network, plan, timetable, shared);
        let (there, last_there) = (&carrier.there, last_trains(&carrier.there));
        let changes = shared.iter().map(|&trip| self.carried(trip, &carrier, &last_there));
        let changes = match changes.collect::<Result<Vec<Carried>, String>>() {
            Ok(changes) => changes,
            Err(why) => return Some(why.into()),
        };
        let (carried, _) = carrier.carry(changes.iter());
        let broken = violations(there, &self.rules_on(there), &carried);
        let mut breaches = broken.iter().map(|violation| Breach::new(carried.network(there), violation));
        let new = breaches.find(|breach| !self.accepted.iter().any(|own| breach.is_no_worse_than(own)));
        new.map(|breach| breach.text.into())
    }

    /// The error says why the change would mean something else on the other date.
    fn carried(
        &self,
        trip: TripId,
        carrier: &Carrier<'_>,
        last_there: &BTreeSet<TripId>,
    ) -> Result<Carried, String> {
        let Project { network, rules, plan, .. } = self.project;
        let (own, there) = (plan.network(network), &carrier.there);
        if let Some(hop) = carrier.unserved_hop(trip) {
            return Err(format!("{} is to run {hop}, where no train does then", own.trip_name(trip)));
        }
        if own.is_added(trip) {
            return Ok(Carried::Added { trip, id: own.trips[trip].id.clone(), later_by: Duration::ZERO });
        }
        let name = || network.trip_name(trip);
        let twin = self
            .twin(trip, there)
            .ok_or_else(|| format!("{} does not belong to the same night then", name()))?;
        // A planner's own group may hold a train that is only near the last.
        let is_overtaken =
            || rules.group_of(trip).is_some() && trains_behind(there, twin) > trains_behind(network, trip);
        if !last_there.contains(&twin) && (self.last_trains.contains(&trip) || is_overtaken()) {
            return Err(format!("{} is not among the last trains then", name()));
        }
        let runs_less = !own.runs(trip) || plan.service().course(network, trip).is_cut();
        if runs_less && there.is_last_train(twin) && !network.is_last_train(trip) {
            return Err(format!("{} is a last train then, which would no longer run all the way", name()));
        }
        Ok(Carried::Published { trip, twin })
    }

    /// `timetable` holds the end of one date, as its first `earlier_count` trips, and then the start of
    /// the next, each on its own clock. A date that changes is taken to get every added trip.
    pub fn seam(&self, mut timetable: Timetable, earlier_count: usize) -> Seam {
        let Project { network, plan, .. } = self.project;
        let changed = BTreeSet::from_iter(plan.changed_trips(network));
        let side_of_published = |trip: TripId| usize::from(trip.index() >= earlier_count);
        let mut changes = [Vec::new(), Vec::new()];
        for twin in timetable.trips.ids() {
            let (trip, side) = (&mut timetable.trips[twin], side_of_published(twin));
            let own = network
                .trip_with_id(&trip.id)
                .filter(|own| changed.contains(own) && is_same_train(&network.trips[*own], trip));
            changes[side].extend(own.map(|trip| Carried::Published { trip, twin }));
            // A block is of one date, and so has been checked with it.
            (trip.block, trip.template) = (None, None);
            if side == 1 {
                trip.id.push_str(LATER);
                for call in trip.calls.iter_mut() {
                    (call.arrival, call.departure) = (call.arrival + DAY, call.departure + DAY);
                }
            }
        }
        for (trip, added) in plan.service().added_trips(network).zip(&plan.service().added) {
            changes[0].push(Carried::Added { trip, id: added.id.clone(), later_by: Duration::ZERO });
            changes[1].push(Carried::Added { trip, id: format!("{}{LATER}", added.id), later_by: DAY });
        }
        let takes_away = changes
            .each_ref()
            .map(|own| own.iter().any(|own| plan.service().altered.contains_key(&own.trip())));
        let carrier = Carrier::new(network, plan, timetable, &Vec::from_iter(changed));
        let (there, rules, mut seam) = (&carrier.there, self.rules_on(&carrier.there), Seam::default());

        for when_changed in [[true, false], [false, true], [true, true]] {
            let [earlier, later] =
                [0, 1].map(|side| if when_changed[side] { &changes[side][..] } else { &[] });
            let (carried, numbers) = carrier.carry(earlier.iter().chain(later));
            let side = |trip: TripId| match numbers.iter().position(|&own| own == trip) {
                Some(at) => usize::from(at >= earlier.len()),
                None => side_of_published(trip),
            };
            for violation in violations(there, &rules, &carried) {
                let trips_of = |date: usize| violation.trips.iter().filter(move |&&trip| side(trip) == date);
                if [0, 1].into_iter().all(|date| trips_of(date).next().is_some()) {
                    let mut has_moved = [0, 1].map(|date| trips_of(date).any(|trip| numbers.contains(trip)));
                    if has_moved == [false; 2] {
                        has_moved = [0, 1].map(|date| when_changed[date] && takes_away[date]);
                    }
                    seam.0.push(SeamBreach {
                        breach: Breach::new(carried.network(there), &violation),
                        when_changed,
                        has_moved,
                    });
                }
            }
        }
        seam
    }
}
