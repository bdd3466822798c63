//! What became of every row of a demand file.

use std::path::Path;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::options::DateKind;
use super::reason::Reason;
use crate::model::{DemandRow, Passengers, count_of, thousands};
use crate::project::{DemandProblem, FilePlace, FileProblem, FileProblemKind};

/// More reasons than this are summed up in one line.
const MOST_LISTED: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct LeftOut {
    pub reason: Reason,
    /// Where it first applied.
    pub line: u64,
    pub rows: usize,
    /// Zero for taps, which are not yet passengers.
    pub passengers: Passengers,
}

/// The rows that are left out, by reason.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally(FxHashMap<Reason, LeftOut>);

impl Tally {
    pub fn add(&mut self, reason: &Reason, line: u64, rows: usize, passengers: Passengers) {
        match self.0.get_mut(reason) {
            Some(own) => {
                own.line = own.line.min(line);
                own.rows += rows;
                own.passengers += passengers;
            }
            None => {
                self.0.insert(reason.clone(), LeftOut { reason: reason.clone(), line, rows, passengers });
            }
        }
    }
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
    tally: Tally,
    /// How the file was read.
    pub notes: Vec<String>,
    pub assumptions: Vec<FileProblem>,
    /// The dates in the file, and its kinds of day as it writes them.
    pub days: Vec<Date>,
    pub day_kinds: Vec<String>,
    /// Those that were used, if there are others.
    pub chosen_day: Option<String>,
    /// Why no day could be chosen, so that no row is used.
    pub refusal: Option<String>,
    /// How the dates beside the small hours were read, if there are any.
    pub date_kind: Option<DateKind>,
    /// Whether some name fits no one station.
    pub(super) has_unmatched_names: bool,
}

impl Account {
    pub(super) fn new(file: &str, noun: &'static str) -> Self {
        Self { file: file.to_string(), noun, ..Self::default() }
    }

    pub(super) fn leave_out(&mut self, reason: &Reason, line: u64, rows: usize, passengers: Passengers) {
        self.tally.add(reason, line, rows, passengers);
    }

    /// Counts rows as used, but for those of them that are left out.
    pub(super) fn take(&mut self, rows: usize, left_out: &Tally) {
        self.used += rows;
        for own in left_out.0.values() {
            self.used -= own.rows;
            self.tally.add(&own.reason, own.line, own.rows, own.passengers);
        }
    }

    pub(super) fn assume(&mut self, assumption: DemandProblem) {
        let assumption = FileProblemKind::Demand(assumption);
        self.assumptions.push(assumption.in_file(&self.file));
    }

    pub(super) fn close(&mut self, rows: &[DemandRow], has_unmatched_names: bool) {
        self.passengers = rows.iter().map(|row| row.passengers).sum();
        self.left_out = std::mem::take(&mut self.tally).0.into_values().collect();
        self.left_out
            .sort_by_cached_key(|own| (std::cmp::Reverse(own.rows), own.line, own.reason.to_string()));
        self.has_unmatched_names = has_unmatched_names;
    }

    pub fn rows_left_out(&self) -> usize {
        self.left_out.iter().map(|left_out| left_out.rows).sum()
    }

    pub(super) fn source(&self) -> String {
        let name = Path::new(&self.file).file_name().unwrap_or_default().display();
        let day = self.chosen_day.as_ref().map(|day| format!(" for {day}")).unwrap_or_default();
        match self.rows_left_out() {
            0 => format!("from {name}{day}"),
            count => format!("from {name}{day} ({} left out)", count_of(count, self.noun)),
        }
    }

    pub fn summary(&self) -> String {
        let (used, left_out) = (thousands(self.used as u64), self.rows_left_out());
        let all = count_of(self.used + left_out, self.noun);
        let verb = if self.used == 1 { "was" } else { "were" };
        format!(
            "Of {all}, {used} {verb} used, giving {}, and {} left out.",
            in_words(self.passengers),
            thousands(left_out as u64)
        )
    }

    pub fn describe(&self, left_out: &LeftOut) -> String {
        let passengers = if left_out.passengers > Passengers::ZERO {
            format!(" with {}", in_words(left_out.passengers))
        } else {
            String::new()
        };
        format!("{}; left out {}{passengers}", left_out.reason, count_of(left_out.rows, self.noun))
    }

    pub fn problems(&self) -> Vec<FileProblem> {
        let (listed, rest) = self.left_out.split_at(self.left_out.len().min(MOST_LISTED));
        let mut problems = self.assumptions.clone();
        for left_out in listed {
            problems.push(FileProblem {
                kind: FileProblemKind::Demand(DemandProblem::DemandLeftOut {
                    summary: self.describe(left_out),
                }),
                place: Some(FilePlace { line: Some(left_out.line), ..FilePlace::file(&self.file) }),
            });
        }
        if !rest.is_empty() {
            let more = count_of(rest.iter().map(|left_out| left_out.rows).sum(), self.noun);
            let summary = format!("left out {more} more, for {}", count_of(rest.len(), "other reason"));
            problems
                .push(FileProblemKind::Demand(DemandProblem::DemandLeftOut { summary }).in_file(&self.file));
        }
        problems
    }
}

fn in_words(passengers: Passengers) -> String {
    format!("{passengers} passenger{}", if passengers == Passengers::whole(1) { "" } else { "s" })
}
