//! Who travels, and what a journey costs them.

mod costs;
mod demand;
mod generated;
mod passengers;

pub use costs::{Costs, Weight, Zone, ZoneLink};
pub use demand::{Demand, DemandRow, Steps};
pub use generated::{Evening, Gravity, Weights};
pub use passengers::Passengers;
