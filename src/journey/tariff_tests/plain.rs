//! Prices a journey by trying every purchase, straight from the names in the fares.

use std::collections::BTreeSet;

use crate::access::Leg;
use crate::model::fares::{Charge, LegEnd, LegFares, LegRule, Ticket, TransferRule, Validity};
use crate::model::{CallId, Network, TripId};

/// The price and its currency, if the network states one.
pub fn plain_fare<'a>(network: &'a Network, legs: &[Leg]) -> Option<(f64, &'a str)> {
    network.fares.currencies().into_iter().find_map(|currency| {
        let price = match &network.fares.by_leg {
            Some(fares) => ByProducts { network, fares, currency }.price(legs),
            None => by_tickets(network, currency, legs)
                .into_iter()
                .map(rank)
                .min_by(|a, b| a.partial_cmp(b).unwrap())
                .map(|best| best[2]),
        };
        Some((price?, currency))
    })
}

/// The ids of the stop and its station.
fn place(network: &Network, trip: TripId, call: CallId) -> [&str; 2] {
    let stop = &network.stops[network.trips[trip].calls[call].stop];
    [&stop.id, &network.stations[stop.station].id]
}

fn ends<'a>(network: &'a Network, legs: &[Leg]) -> [[&'a str; 2]; 2] {
    let (first, last) = (legs[0], legs[legs.len() - 1]);
    [place(network, first.trip, first.board), place(network, last.trip, last.alight)]
}

fn route<'a>(network: &'a Network, leg: &Leg) -> &'a str {
    &network.routes[network.trips[leg.trip].route].id
}

fn rank(tickets: Vec<&Ticket>) -> [f64; 3] {
    let fallbacks = tickets.iter().filter(|ticket| ticket.fallback).count();
    [fallbacks as f64, tickets.len() as f64, tickets.iter().map(|ticket| ticket.price).sum()]
}

/// For every way to cut the journey at its changes, the best tickets that cover the parts.
fn by_tickets<'a>(network: &'a Network, currency: &str, legs: &[Leg]) -> Vec<Vec<&'a Ticket>> {
    if legs.is_empty() {
        return vec![Vec::new()];
    }
    let mut purchases = Vec::new();
    for cut in (1..=legs.len()).filter(|&cut| legs.get(cut).is_none_or(|leg| !leg.stays_aboard)) {
        let best = |every_route: bool| {
            let tickets = network.fares.tickets.iter();
            let sold = tickets.filter(|ticket| network.fares.currency_of(&ticket.currency) == currency);
            sold.filter(|ticket| covers(network, ticket, &legs[..cut], every_route))
                .min_by_key(|ticket| (ticket.fallback, ticket.price as u32))
        };
        if let Some(ticket) = best(true).or(best(false)) {
            purchases.extend(
                by_tickets(network, currency, &legs[cut..])
                    .into_iter()
                    .map(|rest| [vec![ticket], rest].concat()),
            );
        }
    }
    purchases
}

fn covers(network: &Network, ticket: &Ticket, legs: &[Leg], every_route: bool) -> bool {
    let fares = &network.fares;
    let zone = |[stop, station]: [&str; 2]| {
        fares.zones.get(stop).or(fares.zones.get(station)).map_or(station, |zone| zone).to_string()
    };
    let [from, to] = ends(network, legs).map(zone);
    let boarded: Vec<&Leg> = legs.iter().filter(|leg| !leg.stays_aboard).collect();
    let every_rule =
        || fares.tickets.iter().flat_map(|other| other.valid.iter().map(move |rule| (other, rule)));
    let mut named = BTreeSet::new();
    for route in legs.iter().filter(|leg| every_route || !leg.stays_aboard).map(|leg| route(network, leg)) {
        let is_its_agency = ticket.agency.is_none() || ticket.agency.as_ref() == fares.agencies.get(route);
        let applies = |rule: &&Validity| {
            rule.from.iter().all(|own| *own == from)
                && rule.to.iter().all(|own| *own == to)
                && rule.line.as_ref().map_or(is_its_agency, |line| line == route)
        };
        let whole_route = Validity { line: Some(route.to_string()), ..Validity::default() };
        let is_displaced =
            ticket.fallback && every_rule().any(|(other, rule)| !other.fallback && *rule == whole_route);
        if is_displaced || !ticket.rules().iter().any(|rule| applies(&rule)) {
            return false;
        }
        named.extend(ticket.rules().iter().filter(applies).filter_map(|rule| rule.through.clone()));
    }
    let calls = legs.iter().flat_map(|leg| {
        network.trips[leg.trip]
            .calls
            .ids()
            .filter(|call| (leg.board..=leg.alight).contains(call))
            .map(|call| place(network, leg.trip, call))
    });
    let is_known = |zone: &String| {
        fares.zones.values().any(|own| own == zone)
            || every_rule().any(|(_, rule)| rule.zones().any(|own| own == zone))
    };
    (named.is_empty() || named == calls.map(zone).filter(is_known).collect())
        && ticket.changes.is_none_or(|most| boarded.len() - 1 <= most.into())
        && ticket.seconds.is_none_or(|most| {
            boarded.iter().all(|leg| (leg.departure - legs[0].departure).seconds() <= most as i32)
        })
}

