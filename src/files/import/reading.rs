//! Tells what kind of table a sheet holds, and which way round, and has it read.

use super::correction::{Settings, SheetKind};
use super::grid::{self, Block};
use super::records::{FirstLast, ListColumns, Section, read_list, sections};
use super::sheet::{
    Ledger, Meaning, Notation, Role, Sheet, Stations, StationsRun, Strip, Table, Tables, Uses, View,
};
use crate::files::table::{CellRef, Cells, TextId};
use crate::model::{Id, IdVec, Time};
use crate::project::{FileProblem, SheetProblem};

/// A grid whose other way round is this likely too is in doubt.
const NEAR_TIE: f64 = 0.85;
const HEADER_WITHIN_ROWS: u32 = 30;

/// How a sheet was read.
pub struct Reading {
    pub kind: SheetKind,
    pub stations_run: StationsRun,
    pub times: Notation,
    pub uses: Uses,
    has_pm: bool,
}

impl Reading {
    /// On the clock; its train may take it past 24:00.
    pub fn time_in(&self, text: &str) -> Option<Time> {
        Meaning::of(text, self.times, self.has_pm).time()
    }

    /// `grid, stations down`.
    pub fn describe(&self) -> String {
        match (self.kind, self.stations_run) {
            (SheetKind::Grid, run) => format!("grid, stations {}", run.name()),
            (SheetKind::None, _) | (_, StationsRun::Down) => self.kind.describe().to_string(),
            (kind, StationsRun::Across) => format!("{}, across", kind.describe()),
        }
    }
}

enum Records {
    List(ListColumns),
    FirstLast(FirstLast),
}

enum Layout {
    Grid(Vec<Block>),
    Records(Vec<(Section, Records)>),
}

pub fn read_sheet(
    sheet: &Sheet,
    settings: &Settings,
    stations: &mut Stations<'_>,
    problems: &mut Vec<FileProblem>,
) -> (Reading, Vec<Table>) {
    let mut ledger = Ledger::new(sheet);
    let (times, other_times) =
        settings.times.map_or_else(|| guess_notation(&sheet.cells, settings), |times| (times, None));
    let has_pm = sheet.cells.texts.iter().any(|text| Meaning::says_pm(text));
    let meanings: IdVec<TextId, Meaning> =
        sheet.cells.texts.iter().map(|text| Meaning::of(text, times, has_pm)).collect();
    let ways =
        StationsRun::BOTH.into_iter().filter(|&run| settings.stations_run.is_none_or(|stated| stated == run));
    let views = Vec::from_iter(ways.map(|run| View::new(sheet, &meanings, run, &settings.roles)));

    let layout = match settings.kind {
        Some(SheetKind::None) => None,
        Some(SheetKind::Grid) => as_grid(&views, stations, &mut ledger),
        Some(kind) => as_records(&views, Some(kind)),
        None => as_records(&views, None).or_else(|| as_grid(&views, stations, &mut ledger)),
    };
    let (kind, tables) = match &layout {
        None => (SheetKind::None, Vec::new()),
        Some((view, Layout::Grid(blocks))) => {
            (SheetKind::Grid, grid::read(view, blocks, stations, &mut ledger))
        }
        Some((view, Layout::Records(sections))) => {
            let (mut kind, mut tables) = (SheetKind::List, Tables::default());
            for (section, records) in sections {
                match records {
                    Records::List(columns) => {
                        read_list(view, section, columns, stations, &mut tables, &mut ledger)
                    }
                    Records::FirstLast(columns) => {
                        kind = SheetKind::FirstLast;
                        columns.read(view, section, stations, &mut tables, &mut ledger);
                    }
                }
            }
            (kind, tables.all)
        }
    };
    if let Some(other) = other_times.filter(|_| layout.is_some()) {
        let [taken, other] = [times, other].map(|notation| format!("as {}", notation.describe()));
        ledger.report(None, SheetProblem::TwoWays { taken, other, remedy: "--times settles it" });
    }
    if layout.is_none() && settings.kind != Some(SheetKind::None) {
        ledger.report(None, SheetProblem::NoTimes);
    }
    let is_skipped = |cell: CellRef| {
        let is_of_no_times = |&(role, strip): &(Role, Strip)| !role.holds_times() && strip.holds(cell);
        settings.kind == Some(SheetKind::None) || settings.roles.iter().any(is_of_no_times)
    };
    let (uses, own_problems) = ledger.close(&meanings, is_skipped);
    problems.extend(own_problems);
    let stations_run = layout.map_or(views[0].stations_run, |(view, _)| view.stations_run);
    (Reading { kind, stations_run, times, uses, has_pm }, tables)
}

