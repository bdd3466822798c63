//! What a journey's tickets cost.
//!
//! A passenger buys as few tickets as will cover the journey, and of those the cheapest, so a fare
//! from gate to gate is paid once however many trains it takes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::access::Leg;
use crate::model::fares::Validity;
use crate::model::{CallId, Duration, Id, IdVec, Network, PlatformId, RouteId, StationId, TripId, id_types};

id_types!(ZoneId);

/// `None` is any zone.
type Zones = [Option<ZoneId>; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fare {
    pub price: f64,
    /// Some leg has no ticket, and is counted at the dearest one's price.
    pub is_assumed: bool,
}

impl Fare {
    /// `12 INR`.
    pub fn describe(self, network: &Network) -> String {
        let price = self.price;
        let price = if price.fract() == 0.0 { price.to_string() } else { format!("{price:.2}") };
        if self.is_assumed {
            "no fare stated".to_string()
        } else {
            format!("{price} {}", network.fares.currency).trim().to_string()
        }
    }
}

pub struct Tariff {
    zones: IdVec<PlatformId, ZoneId>,
    zone_count: usize,
    /// Each ticket that is valid between two zones, with the route that it is valid on.
    valid: FxHashMap<Zones, Vec<(usize, Option<RouteId>)>>,
    dearest: f64,
    /// No ticket allows a change, so what has been paid stays paid.
    pub is_by_leg: bool,
}

impl Tariff {
    pub fn new(network: &Network) -> Self {
        let (fares, mut known) = (&network.fares, FxHashMap::<&str, ZoneId>::default());
        let zones = network.platforms.iter().map(|platform| {
            let (stop, station, next) = (
                &network.stops[platform.stop].id,
                &network.stations[platform.station].id,
                ZoneId::new(known.len()),
            );
            *known
                .entry(fares.zones.get(stop).or(fares.zones.get(station)).unwrap_or(station))
                .or_insert(next)
        });
        let (zones, mut valid) = (zones.collect(), FxHashMap::<_, Vec<_>>::default());
        let routes: FxHashMap<&str, RouteId> =
            network.routes.entries().map(|(id, route)| (route.id.as_str(), id)).collect();
        for (number, ticket) in fares.tickets.iter().enumerate() {
            let everywhere = ticket.valid.is_empty().then(Validity::default);
            for Validity { from, to, line } in ticket.valid.iter().chain(&everywhere) {
                // A rule for a zone or route that no train serves is of no use.
                let [from, to] = [from, to].map(|zone| {
                    zone.as_deref().map_or(Some(None), |zone| known.get(zone).copied().map(Some))
                });
                if let (Some(from), Some(to), Some(route)) =
                    (from, to, line.as_deref().map_or(Some(None), |id| routes.get(id).copied().map(Some)))
                {
                    valid.entry([from, to]).or_default().push((number, route));
                }
            }
        }
        let (dearest, is_by_leg) = (
            fares.tickets.iter().map(|ticket| ticket.price).fold(0.0, f64::max),
            fares.tickets.iter().all(|ticket| ticket.changes == Some(0)),
        );
        Self { zones, zone_count: known.len(), valid, dearest, is_by_leg }
    }

    fn one_ticket(&self, network: &Network, legs: &[Leg]) -> Option<f64> {
        let (first, last) = (legs.first()?, legs.last()?);
        let zone = |trip: TripId, call: CallId| Some(self.zones[network.call(trip, call).platform]);
        let (from, to) = (zone(first.trip, first.board), zone(last.trip, last.alight));
        let rules = [[from, to], [from, None], [None, to], [None, None]]
            .into_iter()
            .filter_map(|zones| self.valid.get(&zones))
            .flatten();
        let covers = |number: usize| {
            let (ticket, own) =
                (&network.fares.tickets[number], rules.clone().filter(|rule| rule.0 == number));
            ticket.changes.is_none_or(|most| legs.len() <= usize::from(most) + 1)
                && ticket.seconds.is_none_or(|most| {
                    last.departure - first.departure <= Duration::from_seconds(most.min(1 << 30) as i32)
                })
                && legs.iter().all(|leg| {
                    own.clone().any(|rule| rule.1.is_none_or(|route| route == network.trips[leg.trip].route))
                })
        };
        rules
            .clone()
            .filter(|rule| covers(rule.0))
            .map(|rule| network.fares.tickets[rule.0].price)
            .reduce(f64::min)
    }

    /// `None` where the network states no fares.
    pub fn fare(&self, network: &Network, legs: &[Leg]) -> Option<Fare> {
        // For the first so many legs: those with no ticket, the tickets, and the price.
        let mut best = vec![(0, 0, 0.0)];
        for end in (1..=legs.len()).filter(|_| !network.fares.tickets.is_empty()) {
            let bought = (0..end).filter_map(|start| {
                Some((
                    best[start].0,
                    best[start].1 + 1,
                    best[start].2 + self.one_ticket(network, &legs[start..end])?,
                ))
            });
            let without = (best[end - 1].0 + 1, best[end - 1].1, best[end - 1].2 + self.dearest);
            best.push(bought.fold(without, |best, other| if other < best { other } else { best }));
        }
        best.get(legs.len()).map(|&(without, _, price)| Fare { price, is_assumed: without > 0 })
    }

    /// No journey between these stations costs less: the cheapest chain of tickets, whatever the trains.
    pub fn least(&self, network: &Network, origins: &[StationId], destinations: &[StationId]) -> f64 {
        let anywhere = self.zone_count;
        let mut steps = vec![Vec::new(); anywhere + 2];
        for (zones, rules) in &self.valid {
            let price = rules.iter().map(|rule| network.fares.tickets[rule.0].price).fold(f64::MAX, f64::min);
            steps[zones[0].map_or(anywhere, Id::index)]
                .push((zones[1].map_or(anywhere + 1, Id::index), price));
        }
        for (from, changes) in network.changes.entries().filter(|_| self.dearest > 0.0) {
            steps[self.zones[from].index()]
                .extend(changes.iter().map(|change| (self.zones[change.to].index(), 0.0)));
        }
        let zones_of = |stations: &[StationId]| {
            stations
                .iter()
                .flat_map(|&station| &network.platforms_at[station])
                .map(|&platform| self.zones[platform].index())
                .collect::<Vec<_>>()
        };
        // A first ticket is always bought, even within one zone. Prices are never negative, so their bits order them.
        let mut starts = zones_of(origins);
        starts.push(anywhere);
        let tickets = starts.iter().flat_map(|&zone| &steps[zone]);
        let cheapest = self
            .valid
            .values()
            .flatten()
            .map(|rule| network.fares.tickets[rule.0].price)
            .fold(self.dearest, f64::min);
        let mut open: BinaryHeap<_> =
            tickets.map(|&(zone, price)| Reverse((price.to_bits(), zone))).collect();
        let (ends, mut is_done) = (zones_of(destinations), vec![false; steps.len()]);
        while let Some(Reverse((bits, zone))) = open.pop() {
            let price = f64::from_bits(bits);
            if zone > anywhere || ends.contains(&zone) {
                return price.clamp(cheapest, self.dearest);
            }
            if !std::mem::replace(&mut is_done[zone], true) {
                open.extend(
                    steps[zone].iter().map(|&(next, more)| Reverse(((price + more).to_bits(), next))),
                );
            }
        }
        self.dearest
    }
}
