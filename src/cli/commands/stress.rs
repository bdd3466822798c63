//! `stress`: how a plan fares over simulated nights, and the search for one that fares better.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration as WallTime, Instant};

use clap::Args;

use crate::access::{Nights, Objective, Scoring, Stress, Sweep};
use crate::cli::flags::{
    NightFlags, RuleFlags, Shared, add_fragile, add_summary, broken_rules, figures, table_path, wall_time,
    words,
};
use crate::cli::output::{Report, Result, json_number, warn_of};
use crate::cli::progress::{Meter, interruption};
use crate::files::write_plan;
use crate::model::{Plan, count_of, rounded};
use crate::solve::{Question, Robust, RobustSettings, Watch, optimize_robustly};

#[derive(Args)]
pub struct Arguments {
    /// First find the plan that does best on sampled nights, and test that on fresh ones
    #[arg(long)]
    optimize: bool,
    /// How many nights the search may see
    #[arg(long, value_name = "N", default_value_t = RobustSettings::default().sampled_nights, requires = "optimize", value_parser = clap::value_parser!(u32).range(1..=10_000))]
    sampled_nights: u32,
    /// Stop the search after this long [default: 30, or no limit with --iterations]
    #[arg(long, value_name = "SECONDS", value_parser = wall_time, requires = "optimize")]
    time_limit: Option<WallTime>,
    /// Stop the search after this many rounds; with one seed, the plan is then always the same
    #[arg(long, value_name = "N", requires = "optimize")]
    iterations: Option<u64>,
    /// Write the robust plan to this CSV
    #[arg(long, value_name = "FILE", value_parser = table_path, requires = "optimize")]
    out: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    nights: NightFlags,
    #[command(flatten)]
    rules: RuleFlags,
}

pub fn run(arguments: &Arguments) -> Result {
    arguments.out.iter().try_for_each(|out| arguments.shared.protect_all_but_plan(out))?;
    let mut project = arguments.shared.open()?;
    arguments.rules.apply(&project.network, &mut project.rules)?;
    if !arguments.optimize {
        warn_of(&broken_rules(&project));
    }
    let (network, demand, rules) = (&project.network, &*project.demand, &project.rules);
    let (sweep, objective) = (&Sweep::new(Arc::clone(network)), Objective::Passengers);
    let (disturbances, seed) = (arguments.nights.over(project.disturbances), arguments.shared.inputs.seed);
    let settings = RobustSettings { disturbances, seed, ..RobustSettings::default() };
    let question = project.question(sweep, objective);
    let robust = arguments.optimize.then(|| search(arguments, question, settings)).transpose()?;
    let plan = robust.as_ref().map_or(&project.plan, |robust| &robust.plan);

    let mut report = Report::default();
    if let Some(out) = &arguments.out {
        write_plan(out, network, plan)?;
        report.line("Written to", out.display());
    }
    let (nights, count) = (
        Nights::new(sweep, Scoring { demand, objective }, rules, disturbances, seed),
        arguments.nights.count(),
    );
    // An interruption of the search must not also cut its test short.
    let (interrupted, was_interrupted) = (interruption(), interruption().load(Ordering::Relaxed));
    let test = |plan: &Plan| {
        let (meter, done) = (Meter::new("Simulating nights"), AtomicU32::new(1));
        Stress::test_while(&nights, plan, count, &|| {
            if interrupted.load(Ordering::Relaxed) && !was_interrupted {
                return false;
            }
            let done = done.fetch_add(1, Ordering::Relaxed);
            meter.show(f64::from(done) / f64::from(count), || count_of(done as usize, "night"));
            true
        })
    };
    let stress = test(plan);
    // Nor is a plan compared with one that an interruption left on fewer nights.
    let beside = |other: &Plan| Some(test(other)).filter(|own| own.nights == count as usize);
    report.field("demand", demand.describe());
    report.field("assumed", disturbances.describe());
    figures(&stress).into_iter().for_each(|(name, value)| report.field(name, value));
    report.line("Demand", demand.describe());
    report.line("Assumed", disturbances.describe());
    report.line("Tested on", count_of(stress.nights, if robust.is_some() { "fresh night" } else { "night" }));
    if let Some(published) = (!plan.is_empty()).then(|| beside(&Plan::default())).flatten() {
        add_summary(&mut report, ("published", "Published"), &published);
    }
    if let Some(ordinary) = robust.as_ref().and_then(|robust| beside(&robust.ordinary)) {
        add_summary(&mut report, ("ordinary", "Ordinary plan"), &ordinary);
    }
    report.line(
        if robust.is_some() {
            "Robust plan"
        } else if plan.is_empty() {
            "Published"
        } else {
            "Plan"
        },
        words(&stress),
    );
    report.field("extra_minutes", json_number(rules.extra(network, plan).as_minutes()));
    report.line("Cost", format_args!("{}, {}", rules.extra(network, plan).as_extra(), plan.summary()));
    add_fragile(&mut report, network, &stress);
    report.print(arguments.shared.json)
}

fn search(arguments: &Arguments, question: Question<'_>, usual: RobustSettings) -> Result<Robust> {
    let time_limit = arguments.time_limit.or(usual.time_limit.filter(|_| arguments.iterations.is_none()));
    let settings = RobustSettings {
        sampled_nights: arguments.sampled_nights,
        time_limit,
        rounds: arguments.iterations,
        ..usual
    };
    let (meter, started) = (Meter::new("Finding a first plan"), Instant::now());
    let show = |best: f64| {
        let share = time_limit.map_or(0.0, |limit| started.elapsed().div_duration_f64(limit));
        meter.show(share, || format!("{} get home on the sampled nights", rounded(best)));
    };
    Ok(optimize_robustly(question, settings, Watch { report: &show, cancel: interruption() })?)
}
