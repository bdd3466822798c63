//! The views, each a file or a folder. `list` names them all.

mod access;
mod connections;
mod diagram;
mod journeys;
mod map;
mod network;
mod optimize;
mod plans;
mod risk;
mod shared;
mod transfers;
mod workspace;

pub use network::{NetworkTab, date_field};
pub use optimize::OptimizeTab;
pub use plans::plan_bar;
pub use transfers::TransfersPart;
pub use workspace::Views;
