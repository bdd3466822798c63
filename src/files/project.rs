//! A project: a network with its demand, rules and plan, from wherever it was opened.

use std::ffi::OsStr;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;

use super::table::Table;
use super::text::Text;
use super::{Error, Modes, Result, demand_csv, gtfs, plan_csv, ron, rules_csv, samples};
use crate::model::{Demand, Duration, Network, Plan, Rules, StationId, Steps, Time, Timetable, Walking};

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
    pub demand: Option<PathBuf>,
    pub rules: Option<PathBuf>,
    pub plan: Option<PathBuf>,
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

    /// Tells from its header which table a file holds.
    pub fn of(path: &Path) -> Result<Self> {
        let kinds: [(Self, &[&str]); 2] =
            [(Self::Rules, &rules_csv::REQUIRED), (Self::Plan, &plan_csv::REQUIRED)];
        match kinds.into_iter().find(|(_, columns)| Table::open(path, columns).is_ok()) {
            Some((kind, _)) => Ok(kind),
            None => Table::open(path, &demand_csv::COLUMNS).map(|_| Self::Demand),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Project {
    pub network: Arc<Network>,
    pub demand: Arc<Demand>,
    pub rules: Rules,
    pub plan: Plan,
    /// What the author says about the network, such as which figures are illustrative.
    pub notes: String,
    pub date: Option<Date>,
    /// The GTFS feed that the timetable came from.
    pub feed: Option<PathBuf>,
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
            rules: Rules::suggested(&network),
            network: Arc::new(network),
            plan: Plan::default(),
            notes: String::new(),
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
                    File::open(path).and_then(Text::decode).map_err(|error| Error::io(path, &error))?;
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
                let feed = std::path::absolute(path).ok();
                Self {
                    date: Some(imported.date),
                    feed,
                    problems: imported.problems,
                    ..Self::new(imported.timetable)
                }
            }
        };
        let tables = [
            (TableKind::Demand, &options.demand),
            (TableKind::Rules, &options.rules),
            (TableKind::Plan, &options.plan),
        ];
        for (kind, path) in tables {
            if let Some(path) = path {
                project.read_table(kind, path)?;
            }
        }
        Ok(project)
    }

    /// Replaces the demand, the groups or the plan. An error changes nothing.
    pub fn read_table(&mut self, kind: TableKind, path: &Path) -> Result<()> {
        match kind {
            TableKind::Demand => {
                self.demand = Arc::new(demand_csv::read_demand(path, &self.network, &mut self.problems)?)
            }
            TableKind::Rules => self.rules.groups = rules_csv::read_groups(path, &self.network)?,
            TableKind::Plan => self.plan = plan_csv::read_plan(path, &self.network)?,
        }
        Ok(())
    }

    /// Whether nothing that a planner can edit differs.
    pub fn is_same_work(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.network, &other.network)
            && Arc::ptr_eq(&self.demand, &other.demand)
            && self.rules == other.rules
            && self.plan == other.plan
    }

    /// Walking changes no station, line or trip, so the demand, rules and plan still fit.
    pub fn set_walking(&mut self, walking: Walking) {
        self.network = Arc::new(Network::new(Timetable { walking, ..self.network.timetable().clone() }));
        self.rules.kept_connections.retain(|kept| kept.walk(&self.network).is_some());
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        ron::write(path, self)
    }
}
