//! Looks through a network for what seems wrong.

use std::collections::{BTreeMap, BTreeSet};

use super::finding::Finding;
use crate::model::ids::{CallId, IdVec, LineId, StationId, TripId};
use crate::model::network::all_night::never_closes;
use crate::model::network::network::Network;
use crate::model::time::Duration;
use crate::model::timetable::{fold_name, small_hours_trips};

/// Namesakes this close are probably one station.
const NAMESAKES_WITHIN_METRES: f64 = 300.0;
/// No metro covers ground at 250 km/h, even allowing a minute for rounded times.
const FASTEST_METRES_PER_SECOND: f64 = 70.0;
/// A hop this long is suspect if a brisk walk, or other trains by far, would beat it.
const LONG_HOP: Duration = Duration::hours(1);
const SLOWEST_METRES_PER_SECOND: f64 = 2.0;
const SLOWER_BY_FAR: i32 = 4;

pub fn findings(network: &Network) -> Vec<Finding> {
    let mut found = night_findings(network);
    stations_without_trains_or_places(network, &mut found);
    repeated_calls(network, &mut found);
    unlinked_namesakes(network, &mut found);
    lone_lines(network, &mut found);
    unknown_fare_zones(network, &mut found);
    impossible_hops(network, &mut found);
    slow_hops(network, &mut found);
    odd_trains(network, &mut found);
    found
}

/// Those that bear on every figure: of the night, and of an interchange that is all but surely missing.
pub fn pressing_findings(network: &Network) -> Vec<Finding> {
    let mut namesakes = Vec::new();
    unlinked_namesakes(network, &mut namesakes);
    namesakes.retain(|found| {
        matches!(found, Finding::UnlinkedNamesakes { stations, .. }
            if network.suggested_links.iter().any(|link| link.stations == *stations))
    });
    [night_findings(network), namesakes].concat()
}

/// That the night does not end where it seems to.
pub fn night_findings(network: &Network) -> Vec<Finding> {
    [small_hours(network), all_night_lines(network)].into_iter().flatten().collect()
}

fn small_hours(network: &Network) -> Option<Finding> {
    let trips = small_hours_trips(network);
    let last = trips.iter().copied().max_by_key(|&trip| network.trips[trip].start())?;
    Some(Finding::SmallHours { last, trains: trips.len() })
}

fn all_night_lines(network: &Network) -> Option<Finding> {
    let mut starts = IdVec::filled(network.lines.len(), Vec::new());
    for (id, trip) in network.trips.entries() {
        starts[network.line_of(id)].push(trip.start());
    }
    let lines: Vec<LineId> =
        network.lines.ids().filter(|&line| never_closes(starts[line].iter().copied())).collect();
    (!lines.is_empty()).then_some(Finding::RunsAllNight(lines))
}

fn stations_without_trains_or_places(network: &Network, found: &mut Vec<Finding>) {
    let is_on_earth =
        !network.is_schematic() && network.stations.iter().any(|station| station.lat_lon.is_some());
    for (id, station) in network.stations.entries() {
        if network.platforms_at[id].is_empty() {
            found.push(Finding::Unserved(id));
        } else if network.is_depot(id) {
            found.push(Finding::Depot(id));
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
    for id in network.passenger_stations() {
        by_name.entry(fold_name(network.station_name(id))).or_default().push(id);
    }
    for namesakes in by_name.values() {
        for (at, &a) in namesakes.iter().enumerate() {
            for &b in &namesakes[at + 1..] {
                let is_linked = network.links.between(a, b).or(network.links.between(b, a)).is_some();
                let metres =
                    network.stations[a].lat_lon.zip(network.stations[b].lat_lon).map(|(a, b)| a.metres_to(b));
                if let Some(metres) = metres.filter(|&metres| metres <= NAMESAKES_WITHIN_METRES && !is_linked)
                {
                    found.push(Finding::UnlinkedNamesakes { stations: [a, b], metres });
                }
            }
        }
    }
}

fn lone_lines(network: &Network, found: &mut Vec<Finding>) {
    let mut meets = IdVec::filled(network.lines.len(), network.lines.len() == 1);
    let line_at = |platform| network.line_of_route[network.platforms[platform].route];
    let changes = network
        .changes
        .entries()
        .flat_map(|(from, changes)| changes.iter().map(move |change| [from, change.to].map(line_at)));
    let staying_aboard =
        network.runs_on.pairs().map(|(from, to)| [from, to].map(|trip| network.line_of(trip)));
    for [from, to] in changes.chain(staying_aboard).filter(|[from, to]| from != to) {
        (meets[from], meets[to]) = (true, true);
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

/// The stop before a hop counts with it, as a slip in either time makes one of the two too long.
fn slow_hops(network: &Network, found: &mut Vec<Finding>) {
    let mut hops = BTreeMap::<[StationId; 2], Vec<(Duration, TripId)>>::new();
    for pattern in network.patterns.iter() {
        for (call, ends) in pattern.calls.ids().zip(pattern.hops()) {
            let takes = |&trip: &TripId| {
                let calls = &network.trips[trip].calls;
                let since = if call == CallId::FIRST { calls[call].departure } else { calls[call].arrival };
                (calls[call.next()].arrival - since, trip)
            };
            hops.entry(ends.into()).or_default().extend(pattern.trips.iter().map(takes));
        }
    }
    for (ends, mut trains) in hops {
        let quickest = trains.iter().map(|train| train.0).min().unwrap_or_default();
        let [from, to] = ends.map(|station| network.stations[station].lat_lon);
        let metres = from.zip(to).map_or(f64::MAX, |(from, to)| from.metres_to(to));
        trains.retain(|&(takes, _)| {
            let is_outwalked = f64::from(takes.seconds()) * SLOWEST_METRES_PER_SECOND > metres;
            takes >= LONG_HOP && (is_outwalked || takes > quickest * SLOWER_BY_FAR)
        });
        if let Some(&(takes, slowest)) = trains.iter().max() {
            found.push(Finding::SlowHop { ends, takes, slowest, trains: trains.len() });
        }
    }
}

fn odd_trains(network: &Network, found: &mut Vec<Finding>) {
    for pattern in network.patterns.iter().filter(|pattern| pattern.is_misdirected) {
        found.push(Finding::Misdirected { first: pattern.trips[0], trains: pattern.trips.len() });
    }
    // A whole timetable that is there twice would bury the rest, so only last trains get a finding each.
    let (last, earlier): (Vec<_>, Vec<_>) =
        network.copies.iter().partition(|copies| copies.iter().any(|&trip| network.is_last_train(trip)));
    found.extend(last.into_iter().map(|copies| Finding::Copies { trips: copies.clone(), others: 0 }));
    if let Some((&first, others)) = earlier.split_first() {
        found.push(Finding::Copies { trips: first.clone(), others: others.len() });
    }
}
