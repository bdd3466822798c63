//! One sheet of a workbook, or one CSV file, and how messages name it.

use std::path::{Path, PathBuf};

use crate::files::table::{CellRef, Cells};
use crate::model::id_types;
use crate::project::{FilePlace, FileProblem, FileProblemKind, SheetProblem};

id_types!(SheetId);

pub struct Sheet {
    pub path: PathBuf,
    /// `None` for a CSV file.
    pub name: Option<String>,
    pub cells: Cells,
    /// Its workbook is one that this program wrote.
    pub is_of_own_export: bool,
}

impl Sheet {
    pub fn file_name(&self) -> String {
        name_of(self.path.file_name(), &self.path)
    }

    pub fn file_stem(&self) -> String {
        name_of(self.path.file_stem(), &self.path)
    }

    /// `east.csv` or `book.xlsx/East`, as a flag names it.
    pub fn label(&self) -> String {
        self.file_name() + &self.name.as_ref().map(|name| format!("/{name}")).unwrap_or_default()
    }

    pub fn place(&self, cell: Option<CellRef>) -> FilePlace {
        let sheet = self.name.as_ref().map(|name| format!("sheet \"{name}\""));
        let parts = Vec::from_iter(sheet.into_iter().chain(cell.map(|cell| format!("cell {cell}"))));
        let part = Some(parts.join(", ")).filter(|part| !part.is_empty());
        FilePlace { part, ..FilePlace::file(self.path.display()) }
    }

    pub fn problem(&self, cell: Option<CellRef>, problem: SheetProblem) -> FileProblem {
        FileProblem { kind: FileProblemKind::Sheet(problem), place: Some(self.place(cell)) }
    }
}

fn name_of(part: Option<&std::ffi::OsStr>, path: &Path) -> String {
    part.unwrap_or(path.as_os_str()).display().to_string()
}
