//! Which legs are priced as one, and which rules of `fare_leg_rules.txt` match them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower_bound::ZoneId;
use super::names::Names;
use super::ride::{Ride, route_of};
use crate::access::Leg;
use crate::model::fares::{Join, LegEnd, LegFares};
use crate::model::{IdVec, Network, PlatformId, RouteId, id_types};

id_types!(FareNetworkId);

/// What a rule asks of a leg's place. `None` is a blank.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope {
    network: Option<FareNetworkId>,
    pub from: Option<ZoneId>,
    pub to: Option<ZoneId>,
}

pub struct LegRules {
    networks: IdVec<RouteId, Option<FareNetworkId>>,
    is_paid_at_the_gate: IdVec<RouteId, bool>,
    pub areas: IdVec<PlatformId, Vec<ZoneId>>,
    /// Places in `LegFares::legs`.
    pub by_scope: FxHashMap<Scope, Vec<usize>>,
    /// What a blank does not stand for. With priorities, that is nothing.
    named_networks: FxHashSet<FareNetworkId>,
    named_origins: FxHashSet<ZoneId>,
    named_destinations: FxHashSet<ZoneId>,
    has_priorities: bool,
}

/// A value that matches a leg in one field of a rule.
struct Fit<I> {
    value: Option<I>,
    /// False for a blank that matches although rules name the leg's own value too.
    is_exact: bool,
}

fn fits<I: Copy + Eq + std::hash::Hash>(own: &[I], named: &FxHashSet<I>) -> Vec<Fit<I>> {
    let mut fits: Vec<_> = own.iter().map(|&value| Fit { value: Some(value), is_exact: true }).collect();
    let own_named = own.iter().filter(|value| named.contains(value)).count();
    if own_named == 0 || own_named < own.len() {
        fits.push(Fit { value: None, is_exact: own_named == 0 });
    }
    fits
}

impl LegRules {
    pub fn new(network: &Network, fares: &LegFares) -> Self {
        let (mut network_names, mut area_names) = (Names::new(), Names::new());
        let networks = network
            .routes
            .iter()
            .map(|route| Some(network_names.id(fares.networks.get(&route.id)?)))
            .collect();
        let areas = network.platforms.iter().map(|platform| {
            let (stop, station) = (&network.stops[platform.stop].id, &network.stations[platform.station].id);
            fares.areas_of(stop, station).iter().map(|area| area_names.id(area)).collect()
        });
        let (areas, mut by_scope) = (areas.collect(), FxHashMap::<_, Vec<_>>::default());
        for (number, rule) in fares.legs.iter().enumerate() {
            let [from, to] = [&rule.from, &rule.to].map(|area| area_names.id_of(area));
            by_scope
                .entry(Scope { network: network_names.id_of(&rule.network), from, to })
                .or_default()
                .push(number);
        }
        let has_priorities = fares.has_priorities();
        let scopes = || by_scope.keys().filter(|_| !has_priorities);
        Self {
            named_networks: scopes().filter_map(|scope| scope.network).collect(),
            named_origins: scopes().filter_map(|scope| scope.from).collect(),
            named_destinations: scopes().filter_map(|scope| scope.to).collect(),
            is_paid_at_the_gate: network
                .routes
                .iter()
                .map(|route| fares.is_paid_at_the_gate(&route.id))
                .collect(),
            networks,
            areas,
            by_scope,
            has_priorities,
        }
    }

    /// Places in `fares.legs`, of the rules that a passenger may choose among.
    pub fn matching(&self, network: &Network, fares: &LegFares, ride: Ride<'_>) -> Vec<usize> {
        let network_of = |leg| self.networks[route_of(network, leg)];
        let shared = network_of(&ride.0[0])
            .filter(|&first| ride.boardings().all(|leg| network_of(leg) == Some(first)));
        let origins = fits(&self.areas[ride.origin(network)], &self.named_origins);
        let destinations = fits(&self.areas[ride.destination(network)], &self.named_destinations);
        let is_during = |timeframe: &Option<String>, end: LegEnd| {
            timeframe.as_ref().is_none_or(|name| {
                fares.timeframes.get(name).into_iter().flatten().any(|hours| hours.contains(ride.time(end)))
            })
        };
        let mut ranked = Vec::new();
        for on in fits(shared.as_slice(), &self.named_networks) {
            for (from, to) in origins.iter().flat_map(|from| destinations.iter().map(move |to| (from, to))) {
                let scope = Scope { network: on.value, from: from.value, to: to.value };
                let is_exact = from.is_exact && to.is_exact;
                for &number in self.by_scope.get(&scope).into_iter().flatten() {
                    let rule = &fares.legs[number];
                    if is_during(&rule.departs, LegEnd::Departure)
                        && is_during(&rule.arrives, LegEnd::Arrival)
                    {
                        let rank =
                            if self.has_priorities { rule.priority.unwrap_or(0) } else { is_exact.into() };
                        ranked.push((rank, number));
                    }
                }
            }
        }
        let highest = ranked.iter().map(|&(rank, _)| rank).max();
        ranked.into_iter().filter(|&(rank, _)| Some(rank) == highest).map(|(_, number)| number).collect()
    }

    pub fn joins_any(&self, fares: &LegFares) -> bool {
        !fares.joins.is_empty() || self.is_paid_at_the_gate.iter().any(|&is_so| is_so)
    }

    /// The reference's effective fare legs: rides, with those that are joined taken together.
    pub fn fare_legs<'a>(&self, network: &Network, fares: &LegFares, legs: &'a [Leg]) -> Vec<Ride<'a>> {
        let is_joined = |before: &Leg, after: &Leg| {
            after.stays_aboard
                || self.stays_within_the_gates(network, [before, after])
                || fares.joins.iter().any(|join| joins(network, fares, join, [before, after]))
        };
        legs.chunk_by(is_joined).map(Ride).collect()
    }

    fn stays_within_the_gates(&self, network: &Network, [before, after]: [&Leg; 2]) -> bool {
        let [from, to] = [before, after].map(|leg| route_of(network, leg));
        self.is_paid_at_the_gate[from]
            && self.networks[from] == self.networks[to]
            && network.call(before.trip, before.alight).station
                == network.call(after.trip, after.board).station
    }
}

fn joins(network: &Network, fares: &LegFares, join: &Join, [before, after]: [&Leg; 2]) -> bool {
    let is_on = |name: &Option<String>, leg| {
        name.is_none() || fares.networks.get(&network.routes[route_of(network, leg)].id) == name.as_ref()
    };
    let [off, on] = [network.call(before.trip, before.alight), network.call(after.trip, after.board)]
        .map(|call| &network.platforms[call.platform]);
    let is_there = [(&join.from_stop, off), (&join.to_stop, on)].into_iter().all(|(place, platform)| {
        place.as_ref().map_or(off.station == on.station, |place| {
            *place == network.stops[platform.stop].id || *place == network.stations[platform.station].id
        })
    });
    is_there && is_on(&join.from_network, before) && is_on(&join.to_network, after)
}
