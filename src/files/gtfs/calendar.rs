//! On which dates each service runs.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use jiff::ToSpan;
use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::feed::Feed;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{Id, id_types};
use crate::project::FileProblem;

pub const WEEKLY: &str = "calendar.txt";
pub const DATED: &str = "calendar_dates.txt";
pub const DATED_COLUMNS: [&str; 3] = ["service_id", "date", "exception_type"];
pub const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Dates a week apart, on which the same services run.
#[derive(Clone, Copy)]
pub struct WeeklyDates {
    pub first: Date,
    pub count: i32,
}

impl WeeklyDates {
    fn nth(self, week: i32) -> Date {
        self.first.saturating_add(week.weeks())
    }

    pub fn last(self) -> Date {
        self.nth(self.count - 1)
    }

    pub fn iter(self) -> impl Iterator<Item = Date> {
        (0..self.count).map(move |week| self.nth(week))
    }

    /// The nearest `count` on either side of a date, and perhaps one more.
    pub fn around(self, date: Date, count: i32) -> impl Iterator<Item = Date> {
        let week = ((date - self.first).get_days() / 7).clamp(0, self.count);
        ((week - count).max(0)..self.count.min(week + count + 1)).map(move |week| self.nth(week))
    }
}

id_types!(
    /// Dates on which the same services run.
    DayKind
);

/// For each weekday, the kind of its dates from each date on.
pub struct DayKinds([Vec<(Date, DayKind)>; 7]);

impl DayKinds {
    pub fn of(&self, date: Date) -> DayKind {
        let changes = &self.0[date.weekday().to_monday_zero_offset() as usize];
        changes[changes.partition_point(|&(from, _)| from <= date) - 1].1
    }
}

#[derive(Default)]
struct Service {
    periods: Vec<(Date, Date, [bool; 7])>,
    exceptions: BTreeMap<Date, bool>,
}

pub struct Calendar(FxHashMap<String, Service>);

impl Calendar {
    pub fn read(feed: &mut Feed, problems: &mut Vec<FileProblem>) -> Result<Self> {
        let mut services = FxHashMap::<String, Service>::default();
        let weekly = feed
            .optional_table(WEEKLY, &[&["service_id", "start_date", "end_date"], &WEEKDAYS[..]].concat())?;
        let dated = feed.optional_table(DATED, &DATED_COLUMNS)?;
        if weekly.is_none() && dated.is_none() {
            return Err(feed.error("the feed has neither calendar.txt nor calendar_dates.txt"));
        }
        if let Some(mut table) = weekly {
            let ([id, start, end], days) =
                (table.columns(["service_id", "start_date", "end_date"]), table.columns(WEEKDAYS));
            table.skipping_bad_rows(problems, |row| {
                let mut runs = [false; 7];
                for (runs, day) in runs.iter_mut().zip(days) {
                    *runs = match row.unless_blank(day, Table::whole::<u8>)?.unwrap_or(0) {
                        flag @ (0 | 1) => flag == 1,
                        other => return Err(row.error(format_args!("a weekday must be 0 or 1, not {other}"))),
                    };
                }
                let period = (read_date(row, start)?, read_date(row, end)?, runs);
                if period.1 < period.0 {
                    return Err(row.error("end_date is before start_date"));
                }
                services.entry(row.cell(id).to_string()).or_default().periods.push(period);
                Ok(())
            })?;
        }
        if let Some(mut table) = dated {
            let [id, day, kind] = table.columns(DATED_COLUMNS);
            table.skipping_bad_rows(problems, |row| {
                let runs = match row.whole::<u8>(kind)? {
                    kind @ (1 | 2) => kind == 1,
                    other => {
                        return Err(row.error(format_args!("exception_type must be 1 or 2, not {other}")));
                    }
                };
                let (name, date) = (row.cell(id), read_date(row, day)?);
                let service = services.entry(name.to_string()).or_default();
                if *service.exceptions.entry(date).or_insert(runs) != runs {
                    return Err(row.error(format_args!("service {name} is both added and removed on {date}")));
                }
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

    /// Splits the whole calendar, in order of first date. No set lies partly inside `apart`.
    pub fn weekly_sets(&self, apart: RangeInclusive<Date>) -> Vec<WeeklyDates> {
        let periods =
            self.0.values().flat_map(|service| &service.periods).map(|&(start, end, _)| start..=end);
        let exceptions =
            self.0.values().flat_map(|service| service.exceptions.keys()).map(|&date| date..=date);
        let ranges: FxHashSet<_> = periods.chain(exceptions).chain([apart]).collect();
        // In days, as the day after the last that a calendar can hold is no date.
        let number = |date: Date| (date - Date::MIN).get_days();
        let cuts = ranges.iter().flat_map(|range| [number(*range.start()), number(*range.end()) + 1]);
        let cuts = Vec::from_iter(cuts.collect::<BTreeSet<i32>>());
        let sets = cuts.windows(2).flat_map(|ends| {
            (ends[0]..ends[1]).take(7).map(move |first| WeeklyDates {
                first: Date::MIN.saturating_add(first.days()),
                count: (ends[1] - first + 6) / 7,
            })
        });
        sets.collect()
    }

    /// The positions of the sets on which a service runs.
    pub fn sets_of(&self, service: &str, sets: &[WeeklyDates]) -> BTreeSet<usize> {
        let Some(service) = self.0.get(service) else { return BTreeSet::new() };
        let within = |start: Date, end: Date| {
            sets.partition_point(|set| set.first < start)..sets.partition_point(|set| set.first <= end)
        };
        let weekly = service.periods.iter().flat_map(|&(start, end, _)| within(start, end));
        let dated = service.exceptions.keys().flat_map(|&date| within(date, date));
        weekly.chain(dated).filter(|&at| service.runs(sets[at].first)).collect()
    }

    /// Sorts every date by which of these services run on it.
    pub fn kinds(&self, services: BTreeSet<&str>) -> DayKinds {
        let sets = self.weekly_sets(Date::MIN..=Date::MAX);
        let mut running = vec![Vec::new(); sets.len()];
        for service in services {
            for at in self.sets_of(service, &sets) {
                running[at].push(service);
            }
        }
        let (mut known, mut kinds) = (FxHashMap::default(), DayKinds(Default::default()));
        for (set, services) in sets.iter().zip(running) {
            let next = DayKind::new(known.len());
            let kind = *known.entry(services).or_insert(next);
            kinds.0[set.first.weekday().to_monday_zero_offset() as usize].push((set.first, kind));
        }
        kinds
    }

    /// Every date on which one of the services runs, in no order.
    pub fn dates<'a>(&self, services: impl IntoIterator<Item = &'a str>) -> Vec<Date> {
        let sets = self.weekly_sets(Date::MIN..=Date::MAX);
        let running: BTreeSet<usize> =
            services.into_iter().flat_map(|service| self.sets_of(service, &sets)).collect();
        running.into_iter().flat_map(|at| sets[at].iter()).collect()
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

pub fn parse_date(cell: &str) -> Option<Date> {
    cell.trim_end_matches(".0").parse().ok()
}

pub fn format_date(date: Date) -> String {
    date.strftime("%Y%m%d").to_string()
}

pub fn read_date(table: &Table<'_>, column: Column) -> Result<Date> {
    table.read(column, |cell| {
        parse_date(cell).ok_or_else(|| format!("\"{cell}\" is not a date like 20260916"))
    })
}
