//! Importing Beijing's timetable from workbooks, as grids and as a list of calls.

use lasttrain::internals::*;
use rust_xlsxwriter::{Format, Workbook};

use super::{Result, open, peak_memory};

fn days(time: Time) -> f64 {
    f64::from(time.seconds()) / 86_400.0
}

/// A sheet for each line, with a block for each of its stopping patterns.
fn grids(project: &Project, clock: &Format) -> Result<Workbook> {
    let (network, mut book) = (&project.network, Workbook::new());
    for line in network.lines.ids() {
        let (sheet, mut row) = (book.add_worksheet(), 0);
        for pattern in network.patterns.iter().filter(|own| network.line_of_route[own.route] == line) {
            sheet.write_string(row, 0, &network.lines[line].name)?.write_string(row + 1, 0, "Train")?;
            for (station, row) in pattern.stations().zip(row + 2..) {
                sheet.write_string(row, 0, network.station_name(station))?;
            }
            for (&trip, column) in pattern.trips.iter().zip(1..) {
                sheet.write_string(row + 1, column, &network.trips[trip].id)?;
                for (call, row) in network.trips[trip].calls.iter().zip(row + 2..) {
                    sheet.write_number_with_format(row, column, days(call.departure), clock)?;
                }
            }
            row += pattern.calls.len() as u32 + 3;
        }
    }
    Ok(book)
}

fn list(project: &Project, clock: &Format) -> Result<Workbook> {
    let (network, mut book, mut row) = (&project.network, Workbook::new(), 0);
    let sheet = book.add_worksheet().write_row(0, 0, ["Line", "Train", "Station", "Arrival", "Departure"])?;
    for (id, trip) in network.trips.entries() {
        for (call, station) in trip.calls.iter().zip(network.pattern_of(id).stations()) {
            row += 1;
            let line = network.lines[network.line_of(id)].name.as_str();
            sheet.write_row(row, 0, [line, &trip.id, network.station_name(station)])?;
            sheet.write_row_with_format(row, 3, [call.arrival, call.departure].map(days), clock)?;
        }
    }
    Ok(book)
}

pub fn import() -> Result {
    let (project, folder) = (open(None)?, tempfile::tempdir()?);
    let (trips, clock) = (&project.network.trips, Format::new().set_num_format("[h]:mm"));
    println!("{} trips with {} calls", trips.len(), trips.iter().map(|trip| trip.calls.len()).sum::<usize>());
    for (name, mut book) in [("grids", grids(&project, &clock)?), ("list", list(&project, &clock)?)] {
        let [path, feed] = ["xlsx", "zip"].map(|extension| folder.path().join(format!("{name}.{extension}")));
        book.save(&path)?;
        for _ in 0..3 {
            peak_memory(
                &format!("import, {name}"),
                &format!("import {} --out {}", path.display(), feed.display()),
            );
        }
        let network = open_project(&Source::Path(feed), &OpenOptions::default())?.network;
        let calls: usize = network.trips.iter().map(|trip| trip.calls.len()).sum();
        println!("    its feed has {} trips with {calls} calls", network.trips.len());
    }
    Ok(())
}
