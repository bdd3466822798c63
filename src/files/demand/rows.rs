//! Origin-destination rows, by time, hour or interval, with one count or several side by side.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{CountColumn, Role};
use super::marks::{is_total, names_a_total, scale_of};
use super::reading::{Reading, When};
use super::reason::Reason;
use super::stations::NameId;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::{Passengers, thousands};
use crate::project::DemandProblem;

/// Rows that repeat one another are looked for among this many.
const MOST_COMPARED: usize = 200_000;
/// With more different cells, a column holds no categories, and its totals are not looked for.
const MOST_CATEGORIES: usize = 1000;

/// The columns that are not read. They may split a count into parts, such as by ticket, or hold its total.
struct Unread {
    columns: Vec<usize>,
    totals: FxHashMap<String, bool>,
    /// The hashes of the unread cells of the first row for each journey and time.
    first_seen: FxHashMap<u64, Vec<u64>>,
    splitting: Option<usize>,
}

impl Unread {
    fn cells<'a>(columns: &'a [usize], table: &'a Table<'_>) -> impl Iterator<Item = &'a str> {
        columns.iter().map(|&at| table.cell(Column::at(Some(at), "a cell")))
    }

    fn says_total(&mut self, table: &Table<'_>) -> bool {
        let words = Self::cells(&self.columns, table).filter(|cell| cell.starts_with(char::is_alphabetic));
        words.into_iter().any(|cell| {
            self.totals.get(cell).copied().unwrap_or_else(|| {
                if self.totals.len() < MOST_CATEGORIES {
                    self.totals.insert(cell.to_string(), is_total(cell));
                }
                is_total(cell)
            })
        })
    }

    fn compare(&mut self, table: &Table<'_>, names: [NameId; 2], when: When) {
        if self.columns.is_empty() || self.splitting.is_some() || self.first_seen.len() >= MOST_COMPARED {
            return;
        }
        let own = Vec::from_iter(Self::cells(&self.columns, table).map(|cell| FxBuildHasher.hash_one(cell)));
        let journey = FxBuildHasher.hash_one((names, when.day, when.time));
        let first = self.first_seen.entry(journey).or_insert_with(|| own.clone());
        self.splitting =
            first.iter().zip(&own).position(|(first, own)| first != own).map(|at| self.columns[at]);
    }
}

pub(super) fn read(table: &mut Table<'_>, reading: &mut Reading<'_>) -> Result<()> {
    let layout = reading.layout;
    let has_counts = layout.has(Role::Passengers) || !layout.counts.is_empty();
    reading.choose_profile();
    if !has_counts {
        reading.account.assume(DemandProblem::NoPassengerColumn);
    }
    take_scale(reading, layout.title(Role::Passengers));
    let (totals, first_seen) = Default::default();
    let columns = if has_counts { layout.unread() } else { Vec::new() };
    let mut unread = Unread { columns, totals, first_seen, splitting: None };
    let mut has_begun = false;
    while table.advance()? {
        if reading.take_heading(table)? {
            continue;
        }
        let names = [Role::Origin, Role::Destination]
            .map(|role| reading.stations.name(table.cell(layout.column(role))));
        if let Some(reason) = holds_no_count(table, reading, names, has_begun) {
            if reason == Reason::Units {
                take_scale(reading, table.cell(count_columns(reading)[0]));
            }
            let cells = count_columns(reading).into_iter().filter(|&column| !table.cell(column).is_empty());
            reading.account.leave_out(&reason, table.line(), cells.count().max(1), Passengers::ZERO);
            continue;
        }
        has_begun = true;
        let mut when = reading.when(table)?;
        when.day.is_total |= unread.says_total(table);
        unread.compare(table, names, when);
        let ends = reading.stations.pair(names);
        if layout.counts.is_empty() {
            let column = layout.column(Role::Passengers);
            let count = if has_counts { reading.count(table, column)? } else { Ok(Passengers::whole(1)) };
            reading.enter(table, when, ends, count)?;
            continue;
        }
        for own in layout.counts.iter().filter(|own| !table.cell(column_of(own)).is_empty()) {
            if own.is_total {
                reading.account.leave_out(&Reason::Total, table.line(), 1, Passengers::ZERO);
                continue;
            }
            let (when, count) = (reading.when_in(table, when, own)?, reading.count(table, column_of(own))?);
            reading.enter(table, when, ends.clone(), count)?;
        }
    }
    if let Some(at) = unread.splitting {
        reading.account.assume(DemandProblem::RowsAddedUp { column: layout.titles[at].clone() });
    }
    reading.settle_days();
    Ok(())
}

fn column_of(count: &CountColumn) -> Column {
    Column::at(Some(count.position), Role::Passengers.name())
}

/// At least one, which the file may lack.
fn count_columns(reading: &Reading<'_>) -> Vec<Column> {
    match &reading.layout.counts[..] {
        [] => vec![reading.layout.column(Role::Passengers)],
        several => several.iter().map(column_of).collect(),
    }
}

fn take_scale(reading: &mut Reading<'_>, unit: &str) {
    if let Some(scale) = scale_of(unit).filter(|_| reading.scale == 1) {
        reading.scale = scale;
        let times = thousands(scale.into());
        reading.account.notes.push(format!("Its counts are multiplied by {times}, for \"{unit}\"."));
    }
}

/// Why a row is one of those that stand among the counts of a report, if it is.
fn holds_no_count(
    table: &Table<'_>,
    reading: &Reading<'_>,
    names: [NameId; 2],
    has_begun: bool,
) -> Option<Reason> {
    let (layout, stations) = (reading.layout, &reading.stations);
    let time = table.cell(layout.time_column());
    let is_total_time =
        !time.starts_with(|c: char| c.is_ascii_digit()) && !time.is_empty() && names_a_total(time);
    let lacks_time = layout.time_column().position.is_some() && time.is_empty();
    let is_total_time = is_total_time || lacks_time && table.cells().any(is_total);
    if is_total_time || names.iter().any(|&name| stations.is_total(name)) {
        return Some(Reason::Total);
    }
    let are_stations = names.map(|name| stations.is_station(name));
    if are_stations == [true; 2] {
        return None;
    }
    let is_blank = [Role::Origin, Role::Destination].map(|role| table.cell(layout.column(role)).is_empty());
    let is_count = |&column: &Column| reading.count(table, column).is_ok_and(|count| count.is_ok());
    let has_count = count_columns(reading).iter().any(is_count);
    // A sum under a column needs no name, or has it in any cell.
    if is_blank.contains(&true)
        && (has_count && lacks_time || table.cells().any(is_total) && is_blank == [true; 2])
    {
        return Some(Reason::Total);
    }
    // The unit of an hour may be `0-23`.
    let has_unit = !has_begun && table.cell(count_columns(reading)[0]).contains(char::is_alphabetic);
    let has_time = time.starts_with(|c: char| c.is_ascii_digit()) && !has_unit;
    let is_bare_journey =
        layout.time_column().position.is_none() && !layout.has(Role::Passengers) && layout.counts.is_empty();
    if are_stations.contains(&true) || has_count || has_time || is_bare_journey {
        return None;
    }
    Some(if table.cell(layout.column(Role::Origin)) == layout.title(Role::Origin) && !is_blank[0] {
        Reason::Header
    } else if has_begun {
        Reason::Remark
    } else {
        Reason::Units
    })
}
