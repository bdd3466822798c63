//! Reads a table by column name, as people and spreadsheets save it.

use std::fmt::Display;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use csv::{ReaderBuilder, StringRecord, Terminator};
use unicode_normalization::UnicodeNormalization;

use super::text::Text;
use super::{Error, Result};
use crate::model::{Duration, Time};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// A title and remarks may stand above the header.
const HEADER_WITHIN_LINES: usize = 30;
const HEADER_WITHIN_BYTES: u64 = 1 << 16;

/// A column that the file may lack, in which case all its cells are blank.
#[derive(Clone, Copy)]
pub struct Column {
    pub position: Option<usize>,
    name: &'static str,
}

/// How a table is laid out.
pub struct Header {
    pub delimiter: u8,
    pub line_end: u8,
    /// Where the first row starts, in bytes.
    pub end: usize,
    line: u64,
    names: Vec<String>,
}

impl Header {
    /// Finds the first line that has all the `required` columns.
    pub fn find(file: &str, start: &[u8], required: &[&str]) -> Result<Self> {
        let line_end = if start.contains(&b'\n') || !start.contains(&b'\r') { b'\n' } else { b'\r' };
        let mut closest: Option<(Self, Vec<&str>)> = None;
        let mut end = 0;
        for (text, line) in start.split_inclusive(|&byte| byte == line_end).take(HEADER_WITHIN_LINES).zip(1..)
        {
            end += text.len();
            for delimiter in DELIMITERS {
                let mut header = Self { delimiter, line_end, end, line, names: Vec::new() };
                let Some(Ok(cells)) = header.reader(text).byte_records().next() else { continue };
                let fold = |cell: &[u8]| {
                    clean(&String::from_utf8_lossy(cell)).to_lowercase().replace([' ', '-', '\u{a0}'], "_")
                };
                header.names = cells.iter().map(fold).collect();
                let missing: Vec<&str> = required.iter().copied().filter(|&name| !header.has(name)).collect();
                if missing.is_empty() {
                    let twice =
                        required.iter().find(|&&name| header.names.iter().filter(|&n| n == name).count() > 1);
                    return match twice {
                        Some(name) => {
                            Err(Error::new(file, format_args!("two columns are called {name}")).at_line(line))
                        }
                        None => Ok(header),
                    };
                }
                if closest.as_ref().is_none_or(|(_, fewest)| missing.len() < fewest.len()) {
                    closest = Some((header, missing));
                }
            }
        }
        Err(match closest.filter(|_| !start.trim_ascii().is_empty()) {
            Some((header, missing)) => {
                let cause = format!(
                    "no column called {}; the header needs {}",
                    missing.join(" or "),
                    required.join(",")
                );
                Error::new(file, cause).at_line(header.line)
            }
            None => Error::new(file, "the file is empty"),
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    pub fn column(&self, name: &'static str) -> Column {
        Column { position: self.names.iter().position(|own| own == name), name }
    }

    pub fn reader<R: Read>(&self, rows: R) -> csv::Reader<R> {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.delimiter);
        builder.terminator(Terminator::Any(self.line_end)).from_reader(rows)
    }
}

/// A cell without its padding, or the quotes that padding hid from the parser.
pub fn clean(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}');
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| !cell.starts_with('"')).unwrap_or(trimmed)
}

pub struct Table<'a> {
    file: String,
    pub header: Header,
    /// A remark for the planner, when the encoding had to be guessed.
    pub remark: Option<Error>,
    reader: csv::Reader<Box<dyn Read + 'a>>,
    row: StringRecord,
    line: u64,
    /// Typed by a person, so cells beyond the header are a mistake and not a feed's sloppiness.
    typed: bool,
}

impl<'a> Table<'a> {
    /// Opens a table that a planner made.
    pub fn open(path: &Path, required: &[&str]) -> Result<Self> {
        let file = File::open(path).map_err(|error| Error::io(path, &error))?;
        Ok(Self { typed: true, ..Self::new(path.display().to_string(), file, required)? })
    }

