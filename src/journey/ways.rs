//! The last way home: which way is quickest until when.
//!
//! This follows section 2.2 of Chen et al. The loopless paths of the static network are taken in
//! order of their usual time, with an average wait at each boarding. Each path's latest departure is
//! found backwards along it, and a path gets a band if it stays open later than every quicker one.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::services::{PointId, Services};
use crate::access::{Journey, LabelSetting};
use crate::model::{Duration, Id, IdVec, PlatformId, StationId, Time, median};

/// The average wait is half the usual gap between so many of a platform's last trains.
const LAST_TRAINS: usize = 6;
const LONGEST_WAIT: Duration = Duration::minutes(30);
/// After so many paths, or steps towards them, the last band is given to the last journey itself.
const MOST_PATHS: usize = 2000;
const MOST_STEPS: usize = 400_000;

/// From one platform to the next, by train.
pub(super) type Hop = (PlatformId, PlatformId);

#[derive(Clone, Debug)]
pub struct Band {
    /// The last journey that goes this way. The band ends at its departure.
    pub journey: Journey,
    pub usual_time: Duration,
}

/// The network with each hop, stop and wait at its time late in the evening.
pub(super) struct Static<'a> {
    services: &'a Services,
    /// For each hop: when its last train leaves, and that train's stop before it and its run.
    pub hops: BTreeMap<Hop, (Time, Duration, Duration)>,
    waits: IdVec<PlatformId, Duration>,
}

impl<'a> Static<'a> {
    pub fn new(services: &'a Services) -> Self {
        let mut hops = BTreeMap::new();
        for (from, point) in services.points.entries().filter(|(_, point)| !point.is_last) {
            let last = point.trains as usize - 1;
            let leaves = services.departures(from)[last];
            let times = (
                leaves,
                leaves - services.arrivals(from)[last],
                services.arrivals(from.next())[last] - leaves,
            );
            let known = hops
                .entry((point.place.platform, services.points[from.next()].place.platform))
                .or_insert(times);
            *known = times.max(*known);
        }
        let wait = |points: &Vec<PointId>| {
            let mut last: Vec<Time> = points
                .iter()
                .flat_map(|&point| services.departures(point).iter().rev().take(LAST_TRAINS).copied())
                .collect();
            last.sort_unstable();
            let gap = median(last.windows(2).rev().take(LAST_TRAINS - 1).map(|pair| pair[1] - pair[0]))
                .unwrap_or_default();
            Duration::from_seconds(gap.seconds() / 2).min(LONGEST_WAIT)
        };
        Self { services, hops, waits: services.leaving.iter().map(wait).collect() }
    }

    /// The time from the end of one hop, or from the origin, to the end of the next.
    pub fn step(&self, from: Option<PlatformId>, hop: Hop) -> Duration {
        let (_, stop, run) = self.hops[&hop];
        match from {
            Some(from) if from == hop.0 => stop + run,
            _ => {
                from.and_then(|from| self.services.network.walk(from, hop.0)).unwrap_or_default()
                    + self.waits[hop.0]
                    + run
            }
        }
    }

    fn leaving(&self, platform: PlatformId) -> impl Iterator<Item = Hop> {
        let first = PlatformId::new(0);
        self.hops.range((platform, first)..).map(|hop| *hop.0).take_while(move |hop| hop.0 == platform)
    }

    pub fn after(&self, platform: PlatformId) -> impl Iterator<Item = Hop> {
        let others = self.services.network.changes[platform]
            .iter()
            .map(|change| change.to)
            .filter(move |&to| to != platform);
        std::iter::once(platform).chain(others).flat_map(|from| self.leaving(from))
    }

    pub fn usual_time(&self, path: &[Hop]) -> Duration {
        std::iter::once(None)
            .chain(path.iter().map(|hop| Some(hop.1)))
            .zip(path)
            .map(|(from, &hop)| self.step(from, hop))
            .sum()
    }

    /// From having arrived at each platform.
    fn least_to(&self, destination: StationId) -> IdVec<PlatformId, Option<Duration>> {
        let network = &self.services.network;
        let mut before = IdVec::filled(network.platforms.len(), Vec::new());
        for from in network.platforms.ids() {
            for hop in self.after(from) {
                before[hop.1].push((from, self.step(Some(from), hop)));
            }
        }
        let mut least = IdVec::filled(network.platforms.len(), None);
        let mut open: BinaryHeap<_> = network.platforms_at[destination]
            .iter()
            .map(|&platform| Reverse((Duration::ZERO, platform)))
            .collect();
        while let Some(Reverse((time, platform))) = open.pop() {
            if least[platform].is_none() {
                least[platform] = Some(time);
                open.extend(before[platform].iter().map(|&(from, step)| Reverse((time + step, from))));
            }
        }
        least
    }

