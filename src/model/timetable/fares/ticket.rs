//! A ticket of GTFS-Fares v1: one price, valid between some zones and on some routes.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ticket {
    pub price: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// It holds only on this agency's routes, and on those that its rules name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub agency: Option<String>,
    /// The most changes that it allows; with none, any number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub changes: Option<u8>,
    /// How long after the first boarding the last may be.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seconds: Option<u32>,
    /// It is bought only for a journey that the other tickets do not cover.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fallback: bool,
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
    /// A zone. Those of all the ticket's rules that apply must be exactly the zones passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<String>,
}

impl Validity {
    /// The zones that it names.
    pub fn zones(&self) -> impl Iterator<Item = &String> {
        self.from.iter().chain(&self.to).chain(&self.through)
    }
}

impl Ticket {
    /// Its rules, with one that allows everything if it has none.
    pub fn rules(&self) -> &[Validity] {
        const EVERYWHERE: &[Validity] = &[Validity { from: None, to: None, line: None, through: None }];
        if self.valid.is_empty() { EVERYWHERE } else { &self.valid }
    }
}
