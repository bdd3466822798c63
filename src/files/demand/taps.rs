//! Card taps, paired into journeys. A card's number is turned into a keyed hash as it is read, and
//! the hash is dropped once the taps are paired.

use std::hash::{BuildHasher, RandomState};

use rustc_hash::FxHashMap;

use super::days::Day;
use super::layout::Role;
use super::marks::is_total;
use super::options::{DateKind, DemandOptions};
use super::reading::Reading;
use super::reason::Reason;
use super::stations::NameId;
use super::when::Hours;
use crate::files::io::{Error, Result};
use crate::files::table::Table;
use crate::model::{DemandRow, Duration, Passengers, Time, fold_name};
use crate::project::DemandProblem;

/// A tap out that comes later than this belongs to another journey.
const LONGEST_JOURNEY: Duration = Duration::hours(4);
/// With more kinds of tap than this, the column holds something else, and its cells are not repeated.
const MOST_KINDS: usize = 20;
/// For a tap in, and for a tap out.
const WORDS: [&[&str]; 2] = [
    &[
        "in", "i", "on", "entry", "enter", "tapin", "tapon", "checkin", "touchin", "touchon", "入站", "进站",
        "進站",
    ],
    &["out", "o", "off", "exit", "tapout", "tapoff", "checkout", "touchout", "touchoff", "出站"],
];

struct Tap {
    card: u64,
    day: Day,
    time: Time,
    /// By a column of fares: whether it is free.
    is_entry: bool,
    station: NameId,
    line: u32,
}

/// What a file may leave open about its taps.
#[derive(Clone, Copy)]
struct Way {
    dates: DateKind,
    /// The fare is taken on the way in, so the free tap is the tap out.
    is_reversed: bool,
}

/// A tap, and the next if that ends its journey.
struct Ride<'a> {
    tap: &'a Tap,
    exit: Option<&'a Tap>,
}

impl Way {
    fn is_entry(self, tap: &Tap) -> bool {
        tap.is_entry != self.is_reversed
    }

    fn seconds(self, tap: &Tap) -> i64 {
        let date = tap.day.settled(self.dates).date;
        date.map_or(0, |date| date.duration_since(Default::default()).as_secs())
            + i64::from(tap.time.seconds())
    }

    /// Taps with no dates can pair only within their kind of day.
    fn holder(tap: &Tap) -> impl Ord + use<> {
        (tap.card, tap.day.label.filter(|_| tap.day.date.is_none()))
    }

    fn rides(self, taps: &mut [Tap]) -> impl Iterator<Item = Ride<'_>> {
        // A card has few taps, so times are rarely worked out.
        let when = |tap: &Tap| (self.seconds(tap), tap.line);
        taps.sort_unstable_by(|a, b| {
            Self::holder(a).cmp(&Self::holder(b)).then_with(|| when(a).cmp(&when(b)))
        });
        let mut taps = taps.iter().peekable();
        std::iter::from_fn(move || {
            let tap = taps.next()?;
            let ends_it = |next: &&Tap| {
                self.is_entry(tap)
                    && !self.is_entry(next)
                    && Self::holder(next) == Self::holder(tap)
                    && self.seconds(next) - self.seconds(tap) <= LONGEST_JOURNEY.seconds().into()
            };
            Some(Ride { tap, exit: taps.next_if(ends_it) })
        })
    }
}

/// Whether the cell marks a tap in or a tap out, or why it is neither.
fn is_entry(cell: &str, options: &DemandOptions) -> Result<bool, Reason> {
    let word: String = fold_name(cell).replace(['_', '-'], "");
    let marks = |side: usize| match &options.tap_words[side] {
        Some(stated) => fold_name(stated) == fold_name(cell),
        None => WORDS[side].iter().any(|known| word == *known || !known.is_ascii() && word.ends_with(known)),
    };
    match (marks(0), marks(1)) {
        (false, false) if ["bus", "巴士", "公交"].iter().any(|bus| word.contains(bus)) => {
            Err(Reason::BusTap(cell.to_string()))
        }
        (false, false) => Err(Reason::UnknownTap(Some(cell.to_string()))),
        (is_entry, _) => Ok(is_entry),
    }
}

pub(super) fn read(table: &mut Table<'_>, reading: &mut Reading<'_>) -> Result<()> {
    let mut taps = gather(table, reading)?;
    let way = choose_way(&mut taps, reading);
    let mut rides = Vec::from_iter(way.rides(&mut taps).map(|Ride { tap, exit }| {
        let ends = match exit {
            Some(exit) => reading.stations.pair([tap.station, exit.station]),
            None if way.is_entry(tap) => Err(Reason::UnpairedTapIn),
            None => Err(Reason::UnpairedTapOut),
        };
        (ends, tap, 1 + usize::from(exit.is_some()))
    }));
    // The order must not tell which journeys were one card's.
    rides.sort_unstable_by_key(|(ends, tap, _)| (ends.as_ref().ok().copied(), tap.time, tap.line));
    for (ends, tap, count) in rides {
        if let Ok([origin, destination]) = ends {
            reading.ledger.demand.push(DemandRow::at(origin, destination, tap.time, Passengers::whole(1)));
        }
        let day = tap.day.settled(way.dates);
        reading.ledger.enter(day, tap.line.into(), count, Passengers::ZERO, ends.as_ref().err());
    }
    Ok(())
}

