//! Turns a line of a feed into a written one, whose running times and headways can be edited.
//!
//! Every train keeps its start and its ends. Trains that stop everywhere along a branch share that
//! branch's typical running times; any other keeps its own calls.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::lines::{Band, WrittenLine, WrittenTrip, written_stop_id};
use super::values::{Clock, Hex, Seconds, Way};
use crate::model::{
    Duration, LineDirection, LineId, Network, OwnWalk, Pattern, Place, StationId, Time, Timetable, median,
};

/// Fewer even departures than this are listed one by one.
const FEWEST_IN_A_BAND: usize = 3;

/// Takes the line's trips out of `timetable`, and restates its changes there as own walks.
pub fn rewrite_line(network: &Network, line: LineId, timetable: &mut Timetable) -> Vec<WrittenLine> {
    let mut patterns: Vec<&Pattern> =
        network.patterns.iter().filter(|p| network.line_of_route[p.route] == line).collect();
    patterns.sort_by_key(|pattern| (Reverse(pattern.calls.len()), Reverse(pattern.trips.len())));
    let mut branches: Vec<(Vec<StationId>, Vec<&Pattern>)> = Vec::new();
    let mut odd = Vec::new();
    for pattern in patterns {
        let stations = going(way_of(network, pattern), pattern.stations().collect());
        let is_new = |station: &StationId| branches.iter().all(|branch| !branch.0.contains(station));
        let adds_stations = stations.iter().any(is_new);
        match branches.iter_mut().find(|branch| fits(network, pattern, &branch.0)) {
            Some(branch) => branch.1.push(pattern),
            None if adds_stations => branches.push((stations, vec![pattern])),
            None => odd.push(pattern),
        }
    }
    let mut entries: Vec<WrittenLine> =
        branches.iter().map(|(stations, own)| branch(network, line, stations, own)).collect();
    for (pattern, &id) in
        odd.iter().flat_map(|&pattern| pattern.trips.iter().map(move |trip| (pattern, trip)))
    {
        let trip = &network.trips[id];
        let calls = pattern.stations().zip(trip.calls.iter());
        let calls = calls
            .map(|(at, call)| (network.stations[at].id.clone(), Clock(call.arrival), Clock(call.departure)));
        let (id, way, block) = (Some(trip.id.clone()), way_of(network, pattern), trip.block.clone());
        entries[0].trips.push(WrittenTrip {
            id,
            way,
            calls: calls.collect(),
            block,
            ..WrittenTrip::default()
        });
    }
    take_out(network, line, timetable);
    entries
}

fn way_of(network: &Network, pattern: &Pattern) -> Way {
    Way::of_side(network.directions[pattern.direction].side)
}

fn going(way: Way, mut stations: Vec<StationId>) -> Vec<StationId> {
    if way == Way::Backward {
        stations.reverse();
    }
    stations
}

/// Whether naming its ends describes it: on a loop, they are the first of their names.
fn fits(network: &Network, pattern: &Pattern, branch: &[StationId]) -> bool {
    let (branch, own) =
        (going(way_of(network, pattern), branch.to_vec()), pattern.stations().collect::<Vec<_>>());
    let from = branch.iter().position(|&station| station == own[0]);
    own == branch
        || from.is_some_and(|from| branch[from..].starts_with(&own))
            && !own[1..own.len() - 1].contains(&own[own.len() - 1])
}

fn branch(network: &Network, line: LineId, stations: &[StationId], patterns: &[&Pattern]) -> WrittenLine {
    let id = |station: StationId| network.stations[station].id.clone();
    let (mut runs, mut dwells) =
        (BTreeMap::<_, Vec<Duration>>::new(), BTreeMap::<StationId, Vec<Duration>>::new());
    let mut entry = WrittenLine {
        id: network.routes[network.lines[line].routes[0]].id.clone(),
        name: network.lines[line].name.clone(),
        colour: Some(Hex(network.lines[line].colour)),
        stations: stations.iter().copied().map(id).collect(),
        ..WrittenLine::default()
    };
    let links = network.transfers.iter().filter(|row| row.kind.links_trips());
    let linked: BTreeSet<&str> =
        links.flat_map(|row| [&row.from, &row.to]).filter_map(|end| end.trip.as_deref()).collect();
    let mut whole_runs = [BTreeSet::new(), BTreeSet::new()];
    for pattern in patterns {
        let (way, own) = (way_of(network, pattern), pattern.stations().collect::<Vec<_>>());
        for trip in pattern.trips.iter().map(|&trip| &network.trips[trip]) {
            for (at, (hop, calls)) in pattern.hops().zip(trip.calls.windows(2)).enumerate() {
                runs.entry(hop).or_default().push(calls[1].arrival - calls[0].departure);
                if at > 0 {
                    dwells.entry(hop.0).or_default().push(calls[0].departure - calls[0].arrival);
                }
            }
            let is_whole = own.len() == stations.len();
            let needs_its_id = trip.block.is_some() || linked.contains(trip.id.as_str());
            if !is_whole || needs_its_id || !whole_runs[usize::from(way.side())].insert(trip.start()) {
                let [from, to] = [own[0], own[own.len() - 1]].map(|end| (!is_whole).then(|| id(end)));
                let (id, departs, block) =
                    (Some(trip.id.clone()), Some(Clock(trip.start())), trip.block.clone());
                entry.trips.push(WrittenTrip { id, way, departs, from, to, block, calls: Vec::new() });
            }
        }
    }
    let run = |hop: &[StationId]| {
        let times = runs.get(&(hop[0], hop[1])).or(runs.get(&(hop[1], hop[0])));
        Seconds(times.and_then(|times| median(times.iter().copied())).unwrap_or(WrittenLine::USUAL_RUN))
    };
    let back: Vec<Seconds> = going(Way::Backward, stations.to_vec()).windows(2).map(run).collect();
    entry.run = stations.windows(2).map(run).collect();
    entry.run_back = (!back.iter().rev().eq(&entry.run)).then_some(back);
    let dwells = dwells
        .into_iter()
        .filter_map(|(station, dwells)| Some((id(station), Seconds(median(dwells.into_iter())?))));
    entry.dwell_at = dwells.collect();
    entry.dwell = Seconds(median(entry.dwell_at.values().map(|dwell| dwell.0)).unwrap_or_default());
    entry.dwell_at.retain(|_, dwell| *dwell != entry.dwell);
    for (way, starts) in Way::BOTH.into_iter().zip(whole_runs) {
        add_departures(&mut entry, way, &Vec::from_iter(starts));
    }
    entry
}

