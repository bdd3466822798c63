//! Writes a whole feed for a network that has no source feed.

use std::io::{self, Seek, Write};
use std::path::Path;

use jiff::civil::Date;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::compose_stops::{
    Positions, STOPS, TRANSLATIONS, UNKNOWN_LANGUAGE, stop_id, stop_rows, translation_rows,
};
use super::compose_transfers::{TRANSFERS, forbidding_rows, transfer_rows};
use super::courses::terminus_name;
use super::weekly::{EXCEPTIONS, WeeklyCalendar, service_id};
use crate::files::gtfs::calendar::{WEEKDAYS, format_date};
use crate::files::gtfs::fares::FareFiles;
use crate::files::io::{Result, write_atomically};
use crate::model::small_hours::trips_before_closure;
use crate::model::{Network, Plan, Time, Trip};

const PLACEHOLDER_URL: &str = "https://example.com";
/// The service of a network that has no date of its own.
const EVERY_DAY: [&str; 2] = ["20000101", "20991231"];
const STOP_TIMES: [&str; 8] = [
    "trip_id",
    "arrival_time",
    "departure_time",
    "stop_id",
    "stop_sequence",
    "pickup_type",
    "drop_off_type",
    "timepoint",
];
const ONE_SERVICE: &str = "plan";

#[derive(Clone, Copy)]
enum Services<'a> {
    /// Every trip runs on that date, or always.
    One(Option<Date>),
    Weekly(&'a WeeklyCalendar),
}

/// `planned` is the network with the plan applied. Returns remarks on what had to be made up.
pub fn compose(
    path: &Path,
    network: &Network,
    plan: &Plan,
    planned: &Network,
    date: Option<Date>,
) -> Result<Vec<String>> {
    write_feed(path, plan.network(network), plan, planned, Services::One(date))
}

/// For a network that holds the trips of all its days, and states no walks.
pub fn compose_weekly(path: &Path, network: &Network, calendar: &WeeklyCalendar) -> Result<Vec<String>> {
    write_feed(path, network, &Plan::default(), network, Services::Weekly(calendar))
}

fn write_feed(
    path: &Path,
    network: &Network,
    plan: &Plan,
    planned: &Network,
    services: Services<'_>,
) -> Result<Vec<String>> {
    let positions = Positions::of(network);
    let date = if let Services::One(date) = services { date } else { None };
    let fares = FareFiles::new(network, date, |stop| stop_id(network, stop));
    write_atomically(path, |out| {
        let mut zip = ZipWriter::new(out);
        let zone = network.time_zone.as_deref().unwrap_or("Etc/UTC");
        let agency = ["1", &network.name, PLACEHOLDER_URL, zone].map(String::from);
        table(
            &mut zip,
            "agency.txt",
            &["agency_id", "agency_name", "agency_url", "agency_timezone"],
            [agency],
        )?;
        write_calendar(&mut zip, services)?;
        table(&mut zip, "stops.txt", &STOPS, stop_rows(network, &positions, &fares))?;
        write_trips(&mut zip, network, plan, services)?;
        let transfers: Vec<_> = match services {
            Services::One(_) => transfer_rows(network, &positions).collect(),
            Services::Weekly(_) if positions.are_real => Vec::new(),
            Services::Weekly(_) => forbidding_rows(network, &positions).collect(),
        };
        if matches!(services, Services::One(_)) || !transfers.is_empty() {
            table(&mut zip, "transfers.txt", &TRANSFERS, transfers)?;
        }
        let translations = translation_rows(network);
        if !translations.is_empty() {
            table(&mut zip, "translations.txt", &TRANSLATIONS, translations)?;
            let info = [&network.name, PLACEHOLDER_URL, UNKNOWN_LANGUAGE].map(String::from);
            table(
                &mut zip,
                "feed_info.txt",
                &["feed_publisher_name", "feed_publisher_url", "feed_lang"],
                [info],
            )?;
        }
        fares.write(&mut zip)?;
        zip.finish()?;
        Ok(())
    })?;
    Ok([remarks(planned, &positions), fares.remarks].concat())
}

