//! Fares in the two forms that GTFS has: tickets for whole journeys, and products for legs and transfers.
//!
//! Everything is named by its outside id, so fares outlive edits to the network.

mod fare_system;
mod leg_fares;
mod money;
mod ticket;

pub use fare_system::Fares;
pub use leg_fares::{Charge, Hours, Join, LegEnd, LegFares, LegRule, Price, TimeLimit, TransferRule};
pub use money::{checked_amount, checked_price, decimals_of, in_currency, in_decimals};
pub use ticket::{Ticket, Validity};
