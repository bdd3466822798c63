//! What an export does on each date that runs a changed trip, and how that is told.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;

use super::choice::Days;
use super::pattern::describe_dates;
use crate::model::{count_of, some_of};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Changed,
    /// It stays as published, for this reason.
    Left(Arc<str>),
    NotChosen,
}

#[derive(Debug, Default)]
pub struct DateOutcome {
    /// The date that the plan was made for.
    pub own: Option<Date>,
    /// In order.
    pub dates: Vec<(Date, Verdict)>,
    /// The dates that change and get every added trip, as they were chosen by name, although they do not run
    /// all the trips that those copy. In order.
    pub adding_by_name: Vec<Date>,
    /// Rules that the plan breaks on its own date, with trains that its timetable does not show.
    pub(super) own_breaches: Vec<String>,
    /// What was chosen, though it runs no changed trip.
    pub(super) chosen_in_vain: Vec<Days>,
}

impl DateOutcome {
    /// For a feed of that date alone.
    pub fn only(date: Date) -> Self {
        Self { own: Some(date), dates: vec![(date, Verdict::Changed)], ..Self::default() }
    }

    /// `None` if the date runs no changed trip.
    pub fn on(&self, date: Date) -> Option<&Verdict> {
        self.dates.binary_search_by_key(&date, |entry| entry.0).ok().map(|at| &self.dates[at].1)
    }

    fn with(&self, verdict: &Verdict) -> Vec<Date> {
        self.dates.iter().filter(|entry| entry.1 == *verdict).map(|entry| entry.0).collect()
    }

    pub fn changed(&self) -> Vec<Date> {
        self.with(&Verdict::Changed)
    }

    pub fn others_changed(&self) -> Vec<Date> {
        self.changed().into_iter().filter(|&date| Some(date) != self.own).collect()
    }

    pub fn not_chosen(&self) -> Vec<Date> {
        self.with(&Verdict::NotChosen)
    }

    /// The chosen dates that stay as published, by reason, the commonest first.
    pub fn left(&self) -> Vec<(&str, Vec<Date>)> {
        let mut by_reason = BTreeMap::<&str, Vec<Date>>::new();
        for (date, verdict) in &self.dates {
            if let Verdict::Left(why) = verdict {
                by_reason.entry(why).or_default().push(*date);
            }
        }
        let mut left = Vec::from_iter(by_reason);
        left.sort_by_key(|(_, dates)| (Reverse(dates.len()), dates[0]));
        left
    }

    /// Why there is nothing to export, if no chosen date runs a changed trip.
    pub fn check_choice(&self) -> Result<(), String> {
        match self.not_chosen() {
            _ if self.dates.is_empty() => Err("the plan changes no trip on any date".to_string()),
            all if all.len() == self.dates.len() => {
                Err(format!("no chosen date runs a changed trip; those run on {}", describe_dates(&all)))
            }
            _ => Ok(()),
        }
    }

    /// The dates that change, and then the [`cautions`](Self::cautions).
    pub fn remarks(&self) -> Vec<String> {
        let (changed, not_chosen) = (self.changed(), self.not_chosen());
        let others = changed.iter().filter(|&&date| Some(date) != self.own).count();
        let mut remarks = Vec::new();
        if others > 0 {
            let own = if others < changed.len() { "its own date and " } else { "" };
            let (others, dates) = (count_of(others, "other date"), describe_dates(&changed));
            remarks.push(format!("The plan is written onto {own}{others}: {dates}."));
        }
        if !self.adding_by_name.is_empty() {
            remarks.push(format!(
                "As chosen, trips are also added where those that they copy do not run: {}.",
                describe_dates(&self.adding_by_name)
            ));
        }
        if !not_chosen.is_empty() {
            remarks.push(format!("Not chosen, and so left as published: {}.", describe_dates(&not_chosen)));
        }
        [remarks, self.cautions()].concat()
    }

    /// Whatever turns out otherwise than the planner may expect.
    pub fn cautions(&self) -> Vec<String> {
        const REASONS: usize = 5;
        let (left, mut cautions) = (self.left(), Vec::new());
        let (named, rest) = left.split_at(left.len().min(REASONS));
        for (why, dates) in named {
            cautions.push(format!("Left as published on {}: {why}.", describe_dates(dates)));
        }
        let mut rest: Vec<Date> = rest.iter().flat_map(|(_, dates)| dates).copied().collect();
        rest.sort_unstable();
        if !rest.is_empty() {
            cautions.push(format!("Left as published for other such reasons: {}.", describe_dates(&rest)));
        }
        if let Some(own) = self.own {
            if self.on(own) == Some(&Verdict::NotChosen) {
                cautions
                    .push(format!("The plan's own date, {own}, is not chosen, so it stays as published."));
            }
            if let [first, others @ ..] = &self.own_breaches[..] {
                let more =
                    if others.is_empty() { String::new() } else { format!(", and {} more", others.len()) };
                cautions.push(format!("The plan breaks a rule on its own date, {own}: {first}{more}."));
            }
        }
        if !self.chosen_in_vain.is_empty() {
            let names: Vec<String> = self.chosen_in_vain.iter().map(Days::to_string).collect();
            cautions.push(format!("No changed trip runs on {}, so nothing changes then.", some_of(&names)));
        }
        if !left.is_empty() && self.changed().is_empty() {
            cautions.push("No date changes: the feed is as published.".to_string());
        }
        cautions
    }
}
