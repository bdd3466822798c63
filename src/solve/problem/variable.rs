//! A delay that a solver chooses, and the gaps that tie two of them together.

use crate::model::{Duration, IdVec, Limit, id_types};
use crate::solve::range::ValueRange;

id_types!(VariableId);

impl VariableId {
    /// The variable that is always zero, against which fixed times are measured.
    pub const ZERO: Self = Self(0);
}

/// A variable's place on its steps, from 0.
pub type Value = u16;
pub type Values = IdVec<VariableId, Value>;
/// The lowest and highest value still open to each variable.
pub type Ranges = IdVec<VariableId, ValueRange<Value>>;

pub struct Variable {
    pub earliest: Duration,
    pub step: Duration,
    pub count: Value,
    /// Where its values start in a table of all variables' values.
    pub offset: usize,
    /// The rule that bounds it, in a planner's words.
    pub window: String,
}

impl Variable {
    pub fn delay(&self, value: Value) -> Duration {
        self.earliest + self.step * i32::from(value)
    }

    /// The highest value with no more than this delay, which may be out of range.
    pub fn at_most(&self, delay: Duration) -> i32 {
        (delay - self.earliest).steps_of(self.step)
    }

    pub fn at_least(&self, delay: Duration) -> i32 {
        -(self.earliest - delay).steps_of(self.step)
    }
}

/// The delay of `later` is at least that of `earlier` plus `least`.
#[derive(Clone, Copy)]
pub struct Gap {
    pub earlier: VariableId,
    pub later: VariableId,
    pub least: Duration,
    /// `None` for the limits on holds.
    pub limit: Option<Limit>,
}

/// Gaps, and for each variable those that it is an end of.
#[derive(Default)]
pub struct Gaps {
    pub all: Vec<Gap>,
    pub touching: IdVec<VariableId, Vec<Gap>>,
}

/// The delays that a variable or a follower can take, earliest first.
pub struct Options {
    /// The first one's place in a table of all values.
    pub first_slot: usize,
    pub delays: Vec<Duration>,
}
