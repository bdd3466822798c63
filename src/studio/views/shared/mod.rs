//! Panels that more than one view shows.

mod closing_curves;
mod rules_panel;
mod stress;

pub use closing_curves::ClosingCurves;
pub use rules_panel::operating_rules;
pub use stress::{StressPanel, WINDFALL};