    pub fn new(file: String, bytes: impl Read + 'a, required: &[&str]) -> Result<Self> {
        let mut text = Text::decode(bytes).map_err(|error| Error::new(&file, error))?;
        let mut start = Vec::new();
        let read = text.reader.by_ref().take(HEADER_WITHIN_BYTES).read_to_end(&mut start);
        read.map_err(|error| Error::new(&file, error))?;
        let header = Header::find(&file, &start, required)?;
        let rows =
            Cursor::new(start.split_off(header.end)).chain(text.reader).chain(Cursor::new([header.line_end]));
        Ok(Self {
            remark: text.guess.map(|guess| Error::new(&file, guess)),
            reader: header.reader(Box::new(rows) as Box<dyn Read>),
            row: StringRecord::new(),
            line: header.line,
            typed: false,
            file,
            header,
        })
    }

    pub fn columns<const N: usize>(&self, names: [&'static str; N]) -> [Column; N] {
        names.map(|name| self.header.column(name))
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
                Err(error) if error.is_io_error() => return Err(Error::new(&self.file, error)),
                Err(_) => return Err(self.error("the text stops being UTF-8 here; save the file as UTF-8")),
            }
            let width = self.header.names.len();
            let swallows_rows = |cell: &str| {
                cell.contains('\n') && cell.matches(self.header.delimiter as char).count() >= width
            };
            if self.row.as_slice().ends_with('\n') || spans_lines && self.row.iter().any(swallows_rows) {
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
        problems: &mut Vec<String>,
        mut read: impl FnMut(&Self) -> Result<()>,
    ) -> Result<()> {
        problems.extend(self.remark.take().map(|remark| remark.to_string()));
        while self.advance()? {
            problems.extend(read(self).err().map(|error| format!("{error}; the row is left out")));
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
        if self.typed { super::written_tables::unguarded(cell) } else { cell }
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

    /// A time as people type it, or the fraction of a day that a spreadsheet leaves.
    pub fn typed_time(&self, column: Column) -> Result<Time> {
        self.read(column, |cell| {
            // Two decimals or fewer could be hours and minutes, as in 0.20.
            let has_decimals = cell.split_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() > 2);
            match cell.replace(',', ".").parse::<f64>() {
                Ok(days) if has_decimals && (0.0..2.0).contains(&days) => {
                    Ok(Time::from_seconds((days * 86_400.0).round() as i32).at_night())
                }
                _ => Time::parse_typed(cell),
            }
        })
    }
}

/// Reads `1234.5`, `1234,5`, `1,234.5` and `1 234`. Whether `1.234` and `1,234` have decimals or
/// thousands is known only when the file's own convention, `decimal_point`, is.
fn parse_number(cell: &str, decimal_point: bool) -> Result<f64, String> {
    let text: String = cell.nfkc().filter(|c| !c.is_whitespace() && !"'’".contains(*c)).collect();
    let text = text.replace('−', "-");
    let in_thousands = |whole: &str, mark: char| {
        let mut groups = whole.trim_start_matches(['-', '+']).split(mark);
        let leads =
            groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        leads && whole.contains(mark) && groups.all(|group| group.len() == 3)
    };
    let plain = match text.rfind(['.', ',']) {
        None => text,
        Some(at) => {
            let (mark, other) = if text[at..].starts_with('.') { ('.', ',') } else { (',', '.') };
            let (whole, decimals) = (&text[..at], &text[at + 1..]);
            if in_thousands(whole, other) {
                format!("{}.{decimals}", whole.replace(other, ""))
            } else if !in_thousands(&text, mark) {
                format!("{whole}.{decimals}")
            } else if whole.contains(mark) || decimal_point && mark == ',' {
                text.replace(mark, "")
            } else if decimal_point {
                text
            } else {
                return Err(format!(
                    "\"{cell}\" could have thousands or decimals; write it with no thousands mark, or with other than three decimals"
                ));
            }
        }
    };
    plain
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
        .ok_or_else(|| format!("\"{cell}\" is not a number"))
}
