//! `check`: what a network holds, and what is wrong with it.

use clap::Args;
use serde_json::{Value, json};

use super::Result;
use super::arguments::Shared;
use super::output::Report;
use super::rule_flags::RuleFlags;
use crate::model::{CallId, GuessedLink, Limits, thousands};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    shared: Shared,
    /// List every last train, with its trip_id and group
    #[arg(long)]
    last_trains: bool,
    #[command(flatten)]
    rules: RuleFlags,
}

pub fn run(arguments: &Arguments) -> Result {
    let mut project = arguments.shared.open_quietly()?;
    arguments.rules.apply(&project.network, &mut project.rules)?;
    let (network, rules, plan) = (&*project.network, &project.rules, &project.plan);
    let mut report = Report::default();
    report.line("Network", &network.name);
    report.field("name", network.name.as_str());
    report.field("date", project.date.map(|date| date.to_string()));
    project.date.inspect(|date| report.line("Date", date.strftime("%a %Y-%m-%d")));
    let counts = [
        ("stations", "Stations", network.stations.len()),
        (
            "interchanges",
            "Interchanges",
            network.stations.ids().filter(|&station| network.is_interchange(station)).count(),
        ),
        ("lines", "Lines", network.lines.len()),
        ("trips", "Trips", network.trips.len()),
        ("last_trains", "Last trains", network.last_trains.iter().map(Vec::len).sum()),
    ];
    for (name, label, count) in counts {
        report.field(name, count);
        report.line(label, thousands(count as u64));
    }
    report.line("Demand", project.demand.describe());

    let mut problems = project.problems.clone();
    problems.extend(
        Limits::new(network, rules, plan)
            .violations(network, rules, plan)
            .into_iter()
            .map(|broken| broken.message),
    );
    report.line(
        "Problems",
        if problems.is_empty() { "none".to_string() } else { thousands(problems.len() as u64) },
    );
    if arguments.last_trains {
        let (mut rows, mut listed) = (Vec::new(), Vec::new());
        for &id in network.last_trains.iter().flatten() {
            let (trip, direction) = (&network.trips[id], network.direction_name(network.direction_of(id)));
            let (from, to) = (network.name_at(id, CallId::FIRST), network.name_at(id, trip.last_call()));
            let (start, finish) = (plan.start(network, id).to_string(), plan.finish(network, id).to_string());
            let group = rules.group_of(id).map(|group| rules.groups[group].name.as_str());
            listed.push(json!({ "trip_id": trip.id, "group": group, "direction": direction, "from": from, "departure": start, "to": to, "arrival": finish }));
            rows.push(vec![
                direction,
                format!("{start} {from}"),
                format!("{finish} {to}"),
                trip.id.clone(),
                group.unwrap_or_default().to_string(),
            ]);
        }
        report.field("last_train_list", listed);
        report.section("Last trains, with their trip_id and group", rows);
    }
    let link = |link: &GuessedLink| {
        let stations = link.stations.map(|station| &network.stations[station].id);
        json!({ "stations": stations, "metres": link.metres.round(), "walk": link.walk.seconds() })
    };
    report.field("guessed_links", network.guessed_links.iter().map(link).collect::<Vec<Value>>());
    report.section(
        "Guessed links (--link-radius 0 drops them)",
        network.guessed_links.iter().map(|link| vec![link.describe(network)]),
    );
    report.section("Notes", project.notes.lines().map(|line| vec![line.to_string()]));
    report.section("Problems", problems.iter().map(|problem| vec![problem.clone()]));
    report.field("problems", problems);
    report.print(arguments.shared.json)
}
