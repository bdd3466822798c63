//! Reads a table by column name, as people and spreadsheets save it.

use std::fmt::Display;
use std::io::{Cursor, Read};
use std::path::Path;

use csv::StringRecord;

use super::cell::{parse_number, parse_time};
use super::header::{Column, Header, clean};
use super::spreadsheet::open_as_csv;
use super::writing::unguarded;
use crate::files::io::{Bounded, Error, Result, Text};
use crate::model::{Duration, Time};
use crate::project::{FileProblem, FileProblemKind};

const HEADER_WITHIN_BYTES: u64 = 1 << 16;
/// A blank row that is put after the last, so that a quotation which swallows it is known to be open.
const END_MARK: u8 = 0x1a;

pub struct Table<'a> {
    file: String,
    pub header: Header,
    /// Set when the encoding had to be guessed.
    pub encoding_problem: Option<FileProblem>,
    reader: csv::Reader<Box<dyn Read + 'a>>,
    row: StringRecord,
    line: u64,
    /// Typed by a person, so cells beyond the header are a mistake and not a feed's sloppiness.
    typed: bool,
}

impl<'a> Table<'a> {
    /// Opens a table that a planner made.
    pub fn open(path: &Path, required: &[&str]) -> Result<Self> {
        let choose = |start: &[u8]| Ok((Header::find(&path.display().to_string(), start, required)?, ()));
        Ok(Self::open_with(path, open_as_csv(path)?, choose)?.0)
    }

    /// The same, where `choose` finds the header in the start of the text, and whatever else it likes.
    pub fn open_with<T>(
        path: &Path,
        bytes: impl Read + 'a,
        choose: impl FnOnce(&[u8]) -> Result<(Header, T)>,
    ) -> Result<(Self, T)> {
        let (table, found) = Self::under_header(path.display().to_string(), bytes, choose)?;
        Ok((Self { typed: true, ..table }, found))
    }

    pub fn new(file: String, bytes: impl Read + 'a, required: &[&str]) -> Result<Self> {
        Ok(Self::under_header(file.clone(), bytes, |start| Ok((Header::find(&file, start, required)?, ())))?
            .0)
    }

    fn under_header<T>(
        file: String,
        bytes: impl Read + 'a,
        choose: impl FnOnce(&[u8]) -> Result<(Header, T)>,
    ) -> Result<(Self, T)> {
        let mut text = Text::decode(bytes).map_err(|error| Error::new(&file, error))?;
        let mut start = Vec::new();
        let read = text.reader.by_ref().take(HEADER_WITHIN_BYTES).read_to_end(&mut start);
        read.map_err(|error| Error::new(&file, error))?;
        let (header, found) = choose(&start)?;
        let rows = Cursor::new(start.split_off(header.end))
            .chain(Bounded::rows(text.reader))
            .chain(Cursor::new([header.line_end, END_MARK, header.line_end]));
        let table = Self {
            encoding_problem: text.guess.map(|guess| guess.in_file(&file)),
            reader: header.reader(Box::new(rows) as Box<dyn Read>),
            row: StringRecord::new(),
            line: header.line,
            typed: false,
            file,
            header,
        };
        Ok((table, found))
    }

