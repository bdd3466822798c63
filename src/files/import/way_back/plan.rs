//! Compares each direction's sheet with the published trips, and gathers the changes into a plan.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::row::{Fault, Row, trip_of};
use super::row_changes::{of_added, of_published};
use crate::files::import::options::ImportOptions;
use crate::files::import::own_export::{line_of, rows_of_trains};
use crate::files::import::sheet::Sheet;
use crate::files::import::sheets::Sheets;
use crate::files::io::{Error, Result};
use crate::files::table::{CellRef, Workbook};
use crate::model::{DirectionId, Network, Plan, StatedChange, TripChange, TripId, UniqueIds};
use crate::project::{FileProblem, SheetProblem};

pub fn is_own_export(path: &Path) -> bool {
    Workbook::open(path).is_ok_and(|book| book.is_some_and(|book| book.is_own_export()))
}

/// A row that no plan can carry out is named, and its train stays as published.
pub fn read_workbook_plan(path: &Path, network: &Arc<Network>) -> Result<(Plan, Vec<FileProblem>)> {
    let network = network.shared_published();
    let sheets = Sheets::load(&[path.to_path_buf()], &ImportOptions::default())?;
    let (mut changes, mut problems, mut ids) = (Vec::new(), sheets.problems.clone(), network.trip_ids());
    let mut read = FxHashSet::default();
    for sheet in sheets.all.iter().filter(|sheet| line_of(sheet).is_some()) {
        let fail = |cause: &str| Error::new(sheet.place(None), cause);
        let direction =
            direction_of(sheet, network).ok_or_else(|| fail("none of its trains is in the open network"))?;
        if !read.insert(direction) {
            return Err(fail("another sheet has the same trains; delete one of the two"));
        }
        changes.extend(changes_of(sheet, network, direction, &mut ids, &mut problems));
    }
    if read.is_empty() {
        return Err(Error::new(path.display(), "no sheet has a direction's name in cell A1"));
    }
    let plan =
        Plan::from_stated(network, &changes).map_err(|(_, cause)| Error::new(path.display(), cause))?;
    Ok((plan, problems))
}

/// That of most of its trains, which must be most of its rows.
fn direction_of(sheet: &Sheet, network: &Network) -> Option<DirectionId> {
    let mut counts = BTreeMap::<DirectionId, usize>::new();
    for trip in rows_of_trains(sheet).filter_map(|row| network.trip_with_id(trip_of(sheet, row))) {
        *counts.entry(network.direction_of(trip)).or_default() += 1;
    }
    let title = sheet.cells.text(CellRef::default());
    let emptied = || {
        network.directions.ids().find(|&id| {
            network.direction_name(id) == title
                && rows_of_trains(sheet).all(|row| trip_of(sheet, row).is_empty())
        })
    };
    counts.into_iter().max_by_key(|own| own.1).map(|own| own.0).or_else(emptied)
}

/// `ids` are those of the published trains, and of those added so far.
fn changes_of(
    sheet: &Sheet,
    network: &Arc<Network>,
    direction: DirectionId,
    ids: &mut UniqueIds,
    problems: &mut Vec<FileProblem>,
) -> Vec<StatedChange> {
    let mut report = |Fault { cell, cause }, is_added: bool| {
        let problem =
            if is_added { SheetProblem::TrainLeftOut { cause } } else { SheetProblem::NotPlanned { cause } };
        problems.push(sheet.problem(Some(cell), problem));
    };
    let published =
        |id: &str| network.trip_with_id(id).filter(|&trip| network.direction_of(trip) == direction);
    let (mut rows, mut listed) = (Vec::new(), FxHashSet::default());
    for at in rows_of_trains(sheet) {
        let trip = published(trip_of(sheet, at));
        listed.extend(trip);
        match Row::read(sheet, at) {
            Ok(row) => rows.push((trip, row)),
            Err(fault) => report(fault, trip.is_none()),
        }
    }
    // Of a row and its copies, the one nearest to the published time is the trip itself.
    let mut own_rows = BTreeMap::<TripId, &Row<'_>>::new();
    for (trip, row) in rows.iter().filter_map(|(trip, row)| Some(((*trip)?, row))) {
        let distance = |row: &Row<'_>| {
            row.start().map(|start| start.round_the_clock_to(network.trips[trip].start()).abs())
        };
        let nearest = own_rows.entry(trip).or_insert(row);
        if distance(row) < distance(nearest) {
            *nearest = row;
        }
    }
    let mut changes = Vec::new();
    for (trip, row) in &rows {
        let trip = trip.filter(|trip| own_rows[trip].label == row.label);
        let result = trip.map_or_else(
            || {
                of_added(
                    network,
                    row,
                    &ids.claim(if row.trip.is_empty() { "added" } else { row.trip }),
                    direction,
                )
            },
            |trip| of_published(network, row, trip),
        );
        match result {
            Ok(own) => changes.extend(own),
            Err(fault) => report(fault, trip.is_none()),
        }
    }
    let gone = Vec::from_iter(
        network.trips_of(&network.directions[direction]).filter(|trip| !listed.contains(trip)),
    );
    if !gone.is_empty() {
        problems.push(sheet.problem(None, SheetProblem::RowsGone { count: gone.len() }));
    }
    let cancel = |trip: TripId| StatedChange {
        trip: network.trips[trip].id.clone(),
        change: Some(TripChange::Cancel),
        ..StatedChange::default()
    };
    changes.extend(gone.into_iter().map(cancel));
    changes
}
