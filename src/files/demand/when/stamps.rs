//! Takes a cell apart into its date, its time of day and its zone.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::TimeZone;

use super::dates::{from_serial, is_date};
use super::times::{Bare, read_band};
use crate::model::{Duration, Time};

/// After a date, `07:00-08:00` is a band, and `22:00-05:00` a time in New York.
const LONGEST_BAND: Duration = Duration::hours(3);

/// Any part may be empty.
pub struct Parts<'a> {
    pub date: &'a str,
    pub clock: &'a str,
    pub zone: &'a str,
}

/// A stamp that is one number.
pub struct Numbered {
    pub date: Date,
    pub time: Time,
    pub zone: &'static str,
}

/// The date that a cell is or starts with, as text.
pub fn date_in(cell: &str) -> &str {
    Some(split(cell).date).filter(|date| !date.is_empty()).unwrap_or(cell)
}

pub fn split(cell: &str) -> Parts<'_> {
    let is_gap = |&(at, letter): &(usize, char)| match letter {
        'T' => cell[..at].ends_with(|c: char| c.is_ascii_digit()),
        _ => letter.is_whitespace() || letter == '_',
    };
    // The date is the longest start that is one, and has no colon.
    let before_clock = &cell[..cell.find([':', '：']).unwrap_or(cell.len())];
    let mut gaps = before_clock.char_indices().rev().filter(is_gap).take(4);
    let gap = gaps.find(|&(at, _)| is_date(&cell[..at]) || is_day_zero(&cell[..at]));
    let (date, rest) =
        gap.map_or(("", cell), |(at, gap)| (&cell[..at], cell[at + gap.len_utf8()..].trim_start()));
    let is_iso = gap.is_some_and(|(_, gap)| gap == 'T');
    let (clock, zone) = rest.split_at(zone_start(rest, !date.is_empty(), is_iso).unwrap_or(rest.len()));
    Parts { date, clock: clock.trim_end(), zone }
}

/// Excel shows a time with no date on the day before the first of January 1900.
pub fn is_day_zero(date: &str) -> bool {
    ["1/0/1900", "01/00/1900", "00/01/1900", "00.01.1900", "1900-01-00", "1900/1/0"].contains(&date)
}

fn zone_start(text: &str, has_date: bool, is_iso: bool) -> Option<usize> {
    let mut words = text.char_indices().filter(|&(at, letter)| {
        at > 0 && letter.is_ascii_alphabetic() && !text[..at].ends_with(|c: char| c.is_ascii_alphabetic())
    });
    let named = words.find_map(|(at, _)| {
        let word = text[at..].split(|c: char| !c.is_ascii_alphabetic()).next()?;
        let is_abbreviation =
            word.len() > 2 && word.bytes().all(|b| b.is_ascii_uppercase()) && !["UHR", "HRS"].contains(&word);
        let is_zone =
            word.eq_ignore_ascii_case("z") || is_abbreviation || text[at + word.len()..].starts_with('/');
        is_zone.then(|| text[..at].trim_end_matches(['[', '(']).len())
    });
    let unnamed = &text[..named.unwrap_or(text.len())];
    let behind = unnamed.rfind(['-', '−']).filter(|&at| {
        let colons = |part: &str| part.matches(':').count();
        let is_band =
            || read_band(unnamed.trim(), Bare::Nothing).is_ok_and(|band| band.span <= Some(LONGEST_BAND));
        let (clock, rest) = unnamed.split_at(at);
        is_iso || colons(clock) == 2 && colons(rest) < 2 || has_date && !is_band()
    });
    unnamed.find('+').or(behind).filter(|&at| at > 0).or(named)
}

/// Seconds or milliseconds since 1970, `20260916225500`, or a spreadsheet's days with their fraction.
pub fn numbered(cell: &str) -> Option<Numbered> {
    let (whole, fraction) = cell.split_once(['.', ',']).unwrap_or((cell, ""));
    if !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let at = |stamp: DateTime, zone: &'static str| {
        let time = Time::at(stamp.hour().into(), stamp.minute().into())
            + Duration::from_seconds(stamp.second().into());
        Some(Numbered { date: stamp.date(), time, zone })
    };
    let since_1970 =
        || at(TimeZone::UTC.to_datetime(Timestamp::from_second(whole[..10].parse().ok()?).ok()?), "UTC");
    match whole.len() {
        5 if !fraction.is_empty() => {
            let seconds = (format!("0.{fraction}").parse::<f64>().ok()? * 86_400.0).round() as i32;
            Some(Numbered {
                date: from_serial(whole.parse().ok()?)?,
                time: Time::from_seconds(seconds),
                zone: "",
            })
        }
        // Seconds since 1970 start with 1 until 2033, and a year starts with 2.
        10 | 13 | 16 | 19 if whole.starts_with('1') => since_1970(),
        10 | 12 | 14 => at(DateTime::strptime("%Y%m%d%H%M%S", format!("{whole:0<14}")).ok()?, ""),
        _ => None,
    }
}
