//! The last way home: which way is quickest until when.
//!
//! This follows section 2.2 of Chen et al. The loopless paths of the static network are taken in
//! order of their usual time, with an average wait at each boarding. Each path's latest departure is
//! found backwards along it, and a path gets a band if it stays open later than every quicker one.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::along::Hop;
use super::services::{PointId, Services};
use crate::access::{Journey, LabelSetting};
use crate::model::{Duration, Id, IdVec, PlatformId, StationId, Time, median};

/// The average wait is half the usual gap between so many of a platform's last trains.
const LAST_TRAINS: usize = 6;
const LONGEST_WAIT: Duration = Duration::minutes(30);
/// After so many paths, or steps towards them, the last band is given to the last journey itself.
const MOST_PATHS: usize = 2000;
const MOST_STEPS: usize = 400_000;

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
    /// From where trains end to where they start again as they run on, how long the last of them stands.
    layovers: BTreeMap<Hop, (Time, Duration)>,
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
        let mut layovers = BTreeMap::new();
        for (end, point) in services.points.entries().filter(|(_, point)| point.is_last && point.runs_on) {
            for (train, &arrival) in services.arrivals(end).iter().enumerate() {
                for next in services.onward(end, train) {
                    let times = (arrival, services.departures(next.point)[next.number] - arrival);
                    let platforms = (point.place.platform, services.points[next.point].place.platform);
                    let known = layovers.entry(platforms).or_insert(times);
                    *known = times.max(*known);
                }
            }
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
        Self { services, hops, layovers, waits: services.leaving.iter().map(wait).collect() }
    }

    /// The time from the origin to the end of a first hop.
    fn first_step(&self, origin: StationId, hop: Hop) -> Duration {
        let walk = self.services.network.links.walk_to(origin, hop.0).unwrap_or_default();
        walk + self.waits[hop.0] + self.hops[&hop].2
    }

    /// The time from the end of one hop to the end of the next.
    fn step(&self, from: PlatformId, hop: Hop) -> Duration {
        let (_, stop, run) = self.hops[&hop];
        let changing = self.services.network.walk(from, hop.0).map(|walk| walk + self.waits[hop.0]);
        let staying = self.layovers.get(&(from, hop.0)).map(|layover| layover.1);
        run + if from == hop.0 { stop } else { changing.into_iter().chain(staying).min().unwrap_or_default() }
    }

    fn after(&self, platform: PlatformId) -> impl Iterator<Item = Hop> {
        let changes = self.services.network.changes[platform].iter().map(|change| change.to);
        let staying = starting_at(&self.layovers, platform).map(|layover| layover.1);
        let mut platforms: Vec<PlatformId> = changes.chain(staying).chain([platform]).collect();
        platforms.sort_unstable();
        platforms.dedup();
        platforms.into_iter().flat_map(|from| starting_at(&self.hops, from))
    }

    pub fn usual_time(&self, [origin, destination]: [StationId; 2], path: &[Hop]) -> Duration {
        let last_walk = self.services.network.links.walk_from(path[path.len() - 1].1, destination);
        let steps: Duration = path.windows(2).map(|pair| self.step(pair[0].1, pair[1])).sum();
        self.first_step(origin, path[0]) + steps + last_walk.unwrap_or_default()
    }

    /// From having arrived at each platform.
    fn least_to(&self, destination: StationId) -> IdVec<PlatformId, Option<Duration>> {
        let network = &self.services.network;
        let mut before = IdVec::filled(network.platforms.len(), Vec::new());
        for from in network.platforms.ids() {
            for hop in self.after(from) {
                before[hop.1].push((from, self.step(from, hop)));
            }
        }
        let mut least = IdVec::filled(network.platforms.len(), None);
        let mut open: BinaryHeap<_> =
            network.links.exits(destination).iter().map(|exit| Reverse((exit.walk, exit.to))).collect();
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
        let (least, network) = (self.least_to(destination), &*self.services.network);
        let station = |platform: PlatformId| network.platforms[platform].station;
        let beginning = move |hop: Hop, before: Option<usize>, time: Duration| {
            Some(Reverse((time + least[hop.1]?, Beginning { time, hop, before, is_whole: false })))
        };
        let firsts = network.links.entrances(origin).iter().flat_map(|own| starting_at(&self.hops, own.to));
        let mut open: BinaryHeap<_> =
            firsts.filter_map(|hop| beginning(hop, None, self.first_step(origin, hop))).collect();
        let mut steps: Vec<(Hop, Option<usize>)> = Vec::new();
        std::iter::from_fn(move || {
            while let Some(Reverse((_, own))) =
                open.pop().filter(|next| next.0.0 <= most && steps.len() < MOST_STEPS)
            {
                let Beginning { time, hop, before, is_whole } = own;
                let back = || std::iter::successors(before, |&at| steps[at].1).map(|at| steps[at].0);
                if is_whole {
                    let mut path: Vec<Hop> = std::iter::once(hop).chain(back()).collect();
                    path.reverse();
                    return Some(path);
                }
                let (from, to) = (station(hop.0), station(hop.1));
                let has_walked = back().next().map_or(origin, |last| station(last.1)) != from;
                let is_new =
                    |new| new != origin && back().all(|old| station(old.0) != new && station(old.1) != new);
                if from == to || from == destination || !is_new(to) || has_walked && !is_new(from) {
                    continue;
                }
                if let Some(walk) = network.links.walk_from(hop.1, destination) {
                    open.push(Reverse((time + walk, Beginning { is_whole: true, ..own })));
                }
                steps.push((hop, before));
                let onward = self.after(hop.1).filter(|_| to != destination);
                open.extend(onward.filter_map(|next| {
                    beginning(next, Some(steps.len() - 1), time + self.step(hop.1, next))
                }));
            }
            None
        })
    }
}

/// A path as far as the end of `hop`, or if it is whole, on from there to the destination.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Beginning {
    time: Duration,
    hop: Hop,
    before: Option<usize>,
    is_whole: bool,
}

fn starting_at<T>(hops: &BTreeMap<Hop, T>, platform: PlatformId) -> impl Iterator<Item = Hop> {
    hops.range((platform, PlatformId::new(0))..).map(|hop| *hop.0).take_while(move |hop| hop.0 == platform)
}

impl Services {
    /// The quickest way first. The last band ends at the true latest departure.
    pub fn last_ways(&self, origin: StationId, destination: StationId) -> Vec<Band> {
        let Some(last) = LabelSetting::new(&self.network, &self.plan).towards(destination).journey(origin)
        else {
            return Vec::new();
        };
        if last.legs.is_empty() {
            return vec![Band { usual_time: last.arrival() - last.departure(), journey: last }];
        }
        let (fixed, ends) = (Static::new(self), [origin, destination]);
        let hops = last.legs.iter().flat_map(|leg| leg.calls(&self.network).windows(2));
        let own: Vec<Hop> = hops.map(|hop| (hop[0].platform, hop[1].platform)).collect();
        let (usual_time, mut bands) = (fixed.usual_time(ends, &own), Vec::<Band>::new());
        let candidates = fixed.paths(origin, destination, usual_time).take(MOST_PATHS);
        let candidates = candidates.filter_map(|path| {
            Some(Band { journey: self.last_along(ends, &path)?, usual_time: fixed.usual_time(ends, &path) })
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
