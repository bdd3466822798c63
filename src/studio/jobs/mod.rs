//! Work that asks the planner in the background.

pub mod gains;
mod near_misses;
mod robust;
mod solvers;
mod sync;
pub mod task;

pub use gains::{Gain, Gains};
pub use near_misses::{Counted, NearMisses};
pub use solvers::Solver;
pub use sync::{Crowd, Synchroniser};
pub use task::{Derived, Task};
