//! Finds the dates of a feed that run a changed or copied trip, and checks the plan on each.
//!
//! The feed is read once. Dates whose nights have the same departures are checked once between them,
//! so the cost goes by the number of different timetables, and hardly by the length of the calendar.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use jiff::ToSpan;
use jiff::civil::Date;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::calendar::{Calendar, DayKind, DayKinds};
use super::feed::{Feed, changed_since};
use super::import::timetable_of;
use super::night::{Departure, Night};
use super::runs::{self, Runs};
use super::stations::StopRows;
use super::trips::{RouteRows, TripRow};
use super::{transfers, trips};
use crate::files::io::Result;
use crate::model::small_hours::{DAY, SmallHours};
use crate::model::{IdVec, Time, Timetable, TripId, Walking, id_types};
use crate::project::{DateCheck, DateChoice, Project, Seam, SharedDate, SharedDates, Trial};

id_types!(
    /// Nights with the same departures.
    NightId
);

/// What a night is made of: its own date's services and the next date's.
type NightKind = [DayKind; 2];

/// The feed's trips on the dates that matter.
struct Source<'a> {
    path: &'a Path,
    project: &'a Project,
    stops: StopRows,
    routes: RouteRows,
    listed: transfers::Listed,
    calendar: Calendar,
    kinds: DayKinds,
    runs: Vec<Runs>,
    /// Those on which some train runs and which may be chosen by name, if the plan adds trips. In order.
    named: Vec<Date>,
}

/// Changed trips that run on the same dates. An added one goes with the trip that it copies.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Schedule<'a> {
    service: &'a str,
    /// The calendar has them on the date after the night that they end.
    is_of_next_date: bool,
}

#[derive(Default)]
struct Nights<'a> {
    departures: IdVec<NightId, Vec<Departure<'a>>>,
    by_departures: FxHashMap<Vec<(&'a str, Time, bool)>, NightId>,
    by_kind: FxHashMap<NightKind, NightId>,
}

/// With no `choice`, the dates are ready for any.
pub fn shared_dates(path: &Path, project: &Project, choice: Option<&DateChoice>) -> Result<SharedDates> {
    if project.plan.is_empty() {
        return Ok(SharedDates { own: project.date, dates: Vec::new() });
    }
    let source = Source::read(path, project, choice)?;
    let (check, schedules) = (DateCheck::new(project), source.schedules()?);
    let dates = source.dates(schedules.keys());
    let mut nights = Nights::default();
    let own = project.date.map(|own| nights.of(&source, own));

    // Each date is a case, and has a seam with the night before and with the night after.
    let (mut cases, mut seams) = (BTreeMap::new(), BTreeSet::new());
    let mut places = Vec::new();
    for &date in &dates {
        let [before, night, after] =
            [-1, 0, 1].map(|days| nights.of(&source, date.saturating_add(days.days())));
        let kind = (source.kind_of(date), source.named.binary_search(&date).is_ok());
        cases.entry(kind).or_insert_with(|| {
            source.trials(&schedules, date, kind.1).map(|trips| trips.map(|trips| (night, trips)))
        });
        seams.extend([[before, night], [night, after]]);
        places.push((kind, [[before, night], [night, after]]));
    }
    let distinct: BTreeSet<_> =
        cases.values().flatten().flatten().filter(|(night, _)| Some(*night) != own).collect();
    let objections = distinct.into_par_iter().map(|case @ (night, shared)| {
        Ok((case, check.objection(source.timetable(&nights.departures[*night])?, shared)))
    });
    let objections: BTreeMap<_, _> = objections.collect::<Result<_>>()?;
    let seams = seams.into_par_iter().map(|pair| {
        (pair, Arc::new(source.seam(&check, pair.map(|night| nights.departures[night].as_slice()))))
    });
    let seams: BTreeMap<_, _> = seams.collect();
    let trial = |case| Trial { objection: objections.get(case).cloned().flatten() };
    let by_kind =
        cases.iter().map(|(kind, cases)| (kind, cases.each_ref().map(|case| case.as_ref().map(trial))));
    let by_kind: BTreeMap<_, _> = by_kind.collect();
    let dates = dates.into_iter().zip(places).map(|(date, (kind, pairs))| {
        let [by_calendar, by_name] = by_kind[&kind].clone();
        SharedDate { date, by_calendar, by_name, seams: pairs.map(|pair| Arc::clone(&seams[&pair])) }
    });
    Ok(SharedDates { own: project.date, dates: dates.collect() })
}

