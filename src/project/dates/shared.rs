//! The dates that run a changed trip, each checked, and which of them then change.

use std::sync::Arc;

use jiff::civil::Date;

use super::check::{Seam, SeamBreach};
use super::choice::{DateChoice, Days};
use super::outcome::{DateOutcome, Verdict};

#[derive(Debug)]
pub struct SharedDate {
    pub date: Date,
    /// Why the plan cannot run among the date's own trains.
    pub objection: Option<Arc<str>>,
    /// With the date before, and with the date after.
    pub seams: [Arc<Seam>; 2],
}

#[derive(Debug, Default)]
pub struct SharedDates {
    /// The date that the plan was made for.
    pub own: Option<Date>,
    /// In order.
    pub dates: Vec<SharedDate>,
}

/// A rule that a date's moved train breaks with a train of the date before or after.
struct Meeting<'a> {
    breach: &'a SeamBreach,
    neighbour: &'static str,
}

impl Meeting<'_> {
    fn describe(&self) -> String {
        format!("with the trains of {}, {}", self.neighbour, self.breach.breach.text)
    }
}

impl SharedDates {
    /// A chosen date changes unless something speaks against it. The plan's own date needs only be chosen.
    pub fn decide(&self, choice: &DateChoice) -> DateOutcome {
        let first_verdict = |shared: &SharedDate| match &shared.objection {
            _ if !choice.contains(shared.date) => Verdict::NotChosen,
            Some(why) => Verdict::Left(Arc::clone(why)),
            None => Verdict::Changed,
        };
        let mut verdicts: Vec<Verdict> = self.dates.iter().map(first_verdict).collect();
        let own = self.dates.iter().position(|shared| Some(shared.date) == self.own);
        let meetings_of_own =
            |verdicts: &[Verdict]| own.map(|own| self.meetings(own, verdicts)).unwrap_or_default();
        let accepted = meetings_of_own(&verdicts);

        // A date that stays as published may then stand in its neighbour's way.
        let mut pending: Vec<usize> = (0..verdicts.len()).rev().collect();
        while let Some(at) = pending.pop() {
            if verdicts[at] != Verdict::Changed || Some(at) == own {
                continue;
            }
            let is_new = |meeting: &Meeting<'_>| {
                !accepted.iter().any(|own| meeting.breach.breach.is_no_worse_than(&own.breach.breach))
            };
            if let Some(meeting) = self.meetings(at, &verdicts).into_iter().find(is_new) {
                verdicts[at] = Verdict::Left(meeting.describe().into());
                pending.extend(self.neighbours(at).into_iter().flatten());
            }
        }
        let own_changes = own.is_some_and(|own| verdicts[own] == Verdict::Changed);
        let own_breaches =
            meetings_of_own(&verdicts).iter().filter(|_| own_changes).map(Meeting::describe).collect();
        let is_idle = |days: &Days| !self.dates.iter().any(|shared| days.contains(shared.date));
        DateOutcome {
            own: self.own,
            dates: self.dates.iter().map(|shared| shared.date).zip(verdicts).collect(),
            own_breaches,
            chosen_in_vain: choice.added().filter(is_idle).collect(),
        }
    }

    /// The positions of the day before and the day after, where they are shared too.
    fn neighbours(&self, at: usize) -> [Option<usize>; 2] {
        let date = self.dates[at].date;
        [(at.wrapping_sub(1), date.yesterday().ok()), (at + 1, date.tomorrow().ok())].map(|(other, day)| {
            self.dates.get(other).filter(|shared| Some(shared.date) == day).map(|_| other)
        })
    }

    /// If the date changes, and its neighbours are as `verdicts` has them.
    fn meetings(&self, at: usize, verdicts: &[Verdict]) -> Vec<Meeting<'_>> {
        let [with_before, with_after] = &self.dates[at].seams;
        let [before, after] =
            self.neighbours(at).map(|other| other.is_some_and(|other| verdicts[other] == Verdict::Changed));
        let morning =
            with_before.0.iter().filter(|met| met.when_changed == [before, true] && met.has_moved[1]);
        let night = with_after.0.iter().filter(|met| met.when_changed == [true, after] && met.has_moved[0]);
        let morning = morning.map(|breach| Meeting { breach, neighbour: "the night before" });
        morning.chain(night.map(|breach| Meeting { breach, neighbour: "the next date" })).collect()
    }
}
