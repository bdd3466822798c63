//! Interchanges that the feed does not state: those that are assumed, and those that are only suggested.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::links::Links;
use crate::model::ids::{IdVec, LineId, StationId, StopId};
use crate::model::network::topology::Topology;
use crate::model::time::Duration;
use crate::model::timetable::{Transfer, TransferKind, Walking};

const SUGGESTED_WITHIN_METRES: f64 = 500.0;

/// Two stations with no line in common, close enough to be an interchange.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NearStations {
    pub stations: [StationId; 2],
    pub metres: f64,
    pub walk: Duration,
}

/// Stops of the same lines that are in a station only because they have its name.
#[derive(Clone, Debug, PartialEq)]
pub struct JoinedStops {
    pub station: StationId,
    pub stops: Vec<StopId>,
    /// To the furthest of the station's other stops.
    pub metres: f64,
}

impl NearStations {
    pub fn describe(&self, topology: &Topology) -> String {
        let [a, b] = self.stations.map(|station| topology.station_name(station));
        format!("{a} and {b}: {:.0} m apart, a walk of {}", self.metres, self.walk)
    }
}

impl JoinedStops {
    pub fn describe(&self, topology: &Topology) -> String {
        let (station, plural) =
            (&topology.stations[self.station], if self.stops.len() > 1 { "s" } else { "" });
        let ids: Vec<&str> = self.stops.iter().map(|&stop| topology.stops[stop].id.as_str()).collect();
        let (name, ids) = (&station.name, ids.join(", "));
        format!("{name}: stop{plural} {ids} joined to {}, {:.0} m apart", station.id, self.metres)
    }
}

fn stations_of(topology: &Topology, row: &Transfer) -> [StationId; 2] {
    [&row.from, &row.to].map(|end| topology.station_at(end.place))
}

/// None in a feed that allows some transfer between stations, as it would have stated the others too.
pub fn guess_links(topology: &Topology) -> Vec<NearStations> {
    let links_stations = |row: &Transfer| {
        let [from, to] = stations_of(topology, row);
        from != to && row.kind != TransferKind::Forbidden
    };
    let radius = topology.walking.link_radius_metres;
    if radius <= 0.0 || topology.transfers.iter().any(links_stations) {
        return Vec::new();
    }
    near_stations(topology, radius)
}

/// The nearest first. Whatever the feed has a row about is left as it says.
pub fn suggest_links(topology: &Topology, links: &Links) -> Vec<NearStations> {
    let stated: FxHashSet<_> = topology.transfers.iter().map(|row| stations_of(topology, row)).collect();
    let is_settled = |from, to| stated.contains(&[from, to]) || links.between(from, to).is_some();
    let mut near = near_stations(topology, SUGGESTED_WITHIN_METRES);
    near.retain(|&NearStations { stations: [a, b], .. }| !is_settled(a, b) && !is_settled(b, a));
    near.sort_by(|a, b| a.metres.total_cmp(&b.metres));
    near
}

/// But for those whose link the planner has removed.
fn near_stations(topology: &Topology, radius: f64) -> Vec<NearStations> {
    let walking = &topology.walking;
    let served = topology.passenger_stations().filter(|&id| !topology.lines_at[id].is_empty());
    let mut placed: Vec<_> = served.filter_map(|id| Some((id, topology.stations[id].lat_lon?))).collect();
    placed.sort_by(|a, b| a.1.lat.total_cmp(&b.1.lat));
    // A degree of latitude is never shorter than 110 km.
    let reach = radius / 110_000.0;
    let mut near = Vec::new();
    for (index, &(a, here)) in placed.iter().enumerate() {
        for &(b, there) in placed[index + 1..].iter().take_while(|s| s.1.lat - here.lat <= reach) {
            let metres = here.metres_to(there);
            let share_a_line = topology.lines_at[a].iter().any(|l| topology.lines_at[b].contains(l));
            let removed = walking.removed_links.iter().any(|&link| link == [a, b] || link == [b, a]);
            if metres <= radius && !share_a_line && !removed {
                let (stations, walk) = ([a.min(b), a.max(b)], walking.default + Walking::over(metres));
                near.push(NearStations { stations, metres, walk });
            }
        }
    }
    near.sort_by_key(|pair| pair.stations);
    near
}

/// The furthest apart, and so the most doubtful, first.
pub fn joined_stops(topology: &Topology) -> Vec<JoinedStops> {
    let mut lines_at = IdVec::<StopId, BTreeSet<LineId>>::filled(topology.stops.len(), BTreeSet::new());
    for platform in topology.platforms.iter() {
        lines_at[platform.stop].insert(topology.line_of_route[platform.route]);
    }
    let mut groups = BTreeMap::<_, Vec<StopId>>::new();
    for (id, stop) in topology.stops.entries() {
        if stop.is_joined_by_name && !lines_at[id].is_empty() {
            groups.entry((stop.station, &lines_at[id])).or_default().push(id);
        }
    }
    let measured = |((station, _), stops): ((StationId, _), Vec<StopId>)| {
        let all = topology.platforms_at[station].iter().map(|&platform| topology.platforms[platform].stop);
        let pairs = all.flat_map(|other| stops.iter().map(move |&stop| [stop, other]));
        let metres = pairs.filter_map(|pair| topology.metres_between(pair)).fold(0.0, f64::max);
        JoinedStops { station, stops, metres }
    };
    let mut joined: Vec<JoinedStops> = groups.into_iter().map(measured).collect();
    joined.sort_by(|a, b| b.metres.total_cmp(&a.metres));
    joined
}
