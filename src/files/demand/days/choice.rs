//! Chooses the days of a file that stand for the planned date.
//!
//! That is the date itself; or else the narrowest kind of day that takes in its weekday; or else the
//! nearest kind. Days that fit equally well are averaged, and no two are ever added up.

use jiff::civil::Date;

use crate::files::demand::options::DemandOptions;
use crate::files::table::{DayKind, Fit, Label};
use crate::model::{Capacity, Passengers, count_of, fold_name};
use crate::project::DemandProblem;

/// As a kind of day, it asks for the average of every day in the file.
pub const ALL_DAYS: &str = "all";
/// A date is a stray if another holds this many times as much: one of its own sort, or any.
const OUTWEIGHED_BY_ITS_SORT: i64 = 5;
const OUTWEIGHED_BY_ANY: i64 = 10;
/// Each is compared with every other.
const DAYS: Capacity = Capacity::new(10_000, "different days in one file");
const MOST_NAMED: usize = 9;

/// One day's worth of a file: a date, a kind of day, or a sheet.
#[derive(Clone, Debug, Default)]
pub struct Candidate {
    pub date: Option<Date>,
    /// As the file writes it; empty if it has only a date.
    pub text: String,
    pub label: Option<Label>,
    pub rows: usize,
    pub passengers: Passengers,
    /// It has only the small hours, while other dates have more.
    pub is_fragment: bool,
}

#[derive(Default)]
pub struct Choice {
    /// Positions among the candidates; at least one, if there are any.
    pub chosen: Vec<usize>,
    /// The dates that hold too little to count as days.
    pub strays: Vec<usize>,
    /// The date that was planned or asked for is itself in the file.
    pub is_exact: bool,
    /// Why these, as in "as 2026-09-16 is a Wednesday".
    pub why: String,
    pub doubt: Option<DemandProblem>,
}

impl Candidate {
    /// A date is its weekday, unless its label makes it something else, such as a holiday.
    fn kind(&self) -> Option<DayKind> {
        let (weekday, stated) = (self.date.map(DayKind::of), self.label.map(|label| label.kind));
        weekday.filter(|&weekday| stated.is_none_or(|stated| stated.covers(weekday))).or(stated)
    }

    fn is_outweighed(&self, other: &Self, times: i64) -> bool {
        self.date.is_some()
            && (self.rows as i64 * times) <= other.rows as i64
            && self.passengers.thousandths().saturating_mul(times) <= other.passengers.thousandths()
    }

    /// A card reader's clock can put a ride on the wrong date, but nobody counts a date by accident.
    fn is_single_rides(&self) -> bool {
        self.passengers.thousandths() <= Passengers::whole(1).thousandths() * self.rows as i64
    }

    fn is_stray_of_its_sort(&self, all: &[Self]) -> bool {
        let is_alike = |other: &Self| self.kind().zip(other.kind()).is_some_and(|(a, b)| a.fit(b).is_some());
        all.iter().any(|other| self.is_outweighed(other, OUTWEIGHED_BY_ITS_SORT) && is_alike(other))
    }

    fn is_stray(&self, all: &[Self]) -> bool {
        let outweighs = |other: &Self| !other.is_fragment && self.is_outweighed(other, OUTWEIGHED_BY_ANY);
        self.is_fragment || all.iter().any(outweighs) || self.is_stray_of_its_sort(all)
    }

    /// `2026-09-16`, `3 days from … to …`, or the labels.
    pub fn listed<'a>(days: impl IntoIterator<Item = &'a Self>) -> String {
        let (mut dates, mut texts, mut count) = (Vec::new(), Vec::new(), 0);
        for day in days {
            count += 1;
            match day.date {
                Some(date) => dates.push(date),
                None if day.text.is_empty() => {}
                None => texts.push(format!("\"{}\"", day.text)),
            }
        }
        dates.sort_unstable();
        dates.dedup();
        let mut parts = Vec::from_iter(match dates[..] {
            [] => None,
            [date] => Some(date.to_string()),
            [first, .., last] => Some(format!("{} from {first} to {last}", count_of(dates.len(), "day"))),
        });
        for text in texts {
            if parts.len() <= MOST_NAMED && !parts.contains(&text) {
                parts.push(if parts.len() == MOST_NAMED { "others".to_string() } else { text });
            }
        }
        match &parts[..] {
            [] if count > 1 => count_of(count, "month"),
            [] => "no dates".to_string(),
            [one] if count > 1 && dates.is_empty() => format!("{one} of {}", count_of(count, "period")),
            [one] => one.clone(),
            [most @ .., last] => format!("{} and {last}", most.join(", ")),
        }
    }
}

