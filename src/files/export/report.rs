//! One page for a manager: what a plan changes, what it costs, and who gains and loses.

use std::path::Path;

use super::comparison::Comparison;
use super::markup::{escaped, write_page};
use super::picture::svg;
use crate::access::{Balance, Balances, Price, Score, Scoring};
use crate::files::io::Result;
use crate::model::{
    Connection, Network, Passengers, TripId, Vehicle, count_of, differences, roughly, rounded, sentence,
    thousands,
};

const ROWS_SHOWN: usize = 12;
/// A wider map would shrink on the page until its names could not be read.
const WIDEST_MAP: f32 = 1150.0;

pub fn write_report(path: &Path, comparison: &Comparison<'_>) -> Result<()> {
    let (project, figures) = (comparison.project, &comparison.figures);
    let (old, new) = (comparison.baseline_name, &project.plan_name);
    let title = format!("Last trains: {new} against {old}");
    let mut body = format!(
        "<h1>{}</h1>\n<p class=\"soft\">{}</p>\n",
        escaped(&title),
        escaped(&comparison.place_and_date())
    );
    body += &headline(comparison);
    body += &list(
        "Operating rules that the plan breaks",
        figures.violations.iter().map(|broken| sentence(&broken.describe(comparison.network()))),
    );
    body += "<h2>How the network closes</h2>\n";
    body += &svg(&comparison.closing());
    body += "<h2>Before and after, from one station</h2>\n";
    body += &svg(&comparison.map(&format!("Before: {old}"), &comparison.assessor.baseline, WIDEST_MAP));
    body += &svg(&comparison.map(&format!("After: {new}"), &figures.latest, WIDEST_MAP));
    body += &who(comparison);
    body += &changes(comparison);
    body += &added_trains(comparison);
    let (made, broken): (Vec<Connection>, Vec<Connection>) =
        figures.flipped.iter().partition(|connection| connection.is_made());
    for (title, connections) in [("Connections broken", broken), ("Connections made", made)] {
        body += &list(title, connections.iter().map(|connection| connection.describe(comparison.network())));
    }
    let basis = [
        format!("Demand: {}.", project.demand.describe()),
        "A passenger gets home if some journey leaves at or after their time, allowing for each walk."
            .to_string(),
        "Delay to others is by each passenger's earliest arrival; earlier arrivals count against it."
            .to_string(),
        "Trains run exactly to time and are never full.".to_string(),
    ];
    body +=
        &list("What the figures rest on", basis.into_iter().chain(project.notes.lines().map(String::from)));
    write_page(path, &title, include_str!("report.css"), &body)
}

fn headline(comparison: &Comparison<'_>) -> String {
    let (project, figures, objective) =
        (comparison.project, &comparison.figures, comparison.options.objective);
    let scores = [
        comparison.assessor.baseline.score(&project.demand),
        figures.served,
        Score::total(&project.demand, &project.network),
    ];
    let ([before, after, total], noun) = (scores.map(|score| score.of(objective)), objective.noun());
    let class = if after < before { "loss" } else { "gain" };
    let (price, baseline) = (comparison.price(), comparison.baseline);
    // Beside extra running, "of running" would name two different figures.
    let extra_for = if comparison.has_service_changes() { "from shifts and holds" } else { "of running" };
    let gains = cards([
        (class, (after - before).signed(), format!("{noun} get home")),
        ("", (total - after).to_string(), format!("are still stranded, against {} before", total - before)),
        (
            "",
            price.extra.in_minutes(),
            format!(
                "extra minutes {extra_for}, against {} before",
                project.rules.extra(&project.network, baseline).in_minutes()
            ),
        ),
        (
            "",
            rounded(price.train_minutes),
            format!(
                "train-minutes, counting every train that finishes later, against {} before",
                rounded(baseline.train_minutes())
            ),
        ),
    ]);
    let gap = price.longest_gap.map_or("no gap between trains has grown".to_string(), |gap| {
        format!("minutes is the longest gap that grew, {}", escaped(&gap.describe_growth(&project.network)))
    });
    let costs = cards([
        (
            "",
            rounded(price.delay.minutes()),
            "minutes of delay to others, who get home either way".to_string(),
        ),
        (
            "",
            price.delay.much_later.to_string(),
            format!("of those {} arrive 10 minutes later or more", price.delay.others),
        ),
        ("", roughly(price.longest_gap().as_minutes()), gap),
    ]);
    let service =
        if comparison.has_service_changes() { service_cards(comparison, &price) } else { String::new() };
    let (gained, lost) = (figures.gained.of(objective), figures.lost.of(objective));
    format!(
        "{gains}{service}{costs}<p>Of {total} {noun}, {after} get home, against {before} before. \
         {gained} gain a way home, and {lost} lose one.</p>\n"
    )
}

