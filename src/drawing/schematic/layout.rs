//! Lays out a network on the grid: afresh, or around what a schematic already shows of it.

use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use super::aims::Aims;
use super::anneal::anneal;
use super::draft::{Draft, Placing};
use super::grid::GridPoint;
use super::route::Route;
use super::schematic::{DrawnRun, Schematic};
use super::skeleton::{NodeId, RunId, Skeleton};
use super::spread::{Courses, spread};
use super::unplaced::likely_places;
use super::warp::warp;
use crate::drawing::tracks::Tracks;
use crate::model::{IdVec, Network, Point, StationId, station_places};

/// Counted in moves and not in seconds, so that the map does not depend on how fast the machine is.
const MOVES_PER_NODE: usize = 1800;
const MOST_MOVES: usize = 300_000;
/// Each anneals on a thread of its own, and the cheaper layout wins.
const SEEDS: [u64; 2] = [1, 2];

/// What a schematic says of a network's nodes and runs.
struct Kept {
    skeleton: Skeleton,
    nodes: IdVec<NodeId, Option<GridPoint>>,
    routes: IdVec<RunId, Option<Route>>,
}

impl Kept {
    fn nothing(skeleton: Skeleton) -> Self {
        let (nodes, routes) =
            (IdVec::filled(skeleton.nodes.len(), None), IdVec::filled(skeleton.runs.len(), None));
        Self { skeleton, nodes, routes }
    }

    /// `pinned` is a node too.
    fn new(schematic: &Schematic, network: &Network, tracks: &Tracks, pinned: Option<StationId>) -> Self {
        let places: FxHashMap<&str, GridPoint> = schematic.runs.iter().flat_map(DrawnRun::ends).collect();
        let id = |station: StationId| network.stations[station].id.as_str();
        let is_node =
            network.stations.ids().map(|station| places.contains_key(id(station)) || Some(station) == pinned);
        let skeleton = Skeleton::new(tracks, is_node.collect(), None);
        let mut corners = FxHashMap::<Vec<&str>, Vec<GridPoint>>::default();
        for run in &schematic.runs {
            let stations = run.stations.iter().map(String::as_str);
            corners.insert(stations.clone().rev().collect(), run.corners.iter().rev().copied().collect());
            corners.insert(stations.collect(), run.corners.clone());
        }
        let route = |stations: &[StationId]| {
            Route::through(corners.get(&stations.iter().map(|&station| id(station)).collect::<Vec<_>>())?)
        };
        Self {
            nodes: skeleton.nodes.iter().map(|node| places.get(id(node.station)).copied()).collect(),
            routes: skeleton.runs.iter().map(|run| route(&run.stations)).collect(),
            skeleton,
        }
    }

    fn whole(&self) -> Option<Placing> {
        Some(Placing {
            nodes: self.nodes.iter().copied().collect::<Option<_>>()?,
            routes: self.routes.iter().copied().collect::<Option<_>>()?,
        })
    }

    /// Only the nodes that have no place yet are moved.
    fn complete(&self, places: &IdVec<StationId, Point>, cancel: &AtomicBool) -> Placing {
        let aims = Aims::new(&self.skeleton, places);
        let loose: Vec<NodeId> = self.nodes.ids().filter(|&node| self.nodes[node].is_none()).collect();
        let search = |seed: u64| {
            let mut draft = Draft::new(&self.skeleton, &aims, &self.nodes, &self.routes);
            anneal(&mut draft, &loose, (loose.len() * MOVES_PER_NODE).min(MOST_MOVES), seed, cancel);
            draft.into_cost()
        };
        // Not on the shared pool, whose threads the window needs for each frame of a drag.
        let (first, second) = std::thread::scope(|scope| {
            let second = scope.spawn(|| search(SEEDS[1]));
            (search(SEEDS[0]), second.join().unwrap_or_else(|fault| std::panic::resume_unwind(fault)))
        });
        if second.0 < first.0 { second.1 } else { first.1 }
    }

