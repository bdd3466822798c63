//! Lets a sheet of a workbook be read as any other table is.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Sheets};

use super::cells::{CellRef, Cells, CellsBuilder};
use super::merged::{self, MergedCells};
use super::own_workbook;
use crate::files::io::{Error, Result, check_archive, contained, has_extension, open_bounded};
use crate::model::{Duration, Time, capacity, fold_name};

const EXTENSIONS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

pub struct Workbook {
    path: PathBuf,
    book: Sheets<BufReader<File>>,
    /// The sheets that whoever opens it sees, of which there is at least one.
    pub shown: Vec<String>,
    pub hidden: Vec<String>,
}

pub struct Sheet {
    /// Each row is on the line of its own number.
    pub csv: Vec<u8>,
    pub merged: MergedCells,
}

/// The first sheet that a workbook shows, as CSV; any other file as it is.
pub fn open_as_csv(path: &Path) -> Result<Box<dyn Read>> {
    Ok(match Workbook::open(path)? {
        Some(mut book) => Box::new(Cursor::new(book.read(&book.shown[0].clone())?.csv)),
        None => Box::new(open_bounded(path).map_err(|error| Error::io(path, &error))?),
    })
}

fn unreadable(path: &Path, cause: &dyn Display) -> Error {
    Error::new(path.display(), format_args!("this workbook cannot be read ({cause})"))
}

fn unless_damaged<T>(path: &Path, read: impl FnOnce() -> Result<T>) -> Result<T> {
    // A workbook that fails is not read again, so nothing sees it half changed.
    contained(AssertUnwindSafe(read)).ok_or_else(|| unreadable(path, &"it is damaged"))?
}

impl Workbook {
    /// `None` for a file of another kind.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        if !EXTENSIONS.iter().any(|extension| has_extension(path, extension)) {
            return Ok(None);
        }
        let file = open_bounded(path).map_err(|error| Error::io(path, &error))?;
        if let Ok(mut zip) = zip::ZipArchive::new(file) {
            check_archive(&mut zip).map_err(|cause| unreadable(path, &cause))?;
        }
        let book = unless_damaged(path, || {
            calamine::open_workbook_auto(path).map_err(|error| unreadable(path, &error))
        })?;
        let (mut shown, mut hidden) = (Vec::new(), Vec::new());
        for sheet in book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            let names = if sheet.visible == SheetVisible::Visible { &mut shown } else { &mut hidden };
            names.push(sheet.name.clone());
        }
        if shown.is_empty() {
            shown = std::mem::take(&mut hidden);
        }
        if shown.is_empty() {
            return Err(unreadable(path, &"it has no sheet of cells"));
        }
        Ok(Some(Self { path: path.to_path_buf(), book, shown, hidden }))
    }

    pub fn is_own_export(&self) -> bool {
        let has = |name: &&str| self.shown.iter().chain(&self.hidden).any(|own| own == name);
        // The planner may have deleted one.
        own_workbook::SUMMARIES.into_iter().filter(has).count() > 1
    }

    /// The sheet's own name, whether it is hidden or not.
    pub fn find(&self, sheet: &str) -> Result<String> {
        let names = [&self.shown[..], &self.hidden].concat();
        names.iter().find(|name| fold_name(name) == fold_name(sheet)).cloned().ok_or_else(|| {
            let cause = format!("no sheet is called \"{sheet}\"; there are {}", names.join(", "));
            Error::new(self.path.display(), cause)
        })
    }

    pub fn read(&mut self, name: &str) -> Result<Sheet> {
        let Self { path, book, .. } = self;
        unless_damaged(path, || read_sheet(path, book, name))
    }

    pub fn cells(&mut self, name: &str) -> Result<Cells> {
        let Self { path, book, .. } = self;
        unless_damaged(path, || read_cells(path, book, name))
    }
}

