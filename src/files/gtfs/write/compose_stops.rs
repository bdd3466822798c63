//! The stops of a new feed, with their codes and other names.

use crate::drawing::{Tracks, geography};
use crate::files::gtfs::fares::FareFiles;
use crate::model::{IdVec, LatLon, Network, StationId, StopId};

pub const STOPS: [&str; 8] = [
    "stop_id",
    "stop_code",
    "stop_name",
    "stop_lat",
    "stop_lon",
    "location_type",
    "parent_station",
    "zone_id",
];
pub const TRANSLATIONS: [&str; 5] = ["table_name", "field_name", "language", "translation", "record_id"];
/// The language tag for "undetermined": a project knows a station's other names, but not their languages.
pub const UNKNOWN_LANGUAGE: &str = "und";

pub struct Positions {
    pub of_stations: IdVec<StationId, LatLon>,
    pub are_real: bool,
}

impl Positions {
    pub fn of(network: &Network) -> Self {
        let real: Option<IdVec<_, _>> = network.stations.iter().map(|station| station.lat_lon).collect();
        // In the Atlantic, well clear of 0° N, 0° E, which readers take for a missing position.
        let drawn = || {
            let places = geography(network, &Tracks::new(network));
            let on_equator = places.iter().map(|place| place.on_equator());
            on_equator.map(|place| LatLon { lat: place.lat + 1.0, lon: place.lon - 30.0 }).collect()
        };
        Self { are_real: real.is_some(), of_stations: real.unwrap_or_else(drawn) }
    }
}

/// Stations keep their ids, so a stop that shared its station's id needs another.
pub fn stop_id(network: &Network, stop: StopId) -> String {
    let stop = &network.stops[stop];
    if stop.id == network.stations[stop.station].id {
        format!("{}:platform", stop.id)
    } else {
        stop.id.clone()
    }
}

/// A row has one code. Which platform had a station's others is not known, so each gets a row that no train uses.
pub fn stop_rows(network: &Network, positions: &Positions, fares: &FareFiles) -> Vec<[String; 8]> {
    let mut rows = Vec::new();
    let mut add = |id: &str, code: &str, station: StationId, own_position: Option<LatLon>| {
        let LatLon { lat, lon } =
            own_position.filter(|_| positions.are_real).unwrap_or(positions.of_stations[station]);
        let station = &network.stations[station];
        let [kind, parent] = if id == station.id { ["1", ""] } else { ["0", &station.id] };
        rows.push(
            [
                id,
                code,
                &station.name,
                &format!("{lat:.6}"),
                &format!("{lon:.6}"),
                kind,
                parent,
                fares.zone_of(id),
            ]
            .map(String::from),
        );
    };
    for (id, station) in network.stations.entries() {
        add(&station.id, station.codes.first().map_or("", String::as_str), id, None);
        for code in station.codes.iter().skip(1) {
            add(&format!("{}:code:{code}", station.id), code, id, None);
        }
    }
    for (id, stop) in network.stops.entries() {
        add(&stop_id(network, id), "", stop.station, stop.lat_lon);
    }
    rows
}

pub fn translation_rows(network: &Network) -> Vec<[String; 5]> {
    let mut rows = Vec::new();
    for station in network.stations.iter() {
        for (name, number) in station.other_names.iter().zip(1..) {
            let language = format!("{UNKNOWN_LANGUAGE}-x-name{number}");
            rows.push(["stops", "stop_name", &language, name, &station.id].map(String::from));
        }
    }
    rows
}
