//! What became of every row of a demand file.

use std::path::Path;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::reason::Reason;
use super::roles::Form;
use super::stations::Stations;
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
    by_reason: FxHashMap<Reason, usize>,
    /// How the file was read.
    pub notes: Vec<String>,

    pub assumptions: Vec<FileProblem>,
    /// The days in the file.
    pub days: Vec<Date>,
    /// Whether some name fits no one station.
    pub(super) has_unmatched_names: bool,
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

    pub(super) fn leave_out(&mut self, reason: &Reason, line: u64, rows: usize, passengers: Passengers) {
        let at = self.by_reason.get(reason).copied().unwrap_or_else(|| {
            self.by_reason.insert(reason.clone(), self.left_out.len());
            self.left_out.push(LeftOut {
                reason: reason.clone(),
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

    pub(super) fn assume(&mut self, assumption: DemandProblem) {
        let assumption = FileProblemKind::Demand(assumption);
        self.assumptions.push(assumption.in_file(&self.file));
    }

    pub(super) fn close(&mut self, rows: &[DemandRow], stations: &Stations<'_>) {
        self.passengers = rows.iter().map(|row| row.passengers).sum();
        self.by_reason.clear();
        self.left_out.sort_by_key(|left_out| (std::cmp::Reverse(left_out.rows), left_out.line));
        for matched in stations.partial_matches() {
            self.assume(matched);
        }
        self.has_unmatched_names = stations.has_unmatched();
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
