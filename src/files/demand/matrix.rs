//! A matrix of counts between stations, or one for each day or hour.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::days::Day;
use super::layout::names_a_day;
use super::reading::Reading;
use super::reason::Reason;
use super::stations::NameId;
use crate::files::io::Result;
use crate::files::table::{Column, Table};
use crate::model::Passengers;
use crate::project::DemandProblem;

pub(super) fn read(table: &mut Table<'_>, reading: &mut Reading<'_>) -> Result<()> {
    let layout = reading.layout;
    if layout.rows_are_origins.is_none() {
        reading.account.assume(DemandProblem::MatrixRowsTakenForOrigins);
    }
    reading.choose_profile();
    let stub = Column::at(Some(layout.stub), "station");
    let columns = Vec::from_iter(layout.counts.iter().map(|own| Column::at(Some(own.position), "a cell")));
    let titles = Vec::from_iter(layout.counts.iter().map(|own| layout.titles[own.position].as_str()));
    let mut across: Vec<NameId> = titles.iter().map(|title| reading.stations.name(title)).collect();
    let (titles, mut seen, mut repeated) = (BTreeSet::from_iter(titles), FxHashSet::default(), None);
    while table.advance()? {
        if reading.take_heading(table)? {
            continue;
        }
        let cells = columns.iter().map(|&column| table.cell(column));
        let filled = cells.clone().filter(|cell| !["", "-"].contains(cell)).count();
        let down = reading.stations.name(table.cell(stub));
        let is_station = reading.stations.is_station(down);
        let has_count = || columns.iter().any(|&column| table.number(column).is_ok());
        let reason = if !is_station && BTreeSet::from_iter(cells.clone()) == titles {
            across = cells.map(|title| reading.stations.name(title)).collect();
            if let Some(corner) = Some(table.cell(stub)).filter(|corner| names_a_day(corner)) {
                reading.heading =
                    reading.on_day(Day::default(), corner).map_err(|cause| table.error(cause))?;
            }
            Some(Reason::Header)
        } else if reading.stations.is_total(down) {
            Some(Reason::Total)
        } else {
            (!is_station && !has_count()).then_some(if seen.is_empty() {
                Reason::Units
            } else {
                Reason::Remark
            })
        };
        if let Some(reason) = reason {
            if filled > 0 {
                reading.account.leave_out(&reason, table.line(), filled, Passengers::ZERO);
            }
            continue;
        }
        let when = reading.when(table)?;
        if !seen.insert((down, when.day, when.time)) && is_station {
            repeated.get_or_insert_with(|| table.cell(stub).to_string());
        }
        for ((own, &column), &across) in layout.counts.iter().zip(&columns).zip(&across) {
            if ["", "-"].contains(&table.cell(column)) {
                continue;
            }
            if reading.stations.is_total(across) {
                reading.account.leave_out(&Reason::Total, table.line(), 1, Passengers::ZERO);
                continue;
            }
            let count = match reading.count(table, column) {
                Err(_) if !(is_station && reading.stations.is_station(across)) => Ok(Passengers::ZERO),
                count => count?,
            };
            let names = if layout.rows_are_origins == Some(false) { [across, down] } else { [down, across] };
            let (when, ends) = (reading.when_in(table, when, own)?, reading.stations.pair(names));
            reading.enter(table, when, ends, count)?;
        }
    }
    if let Some(name) = repeated {
        reading.account.assume(DemandProblem::MatricesAddedUp { name });
    }
    reading.settle_days();
    Ok(())
}
