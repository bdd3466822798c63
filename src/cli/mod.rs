//! The commands. Results go to standard output, and progress and warnings to standard error.

mod access;
mod arguments;
mod check;
mod export;
mod optimize;
mod output;
mod rule_flags;

use std::process::ExitCode;

pub use arguments::{Arguments, Command};
pub use output::tell;

/// Any error, already in words for the planner.
type Result<T = (), E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

pub fn run(command: Command) -> ExitCode {
    let result = match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Access(arguments) => access::run(&arguments),
        Command::Optimize(arguments) => optimize::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
    };
    result.map_or_else(fail, |()| ExitCode::SUCCESS)
}

pub fn fail(error: impl std::fmt::Display) -> ExitCode {
    tell(format_args!("error: {error}"));
    ExitCode::FAILURE
}