/// From the columns that are titled as times, if there are any: ids and distances would mislead.
fn guess_notation(cells: &Cells, settings: &Settings) -> (Notation, Option<Notation>) {
    let titled_in = |row: u32| {
        let is_titled = |&column: &u32| {
            Role::of_time_title(cells.text(CellRef { row, column })).is_some_and(Role::holds_times)
        };
        let mut filled = Vec::from_iter((0..cells.width).map(|column| cells.text(CellRef { row, column })));
        filled.retain(|text| !text.is_empty());
        filled.dedup();
        Some(Vec::from_iter((0..cells.width).filter(is_titled).map(Strip::Column)))
            .filter(|columns| !columns.is_empty() && filled.len() > 1)
    };
    let stated = Vec::from_iter(settings.roles.iter().filter(|own| own.0.holds_times()).map(|own| own.1));
    let titled =
        || (0..HEADER_WITHIN_ROWS).filter(|_| cells.width < 64).find_map(titled_in).unwrap_or_default();
    let strips = if stated.is_empty() { titled() } else { stated };
    let (mut all, mut of_times) = (vec![0; cells.texts.len()], vec![0; cells.texts.len()]);
    for (ids, row) in cells.rows.iter().zip(0..) {
        for (id, column) in ids.iter().zip(0..) {
            all[id.index()] += 1;
            of_times[id.index()] +=
                usize::from(strips.iter().any(|strip| strip.holds(CellRef { row, column })));
        }
    }
    let is_figure =
        |text: &str| text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(char::is_alphabetic);
    let titled = || cells.texts.iter().zip(&of_times).skip(1);
    let figures: usize = titled().filter(|own| is_figure(own.0)).map(|own| own.1).sum();
    let counts = if figures > 1 && figures * 2 >= titled().map(|own| own.1).sum() { of_times } else { all };
    Notation::guess(cells.texts.iter().map(String::as_str).zip(counts).filter(|own| own.1 > 0))
}

/// A reading by titles is better than one by content, and then one with the header on top.
fn as_records<'v, 'a>(views: &'v [View<'a>], stated: Option<SheetKind>) -> Option<(&'v View<'a>, Layout)> {
    let reading = |view: &'v View<'a>| {
        let (sections, is_stated) = (sections(view), stated.is_some());
        let rows: usize = sections.iter().map(|section| section.rows.len()).sum();
        let records = |section: Section| {
            let first_last = || FirstLast::of(view, &section, is_stated).map(Records::FirstLast);
            let list = || ListColumns::of(view, &section, is_stated).map(Records::List);
            let records = match stated {
                Some(SheetKind::FirstLast) => first_last(),
                Some(_) => list(),
                None => first_last().or_else(list),
            };
            Some((section, records?))
        };
        let read = Vec::from_iter(sections.into_iter().filter_map(records));
        let is_most = read.iter().map(|(section, _)| section.rows.len()).sum::<usize>() * 2 > rows;
        let is_titled =
            read.iter().all(|(_, records)| !matches!(records, Records::List(columns) if !columns.is_titled));
        is_most.then_some((is_titled, view, Layout::Records(read)))
    };
    let best = views.iter().rev().filter_map(reading).max_by_key(|reading| reading.0);
    best.map(|(_, view, layout)| (view, layout))
}

fn as_grid<'v, 'a>(
    views: &'v [View<'a>],
    stations: &Stations<'_>,
    ledger: &mut Ledger<'_>,
) -> Option<(&'v View<'a>, Layout)> {
    let blocks = Vec::from_iter(views.iter().map(|view| grid::blocks(view, stations)));
    let likenesses = grid::likenesses(views, &blocks);
    let mut readings = Vec::from_iter(
        likenesses
            .into_iter()
            .zip(views)
            .zip(blocks)
            .map(|((likeness, view), blocks)| (likeness, view, blocks)),
    );
    readings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut readings = readings.into_iter().filter(|reading| reading.0 > 0.0);
    let (likeness, view, blocks) = readings.next()?;
    if let Some((_, other, _)) = readings.next().filter(|other| other.0 > likeness * NEAR_TIE) {
        let [taken, other] =
            [view, other].map(|view| format!("with the stations {}", view.stations_run.name()));
        ledger.report(None, SheetProblem::TwoWays { taken, other, remedy: "--stations-run settles it" });
    }
    Some((view, Layout::Grid(blocks)))
}
