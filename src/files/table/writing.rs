//! Writes CSV in which text stays text.

use std::borrow::Cow;
use std::path::Path;

use crate::files::io::{Result, write_atomically};

const STARTS_A_FORMULA: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Text that a spreadsheet will not take for a formula.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches('\'').starts_with(STARTS_A_FORMULA) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|text| text.trim_start_matches('\'').starts_with(STARTS_A_FORMULA))
        .unwrap_or(cell)
}

pub fn write_csv<const N: usize>(
    path: &Path,
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Result<()> {
    write_atomically(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(header)?;
        for row in rows {
            writer.write_record(row)?;
        }
        writer.flush()
    })
}
