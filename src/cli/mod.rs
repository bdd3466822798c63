//! The commands. Results go to standard output, and progress and warnings to standard error.

mod access;
mod arguments;
mod check;
mod delay;
mod demand_flags;
mod export;
mod journey;
mod night_flags;
mod optimize;
mod output;
mod progress;
mod rule_flags;
mod stress;
mod sync;

use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;

pub use arguments::{Arguments, Command};
pub use output::tell;

/// Any error, already in words for the planner.
type Result<T = (), E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

pub fn run(command: Command) -> ExitCode {
    let result = match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Access(arguments) => access::run(&arguments),
        Command::Optimize(arguments) => optimize::run(&arguments),
        Command::Stress(arguments) => stress::run(&arguments),
        Command::Delay(arguments) => delay::run(&arguments),
        Command::Sync(arguments) => sync::run(&arguments),
        Command::Journey(arguments) => journey::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Completions { shell } => print_completions(shell),
        Command::Launcher => add_launcher(),
    };
    result.map_or_else(fail, |()| ExitCode::SUCCESS)
}

fn print_completions(shell: clap_complete::Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lasttrain", &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}

fn add_launcher() -> Result {
    let data = dirs::data_dir().filter(|_| cfg!(not(any(windows, target_os = "macos"))));
    let data = data.ok_or("this is for Linux desktops; elsewhere, make a shortcut to the program")?;
    let written = crate::files::install_launcher(&data, &std::env::current_exe()?)?;
    written.iter().for_each(|path| tell(format_args!("Written to {}", path.display())));
    Ok(())
}

pub fn fail(error: impl std::fmt::Display) -> ExitCode {
    tell(format_args!("error: {error}"));
    ExitCode::FAILURE
}
