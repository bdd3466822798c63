//! Which departures make up the planned date: its own, with the small hours read as the planner asks.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::calendar::Calendar;
use super::runs::Runs;
use super::trips::{RouteRowId, RouteRows};
use crate::model::Time;
use crate::model::small_hours::{CLOSURE, DAY, EVENING, SmallHours, is_before_dawn, last_before_closure};
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

#[derive(Clone, Copy)]
pub struct Departure<'a> {
    pub of: &'a Runs,
    /// As the feed writes it.
    pub start: Time,
    /// It runs 24 hours later than it is written.
    pub ends_the_night: bool,
}

impl Departure<'_> {
    /// On the clock of the night that it is in.
    pub fn leaves(&self) -> Time {
        if self.ends_the_night { self.start + DAY } else { self.start }
    }

    pub fn finishes(&self) -> Time {
        let [first, last] = [self.of.calls.first(), self.of.calls.last()].map(|call| call?.times);
        first.zip(last).map_or(self.leaves(), |((_, start), (finish, _))| self.leaves() + (finish - start))
    }
}

/// How one route runs on one service date.
struct RouteDay {
    first: Time,
    last: Time,
    last_before_closure: Option<Time>,
}

struct ServiceDay(BTreeMap<RouteRowId, RouteDay>);

impl ServiceDay {
    fn of<'a>(trips: impl Iterator<Item = &'a Runs>) -> Self {
        let mut starts = BTreeMap::<RouteRowId, Vec<Time>>::new();
        for trip in trips {
            starts.entry(trip.row.route).or_default().extend(&trip.starts);
        }
        let route_day = |(route, starts): (RouteRowId, Vec<Time>)| {
            let (first, last) = (*starts.iter().min()?, *starts.iter().max()?);
            Some((route, RouteDay { first, last, last_before_closure: last_before_closure(starts) }))
        };
        Self(starts.into_iter().filter_map(route_day).collect())
    }

    fn has_evening(&self) -> bool {
        self.0.values().any(|route| route.last >= EVENING)
    }

    fn has_small_hours(&self) -> bool {
        self.0.values().any(|route| route.last_before_closure.is_some())
    }

    fn is_all_small_hours(&self) -> bool {
        self.0.values().all(|route| Some(route.last) == route.last_before_closure)
    }

    fn is_in_small_hours(&self, route: RouteRowId, start: Time) -> bool {
        self.0.get(&route).is_some_and(|route| Some(start) <= route.last_before_closure)
    }

    /// The routes that closed this morning, but do not close before the next.
    fn running_on_into(&self, next: &Self) -> BTreeSet<RouteRowId> {
        let never_closes = |day: &RouteDay| is_before_dawn(day.first) && day.last_before_closure.is_none();
        let runs_on = |(route, day): &(&RouteRowId, &RouteDay)| {
            let next = next.0.get(route).filter(|next| never_closes(next));
            !never_closes(day) && next.is_some_and(|next| next.first + DAY - day.last < CLOSURE)
        };
        self.0.iter().filter(runs_on).map(|(&route, _)| route).collect()
    }
}

pub struct Night<'a> {
    pub date: Date,
    pub small_hours: SmallHours,
    pub routes: &'a RouteRows,
    pub calendar: &'a Calendar,
}

impl Night<'_> {
    /// The other readings do not look at the next date.
    fn runs_tomorrow(&self, trip: &Runs) -> bool {
        let next_date = self.date.tomorrow().ok().filter(|_| self.small_hours == SmallHours::PreviousNight);
        next_date.is_some_and(|next| self.calendar.runs(&trip.row.service, next))
    }

    /// The next date's departures that are no part of this night.
    pub fn next_date_departures<'a>(&self, trips: &'a [Runs]) -> Vec<Departure<'a>> {
        let running = Vec::from_iter(trips.iter().filter(|trip| self.runs_tomorrow(trip)));
        let tomorrow = ServiceDay::of(running.iter().copied());
        let all = running
            .into_iter()
            .flat_map(|of| of.starts.iter().map(move |&start| Departure { of, start, ends_the_night: true }));
        all.filter(|own| !tomorrow.is_in_small_hours(own.of.row.route, own.start)).collect()
    }

    pub fn departures<'a>(&self, trips: &'a [Runs], problems: &mut Vec<FileProblem>) -> Vec<Departure<'a>> {
        let runs_today = |trip: &Runs| self.calendar.runs(&trip.row.service, self.date);
        let runs_tomorrow = |trip: &Runs| self.runs_tomorrow(trip);
        let today = ServiceDay::of(trips.iter().filter(|trip| runs_today(trip)));
        let tomorrow = ServiceDay::of(trips.iter().filter(|trip| runs_tomorrow(trip)));
        let leaves_no_train = || today.is_all_small_hours() && !tomorrow.has_small_hours();
        let reading = match self.small_hours {
            SmallHours::SameNight if !today.has_evening() => SmallHours::Morning,
            SmallHours::PreviousNight if !today.0.is_empty() && leaves_no_train() => {
                let as_written = FeedProblem::OnlySmallHours { date: self.date };
                problems.push(FileProblemKind::Feed(as_written).in_general());
                SmallHours::Morning
            }
            asked => asked,
        };
        let (mut departures, mut taken, mut left) = (Vec::new(), 0, 0);
        for (of, start) in trips.iter().flat_map(|of| of.starts.iter().map(move |&start| (of, start))) {
            let (runs_today, runs_tomorrow) = (runs_today(of), runs_tomorrow(of));
            let is_early = runs_today && today.is_in_small_hours(of.row.route, start);
            let (runs, ends_the_night) = match reading {
                SmallHours::Morning => (runs_today, false),
                SmallHours::SameNight => (runs_today, is_early),
                SmallHours::PreviousNight => {
                    let is_taken = runs_tomorrow && tomorrow.is_in_small_hours(of.row.route, start);
                    // One id names one train, so a trip that ends this night does not also open the day.
                    let is_left = is_early || is_taken && runs_today;
                    taken += usize::from(is_taken);
                    left += usize::from(is_left);
                    (is_taken || runs_today && !is_left, is_taken)
                }
            };
            if runs {
                departures.push(Departure { of, start, ends_the_night });
            }
        }
        if taken + left > 0 {
            let moved = FeedProblem::SmallHoursMoved { date: self.date, taken, left };
            problems.push(FileProblemKind::Feed(moved).in_general());
        }
        let routes = self.routes.names(today.running_on_into(&tomorrow));
        if !routes.is_empty() {
            problems.push(FileProblemKind::Feed(FeedProblem::RunsOnIntoNextDate { routes }).in_general());
        }
        departures
    }
}
