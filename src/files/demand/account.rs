//! What became of every row of a demand file.

use std::path::Path;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::roles::Form;
use super::stations::Stations;
use crate::files::io::Error;
use crate::model::{DemandRow, Passengers, count_of, thousands};

/// More reasons than this are summed up in one line.
const MOST_LISTED: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct LeftOut {
    pub reason: String,
    /// Where it first applied.
    pub line: u64,
    pub rows: usize,
    /// Zero for taps, which are not yet passengers.
    pub passengers: Passengers,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Account {
    file: String,
    /// `row`, `cell` or `tap`.
    pub noun: &'static str,
    pub used: usize,
    /// In the rows that were used; of several days, their average.
    pub passengers: Passengers,
    /// The commonest reason first.
    pub left_out: Vec<LeftOut>,
    by_reason: FxHashMap<String, usize>,
    /// How the file was read.
    pub notes: Vec<String>,
    /// What had to be assumed.
    pub doubts: Vec<String>,
    /// The days in the file.
    pub days: Vec<Date>,
    /// The names that fit no one station, each with why.
    pub unmatched: Vec<(String, String)>,
}

impl Account {
    pub(super) fn new(path: &Path, layout: &Layout) -> Self {
        let noun = match layout.form {
            Form::Rows => "row",
            Form::Matrix => "cell",
            Form::Taps => "tap",
        };
        let mut this = Self {
            file: path.display().to_string(),
            noun,
            notes: vec![format!("Read as {}.", layout.describe())],
            ..Self::default()
        };
        if let [sheet, others @ ..] = &layout.sheets[..] {
            let others = if others.is_empty() {
                String::new()
            } else {
                format!("; the others are {}", others.join(", "))
            };
            this.notes.push(format!("The sheet is \"{sheet}\"{others}."));
        }
        this
    }

    pub(super) fn leave_out(&mut self, reason: &str, line: u64, rows: usize, passengers: Passengers) {
        let at = self.by_reason.get(reason).copied().unwrap_or_else(|| {
            self.by_reason.insert(reason.to_string(), self.left_out.len());
            self.left_out.push(LeftOut {
                reason: reason.to_string(),
                line,
                rows: 0,
                passengers: Passengers::ZERO,
            });
            self.left_out.len() - 1
        });
        let tally = &mut self.left_out[at];
        (tally.line, tally.rows, tally.passengers) =
            (tally.line.min(line), tally.rows + rows, tally.passengers + passengers);
    }

    pub(super) fn doubt(&mut self, cause: impl std::fmt::Display) {
        self.doubts.push(Error::new(&self.file, cause).to_string());
    }

    pub(super) fn close(&mut self, rows: &[DemandRow], stations: Stations<'_>) {
        self.passengers = rows.iter().map(|row| row.passengers).sum();
        self.by_reason.clear();
        self.left_out.sort_by_key(|left_out| (std::cmp::Reverse(left_out.rows), left_out.line));
        stations.partial_matches().for_each(|doubt| self.doubt(doubt));
        self.unmatched = stations.unmatched();
    }

    pub fn rows_left_out(&self) -> usize {
        self.left_out.iter().map(|left_out| left_out.rows).sum()
    }

    pub(super) fn source(&self) -> String {
        let name = Path::new(&self.file).file_name().unwrap_or_default().display();
        match self.rows_left_out() {
            0 => format!("from {name}"),
            count => format!("from {name} ({} left out)", count_of(count, self.noun)),
        }
    }

    pub fn summary(&self) -> String {
        let (used, left_out) = (thousands(self.used as u64), self.rows_left_out());
        let all = count_of(self.used + left_out, self.noun);
        let verb = if self.used == 1 { "was" } else { "were" };
        format!(
            "Of {all}, {used} {verb} used, giving {} passengers, and {} left out.",
            self.passengers,
            thousands(left_out as u64)
        )
    }

    pub fn describe(&self, left_out: &LeftOut) -> String {
        let passengers = if left_out.passengers > Passengers::ZERO {
            format!(" with {} passengers", left_out.passengers)
        } else {
            String::new()
        };
        format!("{}; left out {}{passengers}", left_out.reason, count_of(left_out.rows, self.noun))
    }

    pub fn problems(&self) -> Vec<String> {
        let (listed, rest) = self.left_out.split_at(self.left_out.len().min(MOST_LISTED));
        let listed = listed.iter().map(|left_out| {
            Error::new(&self.file, self.describe(left_out)).at_line(left_out.line).to_string()
        });
        let more = count_of(rest.iter().map(|left_out| left_out.rows).sum(), self.noun);
        let rest = (!rest.is_empty()).then(|| {
            format!("{}: left out {more} more, for {}", self.file, count_of(rest.len(), "other reason"))
        });
        self.doubts.iter().cloned().chain(listed).chain(rest).collect()
    }
}
