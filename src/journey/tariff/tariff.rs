//! A network's fares, indexed for pricing journeys.

use super::fare::Fare;
use super::lower_bound::Ends;
use super::products::Products;
use super::ride::Ride;
use super::tickets::Tickets;
use crate::access::Leg;
use crate::model::{Network, StationId};

pub struct Tariff {
    /// For each currency, as prices in two are never added up.
    tickets: Vec<Tickets>,
    products: Option<Products>,
    /// What has been paid stays paid: the legs before a change never cost more than the whole journey.
    /// That does not hold for the legs before staying aboard, as a longer ride can cost less.
    pub is_by_leg: bool,
}

impl Tariff {
    pub fn new(network: &Network) -> Self {
        let fares = &network.fares;
        let currencies = if fares.by_leg.is_some() { 0 } else { fares.currencies().len() };
        let products = fares.by_leg.as_ref().map(|by_leg| Products::new(network, by_leg));
        let is_by_leg = match products.as_ref().zip(fares.by_leg.as_ref()) {
            Some((products, by_leg)) => products.is_by_leg(by_leg),
            None => currencies == 1 && fares.tickets.iter().all(|ticket| ticket.changes == Some(0)),
        };
        Self {
            tickets: (0..currencies).map(|currency| Tickets::new(network, currency)).collect(),
            products,
            is_by_leg,
        }
    }

    /// `None` where the network states no fares. A journey with no legs is free.
    pub fn fare(&self, network: &Network, legs: &[Leg]) -> Option<Fare> {
        if network.fares.is_empty() {
            return None;
        }
        match self.products.as_ref().zip(network.fares.by_leg.as_ref()) {
            Some((products, by_leg)) => Some(products.fare(network, by_leg, legs)),
            None => self
                .tickets
                .iter()
                .map(|tickets| tickets.fare(network, legs))
                .min_by_key(|fare| fare.is_assumed),
        }
    }

    /// The smallest parts of a journey that can have a fare.
    pub(super) fn rides<'a>(&self, network: &Network, legs: &'a [Leg]) -> Vec<Ride<'a>> {
        match self.products.as_ref().zip(network.fares.by_leg.as_ref()) {
            Some((products, by_leg)) => products.rules.fare_legs(network, by_leg, legs),
            None => Ride::all(legs),
        }
    }

    /// No journey from one of `origins` to one of `destinations` costs less, even with a walk at either end.
    pub fn least(&self, network: &Network, origins: &[StationId], destinations: &[StationId]) -> f64 {
        if network.fares.is_empty() {
            return 0.0;
        }
        let Some(ends) = &Ends::new(network, origins, destinations) else { return 0.0 };
        match self.products.as_ref().zip(network.fares.by_leg.as_ref()) {
            Some((products, by_leg)) => products.least(network, by_leg, ends),
            None => self.tickets.iter().map(|tickets| tickets.least(network, ends)).fold(f64::MAX, f64::min),
        }
    }
}
