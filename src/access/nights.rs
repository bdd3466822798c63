//! Simulated nights: seeded delays and slower walks, knocked on from train to train.
//!
//! A night's draws depend on its seed and number alone, so plans are compared on the same nights.
//! A train waits only for its own vehicle and its timed transfers. Each night costs one sweep.

use std::ops::Range;

use rayon::prelude::*;

use super::latest::{Objective, Scoring};
use super::pass::Walks;
use super::sweep::Sweep;
use crate::model::{
    BufferTimes, Call, Connection, Demand, Disturbances, Duration, Event, IdVec, KnockOn, Plan, Rules,
    StationId, Steps, Time, TripId, run_late,
};

/// Trains that finish over this long before the closing hours run to time.
const LEAD: Duration = Duration::minutes(30);

pub struct Nights<'a> {
    pub(super) sweep: &'a Sweep,
    demand: &'a Demand,
    objective: Objective,
    disturbances: Disturbances,
    seed: u64,
    knock_on: KnockOn,
    /// When the first passenger sets out.
    since: Time,
}

/// A plan, ready to be run.
pub(super) struct Planned {
    buffer_times: BufferTimes,
    /// The trips that may be late, in the order of the knock-on, and then the plan's others.
    trips: Vec<(TripId, Range<usize>)>,
    calls: Vec<Call>,
}

pub(super) struct Night {
    lateness: Vec<Duration>,
    /// What each station's walks are multiplied by.
    pace: IdVec<StationId, f64>,
}

fn slowed(walk: Duration, pace: f64) -> Duration {
    Duration::from_seconds((f64::from(walk.seconds()) * pace).round() as i32)
}

impl<'a> Nights<'a> {
    pub fn new(
        sweep: &'a Sweep,
        Scoring { demand, objective }: Scoring<'a>,
        rules: &Rules,
        disturbances: Disturbances,
        seed: u64,
    ) -> Self {
        let network = sweep.network();
        let evening = Steps::closing_hours(network).first - LEAD;
        let runs = |trip: TripId| network.trips[trip].finish() >= evening || network.is_last_train(trip);
        let since = match demand {
            Demand::Rows { rows, .. } => rows.iter().map(|row| row.time).min().unwrap_or(Time::START),
            Demand::EveryPair(steps) => steps.first,
        };
        Self {
            sweep,
            demand,
            objective,
            disturbances,
            seed,
            knock_on: KnockOn::new(network, rules, runs),
            since,
        }
    }

    /// The average who get home on these nights.
    pub fn average(&self, plan: &Plan, numbers: Range<u32>) -> f64 {
        let planned = self.prepare(plan);
        let served: Vec<f64> = numbers
            .into_par_iter()
            .map(|number| self.served(&planned, &self.night(&planned, number)))
            .collect();
        served.iter().sum::<f64>() / served.len().max(1) as f64
    }

    pub(super) fn prepare(&self, plan: &Plan) -> Planned {
        let network = self.sweep.network();
        let covered = self.knock_on.trips();
        let is_covered = |trip: &TripId| covered.binary_search_by_key(trip, |own| own.0).is_ok();
        let others = plan.iter().map(|(trip, _)| trip).filter(|trip| !is_covered(trip));
        let (mut trips, mut calls) = (Vec::new(), Vec::new());
        for trip in covered.iter().map(|own| own.0).chain(others) {
            let first = calls.len();
            calls.extend(plan.calls(network, trip));
            trips.push((trip, first..calls.len()));
        }
        Planned { buffer_times: self.knock_on.buffer_times(network, plan), trips, calls }
    }

    pub(super) fn night(&self, planned: &Planned, number: u32) -> Night {
        let own_seed = fastrand::Rng::with_seed(self.seed).u64(..) ^ u64::from(number);
        let random = &mut fastrand::Rng::with_seed(own_seed).fork();
        let Disturbances { late_start, long_stop, slow_walk } = self.disturbances;
        let mut lateness = Vec::with_capacity(self.knock_on.hop_count());
        for (_, hops) in self.knock_on.trips() {
            let mut late = 0.0;
            for hop in hops.clone() {
                late += if hop == hops.start { late_start } else { long_stop }.draw(random);
                lateness.push(Duration::from_seconds((late + 0.5) as i32));
            }
        }
        planned.buffer_times.spread(&mut lateness);
        let pace =
            self.sweep.network().stations.ids().map(|_| 1.0 + slow_walk.draw(random) / 100.0).collect();
        Night { lateness, pace }
    }

    pub(super) fn served(&self, planned: &Planned, night: &Night) -> f64 {
        let network = self.sweep.network();
        let (mut calls, mut walks) = (planned.calls.clone(), self.sweep.walks.clone());
        for ((_, own), (_, hops)) in planned.trips.iter().zip(self.knock_on.trips()) {
            run_late(&mut calls[own.clone()], &night.lateness[hops.clone()]);
        }
        for (platform, changes) in network.platforms.iter().zip(walks.changes.iter_mut()) {
            for change in changes.iter_mut() {
                change.walk = slowed(change.walk, night.pace[platform.station]);
            }
        }
        for link in walks.first.iter_mut().flatten() {
            link.walk = slowed(link.walk, night.pace[link.station]);
        }
        self.score(planned, &calls, &walks)
    }

    /// Who gets home on a punctual night, if one connection's walk is just too long for it.
    pub(super) fn served_without(&self, planned: &Planned, connection: Option<&Connection>) -> f64 {
        let network = self.sweep.network();
        let mut walks = self.sweep.walks.clone();
        if let Some(connection) = connection {
            let [from, to] =
                connection.calls.events().map(|event| network.call(event.trip, event.call).platform);
            let too_long = connection.departure - connection.arrival + Duration::from_seconds(1);
            for change in walks.changes[from].iter_mut().filter(|change| change.to == to) {
                change.walk = too_long;
            }
        }
        self.score(planned, &planned.calls, &walks)
    }

    fn score(&self, planned: &Planned, calls: &[Call], walks: &Walks) -> f64 {
        let runs = planned.trips.iter().map(|(trip, own)| (*trip, &calls[own.clone()]));
        self.sweep.latest_as_run(runs, walks, self.since).score(self.demand).of(self.objective).as_f64()
    }

    pub(super) fn is_missed(&self, night: &Night, connection: &Connection) -> bool {
        let late =
            |event: Event| self.knock_on.hop_of(event).map_or(Duration::ZERO, |hop| night.lateness[hop]);
        let [feeder, taker] = connection.calls.events().map(late);
        connection.arrival + feeder + slowed(connection.walk, night.pace[connection.station])
            > connection.departure + taker
    }

    /// A night as an ordinary plan and each station's pace, for the plain check.
    #[cfg(test)]
    pub(super) fn spelt_out(&self, plan: &Plan, number: u32) -> (Plan, IdVec<StationId, f64>) {
        let night = self.night(&self.prepare(plan), number);
        (self.knock_on.as_plan(plan, &night.lateness), night.pace)
    }
}
