//! The trains that move because another has.
//!
//! Under the gap rule, a trip in no group is a follower: it is shifted later by the least that keeps every
//! limit. That least shift is a longest path over the couplings, found by Bellman and Ford's method among
//! the few trips that it reaches. A plan does not mark its followers. They are the trips that are exactly
//! where its other changes force them, so a plan from a file has followers too.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::limit::Reason;
use super::limits::{Coupling, Limits};
use super::plan::Plan;
use super::rules::Rules;
use crate::model::ids::TripId;
use crate::model::network::Network;
use crate::model::time::Duration;

#[derive(Clone, Copy, PartialEq)]
pub enum Towards {
    Earlier,
    Later,
}

impl Limits {
    /// Only limits that contradict each other push a train this far.
    pub const FURTHEST_PUSH: Duration = Duration::hours(12);

    /// Whether the trip is shifted when a limit needs it. One that is held or added stays as it is.
    pub fn may_follow(&self, plan: &Plan, trip: TripId) -> bool {
        self.rules().max_gap_increase.is_some()
            && self.group_of(trip).is_none()
            && !self.is_added(trip)
            && plan.of(trip).shift_alone().is_some()
    }

    /// The plan with its followers as late as they must be.
    pub fn with_followers(&self, network: &Network, plan: Plan) -> Plan {
        self.followed(network, plan, &[])
    }

    /// The plan's own changes, with its followers put back.
    pub fn without_followers(&self, network: &Network, plan: &Plan) -> Plan {
        self.without_followers_of(network, plan, &[])
    }

    /// In order.
    pub fn followers(&self, network: &Network, plan: &Plan) -> Vec<TripId> {
        let own = self.without_followers(network, plan);
        plan.iter().map(|(trip, _)| trip).filter(|&trip| !own.changes(trip)).collect()
    }

    /// The plan's extra minutes, with each group counted once. Followers cost none, nor do added and
    /// daytime trains.
    pub fn extra(&self, network: &Network, plan: &Plan) -> Duration {
        self.extra_beside(network, plan, &self.followers(network, plan))
    }

    /// The same, where the plan's `followers` are known.
    pub fn extra_beside(&self, network: &Network, plan: &Plan, followers: &[TripId]) -> Duration {
        let network = self.network(network, plan);
        let loose = plan.iter().filter(|&(trip, _)| {
            !self.is_added(trip) && self.group_of(trip).is_none() && followers.binary_search(&trip).is_err()
        });
        let loose = loose.map(|(trip, retiming)| (trip, retiming.finish_delay().max(Duration::ZERO)));
        let loose = loose.filter(|&(trip, delay)| !network.ends_by_day(trip, delay)).map(|(_, delay)| delay);
        self.rules().groups.iter().map(|group| group.extra(plan)).chain(loose).sum()
    }

    /// The plan once `change` has moved the trips of `leaders`. Followers move or go back. Unlocked groups
    /// are taken along within their windows: by any limit under the gap rule, and otherwise by their vehicles,
    /// timed transfers and copies.
    pub fn moved(
        &self,
        network: &Network,
        plan: &Plan,
        leaders: &[TripId],
        change: impl Fn(&mut Plan),
    ) -> Plan {
        let mut own = self.without_followers_of(network, plan, leaders);
        change(&mut own);
        let goes = |towards: Towards| {
            leaders.iter().any(|&trip| {
                let [from, to] = if towards == Towards::Later { [plan, &own] } else { [&own, plan] };
                from.calls(network, trip).zip(to.calls(network, trip)).any(|(a, b)| a.departure < b.departure)
            })
        };
        let [goes_earlier, goes_later] = [Towards::Earlier, Towards::Later].map(goes);
        if goes_earlier {
            // The followers stay in place for this, to pass the pull on to the groups that they follow.
            let mut pulled = plan.clone();
            change(&mut pulled);
            let pulled =
                self.spread(network, pulled, leaders, Towards::Earlier, |plan, trip, coupling, by| {
                    self.give_way(plan, trip, coupling, -by, leaders, own.of(trip).shift)
                });
            for trip in self.rules().movable_trips() {
                own.set_shift(trip, pulled.of(trip).shift);
            }
        }
        if goes_later {
            own = self.spread(network, own, leaders, Towards::Later, |plan, trip, coupling, by| {
                self.give_way(plan, trip, coupling, by, leaders, plan.of(trip).shift)
            });
        }
        self.followed(network, own, leaders)
    }

    /// The plan in which a published trip runs between its published ends again, shifted as its group is.
    pub fn with_train_restored(&self, network: &Arc<Network>, plan: &Plan, trip: TripId) -> Plan {
        let mut own = self.without_followers(network, plan);
        let group = self.stated.group_of(trip).map(|group| &self.stated.groups[group]);
        let running =
            group.and_then(|group| group.trips.iter().find(|&&other| !plan.service().is_cancelled(other)));
        own.restore(network, trip);
        own.set_shift(trip, own.of(*running.unwrap_or(&trip)).shift);
        Self::of(network, &self.stated, &own).with_followers(network, own)
    }

