//! A change that is on show only for as long as the pointer rests on it. It is no work: it hides any preview
//! without replacing it, and it ends before any command is applied.

use super::selection::Selection;
use crate::model::{Plan, TripId};

#[derive(Clone, PartialEq)]
pub struct Hover {
    /// The plan that it changes.
    pub under: Plan,
    pub plan: Plan,
    /// The changed train, which is selected meanwhile.
    pub trip: TripId,
}

pub struct ShownHover {
    pub hover: Hover,
    /// What was selected before.
    pub(super) selection: Selection,
}
