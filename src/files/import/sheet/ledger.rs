//! What became of each cell of a sheet, so that no time is lost without a word.

use std::collections::BTreeSet;

use super::clock::Meaning;
use super::sheet::Sheet;
use crate::files::table::{CellRef, TextId};
use crate::model::IdVec;
use crate::project::{FileProblem, SheetProblem};

const CELLS_NAMED: usize = 5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Use {
    #[default]
    None,
    Station,
    /// The number of a train, or of its vehicle.
    Train,
    Time,
    /// A title, or what names a line or days.
    Label,
    /// A time of no passenger train: a depot move, a running time, or one that the planner skips.
    SetAside,
    /// A time of a train that has a fault, or of none.
    LeftOut,
    Fault,
}

impl Use {
    pub const SHOWN: [Self; 7] =
        [Self::Station, Self::Train, Self::Label, Self::Time, Self::SetAside, Self::LeftOut, Self::Fault];

    pub fn describe(self) -> &'static str {
        match self {
            Self::None => "not read",
            Self::Station => "stations",
            Self::Train => "trains",
            Self::Time => "times used",
            Self::Label => "titles",
            Self::SetAside => "set aside",
            Self::LeftOut => "left out",
            Self::Fault => "faults",
        }
    }
}

#[derive(Default)]
pub struct Uses {
    cells: Vec<Vec<Use>>,
    counts: [usize; Use::SHOWN.len() + 1],
}

impl Uses {
    pub fn of(&self, cell: CellRef) -> Use {
        let own = self.cells.get(cell.row as usize).and_then(|row| row.get(cell.column as usize));
        own.copied().unwrap_or_default()
    }

    pub fn count(&self, wanted: Use) -> usize {
        self.counts[wanted as usize]
    }
}

pub struct Ledger<'a> {
    pub sheet: &'a Sheet,
    uses: Uses,
    problems: Vec<FileProblem>,
    notes: BTreeSet<&'a str>,
    unknown_days: BTreeSet<&'a str>,
    pub empty_trains: usize,
}

impl<'a> Ledger<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let cells = sheet.cells.rows.iter().map(|row| vec![Use::None; row.len()]).collect();
        let uses = Uses { cells, ..Uses::default() };
        Self {
            sheet,
            uses,
            problems: Vec::new(),
            notes: BTreeSet::new(),
            unknown_days: BTreeSet::new(),
            empty_trains: 0,
        }
    }

    /// A blank cell has no use.
    pub fn mark(&mut self, cell: CellRef, used: Use) {
        if !self.sheet.cells.text(cell).is_empty() {
            self.uses.cells[cell.row as usize][cell.column as usize] = used;
        }
    }

    pub fn mark_unless_used(&mut self, cell: CellRef, used: Use) {
        if self.use_of(cell) == Use::None {
            self.mark(cell, used);
        }
    }

    pub fn use_of(&self, cell: CellRef) -> Use {
        self.uses.of(cell)
    }

    pub fn report(&mut self, cell: Option<CellRef>, problem: SheetProblem) {
        self.problems.push(self.sheet.problem(cell, problem));
    }

    pub fn fault(&mut self, cell: CellRef, problem: SheetProblem) {
        self.mark(cell, Use::Fault);
        self.report(Some(cell), problem);
    }

    /// A remark among the times, which only a person can act on.
    pub fn note(&mut self, cell: CellRef) {
        self.notes.insert(self.sheet.cells.text(cell));
    }

    /// Each text is reported once.
    pub fn unknown_days(&mut self, cell: CellRef) {
        let text = self.sheet.cells.text(cell);
        if !text.is_empty() && self.unknown_days.insert(text) && self.unknown_days.len() <= CELLS_NAMED {
            self.report(Some(cell), SheetProblem::UnknownDays { text: text.to_string() });
        }
    }

    /// Names the times that nothing has used, unless they are meant to be skipped.
    pub fn close(
        mut self,
        meanings: &IdVec<TextId, Meaning>,
        is_skipped: impl Fn(CellRef) -> bool,
    ) -> (Uses, Vec<FileProblem>) {
        let (mut count, mut cells) = (0, Vec::new());
        for ((ids, uses), row) in self.sheet.cells.rows.iter().zip(&mut self.uses.cells).zip(0..) {
            for ((&id, used), column) in ids.iter().zip(uses).zip(0..) {
                let cell = CellRef { row, column };
                if *used != Use::None || !meanings[id].looks_like_a_time() {
                    continue;
                }
                *used = if is_skipped(cell) { Use::SetAside } else { Use::LeftOut };
                if *used == Use::LeftOut {
                    count += 1;
                    cells.extend((count <= CELLS_NAMED).then(|| cell.to_string()));
                }
            }
        }
        if count > 0 {
            self.report(None, SheetProblem::TimesUnused { count, cells });
        }
        if self.empty_trains > 0 {
            self.report(None, SheetProblem::EmptyTrains { count: self.empty_trains });
        }
        if !self.notes.is_empty() {
            let notes = self.notes.iter().map(|note| format!("\"{note}\"")).collect();
            self.report(None, SheetProblem::NotesUnread { notes });
        }
        for &used in self.uses.cells.iter().flatten() {
            self.uses.counts[used as usize] += 1;
        }
        (self.uses, self.problems)
    }
}