    fn schematic(&self, network: &Network, placing: &Placing, is_arranged: bool) -> Schematic {
        let ids =
            |stations: &[StationId]| stations.iter().map(|&own| network.stations[own].id.clone()).collect();
        let runs = self.skeleton.runs.entries().map(|(id, run)| DrawnRun {
            stations: ids(&run.stations),
            corners: placing.routes[id].corners(placing.nodes[run.nodes[0]]),
        });
        let lone = self.skeleton.nodes.entries().filter(|(_, node)| node.runs.is_empty());
        let lone = lone
            .map(|(id, node)| DrawnRun { stations: ids(&[node.station]), corners: vec![placing.nodes[id]] });
        Schematic { runs: runs.chain(lone).collect(), is_arranged }
    }
}

impl Schematic {
    /// The same network always gives the same map. Cancelled, it returns early with a poor one.
    pub fn new(network: &Network, tracks: &Tracks, cancel: &AtomicBool) -> Self {
        let places = evened_geography(network, tracks);
        let kept = Kept::nothing(Skeleton::new(tracks, IdVec::filled(places.len(), false), Some(&places)));
        kept.schematic(network, &kept.complete(&places, cancel), false)
    }

    /// For a network that has changed: what is left of this map stays, and the rest is laid out around
    /// it. If most is new, so is the map.
    pub fn adapted(&self, network: &Network, tracks: &Tracks, cancel: &AtomicBool) -> Self {
        let kept = Kept::new(self, network, tracks, None);
        if kept.nodes.iter().flatten().count() * 2 <= kept.nodes.len() {
            return Self { is_arranged: self.is_arranged, ..Self::new(network, tracks, cancel) };
        }
        // Each station is moved as the kept nodes around it have been.
        let geography = evened_geography(network, tracks);
        let nodes = kept.skeleton.nodes.iter().zip(kept.nodes.iter());
        let moves: Vec<(Point, Point)> = nodes
            .filter_map(|(node, &at)| Some((geography[node.station], at?.point() - geography[node.station])))
            .collect();
        let moved = |&place: &Point| {
            let weights = moves.iter().map(|&(from, by)| (by, (from.distance_to(place) + 1e-3).powi(-4)));
            let (sum, total) = weights
                .fold((Point::default(), 0.0), |sum, (by, weight)| (sum.0 + by * weight, sum.1 + weight));
            place + sum * total.max(f64::MIN_POSITIVE).recip()
        };
        kept.schematic(
            network,
            &kept.complete(&geography.iter().map(moved).collect(), cancel),
            self.is_arranged,
        )
    }

    /// `None` unless it shows the whole network.
    pub fn courses(&self, network: &Network, tracks: &Tracks) -> Option<Courses> {
        let kept = Kept::new(self, network, tracks, None);
        Some(spread(&kept.skeleton, &kept.whole()?, network.stations.len()))
    }

    /// With a station moved to a point of the grid, and its own runs routed again. `None` if another
    /// node stands there, or the map does not show the whole network.
    pub fn with_station_at(
        &self,
        network: &Network,
        tracks: &Tracks,
        station: StationId,
        to: GridPoint,
    ) -> Option<Self> {
        let places = self.courses(network, tracks)?.places;
        let mut kept = Kept::new(self, network, tracks, Some(station));
        let node = kept.skeleton.nodes.find(|node| node.station == station)?;
        kept.nodes[node] = None;
        if kept.nodes.contains(&Some(to)) {
            return None;
        }
        kept.nodes[node] = Some(to);
        kept.skeleton.nodes[node].runs.iter().for_each(|own| kept.routes[own.run] = None);
        // The runs keep the way that they bulge.
        let aims = Aims::new(&kept.skeleton, &places);
        let draft = Draft::new(&kept.skeleton, &aims, &kept.nodes, &kept.routes);
        Some(kept.schematic(network, &draft.placing, true))
    }
}

fn evened_geography(network: &Network, tracks: &Tracks) -> IdVec<StationId, Point> {
    warp(tracks, &geography(network, tracks))
}

/// The stations' own places, or else likely ones, about a kilometre apart.
pub fn geography(network: &Network, tracks: &Tracks) -> IdVec<StationId, Point> {
    if tracks.has_places { station_places(network) } else { likely_places(tracks) }
}
