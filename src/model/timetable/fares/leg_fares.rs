//! GTFS-Fares v2, for one rider on one service date: a product for each leg, and rules for transfers.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::money::{checked_amount, checked_price};
use crate::model::time::Time;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LegFares {
    /// Whose prices these are, such as `Adult`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rider: Option<String>,
    /// A product with no price is not sold to this rider.
    pub products: BTreeMap<String, Vec<Price>>,
    /// The network of a route, by its id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub networks: BTreeMap<String, String>,
    /// The areas of a stop, or else of its station, by its id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub areas: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub timeframes: BTreeMap<String, Vec<Hours>>,
    pub legs: Vec<LegRule>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub joins: Vec<Join>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub transfers: Vec<TransferRule>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Price {
    pub amount: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// The name of the card, app or paper that it is paid with; with none, any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub medium: Option<String>,
}

/// From `start` until just before `end`, on the service date's clock: 25:00 is in the next morning.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hours {
    #[serde(serialize_with = "write_time", deserialize_with = "read_time")]
    pub start: Time,
    #[serde(serialize_with = "write_time", deserialize_with = "read_time")]
    pub end: Time,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LegRule {
    pub product: String,
    /// What transfer rules know it by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<String>,
    /// An area.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// A timeframe.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub departs: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arrives: Option<String>,
    /// If any rule has one, a network or area that is left out is any at all. Otherwise it is any
    /// that no rule names in that field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub priority: Option<u32>,
}

/// A change across which two legs are priced as one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Join {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_network: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_network: Option<String>,
    /// A stop or station. With neither end given, the change must be within one station.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_stop: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to_stop: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TransferRule {
    /// A group of leg rules; with none, any that no transfer rule names in this field.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    pub charge: Charge,
    /// With none, the transfer itself is free.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub product: Option<String>,
    /// How many transfers in a row it may span; with none, any number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within: Option<TimeLimit>,
}

/// How a transfer's product is paid: `fare_transfer_type` 0, 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Charge {
    InsteadOfNextLeg,
    BesideBothLegs,
    /// The leg before is let off only if no transfer led to it.
    InsteadOfBothLegs,
}

/// From an end of the first leg to an end of the last.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TimeLimit {
    pub seconds: u32,
    pub from: LegEnd,
    pub to: LegEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LegEnd {
    Departure,
    Arrival,
}

impl LegRule {
    fn scope_and_priority(&self) -> ([&Option<String>; 3], u32) {
        ([&self.network, &self.from, &self.to], self.priority.unwrap_or(0))
    }
}

impl Charge {
    /// By `fare_transfer_type`.
    pub const ALL: [Self; 3] = [Self::InsteadOfNextLeg, Self::BesideBothLegs, Self::InsteadOfBothLegs];
}

impl TimeLimit {
    /// `from` and `to`, by `duration_limit_type`.
    pub const SPANS: [[LegEnd; 2]; 4] = [
        [LegEnd::Departure, LegEnd::Arrival],
        [LegEnd::Departure, LegEnd::Departure],
        [LegEnd::Arrival, LegEnd::Departure],
        [LegEnd::Arrival, LegEnd::Arrival],
    ];
}

impl Hours {
    pub fn contains(self, time: Time) -> bool {
        (self.start..self.end).contains(&time)
    }
}

fn write_time<S: Serializer>(time: &Time, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(time)
}

fn read_time<'de, D: Deserializer<'de>>(input: D) -> Result<Time, D::Error> {
    let text = String::deserialize(input)?;
    Time::parse(&text).ok_or_else(|| D::Error::custom(Time::complaint(&text)))
}

impl LegFares {
    pub fn prices(&self) -> impl Iterator<Item = &Price> {
        self.products.values().flatten()
    }

    /// The names of the fare media, each once.
    pub fn media(&self) -> Vec<&str> {
        let mut media: Vec<&str> = self.prices().filter_map(|price| price.medium.as_deref()).collect();
        media.sort_unstable();
        media.dedup();
        media
    }

    /// The areas of a stop, given its station's id too.
    pub fn areas_of(&self, stop: &str, station: &str) -> &[String] {
        self.areas.get(stop).or(self.areas.get(station)).map_or(&[], Vec::as_slice)
    }

