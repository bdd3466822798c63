//! The earliest arrival of one pair.
//!
//! This is Dijkstra's algorithm on the time-dependent network, led towards the destination by the
//! least possible time from each station (A*). It costs O(rides × calls) for the rides that could
//! still be part of the best journey. The first train of a queue is the best to everywhere along it,
//! but a later one may run on elsewhere, so those are taken up one by one as their turn comes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::range_query::RangeQuery;
use super::services::{PointId, Services, Train};
use crate::access::{Effort, Journey, Leg};
use crate::model::{Changes, Duration, IdVec, PlatformId, StationId, Time, TripId, id_types};

id_types!(RideId);

/// How a passenger comes to be aboard.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Boarding {
    train: Train,
    stays_aboard: bool,
    before: Option<RideId>,
}

#[derive(Clone, Copy)]
struct Ride {
    boarding: Boarding,
    alight: PointId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    /// On a platform, for the trains that leave from `ready` to `until`.
    Waiting { platform: PlatformId, ready: Time, until: Time, before: Option<RideId> },
    /// Aboard to the end of a train that runs on. Its queue's later trains, up to `until`, are still to come.
    RunningOn { boarding: Boarding, until: Time },
}

struct Search<'a> {
    services: &'a Services,
    destination: StationId,
    least: &'a IdVec<StationId, Duration>,
    changes: &'a Changes,
    /// The last label taken at each platform, and the last train ridden past each call.
    ready_at: IdVec<PlatformId, (Time, Effort)>,
    ridden: IdVec<PointId, (u32, Effort)>,
    /// The least effort with which each trip has been ridden beyond its end.
    ridden_on: FxHashMap<TripId, Effort>,
    rides: IdVec<RideId, Ride>,
    /// By the earliest arrival that each could lead to.
    open: BinaryHeap<Reverse<(Time, Effort, Label)>>,
    to_beat: (Time, Effort),
    best: Option<RideId>,
}

impl Services {
    /// Of the journeys by train that arrive first, that of the least effort.
    pub fn earliest(&self, origin: StationId, destination: StationId, at: Time) -> Option<Journey> {
        self.earliest_in(RangeQuery { origin, destination, at, until: Time::END })
    }

    pub(super) fn earliest_in(
        &self,
        RangeQuery { origin, destination, at, until }: RangeQuery,
    ) -> Option<Journey> {
        let network = &*self.network;
        let mut search = Search {
            services: self,
            destination,
            least: self.least_times(destination),
            // One who must set out too early may have to go out and come back.
            changes: if until == Time::END { &self.changes } else { &network.changes },
            ready_at: IdVec::filled(self.leaving.len(), (Time::END, Effort::MOST)),
            ridden: IdVec::filled(self.points.len(), (u32::MAX, Effort::MOST)),
            ridden_on: FxHashMap::default(),
            rides: Vec::with_capacity(256).into(),
            open: BinaryHeap::new(),
            to_beat: (self.close, Effort::MOST),
            best: None,
        };
        for entrance in network.links.entrances(origin).iter().filter(|_| origin != destination) {
            let (station, ready) = (network.platforms[entrance.to].station, at + entrance.walk);
            let label =
                Label::Waiting { platform: entrance.to, ready, until: until + entrance.walk, before: None };
            let effort = Effort::default().and_walk_if(station != origin);
            search.open.push(Reverse((ready + search.least[station], effort, label)));
        }
        search.run();
        let back = std::iter::successors(search.best, |&ride| search.rides[ride].boarding.before);
        let leg = |Ride { boarding: Boarding { train, stays_aboard, .. }, alight }| Leg {
            stays_aboard,
            ..self.leg(train.point, alight, train.number)
        };
        let mut legs: Vec<Leg> = back.map(|ride| leg(search.rides[ride])).collect();
        legs.reverse();
        search.best.map(|_| Journey::new(network, [origin, destination], legs))
    }
}

