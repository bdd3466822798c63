//! The dates that a planner chooses for a plan: `fri,sat,2026-12-24..2026-12-31,not:2026-12-25`.

use std::fmt;
use std::str::FromStr;

use jiff::civil::{Date, Weekday};

/// Before an item that takes dates away.
const NOT: &str = "not:";
const FORMS: &str = "write a weekday like fri, a date like 2026-12-24 or a range like 2026-12-24..2026-12-31";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Days {
    Every(Weekday),
    /// With both ends.
    Range(Date, Date),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Item {
    days: Days,
    is_chosen: bool,
}

/// The last item that names a date decides it.
#[derive(Clone, Debug, PartialEq)]
pub struct DateChoice {
    /// Whether the dates that no item names are chosen. The first item says the opposite.
    has_the_rest: bool,
    items: Vec<Item>,
}

impl Days {
    pub fn contains(self, date: Date) -> bool {
        match self {
            Self::Every(weekday) => date.weekday() == weekday,
            Self::Range(first, last) => (first..=last).contains(&date),
        }
    }

    fn covers(self, other: Self) -> bool {
        match (self, other) {
            (Self::Range(..), Self::Range(first, last)) => self.contains(first) && self.contains(last),
            _ => self == other,
        }
    }

    /// A range of weekdays gives each of them.
    fn parse(text: &str) -> Result<Vec<Self>, String> {
        let (from, to) = text.split_once("..").unwrap_or((text, text));
        let [from, to] = [from, to].map(str::trim);
        if let Some((first, last)) = parse_weekday(from).zip(parse_weekday(to)) {
            return Ok(first.cycle_forward().take(last.since(first) as usize + 1).map(Self::Every).collect());
        }
        let date = |word: &str| match word.parse::<Date>() {
            Ok(date) => Ok(date),
            Err(_) if word.is_empty() || parse_weekday(word).is_some() => {
                Err(format!("the range \"{text}\" needs a date at each end, or a weekday at each"))
            }
            Err(_) => Err(format!("\"{word}\" is not a weekday or a date; {FORMS}")),
        };
        let (first, last) = (date(from)?, date(to)?);
        if last < first {
            return Err(format!("the range \"{text}\" ends before it starts"));
        }
        Ok(vec![Self::Range(first, last)])
    }
}

pub(super) fn weekday_name(weekday: Weekday) -> &'static str {
    const NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    NAMES[weekday.to_monday_zero_offset() as usize]
}

/// From `fri` to `Fridays`.
fn parse_weekday(word: &str) -> Option<Weekday> {
    let word = word.to_lowercase();
    let is_named = |&day: &Weekday| format!("{}s", weekday_name(day).to_lowercase()).starts_with(&word);
    Weekday::Monday.cycle_forward().take(7).find(is_named).filter(|_| word.len() >= 3)
}

impl DateChoice {
    pub const ALL: Self = Self { has_the_rest: true, items: Vec::new() };
    pub const NONE: Self = Self { has_the_rest: false, items: Vec::new() };

    pub fn contains(&self, date: Date) -> bool {
        self.last_word(|days| days.contains(date))
    }

    /// Whether an item chooses it, and not just the lack of one.
    pub fn names(&self, date: Date) -> bool {
        self.contains(date) && self.added().any(|days| days.contains(date))
    }

    /// Single dates and ranges aside.
    pub fn has_weekday(&self, weekday: Weekday) -> bool {
        self.last_word(|days| days == Days::Every(weekday))
    }

    fn last_word(&self, is_about: impl Fn(Days) -> bool) -> bool {
        self.items.iter().rfind(|item| is_about(item.days)).map_or(self.has_the_rest, |item| item.is_chosen)
    }

    /// Adds or takes away dates, and drops the items that no longer say anything.
    pub fn set(&mut self, days: Days, is_chosen: bool) {
        self.items.retain(|item| !days.covers(item.days));
        let is_so_already =
            matches!(days, Days::Range(first, last) if first == last && self.contains(first) == is_chosen);
        if !is_so_already {
            self.items.push(Item { days, is_chosen });
        }
        let idle = self.items.iter().take_while(|item| item.is_chosen == self.has_the_rest).count();
        self.items.drain(..idle);
    }

    /// What was asked for by name.
    pub(super) fn added(&self) -> impl Iterator<Item = Days> {
        self.items.iter().filter(|item| item.is_chosen).map(|item| item.days)
    }
}

impl Default for DateChoice {
    fn default() -> Self {
        Self::ALL
    }
}

impl FromStr for DateChoice {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut items = Vec::new();
        for word in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            let taken_away = word.strip_prefix(NOT).map(str::trim).filter(|rest| !rest.is_empty());
            let days = Days::parse(taken_away.unwrap_or(word))?;
            items.extend(days.into_iter().map(|days| Item { days, is_chosen: taken_away.is_none() }));
        }
        let first = items.first().ok_or_else(|| format!("the list is empty; {FORMS}"))?;
        Ok(Self { has_the_rest: !first.is_chosen, items })
    }
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Every(weekday) => f.write_str(&weekday_name(weekday)[..3].to_lowercase()),
            Self::Range(first, last) if first == last => write!(f, "{first}"),
            Self::Range(first, last) => write!(f, "{first}..{last}"),
        }
    }
}

/// As it is typed. All dates are the empty list.
impl fmt::Display for DateChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::NONE {
            return write!(f, "{NOT}mon..sun");
        }
        let word = |item: &Item| format!("{}{}", if item.is_chosen { "" } else { NOT }, item.days);
        f.write_str(&self.items.iter().map(word).collect::<Vec<_>>().join(","))
    }
}
