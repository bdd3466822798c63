//! Changes some rows of a feed's table, and leaves the text of all the others as it is.

use csv::{StringRecord, Terminator, WriterBuilder};

use crate::files::io::{Error, Result};
use crate::files::table::{Column, Header, clean};

pub struct TableEdit {
    file: String,
    text: String,
    header: Header,
}

pub fn cell(row: &StringRecord, column: Column) -> &str {
    column.position.and_then(|position| row.get(position)).map_or("", clean)
}

/// A copy of `row` with other text in one cell.
pub fn with_cell(row: &StringRecord, column: Column, text: &str) -> StringRecord {
    let Some(position) = column.position else { return row.clone() };
    (0..row.len().max(position + 1))
        .map(|at| if at == position { text } else { row.get(at).unwrap_or("") })
        .collect()
}

/// A copy of `row` with other text in some cells.
pub fn with_cells<'a>(
    row: &StringRecord,
    cells: impl IntoIterator<Item = (Column, &'a str)>,
) -> StringRecord {
    cells.into_iter().fold(row.clone(), |row, (column, text)| with_cell(&row, column, text))
}

impl TableEdit {
    pub fn new(file: String, text: String, required: &[&str]) -> Result<Self> {
        Ok(Self { header: Header::find(&file, text.as_bytes(), required)?, file, text })
    }

    pub fn columns<const N: usize>(&self, names: [&'static str; N]) -> [Column; N] {
        names.map(|name| self.header.column(name))
    }

    /// A new row, with these cells by the names of their columns.
    pub fn row_of(&self, cells: &[(&'static str, String)]) -> StringRecord {
        let blank = self.header.titles.iter().map(|_| "").collect();
        cells.iter().fold(blank, |row, (name, text)| with_cell(&row, self.header.column(name), text))
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(&StringRecord)) -> Result<()> {
        let (mut reader, mut row) =
            (self.header.reader(&self.text.as_bytes()[self.header.end..]), StringRecord::new());
        while reader.read_record(&mut row).map_err(|error| Error::new(&self.file, error))? {
            visit(&row);
        }
        Ok(())
    }

    /// The result is `None` if there are no rows to add.
    pub fn append(&self, rows: Vec<StringRecord>) -> Result<Option<Vec<u8>>> {
        if rows.is_empty() {
            return Ok(None);
        }
        let mut out = self.text.as_bytes().to_vec();
        if out.last() != Some(&self.header.line_end) {
            out.extend(self.is_crlf().then_some(b'\r').into_iter().chain([self.header.line_end]));
        }
        self.write(&mut out, rows)?;
        Ok(Some(out))
    }

    /// With those of the columns that it lacks, blank in every row. `None` if it has them all.
    pub fn with_columns(&self, names: &[&str]) -> Result<Option<Vec<u8>>> {
        let missing = Vec::from_iter(names.iter().filter(|name| !self.header.has(name)));
        if missing.is_empty() {
            return Ok(None);
        }
        let (head, body) = self.text.split_at(self.header.end);
        let titles = head.trim_end_matches(['\r', '\n']);
        let more: String =
            missing.iter().map(|name| format!("{}{name}", char::from(self.header.delimiter))).collect();
        let mut out = [titles, &more, &head[titles.len()..]].concat().into_bytes();

        let (mut reader, mut fault) = (self.header.reader(body.as_bytes()), None);
        let rows = reader.records().map_while(|row| row.map_err(|error| fault = Some(error)).ok());
        let widened = rows.filter(|row| row.iter().any(|cell| !clean(cell).is_empty())).map(|mut row| {
            row.truncate(self.header.titles.len());
            row.extend(vec![""; self.header.titles.len() + missing.len() - row.len()]);
            row
        });
        self.write(&mut out, widened)?;
        fault.map_or(Ok(Some(out)), |error| Err(Error::new(&self.file, error)))
    }

    fn is_crlf(&self) -> bool {
        self.text.as_bytes()[..self.header.end].ends_with(b"\r\n")
    }

    fn write(&self, out: &mut Vec<u8>, rows: impl IntoIterator<Item = StringRecord>) -> Result<()> {
        let fail = |error: &dyn std::fmt::Display| Error::new(&self.file, error);
        let line_end = if self.is_crlf() { Terminator::CRLF } else { Terminator::Any(self.header.line_end) };
        let mut writer = WriterBuilder::new()
            .delimiter(self.header.delimiter)
            .terminator(line_end)
            .flexible(true)
            .from_writer(out);
        for row in rows {
            writer
                .write_record(row.iter().map(|cell| cell.replace('\r', "")))
                .map_err(|error| fail(&error))?;
        }
        writer.flush().map_err(|error| fail(&error))
    }

    /// `replace` returns the rows that take a row's place, or `None` to keep it.
    /// The result is `None` if every row was kept.
    pub fn rewrite(
        &self,
        mut replace: impl FnMut(&StringRecord) -> Result<Option<Vec<StringRecord>>, String>,
    ) -> Result<Option<Vec<u8>>> {
        let fail = |error: &dyn std::fmt::Display| Error::new(&self.file, error);
        let (head, body) = self.text.as_bytes().split_at(self.header.end);
        let mut out = head.to_vec();
        let mut reader = self.header.reader(body);
        let mut row = StringRecord::new();
        let (mut copied, mut start) = (0, 0);
        while reader.read_record(&mut row).map_err(|error| fail(&error))? {
            let end = reader.position().byte() as usize;
            if let Some(rows) = replace(&row).map_err(|cause| fail(&cause))? {
                out.extend_from_slice(&body[copied..start]);
                self.write(&mut out, rows)?;
                copied = end;
            }
            start = end;
        }
        out.extend_from_slice(&body[copied..]);
        Ok((copied > 0).then_some(out))
    }
}
