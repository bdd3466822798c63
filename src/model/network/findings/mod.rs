//! What looks wrong in a network.

mod checks;
mod finding;

pub use checks::{findings, night_findings, pressing_findings};
pub use finding::{Finding, Subject};
