//! The report for a manager: what a plan changes, what it costs, and who gains and loses.

use super::comparison::Comparison;
use crate::access::{Balance, Balances, Price, Score, Scoring};
use crate::drawing::{Block, Card, Cell, Report, Table, Tone};
use crate::model::{
    Colour, Connection, Network, Passengers, TripId, Vehicle, count_of, differences, roughly, rounded,
    sentence, thousands,
};

const STATIONS_SHOWN: usize = 12;
/// A wider map would shrink on the page until its names could not be read.
const WIDEST_MAP: f32 = 1150.0;

pub fn report(comparison: &Comparison<'_>) -> Report {
    let (project, figures) = (comparison.project, &comparison.figures);
    let (old, new) = (comparison.baseline_name, &project.plan_name);
    let mut blocks = headline(comparison);
    blocks.push(list(
        "Operating rules that the plan breaks",
        figures.violations.iter().map(|broken| sentence(&broken.describe(comparison.network()))),
    ));
    blocks.push(Block::Figures {
        title: "How the network closes".to_string(),
        sheets: vec![comparison.closing()],
    });
    let sheets = vec![
        comparison.map(&format!("Before: {old}"), &comparison.assessor.baseline, WIDEST_MAP),
        comparison.map(&format!("After: {new}"), &figures.latest, WIDEST_MAP),
    ];
    blocks.push(Block::Figures { title: "Before and after, from one station".to_string(), sheets });
    blocks.extend(
        who(comparison).into_iter().chain([changes(comparison), added_trains(comparison)]).map(Block::Table),
    );
    let (made, broken): (Vec<Connection>, Vec<Connection>) =
        figures.flipped.iter().partition(|connection| connection.is_made());
    for (title, connections) in [("Connections broken", broken), ("Connections made", made)] {
        blocks.push(list(
            title,
            connections.iter().map(|connection| connection.describe(comparison.network())),
        ));
    }
    let basis = [
        format!("Demand: {}.", project.demand.describe()),
        "A passenger gets home if some journey leaves at or after their time, allowing for each walk."
            .to_string(),
        "Delay to others is by each passenger's earliest arrival; earlier arrivals count against it."
            .to_string(),
        "Trains run exactly to time and are never full.".to_string(),
    ];
    blocks.push(list(
        "What the figures rest on",
        basis.into_iter().chain(project.notes.lines().map(String::from)),
    ));
    blocks.retain(|block| !block.is_empty());
    Report {
        title: format!("Last trains: {new} against {old}"),
        subtitle: comparison.place_and_date(),
        blocks,
    }
}

fn headline(comparison: &Comparison<'_>) -> Vec<Block> {
    let (project, figures, objective) =
        (comparison.project, &comparison.figures, comparison.options.objective);
    let scores = [
        comparison.assessor.baseline.score(&project.demand),
        figures.served,
        Score::total(&project.demand, &project.network),
    ];
    let ([before, after, total], noun) = (scores.map(|score| score.of(objective)), objective.noun());
    let (price, baseline) = (comparison.price(), comparison.baseline);
    // Beside extra running, "of running" would name two different figures.
    let extra_for = if comparison.has_service_changes() { "from shifts and holds" } else { "of running" };
    // With no sign before it, the figure would read as all who get home.
    let more = if after == before { "more " } else { "" };
    let gains = Block::Cards(vec![
        Card {
            figure: (after - before).signed(),
            meaning: format!("{more}{noun} get home"),
            tone: tone_of(after - before),
        },
        Card::plain(
            (total - after).to_string(),
            format!("are still stranded, against {} before", total - before),
        ),
        Card::plain(
            price.extra.in_minutes(),
            format!(
                "extra minutes {extra_for}, against {} before",
                project.rules.extra(&project.network, baseline).in_minutes()
            ),
        ),
        Card::plain(
            rounded(price.train_minutes),
            format!(
                "train-minutes, counting every train that finishes later, against {} before",
                rounded(baseline.train_minutes())
            ),
        ),
    ]);
    let gap = price.longest_gap.map_or("no gap between trains has grown".to_string(), |gap| {
        format!("minutes is the longest gap that grew, {}", gap.describe_growth(&project.network))
    });
    let costs = Block::Cards(vec![
        Card::plain(
            rounded(price.delay.minutes()),
            "minutes of delay to others, who get home either way".to_string(),
        ),
        Card::plain(
            price.delay.much_later.to_string(),
            format!("of those {} arrive 10 minutes later or more", price.delay.others),
        ),
        Card::plain(roughly(price.longest_gap().as_minutes()), gap),
    ]);
    let service = comparison.has_service_changes().then(|| service_cards(comparison, &price));
    let (gained, lost) = (figures.gained.of(objective), figures.lost.of(objective));
    let balance = Block::Paragraph(format!(
        "Of {total} {noun}, {after} get home, against {before} before. {gained} gain a way home, and {lost} lose one."
    ));
    [gains].into_iter().chain(service).chain([costs, balance]).collect()
}

