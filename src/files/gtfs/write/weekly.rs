//! The calendar of a new feed: which days of the week each trip runs, and what runs on holidays.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::files::gtfs::calendar::format_date;
use crate::files::table::DayKind;
use crate::model::{IdVec, TripId};

pub const EXCEPTIONS: [&str; 3] = ["service_id", "date", "exception_type"];

pub struct WeeklyCalendar {
    pub days: IdVec<TripId, DayKind>,
    pub dates: RangeInclusive<Date>,
    pub holidays: Vec<Date>,
}

pub fn service_id(days: DayKind) -> String {
    days.to_string().replace(',', "_")
}

impl WeeklyCalendar {
    pub fn kind_of(&self, date: Date) -> DayKind {
        if self.holidays.contains(&date) { DayKind::HOLIDAY } else { DayKind::of(date) }
    }

    fn services(&self) -> BTreeSet<DayKind> {
        self.days.iter().copied().collect()
    }

    pub fn rows(&self) -> Vec<[String; 10]> {
        let row = |days: DayKind| {
            let weekdays = DayKind::EVERY.days().take(7).map(|day| u8::from(days.covers(day)).to_string());
            let dates = [self.dates.start(), self.dates.end()].map(|&date| format_date(date));
            let mut cells = [service_id(days)].into_iter().chain(weekdays).chain(dates);
            std::array::from_fn(|_| cells.next().unwrap_or_default())
        };
        self.services().into_iter().map(row).collect()
    }

    pub fn exceptions(&self) -> Vec<[String; 3]> {
        let (services, mut rows) = (self.services(), Vec::new());
        for date in
            BTreeSet::from_iter(self.holidays.iter().copied().filter(|date| self.dates.contains(date)))
        {
            for &days in &services {
                let runs = days.covers(DayKind::HOLIDAY);
                if runs != days.covers(DayKind::of(date)) {
                    rows.push([
                        service_id(days),
                        format_date(date),
                        if runs { "1" } else { "2" }.to_string(),
                    ]);
                }
            }
        }
        rows
    }
}
