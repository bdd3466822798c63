//! One file for each command: its flags, and how it shows the answer.

pub mod access;
pub mod check;
pub mod delay;
pub mod export;
pub mod import;
pub mod journey;
pub mod optimize;
pub mod stress;
pub mod sync;