/// Whatever the file leaves open is read in the way that pairs the most taps, or else in the usual one.
fn choose_way(taps: &mut [Tap], reading: &mut Reading<'_>) -> Way {
    let has_nights = taps.iter().any(|tap| tap.day.hours == Hours::Unsettled && tap.day.date.is_some());
    let is_one_date = taps.iter().all(|tap| tap.day.date == taps[0].day.date);
    let dates = match reading.stated_date_kind() {
        Some(stated) => vec![stated],
        None if is_one_date || !has_nights => vec![DateKind::Service],
        None => vec![DateKind::Calendar, DateKind::Service],
    };
    let is_by_fare = !reading.layout.has(Role::Tap);
    let sides: &[bool] = if is_by_fare { &[false, true] } else { &[false] };
    let ways =
        dates.iter().flat_map(|&dates| sides.iter().map(move |&is_reversed| Way { dates, is_reversed }));
    let mut ways = Vec::from_iter(ways);
    // A pair is one ride where two lone taps are two.
    ways.sort_by_cached_key(|way| way.rides(taps).count());
    if has_nights {
        reading.note_date_kind(ways[0].dates);
    }
    if is_by_fare {
        reading.account.assume(DemandProblem::TapsToldByFare { is_paid_on_entry: ways[0].is_reversed });
    }
    ways[0]
}

/// A raw export always has some damaged rows, so those are left out and not errors.
fn gather(table: &mut Table<'_>, reading: &mut Reading<'_>) -> Result<Vec<Tap>> {
    let (layout, options) = (reading.layout, reading.options);
    let [card, station, kind, fare] =
        [Role::Card, Role::Station, Role::Tap, Role::Fare].map(|role| layout.column(role));
    let (hasher, mut kinds, mut taps) =
        (RandomState::new(), FxHashMap::<String, Result<bool, Reason>>::default(), Vec::new());
    let mut first_fault = None;
    while table.advance()? {
        if kinds.len() < MOST_KINDS && !kinds.contains_key(table.cell(kind)) {
            kinds.insert(table.cell(kind).to_string(), is_entry(table.cell(kind), options));
        }
        let is_entry = match kinds.get(table.cell(kind)) {
            _ if kind.position.is_none() => {
                Ok(!table.cell(fare).contains(|c: char| c.is_numeric() && c != '0'))
            }
            Some(known) => known.clone(),
            None => is_entry(table.cell(kind), options).map_err(|_| Reason::UnknownTap(None)),
        };
        let tap = is_entry.and_then(|is_entry| {
            let when = reading.when(table).map_err(|error| {
                first_fault.get_or_insert(error);
                Reason::UnreadableTime
            })?;
            let card = Some(table.cell(card)).filter(|card| !card.is_empty()).ok_or(Reason::BlankCard)?;
            Ok(Tap {
                card: hasher.hash_one(card),
                day: when.day,
                time: when.time,
                is_entry,
                station: reading.stations.name(table.cell(station)),
                line: table.line() as u32,
            })
        });
        match tap {
            Ok(tap) => taps.push(tap),
            Err(reason) => {
                let reason = explain(table, reading, taps.is_empty(), reason);
                reading.account.leave_out(&reason, table.line(), 1, Passengers::ZERO);
            }
        }
    }
    // With no time read at all, the cause is the file's way of writing them. It must not quote a card.
    let is_about_writing =
        |error: &Error| ["--date-order", "time zone"].iter().any(|hint| error.to_string().contains(hint));
    first_fault.filter(|error| taps.is_empty() && is_about_writing(error)).map_or(Ok(taps), Err)
}

/// A row with no time at all may be a total, the header again or a row of units.
fn explain(table: &Table<'_>, reading: &Reading<'_>, is_first: bool, otherwise: Reason) -> Reason {
    let layout = reading.layout;
    let time = table.cell(layout.time_column());
    if time.starts_with(|c: char| c.is_ascii_digit())
        || reading.stations.knows(table.cell(layout.column(Role::Station)))
    {
        otherwise
    } else if table.cells().any(is_total) {
        Reason::Total
    } else if time == layout.title(Role::Time) {
        Reason::Header
    } else if is_first && !time.is_empty() {
        Reason::Units
    } else {
        otherwise
    }
}
