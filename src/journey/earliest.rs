//! The earliest arrival of one pair, and the two one-to-all searches that bound the other methods.
//!
//! The first is Dijkstra's algorithm on the time-dependent network, led towards the destination by
//! the least possible time from each station (A*). It costs O(rides × calls) for the rides that
//! could still be part of the best journey.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::services::{PointId, Services};
use crate::access::Journey;
use crate::model::{IdVec, PlatformId, StationId, Time};

/// A ride, and the one before it.
#[derive(Clone, Copy)]
struct Ride {
    board: PointId,
    alight: PointId,
    train: u32,
    before: Option<u32>,
}

impl Services {
    /// Of the journeys that arrive first, one with the fewest changes.
    pub fn earliest(&self, origin: StationId, destination: StationId, at: Time) -> Option<Journey> {
        let least = self.least_times(destination);
        // The last label taken at each platform, and the last train ridden past each call, each with its legs.
        let mut ready_at = IdVec::filled(self.leaving.len(), (Time::END, 0_u32));
        let mut ridden = IdVec::filled(self.points.len(), (u32::MAX, 0_u32));
        let (mut rides, mut best) = (Vec::<Ride>::with_capacity(256), (self.close, u32::MAX, None));
        let starts = self.network.platforms_at[origin].iter().filter(|_| origin != destination);
        let mut open: BinaryHeap<_> =
            starts.map(|&platform| Reverse((at + least[origin], 0_u32, platform, at, None))).collect();
        while let Some(Reverse((_, legs, platform, ready, before))) =
            open.pop().filter(|next| (next.0.0, next.0.1 + 1) < (best.0, best.1))
        {
            if ready_at[platform].0 < ready && ready_at[platform].1 <= legs {
                continue;
            }
            for &board in &self.leaving[platform] {
                let Some(train) = self.first_train(board, ready) else { continue };
                for alight in self.after(board) {
                    let (arrival, place, known) =
                        (self.arrivals(alight)[train], self.points[alight].place, &mut ridden[alight]);
                    if known.0 <= train as u32 && known.1 <= legs || arrival + least[place.station] > best.0 {
                        break;
                    }
                    *known = (train as u32, legs);
                    if !place.alights {
                        continue;
                    }
                    let ride = Some(rides.len() as u32);
                    rides.push(Ride { board, alight, train: train as u32, before });
                    if place.station == destination {
                        best = if (arrival, legs + 1) < (best.0, best.1) {
                            (arrival, legs + 1, ride)
                        } else {
                            best
                        };
                        break;
                    }
                    for change in &self.changes[place.platform] {
                        let (ready, known) = (arrival + change.walk, &mut ready_at[change.to]);
                        if ready < known.0 || legs + 1 < known.1 {
                            *known = (ready, legs + 1);
                            open.push(Reverse((
                                ready + least[self.network.platforms[change.to].station],
                                legs + 1,
                                change.to,
                                ready,
                                ride,
                            )));
                        }
                    }
                }
            }
        }
        let back =
            std::iter::successors(Some(rides[best.2? as usize]), |ride| Some(rides[ride.before? as usize]));
        let mut legs: Vec<_> =
            back.map(|ride| self.leg(ride.board, ride.alight, ride.train as usize)).collect();
        legs.reverse();
        Some(Journey { legs })
    }

    /// The earliest that a passenger can be ready at each platform.
    pub(super) fn earliest_ready(
        &self,
        starts: impl Iterator<Item = (StationId, Time)>,
        deadline: Time,
    ) -> IdVec<PlatformId, Time> {
        let (mut ready_at, mut ridden) =
            (IdVec::filled(self.leaving.len(), Time::END), IdVec::filled(self.points.len(), usize::MAX));
        let platforms = starts.flat_map(|(station, time)| {
            self.network.platforms_at[station].iter().map(move |&platform| Reverse((time, platform)))
        });
        let mut open: BinaryHeap<_> = platforms.collect();
        while let Some(Reverse((ready, platform))) = open.pop().filter(|next| next.0.0 <= deadline) {
            if ready >= ready_at[platform] {
                continue;
            }
            ready_at[platform] = ready;
            for (board, train) in self.leaving[platform]
                .iter()
                .filter_map(|&board| Some((board, self.first_train(board, ready)?)))
            {
                for alight in self.after(board) {
                    if ridden[alight] <= train {
                        break;
                    }
                    ridden[alight] = train;
                    let (arrival, place) = (self.arrivals(alight)[train], self.points[alight].place);
                    let changes = self.changes[place.platform]
                        .iter()
                        .filter(|change| place.alights && arrival + change.walk < ready_at[change.to]);
                    open.extend(changes.map(|change| Reverse((arrival + change.walk, change.to))));
                }
            }
        }
        ready_at
    }

    /// At each call, how many of its first trains can leave it and still reach an end in time; and
    /// the last of those departures at each platform. Nothing is followed back past `ready_at`.
    pub(super) fn in_time_for(
        &self,
        ends: impl Iterator<Item = (StationId, Time)>,
        ready_at: &IdVec<PlatformId, Time>,
    ) -> (IdVec<PointId, usize>, IdVec<PlatformId, Time>) {
        let (mut in_time, mut latest) =
            (IdVec::filled(self.points.len(), 0), IdVec::filled(self.leaving.len(), Time::NEVER));
        let mut arrive_by = latest.clone();
        let mut open: BinaryHeap<_> = ends
            .flat_map(|(station, time)| {
                self.network.platforms_at[station].iter().map(move |&platform| (time, platform))
            })
            .collect();
        while let Some((deadline, platform)) = open.pop() {
            if deadline <= arrive_by[platform] {
                continue;
            }
            arrive_by[platform] = deadline;
            for &alight in &self.arriving[platform] {
                let trains = self.arrivals(alight).partition_point(|&time| time <= deadline);
                for board in self.before(alight) {
                    if in_time[board] >= trains {
                        break;
                    }
                    in_time[board] = trains;
                    let (departure, place) = (self.departures(board)[trains - 1], self.points[board].place);
                    if place.boards
                        && departure > latest[place.platform]
                        && departure >= ready_at[place.platform]
                    {
                        latest[place.platform] = departure;
                        open.extend(
                            self.feeders[place.platform]
                                .iter()
                                .map(|&(feeder, walk)| (departure - walk, feeder)),
                        );
                    }
                }
            }
        }
        (in_time, latest)
    }
}
