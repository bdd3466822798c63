//! The earliest arrivals that make sense, and that really differ.
//!
//! A journey makes sense if it passes no station twice, takes the first train of a queue at each
//! change, and changes to no train that it has left or could have waited for at its last boarding.
//! Of those along the same lines, one that leaves no later and arrives no earlier than another is
//! dropped.
//!
//! Getting off and on again doubles the journeys at every stop, so these cannot be sifted from a
//! ranking of them all. They are listed directly, for later and later deadlines, among the trains
//! that a backward search shows to be in time.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::range_query::RangeQuery;
use super::services::{PointId, Services};
use crate::access::{Journey, Leg};
use crate::model::{DirectionId, Duration, IdVec, PlatformId, StationId, Time};

/// After looking at so many calls, the search gives what it has.
const MOST_STEPS: usize = 3_000_000;

struct Search<'a> {
    services: &'a Services,
    destination: StationId,
    deadline: Time,
    in_time: IdVec<PointId, usize>,
    latest: IdVec<PlatformId, Time>,
    is_passed: IdVec<StationId, bool>,
    legs: Vec<Leg>,
    found: FxHashMap<Vec<DirectionId>, Vec<Journey>>,
    steps: usize,
}

impl Services {
    /// By arrival. The flag is false if the search was cut short, so that there may be more.
    pub fn distinct(
        &self,
        RangeQuery { origin, destination, at, until }: RangeQuery,
        count: usize,
    ) -> (Vec<Journey>, bool) {
        let Some(first) = self.earliest(origin, destination, at) else { return (Vec::new(), true) };
        let ready_at = self.earliest_ready([(origin, at)].into_iter(), self.close);
        let (mut beyond, mut journeys, mut steps) = (Duration::ZERO, Vec::new(), 0);
        loop {
            let deadline = first.arrival() + beyond;
            let (in_time, latest) = self.in_time_for([(destination, deadline)].into_iter(), &ready_at);
            let is_passed = self.network.stations.ids().map(|station| station == origin).collect();
            let mut search = Search {
                services: self,
                destination,
                deadline,
                in_time,
                latest,
                is_passed,
                legs: Vec::new(),
                found: FxHashMap::default(),
                steps,
            };
            for &board in
                self.network.platforms_at[origin].iter().flat_map(|&platform| &self.leaving[platform])
            {
                let departures =
                    self.departures(board).iter().enumerate().filter(|(_, time)| (at..=until).contains(time));
                for (train, _) in departures {
                    search.ride(board, train, at);
                }
            }
            if search.steps > MOST_STEPS {
                return (journeys, false);
            }
            (journeys, steps) = (search.found.into_values().flatten().collect(), search.steps);
            let order =
                |journey: &Journey| (journey.arrival(), journey.legs.len(), Reverse(journey.departure()));
            journeys.sort_by_cached_key(|journey| (order(journey), journey.directions(&self.network)));
            if journeys.len() >= count || deadline >= self.close {
                journeys.truncate(count);
                return (journeys, true);
            }
            beyond += Duration::from_seconds(beyond.seconds() / 4).max(Duration::minutes(2));
        }
    }
}

impl Search<'_> {
    /// `ready` is when the passenger came to the platform.
    fn ride(&mut self, board: PointId, train: usize, ready: Time) {
        let (services, mut passed) = (self.services, 0);
        for (from, alight) in std::iter::once(board).chain(services.after(board)).zip(services.after(board)) {
            let place = services.points[alight].place;
            self.steps += 1;
            if train >= self.in_time[from]
                || self.steps > MOST_STEPS
                || std::mem::replace(&mut self.is_passed[place.station], true)
            {
                break;
            }
            passed += 1;
            self.legs.push(services.leg(board, alight, train));
            if place.alights && place.station == self.destination {
                self.keep();
            } else if place.alights && !self.is_passed[self.destination] {
                self.change(alight, services.points[board].place.platform, ready);
            }
            self.legs.pop();
        }
        for point in services.after(board).take(passed) {
            self.is_passed[services.points[point].place.station] = false;
        }
    }

    fn change(&mut self, alight: PointId, boarded: PlatformId, boarded_at: Time) {
        let (services, arrival) = (self.services, self.legs[self.legs.len() - 1].arrival);
        let here = services.points[alight].place;
        for change in &services.changes[here.platform] {
            let (ready, station) = (arrival + change.walk, services.network.platforms[change.to].station);
            if ready > self.latest[change.to]
                || station != here.station && std::mem::replace(&mut self.is_passed[station], true)
            {
                continue;
            }
            for &board in &services.leaving[change.to] {
                let Some(train) =
                    services.first_train(board, ready).filter(|&train| train < self.in_time[board])
                else {
                    continue;
                };
                let came_by = |point: PointId| {
                    let place = services.points[point].place;
                    place.platform == boarded
                        && place.boards
                        && services.departures(point)[train] >= boarded_at
                };
                if !services.before(board).any(came_by)
                    && self.legs.iter().all(|leg| leg.trip != services.trip(board, train))
                {
                    self.ride(board, train, ready);
                }
            }
            self.is_passed[station] = station == here.station;
        }
    }

    fn keep(&mut self) {
        let journey = Journey { legs: self.legs.clone() };
        let beats = |a: &Journey, b: &Journey| {
            let is_same = (a.departure(), a.arrival()) == (b.departure(), b.arrival());
            a.departure() >= b.departure()
                && a.arrival() <= b.arrival()
                && (!is_same || a.legs.len() <= b.legs.len())
        };
        let alike = self.found.entry(journey.directions(&self.services.network)).or_default();
        if journey.arrival() <= self.deadline && !alike.iter().any(|other| beats(other, &journey)) {
            alike.retain(|other| !beats(&journey, other));
            alike.push(journey);
        }
    }
}
