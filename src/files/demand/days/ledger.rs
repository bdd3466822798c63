//! Keeps each row with its day until the whole file is known, and then takes the planned date's.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::choice::{Candidate, Choice, choose};
use crate::files::demand::account::{Account, Tally};
use crate::files::demand::options::{DateKind, DemandOptions};
use crate::files::demand::reason::Reason;
use crate::files::demand::when::Hours;
use crate::files::table::Label;
use crate::model::{DemandRow, Id, IdVec, Passengers, fold_name, id_types};
use crate::project::DemandProblem;

/// With more kinds of day, the column holds something else.
const MOST_OFFERED: usize = 50;

id_types!(LabelId, EntryId);

/// All that a row says about its day.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Day {
    pub date: Option<Date>,
    pub hours: Hours,
    pub label: Option<LabelId>,
    /// Tells the months of a table that has several apart.
    pub month: u64,
    /// Some column that is not read, such as the ticket's type, says "all".
    pub is_total: bool,
}

impl Day {
    fn is_named(self) -> bool {
        self.date.is_some() || self.label.is_some()
    }

    /// With its date as the service date.
    pub fn settled(self, dates: DateKind) -> Self {
        match (self.hours, dates) {
            (Hours::Unsettled, DateKind::Calendar) => {
                Self { date: self.date.and_then(|date| date.yesterday().ok()), hours: Hours::Small, ..self }
            }
            (Hours::Unsettled, DateKind::Service) => Self { hours: Hours::Small, ..self },
            _ => self,
        }
    }
}

/// The rows that say the same about their day.
struct Entry {
    day: Day,
    first_line: u64,
    rows: usize,
    passengers: Passengers,
    left_out: Tally,
}

#[derive(Default)]
pub struct Ledger {
    labels: IdVec<LabelId, String>,
    label_ids: FxHashMap<String, LabelId>,
    entries: IdVec<EntryId, Entry>,
    entry_ids: FxHashMap<Day, EntryId>,
    pub demand: Vec<DemandRow>,
    /// The entry of each row of demand.
    owners: Vec<EntryId>,
}

/// The days of the file, and the one that each entry belongs to, or why it has none.
struct Grouped {
    days: Vec<Candidate>,
    homes: IdVec<EntryId, Result<usize, Reason>>,
}

impl Ledger {
    pub fn label(&mut self, text: &str) -> LabelId {
        if let Some(&id) = self.label_ids.get(text) {
            return id;
        }
        let id = *self.label_ids.entry(fold_name(text)).or_insert_with(|| self.labels.push(text.to_string()));
        self.label_ids.insert(text.to_string(), id);
        id
    }

    pub fn knows(&self, label: &str) -> bool {
        self.label_ids.contains_key(label)
    }

    pub fn names_days(&self) -> bool {
        self.entries.iter().any(|entry| entry.day.is_named())
    }

    /// Counts `rows` of the file. They are used, with whatever was pushed on `demand` since the last
    /// call, unless there is a reason.
    pub fn enter(
        &mut self,
        day: Day,
        line: u64,
        rows: usize,
        passengers: Passengers,
        reason: Option<&Reason>,
    ) {
        let id = *self.entry_ids.entry(day).or_insert_with(|| {
            let (rows, passengers, left_out) = Default::default();
            self.entries.push(Entry { day, first_line: line, rows, passengers, left_out })
        });
        let entry = &mut self.entries[id];
        entry.first_line = entry.first_line.min(line);
        entry.rows += rows;
        entry.passengers += passengers;
        if let Some(reason) = reason {
            entry.left_out.add(reason, line, rows, passengers);
        }
        self.owners.resize(self.demand.len(), id);
    }

    /// Gives the rows above the first heading the day of the file's title, if any row has a heading.
    pub fn name_first_block(&mut self, title: Day) {
        if self.names_days() {
            for entry in self.entries.iter_mut().filter(|entry| !entry.day.is_named() && !entry.day.is_total)
            {
                (entry.day.date, entry.day.label) = (title.date, title.label);
            }
        }
    }

