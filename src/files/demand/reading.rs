//! What the readers of rows, matrices and taps share: a row's day and time, and its count.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::account::Account;
use super::days::{Day, Ledger};
use super::layout::{CountColumn, Layout, Role, flag_in, names_a_day};
use super::marks::{is_total, is_withheld, names_a_total};
use super::options::{DateKind, DemandOptions, Profile};
use super::reason::Reason;
use super::stations::Stations;
use super::when::{Clock, Hours, date_in, is_date, read_date, read_month};
use crate::files::io::Result;
use crate::files::table::{Column, MergedCells, Table, is_among};
use crate::model::{DemandRow, Duration, Passengers, Period, StationId, Time, capacity, letters_of};
use crate::project::DemandProblem;

const DAYS_OF_A_MONTH: &str = "day tag jour dia giorno dag 日";

pub struct Reading<'a> {
    pub layout: &'a Layout,
    pub options: &'a DemandOptions,
    pub merged: &'a MergedCells,
    pub stations: Stations<'a>,
    pub clock: Clock,
    pub account: Account,
    pub ledger: Ledger,
    /// For counts with no time.
    pub profile: Option<Profile>,
    /// The day that the last heading named, in a file with a block of rows for each.
    pub heading: Day,
    /// How many passengers a count of one stands for.
    pub scale: u32,
}

/// When a row's passengers set out.
#[derive(Clone, Copy, Default)]
pub struct When {
    pub day: Day,
    pub time: Time,
    pub span: Duration,
}

/// What a count is between, or why it is left out.
pub type Ends = Result<[StationId; 2], Reason>;