    /// The loopless paths that take no longer than `most`, the quickest first. The exact time to the
    /// destination orders the beginnings, so each path costs little more than its own length.
    fn paths(
        &self,
        origin: StationId,
        destination: StationId,
        most: Duration,
    ) -> impl Iterator<Item = Vec<Hop>> {
        let (least, station) = (self.least_to(destination), |platform: PlatformId| {
            self.services.network.platforms[platform].station
        });
        let mut steps: Vec<(Hop, Option<usize>)> = Vec::new();
        let firsts =
            self.services.network.platforms_at[origin].iter().flat_map(|&platform| self.leaving(platform));
        let beginning =
            |hop: Hop, before: Option<usize>, time: Duration, least: &IdVec<PlatformId, Option<Duration>>| {
                Some(Reverse((time + least[hop.1]?, time, hop, before)))
            };
        let mut open: BinaryHeap<_> =
            firsts.filter_map(|hop| beginning(hop, None, self.step(None, hop), &least)).collect();
        std::iter::from_fn(move || {
            while let Some(Reverse((_, time, hop, before))) =
                open.pop().filter(|next| next.0.0 <= most && steps.len() < MOST_STEPS)
            {
                let back = |from: Option<usize>| {
                    std::iter::successors(from, |&at| steps[at].1).map(|at| steps[at].0)
                };
                let walked_to = Some(station(hop.0))
                    .filter(|&own| before.is_some_and(|before| station(steps[before].0.1) != own));
                let is_new =
                    |new: StationId| back(before).all(|old| station(old.0) != new && station(old.1) != new);
                if station(hop.0) == station(hop.1)
                    || !is_new(station(hop.1))
                    || !walked_to.is_none_or(is_new)
                {
                    continue;
                }
                if station(hop.1) == destination {
                    let mut path: Vec<Hop> = std::iter::once(hop).chain(back(before)).collect();
                    path.reverse();
                    return Some(path);
                }
                steps.push((hop, before));
                open.extend(self.after(hop.1).filter_map(|next| {
                    beginning(next, Some(steps.len() - 1), time + self.step(Some(hop.1), next), &least)
                }));
            }
            None
        })
    }
}

impl Services {
    /// Each queue that can be ridden along a path from its hop `at`: where to board and alight, and the hop after that.
    fn rides_along<'a>(
        &'a self,
        path: &'a [Hop],
        at: usize,
    ) -> impl Iterator<Item = (PointId, PointId, usize)> + 'a {
        self.leaving[path[at].0].iter().flat_map(move |&board| {
            let calls =
                std::iter::once(board).chain(self.after(board)).zip(self.after(board)).zip(at..path.len());
            let along = calls.take_while(move |&((from, to), hop)| {
                (self.points[from].place.platform, self.points[to].place.platform) == path[hop]
            });
            along
                .filter(|((_, to), _)| self.points[*to].place.alights)
                .map(move |((_, to), hop)| (board, to, hop + 1))
        })
    }

    /// Leaves as late as the path allows, and then takes the first train that gets there.
    pub(super) fn last_along(&self, path: &[Hop]) -> Option<Journey> {
        let walk = |next: usize| {
            path.get(next).map_or(Some(Duration::ZERO), |hop| self.network.walk(path[next - 1].1, hop.0))
        };
        let mut latest = vec![Time::END; path.len() + 1];
        let in_time = |latest: &[Time], alight: PointId, next: usize| {
            walk(next)
                .map_or(0, |walk| self.arrivals(alight).partition_point(|&time| time + walk <= latest[next]))
        };
        for at in (0..path.len()).rev() {
            let last = |(board, alight, next)| {
                Some(self.departures(board)[in_time(&latest, alight, next).checked_sub(1)?])
            };
            latest[at] = self.rides_along(path, at).filter_map(last).max().unwrap_or(Time::NEVER);
        }
        let (mut legs, mut at, mut ready) = (Vec::new(), 0, latest[0]);
        while at < path.len() {
            let first = |(board, alight, next)| {
                let train =
                    self.first_train(board, ready).filter(|&train| train < in_time(&latest, alight, next))?;
                Some((self.leg(board, alight, train), next))
            };
            let (leg, next) = self
                .rides_along(path, at)
                .filter_map(first)
                .min_by_key(|(leg, next)| (Reverse(*next), leg.arrival))?;
            (at, ready) = (next, leg.arrival + walk(next)?);
            legs.push(leg);
        }
        Some(Journey { legs })
    }

    /// The quickest way first. The last band ends at the true latest departure.
    pub fn last_ways(&self, origin: StationId, destination: StationId) -> Vec<Band> {
        let Some(last) = LabelSetting::new(&self.network, &self.plan).towards(destination).journey(origin)
        else {
            return Vec::new();
        };
        let fixed = Static::new(self);
        let hops = last.legs.iter().flat_map(|leg| leg.calls(&self.network).windows(2));
        let own: Vec<Hop> = hops.map(|hop| (hop[0].platform, hop[1].platform)).collect();
        let (usual_time, mut bands) = (fixed.usual_time(&own), Vec::<Band>::new());
        let candidates = fixed.paths(origin, destination, usual_time).take(MOST_PATHS);
        let candidates = candidates.filter_map(|path| {
            Some(Band { journey: self.last_along(&path)?, usual_time: fixed.usual_time(&path) })
        });
        for band in candidates.chain([Band { journey: last.clone(), usual_time }]) {
            if bands.last().is_none_or(|before| band.journey.departure() > before.journey.departure()) {
                bands.pop_if(|before| before.usual_time == band.usual_time);
                bands.push(band);
            }
            if bands[bands.len() - 1].journey.departure() == last.departure() {
                break;
            }
        }
        bands
    }
}
