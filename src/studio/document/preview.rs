//! A plan that is shown in place of the project's until it is applied or discarded.

use crate::model::{Duration, Plan, amount_of};

#[derive(Clone)]
pub struct Preview {
    pub kind: PreviewKind,
    pub plan: Plan,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PreviewKind {
    Optimized,
    Robust,
    WithMargin(Duration),
    Synchronised,
    /// The point of the trade-off curve with so many extra minutes.
    TradeOff(Duration),
    /// The same, on the curve by extra running.
    ExtraRunning(Duration),
    /// A trial: it is no work, and is never applied to the plan.
    DelayedNight,
}

impl PreviewKind {
    /// Whether both decide the same trains: the day's, or the last ones.
    pub fn is_rival_of(self, other: Self) -> bool {
        (self == Self::Synchronised) == (other == Self::Synchronised)
    }

    pub fn title(self) -> String {
        match self {
            Self::Optimized => "The optimiser's plan".to_string(),
            Self::Robust => "The robust plan".to_string(),
            Self::WithMargin(margin) => format!("The plan with {margin} to spare"),
            Self::Synchronised => "The synchronised plan".to_string(),
            Self::TradeOff(extra) => format!("The plan for {} minutes", extra.in_minutes()),
            Self::ExtraRunning(running) => {
                format!("The plan for {} of extra running", amount_of(running.as_minutes(), "minute"))
            }
            Self::DelayedNight => "The delayed night".to_string(),
        }
    }
}

/// What the preview was laid on.
#[derive(Clone, Default)]
pub struct Footing {
    /// The plan in use.
    pub plan_name: String,
    pub plan: Plan,
    /// The same, with any result of another sort that was waiting.
    pub under: Plan,
    pub is_merged: bool,
}

/// What a solver has found.
#[derive(Clone)]
pub struct SolvedPlan {
    pub preview: Preview,
    /// The plan that the solver started from, and any other that the result may stand in for.
    pub starts: Vec<Plan>,
    /// The name of the plan that was in use when the solver began.
    pub plan_name: String,
}