fn service_cards(comparison: &Comparison<'_>, price: &Price) -> String {
    let Comparison { project, baseline, .. } = comparison;
    let trains = price.service.describe().unwrap_or_else(|| "the published trains run".to_string());
    let vehicles = Vehicle::of_added_trains(&project.network, &project.rules, baseline);
    let needed_before = vehicles.iter().filter(|vehicle| vehicle.from.is_none()).count();
    cards([
        (
            "",
            roughly(price.extra_running.as_minutes()),
            format!(
                "minutes of extra running ({trains}), against {} before",
                roughly(baseline.extra_running().as_minutes())
            ),
        ),
        (
            "",
            thousands(price.more_vehicles as u64),
            format!("more vehicles needed, against {needed_before} before"),
        ),
    ])
}

/// Each has a class, a figure and its meaning as HTML.
fn cards(cards: impl IntoIterator<Item = (&'static str, String, String)>) -> String {
    let card = |(class, figure, meaning)| format!("<div><b class=\"{class}\">{figure}</b>{meaning}</div>");
    format!("<div class=\"cards\">{}</div>\n", cards.into_iter().map(card).collect::<String>())
}

fn who(comparison: &Comparison<'_>) -> String {
    let network = &*comparison.project.network;
    let balances = Balances::new(
        network,
        Scoring { demand: &comparison.project.demand, objective: comparison.options.objective },
        &comparison.assessor.baseline,
        &comparison.figures.latest,
    );
    let row = |name: &str, Balance { gained, lost }: Balance| {
        let class = if gained - lost < Passengers::ZERO { "loss" } else { "gain" };
        [
            escaped(name),
            gained.to_string(),
            lost.to_string(),
            format!("<b class=\"{class}\">{}</b>", (gained - lost).signed()),
        ]
    };
    let lines = balances.by_line.iter().map(|&(line, balance)| row(&network.lines[line].name, balance));
    let origins = balances
        .by_origin
        .iter()
        .take(ROWS_SHOWN)
        .map(|&(station, balance)| row(network.station_name(station), balance));
    table(
        "Who gains and loses, by line",
        "figures",
        ["Travelling to a station of", "Gain", "Lose", "In all"],
        lines,
    ) + &table(
        "The stations most affected",
        "figures",
        ["Travelling from", "Gain", "Lose", "In all"],
        origins,
    )
}

/// In the colour of the trip's line.
fn dot(network: &Network, trip: TripId) -> String {
    format!(
        "<span class=\"dot\" style=\"background:#{}\"></span>",
        network.lines[network.line_of(trip)].colour.digits()
    )
}

fn changes(comparison: &Comparison<'_>) -> String {
    let network = comparison.network();
    let changed = differences(network, comparison.baseline, &comparison.project.plan);
    let rows = changed.iter().map(|change| {
        let dot = change.trips.first().map(|&trip| dot(network, trip)).unwrap_or_default();
        [dot + &escaped(&change.describe_trains()), escaped(&change.before), escaped(&change.after)]
    });
    // A train that only the baseline adds is among no trips.
    let trains = changed.iter().map(|change| change.trips.len().max(1)).sum();
    let title = format!("The changes: {}", count_of(trains, "train"));
    table(&title, "", ["Train", comparison.baseline_name, &comparison.project.plan_name], rows)
}

fn added_trains(comparison: &Comparison<'_>) -> String {
    let (network, plan) = (comparison.network(), &comparison.project.plan);
    let rows = comparison.vehicles().into_iter().map(|vehicle| {
        [
            dot(network, vehicle.trip) + &escaped(&network.trip_name(vehicle.trip)),
            roughly(plan.extra_running_of(network, vehicle.trip).as_minutes()),
            escaped(&sentence(&vehicle.describe(network, plan))),
        ]
    });
    table("The added trains and their vehicles", "", ["Train", "Minutes", "Vehicle"], rows)
}

/// The cells are markup. With no rows there is no table.
fn table<const N: usize>(
    title: &str,
    class: &str,
    titles: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let rows: String = rows.map(|cells| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"))).collect();
    if rows.is_empty() {
        return rows;
    }
    format!(
        "<h2>{title}</h2>\n<table class=\"{class}\">\n<tr><th>{}</th></tr>\n{rows}</table>\n",
        titles.map(escaped).join("</th><th>")
    )
}

/// A long list is folded after its first items.
fn list(title: &str, items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.map(|item| format!("<li>{}</li>\n", escaped(&item))).collect();
    let (first, rest) = items.split_at(items.len().min(ROWS_SHOWN));
    let more = format!(
        "<details><summary>{} more</summary><ul>\n{}</ul></details>\n",
        thousands(rest.len() as u64),
        rest.concat()
    );
    match (first, rest) {
        ([], _) => String::new(),
        _ => format!(
            "<h2>{title}</h2>\n<ul>\n{}</ul>\n{}",
            first.concat(),
            if rest.is_empty() { "" } else { &more }
        ),
    }
}
