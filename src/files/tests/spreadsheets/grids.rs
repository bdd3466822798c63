//! Random railways are written as grids, with every oddity, and read back.

use fastrand::Rng;

use super::paper::{Cell, Paper, Rows, text, times_in, transposed};
use super::railway::{Language, Railway, Table, Train};
use super::*;
use crate::files::CellRef;
use crate::model::Duration;

/// How a station with an arrival and a departure is labelled.
#[derive(Clone, Copy, PartialEq)]
enum TwoRows {
    Merged,
    Repeated,
    InTheName,
}

struct Style {
    has_numbers: bool,
    has_ends: bool,
    has_marks: bool,
    has_note: bool,
    two_rows: TwoRows,
    is_transposed: bool,
    /// Otherwise only the name of its file or sheet says what it is.
    has_title: bool,
    is_one_sheet: bool,
    has_pages: bool,
}

impl Style {
    fn random(random: &mut Rng) -> Self {
        let (is_one_sheet, has_numbers) = (random.u8(..3) == 0, random.u8(..4) > 0);
        Self {
            has_numbers,
            has_ends: random.bool(),
            has_marks: random.bool(),
            has_note: random.bool(),
            two_rows: [TwoRows::Merged, TwoRows::Repeated, TwoRows::InTheName][random.usize(..3)],
            is_transposed: random.bool(),
            has_title: is_one_sheet || random.bool(),
            is_one_sheet,
            has_pages: random.u8(..4) == 0,
        }
    }

    fn block(&self, language: &Language, table: &Table, trains: &[Train]) -> Rows {
        let has_events = self.two_rows != TwoRows::InTheName && table.stands.contains(&true);
        let row = |label: Cell, event: Cell, cell: &dyn Fn(&Train) -> Cell| {
            Vec::from_iter(
                [label].into_iter().chain(has_events.then_some(event)).chain(trains.iter().map(cell)),
            )
        };
        let (titles, mut rows) = (&language.titles, Rows::new());
        if self.has_numbers {
            rows.push(row(text(titles.train), Cell::Blank, &|train| text(&train.number)));
        }
        if self.has_ends {
            rows.push(row(text(titles.from), Cell::Blank, &|train| {
                text(table.calls(train).next().unwrap().0)
            }));
            rows.push(row(text(titles.to), Cell::Blank, &|train| {
                text(table.calls(train).next_back().unwrap().0)
            }));
        }
        for (at, name) in table.stations.iter().enumerate() {
            for event in usize::from(!table.stands[at])..2 {
                let label = match self.two_rows {
                    TwoRows::Merged if table.stands[at] && event == 1 => Cell::Merged { is_below: true },
                    TwoRows::InTheName if table.stands[at] => {
                        text(format!("{name} {}", language.events[event]))
                    }
                    _ => text(name),
                };
                let cell = |train: &Train| {
                    let [has_begun, goes_on] = [&train.calls[..at], &train.calls[at + 1..]]
                        .map(|calls| calls.iter().any(Option::is_some));
                    match train.calls[at] {
                        Some(times) if !table.stands[at] || [has_begun, goes_on][event] => {
                            Cell::Time(times[event])
                        }
                        _ if self.has_marks => text(language.marks[usize::from(!(has_begun && goes_on))]),
                        _ => Cell::Blank,
                    }
                };
                rows.push(row(label, text(language.events[event]), &cell));
            }
        }
        if self.is_transposed { transposed(&rows) } else { rows }
    }

    fn sheets(&self, railway: &Railway) -> Vec<(String, Rows)> {
        let of_table = |table: &Table| {
            let mut rows = Rows::new();
            if self.has_title {
                rows.push(vec![
                    text(table.title()),
                    Cell::Merged { is_below: false },
                    Cell::Merged { is_below: false },
                ]);
            }
            let count = table.trains.len();
            for trains in
                table.trains.chunks(if self.has_pages && count > 7 { count.div_ceil(2) } else { count })
            {
                rows.extend(self.block(railway.language, table, trains));
                rows.push(Vec::new());
            }
            rows.extend(
                self.has_note.then(|| [vec![text(railway.language.note)], Vec::new()]).into_iter().flatten(),
            );
            rows
        };
        let name = |at: usize, table: &Table| {
            if self.has_title { format!("Sheet{}", at + 1) } else { table.title() }
        };
        match self.is_one_sheet {
            true => vec![("timetable".to_string(), railway.tables.iter().flat_map(of_table).collect())],
            false => railway
                .tables
                .iter()
                .enumerate()
                .map(|(at, table)| (name(at, table), of_table(table)))
                .collect(),
        }
    }
}

#[test]
fn a_railway_written_as_grids_is_read_back_and_every_time_is_used() {
    for_seeds(100, |random, folder| {
        let (railway, style) = (Railway::random(random, true), Style::random(random));
        let sheets = style.sheets(&railway);
        let read =
            Read::of(&Paper::random(random, &railway).write(folder, &sheets), &ImportOptions::default())
                .unwrap();
        railway.assert_is(&read);
        assert_eq!(read.count(Use::Time), times_in(&sheets));
        if style.has_numbers {
            let numbers =
                railway.tables.iter().flat_map(|table| &table.trains).map(|train| train.number.clone());
            assert_eq!(
                sorted(read.imported.timetable.trips.iter().map(|trip| trip.id.clone())),
                sorted(numbers)
            );
        }
    });
}

#[test]
fn an_unreadable_or_backward_time_is_named_and_costs_only_its_train() {
    for_seeds(100, |random, folder| {
        let (mut railway, style) = (Railway::random(random, true), Style::random(random));
        let (sound, at) = (style.sheets(&railway), random.usize(..railway.tables.len()));
        let table = &mut railway.tables[at];
        let train = random.usize(..table.trains.len());
        let calls = &mut table.trains[train].calls;
        let before = calls.iter().flatten().nth_back(1).unwrap()[1];
        *calls.iter_mut().flatten().next_back().unwrap() = [before - Duration::minutes(1); 2];
        let mut sheets = style.sheets(&railway);
        let mut cells = sheets.iter().enumerate().flat_map(|(sheet, own)| {
            own.1
                .iter()
                .enumerate()
                .flat_map(move |(row, cells)| (0..cells.len()).map(move |column| [sheet, row, column]))
        });
        let [sheet, row, column] = cells.find(|&[s, r, c]| sheets[s].1[r][c] != sound[s].1[r][c]).unwrap();
        if random.bool() {
            sheets[sheet].1[row][column] = text(["7:6l", "25:61", "#REF!"][random.usize(..3)]);
        }
        let paper = Paper::random(random, &railway);
        let read = Read::of(&paper.write(folder, &sheets), &ImportOptions::default()).unwrap();
        railway.tables[at].trains.remove(train);
        railway.assert_has_the_trips_of(&read);
        let cell = CellRef { row: row as u32, column: column as u32 };
        let place = if paper.is_workbook {
            "book.xlsx, sheet \"".to_string()
        } else {
            format!("{}.csv, ", sheets[sheet].0)
        };
        assert_mentions(read.problems(), &[&place, &format!("cell {cell}: "), "the train is left out"]);
        assert_eq!(read.count(Use::Fault), 1);
    });
}
