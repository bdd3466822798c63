//! An Excel workbook: the changes, the latest departures, and a timetable for each direction.
//!
//! Every name is written as a string cell, which a spreadsheet never takes for a formula.

use std::io::Write;
use std::path::Path;

use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::comparison::Comparison;
use crate::access::Price;
use crate::drawing::Palette;
use crate::files::io::{Error, Result, write_atomically};
use crate::model::{
    CallId, Colour, DirectionId, Id, Network, Plan, StationId, Time, TripId, capacity, differences,
};

const LONGEST_SHEET_NAME: usize = 31;

struct Formats {
    title: Format,
    /// For a station above a narrow column.
    slanted: Format,
    time: Format,
    changed_time: Format,
}

pub fn write_workbook(path: &Path, comparison: &Comparison<'_>) -> Result<()> {
    let bytes = workbook(comparison)
        .map_err(|error| Error::new(path.display(), format_args!("cannot be written: {error}")))?;
    write_atomically(path, |out| out.write_all(&bytes))
}

fn workbook(comparison: &Comparison<'_>) -> Result<Vec<u8>, XlsxError> {
    let network = &comparison.project.network;
    let colour = |Colour([red, green, blue]): Colour| Color::RGB(u32::from_be_bytes([0, red, green, blue]));
    let (title, time) = (Format::new().set_bold(), Format::new().set_num_format("[hh]:mm:ss"));
    let formats = Formats {
        slanted: title.clone().set_rotation(60).set_align(FormatAlign::Left),
        changed_time: time
            .clone()
            .set_bold()
            .set_background_color(colour(Palette::LIGHT.faded(Palette::LIGHT.closing, 0.4))),
        title,
        time,
    };
    let mut book = Workbook::new();
    let mut names =
        vec!["Changes".to_string(), "Latest departures".to_string(), "Gain and price".to_string()];
    let price = &comparison.price();
    changes(book.add_worksheet().set_name(&names[0])?, comparison, price, &formats)?;
    latest(book.add_worksheet().set_name(&names[1])?, comparison, &formats)?;
    for (id, direction) in network.directions.entries() {
        let name = sheet_name(&network.lines[direction.line].name, &direction.heading, &names);
        let sheet =
            book.add_worksheet().set_name(&name)?.set_tab_color(colour(network.lines[direction.line].colour));
        timetable(sheet, comparison, id, &formats)?;
        names.push(name);
    }
    gain_and_price(book.add_worksheet().set_name(&names[2])?, comparison, price, &formats)?;
    book.save_to_buffer()
}

/// Excel limits a sheet's name in length and letters, and wants it unique whatever its case.
fn sheet_name(line: &str, heading: &str, taken: &[String]) -> String {
    let [line, mut heading] = [line, heading].map(|text| {
        let plain = text.replace(|c: char| "[]:*?/\\'".contains(c) || c.is_control(), " ");
        plain.split_whitespace().collect::<Vec<_>>().join(" ")
    });
    if length(&line) + 1 + length(&heading) > LONGEST_SHEET_NAME {
        heading = heading.replacen("towards ", "to ", 1);
    }
    let numbered = |number: usize| {
        let suffix = if number == 1 { String::new() } else { format!(" {number}") };
        // The line and the heading each get half of the room, and whatever the other leaves.
        let room = LONGEST_SHEET_NAME - 1 - suffix.len();
        let line = shortened(&line, room - length(&heading).min(room.div_ceil(2)));
        format!("{line} {}{suffix}", shortened(&heading, room - length(&line))).trim().to_string()
    };
    (1..)
        .map(numbered)
        .find(|name| taken.iter().all(|other| other.to_lowercase() != name.to_lowercase()))
        .unwrap_or_default()
}

/// As Excel counts it.
fn length(text: &str) -> usize {
    text.encode_utf16().count()
}

/// Without its middle, as like names differ at either end: Terminal 4 and Terminal 5.
fn shortened(text: &str, room: usize) -> String {
    if length(text) <= room {
        return text.to_string();
    }
    let end_room = room / 3;
    let cuts = || text.char_indices().map(|(at, _)| at);
    let end = cuts().map(|at| &text[at..]).find(|end| length(end) <= end_room).unwrap_or_default();
    let start = cuts().map(|at| &text[..at]).take_while(|start| length(start) + end_room < room).last();
    format!("{}…{}", start.unwrap_or_default().trim_end(), end.trim_start())
}

fn days(time: Time) -> f64 {
    f64::from(time.seconds()) / 86_400.0
}

fn changes(
    sheet: &mut Worksheet,
    comparison: &Comparison<'_>,
    price: &Price,
    formats: &Formats,
) -> Result<(), XlsxError> {
    let (network, plan) = (&*comparison.project.network, &comparison.project.plan);
    let (old, new) = (comparison.baseline_name, &comparison.project.plan_name);
    sheet.write_string_with_format(
        0,
        0,
        format!("{}: {new} against {old}", comparison.place_and_date()),
        &formats.title,
    )?;
    let words = price
        .lines(network)
        .into_iter()
        .map(|(label, words)| format!("{label}: {words}."))
        .collect::<Vec<_>>()
        .join(" ");
    sheet.write_string(
        1,
        0,
        format!("{} {} home. {words}", comparison.gain().signed(), comparison.options.objective.noun()),
    )?;
    let titles = ["Train", "Trip", old, new, "Started", "Starts", "Finished", "Finishes"];
    for (column, (title, width)) in (0..).zip(titles.into_iter().zip([56, 24, 24, 24, 11, 11, 11, 11])) {
        sheet.write_string_with_format(2, column, title, &formats.title)?.set_column_width(column, width)?;
    }
    let changed = differences(network, comparison.baseline, plan);
    for (row, (change, &trip)) in
        (3..).zip(changed.iter().flat_map(|change| change.trips.iter().map(move |trip| (change, trip))))
    {
        for (column, text) in
            (0..).zip([&network.trip_name(trip), &network.trips[trip].id, &change.before, &change.after])
        {
            sheet.write_string(row, column, text)?;
        }
        let times = [Plan::start, Plan::finish]
            .map(|end| [comparison.baseline, plan].map(|plan| end(plan, network, trip)));
        for (column, &time) in (4..).zip(times.as_flattened()) {
            sheet.write_number_with_format(row, column, days(time), &formats.time)?;
        }
    }
    if changed.is_empty() {
        sheet.write_string(3, 0, "The two are the same.")?;
    }

    sheet.set_freeze_panes(3, 0).map(drop)
}

