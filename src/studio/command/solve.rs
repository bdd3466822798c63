//! Running solvers, and taking or leaving what they find.

use egui::Key;

use super::entry::MenuEntry;
use crate::model::Duration;
use crate::studio::document::Preview;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SolveAction {
    Optimize,
    FindTradeOff,
    OptimizeRobustly,
    Synchronise,
    Stop,
    Apply,
    Discard,
}

#[derive(Clone)]
pub enum SolveCommand {
    /// Optimises for journeys that have this much to spare at every change.
    OptimizeWithMargin(Duration),
    /// Shows a plan without adopting it.
    Preview(Preview),
    /// Previews a point of the trade-off curve, on top of the plan as it is now.
    PreviewPoint(Preview),
    /// Adds it to the plans, and leaves the plan in use alone.
    KeepAside(Preview),
}

impl SolveAction {
    pub fn starts_a_solver(self) -> bool {
        matches!(self, Self::Optimize | Self::FindTradeOff | Self::OptimizeRobustly | Self::Synchronise)
    }

    pub fn entry(self) -> MenuEntry {
        match self {
            Self::Optimize => MenuEntry::new("Run the optimiser").ctrl(Key::R),
            Self::FindTradeOff => MenuEntry::new("Find the trade-off curve"),
            Self::OptimizeRobustly => MenuEntry::new("Find a robust plan"),
            Self::Synchronise => MenuEntry::new("Synchronise transfers").ctrl_shift(Key::R),
            Self::Stop => MenuEntry::new("Stop").ctrl(Key::Period),
            Self::Apply => MenuEntry::new("Apply").ctrl(Key::Enter),
            Self::Discard => MenuEntry::new("Discard"),
        }
    }
}
