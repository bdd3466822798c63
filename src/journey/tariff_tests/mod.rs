//! Random fares and journeys, and the tariff's tests on them.

mod plain;
mod properties;
mod random;

pub(crate) use super::tariff::Tariff;
pub(crate) use random::{random_fares, random_legs};
