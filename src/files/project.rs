//! A project: a network with its demand, rules and plan, from wherever it was opened.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::plans::{FIRST_PLAN, PUBLISHED};
use super::table::Table;
use super::text::Text;
use super::{
    Account, DemandOptions, Error, Modes, Result, capacity, demand, gtfs, plan_csv, ron, rules_csv, samples,
};
use crate::access::{Objective, Sweep};
use crate::model::{
    Costs, Demand, Disturbances, Duration, Gravity, Network, Period, Plan, Rules, StationId, Steps, Time,
    Timetable, Walking, Zone, read_small_hours_as_night,
};
use crate::solve::Question;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Sample(String),
    Path(PathBuf),
}

impl Source {
    /// Reads `sample:NAME` or a path.
    pub fn parse(text: &OsStr) -> Self {
        match text.to_str().and_then(|text| text.strip_prefix("sample:")) {
            Some(name) => Self::Sample(name.to_string()),
            None => Self::Path(text.into()),
        }
    }

    /// The path, if it is a project or network file and not a feed.
    pub fn project_file(&self) -> Option<&Path> {
        match self {
            Self::Path(path) if has_extension(path, "ron") && !path.is_dir() => Some(path),
            _ => None,
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sample(name) => write!(f, "sample:{name}"),
            Self::Path(path) => path.display().fmt(f),
        }
    }
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Whatever is left out keeps the source's own setting, or the default.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    pub date: Option<Date>,
    pub walk: Option<Duration>,
    pub link_radius_metres: Option<f64>,
    pub modes: Option<Modes>,
    /// Takes a feed's night trains of 01:00 for 25:00.
    pub small_hours_as_night: bool,
    pub demand: Option<PathBuf>,
    pub demand_options: DemandOptions,
    /// In place of a file: so many generated passengers, when they set out, and the seed.
    pub gravity: Option<(u32, Option<Period>, u64)>,
    pub rules: Option<PathBuf>,
    pub plan: Option<PathBuf>,
    /// Which of a project's plans to put in use.
    pub plan_name: Option<String>,
}

impl OpenOptions {
    pub(super) fn adjust(&self, walking: &mut Walking) {
        walking.default = self.walk.unwrap_or(walking.default);
        walking.link_radius_metres = self.link_radius_metres.unwrap_or(walking.link_radius_metres);
    }
}

/// The tables that go with a network.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableKind {
    Demand,
    Rules,
    Plan,
}

impl TableKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Demand => "demand",
            Self::Rules => "rules",
            Self::Plan => "plan",
        }
    }

    /// Tells from its header which table a file holds. Demand has many forms, so it is whatever is left.
    pub fn of(path: &Path) -> Self {
        let kinds: [(Self, &[&str]); 2] =
            [(Self::Rules, &rules_csv::REQUIRED), (Self::Plan, &plan_csv::REQUIRED)];
        kinds
            .into_iter()
            .find(|(_, columns)| Table::open(path, columns).is_ok())
            .map_or(Self::Demand, |kind| kind.0)
    }
}

/// How far a network has been edited away from its feed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum FeedEdits {
    #[default]
    None,
    /// Stations or walks, but no trip.
    Stations,
    Lines,
}

#[derive(Clone, Debug)]
pub struct Project {
    pub network: Arc<Network>,
    pub demand: Arc<Demand>,
    /// What was left out of the demand, or assumed about it.
    pub demand_problems: Vec<String>,
    /// Of a demand file that has just been read; it is not saved.
    pub demand_account: Option<Arc<Account>>,
    /// Models of other times of day than the demand covers.
    pub daytime_demand: Vec<Gravity>,
    pub rules: Rules,
    pub costs: Costs,
    pub disturbances: Disturbances,
    pub zones: Vec<Zone>,
    /// The names of two stations or zones, and a time.
    pub example_journey: Option<(String, String, Time)>,
    /// The plan in use.
    pub plan: Plan,
    pub plan_name: String,
    pub other_plans: BTreeMap<String, Plan>,
    /// What the author says about the network, such as which figures are illustrative.
    pub notes: String,
    pub date: Option<Date>,
    /// The GTFS feed that the timetable came from.
    pub feed: Option<PathBuf>,
    pub feed_edits: FeedEdits,
    /// How the feed was read, and so is read for another date.
    pub small_hours_as_night: bool,
    /// The station and time that the studio first shows.
    pub start_at: Option<(StationId, Time)>,
    /// What was skipped or guessed while reading.
    pub problems: Vec<String>,
    /// Lines as their author wrote them, so that saving keeps them that way.
    pub(super) written_lines: Vec<ron::WrittenLine>,
}

