//! The dates that run a changed trip, each checked, and which of them then change.

use std::sync::Arc;

use jiff::civil::Date;

use super::check::{Seam, SeamBreach};
use super::choice::{DateChoice, Days};
use super::outcome::{DateOutcome, Verdict};

/// Some of a plan's changes, tried among a date's own trains.
#[derive(Clone, Debug, Default)]
pub struct Trial {
    /// Why they cannot run there.
    pub objection: Option<Arc<str>>,
}

#[derive(Debug)]
pub struct SharedDate {
    pub date: Date,
    /// The changes to the trips that it runs, and the copies of those. `None` if there are none.
    pub by_calendar: Option<Trial>,
    /// With every added trip as well, for when the date is chosen by name. `None` if that adds nothing.
    pub by_name: Option<Trial>,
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

impl SharedDate {
    fn trial(&self, choice: &DateChoice) -> Option<&Trial> {
        self.by_name.as_ref().filter(|_| choice.names(self.date)).or(self.by_calendar.as_ref())
    }
}

impl SharedDates {
    /// A chosen date changes unless something speaks against it. The plan's own date needs only be chosen.
    pub fn decide(&self, choice: &DateChoice) -> DateOutcome {
        let first_verdict = |shared: &SharedDate| {
            Some(match &shared.trial(choice)?.objection {
                _ if !choice.contains(shared.date) => Verdict::NotChosen,
                Some(why) => Verdict::Left(Arc::clone(why)),
                None => Verdict::Changed,
            })
        };
        // A date on which there is nothing to change has none.
        let mut verdicts: Vec<Option<Verdict>> = self.dates.iter().map(first_verdict).collect();
        let own = self.dates.iter().position(|shared| Some(shared.date) == self.own);
        let meetings_of_own =
            |verdicts: &[Option<Verdict>]| own.map(|own| self.meetings(own, verdicts)).unwrap_or_default();
        let accepted = meetings_of_own(&verdicts);

        // A date that stays as published may then stand in its neighbour's way.
        let mut pending: Vec<usize> = (0..verdicts.len()).rev().collect();
        while let Some(at) = pending.pop() {
            if verdicts[at] != Some(Verdict::Changed) || Some(at) == own {
                continue;
            }
            let is_new = |meeting: &Meeting<'_>| {
                !accepted.iter().any(|own| meeting.breach.breach.is_no_worse_than(&own.breach.breach))
            };
            if let Some(meeting) = self.meetings(at, &verdicts).into_iter().find(is_new) {
                verdicts[at] = Some(Verdict::Left(meeting.describe().into()));
                pending.extend(self.neighbours(at).into_iter().flatten());
            }
        }
        let own_changes = own.is_some_and(|own| verdicts[own] == Some(Verdict::Changed));
        let own_breaches =
            meetings_of_own(&verdicts).iter().filter(|_| own_changes).map(Meeting::describe).collect();
        let decided =
            self.dates.iter().zip(verdicts).filter_map(|(shared, verdict)| Some((shared, verdict?)));
        let decided = Vec::from_iter(decided);
        let is_idle = |days: &Days| !decided.iter().any(|(shared, _)| days.contains(shared.date));
        let adding = decided.iter().filter(|(shared, verdict)| {
            *verdict == Verdict::Changed && shared.by_name.is_some() && choice.names(shared.date)
        });
        DateOutcome {
            own: self.own,
            dates: decided.iter().map(|(shared, verdict)| (shared.date, verdict.clone())).collect(),
            adding_by_name: adding.map(|(shared, _)| shared.date).collect(),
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
    fn meetings(&self, at: usize, verdicts: &[Option<Verdict>]) -> Vec<Meeting<'_>> {
        let [with_before, with_after] = &self.dates[at].seams;
        let [before, after] = self
            .neighbours(at)
            .map(|other| other.is_some_and(|other| verdicts[other] == Some(Verdict::Changed)));
        let morning =
            with_before.0.iter().filter(|met| met.when_changed == [before, true] && met.has_moved[1]);
        let night = with_after.0.iter().filter(|met| met.when_changed == [true, after] && met.has_moved[0]);
        let morning = morning.map(|breach| Meeting { breach, neighbour: "the night before" });
        morning.chain(night.map(|breach| Meeting { breach, neighbour: "the next date" })).collect()
    }
}
