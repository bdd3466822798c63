//! Looks through a network for what seems wrong.

use std::collections::{BTreeMap, BTreeSet};

use super::finding::Finding;
use super::network::Network;
use crate::model::ids::{IdVec, LineId, StationId, TripId};
use crate::model::timetable::{CLOSURE, DAY, fold_name, small_hours_trips};

/// Namesakes this close are probably one station.
const NAMESAKES_WITHIN_METRES: f64 = 300.0;
/// No metro covers ground at 250 km/h, even allowing a minute for rounded times.
const FASTEST_METRES_PER_SECOND: f64 = 70.0;

pub fn findings(network: &Network) -> Vec<Finding> {
    let mut found = night_findings(network);
    stations_without_trains_or_places(network, &mut found);
    repeated_calls(network, &mut found);
    unlinked_namesakes(network, &mut found);
    lone_lines(network, &mut found);
    unknown_fare_zones(network, &mut found);
    impossible_hops(network, &mut found);
    found
}

/// That the night does not end where it seems to, which bears on every figure.
pub fn night_findings(network: &Network) -> Vec<Finding> {
    [small_hours(network), all_night_lines(network)].into_iter().flatten().collect()
}

fn small_hours(network: &Network) -> Option<Finding> {
    let trips = small_hours_trips(network);
    let last = trips.iter().copied().max_by_key(|&trip| network.trips[trip].start())?;
    Some(Finding::SmallHours { last, trains: trips.len() })
}

fn all_night_lines(network: &Network) -> Option<Finding> {
    let mut clocks = IdVec::filled(network.lines.len(), Vec::new());
    for (id, trip) in network.trips.entries() {
        clocks[network.line_of(id)].push(trip.start() - trip.start().floor_to(DAY));
    }
    for clocks in clocks.iter_mut() {
        clocks.sort_unstable();
    }
    let never_closes = |&line: &LineId| {
        let next = clocks[line].iter().copied().skip(1).chain(clocks[line].first().map(|&first| first + DAY));
        let longest_pause = clocks[line].iter().zip(next).map(|(&this, next)| next - this).max();
        longest_pause.is_some_and(|pause| pause < CLOSURE)
    };
    let lines: Vec<LineId> = network.lines.ids().filter(never_closes).collect();
    (!lines.is_empty()).then_some(Finding::RunsAllNight(lines))
}

fn stations_without_trains_or_places(network: &Network, found: &mut Vec<Finding>) {
    let is_on_earth =
        !network.is_schematic() && network.stations.iter().any(|station| station.lat_lon.is_some());
    for (id, station) in network.stations.entries() {
        if network.platforms_at[id].is_empty() {
            found.push(Finding::Unserved(id));
        } else if is_on_earth && station.lat_lon.is_none() {
            found.push(Finding::NoPosition(id));
        }
    }
}

/// A feed may mean it, as where a train reverses; in a written line it is left over from a merge.
fn repeated_calls(network: &Network, found: &mut Vec<Finding>) {
    let mut repeats = BTreeSet::new();
    for pattern in network.patterns.iter().filter(|pattern| network.routes[pattern.route].is_line) {
        for (station, _) in pattern.hops().filter(|(from, to)| from == to) {
            repeats.insert((network.line_of_route[pattern.route], station));
        }
    }
    found.extend(repeats.into_iter().map(|(line, station)| Finding::RepeatedCall { line, station }));
}

/// A feed's fares may name stops that no train serves tonight, but in written fares that is a slip.
fn unknown_fare_zones(network: &Network, found: &mut Vec<Finding>) {
    let Some(line) = network.lines.ids().next().filter(|_| network.fares.zones.is_empty()) else { return };
    let is_station = |id: &String| network.stations.iter().any(|station| station.id == *id);
    for valid in network.fares.tickets.iter().flat_map(|ticket| &ticket.valid) {
        if let Some(zone) = valid.from.iter().chain(&valid.to).find(|zone| !is_station(zone)) {
            found.push(Finding::UnknownFareZone { line, zone: zone.clone() });
        }
    }
}

fn unlinked_namesakes(network: &Network, found: &mut Vec<Finding>) {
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
                    found.push(Finding::UnlinkedNamesake { station: a, metres });
                }
            }
        }
    }
}

fn lone_lines(network: &Network, found: &mut Vec<Finding>) {
    let mut meets = IdVec::filled(network.lines.len(), network.lines.len() == 1);
    for (from, changes) in network.changes.entries() {
        for change in changes {
            let lines = [from, change.to].map(|end| network.line_of_route[network.platforms[end].route]);
            for line in lines {
                meets[line] |= lines[0] != lines[1];
            }
        }
    }
    found.extend(network.lines.ids().filter(|&line| !meets[line]).map(Finding::LoneLine));
}

fn impossible_hops(network: &Network, found: &mut Vec<Finding>) {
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
    for (ends, (metres, first, trains)) in hops {
        found.push(Finding::ImpossibleHop { ends, metres, first, trains });
    }
}
