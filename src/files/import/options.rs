//! What a planner says about the tables to import. Whatever is left out is guessed.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use jiff::civil::Date;

use super::correction::Correction;
use super::sheet::StationChoices;
use crate::model::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct ImportOptions {
    /// A table of positions, codes and other names.
    pub stations: Option<PathBuf>,
    /// Between the trains that are generated where only first and last ones are published.
    pub headway: Duration,
    pub corrections: Vec<Correction>,
    pub station_choices: StationChoices,
    pub name: Option<String>,
    pub time_zone: Option<String>,
    /// The one date of a project.
    pub date: Option<Date>,
    pub holidays: Vec<Date>,
    /// The dates of a feed.
    pub valid: Option<RangeInclusive<Date>>,
}

impl ImportOptions {
    pub const HEADWAY_MINUTES: RangeInclusive<f64> = 1.0..=120.0;
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self {
            stations: None,
            headway: Duration::minutes(6),
            corrections: Vec::new(),
            station_choices: StationChoices::default(),
            name: None,
            time_zone: None,
            date: None,
            holidays: Vec::new(),
            valid: None,
        }
    }
}
