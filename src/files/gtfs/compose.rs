//! Writes a whole feed for a network that has no source feed.
//!
//! Every change is written into `transfers.txt`, so the feed has the network's own walking times
//! wherever it is opened.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Seek, Write};
use std::path::Path;

use jiff::civil::Date;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::files::io::{Result, write_atomically};
use crate::model::{
    Duration, Id, IdVec, LatLon, Network, Plan, PlatformId, StationId, StopId, Walking, station_places,
};

/// The service of a network that has no date of its own.
const EVERY_DAY: [&str; 2] = ["20000101", "20991231"];

/// Returns remarks on what had to be made up.
pub fn compose(path: &Path, network: &Network, plan: &Plan, date: Option<Date>) -> Result<Vec<String>> {
    let real: Option<Vec<LatLon>> = network.stations.iter().map(|station| station.lat_lon).collect();
    let mut remarks = vec![
        "agency.txt holds a placeholder address and time zone; fill them in before publishing.".to_string(),
    ];
    if !network.fares.is_empty() {
        remarks.push("Fares are not written into a new feed.".to_string());
    }
    if real.is_none() {
        remarks.push(
            "Some stations have no real position, so stops.txt holds made-up ones that follow the drawn map."
                .to_string(),
        );
    }
    // In the Atlantic, well clear of 0° N, 0° E, which readers take for a missing position.
    let drawn = || {
        station_places(network)
            .iter()
            .map(|p| p.on_equator())
            .map(|p| LatLon { lat: p.lat + 1.0, lon: p.lon - 30.0 })
            .collect()
    };
    let positions = real.unwrap_or_else(drawn);
    let [first_day, last_day] =
        date.map_or(EVERY_DAY.map(String::from), |date| [0; 2].map(|_| date.strftime("%Y%m%d").to_string()));

    write_atomically(path, |out| {
        let mut zip = ZipWriter::new(out);
        let agency = ["1", &network.name, "https://example.com", "Etc/UTC"].map(String::from);
        table(&mut zip, "agency.txt", "agency_id,agency_name,agency_url,agency_timezone", [agency])?;
        let days = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
        table(
            &mut zip,
            "calendar.txt",
            days,
            [["plan", "1", "1", "1", "1", "1", "1", "1", &first_day, &last_day].map(String::from)],
        )?;
        write_stops(&mut zip, network, &positions)?;
        write_trips(&mut zip, network, plan)?;
        write_transfers(&mut zip, network, &positions)?;
        zip.finish()?;
        Ok(())
    })?;
    Ok(remarks)
}

fn table<const N: usize>(
    zip: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    header: &str,
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    zip.start_file(name, SimpleFileOptions::default())?;
    let mut writer = csv::Writer::from_writer(zip);
    writer.write_record(header.split(','))?;
    for row in rows {
        writer.write_record(row)?;
    }
    writer.flush()
}

/// Stations keep their ids, so a stop that shared its station's id needs another.
fn stop_id(network: &Network, stop: StopId) -> String {
    let stop = &network.stops[stop];
    if stop.id == network.stations[stop.station].id {
        format!("{}:platform", stop.id)
    } else {
        stop.id.clone()
    }
}

fn write_stops(
    zip: &mut ZipWriter<impl Write + Seek>,
    network: &Network,
    positions: &[LatLon],
) -> io::Result<()> {
    let row = |id: &str, station: StationId, kind: &str, parent: &str| {
        let LatLon { lat, lon } = positions[station.index()];
        [id, network.station_name(station), &format!("{lat:.6}"), &format!("{lon:.6}"), kind, parent]
            .map(String::from)
    };
    let stations = network.stations.entries().map(|(id, station)| row(&station.id, id, "1", ""));
    let stops = network
        .stops
        .entries()
        .map(|(id, stop)| row(&stop_id(network, id), stop.station, "0", &network.stations[stop.station].id));
    table(
        zip,
        "stops.txt",
        "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station",
        stations.chain(stops),
    )
}

