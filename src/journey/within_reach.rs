//! The two one-to-all searches that bound the other methods: which trains a passenger can be aboard,
//! and which still lead to the destination in time.
//!
//! Each is Dijkstra's algorithm over the queues. Where one train runs on, both count its whole queue
//! as running on from there, so they may let in a train too many, but never one too few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::services::{PointId, Services, Train};
use crate::model::{IdVec, PlatformId, StationId, Time};

pub(super) struct Reached {
    /// The earliest that a passenger can be ready at each platform.
    pub ready_at: IdVec<PlatformId, Time>,
    /// The first train in which a passenger can come to each call.
    pub aboard: IdVec<PointId, usize>,
}

pub(super) struct InTime {
    /// At each call, how many of its first trains can leave it and still reach an end in time.
    pub trains: IdVec<PointId, usize>,
    /// The last of those departures at each platform.
    pub latest: IdVec<PlatformId, Time>,
}

impl Services {
    pub(super) fn reached_from(
        &self,
        starts: impl Iterator<Item = (StationId, Time)>,
        deadline: Time,
    ) -> Reached {
        let (mut ready_at, mut aboard) =
            (IdVec::filled(self.leaving.len(), Time::END), IdVec::filled(self.points.len(), usize::MAX));
        let platforms = starts.flat_map(|(station, time)| {
            self.network.links.entrances(station).iter().map(move |own| Reverse((time + own.walk, own.to)))
        });
        let (mut open, mut boarded): (BinaryHeap<_>, _) = (platforms.collect(), Vec::new());
        while let Some(Reverse((ready, platform))) = open.pop().filter(|next| next.0.0 <= deadline) {
            if ready >= ready_at[platform] {
                continue;
            }
            ready_at[platform] = ready;
            let first = |&point: &PointId| Some(Train { point, number: self.first_train(point, ready)? });
            boarded.extend(self.leaving[platform].iter().filter_map(first));
            while let Some(Train { point, number }) = boarded.pop() {
                for alight in self.after(point) {
                    let (known, own) = (aboard[alight], self.points[alight]);
                    if known <= number {
                        break;
                    }
                    aboard[alight] = number;
                    let arrivals = self.arrivals(alight);
                    for change in self.changes[own.place.platform].iter().filter(|_| own.place.alights) {
                        if arrivals[number] + change.walk < ready_at[change.to] {
                            open.push(Reverse((arrivals[number] + change.walk, change.to)));
                        }
                    }
                    if own.is_last && own.runs_on {
                        let new =
                            (number..known.min(arrivals.len())).take_while(|&new| arrivals[new] <= deadline);
                        boarded.extend(new.flat_map(|new| self.onward(alight, new)));
                    }
                }
            }
        }
        Reached { ready_at, aboard }
    }

    /// Nothing is followed back past `ready_at`.
    pub(super) fn in_time_for(
        &self,
        ends: impl Iterator<Item = (StationId, Time)>,
        ready_at: &IdVec<PlatformId, Time>,
    ) -> InTime {
        let (mut trains, mut latest) =
            (IdVec::filled(self.points.len(), 0), IdVec::filled(self.leaving.len(), Time::NEVER));
        let mut arrive_by = latest.clone();
        let exits = ends.flat_map(|(station, time)| {
            self.network.links.exits(station).iter().map(move |exit| (time - exit.walk, exit.to))
        });
        let (mut open, mut arriving): (BinaryHeap<_>, _) = (exits.collect(), Vec::new());
        while let Some((deadline, platform)) = open.pop() {
            if deadline <= arrive_by[platform] {
                continue;
            }
            arrive_by[platform] = deadline;
            let last = |&point: &PointId| {
                let number = self.arrivals(point).partition_point(|&time| time <= deadline).checked_sub(1)?;
                Some(Train { point, number })
            };
            arriving.extend(self.arriving[platform].iter().filter_map(last));
            while let Some(Train { point, number }) = arriving.pop() {
                for board in self.before(point) {
                    let (known, own) = (trains[board], self.points[board]);
                    if known > number {
                        break;
                    }
                    trains[board] = number + 1;
                    let (departure, platform) = (self.departures(board)[number], own.place.platform);
                    if own.place.boards && departure > latest[platform] && departure >= ready_at[platform] {
                        latest[platform] = departure;
                        open.extend(
                            self.feeders[platform].iter().map(|&(from, walk)| (departure - walk, from)),
                        );
                    }
                    if own.is_run_into {
                        arriving.extend((known..=number).flat_map(|new| self.running_in(board, new)));
                    }
                }
            }
        }
        InTime { trains, latest }
    }
}
