//! Reads a list with a row for each call.

use rustc_hash::FxHashMap;

use super::list_columns::ListColumns;
use super::runs::{Piece, Record, trains};
use super::sections::Section;
use crate::files::import::sheet::{
    Heading, Ledger, Meaning, Role, Stations, Tables, Use, View, is_depot_move, runs_empty,
};
use crate::files::table::{DayKind, TextId};

/// Rows with the same key are of one run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    days: Option<DayKind>,
    line: Option<TextId>,
    direction: Option<TextId>,
    train: Option<TextId>,
    vehicle: Option<TextId>,
}

pub fn read_list(
    view: &View<'_>,
    section: &Section,
    columns: &ListColumns,
    stations: &mut Stations<'_>,
    tables: &mut Tables,
    ledger: &mut Ledger<'_>,
) {
    let cells = &view.sheet.cells;
    let text = |id: Option<TextId>| id.map(|id| cells.texts[id].clone());
    let column = |column: Option<usize>| section.filled_down(view, column);
    let [lines, directions, numbers, vehicles, labels] = [
        section.names(Role::Line),
        section.names(Role::Direction),
        columns.train,
        columns.vehicle,
        Some(columns.station),
    ]
    .map(column);
    let (days, sequence) =
        (section.days(view, ledger), section.with_role(Role::Sequence).next().map(|column| column.at));
    let remarks = section
        .columns
        .iter()
        .filter(|column| !column.holds_times && column.holds_words && column.at != columns.station);
    let remarks = Vec::from_iter(
        remarks.filter(|column| !matches!(column.role, Some(Role::From | Role::To))).map(|column| column.at),
    );

    let (mut pieces, mut keys, mut places) = (Vec::<Piece>::new(), Vec::new(), FxHashMap::default());
    let mut says_empty = FxHashMap::default();
    for (at, &row) in section.rows.iter().enumerate() {
        let key = Key {
            days: days[at],
            line: lines[at],
            direction: directions[at],
            train: numbers[at],
            vehicle: vehicles[at],
        };
        let place = *places.entry(key).or_insert_with(|| {
            keys.push(key);
            pieces
                .push(Piece { vehicle: key.vehicle.map(|vehicle| (vehicle, key.days)), records: Vec::new() });
            pieces.len() - 1
        });
        let is_empty = remarks.iter().any(|&column| {
            *says_empty.entry(view.id(row, column)).or_insert_with(|| runs_empty(view.text(row, column)))
        });
        let sequence = sequence.and_then(|column| view.text(row, column).parse::<f64>().ok());
        let timed = |&column: &usize| {
            let meaning = view.meaning(row, column);
            (!matches!(meaning, Meaning::Blank | Meaning::Mark)).then(|| (view.cell(row, column), meaning))
        };
        let mut add = |label: Option<TextId>, times: &[usize]| {
            let times = [times.first(), times.get(1)].map(|column| column.and_then(timed));
            let record = label.map(|label| Record { label, times, sequence, is_empty });
            pieces[place].records.extend(record.filter(|record| record.times.iter().any(Option::is_some)));
        };
        match columns.next_station {
            Some(next) => {
                add(labels[at], &columns.times[..1]);
                add(Some(view.id(row, next)), &columns.times[1..]);
            }
            None => add(labels[at], &columns.times),
        }
    }

    let spots =
        stations.spots(cells, pieces.iter().flat_map(|piece| &piece.records).map(|record| record.label));
    for (piece, mut train) in trains(&mut pieces, &spots, ledger) {
        let key = keys[piece];
        (train.number, train.vehicle) = (text(key.train), text(key.vehicle));
        // The way out of the depot is no line.
        let line = text(key.line).filter(|line| !is_depot_move(line));
        tables.under(&Heading { line, days: key.days, ..section.heading.clone() }).trains.push(train);
    }
    for column in [columns.station].into_iter().chain(columns.next_station) {
        for &row in section.rows.iter().filter(|&&row| spots.contains_key(&view.id(row, column))) {
            ledger.mark(view.cell(row, column), Use::Station);
        }
    }
    for column in [columns.train, columns.vehicle] {
        section.mark(view, column, Use::Train, ledger);
    }
    let read = [Some(columns.station), columns.next_station, columns.train, columns.vehicle];
    section.mark_the_rest(
        view,
        &Vec::from_iter(read.into_iter().flatten().chain(columns.times.clone())),
        ledger,
    );
}
