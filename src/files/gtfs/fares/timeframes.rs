//! Reads `timeframes.txt` as hours on the clock of the planned date.
//!
//! A timeframe goes by the calendar day, so a train at 24:30 meets the next date's rows for 00:30.

use jiff::ToSpan;
use jiff::civil::Date;

use super::columns::{lookup, report};
use crate::files::gtfs::calendar::Calendar;
use crate::files::gtfs::feed::Feed;
use crate::files::io::Result;
use crate::files::table::Table;
use crate::model::fares::{Hours, LegFares};
use crate::model::small_hours::DAY;
use crate::model::{Time, Timetable};
use crate::project::{FareProblem, FileProblem};

pub const FILE: &str = "timeframes.txt";
/// The planned date, the night after it, and one more for trains that are moved or run very long.
const DAYS: i32 = 3;

/// Fills `timeframes`. One that holds on none of the days is there, with no hours.
pub fn read(
    feed: &mut Feed,
    timetable: &Timetable,
    date: Date,
    fares: &mut LegFares,
    problems: &mut Vec<FileProblem>,
) -> Result<()> {
    let Some(mut table) = feed.optional_table(FILE, &["timeframe_group_id", "service_id"])? else {
        return Ok(());
    };
    // Its problems were named when the trips were read.
    let calendar = Calendar::read(feed, &mut Vec::new())?;
    let [id, start, end, service] =
        table.columns(["timeframe_group_id", "start_time", "end_time", "service_id"]);
    while table.advance()? {
        let start = table.unless_blank(start, Table::time)?.unwrap_or(Time::START);
        let end = table.unless_blank(end, Table::time)?.unwrap_or(Time::START + DAY);
        if end <= start || end > Time::START + DAY {
            return Err(table.error(format_args!(
                "{start} to {end} is not within one day; a timeframe past midnight takes two rows"
            )));
        }
        let service = table.filled(service)?;
        if !calendar.knows(service) {
            return Err(table.error(format_args!("service \"{service}\" is in no calendar")));
        }
        let days = (0..DAYS).zip(date.series(1.day())).filter(|&(_, date)| calendar.runs(service, date));
        let hours = days.map(|(day, _)| Hours { start: start + DAY * day, end: end + DAY * day });
        fares.timeframes.entry(table.filled(id)?.to_string()).or_default().extend(hours);
    }

    let of_stop = lookup(feed, "stops.txt", "stop_id", "stop_timezone")?;
    let of_agencies = lookup(feed, "agency.txt", "agency_timezone", "agency_timezone").unwrap_or_default();
    let stations = timetable.stations.iter().map(|station| &station.id);
    let elsewhere =
        stations.filter(|&id| of_stop.get(id).is_some_and(|zone| !of_agencies.contains_key(zone)));
    report(problems, table.file(), elsewhere, |stops| FareProblem::OtherTimeZone { stops });
    Ok(())
}
