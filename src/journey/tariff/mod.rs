//! What a journey costs: by `tickets` under GTFS-Fares v1, or by `products` under v2.

mod fare;
mod leg_rules;
mod lower_bound;
mod names;
mod price_list;
mod products;
mod ride;
mod tariff;
mod tickets;
mod unpriced;

pub use fare::Fare;
pub use tariff::Tariff;