fn service_cards(comparison: &Comparison<'_>, price: &Price) -> Block {
    let Comparison { project, baseline, .. } = comparison;
    let trains = price.service.describe().unwrap_or_else(|| "the published trains run".to_string());
    let vehicles = Vehicle::of_added_trains(&project.network, &project.rules, baseline);
    let needed_before = vehicles.iter().filter(|vehicle| vehicle.from.is_none()).count();
    Block::Cards(vec![
        Card::plain(
            roughly(price.extra_running.as_minutes()),
            format!(
                "minutes of extra running ({trains}), against {} before",
                roughly(baseline.extra_running().as_minutes())
            ),
        ),
        Card::plain(
            thousands(price.more_vehicles as u64),
            format!("more vehicles needed, against {needed_before} before"),
        ),
    ])
}

fn who(comparison: &Comparison<'_>) -> [Table; 2] {
    let network = &*comparison.project.network;
    let balances = Balances::new(
        network,
        Scoring { demand: &comparison.project.demand, objective: comparison.options.objective },
        &comparison.assessor.baseline,
        &comparison.figures.latest,
    );
    let row = |name: &str, Balance { gained, lost }: Balance| {
        let in_all = Cell { text: (gained - lost).signed(), tone: tone_of(gained - lost), dot: None };
        [name.to_string().into(), gained.to_string().into(), lost.to_string().into(), in_all]
    };
    let lines = balances.by_line.iter().map(|&(line, balance)| row(&network.lines[line].name, balance));
    let origins = balances
        .by_origin
        .iter()
        .take(STATIONS_SHOWN)
        .map(|&(station, balance)| row(network.station_name(station), balance));
    [
        table(
            "Who gains and loses, by line",
            ["Travelling to a station of", "Gain", "Lose", "In all"],
            lines,
        ),
        table("The stations most affected", ["Travelling from", "Gain", "Lose", "In all"], origins),
    ]
    .map(|table| Table { has_figures: true, ..table })
}

fn colour_of(network: &Network, trip: TripId) -> Colour {
    network.lines[network.line_of(trip)].colour
}

fn changes(comparison: &Comparison<'_>) -> Table {
    let network = comparison.network();
    let changed = differences(network, comparison.baseline, &comparison.project.plan);
    let rows = changed.iter().map(|change| {
        let dot = change.trips.first().map(|&trip| colour_of(network, trip));
        [
            Cell { dot, ..change.describe_trains().into() },
            change.before.clone().into(),
            change.after.clone().into(),
        ]
    });
    // A train that only the baseline adds is among no trips.
    let trains = changed.iter().map(|change| change.trips.len().max(1)).sum();
    let title = format!("The changes: {}", count_of(trains, "train"));
    table(&title, ["Train", comparison.baseline_name, &comparison.project.plan_name], rows)
}

fn added_trains(comparison: &Comparison<'_>) -> Table {
    let (network, plan) = (comparison.network(), &comparison.project.plan);
    let rows = comparison.vehicles().into_iter().map(|vehicle| {
        [
            Cell { dot: Some(colour_of(network, vehicle.trip)), ..network.trip_name(vehicle.trip).into() },
            roughly(plan.extra_running_of(network, vehicle.trip).as_minutes()).into(),
            sentence(&vehicle.describe(network, plan)).into(),
        ]
    });
    table("The added trains and their vehicles", ["Train", "Minutes", "Vehicle"], rows)
}

fn table<const N: usize>(title: &str, heads: [&str; N], rows: impl Iterator<Item = [Cell; N]>) -> Table {
    let heads = heads.map(String::from).to_vec();
    Table { title: title.to_string(), heads, has_figures: false, rows: rows.map(Vec::from).collect() }
}

fn list(title: &str, items: impl Iterator<Item = String>) -> Block {
    Block::List { title: title.to_string(), items: items.collect() }
}

fn tone_of(change: Passengers) -> Tone {
    if change < Passengers::ZERO { Tone::Loss } else { Tone::Gain }
}
