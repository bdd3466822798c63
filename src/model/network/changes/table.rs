//! The change rules: which changes between trains exist, and how long each walk takes.
//!
//! Every algorithm reads the table built here, so they all answer under the same rules.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::change::{Change, Changes};
use super::guesses::NearStations;
use crate::model::ids::{IdVec, PlatformId, StationId, StopId};
use crate::model::network::patterns::Platform;
use crate::model::network::topology::Topology;
use crate::model::time::Duration;
use crate::model::timetable::{LineDirection, OwnWalk, Place, Transfer, TransferEnd, TransferKind, Walking};

/// Between stops that were joined by name, the usual walk covers this much.
const ONE_STATION_METRES: f64 = 300.0;

/// All that is known about changing from one station to another, or within one.
#[derive(Default)]
struct Passage<'a> {
    own: Vec<&'a OwnWalk>,
    rows: Vec<&'a Transfer>,
    pathways: FxHashMap<[StopId; 2], Duration>,
    guessed: Option<Duration>,
    /// For a walk that nothing states.
    usual: Duration,
}

pub fn table(topology: &Topology, guessed_links: &[NearStations]) -> Changes {
    table_with(topology, guessed_links, topology.walking.default)
}

/// The stations where some change between two lines has no stated time, so that it rests on the usual walk.
pub fn stations_with_usual_walk(topology: &Topology) -> BTreeSet<StationId> {
    let [quick, slow] = [Duration::ZERO, Duration::minutes(1)].map(|usual| table_with(topology, &[], usual));
    let line_at = |platform| topology.line_of_route[topology.platforms[platform].route];
    let rests_on_it = |&from: &PlatformId| {
        quick[from].iter().zip(&slow[from]).any(|(a, b)| a.walk != b.walk && line_at(from) != line_at(a.to))
    };
    topology.platforms.ids().filter(rests_on_it).map(|from| topology.platforms[from].station).collect()
}

fn table_with(topology: &Topology, guessed_links: &[NearStations], usual: Duration) -> Changes {
    let mut passages = FxHashMap::<(StationId, StationId), Passage<'_>>::default();
    for station in topology.stations.ids() {
        passages.entry((station, station)).or_default();
    }
    for &NearStations { stations: [a, b], walk, .. } in guessed_links {
        passages.entry((a, b)).or_default().guessed = Some(walk);
        passages.entry((b, a)).or_default().guessed = Some(walk);
    }
    for row in &topology.change_rows {
        let ends = (topology.station_at(row.from.place), topology.station_at(row.to.place));
        passages.entry(ends).or_default().rows.push(row);
    }
    for own in &topology.walking.own {
        passages.entry((own.from_station, own.to_station)).or_default().own.push(own);
    }
    for pathway in &topology.pathways {
        let ends = (topology.stops[pathway.from].station, topology.stops[pathway.to].station);
        if let Some(passage) = passages.get_mut(&ends) {
            passage.pathways.insert([pathway.from, pathway.to], pathway.walk);
        }
    }

    let mut changes = IdVec::filled(topology.platforms.len(), Vec::new());
    for ((from_station, to_station), passage) in &mut passages {
        passage.usual = usual;
        for &from in &topology.platforms_at[*from_station] {
            for &to in &topology.platforms_at[*to_station] {
                if let Some(walk) = passage.walk(topology, &topology.platforms[from], &topology.platforms[to])
                {
                    changes[from].push(Change { to, walk });
                }
            }
        }
    }
    for list in changes.iter_mut() {
        list.sort_by_key(|change: &Change| change.to);
    }
    changes
}

impl Passage<'_> {
    fn walk(&self, topology: &Topology, from: &Platform, to: &Platform) -> Option<Duration> {
        let stays_put =
            from.stop == to.stop && from.route == to.route && from.stated_direction == to.stated_direction;
        let waits_for_next_train = stays_put && from.direction == to.direction;
        if let Some(own) = self.own_walk(topology, from, to).filter(|_| !waits_for_next_train) {
            return Some(own);
        }
        let unstated = || self.unstated_walk(topology, from, to);
        let rows = self.rows.iter().filter(|row| from.is_named_by(&row.from) && to.is_named_by(&row.to));
        let walk_of = |row: &Transfer| match row.kind {
            TransferKind::Forbidden => None,
            TransferKind::NotInSeat(None) => {
                let others = rows.clone().filter(|other| specificity(other) < specificity(row));
                let stated = others.filter_map(|other| Some((specificity(other), stated_walk(other)?)));
                Some(stated.max().map_or_else(unstated, |(_, walk)| walk))
            }
            _ => Some(stated_walk(row).unwrap_or_else(unstated)),
        };
        // Among equally specific rows the strictest wins.
        let ranked = rows.clone().map(|row| (specificity(row), walk_of(row)));
        let walk = match ranked.max_by_key(|&(specificity, walk)| (specificity, walk.is_none(), walk)) {
            Some((_, walk)) => walk?,
            None if from.station == to.station => unstated(),
            None => self.guessed?,
        };
        Some(if stays_put { Duration::ZERO } else { walk })
    }

    fn unstated_walk(&self, topology: &Topology, from: &Platform, to: &Platform) -> Duration {
        let stops = [from.stop, to.stop];
        self.pathways.get(&stops).copied().unwrap_or_else(|| {
            let is_joined = stops.iter().any(|&stop| topology.stops[stop].is_joined_by_name);
            let counts =
                |&metres: &f64| from.station != to.station || is_joined && metres > ONE_STATION_METRES;
            let metres = topology.metres_between(stops).filter(counts);
            self.usual + metres.map_or(Duration::ZERO, Walking::over)
        })
    }

    /// The most specific of the planner's walks; among equals, the last one given.
    fn own_walk(&self, topology: &Topology, from: &Platform, to: &Platform) -> Option<Duration> {
        let detail = |end: Option<LineDirection>, platform: &Platform| {
            let Some(end) = end else { return Some(0) };
            let direction = &topology.directions[platform.direction];
            let applies = topology.line_of_route[end.route] == direction.line
                && end.direction.is_none_or(|side| side == direction.side);
            applies.then_some(1 + usize::from(end.direction.is_some()))
        };
        let walks = self.own.iter();
        let ranked = walks.filter_map(|own| Some((detail(own.from, from)? + detail(own.to, to)?, own.walk)));
        ranked.max_by_key(|&(detail, _)| detail).map(|(_, walk)| walk)
    }
}

/// Trips outrank routes, routes stops, and stops stations.
pub(super) fn specificity(row: &Transfer) -> [u8; 3] {
    let count = |named: fn(&TransferEnd) -> bool| u8::from(named(&row.from)) + u8::from(named(&row.to));
    [
        count(|end| end.trip.is_some()),
        count(|end| end.route.is_some() && end.trip.is_none()),
        count(|end| matches!(end.place, Place::Stop(_))),
    ]
}

fn stated_walk(row: &Transfer) -> Option<Duration> {
    match row.kind {
        TransferKind::Walk(stated) | TransferKind::NotInSeat(stated) => stated,
        TransferKind::Timed | TransferKind::InSeat => Some(Duration::ZERO),
        TransferKind::Forbidden => None,
    }
}
