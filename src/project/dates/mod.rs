//! On which dates of a feed's calendar a plan runs, given that it was made for one of them.

mod carry;
mod check;
mod choice;
mod outcome;
mod pattern;
mod shared;

pub use check::{DateCheck, Seam};
pub use choice::{DateChoice, Days};
pub use outcome::{DateOutcome, Verdict};
pub use pattern::WeeklyPattern;
#[cfg(test)]
pub use pattern::describe_dates;
pub use shared::{SharedDate, SharedDates, Trial};
