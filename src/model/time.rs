//! Clock times and durations, in whole seconds.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use unicode_normalization::UnicodeNormalization;

/// Seconds from the start of the service day, so 25:10:00 is an ordinary time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration(i32);

impl Time {
    pub const START: Self = Self(0);
    /// Earlier than any real time.
    pub const NEVER: Self = Self(i32::MIN / 2);
    /// Later than any real time.
    pub const END: Self = Self(i32::MAX / 2);
    /// A typed time before this one belongs to the end of the night.
    const DAWN: Self = Self::at(4, 0);
    const LAST_HOUR: i32 = 999;

    pub const fn from_seconds(seconds: i32) -> Self {
        Self(seconds)
    }

    pub const fn at(hours: i32, minutes: i32) -> Self {
        Self(hours * 3600 + minutes * 60)
    }

    pub const fn seconds(self) -> i32 {
        self.0
    }

    /// Reads `H:MM` or `H:MM:SS` exactly as written, as a feed means it.
    pub fn parse(text: &str) -> Option<Self> {
        let mut fields = [0; 3];
        let (mut field, mut digits) = (0, 0);
        for c in text.chars() {
            match c {
                '0'..='9' if digits < if field == 0 { 3 } else { 2 } => {
                    fields[field] = fields[field] * 10 + (c as i32 - '0' as i32);
                    digits += 1;
                }
                ':' | '：' if digits > 0 && field < 2 => (field, digits) = (field + 1, 0),
                _ => return None,
            }
        }
        let [hours, minutes, seconds] = fields;
        (field > 0 && digits == 2 && minutes < 60 && seconds < 60)
            .then(|| Self(hours * 3600 + minutes * 60 + seconds))
    }

    /// Also reads `11:05 PM` and full-width digits.
    pub fn parse_loosely(text: &str) -> Option<Self> {
        Self::parse(text).or_else(|| {
            let text = text.nfkc().collect::<String>();
            let plain = text.trim().to_lowercase().replace('.', "");
            let twelve_hour = |suffix: &str, hours: i32| {
                let time = Self::parse(plain.strip_suffix(suffix)?.trim_end())?;
                (time < Self::at(13, 0)).then(|| Self(time.0 % (12 * 3600) + hours * 3600))
            };
            Self::parse(text.trim()).or_else(|| twelve_hour("am", 0)).or_else(|| twelve_hour("pm", 12))
        })
    }

    /// Reads a time as people type it, where `00:20` is 24:20.
    pub fn parse_typed(text: &str) -> Result<Self, String> {
        Self::parse_loosely(text).map(Self::at_night).ok_or_else(|| Self::complaint(text))
    }

    pub fn complaint(text: &str) -> String {
        format!("\"{text}\" is not a time; write it like 23:05 or 24:20:30")
    }

    /// Takes the small hours as the end of the service day.
    pub fn at_night(self) -> Self {
        if self < Self::DAWN { self + Duration::hours(24) } else { self }
    }

    /// Whether a feed could hold this time.
    pub fn is_valid(self) -> bool {
        (Self::START..Self::at(Self::LAST_HOUR + 1, 0)).contains(&self)
    }

    /// The shorter way to `other` on a clock that knows no date: from 23:59 to 00:01 is two minutes.
    pub fn round_the_clock_to(self, other: Self) -> Duration {
        const DAY: i32 = 24 * 3600;
        Duration((other.0 - self.0 + DAY / 2).rem_euclid(DAY) - DAY / 2)
    }

    pub fn floor_to(self, step: Duration) -> Self {
        Self(self.0.div_euclid(step.0) * step.0)
    }

    pub fn round_to(self, step: Duration) -> Self {
        Self(self.0 + step.0 / 2).floor_to(step)
    }

    /// As a clock on the wall shows it, rounded down so that the time still works: `00:20`.
    pub fn on_the_clock(self) -> String {
        Self(self.0.rem_euclid(24 * 3600)).floor_to(Duration::minutes(1)).brief()
    }

    /// `HH:MM`, with the seconds only when there are some.
    pub fn brief(self) -> String {
        let mut text = self.to_string();
        if self.0 % 60 == 0 {
            text.truncate(text.len() - 3);
        }
        text
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, s) = (if self.0 < 0 { "-" } else { "" }, self.0.abs());
        write!(f, "{sign}{:02}:{:02}:{:02}", s / 3600, s / 60 % 60, s % 60)
    }
}

impl Duration {
    pub const ZERO: Self = Self(0);
    /// No walk, shift or limit is longer, which keeps sums of them far from overflow.
    const LONGEST: Self = Self::hours(24);
    /// In seconds. Beyond the range of every field, which then takes its own longest.
    const LONGEST_TYPED: f64 = 1e8;

    pub const fn from_seconds(seconds: i32) -> Self {
        Self(seconds)
    }

    /// For a figure from outside the program.
    pub fn checked(seconds: i64) -> Result<Self, String> {
        if seconds.unsigned_abs() > Self::LONGEST.0 as u64 {
            return Err(format!("{seconds} seconds is more than a day"));
        }
        Ok(Self(seconds as i32))
    }

    pub const fn minutes(minutes: i32) -> Self {
        Self(minutes * 60)
    }

