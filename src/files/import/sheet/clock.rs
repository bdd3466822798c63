//! What a cell of a timetable means: a time in one of many notations, a mark, or something else.

use unicode_normalization::UnicodeNormalization;

use crate::files::table::own_workbook::FORMER;
use crate::files::table::{is_among, parse_time};
use crate::model::{Duration, Time, letters_of};

/// Words that stand where a train passes, does not run, or has no time.
const MARKS: &str = "pass passes passing p skip nonstop x xx xxx na nan null none nil v l i s レ 通過 通过 通 止 不停 \
    不停站 跳停 跳站 无 無 なし 運休 停运 経由なし 终点 终点站 終点 終點 終點站 終着 통과 무정차 종착 종착역 없음";
const MORNING: [&str; 5] = ["上午", "凌晨", "早上", "午前", "오전"];
const AFTERNOON: [&str; 4] = ["下午", "晚上", "午後", "오후"];
/// The most letters and signs that may stand beside a time, as a footnote does.
const LONGEST_NOTE: usize = 4;
const LATEST: Time = Time::at(48, 0);

/// What a bare number means. A time with a colon is a time in each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// A fraction of a day, as a spreadsheet keeps it.
    #[default]
    Clock,
    /// `530`, `0530` or `53015`.
    Digits,
    /// `5.30`.
    Dotted,
    Minutes,
    Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Blank,
    /// Such as `|`, `レ` or `--`.
    Mark,
    Words,
    Number,
    /// A number that is a time only where it stands among times, such as `0.75`.
    Faint(Time),
    Time(Stated),
    /// It was meant for a time.
    Unreadable,
}

/// The two are the same unless the cell holds two times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stated {
    pub earlier: Time,
    pub later: Time,
    pub note: Option<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Note {
    SetsDown,
    PicksUp,
    Other,
}

impl Meaning {
    pub fn stated(self) -> Option<Stated> {
        match self {
            Self::Time(stated) => Some(stated),
            Self::Faint(time) => Some(Stated::plain(time)),
            _ => None,
        }
    }

    pub fn time(self) -> Option<Time> {
        self.stated().map(|stated| stated.later)
    }

    pub fn looks_like_a_time(self) -> bool {
        matches!(self, Self::Time(_) | Self::Unreadable)
    }

    /// `has_pm` says that the sheet writes `5:30p`, so that `12:10a` is just after midnight.
    pub fn of(text: &str, notation: Notation, has_pm: bool) -> Self {
        if text.is_empty() {
            return Self::Blank;
        }
        if let Some(time) = Time::parse(text) {
            return if time < LATEST { Self::Time(Stated::plain(time)) } else { Self::Unreadable };
        }
        // Before the digits are normalised, which would turn the half into 1⁄2.
        let half = if text.contains('½') { Duration::from_seconds(30) } else { Duration::ZERO };
        let text: String = text.replace('½', "").nfkc().collect();
        let text = text.trim();
        if !text.contains(|c: char| c.is_ascii_digit()) {
            let letters = letters_of(text);
            return match () {
                () if text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A") => {
                    Self::Unreadable
                }
                () if letters.is_empty() || is_among(MARKS, &letters) => Self::Mark,
                () => Self::Words,
            };
        }
        if text.strip_prefix(FORMER).is_some_and(|time| Time::parse(time).is_some()) {
            return Self::Mark;
        }
        let meaning = match Numeral::of(text) {
            Some(numeral) => numeral.meaning(notation),
            None if text.parse::<f64>().is_ok_and(|number| number < 0.0) => Self::Mark,
            None => written(text, notation, has_pm).map_or_else(|| no_time(text), Self::Time),
        };
        match meaning {
            Self::Time(Stated { later, .. }) if later >= LATEST => Self::Unreadable,
            Self::Time(own) => {
                Self::Time(Stated { earlier: own.earlier + half, later: own.later + half, ..own })
            }
            other => other,
        }
    }

    pub fn says_pm(text: &str) -> bool {
        text.strip_suffix(['p', 'P']).is_some_and(|time| Time::parse(time.trim_end()).is_some())
    }
}

impl Stated {
    fn plain(time: Time) -> Self {
        Self { earlier: time, later: time, note: None }
    }
}

