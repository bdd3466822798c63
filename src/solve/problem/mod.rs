//! A question, compiled for the solvers.
//!
//! `choices` turns the rules into variables, and `offers` adds the trains that may be added or extended.
//! `graph` lays every candidate train out in space and time, and `tape` scores plans on that graph.

mod candidate;
mod choices;
mod followers;
mod graph;
mod graph_builder;
mod offers;
mod ordering;
mod problem;
mod propagation;
mod proposals;
mod question;
mod spare_values;
mod spares;
mod tape;
mod undecided;
mod unsolvable;
mod useful_changes;
mod variable;

pub use candidate::{Candidate, Merit};
pub use choices::{Choices, Mover, lowest};
pub use followers::{Follower, forced_by};
pub use graph::{Kind, NodeId, RunId};
pub use problem::{Problem, greatest_common_divisor};

#[cfg(test)]
pub use proposals::Proposal;
pub use question::Question;
pub use spares::{Offer, Source};
pub use tape::Scorer;
pub use undecided::{Block, Worth};
pub use unsolvable::Unsolvable;
pub use variable::{Gap, Ranges, Value, Values, VariableId};
