//! Writes tables as operators do: CSV in any encoding or workbooks, with times in any notation.

use std::path::Path;

use fastrand::Rng;
use rust_xlsxwriter::{Format, Workbook};

use super::railway::Railway;
use super::*;
use crate::model::Time;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Blank,
    Text(String),
    Time(Time),
    /// It is merged with the cell above, or with the one to its left.
    Merged {
        is_below: bool,
    },
}

pub type Rows = Vec<Vec<Cell>>;

pub fn text(text: impl ToString) -> Cell {
    Cell::Text(text.to_string())
}

pub fn transposed(rows: &Rows) -> Rows {
    let turned = |row: &Vec<Cell>, at: usize| match row.get(at).cloned().unwrap_or(Cell::Blank) {
        Cell::Merged { is_below } => Cell::Merged { is_below: !is_below },
        cell => cell,
    };
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    (0..width).map(|at| rows.iter().map(|row| turned(row, at)).collect()).collect()
}

pub fn times_in(sheets: &[(String, Rows)]) -> usize {
    sheets
        .iter()
        .flat_map(|sheet| sheet.1.iter().flatten())
        .filter(|cell| matches!(cell, Cell::Time(_)))
        .count()
}

#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Text,
    Padded,
    Digits,
    Fraction,
    Excel,
}

pub struct Paper {
    pub is_workbook: bool,
    /// `None` for another in each cell.
    notation: Option<Notation>,
    wraps_at_midnight: bool,
    has_seconds: bool,
    delimiter: u8,
    encoding: &'static encoding_rs::Encoding,
}

impl Paper {
    pub fn random(random: &mut Rng, railway: &Railway) -> Self {
        use Notation::*;
        let is_workbook = random.bool();
        let notations = [Some(Text), Some(Padded), Some(Digits), Some(Fraction), Some(Excel), None];
        let encodings = [encoding_rs::UTF_8, encoding_rs::UTF_16LE, railway.language.encoding];
        Self {
            is_workbook,
            notation: notations[random.usize(..if is_workbook { 6 } else { 4 })],
            wraps_at_midnight: random.bool(),
            has_seconds: railway.has_seconds,
            delimiter: b",;\t"[random.usize(..3)],
            encoding: encodings[random.usize(..3)],
        }
    }

    fn seconds(&self, time: Time) -> i32 {
        if self.wraps_at_midnight { time.seconds() % 86_400 } else { time.seconds() }
    }

    fn words(&self, time: Time, notation: Notation) -> String {
        let all = self.seconds(time);
        let (hours, minutes, seconds) = (all / 3600, all / 60 % 60, all % 60);
        let tail =
            |between: &str| if self.has_seconds { format!("{between}{seconds:02}") } else { String::new() };
        match notation {
            Notation::Text | Notation::Excel => format!("{hours}:{minutes:02}{}", tail(":")),
            Notation::Padded => format!(" {hours:02}:{minutes:02}:{seconds:02}"),
            Notation::Digits => format!("{hours:02}{minutes:02}{}", tail("")),
            Notation::Fraction => format!("{:.9}", f64::from(all) / 86_400.0),
        }
    }

    /// One workbook, or a CSV file for each sheet.
    pub fn write(&self, folder: &Path, sheets: &[(String, Rows)]) -> Vec<PathBuf> {
        match self.is_workbook {
            true => vec![self.workbook(folder, sheets)],
            false => {
                sheets.iter().map(|(name, rows)| self.csv(folder.join(format!("{name}.csv")), rows)).collect()
            }
        }
    }

    fn csv(&self, path: PathBuf, rows: &Rows) -> PathBuf {
        let mut writer = csv::WriterBuilder::new().delimiter(self.delimiter).from_writer(Vec::new());
        let width = rows.iter().map(Vec::len).max().unwrap();
        for row in rows {
            let words = |at: usize| match row.get(at) {
                Some(Cell::Text(text)) => text.clone(),
                Some(&Cell::Time(time)) => self.words(time, self.notation.unwrap()),
                _ => String::new(),
            };
            writer.write_record((0..width).map(words)).unwrap();
        }
        let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let bytes = match self.encoding == encoding_rs::UTF_16LE {
            true => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            false => self.encoding.encode(&text).0.into_owned(),
        };
        std::fs::write(&path, bytes).unwrap();
        path
    }

    fn workbook(&self, folder: &Path, sheets: &[(String, Rows)]) -> PathBuf {
        let (mut book, plain, clock) = (Workbook::new(), Format::new(), Format::new().set_num_format("h:mm"));
        for (name, rows) in sheets {
            let sheet = book.add_worksheet().set_name(name.replace("Monday to Friday", "Mon-Fri")).unwrap();
            let merges = |row: usize, column: usize, is_below: bool| {
                rows.get(row).and_then(|row| row.get(column)) == Some(&Cell::Merged { is_below })
            };
            for (row, column, cell) in rows
                .iter()
                .enumerate()
                .flat_map(|(row, cells)| cells.iter().enumerate().map(move |own| (row, own.0, own.1)))
            {
                let down = (row + 1..).take_while(|&row| merges(row, column, true)).count();
                let across = (column + 1..).take_while(|&column| merges(row, column, false)).count();
                let mixed = [Notation::Text, Notation::Fraction, Notation::Excel][(row * 7 + column) % 3];
                let (row, column) = (row as u32, column as u16);
                let days = |time: Time| f64::from(self.seconds(time)) / 86_400.0;
                match (cell, self.notation.unwrap_or(mixed)) {
                    (Cell::Text(text), _) if down + across > 0 => sheet.merge_range(
                        row,
                        column,
                        row + down as u32,
                        column + across as u16,
                        text,
                        &plain,
                    ),
                    (Cell::Text(text), _) => sheet.write_string(row, column, text),
                    (&Cell::Time(time), Notation::Excel) => {
                        sheet.write_number_with_format(row, column, days(time), &clock)
                    }
                    (&Cell::Time(time), Notation::Fraction) => sheet.write_number(row, column, days(time)),
                    (&Cell::Time(time), notation) => {
                        sheet.write_string(row, column, self.words(time, notation))
                    }
                    _ => continue,
                }
                .unwrap();
            }
        }
        let path = folder.join("book.xlsx");
        book.save(&path).unwrap();
        path
    }
}