impl Search<'_> {
    fn run(&mut self) {
        let services = self.services;
        while let Some(Reverse((_, effort, label))) =
            self.open.pop().filter(|next| (next.0.0, next.0.1) < self.to_beat)
        {
            match label {
                Label::Waiting { platform, ready, until, before } => {
                    if self.ready_at[platform].0 < ready && self.ready_at[platform].1 <= effort {
                        continue;
                    }
                    for &point in &services.leaving[platform] {
                        let first = services.first_train(point, ready);
                        if let Some(number) =
                            first.filter(|&first| services.departures(point)[first] <= until)
                        {
                            self.board(
                                Boarding { train: Train { point, number }, stays_aboard: false, before },
                                until,
                                effort,
                            );
                        }
                    }
                }
                Label::RunningOn { boarding, until } => {
                    self.run_on(boarding, effort);
                    if !boarding.stays_aboard {
                        let train = Train { number: boarding.train.number + 1, ..boarding.train };
                        self.add_running_on(Boarding { train, ..boarding }, until, effort);
                    }
                }
            }
        }
    }

    fn board(&mut self, boarding: Boarding, until: Time, effort: Effort) {
        let (services, Train { point, number }) = (self.services, boarding.train);
        if services.points[point].runs_on {
            self.add_running_on(boarding, until, effort);
        }
        for alight in services.after(point) {
            let (arrival, place) = (services.arrivals(alight)[number], services.points[alight].place);
            let known = &mut self.ridden[alight];
            if known.0 <= number as u32 && known.1 <= effort
                || arrival + self.least[place.station] > self.to_beat.0
            {
                break;
            }
            *known = (number as u32, effort);
            if place.alights {
                let ride = self.rides.push(Ride { boarding, alight });
                self.get_off(ride, arrival, effort);
            }
        }
    }

    fn get_off(&mut self, ride: RideId, arrival: Time, effort: Effort) {
        let (network, place) = (&*self.services.network, self.services.points[self.rides[ride].alight].place);
        if let Some(walk) = network.links.walk_from(place.platform, self.destination) {
            let arrives = (arrival + walk, effort.and_walk_if(place.station != self.destination));
            if arrives < self.to_beat {
                (self.to_beat, self.best) = (arrives, Some(ride));
            }
        }
        let effort = effort.and_change();
        for change in &self.changes[place.platform] {
            let (ready, known) = (arrival + change.walk, &mut self.ready_at[change.to]);
            if ready < known.0 || effort < known.1 {
                *known = (ready, effort);
                let label =
                    Label::Waiting { platform: change.to, ready, until: Time::END, before: Some(ride) };
                self.open.push(Reverse((
                    ready + self.least[network.platforms[change.to].station],
                    effort,
                    label,
                )));
            }
        }
    }

    /// For the first train that runs on, from the boarding's own to the last that leaves by `until`.
    fn add_running_on(&mut self, boarding: Boarding, until: Time, effort: Effort) {
        let (services, Train { point, number: first }) = (self.services, boarding.train);
        let last = if boarding.stays_aboard {
            first + 1
        } else {
            services.departures(point).partition_point(|&time| time <= until)
        };
        if let Some(number) = (first..last).find(|&number| !services.onward(point, number).is_empty()) {
            let end = services.end(point);
            let bound = services.arrivals(end)[number] + self.least[services.points[end].place.station];
            let boarding = Boarding { train: Train { point, number }, ..boarding };
            self.open.push(Reverse((bound, effort, Label::RunningOn { boarding, until })));
        }
    }

    fn run_on(&mut self, boarding: Boarding, effort: Effort) {
        let (services, Train { point, number }) = (self.services, boarding.train);
        let known = self.ridden_on.entry(services.trip(point, number)).or_insert(Effort::MOST);
        if effort < *known {
            *known = effort;
            let before = Some(self.rides.push(Ride { boarding, alight: services.end(point) }));
            for &train in services.onward(point, number) {
                self.board(Boarding { train, stays_aboard: true, before }, Time::END, effort.and_stay());
            }
        }
    }
}
