//! The CSV tables that are written for people: latest departures and the timetable.

use std::path::Path;

use crate::access::Latest;
use crate::files::io::Result;
use crate::files::table::{guarded, write_csv};
use crate::model::{Network, Plan};

pub fn write_latest(path: &Path, network: &Network, latest: &Latest) -> Result<()> {
    let rows = latest.pairs().map(|(origin, destination, time)| {
        let (from, to) = (&network.stations[origin], &network.stations[destination]);
        [&from.id, &to.id, &from.name, &to.name, &time.to_string()].map(|text| guarded(text).into())
    });
    write_csv(path, ["origin_id", "destination_id", "origin", "destination", "latest_departure"], rows)
}

/// Every call of the service date, by direction and then by start.
pub(super) fn write_timetable(path: &Path, network: &Network, plan: &Plan) -> Result<()> {
    let mut trips: Vec<_> = network.trips.ids().collect();
    trips.sort_by_key(|&trip| (network.direction_of(trip), plan.start(network, trip)));
    let rows = trips.into_iter().flat_map(|id| {
        let (trip, direction) = (&network.trips[id], &network.directions[network.direction_of(id)]);
        plan.calls(network, id).zip(trip.calls.iter()).map(move |(call, published)| {
            let stop = &network.stops[call.stop];
            let station = &network.stations[stop.station];
            let text = |text: &str| guarded(text).into_owned();
            [
                text(&trip.id),
                text(&network.lines[direction.line].name),
                text(&direction.heading),
                call.sequence.to_string(),
                text(&stop.id),
                text(&station.id),
                text(&station.name),
                call.arrival.to_string(),
                call.departure.to_string(),
                (call.departure - published.departure).seconds().to_string(),
            ]
        })
    });
    let header = [
        "trip_id",
        "line",
        "direction",
        "stop_sequence",
        "stop_id",
        "station_id",
        "station",
        "arrival_time",
        "departure_time",
        "shift",
    ];
    write_csv(path, header, rows)
}
