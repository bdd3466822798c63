//! What a planner says about the tables to import. Whatever is left out is guessed.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::correction::{Correction, Setting};
use super::sheet::StationChoices;
use crate::files::demand::read_zone;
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

    /// It takes the place of any earlier answer to the same question.
    pub fn correct(&mut self, correction: Correction) {
        self.guess_again(correction.table.as_deref(), &correction.setting);
        self.corrections.push(correction);
    }

    /// Drops any answer to the question that `setting` answers.
    pub fn guess_again(&mut self, table: Option<&str>, setting: &Setting) {
        self.corrections.retain(|own| own.table.as_deref() != table || !own.setting.replaces(setting));
    }

    /// Drops what was said of a file's tables, and of those known only by their places among the others.
    pub fn forget_file(&mut self, path: &Path) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_of_it = |table: &String| table.starts_with('#') || table.split('/').next() == Some(&name);
        self.corrections.retain(|own| !own.table.as_ref().is_some_and(is_of_it));
    }

    /// Whether the sheets that were loaded for one serve the other.
    pub fn loads_like(&self, other: &Self) -> bool {
        let is_of_encoding = |own: &&Correction| matches!(own.setting, Setting::Encoding(_));
        let [own, others] = [self, other].map(|options| options.corrections.iter().filter(is_of_encoding));
        self.stations == other.stations && own.eq(others)
    }

    pub fn set_holidays(&mut self, holidays: &[RangeInclusive<Date>]) {
        let each = |dates: &RangeInclusive<Date>| {
            let (first, last) = (*dates.start(), *dates.end());
            first.series(jiff::Span::new().days(1)).take_while(move |&date| date <= last)
        };
        self.holidays = holidays.iter().flat_map(each).collect();
    }

    pub fn holiday_list(&self) -> String {
        Vec::from_iter(self.holidays.iter().map(Date::to_string)).join(",")
    }
}

pub fn read_date(text: &str) -> Result<Date, String> {
    let date = text.trim().parse::<Date>().ok().filter(|date| (1900..2200).contains(&date.year()));
    date.ok_or_else(|| format!("\"{text}\" is not a date like 2026-09-16"))
}

/// One date, or `first..last`.
pub fn read_dates(text: &str) -> Result<RangeInclusive<Date>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let dates = Some(read_date(first)?..=read_date(last)?).filter(|dates| !dates.is_empty());
    dates.ok_or_else(|| format!("\"{text}\" ends before it starts"))
}

pub fn read_zone_name(text: &str) -> Result<String, String> {
    let name = read_zone(text)?.iana_name().map(String::from);
    name.ok_or_else(|| format!("a feed needs the name of a zone, like Asia/Tokyo, and not \"{text}\""))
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
