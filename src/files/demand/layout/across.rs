//! Counts that stand side by side: a column for each kind of day, date or hour, under one title or two.

use super::sample::{Sample, names_a_day};
use crate::files::demand::marks::is_total;
use crate::files::demand::when::{Bare, date_in, is_date, read_band};
use crate::model::{Duration, Time};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CountColumn {
    pub position: usize,
    /// A kind of day or a date, as written.
    pub day: Option<String>,
    pub start: Option<Time>,
    /// What its title states, or else the step between the columns.
    pub span: Option<Duration>,
    pub is_total: bool,
}

/// The titles of a header, with the row above or below it.
pub(super) struct Titles<'a> {
    pub upper: &'a [String],
    pub lower: &'a [String],
}

impl Titles<'_> {
    /// An upper title reaches to the right until the next, as a merged cell does.
    fn over(&self, at: usize) -> &str {
        self.upper.iter().take(at + 1).rfind(|title| !title.is_empty()).map_or("", String::as_str)
    }

    /// The days of a row of upper titles, if it has several. One kind of day and one date are a caption.
    pub fn day_over(&self, at: usize) -> Option<String> {
        let days = self.upper.iter().filter(|title| names_a_day(title));
        let (dates, kinds): (Vec<_>, Vec<_>) = days.partition(|title| is_date(date_in(title)));
        let has_several = dates.len() > 1 || kinds.len() > 1;
        Some(self.over(at)).filter(|title| has_several && names_a_day(title)).map(str::to_string)
    }

    /// Empty unless the `free` columns hold the counts of several days or times.
    pub fn counts(&self, free: &[usize], sample: &Sample<'_>, has_times: bool) -> Vec<CountColumn> {
        let number = |at: usize| self.lower.get(at)?.parse::<u8>().ok();
        let are_hours = free.iter().any(|&at| {
            number(at).is_some_and(|hour| {
                number(at + 1) == Some((hour % 24 + 1) % 24) || number(at + 1) == hour.checked_add(1)
            })
        });
        let band = |title: &str| {
            let bare = if are_hours { Bare::Hour } else { Bare::Nothing };
            read_band(title, bare).ok().filter(|_| !has_times && !names_a_day(title))
        };
        let has_upper_times = self.upper.iter().filter(|title| band(title).is_some()).count() > 1;
        let column = |&position: &usize| {
            let own = &self.lower[position];
            let band = band(own).or_else(|| band(self.over(position)).filter(|_| has_upper_times));
            CountColumn {
                position,
                day: Some(own.clone()).filter(|own| names_a_day(own)).or_else(|| self.day_over(position)),
                start: band.map(|band| band.start.at_night()),
                span: band.and_then(|band| band.span.or(band.is_hour.then_some(Duration::hours(1)))),
                is_total: is_total(own) || is_total(self.over(position)),
            }
        };
        let mut columns: Vec<_> = free.iter().filter(|&&at| sample.holds_counts(at)).map(column).collect();
        let parts = || columns.iter().filter(|column| !column.is_total);
        let (by_day, by_time) =
            (parts().any(|own| own.day.is_some()), parts().any(|own| own.start.is_some()));
        columns.retain(|own| own.is_total || own.day.is_some() == by_day && own.start.is_some() == by_time);
        if !(by_day || by_time) || columns.iter().filter(|column| !column.is_total).count() < 2 {
            return Vec::new();
        }
        let mut starts: Vec<Time> = columns.iter().filter_map(|column| column.start).collect();
        starts.sort_unstable();
        starts.dedup();
        let step = starts.windows(2).map(|pair| pair[1] - pair[0]).min();
        for column in &mut columns {
            column.span = column.span.or(step);
        }
        columns
    }
}
