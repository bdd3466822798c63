//! A change to the project, as a value.

use std::sync::Arc;

use crate::model::{CallId, Costs, Demand, Disturbances, Duration, Plan, Rules, Time, TripId};
use crate::planner::ServiceEdit;
use crate::project::FileProblem;

/// Each can be undone.
#[derive(Clone)]
pub enum Edit {
    /// Shifts the trip's whole group.
    Shift(TripId, Duration),
    Hold(TripId, CallId, Duration),
    /// Shifts an added train so that it starts then.
    StartAt(TripId, Time),
    /// Adds, extends, cuts, cancels or restores a train, and selects it.
    Service(ServiceEdit),
    /// Takes back its group's shift and holds, and its own change of run. An added train is taken out.
    PutBack(TripId),
    Lock(TripId, bool),
    /// The second trip's group takes the shift and window of the first's, and moves with it. Neither is locked.
    Join(TripId, TripId),
    Rules(&'static str, Box<Rules>),
    /// With what to call the step.
    SetPlan(String, Plan),
    /// With the problems in its file.
    Demand(Arc<Demand>, Vec<FileProblem>),
    /// A plan that keeps lines running later, with the demand for its hours.
    RunLater(Plan, Arc<Demand>),
    Costs(Costs),
    Disturbances(Disturbances),
    AddPlan(String, Plan),
    UsePlan(String),
    RenamePlan(String),
    DeletePlan,
}
