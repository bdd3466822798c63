//! All that a network states about fares.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::leg_fares::LegFares;
use super::money::checked_price;
use super::ticket::Ticket;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fares {
    /// Of every price that names no other.
    pub currency: String,
    pub tickets: Vec<Ticket>,
    /// The zone of a stop or station, by its id. A station that is not listed is a zone of its own.
    pub zones: BTreeMap<String, String>,
    /// The agency of a route, by its id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub agencies: BTreeMap<String, String>,
    /// In place of tickets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by_leg: Option<LegFares>,
    /// The feed has fares that could not be used, so travel is not free but has no known price.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unknown: bool,
}

impl Fares {
    /// For fares from a project file.
    pub fn check(&self) -> Result<(), String> {
        for ticket in &self.tickets {
            checked_price(ticket.price)?;
            if let Some(agency) = &ticket.agency
                && !ticket.valid.iter().any(|rule| rule.line.is_some())
                && !self.agencies.values().any(|own| own == agency)
            {
                return Err(format!(
                    "a ticket is of the agency \"{agency}\", which has no line in `agencies`"
                ));
            }
        }
        match &self.by_leg {
            Some(_) if !self.tickets.is_empty() => Err("give `tickets` or `by_leg`, not both".to_string()),
            Some(by_leg) => by_leg.check(),
            None => Ok(()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.tickets.is_empty() && self.by_leg.is_none() && !self.unknown
    }

    /// The currency of a price that may name its own.
    pub fn currency_of<'a>(&'a self, own: &'a Option<String>) -> &'a str {
        own.as_deref().unwrap_or(&self.currency)
    }

    /// Each once, the main one first.
    pub fn currencies(&self) -> Vec<&str> {
        let prices = self.by_leg.iter().flat_map(LegFares::prices).map(|price| &price.currency);
        let mut currencies = vec![self.currency.as_str()];
        for currency in self.tickets.iter().map(|ticket| &ticket.currency).chain(prices).flatten() {
            if !currencies.contains(&currency.as_str()) {
                currencies.push(currency);
            }
        }
        currencies
    }

    /// Whether a rule of the ticket that names `line`, or no line, holds on a route.
    pub fn holds_on(&self, ticket: &Ticket, line: Option<&str>, route: &str) -> bool {
        match (line, &ticket.agency) {
            (Some(line), _) => line == route,
            (None, Some(agency)) => self.agencies.get(route) == Some(agency),
            (None, None) => true,
        }
    }

    /// The routes that a ticket is sold for from end to end. No fallback holds on them, or one that
    /// allows changes would undercut their own fare.
    pub fn routes_with_own_ticket(&self) -> BTreeSet<&str> {
        let rules = self.tickets.iter().filter(|ticket| !ticket.fallback).flat_map(|ticket| &ticket.valid);
        rules.filter(|rule| rule.zones().next().is_none()).filter_map(|rule| rule.line.as_deref()).collect()
    }

    /// The zone of a stop, given its station's id too.
    pub fn zone_of<'a>(&'a self, stop: &str, station: &'a str) -> &'a str {
        self.zones.get(stop).or(self.zones.get(station)).map_or(station, String::as_str)
    }

    /// Puts a new stop in the zone, the areas and the joins of the one that it replaces.
    pub fn copy_stop(&mut self, old: &str, new: &str) {
        if let Some(zone) = self.zones.get(old).cloned() {
            self.zones.insert(new.to_string(), zone);
        }
        if let Some(by_leg) = &mut self.by_leg {
            by_leg.copy_stop(old, new);
        }
    }

    /// Whether a ride may cost more on one of two routes than on the other.
    pub fn tell_apart(&self, routes: [&str; 2]) -> bool {
        let [first, second] = routes.map(|route| {
            let rules = self.tickets.iter().map(|ticket| {
                let own =
                    ticket.rules().iter().filter(|rule| self.holds_on(ticket, rule.line.as_deref(), route));
                own.map(|rule| [&rule.from, &rule.to, &rule.through]).collect::<BTreeSet<_>>()
            });
            (rules.collect::<Vec<_>>(), self.by_leg.as_ref().and_then(|by_leg| by_leg.networks.get(route)))
        });
        first != second
    }
}
