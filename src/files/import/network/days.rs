//! The days that each table is for.

use std::collections::BTreeSet;

use super::placed::{Dated, Placed};
use crate::files::import::sheet::{Sheet, SheetId, days_in};
use crate::files::table::{DayKind, Label, words_of};
use crate::model::IdVec;
use crate::project::{FileProblem, SheetProblem};

/// What the names of sheets and files say, each read among the others.
pub struct NamedDays(IdVec<SheetId, Option<DayKind>>);

/// A short label such as the `w` of `east_w.csv` counts where other names have other days in its place.
fn among_siblings(names: &[Vec<String>], own: &[String]) -> Option<DayKind> {
    (0..own.len()).find_map(|at| {
        let is_sibling = |other: &&Vec<String>| {
            other.len() == own.len() && (0..own.len()).all(|word| word == at || other[word] == own[word])
        };
        let words = BTreeSet::from_iter(names.iter().filter(is_sibling).map(|name| name[at].as_str()));
        let labels: Option<Vec<Label>> = Label::read_all(words.iter().copied()).into_iter().collect();
        let labels = labels.filter(|labels| labels.len() > 1 && labels.iter().all(|label| label.is_plain))?;
        // `a` and `d` name two lines as readily as two days.
        let has_working_days = labels.iter().any(|label| label.kind.shared_with(DayKind::WORKING).is_some());
        let is_only_letters = words.iter().all(|word| word.len() == 1) && !words.contains("w");
        let own = words.iter().position(|word| *word == own[at])?;
        (has_working_days && !is_only_letters).then_some(labels[own].kind)
    })
}

impl NamedDays {
    pub fn of(sheets: &IdVec<SheetId, Sheet>) -> Self {
        let words = |sheet: &Sheet| {
            words_of(&format!("{} {}", sheet.file_stem(), sheet.name.as_deref().unwrap_or_default()))
        };
        let names = Vec::from_iter(sheets.iter().map(words));
        Self(names.iter().map(|own| among_siblings(&names, own)).collect())
    }

    /// For the tables of one line. `stations` are the line's, the longest first.
    pub fn settle(
        &self,
        tables: Vec<Placed>,
        sheets: &IdVec<SheetId, Sheet>,
        stations: &[&str],
        problems: &mut Vec<FileProblem>,
    ) -> Vec<Dated> {
        let mut named = Vec::new();
        for own in tables.chunk_by(|a, b| a.sheet == b.sheet) {
            let sheet = &sheets[own[0].sheet];
            let of_name =
                sheet.name.iter().chain([&sheet.file_stem()]).find_map(|name| days_in(name, stations));
            let of_name = of_name.or(self.0[own[0].sheet]).filter(|_| !sheet.is_of_own_export);
            let of_content = |placed: &Placed| {
                let heading = &placed.table.heading;
                let of_titles = heading
                    .titles
                    .iter()
                    .chain(&heading.earlier_days)
                    .find_map(|title| days_in(title, stations));
                heading.days.or(of_titles).filter(|_| !sheet.is_of_own_export)
            };
            let written = Vec::from_iter(own.iter().map(of_content));
            let is_one_kind = written.iter().all(|days| *days == written[0]);
            let mut of_sheet = None;
            if let (Some(title), Some(name), true, None) =
                (written[0], of_name, is_one_kind, own[0].stated_days)
            {
                // Friday's sheet is often a copy of the weekday's, title and all.
                of_sheet = Some(if title.covers(name) { name } else { title });
                if title.shared_with(name).is_none() {
                    let (taken, other) =
                        (format!("for {title}, as it says"), format!("for {name}, as it is called"));
                    problems.push(
                        sheet.problem(
                            None,
                            SheetProblem::TwoWays { taken, other, remedy: "--days settles it" },
                        ),
                    );
                }
            }
            named.extend(
                own.iter()
                    .zip(written)
                    .map(|(placed, written)| placed.stated_days.or(of_sheet).or(written).or(of_name)),
            );
        }
        let claimed = DayKind::union(named.iter().flatten().copied());
        let is_free = |day: &DayKind| claimed.is_none_or(|claimed| !claimed.covers(*day));
        let widened = |days: DayKind, is_stated: bool| {
            // Operators mean by "holidays" every day off that has no table of its own, and Sunday's serves for them.
            let weekend = DayKind::WEEKEND.days().filter(|_| days == DayKind::HOLIDAY && !is_stated);
            let holiday = days.covers(DayKind::SUNDAY).then_some(DayKind::HOLIDAY);
            DayKind::union(weekend.chain(holiday).filter(is_free).chain([days])).unwrap_or(days)
        };
        let dated = |(placed, named): (Placed, Option<DayKind>)| Dated {
            days: named.map_or(DayKind::EVERY, |days| widened(days, placed.stated_days.is_some())),
            names_its_days: named.is_some(),
            sheet: placed.sheet,
            table: placed.table,
        };
        tables.into_iter().zip(named).map(dated).collect()
    }
}