impl Project {
    /// With the suggested rules and the stand-in demand.
    pub fn new(timetable: Timetable) -> Self {
        let network = Network::new(timetable);
        Self {
            demand: Arc::new(Demand::EveryPair(Steps::closing_hours(&network))),
            demand_problems: Vec::new(),
            demand_account: None,
            daytime_demand: Vec::new(),
            rules: Rules::suggested(&network),
            network: Arc::new(network),
            plan: Plan::default(),
            plan_name: FIRST_PLAN.to_string(),
            other_plans: BTreeMap::new(),
            feed_edits: FeedEdits::None,
            small_hours_as_night: false,
            notes: String::new(),
            costs: Costs::default(),
            disturbances: Disturbances::default(),
            zones: Vec::new(),
            example_journey: None,
            date: None,
            feed: None,
            start_at: None,
            problems: Vec::new(),
            written_lines: Vec::new(),
        }
    }

    pub fn open(source: &Source, options: &OpenOptions) -> Result<Self> {
        let mut project = match source {
            Source::Sample(name) => ron::read(source, samples::sample_text(name)?, options)?,
            Source::Path(path) if source.project_file().is_some() => {
                let text =
                    capacity::open(path).and_then(Text::decode).map_err(|error| Error::io(path, &error))?;
                let remark = text.guess.as_ref().map(|guess| Error::new(source, guess).to_string());
                let mut project = ron::read(
                    source,
                    &text.into_string().map_err(|error| Error::io(path, &error))?,
                    options,
                )?;
                project.problems.extend(remark);
                project
            }
            Source::Path(path) => {
                let mut imported = gtfs::import(path, options.date, options.modes.as_ref())?;
                options.adjust(&mut imported.timetable.walking);
                if options.small_hours_as_night {
                    read_small_hours_as_night(&mut imported.timetable);
                }
                let feed = std::path::absolute(path).ok();
                Self {
                    date: Some(imported.date),
                    feed,
                    small_hours_as_night: options.small_hours_as_night,
                    problems: imported.problems,
                    ..Self::new(imported.timetable)
                }
            }
        };
        if let Some(name) = &options.plan_name {
            match project.find_plan(name).map_err(|cause| Error::new(source, cause))?.0.to_string() {
                name if name == PUBLISHED => project.add_plan(FIRST_PLAN, Plan::default()),
                name => project.use_plan(&name),
            }
        }
        if let Some((passengers, period, seed)) = options.gravity {
            let period = period.unwrap_or_else(|| Steps::closing_hours(&project.network).period());
            project.set_demand(
                Arc::new(
                    Gravity::by_lines(&project.network, period, passengers, seed).generate(&project.network),
                ),
                Vec::new(),
            );
        }
        let tables = [
            (TableKind::Demand, &options.demand),
            (TableKind::Rules, &options.rules),
            (TableKind::Plan, &options.plan),
        ];
        for (kind, path) in tables {
            if let Some(path) = path {
                project.read_table(kind, path, &options.demand_options)?;
            }
        }
        Ok(project)
    }

    /// Replaces the demand, the groups or the plan. An error changes nothing.
    pub fn read_table(&mut self, kind: TableKind, path: &Path, options: &DemandOptions) -> Result<()> {
        match kind {
            TableKind::Demand => {
                let (demand, account) = demand::read_demand(path, &self.network, options)?;
                demand::require_rows(path, &demand, &account)?;
                self.set_demand(Arc::new(demand), account.problems());
                self.demand_account = Some(Arc::new(account));
            }
            TableKind::Rules => self.rules.groups = rules_csv::read_groups(path, &self.network)?,
            TableKind::Plan => self.plan = plan_csv::read_plan(path, &self.network)?,
        }
        Ok(())
    }

    /// It takes the place of the network's own models too.
    pub fn set_demand(&mut self, demand: Arc<Demand>, problems: Vec<String>) {
        (self.demand, self.demand_problems, self.demand_account, self.daytime_demand) =
            (demand, problems, None, Vec::new());
    }

    /// What a solver is asked about the plan in use. `sweep` is of this project's network.
    pub fn question<'a>(&'a self, sweep: &'a Sweep, objective: Objective) -> Question<'a> {
        Question { sweep, demand: &self.demand, rules: &self.rules, start: &self.plan, objective }
    }

    pub fn all_problems(&self) -> impl Iterator<Item = &String> {
        self.problems.iter().chain(&self.demand_problems)
    }

    /// Whether nothing that a planner can edit differs.
    pub fn is_same_work(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.network, &other.network)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.rules == other.rules
            && (&self.costs, self.disturbances) == (&other.costs, other.disturbances)
            && (&self.plan, &self.plan_name, &self.other_plans)
                == (&other.plan, &other.plan_name, &other.other_plans)
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        ron::write(path, self)
    }
}
