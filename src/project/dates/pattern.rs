//! States a set of dates briefly, as weekdays within a range and the exceptions to that.
//!
//! For each set of weekdays, the range that needs the fewest exceptions is a maximum subarray
//! (Kadane's algorithm), so the best pattern costs at most 127 passes over the span of the dates.

use std::cmp::Reverse;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::choice::weekday_name;
use crate::model::some_of;

#[derive(Debug, PartialEq)]
pub struct WeeklyPattern {
    /// From Monday on.
    pub weekdays: [bool; 7],
    pub first: Date,
    pub last: Date,
    pub added: Vec<Date>,
    pub removed: Vec<Date>,
}

/// Days by their distance from the first date, and how many fewer exceptions they need than dates.
#[derive(Clone, Copy, Default)]
struct Stretch {
    first: usize,
    last: usize,
    saves: i32,
}

fn weekday_of(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

/// `days` are each day's distance, and whether it is among the dates.
fn best_stretch(days: impl Iterator<Item = (usize, bool)>) -> Stretch {
    let (mut best, mut current) = (Stretch::default(), Stretch::default());
    for (day, is_in) in days {
        if current.saves <= 0 {
            current = Stretch { first: day, last: day, saves: 0 };
        }
        current = Stretch { last: day, saves: current.saves + if is_in { 1 } else { -1 }, ..current };
        if current.saves > best.saves {
            best = current;
        }
    }
    best
}

impl WeeklyPattern {
    /// `dates` are in order. `None` if there are none.
    pub fn fit(dates: &[Date]) -> Option<Self> {
        let (&start, &end) = dates.first().zip(dates.last())?;
        let distance = |date: Date| (date - start).get_days() as usize;
        let (mut is_in, mut present) = (vec![false; distance(end) + 1], 0u8);
        for &date in dates {
            is_in[distance(date)] = true;
            present |= 1 << weekday_of(date);
        }
        let offset = weekday_of(start);
        let is_on = |weekdays: u8, day: usize| weekdays >> ((offset + day) % 7) & 1 == 1;
        let stretch_of = |weekdays: u8| {
            (
                weekdays,
                best_stretch(is_in.iter().copied().enumerate().filter(|&(day, _)| is_on(weekdays, day))),
            )
        };
        let candidates = (1..=present).filter(|weekdays| weekdays & !present == 0).map(stretch_of);
        let (weekdays, stretch) =
            candidates.max_by_key(|(weekdays, stretch)| (stretch.saves, Reverse(weekdays.count_ones())))?;
        let date = |day: usize| start.saturating_add((day as i32).days());
        let is_weekly = |day: usize| (stretch.first..=stretch.last).contains(&day) && is_on(weekdays, day);
        let exceptions = |runs: bool| {
            (0..is_in.len()).filter(|&day| is_in[day] == runs && is_weekly(day) != runs).map(date).collect()
        };
        Some(Self {
            weekdays: std::array::from_fn(|day| weekdays >> day & 1 == 1),
            first: date(stretch.first),
            last: date(stretch.last),
            added: exceptions(true),
            removed: exceptions(false),
        })
    }

    fn weekdays_in_words(&self) -> String {
        let week = Weekday::Monday.cycle_forward().zip(self.weekdays);
        let days: Vec<Weekday> = week.filter(|&(_, runs)| runs).map(|(day, _)| day).collect();
        let names: Vec<String> = days.iter().map(|&day| format!("{}s", weekday_name(day))).collect();
        let is_unbroken = days.windows(2).all(|pair| pair[0].next() == pair[1]);
        match &names[..] {
            _ if names.len() == 7 => "every day".to_string(),
            [first, _, .., last] if is_unbroken => format!("{first} to {last}"),
            [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
            _ => names.concat(),
        }
    }
}

/// `Fridays from 2026-09-04 to 2026-12-18 (but not 2026-10-02)`, or a short list. `dates` are in order.
pub fn describe_dates(dates: &[Date]) -> String {
    const LISTED: usize = 5;
    let listed = |dates: &[Date]| some_of(&dates.iter().map(Date::to_string).collect::<Vec<_>>());
    let is_worth_it = |pattern: &WeeklyPattern| {
        let exceptions = pattern.added.len() + pattern.removed.len();
        let is_one_weekday = dates.iter().all(|date| date.weekday() == dates[0].weekday());
        exceptions + 2 < dates.len() && (dates.len() > LISTED || is_one_weekday)
    };
    let Some(pattern) = WeeklyPattern::fit(dates).filter(is_worth_it) else { return listed(dates) };
    let mut text = format!("{} from {} to {}", pattern.weekdays_in_words(), pattern.first, pattern.last);
    if !pattern.removed.is_empty() {
        text += &format!(" (but not {})", listed(&pattern.removed));
    }
    if !pattern.added.is_empty() {
        text += &format!(", and {}", listed(&pattern.added));
    }
    text
}
