//! A legal plan, and how good it is.

use std::cmp::Reverse;

use super::variable::Values;
use crate::model::Duration;

/// How good a plan is: by score, then least running added, fewest extra minutes, fewest trains touched and least movement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    pub score: i64,
    pub running: Reverse<Duration>,
    pub extra: Reverse<Duration>,
    pub trains: Reverse<usize>,
    /// In seconds.
    pub movement: Reverse<i64>,
}

/// A legal plan.
#[derive(Clone)]
pub struct Candidate {
    pub values: Values,
    pub merit: Merit,
}

impl Candidate {
    /// Negative if it loses a protected journey.
    pub fn score(&self) -> i64 {
        self.merit.score
    }

    pub fn keep_better(&mut self, other: Self) {
        if other.merit > self.merit {
            *self = other;
        }
    }
}
