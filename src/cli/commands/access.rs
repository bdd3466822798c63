//! `access`: latest departures, and who gets home.

use std::path::PathBuf;

use clap::Args;
use serde_json::Value;

use crate::access::Objective;
use crate::cli::flags::{Shared, table_path};
use crate::cli::output::{Report, Result, itinerary, json_count, json_journey};
use crate::model::{StationFinder, thousands};
use crate::planner::{Access, Scenario};

#[derive(Args)]
pub struct Arguments {
    /// Write every pair's latest departure to this CSV
    #[arg(long, value_name = "FILE", value_parser = table_path)]
    out: Option<PathBuf>,
    /// Also show the last journey from this station
    #[arg(long, value_name = "STATION", requires = "to")]
    from: Option<String>,
    /// ... to this one
    #[arg(long, value_name = "STATION", requires = "from")]
    to: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

pub fn run(arguments: &Arguments) -> Result {
    let planner = arguments.shared.open_to_score()?;
    let (project, scenario) = (&planner.project, planner.scenario(Objective::default()));
    let (network, Access { latest, served, total }) = (&project.network, scenario.access());
    let (reachable, pairs) = (latest.pairs_reachable(), network.pair_count());

    let mut report = Report::default();
    report.field("date", project.date.map(|date| date.to_string()));
    report.field("pairs", pairs);
    report.field("pairs_reachable", reachable);
    report.field("demand", project.demand.describe());
    report.field("journeys", total.journeys);
    report.field("journeys_served", served.journeys);
    report.field("passengers", json_count(total.passengers));
    report.field("passengers_served", json_count(served.passengers));
    report.line(
        "Pairs with a journey",
        format_args!("{} of {}", thousands(reachable as u64), thousands(pairs as u64)),
    );
    report.line("Demand", project.demand.describe());
    report.line(
        "Journeys served",
        format_args!("{} of {}", thousands(served.journeys as u64), thousands(total.journeys as u64)),
    );
    report.line("Passengers served", format_args!("{} of {}", served.passengers, total.passengers));
    if let Some((from, to)) = arguments.from.as_ref().zip(arguments.to.as_ref()) {
        add_last_journey(&mut report, &scenario, from, to)?;
    }
    if let Some(out) = &arguments.out {
        planner.write_latest(out, &latest)?;
        report.line("Written to", out.display());
    }
    report.print(arguments.shared.json)
}

fn add_last_journey(report: &mut Report, scenario: &Scenario, from: &str, to: &str) -> Result {
    let network = scenario.network();
    let finder = StationFinder::new(network);
    let (origin, destination) = (finder.find(from)?, finder.find(to)?);
    let title = format!(
        "The last journey from {} to {}",
        network.station_name(origin),
        network.station_name(destination)
    );
    let Some(journey) = scenario.last_journey(origin, destination) else {
        report.field("last_journey", Value::Null);
        report.section(&title, [vec!["There is none at any time.".to_string()]]);
        return Ok(());
    };
    report.field("last_journey", json_journey(network, &journey));
    report.section(&title, itinerary(network, &journey));
    Ok(())
}