fn read_cells(path: &Path, book: &mut Sheets<BufReader<File>>, name: &str) -> Result<Cells> {
    let fail = |cause: &dyn Display| unreadable(path, cause);
    let cell_at = |(row, column): (u32, u32)| CellRef { row, column };
    let mut builder = CellsBuilder::default();
    let mut set = |at: CellRef, text: &str| {
        builder.set(at, text).map_err(|cause| {
            Error::new(path.display(), cause).at(format_args!("sheet \"{name}\", cell {at}"))
        })
    };
    if let Sheets::Xlsx(book) = book {
        let mut cells = book.worksheet_cells_reader(name).map_err(|error| fail(&error))?;
        while let Some(cell) = cells.next_cell().map_err(|error| fail(&error))? {
            set(cell_at(cell.get_position()), &text(&cell.get_value().clone().into()))?;
        }
    } else {
        let cells = book.worksheet_range(name).map_err(|error| fail(&error))?;
        let (top, left) = cells.start().unwrap_or_default();
        for (row, column, cell) in cells.used_cells() {
            set(cell_at((top + row as u32, left + column as u32)), &text(cell))?;
        }
    }
    let regions = merged::regions(path, book, name).map_err(|error| fail(&error))?;
    builder.cells.fill_merged(regions.iter().map(|region| [region.start, region.end].map(cell_at)));
    Ok(builder.cells)
}

fn read_sheet(path: &Path, book: &mut Sheets<BufReader<File>>, name: &str) -> Result<Sheet> {
    let fail = |cause: &dyn Display| unreadable(path, cause);
    if let Sheets::Xlsx(book) = book {
        // The sheet is read as a full grid, which one stray cell far away would make enormous.
        let mut cells = book.worksheet_cells_reader(name).map_err(|error| fail(&error))?;
        let (mut rows, mut columns) = (0, 0);
        while let Some(cell) = cells.next_cell().map_err(|error| fail(&error))? {
            if *cell.get_value() != DataRef::Empty {
                let (row, column) = cell.get_position();
                (rows, columns) = (rows.max(u64::from(row) + 1), columns.max(u64::from(column) + 1));
                capacity::CELLS.allow(rows.saturating_mul(columns)).map_err(|cause| {
                    Error::new(path.display(), cause)
                        .at(format_args!("row {}, column {columns}", u64::from(row) + 1))
                })?;
            }
        }
    }
    let mut cells = book.worksheet_range(name).map_err(|error| fail(&error))?;
    let regions = merged::regions(path, book, name).map_err(|error| fail(&error))?;
    let merged = MergedCells::fill(&mut cells, &regions);
    // Blank lines keep each row at its own number.
    let mut writer = csv::Writer::from_writer(vec![b'\n'; cells.start().map_or(0, |start| start.0 as usize)]);
    cells
        .rows()
        .try_for_each(|row| writer.write_record(row.iter().map(text)))
        .map_err(|error| fail(&error))?;
    Ok(Sheet { csv: writer.into_inner().map_err(|error| fail(&error))?, merged })
}

fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(days) if days.as_f64() < 2.0 => {
            Time::from_seconds((days.as_f64() * 86_400.0).round() as i32).to_string()
        }
        Data::DateTime(stamp) => {
            // A formula can leave 22:56 a hair short, and the sheet shows the nearest second.
            let (year, month, day, hour, minute, second, milli) = stamp.to_ymd_hms_milli();
            let time = Time::at(hour.into(), minute.into())
                + Duration::from_seconds(i32::from(second) + i32::from(milli >= 500));
            format!("{year}-{month:02}-{day:02} {time}")
        }
        // OpenDocument writes a time of day as the time since midnight.
        Data::DurationIso(written) => written
            .parse::<jiff::SignedDuration>()
            .ok()
            .and_then(|since| i32::try_from(since.as_secs_f64().round() as i64).ok())
            .map_or_else(|| written.clone(), |seconds| Time::from_seconds(seconds).to_string()),
        other => other.to_string().replace(['\n', '\r'], " "),
    }
}
