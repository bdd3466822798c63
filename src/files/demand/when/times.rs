//! Times of day and bands of them: `22:55`, `22h55`, `10 PM`, `22時台`, `2200-2300`, `22:00 to 22:59`.

use unicode_normalization::UnicodeNormalization;

use crate::files::table::parse_time;
use crate::model::{Duration, Period, Time};

const BETWEEN: [&str; 12] = ["-", "–", "—", "~", "～", "〜", " to ", " bis ", " à ", " a ", "至", "到"];
const MORNING: [&str; 7] = ["am", "a.m.", "上午", "凌晨", "午前", "오전", "a. m."];
const AFTERNOON: [&str; 7] = ["pm", "p.m.", "下午", "晚上", "午後", "오후", "p. m."];
/// Longest first.
const UNITS: [&str; 14] =
    ["uhr", "hrs", "hr", "h", "時台", "時", "时", "点", "시대", "시", "分", "분", "秒", "초"];

/// What a number with nothing else stands for in a column.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bare {
    /// It could be an hour, a minute of the day or the number of a period.
    #[default]
    Nothing,
    Hour,
    /// `2255`, or `15` for 00:15.
    HourAndMinute,
    /// `225500`.
    ToTheSecond,
}

/// As written, so 00:20 is in the morning.
#[derive(Clone, Copy)]
pub struct Band {
    pub start: Time,
    /// Where the text gives an end, or names a whole hour.
    pub span: Option<Duration>,
    /// Only an hour is named, so its span is a default and not a statement.
    pub is_hour: bool,
}

fn from_number(text: &str, bare: Bare) -> Option<Band> {
    let number = text.replace(',', ".").parse::<f64>().ok().filter(|n| n.fract() == 0.0 && *n >= 0.0)? as i32;
    let (hours, minutes, seconds) = match bare {
        Bare::Hour if text.len() < 3 || !text.bytes().all(|b| b.is_ascii_digit()) => (number, 0, 0),
        Bare::Hour | Bare::HourAndMinute => (number / 100, number % 100, 0),
        Bare::ToTheSecond => (number / 10_000, number / 100 % 100, number % 100),
        Bare::Nothing => return None,
    };
    (hours < 48 && minutes < 60 && seconds < 60).then(|| Band {
        start: Time::at(hours, minutes) + Duration::from_seconds(seconds),
        span: None,
        is_hour: bare == Bare::Hour,
    })
}

fn without<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    words.iter().find_map(|word| text.strip_suffix(word).or_else(|| text.strip_prefix(word))).map(str::trim)
}

/// A time with words in it, or the end of a band, where `22.30` and `22` can be nothing else.
fn from_words(text: &str, is_in_band: bool) -> Option<Band> {
    let text = text.nfkc().collect::<String>().trim().to_lowercase();
    let (morning, afternoon) = (without(&text, &MORNING), without(&text, &AFTERNOON));
    let digits = morning.or(afternoon).unwrap_or(&text);
    let clock = UNITS.iter().fold(digits.to_string(), |clock, unit| clock.replace(unit, ":"));
    if clock == text && !is_in_band {
        return None;
    }
    let clock = clock.replace('.', ":").replace(' ', "");
    let clock = clock.trim_end_matches(':');
    let band = match Time::parse(clock) {
        Some(start) => Band { start, span: None, is_hour: false },
        None => from_number(clock, Bare::Hour).filter(|_| !clock.contains(','))?,
    };
    if morning.or(afternoon).is_none() {
        return Some(band);
    }
    let start = Time::from_seconds(band.start.seconds() % (12 * 3600))
        + Duration::hours(if afternoon.is_some() { 12 } else { 0 });
    (band.start < Time::at(13, 0)).then_some(Band { start, ..band })
}

fn between(from: &str, to: &str) -> Option<Result<Band, String>> {
    let read = |text: &str| Time::parse(text.trim()).or_else(|| Some(from_words(text, true)?.start));
    let (mut start, end) = (read(from)?, read(to)?);
    // In `10-11 pm`, the second half of the day is named once for both.
    let has_half_day = |text: &str| text.to_lowercase().contains(['a', 'p']);
    if has_half_day(to) && !has_half_day(from) && start < Time::at(12, 0) {
        let later = start + Duration::hours(12);
        start = if later < end.at_night() { later } else { start };
    }
    // `22:00-22:59` takes in its last minute.
    let end = end
        + Duration::from_seconds(match end.seconds() % 300 {
            299 => 1,
            240 if start.seconds() % 300 == 0 => 60,
            _ => 0,
        });
    let period = Period::checked(start.at_night(), end.at_night());
    Some(period.map(|period| Band { start, span: Some(period.length()), is_hour: false }))
}

pub fn read_band(text: &str, bare: Bare) -> Result<Band, String> {
    let at = |start: Time| Band { start, span: None, is_hour: false };
    if let Some(band) = Time::parse(text).map(at).or_else(|| from_number(text, bare)) {
        return Ok(band);
    }
    let ends = BETWEEN.iter().find_map(|mark| text.split_once(mark));
    if let Some(band) = ends.and_then(|(from, to)| between(from, to)) {
        return band;
    }
    parse_time(text).map(at).or_else(|| from_words(text, false)).ok_or_else(|| match bare {
        Bare::Hour => format!("{text} is not an hour of the day"),
        _ if from_number(text, Bare::Hour).is_some() && text.len() < 3 => {
            format!("{}, or if it is an hour, say so with --column hour=TITLE", Time::complaint(text))
        }
        _ => Time::complaint(text),
    })
}
