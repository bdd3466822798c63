//! Fares as GTFS states them: tickets, each valid between some zones and on some routes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Everything is named by its outside id, so fares outlive edits to the network.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fares {
    pub currency: String,
    pub tickets: Vec<Ticket>,
    /// The zone of a stop or station, by its id. A station that is not listed is a zone of its own.
    pub zones: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ticket {
    pub price: f64,
    /// The most changes that it allows; with none, any number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<u8>,
    /// How long after the first boarding the last may be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<u32>,
    /// With none, it is valid everywhere.
    #[serde(default)]
    pub valid: Vec<Validity>,
}

/// Whatever is left out may be anything.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Validity {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<String>,
    /// A route's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<String>,
}

impl Ticket {
    pub fn checked_price(price: f64) -> Result<f64, String> {
        if (0.0..1e9).contains(&price) { Ok(price) } else { Err(format!("{price} is not a price")) }
    }
}

impl Fares {
    /// For fares from a project file.
    pub fn check(&self) -> Result<(), String> {
        self.tickets.iter().try_for_each(|ticket| Ticket::checked_price(ticket.price).map(drop))
    }

    pub fn is_empty(&self) -> bool {
        self.tickets.is_empty()
    }
}
