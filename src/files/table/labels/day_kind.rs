//! Kinds of day, from labels such as `Mon-Thu`, `WEEKENDS/HOLIDAY`, `Sonn- und Feiertag` or `非工作日`.

use std::collections::BTreeMap;
use std::fmt;

use jiff::civil::Date;

use super::day_words::{
    DAYS, EXCEPT, FILLERS, HOLIDAY, LETTERS, MONDAY_TO_THURSDAY, THROUGH, WEEKEND, WORKING_DAYS,
};
use super::words::{is_among, is_unspaced, words_of};
use crate::model::letters_of;

/// A set of the days of the week and public holidays, never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DayKind(u8);

/// How well one kind of day stands for another, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It takes in the other, among this many days.
    Covers(u32),
    /// It shares some days with the other, or both are among Monday to Thursday.
    Close,
    /// Both are working days, or neither is. Friday's night is not Wednesday's.
    Distant,
}

impl DayKind {
    pub const WORKING: Self = Self(WORKING_DAYS);

    pub const WEEKEND: Self = Self(WEEKEND);
    pub const SUNDAY: Self = Self(1 << 6);
    pub const HOLIDAY: Self = Self(HOLIDAY);
    pub const EVERY: Self = Self(u8::MAX);

    /// `None` for no days at all.
    pub fn union(kinds: impl IntoIterator<Item = Self>) -> Option<Self> {
        kinds.into_iter().reduce(|all, kind| Self(all.0 | kind.0))
    }

    pub fn shared_with(self, other: Self) -> Option<Self> {
        Some(Self(self.0 & other.0)).filter(|shared| shared.0 != 0)
    }

    /// From Monday on, with public holidays last.
    pub fn days(self) -> impl Iterator<Item = Self> + Clone {
        (0..8).map(|day| Self(1 << day)).filter(move |&day| self.covers(day))
    }

    /// All days, sorted into those that have the same `key`.
    pub fn grouped_by<K: Ord>(key: impl Fn(Self) -> K) -> BTreeMap<K, Self> {
        let mut groups = BTreeMap::new();
        for day in Self::EVERY.days() {
            groups.entry(key(day)).or_insert(day).0 |= day.0;
        }
        groups
    }

    /// Reads what [`fmt::Display`] writes, and any other label that says nothing but days.
    pub fn parse(text: &str) -> Result<Self, String> {
        let label = Label::read(text).filter(|label| label.is_plain);
        label
            .map(|label| label.kind)
            .ok_or_else(|| format!("\"{text}\" is not a list of days like mon-thu, fri or sat,sun,holiday"))
    }

    pub fn of(date: Date) -> Self {
        Self(1 << date.weekday().to_monday_zero_offset())
    }

    pub fn covers(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn fit(self, wanted: Self) -> Option<Fit> {
        let both_in = |days: u8| Self(days).covers(self) && Self(days).covers(wanted);
        if self.covers(wanted) {
            Some(Fit::Covers(self.0.count_ones()))
        } else if self.0 & wanted.0 != 0 || both_in(MONDAY_TO_THURSDAY) {
            Some(Fit::Close)
        } else {
            (both_in(WORKING_DAYS) || both_in(WEEKEND | HOLIDAY)).then_some(Fit::Distant)
        }
    }
}

/// `mon-thu`, `sat,sun,holiday` or `daily`.
impl fmt::Display for DayKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 8] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"];
        let days = Vec::from_iter((0..NAMES.len()).filter(|day| self.0 >> day & 1 == 1));
        let runs =
            days.chunk_by(|&day, &next| next == day + 1 && 1 << next != HOLIDAY).map(|run| match run {
                [first, _, .., last] => format!("{}-{}", NAMES[*first], NAMES[*last]),
                _ => Vec::from_iter(run.iter().map(|&day| NAMES[day])).join(","),
            });
        f.write_str(&if *self == Self::EVERY { "daily".to_string() } else { Vec::from_iter(runs).join(",") })
    }
}

/// What a label means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Label {
    pub kind: DayKind,
    /// It says nothing else, as `Weekday in term` does.
    pub is_plain: bool,
    /// It rests on an abbreviation, which in another language is another day.
    pub is_short: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Days { days: u8, is_short: bool },
    Through,
    Except,
    Filler,
    Unknown,
}

const DASH: &str = "-";

