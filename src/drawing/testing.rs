//! Generated networks for the tests of maps.

use std::f64::consts::TAU;
use std::fmt::Write;

use fastrand::Rng;

use crate::model::{LatLon, Network, Point, random_timetable, timetable};

/// A third are tangles with no positions. The others are like cities, with or without positions:
/// lines that wander through a centre and share stations and track there, a loop, an express, and
/// stations close enough to be linked.
pub fn generated_network(seed: u64) -> Network {
    let random = &mut Rng::with_seed(seed);
    let mut timetable = match seed % 3 {
        0 => random_timetable(random),
        kind => {
            let (text, places) = city(random);
            let mut timetable = timetable(&text);
            for station in timetable.stations.iter_mut().filter(|_| kind == 1) {
                let place = places[station.id[1..].parse::<usize>().unwrap()];
                station.lat_lon = place.on_earth_around(LatLon { lat: 40.0, lon: 10.0 });
            }
            timetable
        }
    };
    let words =
        ["Park", "North", "Central Station", "Old Market & Quay", "会展中心", "University - Hospital", "A"];
    for station in timetable.stations.iter_mut() {
        station.name = format!("{} {}", words[random.usize(..words.len())], station.id);
    }
    Network::new(timetable)
}

/// Its trips, and the places of its stations in kilometres.
fn city(random: &mut Rng) -> (String, Vec<Point>) {
    let (mut text, mut places) = (String::new(), Vec::<Point>::new());
    let east = |length: f64| Point { x: length, y: 0.0 };
    for line in 0..random.usize(2..6) {
        let (mut heading, count) = (random.f64() * TAU, random.usize(5..12));
        let mut at =
            east(count as f64 * -0.5).turned(heading) + east(random.f64() * 2.0).turned(random.f64() * TAU);
        let is_loop = line == 0 && random.bool();
        let mut stations = Vec::new();
        for index in 0..count {
            heading += random.f64() - 0.5;
            at = if is_loop {
                east(2.0).turned(index as f64 * TAU / count as f64)
            } else {
                at + east(0.7 + random.f64()).turned(heading)
            };
            let near = places.iter().position(|&other| other.distance_to(at) < 0.6);
            match near.filter(|_| random.u8(..5) > 0) {
                Some(known) if stations.contains(&known) => {}
                Some(known) => stations.push(known),
                None => {
                    stations.push(places.len());
                    places.push(near.map_or(at, |near| places[near] + east(0.1)));
                }
            }
        }
        stations.extend(is_loop.then_some(stations[0]));
        let express: Vec<usize> = stations.iter().copied().step_by(2).collect();
        let has_express = !is_loop && express.len() > 1 && random.u8(..3) == 0;
        for (route, stations) in [("L", stations)].into_iter().chain(has_express.then_some(("X", express))) {
            for (side, way) in
                [stations.clone(), stations.into_iter().rev().collect()].into_iter().enumerate()
            {
                let calls =
                    way.iter().enumerate().map(|(call, station)| format!("s{station} 23:{:02}", call * 3));
                writeln!(
                    text,
                    "{route}{line}/{side} {route}{line}-{side}: {}",
                    Vec::from_iter(calls).join(", ")
                )
                .unwrap();
            }
        }
    }
    (text, places)
}
