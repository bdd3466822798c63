//! Opens a project from a feed, a project file or a sample, with its tables.

use std::path::Path;
use std::sync::Arc;

use super::demand::{Account, load_demand};
use super::gtfs::import;
use super::import::{is_own_export, read_workbook_plan};
use super::io::{Error, Result, Text, open_bounded};
use super::options::{GravityOptions, OpenOptions};
use super::ron::read_project;
use super::samples::sample_text;
use super::source::Source;
use super::table::{read_groups, read_plan};
use crate::model::{Demand, Gravity, Network, Plan, Steps};
use crate::project::{FIRST_PLAN, FileProblem, Project};

pub struct Opened {
    pub project: Project,
    /// What became of each row of the demand file, if one was read.
    pub demand_account: Option<Account>,
}

pub fn open(source: &Source, options: &OpenOptions) -> Result<Opened> {
    let mut project = match source {
        Source::Sample(name) => read_project(source, sample_text(name)?, options)?,
        Source::Path(path) if source.project_file().is_some() => open_project_file(source, path, options)?,
        Source::Path(path) => open_feed(path, options)?,
    };
    if let Some(name) = &options.plan_name {
        match project.find_plan(name).map_err(|cause| Error::new(source, cause))?.0.to_string() {
            name if name == project.plan_name || project.other_plans.contains_key(&name) => {
                project.use_plan(&name)
            }
            _ => project.add_plan(FIRST_PLAN, Plan::default()),
        }
    }
    if let Some(hours) = options.hours {
        project.set_demand(Arc::new(Demand::EveryPair(Steps::over(hours))), Vec::new());
    }
    if let Some(GravityOptions { passengers, period, seed }) = options.gravity {
        let network = &project.network;
        let period = period.unwrap_or_else(|| Steps::closing_hours(network).period());
        let demand = Gravity::by_lines(network, period, passengers, seed).generate(network);
        project.set_demand(Arc::new(demand), Vec::new());
    }
    let demand_account = match &options.demand {
        Some(path) => Some(load_demand(&mut project, path, &options.demand_options)?),
        None => None,
    };
    if let Some(path) = &options.rules {
        project.rules.groups = read_groups(path, &project.network)?;
        // The file names every trip that may move.
        project.rules.max_gap_increase = None;
    }
    if let Some(path) = &options.plan {
        let (plan, problems) = open_plan(path, &project.network)?;
        project.plan = plan;
        project.problems.extend(problems);
    }
    Ok(Opened { project, demand_account })
}

/// From a table of changes, or from our own Excel timetable, with the rows that could not be carried out.
pub fn open_plan(path: &Path, network: &Arc<Network>) -> Result<(Plan, Vec<FileProblem>)> {
    if is_own_export(path) {
        read_workbook_plan(path, network)
    } else {
        Ok((read_plan(path, network)?, Vec::new()))
    }
}

/// For a caller with no use for the demand's account.
pub fn open_project(source: &Source, options: &OpenOptions) -> Result<Project> {
    Ok(open(source, options)?.project)
}

fn open_project_file(source: &Source, path: &Path, options: &OpenOptions) -> Result<Project> {
    let unreadable = |error| Error::io(path, &error);
    let text = open_bounded(path).and_then(Text::decode).map_err(unreadable)?;
    let encoding_problem = text.guess.clone().map(|guess| guess.in_file(source));
    let mut project = read_project(source, &text.into_string().map_err(unreadable)?, options)?;
    project.problems.extend(encoding_problem);
    Ok(project)
}

fn open_feed(path: &Path, options: &OpenOptions) -> Result<Project> {
    let small_hours = options.small_hours.unwrap_or_default();
    let mut imported = import(path, options.date, options.modes.as_ref(), small_hours)?;
    options.adjust(&mut imported.timetable.walking);
    Ok(Project {
        date: Some(imported.date),
        feed: std::path::absolute(path).ok(),
        small_hours,
        problems: imported.problems,
        ..Project::new(imported.timetable)
    })
}
