//! What looks wrong in a network, each with the thing that it is about.

use std::collections::{BTreeMap, BTreeSet};

use super::network::Network;
use super::night::{all_night_warning, small_hours_warning};
use crate::model::ids::{IdVec, LineId, StationId, TripId};
use crate::model::timetable::fold_name;
use crate::model::wording::count_of;

/// Namesakes this close are probably one station.
const NAMESAKES_WITHIN_METRES: f64 = 300.0;
/// No metro covers ground at 250 km/h, even allowing a minute for rounded times.
const FASTEST_METRES_PER_SECOND: f64 = 70.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    Station(StationId),
    Line(LineId),
    Train(TripId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub subject: Subject,
    pub message: String,
}

pub fn findings(network: &Network) -> Vec<Finding> {
    let mut found = Vec::new();
    let mut add = |subject: Subject, message: String| found.push(Finding { subject, message });
    small_hours_warning(network).into_iter().for_each(|(trip, warning)| add(Subject::Train(trip), warning));
    all_night_warning(network).into_iter().for_each(|(line, warning)| add(Subject::Line(line), warning));
    let is_on_earth =
        !network.is_schematic() && network.stations.iter().any(|station| station.lat_lon.is_some());
    for (id, station) in network.stations.entries() {
        if network.platforms_at[id].is_empty() {
            add(Subject::Station(id), format!("no train calls at {}", station.name));
        } else if is_on_earth && station.lat_lon.is_none() {
            add(Subject::Station(id), format!("{} has no position", station.name));
        }
    }
    // A feed may mean it, as where a train reverses; in a written line it is left over from a merge.
    let repeats =
        network.patterns.iter().filter(|pattern| network.routes[pattern.route].is_line).flat_map(|pattern| {
            pattern
                .hops()
                .filter(|hop| hop.0 == hop.1)
                .map(|hop| (network.line_of_route[pattern.route], hop.0))
        });
    for (line, station) in repeats.collect::<BTreeSet<_>>() {
        add(
            Subject::Line(line),
            format!("{} calls at {} twice in a row", network.lines[line].name, network.station_name(station)),
        );
    }
    unlinked_namesakes(network, &mut add);
    lone_lines(network, &mut add);
    let is_zone = |id: &String| {
        network.stations.iter().any(|station| station.id == *id)
            || network.fares.zones.values().any(|zone| zone == id)
    };
    // A feed's fares may name stops that no train serves tonight, but in written fares that is a slip.
    for valid in network
        .fares
        .tickets
        .iter()
        .flat_map(|ticket| &ticket.valid)
        .filter(|_| network.fares.zones.is_empty())
    {
        if let Some((zone, (line, _))) =
            valid.from.iter().chain(&valid.to).find(|zone| !is_zone(zone)).zip(network.lines.entries().next())
        {
            add(
                Subject::Line(line),
                format!("a fare names \"{zone}\", which is not the id of a station or zone"),
            );
        }
    }
    impossible_hops(network, &mut add);
    found
}

fn unlinked_namesakes(network: &Network, add: &mut impl FnMut(Subject, String)) {
    let mut by_name = BTreeMap::<String, Vec<StationId>>::new();
    for (id, station) in network.stations.entries() {
        by_name.entry(fold_name(&station.name)).or_default().push(id);
    }
    for namesakes in by_name.values() {
        for (at, &a) in namesakes.iter().enumerate() {
            for &b in &namesakes[at + 1..] {
                let mut changes = network.platforms_at[a].iter().flat_map(|&from| &network.changes[from]);
                let is_linked = changes.any(|change| network.platforms[change.to].station == b);
                let metres =
                    network.stations[a].lat_lon.zip(network.stations[b].lat_lon).map(|(a, b)| a.metres_to(b));
                if let Some(metres) = metres.filter(|&metres| metres <= NAMESAKES_WITHIN_METRES && !is_linked)
                {
                    let name = network.station_name(a);
                    add(
                        Subject::Station(a),
                        format!(
                            "two stations {metres:.0} m apart are called {name}, with no change between them"
                        ),
                    );
                }
            }
        }
    }
}

fn lone_lines(network: &Network, add: &mut impl FnMut(Subject, String)) {
    let mut meets = IdVec::filled(network.lines.len(), network.lines.len() == 1);
    for (from, changes) in network.changes.entries() {
        for change in changes {
            let lines = [from, change.to].map(|end| network.line_of_route[network.platforms[end].route]);
            lines.into_iter().for_each(|line| meets[line] |= lines[0] != lines[1]);
        }
    }
    for (id, line) in network.lines.entries().filter(|&(id, _)| !meets[id]) {
        add(Subject::Line(id), format!("{} has no change to or from any other line", line.name));
    }
}

fn impossible_hops(network: &Network, add: &mut impl FnMut(Subject, String)) {
    let mut hops = BTreeMap::<[StationId; 2], (f64, TripId, usize)>::new();
    for pattern in network.patterns.iter() {
        for (call, (a, b)) in pattern.calls.ids().zip(pattern.hops()) {
            let Some((from, to)) = network.stations[a].lat_lon.zip(network.stations[b].lat_lon) else {
                continue;
            };
            let metres = from.metres_to(to);
            for &trip in &pattern.trips {
                let calls = &network.trips[trip].calls;
                let seconds = (calls[call.next()].arrival - calls[call].departure).seconds() + 60;
                if metres > f64::from(seconds) * FASTEST_METRES_PER_SECOND {
                    hops.entry([a.min(b), a.max(b)]).or_insert((metres, trip, 0)).2 += 1;
                }
            }
        }
    }
    for (ends, (metres, trip, count)) in hops {
        let ([a, b], kilometres) = (ends.map(|end| network.station_name(end)), metres / 1000.0);
        let message = format!(
            "the {kilometres:.1} km between {a} and {b} are run impossibly fast, by {}",
            count_of(count, "train")
        );
        add(Subject::Train(trip), message);
    }
}
