//! Last-train optimisation, and in `sync`, transfer synchronisation.
//!
//! `choices` turns the rules into variables, `graph` lays every candidate train out in space and
//! time, and the solvers work on two compiled forms of that graph: `tape` scores plans, and
//! `passenger_paths` prices journeys for the Lagrangian bound.

mod anneal;
mod branch;
mod choices;
mod delay;
mod explain;
mod fix;
mod graph;
mod lagrangian;
mod methods;
mod passenger_paths;
mod problem;
mod program;
mod propagation;
mod robust;
mod run;
pub mod sync;
mod tape;
#[cfg(test)]
mod tests;
mod topology;
mod trade_off;
mod train_paths;
mod undecided;
mod useful_changes;

pub use delay::{Delay, Holding, Response, respond};
pub use explain::{Explanation, explain, gain_curve};
pub use fix::fix;
pub use methods::{Method, optimize};
pub use problem::{Problem, Question, Unsolvable};
pub use program::{Comparison, Program};
pub use robust::{Robust, RobustSettings, optimize_robustly, optimize_with_margin};
pub use run::{Outcome, Progress, Settings, Watch};
pub use trade_off::{TradeOff, TradeOffPoint, trade_off};
