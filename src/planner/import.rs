//! Importing the spreadsheets of an operator that publishes no feed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::error::{NoAnswer, Result};
use super::export::{check_folder, check_inputs};
use super::opening::{Input, Planner};
use crate::files::import::{Import, ImportOptions, Imported, Sheets, read_sheets};
use crate::files::{Error, has_extension};

/// Some sheets, read as the options say.
pub struct Importer {
    pub sheets: Arc<Sheets>,
    pub import: Import,
    /// The error says why the sheets give no network.
    pub imported: Result<Imported, Error>,
    date: Option<Date>,
}

pub struct Written {
    pub format: &'static str,
    /// The one date of a project.
    pub date: Option<Date>,
    pub remarks: Vec<String>,
}

impl Importer {
    pub fn open(paths: &[PathBuf], options: &ImportOptions) -> Result<Self> {
        Self::of(Arc::new(Sheets::load(paths, options)?), options)
    }

    pub fn of(sheets: Arc<Sheets>, options: &ImportOptions) -> Result<Self> {
        let import = read_sheets(&sheets, options)?;
        let today = TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date();
        let imported = Imported::new(&sheets, &import, options, today);
        Ok(Self { sheets, import, imported, date: options.date })
    }

    pub fn network(&self) -> Result<&Imported> {
        Ok(self.imported.as_ref().map_err(Error::clone)?)
    }

    /// For that date, or else the one of the options, or a typical one.
    pub fn planner(&self, date: Option<Date>) -> Result<Planner> {
        let mut planner =
            Planner::of(self.network()?.project(date.or(self.date)).map_err(NoAnswer::refused)?);
        planner.inputs.extend(self.sheets.files.iter().map(|file| (Input::Timetable, file.clone())));
        Ok(planner)
    }

    /// Says at once if [`write`](Self::write) would refuse the name.
    pub fn check_name(path: &Path) -> Result {
        match ["zip", "ron"].iter().any(|extension| has_extension(path, extension)) {
            true => check_folder(path),
            false => Err(NoAnswer::refused(format!(
                "{}: the name must end in .zip (a GTFS feed) or .ron (a project of one date)",
                path.display()
            ))),
        }
    }

    pub fn write(&self, path: &Path) -> Result<Written> {
        Self::check_name(path)?;
        if has_extension(path, "zip") {
            let inputs =
                Vec::from_iter(self.sheets.files.iter().map(|file| (Input::Timetable, file.clone())));
            check_inputs(path, inputs.iter())?;
            return Ok(Written { format: "GTFS", date: None, remarks: self.network()?.write_feed(path)? });
        }
        let planner = self.planner(None)?;
        planner.save(path)?;
        Ok(Written { format: "project", date: planner.project.date, remarks: Vec::new() })
    }
}
