//! Demand as operators have it: rows, matrices and card taps, in CSV or Excel.

mod account;
mod days;
mod layout;
mod marks;
mod matrix;
mod options;
mod read;
mod reading;
mod reason;
mod rows;
mod stations;
mod taps;
mod when;

pub use account::Account;
pub use days::ALL_DAYS;
pub use layout::{Form, Layout, Role, looks_like_demand};
pub use options::{DateKind, DateOrder, DemandOptions, Profile};
#[cfg(test)]
pub use read::read_demand;
pub use read::{load_demand, preview_demand};
pub use reason::Reason;
pub use when::read_zone;