    /// Whether the dates beside times in the small hours are the calendar's, as far as the rows show.
    /// `None` if there are no such times.
    pub fn date_kind(&self) -> Option<DateKind> {
        let first_lines = |hours: Hours| {
            let mut lines = BTreeMap::new();
            for entry in self.entries.iter().rev().filter(|entry| entry.day.hours == hours) {
                lines.extend(entry.day.date.map(|date| (date, entry.first_line)));
            }
            lines
        };
        let (nights, days) = (first_lines(Hours::Unsettled), first_lines(Hours::Daytime));
        let runs_over = nights.keys().any(|date| {
            !days.contains_key(date) && date.yesterday().is_ok_and(|eve| days.contains_key(&eve))
        });
        // A calendar date starts with its small hours, and a service date ends with them.
        let lead =
            days.len() > 1 && nights.iter().all(|(date, line)| days.get(date).is_none_or(|day| line <= day));
        let has_late_times = !first_lines(Hours::Small).is_empty();
        let kind =
            if (runs_over || lead) && !has_late_times { DateKind::Calendar } else { DateKind::Service };
        (!nights.is_empty()).then_some(kind)
    }

    pub fn settle_dates(&mut self, dates: DateKind) {
        for entry in self.entries.iter_mut() {
            entry.day = entry.day.settled(dates);
        }
    }

    fn grouped(&self) -> Grouped {
        let has_parts = self.entries.iter().any(|entry| !entry.day.is_total);
        let counted = || self.entries.entries().filter(|(_, entry)| !(has_parts && entry.day.is_total));
        let used: Vec<LabelId> =
            Vec::from_iter(BTreeSet::from_iter(counted().filter_map(|own| own.1.day.label)));
        let read = Label::read_all(used.iter().map(|&id| self.labels[id].as_str()));
        let meanings: BTreeMap<LabelId, Option<Label>> = used.iter().copied().zip(read).collect();
        // `Sat` and `Saturday` are one day.
        let mut spellings = BTreeMap::new();
        let mut first_spelling = |id: LabelId| match meanings[&id].filter(|label| label.is_plain) {
            Some(label) => *spellings.entry(label.kind).or_insert(id),
            None => id,
        };
        let mut labels_on = BTreeMap::<Date, BTreeSet<LabelId>>::new();
        for (_, Entry { day, .. }) in counted().filter(|own| own.1.day.hours == Hours::Daytime) {
            if let Some(date) = day.date {
                labels_on.entry(date).or_default().extend(day.label.map(&mut first_spelling));
            }
        }
        // A date with both weekdays and Saturdays only stands for its month.
        let are_months = !labels_on.is_empty() && labels_on.values().all(|labels| labels.len() > 1);
        let has_names = counted().any(|(_, entry)| entry.day.is_named());

        let mut homes: IdVec<EntryId, _> = self.entries.iter().map(|_| Err(Reason::Total)).collect();
        let (mut days, mut positions) = (Vec::<Candidate>::new(), FxHashMap::default());
        for (id, Entry { day, rows, passengers, .. }) in counted() {
            if has_names && !day.is_named() {
                homes[id] = Err(Reason::BlankDay);
                continue;
            }
            let date = day.date.filter(|_| !are_months);
            let label = match date {
                Some(date) => labels_on.get(&date).and_then(|labels| labels.first().copied()),
                None => day.label.map(&mut first_spelling),
            };
            let month = date.is_none().then_some((day.month, day.date.map(Date::first_of_month)));
            let at = *positions.entry((date, label, month)).or_insert_with(|| {
                days.push(Candidate {
                    date,
                    text: label.map(|id| self.labels[id].clone()).unwrap_or_default(),
                    label: label.and_then(|id| meanings[&id]),
                    is_fragment: date
                        .is_some_and(|date| !labels_on.is_empty() && !labels_on.contains_key(&date)),
                    ..Candidate::default()
                });
                days.len() - 1
            });
            days[at].rows += rows;
            days[at].passengers += *passengers;
            homes[id] = Ok(at);
        }
        Grouped { days, homes }
    }

