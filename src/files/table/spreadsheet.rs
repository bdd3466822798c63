//! Lets a sheet of a workbook be read as any other table is.

use std::fmt::Display;
use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{Data, DataRef, Reader, Sheets};

use crate::files::io::{Error, Result, check_archive, contained, has_extension, open_bounded};
use crate::model::{Time, capacity, fold_name};

const EXTENSIONS: [&str; 4] = ["xlsx", "xlsm", "xls", "ods"];

/// A workbook's sheet as CSV, with the names of that sheet and then the others; any other file as it is.
pub fn open_as_csv(path: &Path, sheet: Option<&str>) -> Result<(Box<dyn Read>, Vec<String>)> {
    let file = open_bounded(path).map_err(|error| Error::io(path, &error))?;
    if !EXTENSIONS.iter().any(|extension| has_extension(path, extension)) {
        return Ok((Box::new(file), Vec::new()));
    }
    if let Ok(mut zip) = zip::ZipArchive::new(file) {
        check_archive(&mut zip).map_err(|cause| unreadable(path, &cause))?;
    }
    let (csv, names) =
        contained(|| sheet_as_csv(path, sheet)).ok_or_else(|| unreadable(path, &"it is damaged"))??;
    Ok((Box::new(Cursor::new(csv)), names))
}

fn unreadable(path: &Path, cause: &dyn Display) -> Error {
    Error::new(path.display(), format_args!("this workbook cannot be read ({cause})"))
}

fn sheet_as_csv(path: &Path, sheet: Option<&str>) -> Result<(Vec<u8>, Vec<String>)> {
    let fail = |cause: &dyn Display| unreadable(path, cause);
    let mut book = calamine::open_workbook_auto(path).map_err(|error| fail(&error))?;
    let mut names = book.sheet_names();
    let Some(at) =
        names.iter().position(|name| sheet.is_none_or(|sheet| fold_name(sheet) == fold_name(name)))
    else {
        let cause =
            format!("no sheet is called \"{}\"; there are {}", sheet.unwrap_or_default(), names.join(", "));
        return Err(Error::new(path.display(), cause));
    };
    names[..=at].rotate_right(1);
    if let Sheets::Xlsx(book) = &mut book {
        // The sheet is read as a full grid, which one stray cell far away would make enormous.
        let mut cells = book.worksheet_cells_reader(&names[0]).map_err(|error| fail(&error))?;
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
    let cells = book.worksheet_range(&names[0]).map_err(|error| fail(&error))?;
    // Blank lines keep each row at its own number.
    let mut writer = csv::Writer::from_writer(vec![b'\n'; cells.start().map_or(0, |start| start.0 as usize)]);
    cells
        .rows()
        .try_for_each(|row| writer.write_record(row.iter().map(text)))
        .map_err(|error| fail(&error))?;
    Ok((writer.into_inner().map_err(|error| fail(&error))?, names))
}

fn text(cell: &Data) -> String {
    match cell {
        Data::DateTime(days) if days.as_f64() < 2.0 => {
            Time::from_seconds((days.as_f64() * 86_400.0).round() as i32).to_string()
        }
        Data::DateTime(stamp) => {
            let (year, month, day, hour, minute, second, _) = stamp.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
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
