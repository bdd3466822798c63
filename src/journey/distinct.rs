//! The earliest arrivals that make sense, and that really differ.
//!
//! A journey makes sense if it passes no station twice, takes the first train of a queue at each
//! change (to stay aboard, the first that runs on that way), and changes to no train that it has left
//! or could have waited for at its last boarding.
//! Of those along the same lines, one that leaves no later and arrives no earlier than another is
//! dropped.
//!
//! Getting off and on again doubles the journeys at every stop, so these cannot be sifted from a
//! ranking of them all. They are listed directly, for later and later deadlines, among the trains
//! that a backward search shows to be in time.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::range_query::RangeQuery;
use super::services::{PointId, Services, Train};
use super::within_reach::InTime;
use crate::access::{Journey, Leg};
use crate::model::{DirectionId, Duration, IdVec, PatternId, PlatformId, StationId, Time};

/// After looking at so many calls, the search gives what it has.
const MOST_STEPS: usize = 3_000_000;

/// Where a passenger last got on, and when they came to that platform.
#[derive(Clone, Copy)]
struct Boarded {
    platform: PlatformId,
    ready: Time,
}

/// What a train is ridden for.
#[derive(Clone, Copy)]
enum Use<'a> {
    Anything,
    /// The same, by a passenger whose train has run on as this one.
    StayingAboard,
    /// Only for running on as none of these patterns, as earlier trains of its queue do all else.
    RunningOn(&'a [PatternId]),
}

struct Search<'a> {
    services: &'a Services,
    origin: StationId,
    destination: StationId,
    deadline: Time,
    in_time: InTime,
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
        let ready_at = self.reached_from([(origin, at)].into_iter(), self.close).ready_at;
        let (mut beyond, mut journeys, mut steps) = (Duration::ZERO, Vec::new(), 0);
        loop {
            let deadline = first.arrival() + beyond;
            let in_time = self.in_time_for([(destination, deadline)].into_iter(), &ready_at);
            let is_passed = self.network.stations.ids().map(|station| station == origin).collect();
            let mut search = Search {
                services: self,
                origin,
                destination,
                deadline,
                in_time,
                is_passed,
                legs: Vec::new(),
                found: FxHashMap::default(),
                steps,
            };
            for entrance in self.network.links.entrances(origin) {
                let boarded = Boarded { platform: entrance.to, ready: at + entrance.walk };
                search
                    .walking_to(entrance.to, origin, |search| search.set_out(boarded, until + entrance.walk));
            }
            if search.steps > MOST_STEPS {
                return (journeys, false);
            }
            (journeys, steps) = (search.found.into_values().flatten().collect(), search.steps);
            let order = |journey: &Journey| {
                (journey.arrival(), journey.effort(&self.network), Reverse(journey.departure()))
            };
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
    /// Goes on from a platform, unless it is in another station than `from` and that has been passed.
    fn walking_to(&mut self, platform: PlatformId, from: StationId, go_on: impl FnOnce(&mut Self)) {
        let station = self.services.network.platforms[platform].station;
        if station == from || !std::mem::replace(&mut self.is_passed[station], true) {
            go_on(self);
            self.is_passed[station] = station == from;
        }
    }

    fn set_out(&mut self, boarded: Boarded, until: Time) {
        for &point in &self.services.leaving[boarded.platform] {
            for (number, leaves) in self.services.departures(point).iter().enumerate() {
                if (boarded.ready..=until).contains(leaves) {
                    self.ride(Train { point, number }, boarded, Use::Anything);
                }
            }
        }
    }

    fn ride(&mut self, Train { point: board, number }: Train, boarded: Boarded, ridden_for: Use<'_>) {
        let (services, mut passed) = (self.services, 0);
        if self.is_passed[self.destination]
            || self.legs.iter().any(|leg| leg.trip == services.trip(board, number))
        {
            return;
        }
        for (from, alight) in std::iter::once(board).chain(services.after(board)).zip(services.after(board)) {
            let point = services.points[alight];
            self.steps += 1;
            if number >= self.in_time.trains[from]
                || self.steps > MOST_STEPS
                || std::mem::replace(&mut self.is_passed[point.place.station], true)
            {
                break;
            }
            passed += 1;
            let stays_aboard = matches!(ridden_for, Use::StayingAboard);
            self.legs.push(Leg { stays_aboard, ..services.leg(board, alight, number) });
            let known = if let Use::RunningOn(known) = ridden_for { Some(known) } else { None };
            if point.place.alights && known.is_none() {
                self.get_off(alight, boarded);
            }
            for &next in services.onward(alight, number).iter().filter(|_| point.is_last) {
                if known.is_none_or(|known| !known.contains(&self.pattern(next))) {
                    let platform = services.points[next.point].place.platform;
                    self.walking_to(platform, point.place.station, |this| {
                        this.ride(next, boarded, Use::StayingAboard)
                    });
                }
            }
            self.legs.pop();
            if point.place.station == self.destination {
                break;
            }
        }
        for point in services.after(board).take(passed) {
            self.is_passed[services.points[point].place.station] = false;
        }
    }

    fn pattern(&self, train: Train) -> PatternId {
        self.services.network.pattern_id_of(self.services.trip(train.point, train.number))
    }

    fn get_off(&mut self, alight: PointId, boarded: Boarded) {
        let (services, arrival) = (self.services, self.legs[self.legs.len() - 1].arrival);
        let here = services.points[alight].place;
        if services.network.links.walk_from(here.platform, self.destination).is_some() {
            self.keep();
        }
        for change in &services.changes[here.platform] {
            let next = Boarded { platform: change.to, ready: arrival + change.walk };
            if next.ready <= self.in_time.latest[change.to] {
                self.walking_to(change.to, here.station, |this| this.change(boarded, next));
            }
        }
    }

    fn change(&mut self, before: Boarded, boarded: Boarded) {
        let services = self.services;
        for &point in &services.leaving[boarded.platform] {
            let Some(first) = services.first_train(point, boarded.ready) else { continue };
            let (mut known, most) = (Vec::new(), if services.points[point].runs_on { usize::MAX } else { 1 });
            for number in (first..self.in_time.trains[point]).take(most) {
                let came_by = |earlier: PointId| {
                    let place = services.points[earlier].place;
                    place.platform == before.platform
                        && place.boards
                        && services.departures(earlier)[number] >= before.ready
                };
                let onward = services.onward(point, number).iter().map(|&next| self.pattern(next));
                let new: Vec<PatternId> = onward.filter(|pattern| !known.contains(pattern)).collect();
                if (number == first || !new.is_empty()) && !services.before(point).any(came_by) {
                    let ridden_for = if number == first { Use::Anything } else { Use::RunningOn(&known) };
                    self.ride(Train { point, number }, boarded, ridden_for);
                }
                known.extend(new);
            }
        }
    }

    fn keep(&mut self) {
        let network = &*self.services.network;
        let journey = Journey::new(network, [self.origin, self.destination], self.legs.clone());
        let beats = |a: &Journey, b: &Journey| {
            let is_same = (a.departure(), a.arrival()) == (b.departure(), b.arrival());
            a.departure() >= b.departure()
                && a.arrival() <= b.arrival()
                && (!is_same || a.effort(network) <= b.effort(network))
        };
        let alike = self.found.entry(journey.directions(network)).or_default();
        if journey.arrival() <= self.deadline && !alike.iter().any(|other| beats(other, &journey)) {
            alike.retain(|other| !beats(&journey, other));
            alike.push(journey);
        }
    }
}
