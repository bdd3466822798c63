//! Card taps, paired into journeys. A card's number is turned into a keyed hash as it is read, and
//! the hash is dropped once the taps are paired.

use std::hash::{BuildHasher, RandomState};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::account::Account;
use super::cells::{Days, clock, day_of, split_date};
use super::layout::Layout;
use super::options::DemandOptions;
use super::reason::Reason;
use super::roles::Role;
use super::stations::{NameId, Stations};
use crate::files::io::Result;
use crate::files::table::Table;
use crate::model::{DemandRow, Duration, Passengers, Time, fold_name};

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
    day: Option<Date>,
    time: Time,
    is_entry: bool,
    station: NameId,
    line: u32,
}

impl Tap {
    fn seconds_until(&self, later: &Self) -> i64 {
        let days = self.day.zip(later.day).map_or(0, |(own, later)| later.duration_since(own).as_secs());
        days + i64::from((later.time - self.time).seconds())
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

pub(super) fn read(
    table: &mut Table<'_>,
    layout: &Layout,
    options: &DemandOptions,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<DemandRow>> {
    let mut taps = gather(table, layout, options, stations, account)?;
    taps.sort_unstable_by_key(|tap| (tap.card, tap.day, tap.time, tap.line));
    let (mut rows, mut days, mut rest) = (Vec::new(), Days::default(), &taps[..]);
    while let [tap, later @ ..] = rest {
        let ends_it = |next: &&Tap| {
            tap.is_entry
                && !next.is_entry
                && next.card == tap.card
                && tap.seconds_until(next) <= LONGEST_JOURNEY.seconds().into()
        };
        let exit = later.first().filter(ends_it);
        let pair = match exit {
            _ if !days.admits(tap.day, tap.time, options) => Err(&Reason::OtherDay),
            Some(exit) => stations.pair(tap.station, exit.station),
            None if tap.is_entry => Err(&Reason::UnpairedTapIn),
            None => Err(&Reason::UnpairedTapOut),
        };
        let count = 1 + usize::from(exit.is_some());
        match pair {
            Ok((origin, destination)) => {
                rows.push(DemandRow::at(origin, destination, tap.time, Passengers::whole(1)))
            }
            Err(reason) => account.leave_out(reason, tap.line.into(), count, Passengers::ZERO),
        }
        rest = &rest[count..];
    }
    account.used = rows.len() * 2;
    // The order must not tell which journeys were one card's.
    rows.sort_unstable_by_key(|row| (row.origin, row.destination, row.time));
    days.settle(table.file(), &mut rows, options, account)?;
    Ok(rows)
}

/// A raw export always has some damaged rows, so those are left out and not errors.
fn gather(
    table: &mut Table<'_>,
    layout: &Layout,
    options: &DemandOptions,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<Tap>> {
    let [card, time, date, station, kind] =
        [Role::Card, Role::Time, Role::Date, Role::Station, Role::Tap].map(|role| layout.column(role));
    let (hasher, mut kinds, mut taps) =
        (RandomState::new(), FxHashMap::<String, Result<bool, Reason>>::default(), Vec::new());
    while table.advance()? {
        if kinds.len() < MOST_KINDS && !kinds.contains_key(table.cell(kind)) {
            kinds.insert(table.cell(kind).to_string(), is_entry(table.cell(kind), options));
        }
        let when = || {
            let (stamped, text) = split_date(table.cell(time)).ok()?;
            let time = if stamped.is_some() { clock(text).ok()? } else { table.typed_time(time).ok()? };
            Some((day_of(table, date, stamped, time).ok()?, time))
        };
        let is_entry = match kinds.get(table.cell(kind)) {
            Some(known) => known.as_ref().copied(),
            None => is_entry(table.cell(kind), options).map_err(|_| &Reason::UnknownTap(None)),
        };
        let tap = is_entry.and_then(|is_entry| {
            let (day, time) = when().ok_or(&Reason::UnreadableTime)?;
            let card = Some(table.cell(card)).filter(|card| !card.is_empty()).ok_or(&Reason::BlankCard)?;
            Ok(Tap {
                card: hasher.hash_one(card),
                day,
                time,
                is_entry,
                station: stations.name(table.cell(station)),
                line: table.line() as u32,
            })
        });
        match tap {
            Ok(tap) => taps.push(tap),
            Err(reason) => account.leave_out(reason, table.line(), 1, Passengers::ZERO),
        }
    }
    Ok(taps)
}
