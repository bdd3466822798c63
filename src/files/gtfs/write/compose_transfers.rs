//! The rows of `transfers.txt` for a new feed.
//!
//! Every change is written with its time, whether that came from a row, from pathways, from a guess or
//! from the planner. So the feed has the network's own walks wherever it is opened.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::compose_stops::{Positions, stop_id};
use crate::model::{
    CallId, Duration, IdVec, Network, PlatformId, RouteId, StationId, StopId, Transfer, TransferEnd,
    TransferKind, TripEnd, TripId, VehicleLink, Walking, vehicle_links,
};

pub const TRANSFERS: [&str; 8] = [
    "from_stop_id",
    "to_stop_id",
    "from_route_id",
    "to_route_id",
    "from_trip_id",
    "to_trip_id",
    "transfer_type",
    "min_transfer_time",
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct End {
    stop: StopId,
    route: Option<RouteId>,
    trip: Option<TripId>,
}

/// The changes from the most lenient to the strictest, and then the links.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rule {
    Timed,
    Walk(Duration),
    Forbidden,
    InSeat,
    NotInSeat(Option<Duration>),
}

pub fn transfer_rows(network: &Network, positions: &Positions) -> impl Iterator<Item = [String; 8]> {
    let mut rules = changes(network, positions);
    let (published, service) = (network.published(), network.service());
    let still_meet = |link: &VehicleLink<'_>| {
        service.keeps_end(published, link.from, TripEnd::Finish)
            && service.keeps_end(published, link.to, TripEnd::Start)
    };
    for link in vehicle_links(published).into_iter().filter(still_meet) {
        add_link(network, link, &mut rules);
    }
    rows(network, rules)
}

/// Only those that keep a reader from guessing links between made-up positions.
pub fn forbidding_rows(network: &Network, positions: &Positions) -> impl Iterator<Item = [String; 8]> {
    let mut rules = changes(network, positions);
    rules.retain(|_, rule| *rule == Rule::Forbidden);
    rows(network, rules)
}

fn rows(network: &Network, rules: BTreeMap<[End; 2], Rule>) -> impl Iterator<Item = [String; 8]> {
    rules.into_iter().map(|(ends, rule)| {
        let [from_stop, to_stop] = ends.map(|end| stop_id(network, end.stop));
        let [from_route, to_route] =
            ends.map(|end| end.route.map(|route| network.routes[route].id.clone()).unwrap_or_default());
        let [from_trip, to_trip] =
            ends.map(|end| end.trip.map(|trip| network.trips[trip].id.clone()).unwrap_or_default());
        let (kind, walk) = match rule {
            Rule::Timed => (1, None),
            Rule::Walk(walk) => (2, Some(walk)),
            Rule::Forbidden => (3, None),
            Rule::InSeat => (4, None),
            Rule::NotInSeat(walk) => (5, walk),
        };
        let walk = walk.map(|walk| walk.seconds().to_string()).unwrap_or_default();
        [from_stop, to_stop, from_route, to_route, from_trip, to_trip, kind.to_string(), walk]
    })
}

fn changes(network: &Network, positions: &Positions) -> BTreeMap<[End; 2], Rule> {
    let departures = network.trips_by_feed_id();
    let ends_of = |id: PlatformId| {
        let platform = &network.platforms[id];
        let end = |trip| End { stop: platform.stop, route: Some(platform.route), trip };
        let Some(named) = &platform.trip else { return vec![end(None)] };
        let calls_there = |&&trip: &&TripId| {
            network.runs(trip) && network.pattern_of(trip).calls.iter().any(|call| call.platform == id)
        };
        departures[named.as_str()].iter().filter(calls_there).map(|&trip| end(Some(trip))).collect()
    };
    let ends: IdVec<PlatformId, Vec<End>> = network.platforms.ids().map(ends_of).collect();
    let around = |station: StationId| {
        let neighbours = network.platforms_at[station].iter().flat_map(|&p| &network.changes[p]);
        let linked = neighbours.map(|change| network.platforms[change.to].station);
        // Close stations get a row even if it forbids, or a reader would guess a link between them.
        let is_close = |&other: &StationId| {
            let metres = positions.of_stations[other].metres_to(positions.of_stations[station]);
            metres <= Walking::default().link_radius_metres
        };
        linked.chain(network.stations.ids().filter(is_close)).collect::<BTreeSet<_>>()
    };
    let around: IdVec<StationId, _> = network.stations.ids().map(around).collect();
    let mut timed = FxHashMap::<StationId, Vec<&Transfer>>::default();
    for row in network.transfers.iter().filter(|row| row.kind == TransferKind::Timed) {
        timed.entry(network.station_at(row.from.place)).or_default().push(row);
    }

    let mut rules = BTreeMap::new();
    for &from in network.platforms_at.iter().flatten() {
        let platform = &network.platforms[from];
        for &to in around[platform.station].iter().flat_map(|&station| &network.platforms_at[station]) {
            let mut rows = timed.get(&platform.station).into_iter().flatten();
            let is_timed =
                rows.any(|row| platform.is_named_by(&row.from) && network.platforms[to].is_named_by(&row.to));
            let rule = match network.walk(from, to) {
                None => Rule::Forbidden,
                Some(Duration::ZERO) if is_timed => Rule::Timed,
                Some(_) if from == to => continue,
                Some(walk) => Rule::Walk(walk),
            };
            for key in ends[from].iter().flat_map(|&from| ends[to].iter().map(move |&to| [from, to])) {
                // GTFS cannot tell the two directions of one stop apart, so they get the stricter rule.
                rules.entry(key).and_modify(|other: &mut Rule| *other = rule.max(*other)).or_insert(rule);
            }
        }
    }
    rules
}

/// It takes the place of the row for changing between its two trips, unless that forbids.
fn add_link(network: &Network, link: VehicleLink<'_>, rules: &mut BTreeMap<[End; 2], Rule>) {
    let calls_at = |trip: TripId, end: &TransferEnd| {
        let station = network.station_at(end.place);
        let calls = network.trips[trip].calls.ids();
        calls.filter(|&call| network.call(trip, call).station == station).collect::<Vec<CallId>>()
    };
    let (arrivals, departures) = (calls_at(link.from, &link.row.from), calls_at(link.to, &link.row.to));
    let Some((&arrival, &departure)) = arrivals.last().zip(departures.first()) else { return };
    let ends = [(link.from, arrival), (link.to, departure)].map(|(id, call)| {
        let trip = &network.trips[id];
        End { stop: trip.calls[call].stop, route: Some(trip.route), trip: Some(id) }
    });
    let walk =
        network.walk(network.call(link.from, arrival).platform, network.call(link.to, departure).platform);
    if walk.is_some() || link.row.kind == TransferKind::InSeat {
        rules.remove(&ends);
    }
    let rule = if link.row.kind == TransferKind::InSeat { Rule::InSeat } else { Rule::NotInSeat(walk) };
    rules.insert(ends.map(|end| End { route: None, ..end }), rule);
}