    pub fn columns<const N: usize>(&self, names: [&'static str; N]) -> [Column; N] {
        names.map(|name| self.header.column(name))
    }

    /// Refuses a header that lacks an optional column but has one that is named much like it.
    pub fn refuse_lookalike(&self, column: Column, word: &str) -> Result<()> {
        match self.header.names.iter().find(|name| column.position.is_none() && name.contains(word)) {
            Some(name) => Err(self
                .error(format_args!("the column {name} is not read; should it be called {}?", column.name))),
            None => Ok(()),
        }
    }

    /// Moves to the next row that is not blank; false at the end.
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            let before = self.reader.position().line();
            let read = self.reader.read_record(&mut self.row);
            let after = self.reader.position();
            self.line = self.header.line
                + if self.header.line_end == b'\n' { after.line() - 1 } else { after.record() };
            let spans_lines = after.line() > before + 1;
            match read {
                Ok(false) => return Ok(false),
                Ok(true) if self.row.iter().all(|cell| clean(cell).is_empty()) => continue,
                Ok(true) => {}
                Err(error) if error.is_io_error() => {
                    return Err(Error::new(&self.file, error).at_line(self.header.line + before));
                }
                Err(_) => return Err(self.error("the text stops being UTF-8 here; save the file as UTF-8")),
            }
            let width = self.header.names.len();
            let swallows_rows = |cell: &str| {
                cell.contains('\n') && cell.matches(self.header.delimiter as char).count() >= width
            };
            let is_open = self.row.as_slice().as_bytes().ends_with(&[END_MARK, self.header.line_end]);
            if is_open || spans_lines && self.row.iter().any(swallows_rows) {
                self.line = self.header.line + before;
                return Err(self.error("a quotation mark opens here and is not closed"));
            }
            if self.typed && self.row.iter().skip(width).any(|cell| !clean(cell).is_empty()) {
                return Err(self.error(format_args!(
                    "this row has {} cells, but the header has {width}",
                    self.row.len()
                )));
            }
            return Ok(true);
        }
    }

    /// Reads every row. One that `read` rejects is left out and named in `problems`.
    pub fn skipping_bad_rows(
        &mut self,
        problems: &mut Vec<FileProblem>,
        mut read: impl FnMut(&Self) -> Result<()>,
    ) -> Result<()> {
        problems.extend(self.encoding_problem.take());
        while self.advance()? {
            if let Err(error) = read(self) {
                problems.push(error.into_problem(|cause| FileProblemKind::RowLeftOut { cause }));
            }
        }
        Ok(())
    }

    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    /// An error at the current row.
    pub fn error(&self, cause: impl Display) -> Error {
        Error::new(&self.file, cause).at_line(self.line)
    }

    pub fn cell(&self, column: Column) -> &str {
        let cell = column.position.and_then(|position| self.row.get(position)).map_or("", clean);
        if self.typed { unguarded(cell) } else { cell }
    }

    /// Every cell of the row under the header.
    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.header.names.len()).map(|at| self.cell(Column::at(Some(at), "a cell")))
    }

    pub fn filled(&self, column: Column) -> Result<&str> {
        let cell = self.cell(column);
        if cell.is_empty() { Err(self.error(format_args!("{} is blank", column.name))) } else { Ok(cell) }
    }

    /// Reads a cell with `parse`, whose complaint becomes the cause.
    pub fn read<T>(&self, column: Column, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T> {
        parse(self.filled(column)?).map_err(|cause| self.error(format_args!("{}: {cause}", column.name)))
    }

    pub fn unless_blank<T>(
        &self,
        column: Column,
        read: impl FnOnce(&Self, Column) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.cell(column).is_empty() { Ok(None) } else { read(self, column).map(Some) }
    }

    pub fn number(&self, column: Column) -> Result<f64> {
        self.read(column, |cell| parse_number(cell, self.header.delimiter == b',' || !self.typed))
    }

    pub fn whole<T: TryFrom<i64>>(&self, column: Column) -> Result<T> {
        let number = match self.cell(column).parse::<i32>() {
            Ok(plain) => f64::from(plain),
            Err(_) => self.number(column)?,
        };
        let complain =
            |what: &str| self.error(format_args!("{}: \"{}\" is {what}", column.name, self.cell(column)));
        if number.fract() != 0.0 {
            return Err(complain("not a whole number"));
        }
        T::try_from(number as i64).map_err(|_| complain("out of range"))
    }

    pub fn seconds(&self, column: Column) -> Result<Duration> {
        let seconds = self.whole(column)?;
        self.read(column, |_| Duration::checked(seconds))
    }

    /// As a feed means it, so `00:20` is in the morning.
    pub fn time(&self, column: Column) -> Result<Time> {
        self.read(column, |cell| parse_time(cell).ok_or_else(|| Time::complaint(cell)))
    }
}
