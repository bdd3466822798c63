//! `check`: what a network holds, and what is wrong with it.

use clap::Args;
use serde_json::{Value, json};

use crate::access::Objective;
use crate::cli::flags::{ClosingFlags, RuleFlags, Shared};
use crate::cli::output::{Report, Result, describe_finding, json_count};
use crate::model::{JoinedStops, NearStations, Network, Plan, TripId, Vehicle, thousands};
use crate::planner::Scenario;
use crate::project::FileProblem;

#[derive(Args)]
pub struct Arguments {
    /// List every last train, with its trip_id and group
    #[arg(long)]
    last_trains: bool,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    closing: ClosingFlags,
}

pub fn run(arguments: &Arguments) -> Result {
    let mut planner = arguments.shared.open_quietly(None)?;
    arguments.rules.apply(&mut planner)?;
    arguments.closing.apply(&mut planner)?;
    let project = &planner.project;
    let (network, rules, plan) = (&*project.network, &project.rules, &project.plan);
    let mut report = Report::default();
    report.line("Network", &network.name);
    report.field("name", network.name.as_str());
    report.field("date", project.date.map(|date| date.to_string()));
    if let Some(date) = &project.date {
        report.line("Date", date.strftime("%a %Y-%m-%d"));
    }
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
    report.field("demand", project.demand.describe());

    if let Some(account) = &planner.demand_account {
        let left_out = account.left_out.iter().map(|own| json!({ "reason": own.reason.to_string(), "rows": own.rows, "passengers": json_count(own.passengers), "first_line": own.line }));
        let (rows, passengers, left_out) = (
            account.used + account.rows_left_out(),
            json_count(account.passengers),
            left_out.collect::<Vec<Value>>(),
        );
        report.field("demand_account", json!({ "unit": account.noun, "rows": rows, "used": account.used, "passengers": passengers, "left_out": left_out, "notes": account.notes }));
    }
    if !plan.is_empty() || arguments.shared.inputs.plan.is_some() {
        add_plan(&mut report, &planner.scenario(Objective::default()));
    }
    let (notices, faults): (Vec<_>, Vec<_>) = project.all_problems().partition(|problem| problem.is_notice());
    let mut problems = Vec::from_iter(faults.into_iter().map(FileProblem::to_string));
    let broken = planner.broken_rules();
    problems.extend(broken.clone());
    report.field("broken_rules", broken);
    report.line(
        "Problems",
        if problems.is_empty() { "none".to_string() } else { thousands(problems.len() as u64) },
    );
    if arguments.last_trains {
        let (network, mut rows, mut listed) = (plan.network(network), Vec::new(), Vec::new());
        for &id in network.last_trains.iter().flatten() {
            let (trip, direction) = (&network.trips[id], network.direction_name(network.direction_of(id)));
            let [first, last] = network.passenger_ends(id);
            let (from, to) = (network.name_at(id, first), network.name_at(id, last));
            let (start, finish) =
                (plan.departure(network, id, first).to_string(), plan.arrival(network, id, last).to_string());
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
    add_guesses(&mut report, network);
    let findings: Vec<String> =
        planner.findings().iter().map(|finding| describe_finding(finding, network)).collect();
    let findings = Vec::from_iter(notices.into_iter().map(FileProblem::to_string).chain(findings));
    report.section("Worth a look", findings.iter().map(|finding| vec![finding.clone()]));
    report.field("findings", findings);
    report.field("plans", project.plans().iter().map(|plan| plan.0).collect::<Vec<_>>());
    report.section("Notes", project.notes.lines().map(|line| vec![line.to_string()]));
    report.section("Problems", problems.iter().map(|problem| vec![problem.clone()]));
    report.field("problems", problems);
    report.print(arguments.shared.json)
}

/// Against the published timetable.
fn add_plan(report: &mut Report, scenario: &Scenario) {
    let (published, plan) = (&Plan::default(), &scenario.plan);
    let [before, after] = [published, plan].map(|plan| scenario.served(plan));
    report.field("before", json_count(before));
    report.field("after", json_count(after));
    report.line("Plan", format_args!("{after} passengers get home ({})", (after - before).signed()));
    report.price(scenario.network(), &scenario.price(published, plan));
    let (network, mut listed, mut rows) = (scenario.network(), Vec::new(), Vec::new());
    for vehicle in Vehicle::of_added_trains(network, &scenario.rules, plan) {
        let id = |trip: TripId| &network.trips[trip].id;
        let words = vehicle.describe(network, plan);
        listed.push(
            json!({ "trip_id": id(vehicle.trip), "vehicle_from": vehicle.from.map(id), "vehicle": words }),
        );
        rows.push(vec![network.trip_name(vehicle.trip), words]);
    }
    report.field("added_trains", listed);
    report.section("Added trains, and their vehicles", rows);
}

fn add_guesses(report: &mut Report, network: &Network) {
    let link = |link: &NearStations| {
        let stations = link.stations.map(|station| &network.stations[station].id);
        json!({ "stations": stations, "metres": link.metres.round(), "walk": link.walk.seconds() })
    };
    for (field, title, links) in [
        ("guessed_links", "Guessed links (--link-radius 0 drops them)", &network.guessed_links),
        (
            "suggested_links",
            "Not linked, but close enough to be (add a walk in the studio, or a row to transfers.txt)",
            &network.suggested_links,
        ),
    ] {
        report.field(field, links.iter().map(link).collect::<Vec<Value>>());
        report.section(title, links.iter().map(|link| vec![link.describe(network)]));
    }
    let joined = |joined: &JoinedStops| {
        let stops = Vec::from_iter(joined.stops.iter().map(|&stop| &network.stops[stop].id));
        json!({ "station": network.stations[joined.station].id, "name": network.station_name(joined.station), "stops": stops, "metres": joined.metres.round() })
    };
    report.field("joined_stops", network.joined_stops.iter().map(joined).collect::<Vec<Value>>());
    report.section(
        "Stops joined by name (split them in the studio, or give each a parent_station)",
        network.joined_stops.iter().map(|joined| vec![joined.describe(network)]),
    );
}
