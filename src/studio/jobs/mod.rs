//! Work that asks the planner in the background.

mod derived;
mod fix_finder;
mod gains;
mod mapper;
mod near_misses;
mod optimiser;
mod pricer;
mod robust;
mod run;
mod solvers;
mod suggestions;
mod sync;
pub mod task;

pub use derived::{Derived, take_fault};
pub use fix_finder::FixFinder;
pub use gains::Gains;
pub use mapper::Mapper;
pub use near_misses::{Counted, NearMisses};
pub use optimiser::Optimiser;
pub use pricer::Pricer;
pub use solvers::Solvers;
pub use suggestions::{Ranked, Ranking, Suggester};
pub use sync::Synchroniser;
pub use task::Task;
