//! Fares by tickets.
//!
//! A passenger buys as few tickets as will cover the journey, and of those the cheapest, so a fare
//! from gate to gate is paid once however many trains it takes. Every run of rides is tried as one ticket.

use std::collections::BTreeSet;
use std::slice;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fare::Fare;
use super::lower_bound::{Ends, Step, ZoneId, cheapest_chain};
use super::names::Names;
use super::ride::{Ride, route_of};
use crate::access::Leg;
use crate::model::fares::Validity;
use crate::model::{IdVec, Network, PlatformId, RouteId};

/// The tickets that are sold in one currency.
pub struct Tickets {
    currency: usize,
    zones: IdVec<PlatformId, ZoneId>,
    /// A station that is a zone only for want of one is passed unnoticed, unless a rule names it.
    noticed: FxHashSet<ZoneId>,
    has_own_ticket: IdVec<RouteId, bool>,
    /// By the zones that they lead from and to, and in order of ticket. `None` is any zone.
    rules: FxHashMap<[Option<ZoneId>; 2], Vec<Rule>>,
    dearest: f64,
}

#[derive(Clone, Copy)]
struct Rule {
    /// Places in `Fares::tickets`, and in that ticket's `rules`.
    ticket: usize,
    row: usize,
    through: Option<ZoneId>,
}

/// What covers the first rides of a journey. The least is the best.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Purchase {
    rides_without: u32,
    fallbacks: u32,
    tickets: u32,
    price: f64,
}

impl Purchase {
    fn and(self, more: Self) -> Self {
        Self {
            rides_without: self.rides_without + more.rides_without,
            fallbacks: self.fallbacks + more.fallbacks,
            tickets: self.tickets + more.tickets,
            price: self.price + more.price,
        }
    }

    fn or(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl Tickets {
    pub fn new(network: &Network, currency: usize) -> Self {
        let (fares, mut names) = (&network.fares, Names::new());
        let zones = network.platforms.iter().map(|platform| {
            let (stop, station) = (&network.stops[platform.stop].id, &network.stations[platform.station].id);
            names.id(fares.zone_of(stop, station))
        });
        let zones = zones.collect();
        let named = fares.tickets.iter().flat_map(|ticket| &ticket.valid).flat_map(Validity::zones);
        let noticed = fares.zones.values().chain(named).map(|zone| names.id(zone)).collect();
        let own = fares.routes_with_own_ticket();
        let has_own_ticket = network.routes.iter().map(|route| own.contains(route.id.as_str())).collect();
        let mut this =
            Self { currency, zones, noticed, has_own_ticket, rules: FxHashMap::default(), dearest: 0.0 };
        let currency = fares.currencies()[currency];
        for (number, ticket) in fares.tickets.iter().enumerate() {
            if fares.currency_of(&ticket.currency) != currency {
                continue;
            }
            this.dearest = this.dearest.max(ticket.price);
            for (row, rule) in ticket.rules().iter().enumerate() {
                let [from, to, through] = [&rule.from, &rule.to, &rule.through].map(|zone| names.id_of(zone));
                this.rules.entry([from, to]).or_default().push(Rule { ticket: number, row, through });
            }
        }
        this
    }

    fn zones_passed(&self, network: &Network, ride: Ride<'_>) -> BTreeSet<ZoneId> {
        let calls = ride.0.iter().flat_map(|leg| leg.calls(network));
        calls.map(|call| self.zones[call.platform]).filter(|zone| self.noticed.contains(zone)).collect()
    }

    /// Whether one ticket, by those of its `rules` that lead between the right zones, covers the ride.
    fn covers(&self, network: &Network, rules: &[Rule], ride: Ride<'_>, routes: &[RouteId]) -> bool {
        let ticket = &network.fares.tickets[rules[0].ticket];
        let holds = |rule: &Rule, route: RouteId| {
            network.fares.holds_on(
                ticket,
                ticket.rules()[rule.row].line.as_deref(),
                &network.routes[route].id,
            )
        };
        let is_in_time = |most: u32| {
            let mut waits = ride.boardings().map(|leg| (leg.departure - ride.0[0].departure).seconds());
            waits.all(|seconds| i64::from(seconds) <= i64::from(most))
        };
        let passes_its_zones = || {
            let in_force = rules.iter().filter(|rule| routes.iter().any(|&route| holds(rule, route)));
            let named: BTreeSet<ZoneId> = in_force.filter_map(|rule| rule.through).collect();
            named.is_empty() || named == self.zones_passed(network, ride)
        };
        ticket.changes.is_none_or(|most| ride.boardings().count() <= usize::from(most) + 1)
            && !(ticket.fallback && routes.iter().any(|&route| self.has_own_ticket[route]))
            && ticket.seconds.is_none_or(is_in_time)
            && routes.iter().all(|&route| rules.iter().any(|rule| holds(rule, route)))
            && passes_its_zones()
    }

    fn one_ticket(&self, network: &Network, ride: Ride<'_>) -> Option<Purchase> {
        let [from, to] = [ride.origin(network), ride.destination(network)].map(|end| Some(self.zones[end]));
        let keys = [[from, to], [from, None], [None, to], [None, None]];
        let mut rules: Vec<Rule> =
            keys.iter().filter_map(|key| self.rules.get(key)).flatten().copied().collect();
        rules.sort_by_key(|rule| rule.ticket);
        let best_on = |routes: Vec<RouteId>| {
            let by_ticket = rules.chunk_by(|a, b| a.ticket == b.ticket);
            let valid = by_ticket.filter(|rules| self.covers(network, rules, ride, &routes));
            let bought = valid.map(|rules| &network.fares.tickets[rules[0].ticket]).map(|ticket| Purchase {
                rides_without: 0,
                fallbacks: ticket.fallback.into(),
                tickets: 1,
                price: ticket.price,
            });
            bought.reduce(Purchase::or)
        };
        // Staying aboard costs no second fare, so failing a ticket for every route, those boarded decide.
        best_on(ride.0.iter().map(|leg| route_of(network, leg)).collect())
            .or_else(|| best_on(ride.boardings().map(|leg| route_of(network, leg)).collect()))
    }

    pub fn fare(&self, network: &Network, legs: &[Leg]) -> Fare {
        let without = Purchase { rides_without: 1, price: self.dearest, ..Purchase::default() };
        // For each leg that is boarded so far: its place, and the best for the legs before it.
        let (mut starts, mut best, mut end) = (Vec::new(), Purchase::default(), 0);
        for ride in Ride::all(legs) {
            starts.push((end, best));
            end += ride.0.len();
            let bought = starts.iter().filter_map(|&(start, before)| {
                Some(before.and(self.one_ticket(network, Ride(&legs[start..end]))?))
            });
            best = bought.fold(best.and(without), Purchase::or);
        }
        Fare { price: best.price, is_assumed: best.rides_without > 0, currency: self.currency, medium: None }
    }

    pub fn least(&self, network: &Network, ends: &Ends) -> f64 {
        let steps = self.rules.iter().flat_map(|(&[from, to], rules)| {
            rules.iter().map(move |rule| Step { from, to, price: network.fares.tickets[rule.ticket].price })
        });
        let chain = cheapest_chain(network, steps, |platform| slice::from_ref(&self.zones[platform]), ends);
        chain.map_or(self.dearest, |price| price.min(self.dearest))
    }
}
