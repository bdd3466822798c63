//! A question, compiled for the solvers.
//!
//! `choices` turns the rules into variables, `graph` lays every candidate train out in space and
//! time, and `tape` scores plans on that graph.

mod candidate;
mod choices;
mod followers;
mod graph;
mod graph_builder;
mod ordering;
mod problem;
mod propagation;
mod question;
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

pub use question::Question;
pub use tape::Scorer;
pub use undecided::{Block, Worth};
pub use unsolvable::Unsolvable;
pub use variable::{Gap, Ranges, Value, Values, VariableId};