fn gain_and_price(
    sheet: &mut Worksheet,
    comparison: &Comparison<'_>,
    price: &Price,
    formats: &Formats,
) -> Result<(), XlsxError> {
    let (gain, noun) = (comparison.gain(), comparison.options.objective.noun());
    let title = format!("{} against {}", comparison.project.plan_name, comparison.baseline_name);
    sheet.write_string_with_format(0, 0, title, &formats.title)?.set_column_width(0, 44)?;
    let rows = [
        (format!("More {noun} home"), gain.as_f64()),
        ("Delay to others, in minutes".to_string(), price.delay.minutes()),
        ("Passengers 10 minutes later or more".to_string(), price.delay.much_later.as_f64()),
        ("Longest gap that grew, in minutes".to_string(), price.longest_gap().as_minutes()),
        ("Extra minutes".to_string(), price.extra.as_minutes()),
        ("Train-minutes".to_string(), price.train_minutes),
    ];
    for (row, (label, figure)) in (1..).zip(rows) {
        sheet.write_string(row, 0, label)?.write_number(row, 1, (figure * 100.0).round() / 100.0)?;
    }
    sheet.set_column_width(1, 14).map(drop)
}

fn latest(sheet: &mut Worksheet, comparison: &Comparison<'_>, formats: &Formats) -> Result<(), XlsxError> {
    let (network, latest) = (&comparison.project.network, &comparison.figures.latest);
    if let Err(cause) = capacity::PAIRS_TO_READ.allow(network.stations.len().pow(2)) {
        return sheet.write_string(0, 0, format!("Export the latest departures as CSV: {cause}.")).map(drop);
    }
    sheet
        .write_string_with_format(0, 0, "From (down) to (across)", &formats.title)?
        .set_column_width(0, 28)?;
    for (id, station) in network.stations.entries() {
        sheet.write_string_with_format(id.index() as u32 + 1, 0, &station.name, &formats.title)?;
        sheet.write_string_with_format(0, id.index() as u16 + 1, &station.name, &formats.slanted)?;
    }
    for (origin, destination, time) in latest.pairs() {
        let is_same = comparison.assessor.baseline.departure(origin, destination) == Some(time);
        let format = if is_same { &formats.time } else { &formats.changed_time };
        sheet.write_number_with_format(
            origin.index() as u32 + 1,
            destination.index() as u16 + 1,
            days(time),
            format,
        )?;
    }
    sheet.set_freeze_panes(1, 1).map(drop)
}

/// A train in each row, with its departures and its last arrival.
fn timetable(
    sheet: &mut Worksheet,
    comparison: &Comparison<'_>,
    direction: DirectionId,
    formats: &Formats,
) -> Result<(), XlsxError> {
    let (network, plan) = (&*comparison.project.network, &comparison.project.plan);
    let stations = columns(network, direction);
    sheet
        .write_string_with_format(0, 0, network.direction_name(direction), &formats.title)?
        .set_column_width(0, 30)?;
    for (column, &station) in (1..).zip(&stations) {
        sheet.write_string_with_format(0, column, network.station_name(station), &formats.slanted)?;
    }
    let mut trips: Vec<TripId> = network.trips_of(&network.directions[direction]).collect();
    trips.sort_by_key(|&trip| (plan.start(network, trip), trip));
    for (row, trip) in (1..).zip(trips) {
        sheet.write_string(row, 0, &network.trips[trip].id)?;
        let time = |plan: &Plan, call: CallId| match call == network.trips[trip].last_call() {
            true => plan.arrival(network, trip, call),
            false => plan.departure(network, trip, call),
        };
        let mut ahead = (1..).zip(&stations);
        for (call, place) in network.pattern_of(trip).calls.entries() {
            let Some((column, _)) = ahead.find(|column| *column.1 == place.station) else { break };
            let format = if time(plan, call) == time(comparison.baseline, call) {
                &formats.time
            } else {
                &formats.changed_time
            };
            sheet.write_number_with_format(row, column, days(time(plan, call)), format)?;
        }
    }
    sheet.set_freeze_panes(1, 1).map(drop)
}

/// An order of stations that has every pattern of the direction within it.
fn columns(network: &Network, direction: DirectionId) -> Vec<StationId> {
    let mut columns = Vec::new();
    for &pattern in &network.directions[direction].patterns {
        let mut next = 0;
        for station in network.patterns[pattern].stations() {
            match columns[next..].iter().position(|&other| other == station) {
                Some(skipped) => next += skipped,
                None => columns.insert(next, station),
            }
            next += 1;
        }
    }
    columns
}
