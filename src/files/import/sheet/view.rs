//! A sheet turned so that its stations run down, and without its blank rows and columns. So each reader is
//! written for one way round.

use std::fmt;

use super::clock::Meaning;
use super::sheet::Sheet;
use super::vocabulary::Role;
use crate::files::table::{CellRef, TextId};
use crate::model::{Duration, Id, IdVec, Time};

/// A faint time counts where it is this near to a sure one.
const NEAR: Duration = Duration::minutes(30);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StationsRun {
    #[default]
    Down,
    Across,
}

impl StationsRun {
    pub const BOTH: [Self; 2] = [Self::Down, Self::Across];

    pub fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Across => "across",
        }
    }
}

/// A whole row or column of a sheet, counted from 0. It reads as a spreadsheet heads it: `7` or `C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strip {
    Row(u32),
    Column(u32),
}

impl Strip {
    pub fn parse(text: &str) -> Option<Self> {
        let row = || text.parse::<u32>().ok()?.checked_sub(1).map(Self::Row);
        row().or_else(|| CellRef::column_named(text).map(Self::Column))
    }

    pub fn holds(self, cell: CellRef) -> bool {
        self == Self::Row(cell.row) || self == Self::Column(cell.column)
    }
}

impl fmt::Display for Strip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Row(row) => write!(f, "{}", u64::from(row) + 1),
            Self::Column(column) => f.write_str(&CellRef::column_name(column)),
        }
    }
}

pub struct View<'a> {
    pub sheet: &'a Sheet,
    pub stations_run: StationsRun,
    meanings: &'a IdVec<TextId, Meaning>,
    /// What the planner says that rows and columns hold.
    roles: &'a [(Role, Strip)],
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// Some files have a blank line after every row.
    usual_step: u32,
}

impl<'a> View<'a> {
    pub fn new(
        sheet: &'a Sheet,
        meanings: &'a IdVec<TextId, Meaning>,
        stations_run: StationsRun,
        roles: &'a [(Role, Strip)],
    ) -> Self {
        let is_read = |strip: Strip| !roles.contains(&(Role::Skip, strip));
        let (mut rows, mut is_filled) = (Vec::new(), vec![false; sheet.cells.width as usize]);
        for (cells, row) in sheet.cells.rows.iter().zip(0..) {
            if !cells.is_empty() && is_read(Strip::Row(row)) {
                rows.push(row);
                for (id, is_filled) in cells.iter().zip(&mut is_filled) {
                    *is_filled |= id.index() != 0;
                }
            }
        }
        let columns =
            (0..sheet.cells.width).filter(|&at| is_filled[at as usize] && is_read(Strip::Column(at)));
        let (rows, columns) = match stations_run {
            StationsRun::Down => (rows, columns.collect()),
            StationsRun::Across => (columns.collect(), rows),
        };
        let usual_step = rows.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(1);
        Self { sheet, stations_run, meanings, roles, rows, columns, usual_step }
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub fn cell(&self, row: usize, column: usize) -> CellRef {
        let (row, column) = (self.rows[row], self.columns[column]);
        match self.stations_run {
            StationsRun::Down => CellRef { row, column },
            StationsRun::Across => CellRef { row: column, column: row },
        }
    }

    #[inline]
    pub fn id(&self, row: usize, column: usize) -> TextId {
        self.sheet.cells.id(self.cell(row, column))
    }

    pub fn text(&self, row: usize, column: usize) -> &'a str {
        &self.sheet.cells.texts[self.id(row, column)]
    }

    #[inline]
    pub fn meaning(&self, row: usize, column: usize) -> Meaning {
        self.meanings[self.id(row, column)]
    }

    pub fn follows_a_blank(&self, row: usize) -> bool {
        row > 0 && self.rows[row] - self.rows[row - 1] > self.usual_step
    }

    pub fn role_of_row(&self, row: usize) -> Option<Role> {
        let is_across = self.stations_run == StationsRun::Across;
        self.role_of(if is_across { Strip::Column(self.rows[row]) } else { Strip::Row(self.rows[row]) })
    }

    pub fn role_of_column(&self, column: usize) -> Option<Role> {
        let (is_across, at) = (self.stations_run == StationsRun::Across, self.columns[column]);
        self.role_of(if is_across { Strip::Row(at) } else { Strip::Column(at) })
    }

    fn role_of(&self, strip: Strip) -> Option<Role> {
        self.roles.iter().rfind(|own| own.1 == strip).map(|own| own.0)
    }

    /// A row of faint times alone counts if each follows on from the row above or leads to the one below.
    pub fn has_times(&self, row: usize) -> bool {
        let meanings = (0..self.width()).map(|column| self.meaning(row, column));
        let is_beside = |column: usize, time: Time| {
            let beside = [row.checked_sub(1), Some(row + 1).filter(|&below| below < self.height())];
            beside.into_iter().flatten().any(|other| {
                let other = self.meaning(other, column);
                other.looks_like_a_time()
                    && other.time().is_some_and(|other| time.round_the_clock_to(other).abs() <= NEAR)
            })
        };
        let faint = meanings.clone().enumerate().filter_map(|(column, meaning)| match meaning {
            Meaning::Faint(time) => Some(is_beside(column, time)),
            _ => None,
        });
        meanings.clone().any(Meaning::looks_like_a_time) || faint.reduce(|all, own| all && own) == Some(true)
    }

    /// The different texts in some cells of a row, in order.
    pub fn texts(&self, row: usize, columns: impl Iterator<Item = usize>) -> Vec<&'a str> {
        let mut texts =
            Vec::from_iter(columns.map(|column| self.text(row, column)).filter(|text| !text.is_empty()));
        texts.dedup();
        texts
    }
}
