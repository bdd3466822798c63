//! The hops that a journey can use before a deadline, each with the least that the rest can cost.
//!
//! A hop is kept if it can be reached in time and still leads there in time: Tong and Richardson's
//! accessible nodes. The least cost leaves out only fares and the ban on loops, so as a bound it is
//! nearly exact. It takes O(hops) for each change allowed.

use super::cost::End;
use super::services::{PointId, Services, Train};
use crate::model::{Costs, Duration, IdVec, PlatformId, Time, Weight};

pub(super) const NONE: u32 = u32::MAX;

/// One train leaving one call.
pub(super) struct Event {
    pub point: PointId,
    pub train: usize,
    pub departure: Time,
    pub arrival: Time,
    /// The same train's next hop, and the next train from the same platform.
    pub stay: u32,
    pub later: u32,
    /// The first hops of the trains that it runs on as.
    pub runs_on_as: Vec<u32>,
    /// The first train of each change at its end, with the walk.
    pub changes: Vec<(u32, Duration)>,
}

pub(super) struct Events {
    pub all: Vec<Event>,
    /// At each platform, in order.
    pub leaving: IdVec<PlatformId, Vec<(Time, u32)>>,
    /// For each number of changes left: the least cost from each departure on, for a passenger who takes
    /// that train, and for one who may let it go.
    pub least: Vec<Vec<[f64; 2]>>,
}

impl Events {
    pub fn new(services: &Services, [from, to]: [&End; 2], [at, deadline]: [Time; 2], costs: &Costs) -> Self {
        let starts = from.links.iter().map(|link| (link.station, at + link.time));
        let reached = services.reached_from(starts, deadline);
        let ends = to.links.iter().map(|link| (link.station, deadline));
        let in_time = services.in_time_for(ends, &reached.ready_at).trains;
        let (mut all, mut leaving) = (Vec::<Event>::new(), IdVec::filled(services.leaving.len(), Vec::new()));
        // Where the call before has its events.
        let mut before = 0..0;
        for (point, own) in services.points.entries() {
            let first = if own.is_last { usize::MAX } else { reached.aboard[point.next()] };
            let start = all.len();
            for event in &mut all[before] {
                event.stay = if (first..in_time[point]).contains(&event.train) {
                    (start + event.train - first) as u32
                } else {
                    NONE
                };
            }
            for train in first..in_time[point] {
                let (departure, arrival) =
                    (services.departures(point)[train], services.arrivals(point.next())[train]);
                if own.place.boards {
                    leaving[own.place.platform].push((departure, all.len() as u32));
                }
                all.push(Event {
                    point,
                    train,
                    departure,
                    arrival,
                    stay: NONE,
                    later: NONE,
                    runs_on_as: Vec::new(),
                    changes: Vec::new(),
                });
            }
            before = start..all.len();
        }
        for trains in leaving.iter_mut() {
            trains.sort_unstable();
            for pair in trains.windows(2) {
                all[pair[0].1 as usize].later = pair[1].1;
            }
        }
        let key = |event: &Event| Train { point: event.point, number: event.train };
        for at in 0..all.len() {
            if services.points[all[at].point.next()].is_last {
                let onward = services.onward(all[at].point, all[at].train).iter();
                let events = onward.filter_map(|train| all.binary_search_by_key(train, key).ok());
                all[at].runs_on_as = events.map(|next| next as u32).collect();
            }
        }
        for event in &mut all {
            let place = services.points[event.point.next()].place;
            let changes = services.changes[place.platform].iter().filter(|_| place.alights);
            event.changes = changes
                .filter_map(|change| {
                    Some((first_from(&leaving[change.to], event.arrival + change.walk)?, change.walk))
                })
                .collect();
        }
        let mut this = Self { all, leaving, least: Vec::new() };
        for _ in 0..=costs.most_changes {
            let layer = this.layer(services, to, costs);
            if this.least.last() == Some(&layer) {
                break;
            }
            this.least.push(layer);
        }
        this
    }

    /// With one more change than the last layer has.
    fn layer(&self, services: &Services, to: &End, costs: &Costs) -> Vec<[f64; 2]> {
        let mut least = vec![[f64::INFINITY; 2]; self.all.len()];
        let runs_on = self.all.iter().any(|event| !event.runs_on_as.is_empty());
        // The train that one runs on as may come anywhere in the order, so then the costs are repeated until they stand.
        let mut has_fallen = true;
        while std::mem::take(&mut has_fallen) {
            for (at, event) in self.all.iter().enumerate().rev() {
                let place = services.points[event.point.next()].place;
                let exits = to.exits(&services.network, place, event.arrival).map(|exit| exit.cost(costs));
                let stays = std::iter::once(&event.stay).chain(&event.runs_on_as).filter_map(|&next| {
                    let stands = self.all.get(next as usize)?.departure - event.arrival;
                    Some(costs.weigh(Weight::Ride, stands) + least[next as usize][0])
                });
                let changes = self.least.last().into_iter().flat_map(|fewer| {
                    let cost = |&(next, walk): &(u32, _)| {
                        self.change_cost(event, next, walk, costs) + fewer[next as usize][1]
                    };
                    event.changes.iter().map(cost)
                });
                let rest = exits.chain(stays).chain(changes).fold(f64::INFINITY, f64::min);
                let cost = costs.weigh(Weight::Ride, event.arrival - event.departure) + rest;
                has_fallen |= runs_on && cost < least[at][0];
                least[at][0] = cost;
            }
        }
        for trains in self.leaving.iter() {
            let mut later = (Time::START, f64::INFINITY);
            for &(departure, at) in trains.iter().rev() {
                later = (
                    departure,
                    least[at as usize][0].min(costs.weigh(Weight::Wait, later.0 - departure) + later.1),
                );
                least[at as usize][1] = later.1;
            }
        }
        least
    }

    /// From getting off one train until another leaves.
    pub fn change_cost(&self, from: &Event, onto: u32, walk: Duration, costs: &Costs) -> f64 {
        let wait = self.all[onto as usize].departure - from.arrival - walk;
        costs.of(Weight::Change) + costs.weigh(Weight::Walk, walk) + costs.weigh(Weight::Wait, wait)
    }
}

pub(super) fn first_from(trains: &[(Time, u32)], ready: Time) -> Option<u32> {
    trains.get(trains.partition_point(|train| train.0 < ready)).map(|train| train.1)
}
