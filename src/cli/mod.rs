//! The commands. Results go to standard output, and progress and warnings to standard error.

mod arguments;
mod commands;
mod dispatch;
mod flags;
mod output;
mod progress;

pub use arguments::Arguments;
pub use dispatch::{fail, run};
pub use output::tell;