impl<'a> Nights<'a> {
    fn of(&mut self, source: &'a Source<'_>, date: Date) -> NightId {
        *self.by_kind.entry(source.kind_of(date)).or_insert_with(|| {
            let Source { project, routes, calendar, runs, .. } = source;
            let night = Night { date, small_hours: project.small_hours, routes, calendar };
            let departures = night.departures(runs, &mut Vec::new());
            let key = departures.iter().map(|d| (d.of.row.id.as_str(), d.start, d.ends_the_night)).collect();
            *self.by_departures.entry(key).or_insert_with(|| self.departures.push(departures))
        })
    }
}

impl<'a> Source<'a> {
    /// Faults in the feed are told when their date is opened.
    fn read(path: &'a Path, project: &'a Project, choice: Option<&DateChoice>) -> Result<Self> {
        let Project { network, plan, .. } = project;
        let (mut feed, problems) = (Feed::open(path)?, &mut Vec::new());
        let (stops, routes) = (StopRows::read(&mut feed, problems)?, RouteRows::read(&mut feed, problems)?);
        let mut trips = trips::read(&mut feed, &routes, problems)?;
        let listed = transfers::Listed::of(&routes, &trips);
        let modes: BTreeSet<u16> = network.routes.iter().map(|route| route.mode).collect();
        trips.retain(|trip| modes.contains(&routes.0[trip.route].mode));
        let calendar = Calendar::read(&mut feed, problems)?;
        let kinds = calendar.kinds(trips.iter().map(|trip| trip.service.as_str()).collect());

        let mut named = Vec::new();
        if !plan.service().added.is_empty() {
            named = calendar.dates(BTreeSet::from_iter(trips.iter().map(|trip| trip.service.as_str())));
            named.retain(|&date| choice.is_none_or(|choice| choice.names(date)));
            named.sort_unstable();
        }
        let feed_id = |trip: TripId| network.trips[plan.service().like(network, trip)].feed_id();
        let changed: BTreeSet<&str> = plan.changed_trips(network).map(feed_id).collect();
        let is_changed = |trip: &&TripRow| changed.contains(trip.id.as_str());
        let services: BTreeSet<&str> = trips.iter().filter(is_changed).map(|trip| &*trip.service).collect();
        // A service date is part of two nights, and each of those meets another.
        let near = calendar
            .dates(services)
            .into_iter()
            .chain(named.iter().copied())
            .flat_map(|date| (-2..=2).map(move |days: i32| date.saturating_add(days.days())));
        let samples: FxHashMap<DayKind, Date> = near.map(|date| (kinds.of(date), date)).collect();
        trips.retain(|trip| {
            is_changed(&trip) || samples.values().any(|&date| calendar.runs(&trip.service, date))
        });
        let runs = runs::read(&mut feed, trips, &listed.trips, &stops, problems)?.usable;
        Ok(Self { path, project, stops, routes, listed, calendar, kinds, runs, named })
    }

    fn kind_of(&self, date: Date) -> NightKind {
        [date, date.saturating_add(1.day())].map(|date| self.kinds.of(date))
    }

