//! The tour: who is stranded, drag a train, optimise, export.

mod callout;
mod prompt;
mod step;
mod tour;

pub use tour::Tour;
