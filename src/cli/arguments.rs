//! The command line, and the flags that all commands share.

use std::ffi::OsString;
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};
use jiff::civil::Date;

use super::output::{self, tell};
use super::{Result, access, check, export, optimize};
use crate::files::{DEFAULT_SAMPLE, Modes, OpenOptions, Project, Source, sample_names, would_replace};
use crate::model::{Duration, Walking};

/// Plans the last trains of a metro. With no command, it opens the studio.
#[derive(Parser)]
#[command(name = "lasttrain", version, args_conflicts_with_subcommands = true, after_help = samples_help())]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// A GTFS zip or folder, a .ron network or project, or sample:NAME
    network: Option<OsString>,
    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Subcommand)]
pub enum Command {
    /// Open a network, and list what it holds and what is wrong with it
    Check(check::Arguments),
    /// Find the latest departure between every two stations
    Access(access::Arguments),
    /// Move the last trains so that more people get home
    Optimize(Box<optimize::Arguments>),
    /// Write the planned timetable as GTFS, CSV or a project
    Export(export::Arguments),
}

fn samples_help() -> String {
    format!("Samples: {}", sample_names().map(|name| format!("sample:{name}")).collect::<Vec<_>>().join(", "))
}

impl Arguments {
    /// Exits with a message if the command line is wrong.
    pub fn of_this_process() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            // A first word that is no file was meant as a command, which the commands alone can correct.
            let first = std::env::args_os().nth(1).unwrap_or_default();
            if first.to_str().is_some_and(|word| word.bytes().all(|b| b.is_ascii_alphabetic()))
                && !Path::new(&first).exists()
            {
                let as_command =
                    Command::augment_subcommands(clap::Command::new("lasttrain")).try_get_matches();
                as_command
                    .err()
                    .filter(|error| error.kind() == clap::error::ErrorKind::InvalidSubcommand)
                    .inspect(|error| error.exit());
            }
            error.exit()
        })
    }

    pub fn source(&self) -> Source {
        self.network.as_deref().map_or(Source::Sample(DEFAULT_SAMPLE.to_string()), Source::parse)
    }

    pub fn seed(&self) -> u64 {
        self.inputs.seed
    }

    /// Also sets the number of threads.
    pub fn prepare(&self) -> OpenOptions {
        self.inputs.prepare()
    }

    /// What to do where the studio cannot open: optimise the same network in the terminal.
    pub fn in_terminal(self) -> Command {
        let network = self.network.unwrap_or_else(|| format!("sample:{DEFAULT_SAMPLE}").into());
        Command::Optimize(Box::new(optimize::Arguments::plain(Shared {
            network,
            inputs: self.inputs,
            json: false,
        })))
    }
}

#[derive(Args, Default)]
pub struct Shared {
    /// A GTFS zip or folder, a .ron network or project, or sample:NAME
    network: OsString,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args, Default)]
pub struct Inputs {
    /// The service date [default: a typical weekday of the feed]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<Date>,
    /// The walk for a change that states none [default: 180]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    walk: Option<Duration>,
    /// Guess an interchange between stations this close [default: 300]
    #[arg(long, value_name = "METRES", value_parser = |text: &str| Walking::checked_radius(number(text)?))]
    link_radius: Option<f64>,
    /// The modes to open, by name or route_type [default: rail,metro,tram]
    #[arg(long, value_name = "LIST")]
    modes: Option<Modes>,
    /// A CSV of origin,destination,time,passengers
    #[arg(long, value_name = "FILE")]
    demand: Option<PathBuf>,
    /// A CSV of trip_id,group,earliest_shift,latest_shift,step
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// A CSV of trip_id,shift, with from_stop_sequence for a hold
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU16>,
    /// The seed of the solvers' random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

/// For a table, which must not pass for a file that only `export` writes.
pub fn table_path(text: &str) -> Result<PathBuf, String> {
    match [".zip", ".ron", ".xlsx"].into_iter().find(|extension| text.to_lowercase().ends_with(extension)) {
        Some(extension) => Err(format!(
            "this writes a CSV table, not {extension}; see `lasttrain export` for feeds and projects"
        )),
        None => Ok(text.into()),
    }
}

pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| format!("\"{text}\" is not a number"))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds: u32 =
        text.trim().parse().map_err(|_| format!("\"{text}\" is not a whole number of seconds"))?;
    Duration::checked(seconds.into())
}

impl Inputs {
    fn prepare(&self) -> OpenOptions {
        if let Some(threads) = self.threads {
            // It fails only if the pool is already set up, with this same flag.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.get().into()).build_global();
        }
        OpenOptions {
            date: self.date,
            walk: self.walk,
            link_radius_metres: self.link_radius,
            modes: self.modes.clone(),
            demand: self.demand.clone(),
            rules: self.rules.clone(),
            plan: self.plan.clone(),
        }
    }
}

impl Shared {
    /// Opens the network, and says which date was chosen if none was given.
    pub fn open_quietly(&self) -> Result<Project> {
        let source = Source::parse(&self.network);
        let project = Project::open(&source, &self.inputs.prepare())?;
        if let Some(date) =
            project.date.filter(|_| self.inputs.date.is_none() && source.project_file().is_none())
        {
            tell(format_args!(
                "Planning {date}, a typical {} of the feed; --date chooses another.",
                date.strftime("%A")
            ));
        }
        Ok(project)
    }

    /// Also warns of the network's problems.
    pub fn open(&self) -> Result<Project> {
        let project = self.open_quietly()?;
        output::warn_of(&project.problems);
        Ok(project)
    }

    /// Refuses an output file that is one of the inputs, other than a plan that it may update.
    pub fn protect_inputs(&self, out: &Path) -> Result {
        let inputs =
            [Some(PathBuf::from(&self.network)), self.inputs.demand.clone(), self.inputs.rules.clone()];
        match inputs.into_iter().flatten().any(|input| would_replace(out, &input)) {
            true => Err(format!("{} is one of the inputs; choose another name", out.display()).into()),
            false => Ok(()),
        }
    }
}
