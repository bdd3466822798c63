//! On which dates each service runs.

use std::collections::{BTreeMap, BTreeSet};

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use rustc_hash::FxHashMap;

use super::feed::Feed;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::project::FileProblem;

const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Some calendars never end, so lists of dates stop this many days after a period's start.
const LONGEST_PERIOD: usize = 3660;

#[derive(Default)]
struct Service {
    periods: Vec<(Date, Date, [bool; 7])>,
    exceptions: BTreeMap<Date, bool>,
}

pub struct Calendar(FxHashMap<String, Service>);

impl Calendar {
    pub fn read(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Self> {
        let mut services = FxHashMap::<String, Service>::default();
        let weekly = feed.optional_table(
            "calendar.txt",
            &[&["service_id", "start_date", "end_date"], &WEEKDAYS[..]].concat(),
        )?;
        let dated = feed.optional_table("calendar_dates.txt", &["service_id", "date", "exception_type"])?;
        if weekly.is_none() && dated.is_none() {
            return Err(feed.error("the feed has neither calendar.txt nor calendar_dates.txt"));
        }
        if let Some(mut table) = weekly {
            let ([id, start, end], days) =
                (table.columns(["service_id", "start_date", "end_date"]), table.columns(WEEKDAYS));
            table.skipping_bad_rows(problems, |row| {
                let mut runs = [false; 7];
                for (runs, day) in runs.iter_mut().zip(days) {
                    *runs = row.unless_blank(day, Table::whole::<u8>)? == Some(1);
                }
                let period = (date(row, start)?, date(row, end)?, runs);
                services.entry(row.cell(id).to_string()).or_default().periods.push(period);
                Ok(())
            })?;
        }
        if let Some(mut table) = dated {
            let [id, day, kind] = table.columns(["service_id", "date", "exception_type"]);
            table.skipping_bad_rows(problems, |row| {
                let runs = match row.whole::<u8>(kind)? {
                    kind @ (1 | 2) => kind == 1,
                    other => {
                        return Err(row.error(format_args!("exception_type must be 1 or 2, not {other}")));
                    }
                };
                services
                    .entry(row.cell(id).to_string())
                    .or_default()
                    .exceptions
                    .insert(date(row, day)?, runs);
                Ok(())
            })?;
        }
        Ok(Self(services))
    }

    pub fn knows(&self, service: &str) -> bool {
        self.0.contains_key(service)
    }

    pub fn runs(&self, service: &str, date: Date) -> bool {
        self.0.get(service).is_some_and(|service| service.runs(date))
    }

    pub fn dates(&self, service: &str) -> BTreeSet<Date> {
        let Some(service) = self.0.get(service) else { return BTreeSet::new() };
        let days = |&(start, end, _): &(Date, Date, _)| {
            start.series(1.day()).take(LONGEST_PERIOD).take_while(move |&day| day <= end)
        };
        let candidates = service.periods.iter().flat_map(days).chain(service.exceptions.keys().copied());
        candidates.filter(|&date| service.runs(date)).collect()
    }

    /// How many trips run on each date that has any, given each service's count.
    pub fn trips_by_date(&self, trips: &FxHashMap<&str, usize>) -> BTreeMap<Date, usize> {
        let mut by_date = BTreeMap::new();
        for (service, count) in trips {
            for date in self.dates(service) {
                *by_date.entry(date).or_default() += count;
            }
        }
        by_date
    }
}

impl Service {
    fn runs(&self, date: Date) -> bool {
        let day = date.weekday().to_monday_zero_offset() as usize;
        let weekly =
            || self.periods.iter().any(|&(start, end, days)| days[day] && (start..=end).contains(&date));
        self.exceptions.get(&date).copied().unwrap_or_else(weekly)
    }
}

fn date(table: &Table<'_>, column: Column) -> Result<Date> {
    table.read(column, |cell| {
        cell.trim_end_matches(".0").parse().map_err(|_| format!("\"{cell}\" is not a date like 20260916"))
    })
}

/// A midweek date with the commonest number of trips, among the days of near-full service.
pub fn typical_date(trips_by_date: &BTreeMap<Date, usize>) -> Option<Date> {
    let rank = |date: &Date| match date.weekday() {
        Weekday::Tuesday | Weekday::Wednesday | Weekday::Thursday => 2,
        Weekday::Monday | Weekday::Friday => 1,
        Weekday::Saturday | Weekday::Sunday => 0,
    };
    let best_rank = trips_by_date.keys().map(rank).max()?;
    let days = trips_by_date.iter().filter(|(date, _)| rank(date) == best_rank);
    let most = days.clone().map(|(_, &trips)| trips).max()?;
    let mut tally = BTreeMap::<usize, Vec<Date>>::new();
    for (&date, &trips) in days.filter(|&(_, &trips)| trips * 10 >= most * 8) {
        tally.entry(trips).or_default().push(date);
    }
    // Feeds often start and end on holidays.
    tally.into_values().max_by_key(Vec::len).map(|dates| dates[dates.len() / 2])
}

/// Why `date` cannot be opened, and what can.
pub fn no_service(date: Date, trips_by_date: &BTreeMap<Date, usize>) -> String {
    let (Some((first, _)), Some((last, _))) =
        (trips_by_date.first_key_value(), trips_by_date.last_key_value())
    else {
        return "no trip runs on any date".to_string();
    };
    let mut nearest: Vec<Date> = trips_by_date.range(..date).rev().take(3).map(|(&date, _)| date).collect();
    nearest.reverse();
    nearest.extend(trips_by_date.range(date..).take(3).map(|(&date, _)| date));
    let nearest: Vec<String> = nearest.iter().map(Date::to_string).collect();
    format!(
        "no trip runs on {date}; the feed has service from {first} to {last}, and the nearest dates are {}",
        nearest.join(", ")
    )
}