fn remarks(network: &Network, positions: &Positions) -> Vec<String> {
    let mut remarks = vec![match network.time_zone {
        Some(_) => "agency.txt holds a placeholder address; fill it in before publishing.",
        None => "agency.txt holds a placeholder address and time zone; fill them in before publishing.",
    }];

    if !positions.are_real {
        remarks.push(
            "Some stations have no real position, so stops.txt holds made-up ones that follow the drawn map.",
        );
    }
    if !network.pathways.is_empty() {
        remarks.push(
            "The times through pathways are written into transfers.txt, and the pathways themselves are not.",
        );
    }
    if network.stations.iter().any(|station| station.codes.len() > 1) {
        remarks.push("A station's further codes stand in stops.txt on platforms that no train uses.");
    }
    if network.stations.iter().any(|station| !station.other_names.is_empty()) {
        remarks.push(
            "translations.txt holds the stations' other names; fill in their languages before publishing.",
        );
    }
    if !trips_before_closure(network).is_empty() {
        remarks.push("Some of its first trains start before 04:00, so open it with --small-hours morning.");
    }
    remarks.into_iter().map(String::from).collect()
}

/// Cells beyond the header are left out.
fn table<const N: usize>(
    zip: &mut ZipWriter<impl Write + Seek>,
    name: &str,
    header: &[&str],
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    zip.start_file(name, SimpleFileOptions::default())?;
    let mut writer = csv::Writer::from_writer(zip);
    writer.write_record(header)?;
    for row in rows {
        // GTFS allows no tab or line break in a value.
        writer
            .write_record(row.iter().take(header.len()).map(|cell| cell.replace(['\t', '\r', '\n'], " ")))?;
    }
    writer.flush()
}

fn write_calendar(zip: &mut ZipWriter<impl Write + Seek>, services: Services<'_>) -> io::Result<()> {
    let (rows, exceptions) = match services {
        Services::One(date) => {
            let [first, last] = date.map_or(EVERY_DAY.map(String::from), |date| [date; 2].map(format_date));
            (
                vec![[ONE_SERVICE, "1", "1", "1", "1", "1", "1", "1", &first, &last].map(String::from)],
                Vec::new(),
            )
        }
        Services::Weekly(calendar) => (calendar.rows(), calendar.exceptions()),
    };
    table(
        zip,
        "calendar.txt",
        &[&["service_id"][..], &WEEKDAYS, &["start_date", "end_date"]].concat(),
        rows,
    )?;
    if exceptions.is_empty() { Ok(()) } else { table(zip, "calendar_dates.txt", &EXCEPTIONS, exceptions) }
}

fn write_trips(
    zip: &mut ZipWriter<impl Write + Seek>,
    network: &Network,
    plan: &Plan,
    services: Services<'_>,
) -> io::Result<()> {
    let routes = network.routes.entries().map(|(id, route)| {
        let colour = network.lines[network.line_of_route[id]].colour.digits();
        let is_nameless = route.short_name.is_empty() && route.long_name.is_empty();
        let short_name = if is_nameless { &route.id } else { &route.short_name };
        [&route.id, "1", short_name, &route.long_name, &route.mode.to_string(), &colour].map(String::from)
    });
    table(
        zip,
        "routes.txt",
        &["route_id", "agency_id", "route_short_name", "route_long_name", "route_type", "route_color"],
        routes,
    )?;
    let running = || network.running_trips().map(|id| (id, &network.trips[id]));
    let trips = running().map(|(id, trip)| {
        let (service, side) = match services {
            Services::One(_) => (ONE_SERVICE.to_string(), trip.stated_direction),
            Services::Weekly(calendar) => {
                (service_id(calendar.days[id]), Some(network.directions[network.direction_of(id)].side))
            }
        };
        let direction = side.map(|side| side.to_string()).unwrap_or_default();
        let (headsign, block) = (terminus_name(network, id), trip.block.as_deref().unwrap_or_default());
        [&network.routes[trip.route].id, &service, &trip.id, headsign, &direction, block].map(String::from)
    });
    table(
        zip,
        "trips.txt",
        &["route_id", "service_id", "trip_id", "trip_headsign", "direction_id", "block_id"],
        trips,
    )?;
    let calls = running().flat_map(|(id, trip)| {
        plan.calls(network, id).map(|call| {
            let ban = |allowed: bool| u8::from(!allowed).to_string();
            let [arrival, departure] =
                [call.arrival, call.departure].map(|time| time.max(Time::START).to_string());
            [
                trip.id.clone(),
                arrival,
                departure,
                stop_id(network, call.stop),
                call.sequence.to_string(),
                ban(call.pickup),
                ban(call.drop_off),
                // Its times are approximate.
                u8::from(!trip.is_generated()).to_string(),
            ]
        })
    });
    let has_timepoints = network.trips.iter().any(Trip::is_generated);
    table(zip, "stop_times.txt", &STOP_TIMES[..STOP_TIMES.len() - usize::from(!has_timepoints)], calls)
}
