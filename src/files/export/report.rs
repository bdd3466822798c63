//! One page for a manager: what a plan changes, what it costs, and who gains and loses.

use std::path::Path;

use super::comparison::Comparison;
use super::markup::{escaped, write_page};
use super::picture::svg;
use crate::access::{Balance, Balances, Score, Scoring};
use crate::files::io::Result;
use crate::model::{Connection, Passengers, count_of, differences, roughly, rounded, sentence, thousands};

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
        figures.violations.iter().map(|broken| sentence(&broken.describe(&project.network))),
    );
    body += "<h2>How the network closes</h2>\n";
    body += &svg(&comparison.closing());
    body += "<h2>Before and after, from one station</h2>\n";
    body += &svg(&comparison.map(&format!("Before: {old}"), &comparison.assessor.baseline, WIDEST_MAP));
    body += &svg(&comparison.map(&format!("After: {new}"), &figures.latest, WIDEST_MAP));
    body += &who(comparison);
    body += &changes(comparison);
    let (made, broken): (Vec<Connection>, Vec<Connection>) =
        figures.flipped.iter().partition(|connection| connection.is_made());
    for (title, connections) in [("Connections broken", broken), ("Connections made", made)] {
        body += &list(title, connections.iter().map(|connection| connection.describe(&project.network)));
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
    let gains = cards([
        (class, (after - before).signed(), format!("{noun} get home")),
        ("", (total - after).to_string(), format!("are still stranded, against {} before", total - before)),
        (
            "",
            price.extra.in_minutes(),
            format!(
                "extra minutes of running, against {} before",
                project.rules.extra(&project.network, baseline).in_minutes()
            ),
        ),
        (
            "",
            rounded(price.train_minutes),
            format!(
                "train-minutes, counting every train, against {} before",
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
    let (gained, lost) = (figures.gained.of(objective), figures.lost.of(objective));
    format!(
        "{gains}{costs}<p>Of {total} {noun}, {after} get home, against {before} before. \
         {gained} gain a way home, and {lost} lose one.</p>\n"
    )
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

fn changes(comparison: &Comparison<'_>) -> String {
    let network = &*comparison.project.network;
    let changed = differences(network, comparison.baseline, &comparison.project.plan);
    let rows = changed.iter().map(|change| {
        let colour = network.lines[network.line_of(change.trips[0])].colour.digits();
        let train = format!(
            "<span class=\"dot\" style=\"background:#{colour}\"></span>{}",
            escaped(&change.describe_trains())
        );
        [train, escaped(&change.before), escaped(&change.after)]
    });
    let title =
        format!("The changes: {}", count_of(changed.iter().map(|change| change.trips.len()).sum(), "train"));
    table(&title, "", ["Train", comparison.baseline_name, &comparison.project.plan_name], rows)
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
