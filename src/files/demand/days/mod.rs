//! The days of a demand file, and which of them stand for the planned date.

mod choice;
mod ledger;

pub use choice::ALL_DAYS;
pub(super) use choice::{Candidate, choose};
pub(super) use ledger::{Day, Ledger};
