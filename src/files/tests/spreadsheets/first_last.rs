//! Random railways publish only their first and last trains, and those are kept exactly.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::paper::{Cell, Paper, Rows, text, transposed};
use super::railway::{Railway, Table};
use super::*;
use crate::model::{Duration, Time};

/// For each station: the first and the last departure, or the arrivals at the terminus.
fn edges(table: &Table) -> Vec<[Time; 2]> {
    let times = |at: usize| table.trains.iter().filter_map(move |train| Some(train.calls[at]?[1]));
    (0..table.stations.len()).map(|at| [times(at).min().unwrap(), times(at).max().unwrap()]).collect()
}

/// The last train turns back, so the published times jump to the one before it.
fn turn_short(table: &mut Table) {
    let (count, last) = (table.stations.len(), table.trains.len() - 1);
    table.trains[last].calls[count / 2..].fill(None);
}

fn by_hops(railway: &Railway, tables: &[Table]) -> Rows {
    let (titles, [first, last]) = (&railway.language.titles, railway.language.edges);
    let mut rows = vec![[titles.line, titles.from, titles.to, first, last].map(text).to_vec()];
    for table in tables {
        for (hop, times) in table.stations.windows(2).zip(edges(table)) {
            rows.push(
                [table.line, &hop[0], &hop[1]].map(text).into_iter().chain(times.map(Cell::Time)).collect(),
            );
        }
    }
    rows
}

/// Both directions side by side, under two rows of titles.
fn by_stations(railway: &Railway, [there, back]: [&Table; 2], shows_arrivals: bool) -> Rows {
    let (language, beside) = (railway.language, Cell::Merged { is_below: false });
    let mut rows = vec![
        vec![
            text(language.titles.station),
            text(there.direction),
            beside.clone(),
            text(back.direction),
            beside,
        ],
        [Cell::Merged { is_below: true }]
            .into_iter()
            .chain(language.edges.repeat(2).into_iter().map(text))
            .collect(),
    ];
    let count = there.stations.len();
    for (at, name) in there.stations.iter().enumerate() {
        let times = |table: &Table, at: usize| {
            let is_shown = at + 1 < count || shows_arrivals;
            edges(table)[at].map(|time| if is_shown { Cell::Time(time) } else { text(language.marks[1]) })
        };
        rows.push(
            [text(name)].into_iter().chain(times(there, at)).chain(times(back, count - 1 - at)).collect(),
        );
    }
    rows
}

fn sheets(railway: &Railway, random: &mut Rng) -> Vec<(String, Rows)> {
    let (is_by_hops, shows_arrivals, is_transposed) = (random.bool(), random.bool(), random.u8(..3) == 0);
    let sheet = |tables: &[Table]| {
        let rows = if is_by_hops {
            by_hops(railway, tables)
        } else {
            by_stations(railway, [&tables[0], &tables[1]], shows_arrivals)
        };
        let name = format!("{} {}", tables[0].line, tables[0].days.unwrap_or_default());
        (name.trim().to_string(), if is_transposed { transposed(&rows) } else { rows })
    };
    railway.tables.chunks(2).map(sheet).collect()
}

#[test]
fn first_and_last_departures_are_kept_exactly_and_the_trains_between_are_marked() {
    for_seeds(100, |random, folder| {
        let mut railway = Railway::random(random, false);
        railway
            .tables
            .iter_mut()
            .filter(|table| table.stations.len() > 5 && random.bool())
            .for_each(turn_short);
        let options =
            ImportOptions { headway: Duration::minutes(random.i32(8..30)), ..ImportOptions::default() };
        let sheets = sheets(&railway, random);
        let read = Read::of(&Paper::random(random, &railway).write(folder, &sheets), &options).unwrap();
        railway.assert_has_the_lines_of(&read);
        for table in &railway.tables {
            let (timetable, mut departures) = (read.on(table.day), BTreeMap::<_, Vec<_>>::new());
            for (trip, hop) in
                timetable.trips.iter().flat_map(|trip| trip.calls.windows(2).map(move |hop| (trip, hop)))
            {
                let names =
                    [0, 1].map(|end| timetable.stations[timetable.stops[hop[end].stop].station].name.clone());
                departures.entry(names).or_default().push((hop[0].departure, trip.is_generated()));
            }
            for (hop, [first, last]) in table.stations.windows(2).zip(edges(table)) {
                let own = departures.get_mut(hop).unwrap();
                own.sort();
                assert_eq!([own[0], own[own.len() - 1]], [(first, false), (last, false)], "{hop:?}");
                assert!(own.iter().filter(|(_, is_generated)| !is_generated).count() <= 3, "{hop:?}");
                assert!(
                    own.windows(2).all(|pair| pair[1].0 - pair[0].0 <= options.headway * 2),
                    "{hop:?} {own:?}"
                );
            }
        }
    });
}