impl Reading<'_> {
    /// `day`, with the date or the kind of day that the text names.
    pub fn on_day(&mut self, day: Day, text: &str) -> Result<Day, String> {
        Ok(match text {
            "" => day,
            _ if self.ledger.knows(text) => Day { label: Some(self.ledger.label(text)), ..day },
            _ if is_total(text) => Day { is_total: true, ..day },
            _ if is_date(date_in(text)) => Day { date: Some(self.clock.date(text)?), ..day },
            _ => Day { label: Some(self.ledger.label(text)), ..day },
        })
    }

    fn day(&mut self, table: &Table<'_>) -> Result<Day> {
        let layout = self.layout;
        let [date, kind, month, year] =
            [Role::Date, Role::Day, Role::Month, Role::Year].map(|role| layout.column(role));
        let mut day = self.heading;
        let (year, month, named) = (table.cell(year), table.cell(month), table.cell(kind));
        let is_in_parts = !month.is_empty()
            && named.parse::<u8>().is_ok()
            && is_among(DAYS_OF_A_MONTH, &letters_of(layout.title(Role::Day)));
        let whole = || read_date(&format!("{year}-{}-{named}", read_month(month)?), None).ok();
        match is_in_parts.then(whole).flatten() {
            Some(date) => day.date = Some(date),
            None => {
                day = self.on_day(day, named).map_err(|cause| table.error(format_args!("day: {cause}")))?
            }
        }
        if !(year.is_empty() && month.is_empty()) {
            day.month = FxBuildHasher.hash_one([year, month]);
            day.is_total |= is_total(month) || is_total(year);
        }
        if day.label.is_none() && !layout.day_flags.is_empty() {
            let is_set = |at: &&usize| flag_in(table.cell(Column::at(Some(**at), "day"))) == Some(true);
            let titles = |flags: Vec<&usize>| {
                Vec::from_iter(flags.into_iter().map(|&at| &*layout.titles[at])).join(", ")
            };
            let (set, unset): (Vec<_>, Vec<_>) = layout.day_flags.iter().partition(is_set);
            let label = if set.is_empty() { format!("not {}", titles(unset)) } else { titles(set) };
            day.label = Some(self.ledger.label(&label));
        }
        if !table.cell(date).is_empty() {
            match table.read(date, |cell| self.clock.date(cell)) {
                Ok(date) => day.date = Some(date),
                Err(_) if names_a_total(table.cell(date)) => day.is_total = true,
                Err(error) => return Err(error),
            }
        }
        Ok(day)
    }

    pub fn when(&mut self, table: &Table<'_>) -> Result<When> {
        let (layout, day) = (self.layout, self.day(table)?);
        let (column, end) = (layout.time_column(), layout.column(Role::End));
        if column.position.is_none() {
            return Ok(When { day, ..When::default() });
        }
        let zone = table.cell(layout.column(Role::Zone));
        let start = table.read(column, |cell| self.clock.read(cell, day.date, zone))?;
        let span = match start.span {
            Some(span) => span,
            None if end.position.is_some() => {
                let until =
                    |cell: &str| Period::checked(start.time, self.clock.read(cell, day.date, zone)?.time);
                table.read(end, until)?.length()
            }
            None => {
                self.options.interval.unwrap_or(if start.is_hour { Duration::hours(1) } else { layout.span })
            }
        };
        Ok(When { day: Day { date: start.date, hours: start.hours, ..day }, time: start.time, span })
    }

    /// A row's `when`, with what the title of one of its counts adds.
    pub fn when_in(&mut self, table: &Table<'_>, mut when: When, column: &CountColumn) -> Result<When> {
        if let Some(text) = &column.day {
            let day = self.on_day(when.day, text).map_err(|cause| table.error(cause))?;
            when.day = day;
        }
        if let Some(start) = column.start {
            when.day.hours = if start < Time::at(24, 0) { Hours::Daytime } else { Hours::Unsettled };
            when.time = start;
            when.span = self.options.interval.or(column.span).unwrap_or_default();
        }
        Ok(when)
    }

    /// Takes a row that holds only a day for the heading of the rows below it. True if it is one.
    pub fn take_heading(&mut self, table: &Table<'_>) -> Result<bool> {
        let mut filled = table.cells().filter(|cell| !cell.is_empty());
        let (Some(text), None) = (filled.next(), filled.next()) else { return Ok(false) };
        if !names_a_day(text) && !is_total(text) || self.stations.knows(text) {
            return Ok(false);
        }
        self.heading = self.on_day(Day::default(), text).map_err(|cause| table.error(cause))?;
        self.account.leave_out(&Reason::Heading, table.line(), 1, Passengers::ZERO);
        Ok(true)
    }

    /// A count, or why its cell has none. Anything else that is not a number is an error.
    pub fn count(&self, table: &Table<'_>, column: Column) -> Result<Result<Passengers, Reason>> {
        let cell = table.cell(column);
        if self.merged.is_copy(table.line(), column) {
            return Ok(Err(Reason::MergedCount));
        }
        if is_withheld(cell) {
            return Ok(Err(Reason::Withheld(cell.to_string())));
        }
        let count = table.number(column)? * f64::from(self.scale);
        table.read(column, |_| Passengers::checked(count)).map(Ok)
    }

    /// Uses one count, or leaves it out.
    pub fn enter(
        &mut self,
        table: &Table<'_>,
        when: When,
        ends: Ends,
        count: Result<Passengers, Reason>,
    ) -> Result<()> {
        let passengers = count.as_ref().copied().unwrap_or_default();
        let line = table.line();
        let ends = ends.and_then(|ends| count.map(|_| ends));
        // A long file's other dates need not be kept when one is asked for.
        let is_far = |asked: jiff::civil::Date| {
            when.day.date.is_some_and(|date| date != asked && date.yesterday().ok() != Some(asked))
        };
        match (&ends, &self.profile) {
            (Err(_), _) => {}
            _ if self.options.day.is_some_and(is_far) => {}
            (&Ok([origin, destination]), Some(profile)) => {
                profile.share_out(origin, destination, passengers, &mut self.ledger.demand);
            }
            (&Ok([origin, destination]), None) => {
                let When { time, span, .. } = when;
                self.ledger.demand.push(DemandRow { origin, destination, time, span, passengers });
            }
        }
        self.ledger.enter(when.day, line, 1, passengers, ends.as_ref().err());
        capacity::DEMAND_ROWS.allow(self.ledger.demand.len()).map_err(|cause| table.error(cause))
    }

    /// Where the counts have no times: the stated profile, or else the typical one with a warning.
    pub fn choose_profile(&mut self) {
        if self.layout.has_times() {
            return;
        }
        let profile = self.options.profile.clone().unwrap_or_else(Profile::typical);
        match self.options.profile {
            Some(_) => self.account.notes.push(format!("Its counts are spread over {}.", profile.describe())),
            None => self.account.assume(DemandProblem::SpreadOverTime { profile: profile.describe() }),
        }
        self.profile = Some(profile);
    }

    pub fn stated_date_kind(&self) -> Option<DateKind> {
        self.options.date_kind.or(self.layout.date_kind())
    }

    pub fn note_date_kind(&mut self, kind: DateKind) {
        self.account.date_kind = Some(kind);
        let night = match kind {
            DateKind::Calendar => "Its dates are the calendar's, so the small hours end the night before.",
            DateKind::Service => {
                "Its dates are service dates, so the small hours end the night of their date."
            }
        };
        self.account.notes.push(night.to_string());
    }

    /// After the last row of counts.
    pub fn settle_days(&mut self) {
        let title =
            self.layout.title_day.as_deref().and_then(|title| self.on_day(Day::default(), title).ok());
        if let Some(title) = title.filter(|_| self.heading != Day::default()) {
            self.ledger.name_first_block(title);
        }
        let kind = self.ledger.date_kind().map(|shown| self.stated_date_kind().unwrap_or(shown));
        if let Some(kind) = kind {
            self.note_date_kind(kind);
        }
        self.ledger.settle_dates(kind.unwrap_or(DateKind::Service));
    }
}
