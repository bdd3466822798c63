//! One entry of a review.

use crate::model::Finding;
use crate::project::{FeedProblem, FileProblem, FileProblemKind, SheetProblem};

/// What an entry is about. No review has two of one kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Matter {
    Date,
    FileFaults,
    NetworkFindings,
    AllNight,
    SmallHours,
    RoutesLeftOut,
    Readings,
    GeneratedTrains,
    Demand,
    SuggestedLinks,
    GuessedLinks,
    JoinedStops,
    UsualWalk,
    Lines,
    Directions,
    Colours,
    Rules,
}

#[derive(Clone, Debug)]
pub struct ReviewItem {
    pub matter: Matter,
    /// The figures may mislead until it is seen to. Otherwise it is a guess that is usually right.
    pub needs_a_look: bool,
    pub headline: String,
    /// Why it was so taken, or what follows from it.
    pub explanation: String,
    /// Each case of it.
    pub cases: Vec<String>,
}

impl ReviewItem {
    pub(super) fn new(matter: Matter, headline: impl Into<String>, explanation: impl Into<String>) -> Self {
        let (headline, explanation) = (headline.into(), explanation.into());
        Self { matter, needs_a_look: false, headline, explanation, cases: Vec::new() }
    }

    pub(super) fn pressing_if(self, needs_a_look: bool) -> Self {
        Self { needs_a_look, ..self }
    }

    /// `None` if there is no case of it.
    pub(super) fn about(self, cases: Vec<String>) -> Option<Self> {
        (!cases.is_empty()).then_some(Self { cases, ..self })
    }
}

impl Matter {
    /// Of a problem in the feed or the project's own file.
    pub(super) fn of_problem(problem: &FileProblem) -> Self {
        use FeedProblem::*;
        match &problem.kind {
            FileProblemKind::Feed(OutsideFeedDates { .. } | DateLacksRoutes { .. }) => Self::Date,
            FileProblemKind::Feed(SmallHoursMoved { .. } | OnlySmallHours { .. }) => Self::SmallHours,
            FileProblemKind::Feed(RunsOnIntoNextDate { .. }) => Self::AllNight,
            FileProblemKind::Feed(ModesLeaveOut { .. }) => Self::RoutesLeftOut,
            FileProblemKind::Sheet(SheetProblem::Generated { .. }) => Self::GeneratedTrains,
            _ if problem.is_notice() => Self::Readings,
            _ => Self::FileFaults,
        }
    }

    pub(super) fn of_finding(finding: &Finding) -> Self {
        match finding {
            Finding::SmallHours { .. } => Self::SmallHours,
            Finding::RunsAllNight(_) => Self::AllNight,
            _ => Self::NetworkFindings,
        }
    }
}