    pub const fn hours(hours: i32) -> Self {
        Self(hours * 3600)
    }

    pub const fn seconds(self) -> i32 {
        self.0
    }

    pub fn as_minutes(self) -> f64 {
        f64::from(self.0) / 60.0
    }

    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// How many whole `step`s fit, rounding down.
    pub fn steps_of(self, step: Self) -> i32 {
        self.0.div_euclid(step.0)
    }

    /// `+1 min 30 s`, `−2 min` or `0 min`.
    pub fn signed(self) -> String {
        format!("{}{self}", self.plus())
    }

    /// For a tight place: `8m 30s`. One unit alone stays `4 min`, as `4m` would be metres.
    pub fn compact(self) -> String {
        let parts = Vec::from_iter(self.parts().map(|(count, unit)| format!("{count}{}", &unit[..1])));
        if parts.len() > 1 { format!("{}{}", self.minus(), parts.join(" ")) } else { self.to_string() }
    }

    pub fn signed_compact(self) -> String {
        format!("{}{}", self.plus(), self.compact())
    }

    /// `1:30`, only where programs read it: a person would take it for a clock time.
    pub fn with_colon(self) -> String {
        format!("{}{}:{:02}", self.minus(), self.0.abs() / 60, self.0.abs() % 60)
    }

    /// Reads `8 min 30 s`, `8m30s`, `1 h 5`, minutes and seconds as `8:30`, or minutes alone as `8.5`.
    pub fn parse_typed(text: &str) -> Option<Self> {
        let text = text.nfkc().collect::<String>().to_lowercase().replace(',', ".");
        let text = text.trim();
        let sign = if text.starts_with(['-', '−']) { -1.0 } else { 1.0 };
        let mut rest = text.strip_prefix(['-', '−', '+']).unwrap_or(text).trim_start();
        let (mut seconds, mut larger_unit) = (0.0, None);
        while !rest.is_empty() {
            let is_numeral = |c: char| c.is_ascii_digit() || c == '.';
            let (number, after) = rest.split_at(rest.find(|c| !is_numeral(c)).unwrap_or(rest.len()));
            let (word, after) = after.split_at(after.find(is_numeral).unwrap_or(after.len()));
            let unit = match word.trim() {
                "h" | "hr" | "hour" | "hours" => 3600,
                ":" | "m" | "min" | "mins" | "minute" | "minutes" => 60,
                "s" | "sec" | "secs" | "second" | "seconds" => 1,
                "" if after.is_empty() => larger_unit.map_or(60, |unit| unit / 60),
                _ => return None,
            };
            if unit == 0 || larger_unit.is_some_and(|larger| larger <= unit) {
                return None;
            }
            seconds += number.parse::<f64>().ok()? * f64::from(unit);
            (rest, larger_unit) = (after, Some(unit));
        }
        larger_unit.map(|_| Self((sign * seconds.min(Self::LONGEST_TYPED)).round() as i32))
    }

    /// Its hours, minutes and seconds, without those that are zero.
    fn parts(self) -> impl Iterator<Item = (u32, &'static str)> {
        let all = self.0.unsigned_abs();
        [(all / 3600, "h"), (all / 60 % 60, "min"), (all % 60, "s")].into_iter().filter(|part| part.0 > 0)
    }

    fn plus(self) -> &'static str {
        if self.0 > 0 { "+" } else { "" }
    }

    fn minus(self) -> &'static str {
        if self.0 < 0 { "−" } else { "" }
    }

    /// `12 extra minutes`.
    pub fn as_extra(self) -> String {
        format!("{} extra minute{}", self.in_minutes(), if self == Self::minutes(1) { "" } else { "s" })
    }

    /// Minutes with no needless decimals: `12` or `12.5`.
    pub fn in_minutes(self) -> String {
        ((self.as_minutes() * 100.0).round() / 100.0).to_string()
    }
}

/// `8 min 30 s`, `1 h 5 min` or `0 min`: never a clock time.
impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = Vec::from_iter(self.parts().map(|(count, unit)| format!("{count} {unit}")));
        if parts.is_empty() { f.pad("0 min") } else { f.pad(&format!("{}{}", self.minus(), parts.join(" "))) }
    }
}

macro_rules! operators {
    ($($left:ident $trait:ident $method:ident $right:ident = $out:ident;)*) => {$(
        impl $trait<$right> for $left {
            type Output = $out;
            #[inline]
            fn $method(self, right: $right) -> $out {
                $out(self.0.$method(right.0))
            }
        }
    )*};
}

operators! {
    Time Add add Duration = Time;
    Time Sub sub Duration = Time;
    Time Sub sub Time = Duration;
    Duration Add add Duration = Duration;
    Duration Sub sub Duration = Duration;
}

impl AddAssign for Duration {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Neg for Duration {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Mul<i32> for Duration {
    type Output = Self;
    fn mul(self, times: i32) -> Self {
        Self(self.0 * times)
    }
}

impl Sum for Duration {
    fn sum<I: Iterator<Item = Self>>(durations: I) -> Self {
        Self(durations.fold(0, |sum, duration| sum.saturating_add(duration.0)))
    }
}