/// The error says why none can be chosen.
pub fn choose(days: &[Candidate], options: &DemandOptions, planned: Option<Date>) -> Result<Choice, String> {
    if days.is_empty() {
        return Ok(Choice::default());
    }
    DAYS.allow(days.len())?;
    let on = |date: Date| Vec::from_iter((0..days.len()).filter(|&at| days[at].date == Some(date)));
    let (mut strays, mut pool): (Vec<_>, Vec<_>) = (0..days.len()).partition(|&at| days[at].is_stray(days));
    if pool.is_empty() {
        pool = std::mem::take(&mut strays);
    }
    if let Some(date) = options.day {
        return match on(date) {
            own if own.is_empty() => Err(format!("nothing is on {date}; it has {}", Candidate::listed(days))),
            own => Ok(Choice { chosen: own, is_exact: true, ..Choice::default() }),
        };
    }
    if let Some(text) = &options.day_kind {
        let chosen = asked_for(days, pool, text)?;
        return Ok(Choice { chosen, strays, ..Choice::default() });
    }
    if let Some(&[own]) = planned.map(on).as_deref()
        && !(days[own].is_single_rides() && days[own].is_stray_of_its_sort(days))
    {
        let doubt =
            strays.contains(&own).then(|| DemandProblem::ThinDay { day: Candidate::listed([&days[own]]) });
        strays.retain(|&stray| stray != own);
        let why = "as it is the planned date".to_string();
        return Ok(Choice { chosen: vec![own], strays, is_exact: true, why, doubt });
    }
    Ok(Choice { strays, ..most_alike(days, pool, planned)? })
}

fn asked_for(days: &[Candidate], pool: Vec<usize>, text: &str) -> Result<Vec<usize>, String> {
    let written =
        Vec::from_iter(pool.iter().copied().filter(|&at| fold_name(&days[at].text) == fold_name(text)));
    if !written.is_empty() {
        return Ok(written);
    }
    if text.eq_ignore_ascii_case(ALL_DAYS) {
        return Ok(pool);
    }
    let shares_days = |wanted: DayKind, at: usize| {
        days[at].kind().is_some_and(|own| own.covers(wanted) || wanted.covers(own))
    };
    let meant = Label::read(text).and_then(|Label { kind, .. }| {
        best_fitting(days, &Vec::from_iter(pool.iter().copied().filter(|&at| shares_days(kind, at))), kind)
    });
    meant
        .map(|(_, chosen)| chosen)
        .ok_or_else(|| format!("no day is \"{text}\"; it has {}", Candidate::listed(days)))
}

fn best_fitting(days: &[Candidate], pool: &[usize], wanted: DayKind) -> Option<(Fit, Vec<usize>)> {
    let rank = |at: usize| {
        let says_more = days[at].date.is_none() && days[at].label.is_some_and(|label| !label.is_plain);
        Some((days[at].kind()?.fit(wanted)?, says_more))
    };
    let best = pool.iter().filter_map(|&at| rank(at)).min()?;
    Some((best.0, pool.iter().copied().filter(|&at| rank(at) == Some(best)).collect()))
}

fn most_alike(days: &[Candidate], pool: Vec<usize>, planned: Option<Date>) -> Result<Choice, String> {
    let wanted = planned.map_or(DayKind::WORKING, DayKind::of);
    let wish = match planned {
        Some(date) => date.strftime("%F is a %A").to_string(),
        None => "a network with no date is taken for a weekday".to_string(),
    };
    let unlike = |chosen: &[usize]| {
        let used = Candidate::listed(chosen.iter().map(|&at| &days[at]));
        planned.map(|_| DemandProblem::OtherKindOfDay { used, planned: wish.clone() })
    };
    let is_unread = |&at: &usize| days[at].kind().is_none() && !days[at].text.is_empty();
    let is_one_kind = pool.iter().all(|&at| days[at].text == days[pool[0]].text);
    let (chosen, doubt) = match best_fitting(days, &pool, wanted) {
        // A label that is not understood could be the very day.
        Some((fit, chosen)) if matches!(fit, Fit::Covers(_)) || !pool.iter().any(is_unread) => {
            let doubt = unlike(&chosen).filter(|_| fit == Fit::Distant);
            (chosen, doubt)
        }
        _ if is_one_kind || pool.iter().all(|&at| days[at].date.is_some()) => {
            let doubt = unlike(&pool).filter(|_| days[pool[0]].kind().is_some());
            return Ok(Choice { chosen: pool, doubt, ..Choice::default() });
        }
        _ => {
            return Err(format!("{wish}, and none of {} is known to be one", Candidate::listed(days)));
        }
    };
    Ok(Choice { chosen, doubt, why: format!("as {wish}"), ..Choice::default() })
}
