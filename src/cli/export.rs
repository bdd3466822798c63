//! `export`: the planned timetable, in the format that the file name asks for.

use std::path::PathBuf;

use clap::Args;

use super::Result;
use super::arguments::Shared;
use super::output::{self, Report};
use super::rule_flags::RuleFlags;
use crate::files::export;
use crate::model::Limits;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    shared: Shared,
    /// A .zip for GTFS, a .csv for a timetable, or a .ron for a project
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    rules: RuleFlags,
}

pub fn run(arguments: &Arguments) -> Result {
    arguments.shared.protect_inputs(&arguments.out)?;
    let mut project = arguments.shared.open()?;
    arguments.rules.apply(&project.network, &mut project.rules)?;
    let (network, rules, plan) = (&*project.network, &project.rules, &project.plan);
    let broken = Limits::new(network, rules, plan).violations(network, rules, plan);
    output::warn_of(&broken.into_iter().map(|broken| broken.message).collect::<Vec<_>>());
    let exported = export(&project, &arguments.out)?;
    exported.remarks.iter().for_each(output::tell);

    let mut report = Report::default();
    report.line("Written to", format_args!("{} ({})", arguments.out.display(), exported.format));
    report.line("Plan", plan.summary());
    report.field("out", arguments.out.display().to_string());
    report.field("trips_changed", plan.len());
    report.field("other_dates", exported.other_dates.iter().map(ToString::to_string).collect::<Vec<_>>());
    report.print(arguments.shared.json)
}
