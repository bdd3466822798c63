//! A place on the map for every station, including those that were given none.

use super::network::Network;
use crate::model::geo::Point;
use crate::model::ids::{IdVec, StationId};

/// Schematic places win if any station has one. A station without a place is spaced evenly between
/// its placed neighbours along a line, or else set out beyond them.
pub fn station_places(network: &Network) -> IdVec<StationId, Point> {
    let stations = network.stations.iter();
    let centre = stations.clone().find_map(|station| station.lat_lon);
    let mut places: IdVec<StationId, Option<Point>> = match network.is_schematic() {
        true => stations.map(|station| station.at).collect(),
        false => stations.map(|station| Some(station.lat_lon?.on_plane_around(centre?))).collect(),
    };
    let mut runs: Vec<Vec<StationId>> =
        network.patterns.iter().map(|pattern| pattern.stations().collect()).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    for run in &runs {
        fill_between(run, &mut places);
    }
    // The golden angle keeps the lines that are set out from lying on each other.
    for (run, angle) in runs.iter().zip((0..).map(|turn| f64::from(turn) * 2.4)) {
        fill_between(run, &mut places);
        let anchor = run.iter().enumerate().find_map(|(at, &station)| Some((at, places[station]?)));
        let (mut anchor, mut from) = anchor.unwrap_or((0, Point { x: 0.0, y: angle }));
        for (at, &station) in run.iter().enumerate() {
            let steps = at as f64 - anchor as f64;
            match places[station] {
                Some(place) => (anchor, from) = (at, place),
                None => {
                    places[station] =
                        Some(Point { x: from.x + steps * angle.cos(), y: from.y + steps * angle.sin() })
                }
            }
        }
    }
    places.iter().map(|place| place.unwrap_or_default()).collect()
}

fn fill_between(run: &[StationId], places: &mut IdVec<StationId, Option<Point>>) {
    let placed: Vec<(usize, Point)> =
        run.iter().enumerate().filter_map(|(at, &s)| Some((at, places[s]?))).collect();
    for ends in placed.windows(2) {
        let ((start, from), (end, to)) = (ends[0], ends[1]);
        for at in start + 1..end {
            places[run[at]].get_or_insert(from.towards(to, (at - start) as f64 / (end - start) as f64));
        }
    }
}
