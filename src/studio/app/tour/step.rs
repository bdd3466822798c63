//! The steps of the tour, and what the planner has done in the present one.

use crate::model::Plan;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Step {
    #[default]
    Stranded,
    Drag,
    Optimise,
    Export,
}

impl Step {
    pub const ALL: [Self; 4] = [Self::Stranded, Self::Drag, Self::Optimise, Self::Export];

    pub fn title(self) -> &'static str {
        match self {
            Self::Stranded => "See who is stranded",
            Self::Drag => "Drag a train",
            Self::Optimise => "Let the optimiser try",
            Self::Export => "Export the timetable",
        }
    }

    /// The title of the view that it needs, if only one will do.
    pub fn view(self) -> Option<&'static str> {
        match self {
            Self::Stranded | Self::Drag => Some("Map"),
            Self::Optimise => Some("Optimize"),
            Self::Export => None,
        }
    }

    pub fn next(self) -> Option<Self> {
        Self::ALL.get(self as usize + 1).copied()
    }

    pub fn previous(self) -> Option<Self> {
        Some(Self::ALL[(self as usize).checked_sub(1)?])
    }
}

/// Since the step began.
pub(super) struct Deeds {
    /// As the step found it, or as the optimiser did.
    pub plan_before: Plan,
    pub has_moved_a_train: bool,
    pub has_run_optimiser: bool,
    /// The name of the file.
    pub exported: Option<String>,
}
