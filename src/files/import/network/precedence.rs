//! Where two tables of a line claim a day, the one for fewer days holds: Friday's, and not the weekday's.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::placed::{Dated, Running};
use crate::files::import::sheet::{Hop, Sheet, SheetId, Train};
use crate::files::table::DayKind;
use crate::model::small_hours::{DAY, last_before_closure};
use crate::model::{Duration, IdVec, StationId, Time};
use crate::project::{FileProblem, SheetProblem};

/// The trains of one kind of day.
#[derive(Default)]
struct Load {
    over_hops: FxHashMap<Hop, usize>,
    stations: FxHashSet<StationId>,
    starts: BTreeSet<Time>,
    sheet: Option<SheetId>,
}

impl Load {
    fn over(&self, hop: Hop) -> usize {
        self.over_hops.get(&hop).copied().unwrap_or(0)
    }

    /// Whether it runs through most of the other's day, and not only at its ends.
    fn spans(&self, other: &Self) -> bool {
        let length =
            |load: &Self| load.starts.first().zip(load.starts.last()).map(|(&first, &last)| last - first);
        let is_enough = self.starts.len() * 4 >= other.starts.len().min(80);
        is_enough && length(self).map(|own| own * 4) >= length(other).map(|theirs| theirs * 3)
    }

    /// Whether it takes the place of a train of `other`. An express's hop between its stations tells nothing.
    fn replaces(&self, train: &Train, other: &Self, spans: bool) -> bool {
        let tells = |hop: &Hop| self.over(*hop) > 0 || !hop.iter().all(|end| self.stations.contains(end));
        let is_served = |hop: &Hop| self.over(*hop) * 2 >= if spans { 1 } else { other.over(*hop) };
        let served = train.hops().filter(is_served).count();
        served > 0 && served * 2 >= train.hops().filter(tells).count()
    }
}

/// Trains that are written as `0:20` end the night, if the line closes after them.
fn run_on_past_midnight(tables: &mut [Dated]) {
    let mut starts = BTreeMap::<DayKind, Vec<Time>>::new();
    for dated in tables.iter() {
        starts.entry(dated.days).or_default().extend(dated.table.trains.iter().map(Train::start));
    }
    let last: BTreeMap<_, _> =
        starts.into_iter().map(|(days, starts)| (days, last_before_closure(starts))).collect();
    for Dated { table, days, .. } in tables {
        // A line that never closes lists the end of its night last.
        let (mut latest, mut has_wrapped) = (Time::START, false);
        let is_in_order = table
            .trains
            .windows(2)
            .filter(|pair| pair[0].start() - pair[1].start() > Duration::hours(3))
            .count()
            == 1;
        for train in &mut table.trains {
            has_wrapped |= is_in_order
                && latest - train.start() > Duration::hours(18)
                && train.start() < Time::at(1, 30);
            latest = latest.max(train.start());
            let is_early = Some(train.start()) <= last[days];
            if is_early
                || has_wrapped
                    && last[days].is_none()
                    && train.start() < Time::at(5, 0)
                    && latest < Time::at(24, 0)
            {
                train.delay(DAY);
            }
        }
    }
}

/// The trains of one line's tables, each with the days on which it runs.
pub fn running(
    mut tables: Vec<Dated>,
    sheets: &IdVec<SheetId, Sheet>,
    problems: &mut Vec<FileProblem>,
) -> Vec<Running> {
    run_on_past_midnight(&mut tables);
    report_same_days(&tables, sheets, problems);
    let mut loads = BTreeMap::<DayKind, Load>::new();
    for dated in &tables {
        let load = loads.entry(dated.days).or_default();
        load.sheet = load.sheet.or(Some(dated.sheet));
        for hop in dated.table.hops() {
            *load.over_hops.entry(hop).or_default() += 1;
            load.stations.extend(hop);
        }
        load.starts.extend(dated.table.trains.iter().map(Train::start));
    }
    // Within one table, a train that is marked for some days runs as well as the rest.
    let marked = BTreeSet::from_iter(
        tables
            .iter()
            .filter(|dated| dated.table.heading.days.is_some())
            .map(|dated| (dated.sheet, dated.days)),
    );
    let (mut running, mut additions) = (Vec::new(), BTreeSet::new());
    for Dated { sheet, table, days, .. } in tables {
        let narrower = loads.iter().filter(|&(&other, _)| other != days && days.covers(other));
        for train in table.trains {
            let mut replaced = Vec::new();
            for (&other, load) in narrower.clone() {
                let is_marked = marked.contains(&(sheet, other));
                let spans = load.spans(&loads[&days]) && (!is_marked || table.heading.days.is_some());
                if load.replaces(&train, &loads[&days], spans) {
                    replaced.push(other);
                } else if train.hops().all(|hop| load.over(hop) > 0) && !is_marked {
                    additions.extend(load.sheet.map(|other| (other, sheet)));
                }
            }
            let left =
                DayKind::union(days.days().filter(|&day| !replaced.iter().any(|other| other.covers(day))));
            running.extend(left.map(|days| Running { sheet, train, days }));
        }
    }
    let addition = |(own, other): (SheetId, SheetId)| {
        sheets[own].problem(None, SheetProblem::AddsTo { other: sheets[other].label() })
    };
    problems.extend(additions.into_iter().map(addition));
    running
}

/// Two sheets that name no days, with trains over one hop in the same hours, are probably for different ones.
fn report_same_days(tables: &[Dated], sheets: &IdVec<SheetId, Sheet>, problems: &mut Vec<FileProblem>) {
    let mut spans = FxHashMap::<Hop, BTreeMap<SheetId, [Time; 2]>>::default();
    for dated in tables.iter().filter(|dated| !dated.names_its_days && !sheets[dated.sheet].is_of_own_export)
    {
        for train in &dated.table.trains {
            for (hop, call) in train.hops().zip(&train.calls) {
                let span = spans.entry(hop).or_default().entry(dated.sheet).or_insert([call.departure; 2]);
                *span = [span[0].min(call.departure), span[1].max(call.departure)];
            }
        }
    }
    let mut clashes = BTreeMap::new();
    for spans in spans.values() {
        for (&sheet, own) in spans {
            let earlier = spans.range(..sheet).find(|(_, other)| own[0] < other[1] && other[0] < own[1]);
            if let Some((&other, _)) = earlier {
                let known = clashes.entry(sheet).or_insert(other);
                *known = other.min(*known);
            }
        }
    }
    let clash = |(own, other): (SheetId, SheetId)| {
        sheets[own].problem(None, SheetProblem::SameDays { other: sheets[other].label() })
    };
    problems.extend(clashes.into_iter().map(clash));
}
