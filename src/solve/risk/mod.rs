//! Plans for nights that go wrong: robust plans, and holds for a late train.

mod delay;
mod robust;

pub use delay::{Delay, HoldLimits, Response, respond};
#[cfg(test)]
pub use robust::optimize_with_margin;
pub use robust::{Robust, RobustSettings, optimize_robustly};
