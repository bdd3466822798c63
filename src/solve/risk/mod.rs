//! Plans for nights that go wrong: robust plans, and holds for a late train.

mod delay;
mod robust;

pub use delay::{Delay, HoldLimits, Response, respond};
pub use robust::{Robust, RobustSettings, optimize_robustly, optimize_with_margin};
