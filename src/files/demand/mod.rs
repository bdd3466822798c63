//! Demand as operators have it: rows, matrices and card taps, in CSV or Excel.

mod account;
mod cells;
mod layout;
mod matrix;
mod options;
mod read;
mod reason;
mod roles;
mod rows;
mod stations;
mod taps;

pub use account::Account;
pub use layout::Layout;
pub use options::{DemandOptions, Profile};
#[cfg(test)]
pub use read::read_demand;
pub use read::{load_demand, preview_demand};
pub use reason::Reason;
pub use roles::{Form, Role};
