//! The limits of one set of rules, for solvers and for live checks.
//!
//! A trip's limits are spelt out when they are first needed, and sorted by the other trip. While neither
//! trip is held, checking all the limits between the two is then one subtraction.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::limit::Limit;
use super::plan::Plan;
use super::rules::{KeptConnection, Rules};
use super::trip_limits::{left_with_longer_gaps, limits_of};
use crate::model::ids::{GroupId, Id, IdVec, TripId};
use crate::model::network::{Network, Service};
use crate::model::time::Duration;

/// Its methods take plans that run the trains of the network that it was made for.
pub struct Limits {
    /// As they were given, and [for this network](Rules::on).
    pub(super) stated: Rules,
    rules: Rules,
    service: Service,
    group_of: IdVec<TripId, Option<GroupId>>,
    /// The trips whose limits may be broken with no shift: by a rule of the planner's, or by a change of trains.
    watched: BTreeSet<TripId>,
    couplings: IdVec<TripId, OnceLock<Vec<Coupling>>>,
}

/// All the limits from one trip to another. A missing trip is the start of the service day.
pub struct Coupling {
    pub earlier: Option<TripId>,
    pub later: Option<TripId>,
    pub limits: Vec<Limit>,
    published_slack: Duration,
}

impl Coupling {
    /// That of its tightest limit; negative when one is broken.
    pub fn slack(&self, network: &Network, plan: &Plan) -> Duration {
        let shift =
            |trip: Option<TripId>| trip.map_or(Some(Duration::ZERO), |trip| plan.of(trip).shift_alone());
        match shift(self.earlier).zip(shift(self.later)) {
            Some((earlier, later)) => self.published_slack + later - earlier,
            None => self.limits.iter().map(|limit| limit.slack(network, plan)).min().unwrap_or_default(),
        }
    }
}

impl Limits {
    /// For a plan, and all others that run the same trains.
    pub fn of(network: &Network, rules: &Rules, plan: &Plan) -> Self {
        Self::new(plan.network(network), rules)
    }

    pub fn new(network: &Network, rules: &Rules) -> Self {
        Self::keeping(network, rules, None)
    }

    /// With one more kept connection, which is numbered by this network.
    pub fn keeping(network: &Network, stated: &Rules, connection: Option<KeptConnection>) -> Self {
        let mut rules = stated.on(network);
        rules.kept_connections.extend(connection);
        let mut group_of = IdVec::filled(network.trips.len(), None);
        for (id, group) in rules.groups.entries() {
            for &trip in &group.trips {
                group_of[trip] = Some(id);
            }
        }
        let is_late = |&trip: &TripId| {
            rules
                .finish_by
                .get(&network.line_of(trip))
                .is_some_and(|&time| network.trips[trip].finish() > time)
        };
        let watched = (rules.kept_connections.iter().map(|kept| kept.from.trip))
            .chain(rules.turn_rounds.iter().map(|turn| turn.from))
            .chain(network.trips.ids().filter(is_late))
            .chain(network.service().trips(network.published()))
            .chain(left_with_longer_gaps(network));
        let couplings = network.trips.ids().map(|_| OnceLock::new()).collect();
        let watched = BTreeSet::from_iter(watched);
        Self {
            stated: stated.clone(),
            rules,
            service: network.service().clone(),
            group_of,
            watched,
            couplings,
        }
    }

    pub fn are_for(&self, rules: &Rules, plan: &Plan) -> bool {
        self.stated == *rules && self.service == *plan.service()
    }

    /// The network that it was made for.
    pub(super) fn network<'a>(&self, network: &'a Network, plan: &'a Plan) -> &'a Network {
        debug_assert!(self.service == *plan.service(), "these limits are for other trains");
        plan.network(network)
    }

    /// For the trains that run.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    pub(super) fn is_added(&self, trip: TripId) -> bool {
        trip.index() + self.service.added.len() >= self.group_of.len()
    }

    pub(super) fn group_of(&self, trip: TripId) -> Option<GroupId> {
        self.group_of[trip]
    }

    /// Those with the trip at either end.
    pub fn couplings(&self, network: &Network, trip: TripId) -> &[Coupling] {
        self.couplings[trip].get_or_init(|| {
            let mut limits = limits_of(network, &self.rules, trip);
            limits.sort_by_key(Limit::trips);
            let couple = |limits: &[Limit]| {
                let slacks = limits.iter().map(|limit| limit.slack_at(|event| event.published(network)));
                let ([earlier, later], published_slack) =
                    (limits[0].trips(), slacks.min().unwrap_or_default());
                Coupling { earlier, later, limits: limits.to_vec(), published_slack }
            };
            limits.chunk_by(|a, b| a.trips() == b.trips()).map(couple).collect()
        })
    }

    /// The trips that have all the limits that the plan can break.
    pub fn at_stake(&self, plan: &Plan) -> BTreeSet<TripId> {
        plan.iter().map(|(trip, _)| trip).chain(self.watched.iter().copied()).collect()
    }

    /// Each coupling with an end among the trips, once.
    pub fn touching(&self, network: &Network, trips: &BTreeSet<TripId>) -> impl Iterator<Item = &Coupling> {
        trips.iter().flat_map(move |&trip| {
            let is_first_met = move |own: &&Coupling| {
                own.earlier.is_none_or(|earlier| earlier == trip || !trips.contains(&earlier))
            };
            self.couplings(network, trip).iter().filter(is_first_met)
        })
    }
}
