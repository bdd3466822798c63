//! Dates and times in demand files, and the days that they fall on.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::account::Account;
use super::options::DemandOptions;
use crate::files::io::{Error, Result};
use crate::files::table::{Column, Table};
use crate::model::{DemandRow, Passengers, Time, count_of};
use crate::project::DemandProblem;

/// Reads `2025-08-13`, `2025/8/13` or `20250813`. A date with the year last could be read two ways.
fn date(text: &str) -> Result<Date, String> {
    let mut parts = text.split(['-', '/', '.']);
    let parts = match [parts.next(), parts.next(), parts.next(), parts.next()] {
        [Some(year), Some(month), Some(day), None] if year.len() == 4 => Some((year, month, day)),
        [Some(_), None, ..] if text.len() == 8 && text.is_ascii() => {
            Some((&text[..4], &text[4..6], &text[6..]))
        }
        _ => None,
    };
    let date = parts.and_then(|(year, month, day)| {
        Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()
    });
    date.ok_or_else(|| "the date is not written year first, like 2025-08-13".to_string())
}

/// The date at the start of a cell, if it has one, and the rest.
pub(super) fn split_date(cell: &str) -> Result<(Option<Date>, &str), String> {
    match cell.split_once([' ', 'T']) {
        Some((day, rest)) if day.len() >= 8 && !day.contains([':', '：']) => {
            Ok((Some(date(day)?), rest.trim_start()))
        }
        _ => Ok((None, cell)),
    }
}

/// The local time of a timestamp, without any fraction of a second or zone.
pub(super) fn clock(text: &str) -> Result<Time, String> {
    let (time, rest) = text.split_at(text.find(['.', '+', '-', 'Z']).unwrap_or(text.len()));
    let half_day = rest.split(' ').find(|word| ["am", "pm"].contains(&word.to_lowercase().as_str()));
    Time::parse_typed(text).or_else(|cause| {
        Time::parse_typed(&format!("{time} {}", half_day.unwrap_or_default())).map_err(|_| cause)
    })
}

/// The service day of a row. A timestamp in the small hours belongs to the day before.
pub(super) fn day_of(
    table: &Table<'_>,
    column: Column,
    stamped: Option<Date>,
    time: Time,
) -> Result<Option<Date>> {
    match stamped {
        Some(day) if time >= Time::at(24, 0) => Ok(day.yesterday().ok()),
        Some(day) => Ok(Some(day)),
        None => table.unless_blank(column, |table, column| {
            table.read(column, |cell| date(cell.split([' ', 'T']).next().unwrap_or(cell)))
        }),
    }
}

/// The days of a file, each with whether it has anything before midnight.
#[derive(Default)]
pub(super) struct Days(BTreeMap<Date, bool>);

impl Days {
    /// Whether a row of this day is to be used.
    pub fn admits(&mut self, day: Option<Date>, time: Time, options: &DemandOptions) -> bool {
        if let Some(day) = day {
            *self.0.entry(day).or_default() |= time < Time::at(24, 0);
        }
        options.day.is_none() || day == options.day
    }

    /// Averages the rows unless one day was chosen, and says which was done. The last minutes of the
    /// night before the file begins are not a day of their own.
    pub fn settle(
        self,
        file: &str,
        rows: &mut [DemandRow],
        options: &DemandOptions,
        account: &mut Account,
    ) -> Result<()> {
        let has_daytime = self.0.values().any(|&has| has);
        account.days = self.0.iter().filter(|day| *day.1 || !has_daytime).map(|day| *day.0).collect();
        let listed = match &account.days[..] {
            [] => "no dates".to_string(),
            [day] => day.to_string(),
            [first, .., last] => format!("{} from {first} to {last}", count_of(account.days.len(), "day")),
        };
        match (options.day, account.days.len() as i64) {
            (Some(day), _) if !self.0.contains_key(&day) => {
                return Err(Error::new(file, format_args!("nothing is on {day}; it has {listed}")));
            }
            (Some(day), _) => account.notes.push(format!("Only {day} is used, of {listed}.")),
            (None, 0) => {}
            (None, 1) => account.notes.push(format!("It covers {listed}.")),
            (None, days) => {
                // What rounding takes from one row goes to the next, so the total is right.
                let mut left = 0;
                for row in rows {
                    left += row.passengers.thousandths();
                    (row.passengers, left) = (Passengers::from_thousandths(left / days), left % days);
                }
                account.assume(DemandProblem::DaysAveraged { days: listed });
            }
        }
        Ok(())
    }
}
