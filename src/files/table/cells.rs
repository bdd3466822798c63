//! A whole sheet in memory, for a table whose layout has to be worked out. Equal texts are kept once.

use std::fmt;

use rustc_hash::FxHashMap;

use super::header::{DELIMITERS, clean};
use super::writing::unguarded;
use crate::model::{Id, IdVec, Time, capacity, id_types};

/// The delimiter is judged on this many rows.
const SAMPLE_ROWS: usize = 200;

id_types!(
    /// One of the different texts of a sheet.
    TextId
);

/// Counted from 0. It reads as a spreadsheet names it: `C7`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellRef {
    pub row: u32,
    pub column: u32,
}

impl CellRef {
    pub fn named(name: &str) -> Option<Self> {
        let (column, row) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        Some(Self { row: row.parse::<u32>().ok()?.checked_sub(1)?, column: Self::column_named(column)? })
    }

    pub fn column_name(column: u32) -> String {
        let last = char::from(b'A' + (column % 26) as u8);
        format!("{}{last}", (column / 26).checked_sub(1).map(Self::column_name).unwrap_or_default())
    }

    pub fn column_named(name: &str) -> Option<u32> {
        let digit = |letter: char| letter.to_digit(36)?.checked_sub(9).filter(|&digit| digit > 0);
        name.chars()
            .try_fold(0_u32, |sum, letter| sum.checked_mul(26)?.checked_add(digit(letter)?))?
            .checked_sub(1)
    }
}

impl fmt::Display for CellRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Self::column_name(self.column), u64::from(self.row) + 1)
    }
}

pub struct Cells {
    /// Each ends at its last filled cell.
    pub rows: Vec<Vec<TextId>>,
    /// The first is the blank.
    pub texts: IdVec<TextId, String>,
    pub width: u32,
}

impl Cells {
    #[inline]
    pub fn id(&self, at: CellRef) -> TextId {
        let own = self.rows.get(at.row as usize).and_then(|row| row.get(at.column as usize));
        own.copied().unwrap_or(TextId::new(0))
    }

    pub fn text(&self, at: CellRef) -> &str {
        &self.texts[self.id(at)]
    }

    /// Rows are numbered as a spreadsheet that opens the text would number them.
    pub fn of_csv(text: &str) -> Result<Self, (CellRef, String)> {
        let delimiter = DELIMITERS.into_iter().rev().max_by_key(|&delimiter| whole_cells(text, delimiter));
        let mut reader = csv_reader(text, delimiter.unwrap_or(b','));
        let (mut builder, mut record, mut row) = (CellsBuilder::default(), csv::StringRecord::new(), 0_u32);
        loop {
            row = row.saturating_add(line_breaks_around(text, reader.position().byte() as usize));
            match reader.read_record(&mut record) {
                Ok(true) => {}
                Ok(false) => return Ok(builder.cells),
                Err(error) => return Err((CellRef { row, column: 0 }, error.to_string())),
            }
            for (cell, column) in record.iter().zip(0..) {
                let at = CellRef { row, column };
                builder.set(at, unguarded(clean(cell))).map_err(|cause| (at, cause))?;
            }
        }
    }

    /// Gives the cells of each merged region its text. A time stays in one cell, as it is one time.
    pub(super) fn fill_merged(&mut self, regions: impl Iterator<Item = [CellRef; 2]>) {
        // Regions do not overlap in a sound file, so together they are no larger than the sheet.
        let mut room = self.rows.len() as u64 * u64::from(self.width);
        for [first, last] in regions {
            let id = self.id(first);
            if id.index() == 0 || Time::parse_loosely(&self.texts[id]).is_some() {
                continue;
            }
            let columns = first.column as usize..(last.column.min(self.width - 1) as usize + 1);
            let rows = self.rows.iter_mut().take(last.row as usize + 1).skip(first.row as usize);
            for row in rows.filter(|_| !columns.is_empty()) {
                let Some(left) = room.checked_sub(columns.len() as u64) else { return };
                room = left;
                row.resize(row.len().max(columns.end), TextId::new(0));
                row[columns.clone()].fill(id);
            }
        }
    }
}

fn csv_reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// How many of the first cells come out with no other delimiter in them, a decimal comma aside.
fn whole_cells(text: &str, delimiter: u8) -> usize {
    let is_whole = |cell: &&str| {
        let cell = cell.trim();
        cell.len() == 1 || !cell.bytes().any(|byte| DELIMITERS.contains(&byte)) || {
            delimiter != b',' && cell.replacen(',', ".", 1).parse::<f64>().is_ok()
        }
    };
    let rows = csv_reader(text, delimiter).into_records().take(SAMPLE_ROWS).flatten();
    rows.map(|row| row.iter().filter(|cell| !cell.trim().is_empty()).filter(is_whole).count()).sum()
}

/// The parser passes over blank lines, which a spreadsheet shows as rows.
fn line_breaks_around(text: &str, at: usize) -> u32 {
    let is_break = |byte: &&u8| b"\r\n".contains(byte);
    let (before, after) = text.as_bytes().split_at(at.min(text.len()));
    let start = before.len() - before.iter().rev().take_while(is_break).count();
    let breaks = &text.as_bytes()[start..before.len() + after.iter().take_while(is_break).count()];
    (breaks.len() - breaks.windows(2).filter(|pair| pair == b"\r\n").count()) as u32
}

pub(super) struct CellsBuilder {
    pub cells: Cells,
    ids: FxHashMap<String, TextId>,
}

impl Default for CellsBuilder {
    fn default() -> Self {
        let cells = Cells { rows: Vec::new(), texts: vec![String::new()].into(), width: 0 };
        Self { cells, ids: FxHashMap::default() }
    }
}

impl CellsBuilder {
    pub fn set(&mut self, at: CellRef, text: &str) -> Result<(), String> {
        let (text, cells) = (text.trim(), &mut self.cells);
        if text.is_empty() {
            return Ok(());
        }
        let (row, column) = (at.row as usize, at.column as usize);
        let (height, width) = (cells.rows.len().max(row + 1), cells.width.max(at.column.saturating_add(1)));
        capacity::CELLS.allow(height as u64 * u64::from(width))?;
        capacity::SHEET_ROWS.allow(height)?;
        let id = self.ids.get(text).copied().unwrap_or_else(|| {
            let id = cells.texts.push(text.to_string());
            self.ids.insert(text.to_string(), id);
            id
        });
        cells.width = width;
        cells.rows.resize_with(height, Vec::new);
        let own = &mut cells.rows[row];
        own.resize(own.len().max(column + 1), TextId::new(0));
        own[column] = id;
        Ok(())
    }
}
