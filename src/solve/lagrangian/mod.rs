//! The Lagrangian bound, its two subproblems, and the same model as a 0-1 program.

mod follower_paths;
mod passenger_paths;
mod program;
mod relaxation;
mod spare_paths;
mod spare_program;
mod train_paths;

#[cfg(test)]
pub use program::Column;
pub use program::{Program, Relation};
pub use relaxation::{Prices, Relaxation};