    pub fn is_sold(&self, product: &str) -> bool {
        self.products.get(product).is_some_and(|prices| !prices.is_empty())
    }

    pub fn has_priorities(&self) -> bool {
        self.legs.iter().any(|rule| rule.priority.is_some())
    }

    pub fn has_rules_for_changes(&self) -> bool {
        !self.joins.is_empty() || !self.transfers.is_empty()
    }

    /// Whether a route has a flat fare that covers changes within a station to others of its network.
    /// A metro's is paid at the gate, so that is assumed where no rule says what a change costs.
    pub fn is_paid_at_the_gate(&self, route: &str) -> bool {
        let network = self.networks.get(route);
        let is_own = |rule: &LegRule| rule.network.as_ref() == network;
        let takes_blanks = self.has_priorities() || !self.legs.iter().any(is_own);
        let rules = self.legs.iter().filter(|rule| is_own(rule) || takes_blanks && rule.network.is_none());
        let mut sold = rules.filter(|rule| self.is_sold(&rule.product)).peekable();
        !self.has_rules_for_changes()
            && sold.peek().is_some()
            && sold.all(|rule| rule.from.is_none() && rule.to.is_none())
    }

    /// The products of rules with a timeframe that nobody buys, because a cheaper rule with none matches
    /// the same legs.
    pub fn undercut_at_all_hours(&self) -> Vec<&String> {
        let (timed, untimed): (Vec<&LegRule>, Vec<_>) =
            self.legs.iter().partition(|rule| rule.departs.is_some() || rule.arrives.is_some());
        let lowest = |rule: &LegRule| {
            self.products.get(&rule.product)?.iter().map(|price| price.amount).reduce(f64::min)
        };
        let mut rivals = BTreeMap::<_, Vec<f64>>::new();
        for rule in untimed {
            rivals.entry(rule.scope_and_priority()).or_default().extend(lowest(rule));
        }
        let is_undercut = |rule: &&LegRule| {
            let mut prices = rivals.get(&rule.scope_and_priority()).into_iter().flatten();
            lowest(rule).is_some_and(|own| prices.any(|&price| price < own))
        };
        timed.into_iter().filter(is_undercut).map(|rule| &rule.product).collect()
    }

    pub(super) fn copy_stop(&mut self, old: &str, new: &str) {
        if let Some(areas) = self.areas.get(old).cloned() {
            self.areas.insert(new.to_string(), areas);
        }
        let ends: [fn(&mut Join) -> &mut Option<String>; 2] =
            [|join| &mut join.from_stop, |join| &mut join.to_stop];
        for end in ends {
            for mut join in self.joins.clone() {
                let was_there = end(&mut join).replace(new.to_string()).is_some_and(|stop| stop == old);
                if was_there && !self.joins.contains(&join) {
                    self.joins.push(join);
                }
            }
        }
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let prices_of = |product: &String| {
            self.products.get(product).ok_or_else(|| format!("\"{product}\" is not among the `products`"))
        };
        self.prices().try_for_each(|price| checked_amount(price.amount).map(drop))?;
        if let Some(Hours { start, end }) =
            self.timeframes.values().flatten().find(|hours| hours.end <= hours.start)
        {
            return Err(format!("{end} is not after {start}; write the next morning's 01:00 as 25:00"));
        }
        for rule in &self.legs {
            for price in prices_of(&rule.product)? {
                checked_price(price.amount).map_err(|cause| format!("{cause} for a leg"))?;
            }
            let mut timeframes = rule.departs.iter().chain(&rule.arrives);
            if let Some(name) = timeframes.find(|&name| !self.timeframes.contains_key(name)) {
                return Err(format!("\"{name}\" is not among the `timeframes`"));
            }
        }
        for rule in &self.transfers {
            rule.product.as_ref().map(prices_of).transpose()?;
            if rule.count == Some(0) {
                return Err("a transfer's `count` must be 1 or more; leave it out for no limit".to_string());
            }
            if let Some(group) = rule.from.iter().chain(&rule.to).find(|group| !self.has_group(group)) {
                return Err(format!("a transfer names \"{group}\", which is the `group` of no leg"));
            }
        }
        Ok(())
    }

    fn has_group(&self, group: &str) -> bool {
        self.legs.iter().any(|rule| rule.group.as_deref() == Some(group))
    }
}
