//! What a journey costs a passenger, in minutes of riding, and where passengers come from.

use crate::model::period::Period;
use crate::model::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weight {
    Ride,
    Walk,
    Wait,
    Home,
    Link,
    Change,
    ValueOfTime,
}

impl Weight {
    pub const ALL: [Self; 7] =
        [Self::Ride, Self::Walk, Self::Wait, Self::Home, Self::Link, Self::Change, Self::ValueOfTime];

    /// As flags and files name it, and as a planner would.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Ride => ("ride", "A minute on a train"),
            Self::Walk => ("walk", "A minute of walking"),
            Self::Wait => ("wait", "A minute on a platform"),
            Self::Home => ("home", "A minute at home"),
            Self::Link => ("link", "A minute on a zone link"),
            Self::Change => ("change", "A change"),
            Self::ValueOfTime => ("value-of-time", "Money that a minute is worth"),
        }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|weight| weight.names().0 == text.trim().replace('_', "-"));
        found.ok_or_else(|| {
            format!(
                "\"{text}\" is not one of the weights {}",
                Self::ALL.map(|weight| weight.names().0).join(", ")
            )
        })
    }

    pub fn range(self) -> std::ops::RangeInclusive<f64> {
        (if self == Self::ValueOfTime { 0.001 } else { 0.0 })..=100_000.0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Costs {
    weights: [f64; 7],
    pub most_changes: u8,
    /// How much later than the stated time a passenger may leave home. With none, there is no choice.
    pub leave_within: Duration,
    /// Passengers leave home at steps of this, and wait no longer than `patience` for their first train.
    pub interval: Duration,
    pub patience: Duration,
}

/// The weights of Xie, Wong and Lo, with more changes allowed than their railway needs.
impl Default for Costs {
    fn default() -> Self {
        let quarter = Duration::minutes(15);
        Self {
            weights: [1.0, 2.0, 1.8, 0.5, 1.0, 1.0, 0.625],
            most_changes: 5,
            leave_within: Duration::ZERO,
            interval: quarter,
            patience: quarter,
        }
    }
}

impl Costs {
    pub const MOST_CHANGES: u8 = 12;
    pub const SHORTEST_INTERVAL: Duration = Duration::minutes(1);

    pub fn of(&self, weight: Weight) -> f64 {
        self.weights[weight as usize]
    }

    pub fn set(&mut self, weight: Weight, value: f64) -> Result<(), String> {
        let range = weight.range();
        if !range.contains(&value) {
            return Err(format!(
                "{} must be from {} to {}, not {value}",
                weight.names().0,
                range.start(),
                range.end()
            ));
        }
        self.weights[weight as usize] = value;
        Ok(())
    }

    pub fn weigh(&self, weight: Weight, time: Duration) -> f64 {
        self.of(weight) * time.as_minutes()
    }

    pub fn check(&self) -> Result<(), String> {
        match (self.most_changes <= Self::MOST_CHANGES, self.interval >= Self::SHORTEST_INTERVAL) {
            (false, _) => Err(format!("the limit on changes must be at most {}", Self::MOST_CHANGES)),
            (_, false) => {
                Err("the interval between departures from home must be at least 60 seconds".to_string())
            }
            _ => Ok(()),
        }
    }
}

/// A district, with the time between it and each of its stations.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    pub name: String,
    /// By the stations' ids. Of those to one station, the first that holds applies.
    pub links: Vec<ZoneLink<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZoneLink<Station> {
    pub station: Station,
    pub time: Duration,
    /// When that time holds; `None` for always.
    pub period: Option<Period>,
}
