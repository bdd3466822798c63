//! The time-expanded model, with a node for every event. On it the ranking is the original
//! algorithm of Martins and Santos, which is the check and the baseline for the time-dependent one.

use super::ranking::{Crossing, NodeId, Ranking};
use super::services::{PointId, Services, Train};
use crate::model::{IdVec, PlatformId, Time};

impl<'a> Ranking<'a> {
    pub fn time_expanded(services: &'a Services) -> Self {
        let (mut this, network) = (Self::empty(services), &services.network);
        let mut departures = IdVec::<PointId, Vec<NodeId>>::default();
        for point in services.points.iter() {
            departures
                .push((0..if point.is_last { 0 } else { point.trains }).map(|_| this.add_node()).collect());
        }
        let mut waiting = IdVec::<PlatformId, Vec<(Time, NodeId)>>::default();
        for (platform, points) in services.leaving.entries() {
            let trains = points.iter().flat_map(|&point| {
                services.departures(point).iter().enumerate().map(move |(train, &time)| (time, point, train))
            });
            let (mut trains, mut chain): (Vec<_>, Vec<(Time, NodeId)>) = (trains.collect(), Vec::new());
            trains.sort_unstable();
            for (time, point, train) in trains {
                let node = this.add_node();
                if let Some(before) = chain.last() {
                    this.add_edge(before.1, node, Crossing::WaitUntil(time));
                }
                for (from, walk) in this.entrances(platform, node) {
                    this.add_edge(
                        from,
                        departures[point][train],
                        Crossing::BoardTrain(Train { point, number: train }, walk),
                    );
                }
                chain.push((time, node));
            }
            waiting.push(chain);
        }
        for (point, nodes) in departures.entries() {
            for (train, &node) in nodes.iter().enumerate() {
                let (next, place) = (point.next(), services.points[point.next()].place);
                if let Some(&onward) = departures[next].get(train) {
                    this.add_edge(node, onward, Crossing::Stay(next));
                }
                for &onward in services.onward(next, train).iter().filter(|_| services.points[next].is_last) {
                    this.add_edge(node, departures[onward.point][onward.number], Crossing::RunOn(onward));
                }
                if place.alights {
                    let arrival = this.add_node();
                    this.add_edge(node, arrival, Crossing::Alight(next));
                    this.add_last_walks(arrival, place.platform);
                    for change in &network.changes[place.platform] {
                        let (chain, ready) =
                            (&waiting[change.to], services.arrivals(next)[train] + change.walk);
                        if let Some(wait) = chain.get(chain.partition_point(|wait| wait.0 < ready)) {
                            this.add_edge(arrival, wait.1, Crossing::WaitUntil(wait.0));
                        }
                    }
                }
            }
        }
        this
    }
}