fn add_departures(entry: &mut WrittenLine, way: Way, mut starts: &[Time]) {
    while let Some(&first) = starts.first() {
        let every = starts.get(1).map_or(Duration::ZERO, |&second| second - first);
        let even = 1 + starts.windows(2).take_while(|pair| pair[1] - pair[0] == every).count();
        let taken = if even >= FEWEST_IN_A_BAND && every >= Band::CLOSEST {
            entry.headways.push(Band {
                first: Clock(first),
                last: Clock(starts[even - 1]),
                every: Seconds(every),
                way: Some(way),
            });
            even
        } else {
            entry.trips.push(WrittenTrip { way, departs: Some(Clock(first)), ..WrittenTrip::default() });
            1
        };
        starts = &starts[taken..];
    }
}

/// A written line has stops of its own, which the feed's transfers do not name.
fn take_out(network: &Network, line: LineId, timetable: &mut Timetable) {
    let routes = &network.lines[line].routes;
    let end = |platform| {
        let direction = &network.directions[network.platforms[platform].direction];
        (network.platforms[platform].station, network.lines[direction.line].routes[0], direction.side)
    };
    let mut walks = BTreeMap::<_, Duration>::new();
    for (from, change) in
        network.changes.entries().flat_map(|(from, changes)| changes.iter().map(move |c| (from, c)))
    {
        let ends = [end(from), end(change.to)];
        if ends[0] != ends[1] && ends.iter().any(|end| end.1 == routes[0]) {
            let walk = walks.entry(ends).or_default();
            *walk = change.walk.max(*walk);
        }
    }
    for (id, platform) in network.platforms.entries().filter(|(_, platform)| routes.contains(&platform.route))
    {
        let (station, route, side) = end(id);
        let new = written_stop_id(&network.stations[station].id, &network.routes[route].id, side);
        timetable.fares.copy_stop(&network.stops[platform.stop].id, &new);
    }
    let names_it = |end: &Option<LineDirection>| end.is_some_and(|end| routes.contains(&end.route));
    timetable.walking.own.retain(|walk| !names_it(&walk.from) && !names_it(&walk.to));
    for ([from, to], walk) in walks {
        if from.0 != to.0 || walk != network.walking.default {
            let [from_line, to_line] =
                [from, to].map(|end| Some(LineDirection { route: end.1, direction: Some(end.2) }));
            timetable.walking.own.push(OwnWalk {
                from_station: from.0,
                to_station: to.0,
                from: from_line,
                to: to_line,
                walk,
            });
        }
    }
    let own_trips = network.trips.iter().filter(|trip| routes.contains(&trip.route));
    let own_trips: BTreeSet<&str> = own_trips.map(|trip| trip.id.as_str()).collect();
    let links = timetable.transfers.iter_mut().filter(|row| row.kind.links_trips());
    for end in links.flat_map(|row| [&mut row.from, &mut row.to]) {
        if end.trip.as_deref().is_some_and(|trip| own_trips.contains(trip)) {
            (end.place, end.route) = (Place::Station(network.station_at(end.place)), None);
        }
    }
    timetable.trips = timetable.trips.iter().filter(|trip| !routes.contains(&trip.route)).cloned().collect();
    timetable
        .transfers
        .retain(|row| ![&row.from, &row.to].iter().any(|end| end.route.is_some_and(|r| routes.contains(&r))));
    for &route in routes {
        timetable.routes[route].is_line = true;
    }
}
