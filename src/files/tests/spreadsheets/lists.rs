//! Random railways are written as lists of calls, and read back.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::paper::{Cell, Paper, Rows, text, times_in, transposed};
use super::railway::{Railway, Table, Train};
use super::*;
use crate::model::{Duration, Time};

struct Style {
    has_vehicles: bool,
    has_depot: bool,
    has_platforms: bool,
    is_shuffled: bool,
    is_transposed: bool,
    /// With columns for the line and the days.
    is_one_sheet: bool,
    order_of_columns: Vec<usize>,
}

/// The first vehicle of its line that is free takes each train.
fn vehicles(railway: &Railway) -> BTreeMap<String, String> {
    let mut trains = Vec::from_iter(
        railway.tables.iter().flat_map(|table| table.trains.iter().map(move |train| (table, train))),
    );
    trains.sort_by_key(|(table, train)| table.calls(train).next().unwrap().1);
    let (mut fleet, mut vehicles) = (Vec::<(&Table, Time)>::new(), BTreeMap::new());
    for (table, train) in trains {
        let [start, finish] =
            [table.calls(train).next(), table.calls(train).next_back()].map(|call| call.unwrap().1[0]);
        let is_free =
            |(last, free): &(&Table, Time)| (last.line, last.day) == (table.line, table.day) && *free < start;
        let at = fleet.iter().position(is_free).unwrap_or(fleet.len());
        fleet.resize(fleet.len().max(at + 1), (table, finish));
        fleet[at].1 = finish + Duration::minutes(10);
        vehicles.insert(train.number.clone(), format!("V{}", at + 1));
    }
    vehicles
}

impl Style {
    fn random(random: &mut Rng) -> Self {
        let mut order_of_columns = Vec::from_iter(0..7);
        random.shuffle(&mut order_of_columns);
        Self {
            has_vehicles: random.bool(),
            has_depot: random.bool(),
            has_platforms: random.u8(..3) == 0,
            is_shuffled: random.u8(..4) == 0,
            is_transposed: random.u8(..4) == 0,
            is_one_sheet: random.bool(),
            order_of_columns,
        }
    }

    /// `cells` are the train, vehicle, line, days, station, arrival and departure.
    fn row(&self, cells: [Cell; 7], has_days: bool) -> Vec<Cell> {
        let is_shown =
            [true, self.has_vehicles, self.is_one_sheet, self.is_one_sheet && has_days, true, true, true];
        self.order_of_columns.iter().filter(|&&at| is_shown[at]).map(|&at| cells[at].clone()).collect()
    }

    fn sheets(&self, railway: &Railway, random: &mut Rng) -> Vec<(String, Rows)> {
        let (language, vehicles, has_days) =
            (railway.language, vehicles(railway), railway.tables[0].days.is_some());
        let of_train = |table: &Table, train: &Train, is_first: bool| {
            let platform = 1 + usize::from(table.direction == language.directions[1]);
            let label =
                |name: &str| if self.has_platforms { format!("{name} {platform}") } else { name.to_string() };
            let mut calls =
                Vec::from_iter(table.calls(train).map(|(name, times)| (label(name), times.map(Some))));
            (calls[0].1[0], calls.last_mut().unwrap().1[1]) = (None, None);
            if self.has_depot && is_first {
                calls.insert(
                    0,
                    (
                        language.depot.to_string(),
                        [None, calls[0].1[1].map(|time| time - Duration::minutes(4))],
                    ),
                );
            }
            let row = |(label, times): (String, [Option<Time>; 2])| {
                let [arrival, departure] = times.map(|time| time.map_or(Cell::Blank, Cell::Time));
                let (vehicle, days) = (text(&vehicles[&train.number]), text(table.days.unwrap_or_default()));
                self.row(
                    [text(&train.number), vehicle, text(table.line), days, text(label), arrival, departure],
                    has_days,
                )
            };
            Vec::from_iter(calls.into_iter().map(row))
        };
        let mut sheet = |name: String, tables: &[Table]| {
            let trains =
                tables.iter().flat_map(|table| table.trains.iter().enumerate().map(move |own| (table, own)));
            let mut rows =
                Rows::from_iter(trains.flat_map(|(table, (at, train))| of_train(table, train, at == 0)));
            if self.is_shuffled {
                random.shuffle(&mut rows);
            }
            let (titles, [arrival, departure]) = (&language.titles, language.events);
            let header =
                [titles.train, titles.vehicle, titles.line, titles.days, titles.station, arrival, departure];
            rows.insert(0, self.row(header.map(text), has_days));
            (name, if self.is_transposed { transposed(&rows) } else { rows })
        };
        let name =
            |table: &Table| format!("{} {}", table.line, table.days.unwrap_or_default()).trim().to_string();
        match self.is_one_sheet {
            true => vec![sheet("working".to_string(), &railway.tables)],
            false => railway.tables.chunks(2).map(|tables| sheet(name(&tables[0]), tables)).collect(),
        }
    }
}

#[test]
fn a_railway_written_as_lists_of_calls_is_read_back_with_its_vehicles() {
    for_seeds(100, |random, folder| {
        let (railway, style) = (Railway::random(random, true), Style::random(random));
        let sheets = style.sheets(&railway, random);
        let read =
            Read::of(&Paper::random(random, &railway).write(folder, &sheets), &ImportOptions::default())
                .unwrap();
        railway.assert_is(&read);
        let depot_moves = if style.has_depot { railway.tables.len() } else { 0 };
        assert_eq!(
            [Use::Time, Use::SetAside].map(|used| read.count(used)),
            [times_in(&sheets) - depot_moves, depot_moves]
        );
        let vehicles = vehicles(&railway);
        for trip in read.imported.timetable.trips.iter() {
            assert_eq!(trip.block.as_ref(), style.has_vehicles.then(|| &vehicles[&trip.id]));
        }
    });
}
