//! A last-train poster for each station, one to a printed page.

use std::path::Path;

use rayon::prelude::*;

use super::comparison::Comparison;
use super::markup::{escaped, write_page};
use crate::access::{Journey, LabelSetting, Leg};
use crate::drawing::Corridor;
use crate::files::io::{Error, Result};
use crate::model::{IdVec, LineId, Network, StationId, capacity, count_of};

/// The most rows that fit a page, with its paper, its columns and the points of its type.
const PAGES: [(usize, &str, u8, f32); 5] = [
    (22, "A4", 1, 10.5),
    (50, "A4", 2, 8.5),
    (130, "A3", 3, 7.5),
    (300, "A2", 4, 7.5),
    (usize::MAX, "A1", 6, 7.5),
];
/// A longer run of stations is named by its ends.
const MOST_NAMES: usize = 4;

/// When to leave, and which way to go.
#[derive(Clone, PartialEq)]
struct Advice {
    leave_by: String,
    way: String,
}

pub fn write_posters(path: &Path, comparison: &Comparison<'_>) -> Result<()> {
    let (network, planned) = (&*comparison.project.network, comparison.network());
    let mut origins: Vec<StationId> = match comparison.options.station {
        Some((station, _)) => vec![station],
        None => {
            network.passenger_stations().filter(|&station| !network.lines_at[station].is_empty()).collect()
        }
    };
    capacity::PAIRS_TO_READ.allow(origins.len() * network.stations.len()).map_err(|cause| {
        Error::new(path.display(), format_args!("{cause}; export one station's poster at a time"))
    })?;
    origins.sort_by_key(|&station| network.station_name(station));
    let search = LabelSetting::new(network, &comparison.project.plan);
    let towards = |destination: StationId| {
        let labels = search.towards(destination);
        origins.iter().map(|&origin| labels.journey(origin)).collect()
    };
    let journeys: Vec<Vec<Option<Journey>>> =
        network.stations.ids().collect::<Vec<_>>().into_par_iter().map(towards).collect();
    let branches: Vec<(LineId, Vec<Corridor>)> =
        network.lines.ids().map(|line| (line, Corridor::of_line(network, line))).collect();
    let poster = |(at, &origin): (usize, &StationId)| {
        let advice =
            journeys.iter().map(|to| to[at].as_ref().map(|journey| advice(planned, journey))).collect();
        poster(comparison, origin, &branches, &advice)
    };
    let (posters, rows): (String, Vec<usize>) = origins.iter().enumerate().map(poster).unzip();
    let (_, paper, columns, points) =
        PAGES[PAGES.partition_point(|page| rows.iter().any(|&rows| rows > page.0))];
    let style = format!(
        "@page {{ size: {paper}; margin: 12mm }}\n.rows {{ columns: {columns}; font-size: {points}pt }}\n{}",
        include_str!("posters.css")
    );
    write_page(path, &format!("Last trains: {}", network.name), &style, &posters)
}

fn advice(network: &Network, journey: &Journey) -> Advice {
    let Some(first) = journey.legs.first() else {
        let minutes = (journey.arrival() - journey.departure()).as_minutes().ceil().max(1.0) as usize;
        return Advice {
            leave_by: "Walk".to_string(),
            way: format!("{}, at any time", count_of(minutes, "minute")),
        };
    };
    let line = |trip| &network.lines[network.line_of(trip)].name;
    let change = |ride: &[Leg]| {
        format!("at {} to {}", network.name_at(ride[0].trip, ride[0].board), line(ride[0].trip))
    };
    let changes = journey.rides().skip(1).map(change).collect::<Vec<_>>().join(", ");
    let stays = journey.legs.windows(2).find(|pair| pair[1].stays_aboard);
    let steps = [
        journey.first_walk(network).map(|walk| format!("Walk to {}", network.station_name(walk.to))),
        Some(format!("{} {}", line(first.trip), network.heading_of(first.trip))),
        (!changes.is_empty()).then(|| format!("change {changes}")),
        stays.map(|pair| format!("stay aboard at {}", network.name_at(pair[0].trip, pair[0].alight))),
        journey.last_walk(network).map(|walk| format!("walk from {}", network.station_name(walk.from))),
    ];
    let way = steps.into_iter().flatten().collect::<Vec<_>>().join("; ");
    Advice { leave_by: journey.departure().on_the_clock(), way }
}

/// With its number of rows.
fn poster(
    comparison: &Comparison<'_>,
    origin: StationId,
    lines: &[(LineId, Vec<Corridor>)],
    advice: &IdVec<StationId, Option<Advice>>,
) -> (String, usize) {
    let network = &*comparison.project.network;
    let mut lines: Vec<_> = lines.iter().collect();
    lines.sort_by_key(|line| !network.lines_at[origin].contains(&line.0));
    let (mut tables, mut rows) = (String::new(), 0);
    for (line, branches) in lines {
        let colour = network.lines[*line].colour.digits();
        tables += &format!(
            "<h2 style=\"border-color:#{colour}\"><span class=\"dot\" style=\"background:#{colour}\"></span>{}</h2>\n<table>\n",
            escaped(&network.lines[*line].name)
        );
        let mut is_listed: IdVec<StationId, bool> =
            network.stations.ids().map(|own| network.is_depot(own)).collect();
        is_listed[origin] = true;
        for branch in branches {
            let stations: Vec<Option<StationId>> = branch
                .stations
                .iter()
                .map(|&station| (!std::mem::replace(&mut is_listed[station], true)).then_some(station))
                .collect();
            for run in stations.chunk_by(|a, b| a.zip(*b).is_some_and(|(a, b)| advice[a] == advice[b])) {
                let Some(first) = run[0] else { continue };
                let names: Vec<&str> =
                    run.iter().flatten().map(|&station| network.station_name(station)).collect();
                tables += &row(&names, advice[first].as_ref());
                rows += 1;
            }
        }
        tables += "</table>\n";
        rows += 1;
    }
    let station = &network.stations[origin];
    let markup = format!(
        "<section>\n<header><p>Last trains from</p><h1>{}</h1><p>{}</p></header>\n\
         <p>Leave by the time shown for the stations beside it.</p>\n<div class=\"rows\">\n{tables}</div>\n\
         <footer>{}. Each time is when the train leaves the platform, or when to start a walk to it.</footer>\n</section>\n",
        escaped(&station.name),
        escaped(
            &station
                .other_names
                .iter()
                .cloned()
                .chain([network.line_names_at(origin)])
                .collect::<Vec<_>>()
                .join(" · ")
        ),
        escaped(&comparison.place_and_date())
    );
    (markup, rows)
}

fn row(names: &[&str], advice: Option<&Advice>) -> String {
    let names = match names {
        [first, .., last] if names.len() > MOST_NAMES => format!("{first} to {last}"),
        _ => names.join(", "),
    };
    let (time, way) = advice.map_or(("–", "No journey by train"), |advice| (&advice.leave_by, &advice.way));
    format!("<tr><td>{time}</td><td>{}<small>{}</small></td></tr>\n", escaped(&names), escaped(way))
}
