//! Which files and folders are tables, by their names.

use std::path::{Path, PathBuf};

use crate::files::io::{Error, Result, has_extension};

pub const TABLE_EXTENSIONS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"];

/// Whether it is one of the files of a GTFS feed.
pub fn is_of_a_feed(path: &Path) -> bool {
    has_extension(path, "txt") && path.with_file_name("stop_times.txt").is_file()
}

/// Whether it is a table, or a folder of tables that is no feed. Notes in `.txt` files may lie beside a feed's folder.
pub fn holds_tables(path: &Path) -> bool {
    let is_a_feed = |files: &[PathBuf]| {
        files.iter().all(|file| has_extension(file, "txt")) || files.iter().any(|file| is_of_a_feed(file))
    };
    if path.is_dir() { tables_in(path).is_ok_and(|files| !is_a_feed(&files)) } else { is_table_file(path) }
}

fn is_table_file(path: &Path) -> bool {
    !path.is_dir() && TABLE_EXTENSIONS.iter().any(|extension| has_extension(path, extension))
}

/// A folder stands for the tables in it.
pub fn tables_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_path_buf()]);
    }
    let entries = path.read_dir().and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let entries = entries.map_err(|error| Error::io(path, &error))?;
    // Excel keeps a `~$` file beside each that it has open.
    let shown = entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with(['.', '~']));
    let mut files = Vec::from_iter(shown.map(|entry| entry.path()).filter(|path| is_table_file(path)));
    files.sort();
    if files.is_empty() {
        return Err(Error::new(path.display(), "this folder holds no CSV file or workbook"));
    }
    Ok(files)
}