    fn schedules(&self) -> Result<BTreeMap<Schedule<'_>, Vec<TripId>>> {
        let by_id: FxHashMap<&str, &Runs> = self.runs.iter().map(|runs| (&*runs.row.id, runs)).collect();
        let mut schedules = BTreeMap::<Schedule<'_>, Vec<TripId>>::new();
        let Project { network, plan, .. } = self.project;
        for id in plan.changed_trips(network) {
            let trip = &network.trips[plan.service().like(network, id)];
            let Some(runs) = by_id.get(trip.feed_id()) else {
                return Err(Feed::open(self.path)?.error(changed_since(&trip.id)));
            };
            let early = trip.start() - DAY;
            let is_of_next_date = self.project.small_hours == SmallHours::PreviousNight
                && runs.starts.contains(&early)
                && runs.trip_id(early) == trip.id;
            schedules.entry(Schedule { service: &runs.row.service, is_of_next_date }).or_default().push(id);
        }
        Ok(schedules)
    }

    /// In order.
    fn dates<'s>(&self, schedules: impl Iterator<Item = &'s Schedule<'s>> + Clone) -> Vec<Date> {
        let dates_of = |is_of_next_date: bool| {
            let own = schedules.clone().filter(|schedule| schedule.is_of_next_date == is_of_next_date);
            self.calendar.dates(own.map(|schedule| schedule.service))
        };
        let mut dates = dates_of(false);
        dates.extend(dates_of(true).into_iter().filter_map(|date| date.yesterday().ok()));
        dates.extend(&self.named);
        dates.sort_unstable();
        dates.dedup();
        dates
    }

    /// The trips to try on a night: those that the calendar gives it, and those with all the other added ones.
    fn trials(
        &self,
        schedules: &BTreeMap<Schedule<'_>, Vec<TripId>>,
        night: Date,
        is_named: bool,
    ) -> [Option<Vec<TripId>>; 2] {
        let running = schedules.iter().filter(|(schedule, _)| {
            let date = if schedule.is_of_next_date { night.tomorrow().ok() } else { Some(night) };
            date.is_some_and(|date| self.calendar.runs(schedule.service, date))
        });
        let running = BTreeSet::from_iter(running.flat_map(|(_, trips)| trips).copied());
        let added = self.project.plan.service().added_trips(&self.project.network);
        let all = BTreeSet::from_iter(running.iter().copied().chain(added));
        let adds_more = is_named && all != running;
        [(!running.is_empty()).then(|| Vec::from_iter(running)), adds_more.then(|| Vec::from_iter(all))]
    }

    fn timetable(&self, departures: &[Departure<'_>]) -> Result<Timetable> {
        let Self { stops, routes, listed, project, .. } = self;
        let problems = &mut Vec::new();
        let (mut timetable, gathered) =
            timetable_of(departures, stops, routes, project.small_hours, problems);
        let feed = &mut Feed::open(self.path)?;
        timetable.transfers = transfers::read(feed, stops, &gathered, listed, &timetable, problems)?;
        let Walking { default, link_radius_metres, .. } = project.network.walking;
        timetable.walking = Walking { default, link_radius_metres, ..Walking::default() };
        Ok(timetable)
    }

    /// Takes only the trains of each night that are within reach of the other's.
    fn seam(&self, check: &DateCheck<'_>, [earlier, later]: [&[Departure<'_>]; 2]) -> Seam {
        let new = check.span_of_new_trains();
        let closes = earlier.iter().map(Departure::finishes).chain(new.map(|[_, finish]| finish)).max();
        let opens = later
            .iter()
            .map(Departure::leaves)
            .chain(new.map(|[start, _]| start))
            .min()
            .map(|time| time + DAY);
        let reach = check.reach();
        let Some((closes, opens)) = closes.zip(opens).filter(|&(closes, opens)| opens - closes <= reach)
        else {
            return Seam::default();
        };
        let mut near: Vec<_> = earlier.iter().copied().filter(|d| d.finishes() + reach >= opens).collect();
        let earlier_count = near.len();
        near.extend(later.iter().filter(|departure| departure.leaves() + DAY <= closes + reach));
        if near.is_empty() {
            return Seam::default();
        }
        let small_hours = self.project.small_hours;
        check.seam(
            timetable_of(&near, &self.stops, &self.routes, small_hours, &mut Vec::new()).0,
            earlier_count,
        )
    }
}
