//! A stretch of the service day.

use std::fmt;

use super::time::{Duration, Time};

/// From `start` until just before `end`, which is later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Period {
    pub start: Time,
    pub end: Time,
}

impl Period {
    /// An end that was typed as `04:30` after a start of `23:00` is in the next morning.
    pub fn checked(start: Time, end: Time) -> Result<Self, String> {
        let next_morning = end + Duration::hours(24);
        match end > start {
            true if end - start > Duration::hours(24) => {
                Err(format!("{} to {} is more than a day", start.brief(), end.brief()))
            }
            true => Ok(Self { start, end }),
            false if end <= Time::at(6, 0) && next_morning > start && start > Time::at(12, 0) => {
                Ok(Self { start, end: next_morning })
            }
            false => Err(format!("the end, {}, is not after the start, {}", end.brief(), start.brief())),
        }
    }

    /// Reads `07:00-09:00`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (start, end) = text
            .split_once(['-', '–', '~'])
            .ok_or_else(|| format!("\"{text}\" is not a period like 07:00-09:00"))?;
        Self::checked(Time::parse_typed(start)?, Time::parse_typed(end)?)
    }

    pub fn length(self) -> Duration {
        self.end - self.start
    }

    pub fn contains(self, time: Time) -> bool {
        (self.start..self.end).contains(&time)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.start.brief(), self.end.brief())
    }
}
