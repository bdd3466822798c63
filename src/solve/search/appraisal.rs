//! What one spare train is worth.

use crate::model::Duration;
use crate::solve::problem::Value;

/// The best value of one offer, with the rest of a plan as it is.
#[derive(Clone, Copy, Debug)]
pub struct Appraisal {
    /// Its place among the offers.
    pub offer: usize,
    pub value: Value,
    /// In the units of a score.
    pub gain: i64,
    pub running: Duration,
}

impl Appraisal {
    pub fn per_minute(&self) -> f64 {
        self.gain as f64 / self.running.as_minutes().max(1.0 / 60.0)
    }
}