fn write_trips(zip: &mut ZipWriter<impl Write + Seek>, network: &Network, plan: &Plan) -> io::Result<()> {
    let routes = network.routes.entries().map(|(id, route)| {
        let colour = network.lines[network.line_of_route[id]].colour.digits();
        [&route.id, "1", &route.short_name, &route.long_name, &route.mode.to_string(), &colour]
            .map(String::from)
    });
    table(
        zip,
        "routes.txt",
        "route_id,agency_id,route_short_name,route_long_name,route_type,route_color",
        routes,
    )?;
    let trips = network.trips.entries().map(|(id, trip)| {
        let direction = trip.stated_direction.map(|side| side.to_string()).unwrap_or_default();
        let (headsign, block) =
            (network.name_at(id, trip.last_call()), trip.block.as_deref().unwrap_or_default());
        [&network.routes[trip.route].id, "plan", &trip.id, headsign, &direction, block].map(String::from)
    });
    table(zip, "trips.txt", "route_id,service_id,trip_id,trip_headsign,direction_id,block_id", trips)?;
    let calls = network.trips.entries().flat_map(|(id, trip)| {
        plan.calls(network, id).map(|call| {
            let ban = |allowed: bool| u8::from(!allowed).to_string();
            let (arrival, departure) = (call.arrival.to_string(), call.departure.to_string());
            [
                trip.id.clone(),
                arrival,
                departure,
                stop_id(network, call.stop),
                call.sequence.to_string(),
                ban(call.pickup),
                ban(call.drop_off),
            ]
        })
    });
    table(
        zip,
        "stop_times.txt",
        "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type",
        calls,
    )
}

fn write_transfers(
    zip: &mut ZipWriter<impl Write + Seek>,
    network: &Network,
    positions: &[LatLon],
) -> io::Result<()> {
    // The stop, route and trip cells that stand for a platform.
    let ends = |id: PlatformId| {
        let platform = &network.platforms[id];
        let end = |trip: &str| {
            [stop_id(network, platform.stop), network.routes[platform.route].id.clone(), trip.to_string()]
        };
        match &platform.trip {
            None => vec![end("")],
            Some(named) => network
                .trips
                .iter()
                .filter(|trip| trip.feed_id() == named)
                .map(|trip| end(&trip.id))
                .collect(),
        }
    };
    let ends: IdVec<PlatformId, _> = network.platforms.ids().map(ends).collect();
    let around = |station: StationId| {
        let neighbours = network.platforms_at[station].iter().flat_map(|&p| &network.changes[p]);
        let linked = neighbours.map(|change| network.platforms[change.to].station);
        // Close stations get a row even if it forbids, or a reader would guess a link between them.
        let is_close = |other: &StationId| {
            positions[other.index()].metres_to(positions[station.index()])
                <= Walking::default().link_radius_metres
        };
        linked.chain(network.stations.ids().filter(is_close)).collect::<BTreeSet<_>>()
    };
    let around: IdVec<StationId, _> = network.stations.ids().map(around).collect();
    // GTFS cannot tell the two directions of one stop apart, so they get the stricter rule.
    let mut strictest = BTreeMap::<_, (bool, Duration)>::new();
    for (from, platform) in network.platforms.entries() {
        for &to in around[platform.station].iter().flat_map(|&station| &network.platforms_at[station]) {
            let walk = network.walk(from, to);
            if from == to && walk.is_some() {
                continue;
            }
            for key in
                ends[from].iter().flat_map(|from| ends[to].iter().map(move |to| (from.clone(), to.clone())))
            {
                let rule = strictest.entry(key).or_default();
                *rule = (walk.is_none(), walk.unwrap_or_default()).max(*rule);
            }
        }
    }
    let rows = strictest.into_iter().map(
        |(([from_stop, from_route, from_trip], [to_stop, to_route, to_trip]), (forbidden, walk))| {
            let (kind, time) =
                if forbidden { ("3", String::new()) } else { ("2", walk.seconds().to_string()) };
            [from_stop, to_stop, from_route, to_route, from_trip, to_trip, kind.to_string(), time]
        },
    );
    let header = "from_stop_id,to_stop_id,from_route_id,to_route_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time";
    table(zip, "transfers.txt", header, rows)
}