struct ByProducts<'a> {
    network: &'a Network,
    fares: &'a LegFares,
    currency: &'a str,
}

/// The media that a passenger pays legs with, and transfers.
struct Wallet<'a> {
    legs: &'a [&'a str],
    transfers: &'a [&'a str],
}

impl<'a> ByProducts<'a> {
    fn price(&self, legs: &[Leg]) -> Option<f64> {
        let rides: Vec<&[Leg]> =
            legs.chunk_by(|before, after| after.stays_aboard || self.is_joined(before, after)).collect();
        let mut choices = vec![Vec::new()];
        for ride in &rides {
            let rules = self.matching(ride);
            choices = choices
                .iter()
                .flat_map(|before| rules.iter().map(move |&rule| [&before[..], &[rule]].concat()))
                .collect();
        }
        let cheapest = |wallet: Wallet<'_>| {
            choices.iter().filter_map(|rules| self.total(&rides, rules, &wallet)).reduce(f64::min)
        };
        let media = self.fares.media();
        let with_one =
            media.chunks(1).chain([&[][..]]).filter_map(|own| cheapest(Wallet { legs: own, transfers: own }));
        with_one.reduce(f64::min).or(cheapest(Wallet { legs: &media, transfers: &[] }))
    }

    fn network_of(&self, leg: &Leg) -> Option<&'a String> {
        self.fares.networks.get(route(self.network, leg))
    }

    fn is_joined(&self, before: &Leg, after: &Leg) -> bool {
        let (off, on) =
            (place(self.network, before.trip, before.alight), place(self.network, after.trip, after.board));
        if self.fares.joins.is_empty() && self.fares.transfers.is_empty() {
            let (own, rules) = (self.network_of(before), &self.fares.legs);
            let is_named = rules.iter().any(|rule| rule.network.as_ref() == own);
            let holds = |rule: &&LegRule| match &rule.network {
                Some(name) => Some(name) == own,
                None => own.is_none() || !is_named || self.fares.has_priorities(),
            };
            let mut sold = rules.iter().filter(holds).filter(|rule| self.fares.is_sold(&rule.product));
            return off[1] == on[1]
                && own == self.network_of(after)
                && sold.clone().count() > 0
                && !sold.any(|rule| rule.from.is_some() || rule.to.is_some());
        }
        self.fares.joins.iter().any(|join| {
            let is_there = match (&join.from_stop, &join.to_stop) {
                (Some(from), Some(to)) => off.contains(&from.as_str()) && on.contains(&to.as_str()),
                _ => off[1] == on[1],
            };
            is_there
                && join.from_network.iter().all(|name| self.network_of(before) == Some(name))
                && join.to_network.iter().all(|name| self.network_of(after) == Some(name))
        })
    }

    /// The steps of the reference's `fare_leg_rules.txt`.
    fn matching(&self, ride: &[Leg]) -> Vec<&'a LegRule> {
        let (fares, has_priorities) = (self.fares, self.fares.has_priorities());
        let boarded: BTreeSet<_> =
            ride.iter().filter(|leg| !leg.stays_aboard).map(|leg| self.network_of(leg)).collect();
        let networks: Vec<String> =
            boarded.iter().flatten().filter(|_| boarded.len() == 1).map(|&name| name.clone()).collect();
        let [from, to] = ends(self.network, ride).map(|[stop, station]| fares.areas_of(stop, station));
        let fits = |rule: &LegRule, field: fn(&LegRule) -> &Option<String>, own: &[String], exactly: bool| {
            let is_unnamed =
                |name: &String| fares.legs.iter().all(|other| field(other).as_ref() != Some(name));
            match field(rule) {
                Some(name) => own.contains(name),
                None => {
                    has_priorities || own.iter().all(is_unnamed) || !exactly && own.iter().any(is_unnamed)
                }
            }
        };
        let is_during = |name: &Option<String>, time| {
            name.iter().all(|name| {
                fares.timeframes[name].iter().any(|hours| hours.start <= time && time < hours.end)
            })
        };
        let matching = |exactly: bool| -> Vec<&LegRule> {
            let matches = |rule: &&LegRule| {
                fits(rule, |rule| &rule.network, &networks, exactly)
                    && fits(rule, |rule| &rule.from, from, exactly)
                    && fits(rule, |rule| &rule.to, to, exactly)
                    && is_during(&rule.departs, ride[0].departure)
                    && is_during(&rule.arrives, ride[ride.len() - 1].arrival)
            };
            fares.legs.iter().filter(matches).collect()
        };
        let mut rules =
            Some(matching(true)).filter(|rules| !rules.is_empty()).unwrap_or_else(|| matching(false));
        let highest = rules.iter().filter_map(|rule| rule.priority).max();
        rules.retain(|rule| rule.priority == highest);
        rules
    }

    fn cost(&self, product: &str, media: &[&str]) -> Option<f64> {
        let prices = self.fares.products[product].iter().filter(|price| {
            self.network.fares.currency_of(&price.currency) == self.currency
                && price.medium.iter().all(|medium| media.contains(&medium.as_str()))
        });
        prices.map(|price| price.amount).reduce(f64::min)
    }

    /// The steps of the reference's `fare_transfer_rules.txt`, with one rule chosen for each ride.
    fn total(&self, rides: &[&[Leg]], rules: &[&LegRule], wallet: &Wallet<'_>) -> Option<f64> {
        let prices: Vec<f64> =
            rules.iter().map(|rule| self.cost(&rule.product, wallet.legs)).collect::<Option<_>>()?;
        let time = |at: usize, end| {
            if end == LegEnd::Departure {
                rides[at][0].departure
            } else {
                rides[at][rides[at].len() - 1].arrival
            }
        };
        // The transfer rule taken onto each ride.
        let (mut total, mut taken) = (prices[0], vec![None::<&TransferRule>]);
        for at in 1..rides.len() {
            let fits = |transfer: &TransferRule,
                        side: fn(&TransferRule) -> &Option<String>,
                        group: &Option<String>| {
                side(transfer) == group
                    || side(transfer).is_none()
                        && self.fares.transfers.iter().all(|other| side(other) != group)
            };
            let offers = self.fares.transfers.iter().filter_map(|transfer| {
                let is_alike = |other: &&Option<&TransferRule>| {
                    other.is_some_and(|other| (&other.from, &other.to) == (&transfer.from, &transfer.to))
                };
                let count = 1 + taken.iter().rev().take_while(is_alike).count();
                let holds = fits(transfer, |rule| &rule.from, &rules[at - 1].group)
                    && fits(transfer, |rule| &rule.to, &rules[at].group)
                    && transfer.count.is_none_or(|most| count <= most as usize)
                    && transfer.within.is_none_or(|limit| {
                        (time(at, limit.to) - time(at - count, limit.from)).seconds() <= limit.seconds as i32
                    });
                let amount = transfer
                    .product
                    .as_ref()
                    .map_or(Some(0.0), |product| self.cost(product, wallet.transfers))?;
                let total = match transfer.charge {
                    Charge::BesideBothLegs => total + amount + prices[at],
                    Charge::InsteadOfBothLegs if taken[at - 1].is_none() => total - prices[at - 1] + amount,
                    _ => total + amount,
                };
                holds.then_some((transfer, total))
            });
            let best =
                offers.min_by_key(|&(transfer, total)| (transfer.count.unwrap_or(u32::MAX), total as i32));
            total = best.map_or(total + prices[at], |(_, total)| total);
            taken.push(best.map(|(transfer, _)| transfer));
        }
        Some(total.max(0.0))
    }
}