fn no_time(text: &str) -> Meaning {
    let is_short = text.chars().count() <= 10 && text.chars().filter(|c| c.is_alphabetic()).count() <= 2;
    if is_short && text.contains([':', ';']) { Meaning::Unreadable } else { Meaning::Words }
}

/// A time with something around it, or two times.
fn written(text: &str, notation: Notation, has_pm: bool) -> Option<Stated> {
    if let Some(time) = clock(text) {
        return Some(Stated::plain(time));
    }
    let (start, end) =
        (text.find(|c: char| c.is_ascii_digit())?, text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let (before, after) =
        (text[..start].trim(), text[end..].trim().trim_start_matches(['分', '분', '秒', '초']));
    let digits = &text[start..end];
    let digits = digits.strip_suffix("+1").or(digits.strip_suffix("(+1")).unwrap_or(digits).trim_end();
    let one = |text: &str| match Numeral::of(&text.replace(' ', "")).map(|numeral| numeral.meaning(notation))
    {
        // Letters before a bare number make it a train's number.
        Some(Meaning::Time(stated))
            if !before.contains(char::is_alphabetic) && notation != Notation::Clock =>
        {
            Some(stated.later)
        }
        _ => clock(text.trim()),
    };
    if before.chars().count() + after.chars().count() > LONGEST_NOTE {
        return None;
    }
    let Some(time) = one(digits) else {
        let (earlier, later) =
            digits.split_once(['/', '-', '–', '~', '〜', '|']).or(digits.split_once(' '))?;
        return Some(Stated { earlier: clock(earlier.trim())?, later: clock(later.trim())?, note: None });
    };
    let in_half = |hours: i32| Time::from_seconds(time.seconds() % 43_200) + Duration::hours(hours);
    let (time, note) = match letters_of(&format!("{before}{after}")).as_str() {
        "p" if has_pm => (in_half(12), None),
        "a" if has_pm => (in_half(0), None),
        half if AFTERNOON.contains(&half) => (in_half(12), None),
        half if MORNING.contains(&half) => (in_half(0), None),
        "s" => (time, Some(Note::SetsDown)),
        "u" => (time, Some(Note::PicksUp)),
        word if is_among("a d arr dep 着 発 到 发 次日 翌 翌日 익일", word) => (time, None),
        _ if before.is_empty() && after.is_empty() => (time, None),
        _ => (time, Some(Note::Other)),
    };
    Some(Stated { note, ..Stated::plain(time) })
}

/// `5:30 PM`, `5h30`, `5時30`, or a date and a time.
fn clock(text: &str) -> Option<Time> {
    let in_words = || {
        let colons = text.replace(['h', '時', '时', '点', '點', '시', '分', '분'], ":").replace(' ', "");
        let (hours, minutes) = colons.split_once(':').filter(|_| !text.contains(':'))?;
        Time::parse(&format!("{hours}:{minutes:0>2}")).filter(|_| !minutes.is_empty())
    };
    let after_a_date = || {
        let (date, time) = text.split_once([' ', 'T'])?;
        let is_date = date.matches(['-', '/', '.']).count() == 2 && !date.contains(char::is_alphabetic);
        parse_time(time).filter(|_| is_date && time.contains(':'))
    };
    parse_time(text).filter(|_| text.contains(':')).or_else(in_words).or_else(after_a_date)
}

/// Digits, with or without decimals.
#[derive(Clone, Copy)]
struct Numeral {
    value: f64,
    whole_digits: usize,
    decimals: usize,
}

impl Numeral {
    fn of(text: &str) -> Option<Self> {
        let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let value =
            text.replace(',', ".").parse().ok().filter(|_| are_digits(whole) && are_digits(decimals))?;
        Some(Self { value, whole_digits: whole.len(), decimals: decimals.len() })
    }

    fn meaning(self, notation: Notation) -> Meaning {
        let Self { value, whole_digits, decimals } = self;
        let sexagesimal = |digits: f64| {
            let digits = digits.round() as i32;
            let (hours, minutes, seconds) = (digits / 10_000, digits / 100 % 100, digits % 100);
            (minutes < 60 && seconds < 60).then(|| f64::from(hours * 3600 + minutes * 60 + seconds))
        };
        let (seconds, is_sure) = match notation {
            Notation::Clock if value < 2.0 => (Some(value * 86_400.0), decimals > 2),
            Notation::Digits if decimals == 0 && whole_digits <= 4 => {
                (sexagesimal(value * 100.0), whole_digits > 2)
            }
            Notation::Digits if decimals == 0 && whole_digits <= 6 => (sexagesimal(value), true),
            Notation::Dotted if decimals <= 2 && value < 48.0 => {
                (sexagesimal(value * 10_000.0), decimals == 2)
            }
            Notation::Minutes if value < 2880.0 => (Some(value * 60.0), value >= 180.0),
            Notation::Seconds if value < 172_800.0 => (Some(value), value >= 10_800.0),
            _ => (None, false),
        };
        match seconds.map(|seconds| Time::from_seconds(seconds.round() as i32)).filter(|&time| time < LATEST)
        {
            Some(time) if is_sure => Meaning::Time(Stated::plain(time)),
            Some(time) => Meaning::Faint(time),
            None => Meaning::Number,
        }
    }
}

impl Notation {
    pub const ALL: [Self; 5] = [Self::Clock, Self::Digits, Self::Dotted, Self::Minutes, Self::Seconds];

    pub fn name(self) -> &'static str {
        match self {
            Self::Clock => "clock",
            Self::Digits => "hhmm",
            Self::Dotted => "h.mm",
            Self::Minutes => "minutes",
            Self::Seconds => "seconds",
        }
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Clock => "clock times",
            Self::Digits => "hours and minutes run together",
            Self::Dotted => "hours, a point and minutes",
            Self::Minutes => "minutes after midnight",
            Self::Seconds => "seconds after midnight",
        }
    }

    /// From texts, each with the number of its cells. The second would do as well.
    pub fn guess<'a>(texts: impl Iterator<Item = (&'a str, usize)>) -> (Self, Option<Self>) {
        let (mut read, mut numbers, mut highest, mut padded) = ([0; Self::ALL.len()], 0, 0.0_f64, 0);
        for (text, count) in texts {
            let Some(numeral) = Numeral::of(text) else {
                let is_read = |notation| matches!(Meaning::of(text, notation, false), Meaning::Time(_));
                if is_read(Self::Clock) {
                    read[0] += count;
                } else if text.as_bytes().get(2) == Some(&b' ') && is_read(Self::Digits) {
                    // Such as `05 30`.
                    (read[1], numbers, padded) = (read[1] + count, numbers + count, padded + count);
                }
                continue;
            };
            if numeral.whole_digits > 2 {
                (numbers, highest) = (numbers + count, highest.max(numeral.value));
                padded += count * usize::from(text.starts_with('0') && matches!(numeral.whole_digits, 4 | 6));
            }
            for (read, notation) in read.iter_mut().zip(Self::ALL) {
                *read += count * usize::from(numeral.meaning(notation).looks_like_a_time());
            }
        }
        let [clocks, digits, dotted, minutes, seconds] = read;
        // Numbers of trains stand among the times, and need not fit.
        let fits = |read: usize| read > 0 && read * 100 >= numbers * 85;
        match () {
            () if clocks > 1 && clocks * 6 >= numbers.max(dotted) => (Self::Clock, None),
            () if dotted > 1 && dotted * 2 >= numbers => (Self::Dotted, None),
            // Nobody pads a count of minutes with a zero.
            () if digits * 2 > numbers && padded * 10 >= numbers => (Self::Digits, None),
            // No railway closes at 14:30, and many do at 23:50.
            () if digits == numbers && fits(minutes) && highest < 1600.0 => match highest {
                1260.0.. => (Self::Minutes, Some(Self::Digits)),
                _ => (Self::Digits, Some(Self::Minutes)),
            },
            () if fits(digits) && (digits >= minutes || highest >= 1800.0) => (Self::Digits, None),
            () if fits(minutes) => (Self::Minutes, None),
            () if fits(seconds) => (Self::Seconds, None),
            () if digits > 1 => (Self::Digits, Some(Self::Minutes)),
            () => (Self::Clock, None),
        }
    }
}
