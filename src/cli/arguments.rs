//! The command line, and the flags that all commands share.

use std::ffi::OsString;
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use jiff::civil::Date;

use super::demand_flags::DemandFlags;
use super::output::{self, tell};
use super::{Result, access, check, delay, export, journey, optimize, stress, sync};
use crate::files::{DEFAULT_SAMPLE, Modes, OpenOptions, Project, Source, sample_names, would_replace};
use crate::model::{Duration, Period, Walking, all_night_warning, small_hours_warning};

const MOST_THREADS: u16 = 512;
pub const SMALL_HOURS_OFFER: &str = "; --small-hours-as-night reads them as the night's end";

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
    /// Test a plan on simulated nights with delays and slow walks, or find one that survives them
    Stress(Box<stress::Arguments>),
    /// Find who a late train strands, and which trains to hold for it
    Delay(Box<delay::Arguments>),
    /// Shift each direction's trains in a period to shorten the wait at interchanges
    Sync(Box<sync::Arguments>),
    /// Find the last way home, the earliest arrivals or the best path between two stations
    Journey(Box<journey::Arguments>),
    /// Write the plan as GTFS, a table, a project, a picture, posters or a report
    Export(export::Arguments),
    /// Print the script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
    /// Add the studio to the menu of a Linux desktop
    Launcher,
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
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub inputs: Inputs,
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
    /// Read a feed's night trains of 01:00 as 25:00, the end of the night
    #[arg(long)]
    small_hours_as_night: bool,
    /// A CSV of trip_id,group,earliest_shift,latest_shift,step
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// A CSV of trip_id,shift, with from_stop_sequence for a hold
    #[arg(long, value_name = "FILE")]
    plan: Option<PathBuf>,
    /// Which of a project's plans to use [default: the one in use when it was saved]
    #[arg(long, value_name = "NAME")]
    plan_name: Option<String>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU16>,
    /// The seed of the solvers' random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    demand: DemandFlags,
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

pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|choice| choice.0))
        .map(move |name| choices.iter().find(|choice| choice.0 == name).unwrap_or(&choices[0]).1)
}

pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().map_err(|_| format!("\"{text}\" is not a number"))
}

pub fn wall_time(text: &str) -> Result<std::time::Duration, String> {
    std::time::Duration::try_from_secs_f64(number(text)?).map_err(|error| error.to_string())
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds: u32 =
        text.trim().parse().map_err(|_| format!("\"{text}\" is not a whole number of seconds"))?;
    Duration::checked(seconds.into())
}

impl Inputs {
    fn prepare(&self) -> OpenOptions {
        if let Some(threads) = self.threads {
            // More threads than this only cost memory. It fails if the pool is already set up.
            let _ = rayon::ThreadPoolBuilder::new()
                .num_threads(threads.get().min(MOST_THREADS).into())
                .build_global();
        }
        OpenOptions {
            date: self.date,
            walk: self.walk,
            link_radius_metres: self.link_radius,
            modes: self.modes.clone(),
            small_hours_as_night: self.small_hours_as_night,
            demand: self.demand.demand.clone(),
            demand_options: self.demand.options(),
            gravity: self
                .demand
                .gravity
                .map(|passengers| (passengers, self.demand.gravity_period, self.seed)),
            rules: self.rules.clone(),
            plan: self.plan.clone(),
            plan_name: self.plan_name.clone(),
        }
    }
}

impl Shared {
    /// Opens the network, and says which date was chosen if none was given.
    pub fn open_quietly(&self, period: Option<Period>) -> Result<Project> {
        let source = Source::parse(&self.network);
        let mut options = self.inputs.prepare();
        options.gravity.iter_mut().for_each(|gravity| gravity.1 = gravity.1.or(period));
        let project = Project::open(&source, &options)?;
        if let Some(account) = &project.demand_account {
            tell(format_args!("Demand: {} {}", account.notes.join(" "), account.summary()));
        }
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
        self.open_for(None)
    }

    /// Demand that is generated is for `period`, unless the flags give another.
    pub fn open_for(&self, period: Option<Period>) -> Result<Project> {
        let project = self.open_quietly(period)?;
        let network = &project.network;
        let night = [
            small_hours_warning(network).map(|(_, warning)| format!("{warning}{SMALL_HOURS_OFFER}")),
            all_night_warning(network).map(|(_, warning)| warning),
        ];
        output::warn_of(&Vec::from_iter(night.into_iter().flatten().chain(project.all_problems().cloned())));
        Ok(project)
    }

    /// For an output that is a plan, which may update the one that was read.
    pub fn protect_all_but_plan(&self, out: &Path) -> Result {
        self.protect(out, None)
    }

    /// Refuses an output file that is one of the inputs.
    pub fn protect_inputs(&self, out: &Path) -> Result {
        self.protect(out, self.inputs.plan.clone())
    }

    fn protect(&self, out: &Path, plan: Option<PathBuf>) -> Result {
        let inputs = [
            Some(PathBuf::from(&self.network)),
            self.inputs.demand.demand.clone(),
            self.inputs.rules.clone(),
            plan,
        ];
        // Found now, and not after a long search.
        if out.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            return Err(format!("{}: its folder does not exist", out.display()).into());
        }
        match inputs
            .into_iter()
            .flatten()
            .chain(self.inputs.demand.station_map.clone())
            .any(|input| would_replace(out, &input))
        {
            true => Err(format!("{} is one of the inputs; choose another name", out.display()).into()),
            false => Ok(()),
        }
    }
}