fn token(word: &str) -> Option<Token> {
    let days = DAYS.iter().find_map(|entry| {
        let is_short = is_among(entry.short, word);
        (is_short || is_among(entry.words, word)).then_some(Token::Days { days: entry.days, is_short })
    });
    let others = [(THROUGH, Token::Through), (EXCEPT, Token::Except), (FILLERS, Token::Filler)];
    days.or_else(|| others.iter().find(|(list, _)| is_among(list, word)).map(|&(_, token)| token))
}

/// The longest known word is taken first, from single letters where a script has no spaces.
fn tokens(text: &str) -> Vec<Token> {
    let mut pieces = Vec::new();
    for part in text.split(['-', '–', '—', '~', '～', '〜', '－']) {
        for word in words_of(part) {
            if is_unspaced(&word) {
                pieces.extend(word.chars().map(String::from));
            } else {
                pieces.push(word);
            }
        }
        pieces.push(DASH.to_string());
    }
    let (mut rest, mut tokens) = (&pieces[..], Vec::new());
    while let [first, ..] = rest {
        let joined = |count: usize| {
            let is_whole = first != DASH && rest[count - 1] != DASH;
            Some((count, token(&rest[..count].concat().replace(DASH, "")).filter(|_| is_whole)?))
        };
        let alone = if first == DASH { Token::Through } else { Token::Unknown };
        let (count, token) = (1..=rest.len().min(3)).rev().find_map(joined).unwrap_or((1, alone));
        tokens.push(token);
        rest = &rest[count..];
    }
    tokens
}

/// From one day to another, round the end of the week if need be.
fn through(first: u8, last: u8) -> u8 {
    let is_weekday = |day: u8| day.is_power_of_two() && day != HOLIDAY;
    let (up_to_last, from_first) = (last | (last - 1), !(first - 1) & !HOLIDAY);
    match is_weekday(first) && is_weekday(last) {
        true if first <= last => from_first & up_to_last,
        true => from_first | up_to_last,
        false => first | last,
    }
}

impl Label {
    pub fn read(text: &str) -> Option<Self> {
        let letters = letters_of(text);
        if let Some(&(_, days)) = LETTERS.iter().find(|(codes, _)| is_among(codes, &letters)) {
            return Some(Self { kind: DayKind(days), is_plain: true, is_short: true });
        }
        let tokens = tokens(text);
        let is_plain = !tokens.contains(&Token::Unknown);
        let (mut named, mut excepted, mut has_short) = (0, 0, false);
        let (mut previous, mut is_range, mut is_exception) = (None, false, false);
        for token in tokens {
            match token {
                Token::Days { days, is_short } if is_plain || !is_short => {
                    let spanned = previous.filter(|_| is_range).map_or(days, |first| through(first, days));
                    *(if is_exception { &mut excepted } else { &mut named }) |= spanned;
                    (previous, is_range) = (Some(days), false);
                    has_short |= is_short;
                }
                Token::Through => is_range = true,
                Token::Except => (previous, is_exception) = (None, true),
                Token::Filler => {}
                Token::Days { .. } | Token::Unknown => previous = None,
            }
        }
        let days = if named == 0 && excepted != 0 { !excepted } else { named & !excepted };
        (days != 0).then_some(Self { kind: DayKind(days), is_plain, is_short: has_short })
    }

    /// Labels of one column, each read in the light of the others.
    pub fn read_all<'a>(texts: impl Iterator<Item = &'a str> + Clone) -> Vec<Option<Self>> {
        // Korean operators cut `weekday` and `weekend` down to their ends, and give Saturday its own.
        let has_word = |word: &str| texts.clone().any(|text| text.eq_ignore_ascii_case(word));
        let are_cut_down = has_word("day") && has_word("end");
        let read = |text: &str| match text.to_ascii_lowercase().as_str() {
            "day" if are_cut_down => Self::read("weekday"),
            "end" if are_cut_down => {
                Self::read(if has_word("sat") { "sunday holiday" } else { "weekend holiday" })
            }
            _ => Self::read(text),
        };
        let labels: Vec<_> = texts.clone().map(read).collect();
        let are_all_known = labels.iter().all(Option::is_some);
        let has = |days: u8| labels.iter().flatten().any(|label| label.kind.0 == days);
        let settled = |(text, label): (&str, &Option<Self>)| {
            let label = label.filter(|label| are_all_known || !label.is_short)?;
            // Beside `WD`, `WE` is the weekend and not Wednesday.
            let is_weekend = has(WORKING_DAYS) && text.eq_ignore_ascii_case("we");
            Some(if is_weekend { Self { kind: DayKind(WEEKEND), ..label } } else { label })
        };
        texts.zip(&labels).map(settled).collect()
    }
}
