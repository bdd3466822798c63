//! Journeys: the timetable as passengers meet it.
//!
//! `services` indexes a plan for all the searches. `ways` finds the last way home, `ranking` and
//! `distinct` the earliest arrivals, and `cheapest` the best path by generalised cost.

mod along;
mod answer;
mod cheapest;
mod cost;
mod distinct;
mod earliest;
mod events;
mod range_query;
mod ranking;
mod sensitivity;
mod services;
mod tariff;
#[cfg(test)]
pub(crate) mod tariff_tests;
#[cfg(test)]
mod tests;
#[cfg(any(test, feature = "internals"))]
mod time_expanded;
mod ways;
mod within_reach;

pub use answer::{Answer, FoundJourney, Query, QueryKind};
pub use cost::{CostPart, End};
#[cfg(feature = "internals")]
pub use range_query::RangeQuery;
#[cfg(feature = "internals")]
pub use ranking::Ranking;
pub use sensitivity::{Chosen, Sensitivity, Uncertainty};
pub use services::Services;