    fn followed(&self, network: &Network, plan: Plan, pinned: &[TripId]) -> Plan {
        if self.rules().max_gap_increase.is_none() {
            return plan;
        }
        let (sources, pinned) = (Vec::from_iter(self.at_stake(&plan)), FxHashSet::from_iter(pinned));
        self.following(network, plan, &sources, |trip| !pinned.contains(&trip))
    }

    /// The plan with those followers of `sources` that are free as late as they must be.
    pub fn following(
        &self,
        network: &Network,
        plan: Plan,
        sources: &[TripId],
        is_free: impl Fn(TripId) -> bool,
    ) -> Plan {
        self.spread(network, plan, sources, Towards::Later, |plan, trip, _, by| {
            if !self.may_follow(plan, trip) || !is_free(trip) {
                return Vec::new();
            }
            plan.set_shift(trip, plan.of(trip).shift + by);
            vec![trip]
        })
    }

    /// Puts back the followers of the groups, of held trips and of `leaders`.
    pub fn without_followers_of(&self, network: &Network, plan: &Plan, leaders: &[TripId]) -> Plan {
        let (mut leading, is_leader) = (plan.clone(), FxHashSet::from_iter(leaders));
        leading.retain(|trip| !self.may_follow(plan, trip) || is_leader.contains(&trip));
        if leading.iter().count() == plan.iter().count() {
            return leading;
        }
        let forced = self.followed(network, leading.clone(), leaders);
        let mut own = plan.clone();
        own.retain(|trip| leading.changes(trip) || plan.of(trip) != forced.of(trip));
        own
    }

    /// Shifts a trip, or its group, by at least `by` if it can. A follower goes no earlier than `floor`.
    fn give_way(
        &self,
        plan: &mut Plan,
        trip: TripId,
        coupling: &Coupling,
        by: Duration,
        pinned: &[TripId],
        floor: Duration,
    ) -> Vec<TripId> {
        let (rules, shift) = (self.rules(), plan.of(trip).shift);
        let (trips, wanted) = match self.group_of(trip).map(|group| &rules.groups[group]) {
            _ if pinned.contains(&trip) => return Vec::new(),
            None if self.may_follow(plan, trip) => (vec![trip], (shift + by).max(floor)),
            Some(group) if !group.locked && takes_groups_along(rules, coupling) => {
                (group.trips.clone(), group.window.step_from(shift, by))
            }
            _ => return Vec::new(),
        };
        if wanted == shift {
            return Vec::new();
        }
        for &trip in &trips {
            plan.set_shift(trip, plan.of(trip).shift + wanted - shift);
        }
        trips
    }

    /// Mends the couplings that `sources` break, and those that this breaks in turn. `give` moves a trip by
    /// so much if it can, and returns the trips that have moved. Limits that contradict each other leave the
    /// plan as it was.
    fn spread(
        &self,
        network: &Network,
        plan: Plan,
        sources: &[TripId],
        towards: Towards,
        mut give: impl FnMut(&mut Plan, TripId, &Coupling, Duration) -> Vec<TripId>,
    ) -> Plan {
        let (network, mut mended) = (self.network(network, &plan), plan.clone());
        let mut waiting: VecDeque<(TripId, usize)> = sources.iter().map(|&trip| (trip, 0)).collect();
        let mut reached = FxHashSet::default();
        while let Some((trip, depth)) = waiting.pop_front() {
            if depth > reached.len() || mended.of(trip).shift - plan.of(trip).shift > Self::FURTHEST_PUSH {
                return plan.clone();
            }
            for coupling in self.couplings(network, trip) {
                let ends = [coupling.earlier, coupling.later];
                let [from, to] = if towards == Towards::Later { ends } else { [ends[1], ends[0]] };
                let Some(other) = to.filter(|&other| from == Some(trip) && other != trip) else { continue };
                let slack = coupling.slack(network, &mended);
                if slack < Duration::ZERO {
                    for moved in give(&mut mended, other, coupling, -slack) {
                        reached.insert(moved);
                        waiting.push_back((moved, depth + 1));
                    }
                }
            }
        }
        mended
    }
}

fn takes_groups_along(rules: &Rules, coupling: &Coupling) -> bool {
    let binds = |reason: Reason| matches!(reason, Reason::TurnRound | Reason::Copy | Reason::Timed(_));
    rules.max_gap_increase.is_some() || coupling.limits.iter().any(|limit| binds(limit.reason))
}

impl Rules {
    /// For one plan; [`Limits::extra`] is quicker for many.
    pub fn extra(&self, network: &Network, plan: &Plan) -> Duration {
        Limits::of(network, self, plan).extra(network, plan)
    }
}
