//! Finds the header of a table, and its columns.

use std::io::Read;

use csv::{ReaderBuilder, Terminator};

use crate::files::io::{Error, Result};

pub(super) const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// A title and remarks may stand above the header.
const HEADER_WITHIN_LINES: usize = 30;

/// A column that the file may lack, in which case all its cells are blank.
#[derive(Clone, Copy)]
pub struct Column {
    pub position: Option<usize>,
    pub(super) name: &'static str,
}

impl Column {
    pub fn at(position: Option<usize>, name: &'static str) -> Self {
        Self { position, name }
    }
}

/// How a table is laid out.
#[derive(Clone)]
pub struct Header {
    pub delimiter: u8,
    pub line_end: u8,
    /// Where the first row starts, in bytes.
    pub end: usize,
    pub(super) line: u64,
    /// As they are written, and as columns are asked for.
    pub titles: Vec<String>,
    pub(super) names: Vec<String>,
}

impl Header {
    /// Each of the first lines, split at each delimiter.
    pub fn candidates(start: &[u8]) -> impl Iterator<Item = Self> {
        let line_end = if start.contains(&b'\n') || !start.contains(&b'\r') { b'\n' } else { b'\r' };
        let (mut end, mut line) = (0, 0);
        let rows = std::iter::from_fn(move || {
            let text = first_row(&start[end..], line_end)?;
            end += text.len();
            line += text.split_inclusive(|&byte| byte == line_end).count() as u64;
            Some((text, end, line))
        });
        rows.take(HEADER_WITHIN_LINES).flat_map(move |(text, end, line)| {
            DELIMITERS.into_iter().filter_map(move |delimiter| {
                let header = Self { delimiter, line_end, end, line, titles: Vec::new(), names: Vec::new() };
                let cells = header.reader(text).byte_records().next()?.ok()?;
                let titles = Vec::from_iter(
                    cells.iter().map(|cell| clean(&String::from_utf8_lossy(cell)).to_string()),
                );
                let names = titles
                    .iter()
                    .map(|title| title.to_lowercase().replace([' ', '-', '\u{a0}'], "_"))
                    .collect();
                Some(Self { titles, names, ..header })
            })
        })
    }

    /// Finds the first line that has all the `required` columns.
    pub fn find(file: &str, start: &[u8], required: &[&str]) -> Result<Self> {
        let mut closest: Option<(Self, Vec<&str>)> = None;
        for header in Self::candidates(start) {
            let missing: Vec<&str> = required.iter().copied().filter(|&name| !header.has(name)).collect();
            if missing.is_empty() {
                return match required
                    .iter()
                    .find(|&&name| header.names.iter().filter(|&n| n == name).count() > 1)
                {
                    Some(name) => {
                        Err(Error::new(file, format_args!("two columns are called {name}"))
                            .at_line(header.line))
                    }
                    None => Ok(header),
                };
            }
            if closest.as_ref().is_none_or(|(_, fewest)| missing.len() < fewest.len()) {
                closest = Some((header, missing));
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

/// The first line, with those that follow while a quoted cell goes on. A stray quote joins nothing.
fn first_row(text: &[u8], line_end: u8) -> Option<&[u8]> {
    let first = text.split_inclusive(|&byte| byte == line_end).next()?;
    let is_edge = |byte: &u8| DELIMITERS.contains(byte) || b"\r\n\"".contains(byte);
    let mut is_quoted = false;
    for (at, &byte) in text.iter().enumerate() {
        if byte == b'"' {
            let outside = if is_quoted { text.get(at + 1) } else { text[..at].last() };
            if !outside.is_none_or(is_edge) {
                break;
            }
            is_quoted = !is_quoted;
        } else if byte == line_end && !is_quoted {
            return Some(&text[..=at]);
        }
    }
    Some(first)
}

/// A cell without its padding, or the quotes that padding hid from the parser.
pub fn clean(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}');
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| !cell.starts_with('"')).unwrap_or(trimmed)
}
