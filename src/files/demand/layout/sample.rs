//! What a column holds, by its first cells.

use crate::files::demand::marks::is_withheld;
use crate::files::demand::when::{Bare, date_in, is_date, is_stamp, read_band};
use crate::files::table::{Header, Label, is_among};
use crate::model::Time;

/// The lines under a possible header, split as it is.
pub(super) struct Sample<'a>(pub Vec<&'a [String]>);

impl<'a> Sample<'a> {
    pub fn below(lines: &'a [Header], header: &Header) -> Self {
        let below = lines.iter().filter(|line| line.delimiter == header.delimiter && line.end > header.end);
        Self(below.map(|line| &line.titles[..]).collect())
    }

    /// Those that are filled.
    pub fn cells(&self, at: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.0.iter().filter_map(move |row| row.get(at)).map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Not all, as there may be a row of units or totals.
    pub fn mostly(&self, at: usize, holds: impl Fn(&str) -> bool) -> bool {
        let fitting = self.cells(at).filter(|cell| holds(cell)).count();
        fitting > 0 && fitting * 2 >= self.cells(at).count()
    }

    pub fn holds_days(&self, at: usize) -> bool {
        let is_plain = |cell: &str| Label::read(cell).is_some_and(|label| label.is_plain);
        // A column of lines could be L, S and U, but it would not go on to Mo and Di.
        let is_telling = |cell: &str| is_plain(cell) && (cell.len() > 1);
        self.mostly(at, is_telling)
    }

    pub fn holds_dates(&self, at: usize) -> bool {
        self.mostly(at, |cell| is_written_date(cell) && !has_time_of_day(cell))
    }

    pub fn holds_stamps(&self, at: usize) -> bool {
        self.mostly(at, is_stamp) && self.cells(at).any(has_time_of_day)
    }

    /// A column with nothing in its first rows may well hold them.
    pub fn holds_counts(&self, at: usize) -> bool {
        let is_count = |cell: &str| !cell.contains(char::is_alphabetic) || is_withheld(cell);
        self.cells(at).next().is_none() || self.mostly(at, is_count)
    }

    pub fn holds_flags(&self, at: usize) -> bool {
        self.cells(at).next().is_some() && self.cells(at).all(|cell| flag_in(cell).is_some())
    }
}

/// Of bare numbers only one like `20260916` counts, as the others could be anything.
fn is_written_date(cell: &str) -> bool {
    let is_number = cell.bytes().all(|byte| byte.is_ascii_digit());
    is_date(date_in(cell)) && (!is_number || cell.len() == 8 && cell.starts_with("20"))
}

/// A spreadsheet gives midnight to a date that has no time.
fn has_time_of_day(cell: &str) -> bool {
    let clock = cell[date_in(cell).len()..].trim_start_matches([' ', 'T']).trim_end_matches('Z');
    clock.contains(':') && !read_band(clock, Bare::Nothing).is_ok_and(|band| band.start == Time::START)
}

/// For a title, a heading or the name of a sheet.
pub fn names_a_day(text: &str) -> bool {
    is_written_date(text) && !has_time_of_day(text) || Label::read(text).is_some()
}

pub fn flag_in(cell: &str) -> Option<bool> {
    let word = cell.to_lowercase();
    let is_set = is_among("1 true yes y t ja oui si 是", &word);
    (is_set || is_among("0 false no n f nein non 否", &word)).then_some(is_set)
}