    /// The demand of the planned date. The account gets every row, and says which days were used.
    pub fn close(
        self,
        options: &DemandOptions,
        planned: Option<Date>,
        account: &mut Account,
    ) -> Vec<DemandRow> {
        let Grouped { days, mut homes } = self.grouped();
        account.days = days.iter().filter(|day| !day.is_fragment).filter_map(|day| day.date).collect();
        account.days.sort_unstable();
        for day in days.iter().filter(|day| day.date.is_none() && !day.text.is_empty()) {
            if account.day_kinds.len() < MOST_OFFERED && !account.day_kinds.contains(&day.text) {
                account.day_kinds.push(day.text.clone());
            }
        }
        let choice = choose(&days, options, planned);
        let choice = choice.unwrap_or_else(|cause| {
            account.refusal = Some(cause);
            Choice::default()
        });
        let borrowed = self.night_to_borrow(&days, &homes, &choice, account);
        for home in homes.iter_mut() {
            match *home {
                Ok(at) if choice.chosen.contains(&at) || Some(at) == borrowed => {}
                Ok(at) if choice.strays.contains(&at) && !days[at].is_fragment => {
                    *home = Err(Reason::StrayDay)
                }
                Ok(_) => *home = Err(Reason::OtherDay),
                Err(Reason::BlankDay) if days.len() == 1 && !choice.chosen.is_empty() => *home = Ok(0),
                Err(_) => {}
            }
        }
        for (entry, home) in self.entries.iter().zip(homes.iter()) {
            match home {
                Ok(_) => account.take(entry.rows, &entry.left_out),
                Err(Reason::Total) => {
                    account.leave_out(&Reason::Total, entry.first_line, entry.rows, Passengers::ZERO)
                }
                Err(reason) => account.leave_out(reason, entry.first_line, entry.rows, entry.passengers),
            }
        }
        let Self { mut demand, owners, .. } = self;
        let mut owners = owners.into_iter();
        demand.retain(|_| owners.next().is_some_and(|owner| homes[owner].is_ok()));
        average(&mut demand, choice.chosen.len());
        report(&days, choice, account);
        demand
    }

    /// A file of one calendar day ends at midnight. When it only stands in for the planned date, the
    /// small hours that it begins with stand in for those that it lacks.
    fn night_to_borrow(
        &self,
        days: &[Candidate],
        homes: &IdVec<EntryId, Result<usize, Reason>>,
        choice: &Choice,
        account: &mut Account,
    ) -> Option<usize> {
        let &[own] = &choice.chosen[..] else { return None };
        let date = days[own].date?;
        let has_night = |at: usize| {
            homes
                .iter()
                .enumerate()
                .any(|(id, home)| *home == Ok(at) && self.entries[EntryId::new(id)].day.hours == Hours::Small)
        };
        let eve = days.iter().position(|day| day.date == date.yesterday().ok())?;
        if has_night(own) || !has_night(eve) || days.iter().any(|day| day.date > Some(date)) {
            return None;
        }
        if choice.is_exact || !days[eve].is_fragment {
            account.assume(DemandProblem::EndsAtMidnight { day: date.to_string() });
            return None;
        }
        account.notes.push("The small hours that it begins with stand for those at its end.".to_string());
        Some(eve)
    }
}

/// What rounding takes from one row goes to the next, so the total is right.
fn average(rows: &mut [DemandRow], days: usize) {
    let (days, mut left) = (days.max(1) as i64, 0);
    for row in rows {
        left += row.passengers.thousandths();
        (row.passengers, left) = (Passengers::from_thousandths(left / days), left % days);
    }
}

fn report(days: &[Candidate], Choice { chosen, why, doubt, .. }: Choice, account: &mut Account) {
    let used = Candidate::listed(chosen.iter().map(|&at| &days[at]));
    let whole = days.iter().enumerate().filter(|(at, day)| !day.is_fragment || chosen.contains(at));
    let all = Candidate::listed(whole.map(|(_, day)| day));
    match chosen[..] {
        [] => {}
        _ if used != all => {
            let verb = if chosen.len() == 1 { "is" } else { "are" };
            let why = if why.is_empty() { why } else { format!(", {why}") };
            account.notes.push(format!("It covers {all}. Only {used} {verb} used{why}."));
            account.chosen_day = Some(used.clone());
        }
        [one] if days[one].date.is_some() || !days[one].text.is_empty() => {
            account.notes.push(format!("It covers {all}."));
        }
        _ => {}
    }
    if chosen.len() > 1 {
        account.assume(DemandProblem::DaysAveraged { days: used });
    }
    if let Some(doubt) = doubt {
        account.assume(doubt);
    }
}
