//! An Excel workbook: the changes, the latest departures, and a timetable for each direction.
//!
//! Every name is written as a string cell, which a spreadsheet never takes for a formula.

use std::io::Write;
use std::path::Path;

use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};

use super::cell_formats::{Formats, colour, days};
use super::comparison::Comparison;
use super::direction_sheet::write_direction;
use crate::access::Price;
use crate::files::io::{Error, Result, write_atomically};
use crate::files::table::own_workbook::SUMMARIES;
use crate::model::{Id, Plan, TripId, capacity, differences, sentence};

const LONGEST_SHEET_NAME: usize = 31;

pub fn write_workbook(path: &Path, comparison: &Comparison<'_>) -> Result<()> {
    let bytes = workbook(comparison)
        .map_err(|error| Error::new(path.display(), format_args!("cannot be written: {error}")))?;
    write_atomically(path, |out| out.write_all(&bytes))
}

fn workbook(comparison: &Comparison<'_>) -> Result<Vec<u8>, XlsxError> {
    let network = &comparison.project.network;
    let formats = Formats::new();
    let mut book = Workbook::new();
    let mut names = SUMMARIES.map(String::from).to_vec();
    let price = &comparison.price();
    changes(book.add_worksheet().set_name(&names[0])?, comparison, price, &formats)?;
    latest(book.add_worksheet().set_name(&names[1])?, comparison, &formats)?;
    for (id, direction) in network.directions.entries() {
        let name = sheet_name(&network.lines[direction.line].name, &direction.heading, &names);
        let sheet =
            book.add_worksheet().set_name(&name)?.set_tab_color(colour(network.lines[direction.line].colour));
        write_direction(sheet, comparison, id, &formats)?;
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

fn changes(
    sheet: &mut Worksheet,
    comparison: &Comparison<'_>,
    price: &Price,
    formats: &Formats,
) -> Result<(), XlsxError> {
    let (network, plan, baseline) = (comparison.network(), &comparison.project.plan, comparison.baseline);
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
    let mut titles = Vec::from_iter(
        ["Train", "Trip", old, new, "Started", "Starts", "Finished", "Finishes"]
            .into_iter()
            .zip([56, 24, 24, 24, 11, 11, 11, 11]),
    );
    if comparison.has_service_changes() {
        (titles[2].1, titles[3].1) = (44, 44);
        titles.extend([("More running, minutes", 22), ("Vehicle", 100)]);
    }
    for (column, (title, width)) in (0..).zip(titles) {
        sheet.write_string_with_format(2, column, title, &formats.title)?.set_column_width(column, width)?;
    }

    // Each train by its number under the baseline and under the plan, where they have it.
    let changed = differences(network, baseline, plan).into_iter().flat_map(|change| change.trips);
    let withdrawn = baseline
        .service()
        .added_trips(network.published())
        .filter(|&trip| plan.counterpart(network, baseline, trip).is_none());
    let trains = changed.map(|trip| [baseline.counterpart(network, plan, trip), Some(trip)]);
    let trains = Vec::from_iter(trains.chain(withdrawn.map(|trip| [Some(trip), None])));
    let vehicles = comparison.vehicles();
    for (row, &[before, after]) in (3..).zip(&trains) {
        let sides = [(baseline, before), (plan, after)].map(|(plan, trip)| Some((plan, trip?)));
        change(sheet, row, comparison, sides, formats)?;
        if let Some(vehicle) = vehicles.iter().find(|vehicle| Some(vehicle.trip) == after) {
            sheet.write_string(row, 9, sentence(&vehicle.describe(network, plan)))?;
        }
    }
    if trains.is_empty() {
        sheet.write_string(3, 0, "The two are the same.")?;
    }
    sheet.set_freeze_panes(3, 0).map(drop)
}

/// `sides` are the train under the baseline and under the plan.
fn change(
    sheet: &mut Worksheet,
    row: u32,
    comparison: &Comparison<'_>,
    sides: [Option<(&Plan, TripId)>; 2],
    formats: &Formats,
) -> Result<(), XlsxError> {
    let network = comparison.network();
    if let Some((plan, trip)) = sides[1].or(sides[0]) {
        let own = plan.network(network);
        sheet.write_string(row, 0, own.trip_name(trip))?.write_string(row, 1, &own.trips[trip].id)?;
    }
    for (at, side) in (0..).zip(sides) {
        let words = side.map_or("does not run".to_string(), |(plan, trip)| plan.describe(network, trip));
        sheet.write_string(row, 2 + at, words)?;
        if let Some((plan, trip)) = side.filter(|(plan, trip)| !plan.service().is_cancelled(*trip)) {
            sheet.write_number_with_format(row, 4 + at, days(plan.start(network, trip)), &formats.time)?;
            sheet.write_number_with_format(row, 6 + at, days(plan.finish(network, trip)), &formats.time)?;
        }
    }
    if comparison.has_service_changes() {
        let [before, after] = sides
            .map(|side| side.map(|(plan, trip)| plan.extra_running_of(network, trip)).unwrap_or_default());
        sheet.write_number(row, 8, to_hundredths((after - before).as_minutes()))?;
    }
    Ok(())
}

fn to_hundredths(figure: f64) -> f64 {
    (figure * 100.0).round() / 100.0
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
    let mut rows = vec![
        (format!("More {noun} home"), gain.as_f64()),
        ("Delay to others, in minutes".to_string(), price.delay.minutes()),
        ("Passengers 10 minutes later or more".to_string(), price.delay.much_later.as_f64()),
        ("Longest gap that grew, in minutes".to_string(), price.longest_gap().as_minutes()),
        ("Extra minutes".to_string(), price.extra.as_minutes()),
        ("Train-minutes".to_string(), price.train_minutes),
    ];
    if comparison.has_service_changes() {
        let counts = [
            ("Trains added", price.service.added),
            ("Trains extended", price.service.extended),
            ("Trains cut short", price.service.cut),
            ("Trains cancelled", price.service.cancelled),
            ("More vehicles needed", price.more_vehicles),
        ];
        rows.push(("Extra running, in minutes".to_string(), price.extra_running.as_minutes()));
        rows.extend(counts.map(|(label, count)| (label.to_string(), count as f64)));
    }
    if !comparison.baseline.is_empty() {
        sheet.write_string(
            rows.len() as u32 + 2,
            0,
            "From the extra minutes on, the figures are against the published timetable.",
        )?;
    }
    for (row, (label, figure)) in (1..).zip(rows) {
        sheet.write_string(row, 0, label)?.write_number(row, 1, to_hundredths(figure))?;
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
