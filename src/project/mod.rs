//! The root object: a network with its demand, rules and plans, and the edits to it. No I/O.

mod blueprint;
mod carried_plans;
mod carry_over;
mod dates;
mod daytime;
mod demand_problem;
mod editing;
mod fare_problem;
mod feed_problem;
mod file_problem;
mod pasting;
mod plans;
mod project;
mod renumbering;
mod sheet_problem;

pub use blueprint::{
    Band, Blueprint, Clock, Fault, Hex, Imported, Locate, SavedStation, SavedWalk, Seconds, Way, WrittenLine,
    WrittenTrip, is_default,
};
#[cfg(test)]
pub use dates::describe_dates;
pub use dates::{
    DateCheck, DateChoice, DateOutcome, Days, Seam, SharedDate, SharedDates, Trial, Verdict, WeeklyPattern,
};
pub use demand_problem::DemandProblem;
pub use editing::NetworkEdit;
pub use fare_problem::FareProblem;
pub use feed_problem::FeedProblem;
pub use file_problem::{FilePlace, FileProblem, FileProblemKind};
pub use pasting::{PastedTrains, Replaces};
pub use plans::{EDITED, PUBLISHED};
pub use project::{FIRST_PLAN, FeedEdits, Project};
pub use renumbering::Renumbering;
pub use sheet_problem::SheetProblem;
