//! Last Train Studio: plans the last trains of a metro.
//!
//! The supported interfaces are the commands and the files, which `docs/` describes. The one
//! public function runs the program.

// The studio uses parts of the engine that the commands do not.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod access;
mod cli;
mod figures;
mod files;
mod model;
mod solve;
#[cfg(feature = "gui")]
mod studio;

/// For the benchmarks only: any of it may change in any release.
#[cfg(all(feature = "internals", feature = "gui"))]
#[doc(hidden)]
pub mod internals {
    pub use crate::access::{LabelSetting, Objective, Sweep};
    pub use crate::files::{OpenOptions, Project, Source};
    pub use crate::model::{Duration, Plan, Rules};
    pub use crate::solve::{Method, Problem, Progress, Question, Settings, Watch, optimize};
    pub use crate::studio::Studio;
}

use std::process::ExitCode;

/// Runs the `lasttrain` program on the arguments of this process.
pub fn run() -> ExitCode {
    let mut arguments = cli::Arguments::of_this_process();
    if let Some(command) = arguments.command.take() {
        return cli::run(command);
    }
    match open_studio(&arguments) {
        Ok(code) => code,
        Err(reason) => {
            cli::tell(format_args!(
                "{reason}, so here is the optimiser in the terminal. `lasttrain --help` lists the commands.\n"
            ));
            cli::run(arguments.in_terminal())
        }
    }
}

/// The error says why there can be no window.
#[cfg(feature = "gui")]
fn open_studio(arguments: &cli::Arguments) -> Result<ExitCode, String> {
    if !studio::has_display() {
        return Err("There is no display for the studio".to_string());
    }
    let (source, options) = (arguments.source(), arguments.prepare());
    match files::Project::open(&source, &options) {
        Ok(project) => studio::open_window(project, source, options, arguments.seed())
            .map(|()| ExitCode::SUCCESS)
            .map_err(|reason| format!("The studio could not open a window on the display ({reason})")),
        Err(error) => Ok(cli::fail(error)),
    }
}

#[cfg(not(feature = "gui"))]
fn open_studio(_: &cli::Arguments) -> Result<ExitCode, String> {
    Err("This program was built without the studio".to_string())
}
