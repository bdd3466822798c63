//! Origin-destination rows, by time, hour or interval.

use jiff::civil::Date;

use super::account::Account;
use super::cells::{Days, clock, day_of, split_date};
use super::layout::Layout;
use super::options::{DemandOptions, Profile};
use super::reason::Reason;
use super::roles::Role;
use super::stations::Stations;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{DemandRow, Duration, Passengers, Period, Time, capacity};
use crate::project::DemandProblem;

pub(super) fn read(
    table: &mut Table<'_>,
    layout: &Layout,
    options: &DemandOptions,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<DemandRow>> {
    let [origin, destination, time, hour, end, count, date] =
        [Role::Origin, Role::Destination, Role::Time, Role::Hour, Role::End, Role::Passengers, Role::Date]
            .map(|role| layout.column(role));
    let profile = (time.position.is_none() && hour.position.is_none()).then(|| profile(options, account));
    if count.position.is_none() {
        account.assume(DemandProblem::NoPassengerColumn);
    }
    let (mut rows, mut days) = (Vec::new(), Days::default());
    while table.advance()? {
        let ends = (stations.name(table.cell(origin)), stations.name(table.cell(destination)));
        let (stamped, start, span) = match profile {
            Some(_) => (None, Time::START, Duration::ZERO),
            None => when(table, [time, hour, end], options)?,
        };
        let passengers =
            if count.position.is_some() { passengers(table, count)? } else { Passengers::whole(1) };
        let is_admitted = days.admits(day_of(table, date, stamped, start)?, start, options);
        match (if is_admitted { stations.pair(ends.0, ends.1) } else { Err(&Reason::OtherDay) }, &profile) {
            (Err(reason), _) => {
                account.leave_out(reason, table.line(), 1, passengers);
                continue;
            }
            (Ok((origin, destination)), Some(profile)) => {
                profile.share_out(origin, destination, passengers, &mut rows)
            }
            (Ok((origin, destination)), None) => {
                rows.push(DemandRow { origin, destination, time: start, span, passengers })
            }
        }
        account.used += 1;
        capacity::DEMAND_ROWS.allow(rows.len()).map_err(|cause| table.error(cause))?;
    }
    days.settle(table.file(), &mut rows, options, account)?;
    Ok(rows)
}

/// The stated profile, or else the typical one with a warning.
pub(super) fn profile(options: &DemandOptions, account: &mut Account) -> Profile {
    let profile = options.profile.clone().unwrap_or_else(Profile::typical);
    match options.profile {
        Some(_) => account.notes.push(format!("Its counts are spread over {}.", profile.describe())),
        None => account.assume(DemandProblem::SpreadOverTime { profile: profile.describe() }),
    }
    profile
}

pub(super) fn passengers(table: &Table<'_>, column: Column) -> Result<Passengers> {
    let count = table.number(column)?;
    table.read(column, |_| Passengers::checked(count))
}

/// Any date in the time's cell, when the passengers start to set out, and for how long they go on.
fn when(
    table: &Table<'_>,
    [time, hour, end]: [Column; 3],
    options: &DemandOptions,
) -> Result<(Option<Date>, Time, Duration)> {
    let column = if time.position.is_some() { time } else { hour };
    let (day, text) =
        table.read(column, |cell| split_date(cell).map(|(day, text)| (day, text.to_string())))?;
    if day.is_none() && text.contains(':') && text.contains(['-', '–', '~']) {
        let period = table.read(column, Period::parse)?;
        return Ok((None, period.start, period.length()));
    }
    let start = match day {
        Some(_) => table.read(column, |_| clock(&text))?,
        None if time.position.is_some() || text.contains(':') => table.typed_time(column)?,
        None => match table.whole::<u8>(hour)? {
            hour @ 0..48 => Time::at(hour.into(), 0).at_night(),
            other => return Err(table.error(format_args!("hour: {other} is not an hour of the day"))),
        },
    };
    let span = match options.interval {
        _ if end.position.is_some() => {
            table.read(end, |cell| Period::checked(start, clock(split_date(cell)?.1)?))?.length()
        }
        Some(interval) => interval,
        None => Duration::hours(time.position.is_none().into()),
    };
    Ok((day, start, span))
}
