//! Which lines run between which stations, whatever the map that they are drawn on.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::access::Journey;
use crate::model::{
    CallId, IdVec, LineId, Network, Point, StationId, StopId, TripId, median, station_places,
};

/// An express is drawn along its stopping service if that is no longer than this many chords.
const MOST_DETOUR: f64 = 1.6;
/// The same where only running times are known, of which a stopping service spends much at its stops.
const MOST_DETOUR_IN_TIME: f64 = 1.9;
/// Fewer stations in a circle are a junction or a turning loop.
const SMALLEST_LOOP: usize = 5;

/// The smaller station first.
pub type Ends = [StationId; 2];

pub fn ends(a: StationId, b: StationId) -> Ends {
    [a.min(b), a.max(b)]
}

/// A line's trains run through a station from one of these neighbours to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passage {
    pub line: LineId,
    pub neighbours: Ends,
}

pub struct Tracks {
    /// The lines on each stretch between neighbouring stations.
    pub stretches: BTreeMap<Ends, BTreeSet<LineId>>,
    pub neighbours: IdVec<StationId, Vec<StationId>>,
    pub passages: IdVec<StationId, BTreeSet<Passage>>,
    /// Pairs of stations joined on foot, and not by a stretch: the fewest and shortest that keep them joined.
    pub walks: BTreeSet<Ends>,
    /// Whether one of those walks ends at a station.
    pub is_linked: IdVec<StationId, bool>,
    /// The stretches of the lines that run in a circle.
    pub loops: BTreeSet<Ends>,
    /// Whether the network says where its stations are.
    pub has_places: bool,
    /// The stations that each hop of a line is drawn through, from its smaller end.
    ways: FxHashMap<(LineId, Ends), Vec<StationId>>,
}

/// A hop of one line.
#[derive(Default)]
struct Hop {
    /// The lines that use both of its stops, and so may share its track.
    sharers: BTreeSet<LineId>,
    seconds: Option<i32>,
}

impl Tracks {
    pub fn new(network: &Network) -> Self {
        let (places, hops) = (station_places(network), hops_of(network));
        let has_places = has_places(network);
        let mut seconds = FxHashMap::<Ends, f64>::default();
        for (&(_, stretch), hop) in &hops {
            seconds.insert(stretch, f64::from(hop.seconds.unwrap_or(0).max(1)));
        }
        let chord = |[a, b]: Ends| if has_places { places[a].distance_to(places[b]) } else { 0.0 };
        let length = |stretch: Ends| if has_places { chord(stretch) } else { seconds[&stretch] };
        let most_detour = if has_places { MOST_DETOUR } else { MOST_DETOUR_IN_TIME };
        let mut hops: Vec<_> = hops.into_iter().collect();
        hops.sort_by(|a, b| length(a.0.1).total_cmp(&length(b.0.1)));

        let mut tracks = Self {
            stretches: BTreeMap::new(),
            neighbours: IdVec::filled(places.len(), Vec::new()),
            passages: IdVec::filled(places.len(), BTreeSet::new()),
            walks: BTreeSet::new(),
            loops: BTreeSet::new(),
            is_linked: IdVec::filled(places.len(), false),
            has_places,
            ways: FxHashMap::default(),
        };
        for ((line, hop), Hop { sharers, .. }) in hops {
            let longest = length(hop) * most_detour;
            let step = |covered: f64, here: StationId, next: StationId| {
                let is_shared = !tracks.stretches[&ends(here, next)].is_disjoint(&sharers);
                let covered = covered + length(ends(here, next));
                (is_shared && covered + chord([next, hop[1]]) <= longest).then_some(covered)
            };
            let way = shortest_way(&tracks.neighbours, hop, step).unwrap_or_else(|| hop.to_vec());
            tracks.lay(line, &way);
            tracks.ways.insert((line, hop), way);
        }
        tracks.find_passages(network);
        tracks.loops = tracks.find_loops();
        tracks.find_walks(network, chord);
        tracks
    }

    fn lay(&mut self, line: LineId, way: &[StationId]) {
        for stretch in way.windows(2) {
            let lines = self.stretches.entry(ends(stretch[0], stretch[1])).or_default();
            if lines.is_empty() {
                self.neighbours[stretch[0]].push(stretch[1]);
                self.neighbours[stretch[1]].push(stretch[0]);
            }
            lines.insert(line);
        }
    }

    fn find_passages(&mut self, network: &Network) {
        for pattern in network.patterns.iter() {
            let line = network.line_of_route[pattern.route];
            let mut run: Vec<StationId> = pattern.hops().flat_map(|(a, b)| self.way(line, a, b)).collect();
            run.dedup();
            if run.len() > 3 && run.first() == run.last() {
                run.push(run[1]);
            }
            for stations in run.windows(3).filter(|stations| stations[0] != stations[2]) {
                let neighbours = ends(stations[0], stations[2]);
                self.passages[stations[1]].insert(Passage { line, neighbours });
            }
        }
        // A line whose trains all turn at a station in its middle is still drawn through it.
        for (station, neighbours) in self.neighbours.entries() {
            for &line in &network.lines_at[station] {
                let is_own = |&&other: &&StationId| self.stretches[&ends(station, other)].contains(&line);
                if let [&a, &b] = neighbours.iter().filter(is_own).collect::<Vec<_>>()[..] {
                    self.passages[station].insert(Passage { line, neighbours: ends(a, b) });
                }
            }
        }
    }

    /// Kruskal's spanning forest.
    fn find_walks(&mut self, network: &Network, length: impl Fn(Ends) -> f64) {
        let station = |platform| network.platforms[platform].station;
        let walks = network.changes.entries().flat_map(|(from, changes)| {
            changes.iter().map(move |change| ends(station(from), station(change.to)))
        });
        let mut walks = Vec::from_iter(walks.filter(|[a, b]| a != b).collect::<BTreeSet<_>>());
        walks.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
        let mut complex: IdVec<StationId, StationId> = network.stations.ids().collect();
        for [a, b] in walks {
            let (kept, merged) = (complex[a], complex[b]);
            if kept != merged && !self.stretches.contains_key(&[a, b]) {
                complex.iter_mut().filter(|own| **own == merged).for_each(|own| *own = kept);
                self.walks.insert([a, b]);
                (self.is_linked[a], self.is_linked[b]) = (true, true);
            }
        }
    }

    /// The median length of a stretch, with the stations at these places.
    pub fn usual_length(&self, places: &IdVec<StationId, Point>) -> f64 {
        let lengths = self.stretches.keys().map(|&[a, b]| places[a].distance_to(places[b]));
        median(lengths.filter(|&length| length > 0.0)).unwrap_or(1.0)
    }

    /// The stations that a hop is drawn through, with both its ends. An extended train may run over
    /// the track of another line.
    pub fn way(&self, line: LineId, from: StationId, to: StationId) -> Vec<StationId> {
        let hop = ends(from, to);
        let borrowed = || self.ways.iter().filter(|(key, _)| key.1 == hop).min_by_key(|(key, _)| key.0);
        let own = self.ways.get(&(line, hop));
        let mut way = own.or_else(|| Some(borrowed()?.1)).cloned().unwrap_or_default();
        if from > to {
            way.reverse();
        }
        way
    }

    /// The stretches that a journey rides over, and its walks between stations.
    pub fn of_journey(&self, network: &Network, journey: &Journey) -> Vec<Ends> {
        let (mut stretches, mut here) = (Vec::new(), journey.origin);
        for leg in &journey.legs {
            stretches.push(ends(here, network.call(leg.trip, leg.board).station));
            stretches.extend(self.of_ride(network, leg.trip, leg.board, leg.alight));
            here = network.call(leg.trip, leg.alight).station;
        }
        stretches.push(ends(here, journey.destination));
        stretches.retain(|[a, b]| a != b);
        stretches
    }

    /// The stretches that a trip is drawn over between two of its calls.
    pub fn of_ride(&self, network: &Network, trip: TripId, from: CallId, to: CallId) -> Vec<Ends> {
        let hops = network.pattern_of(trip).calls.ids().zip(network.pattern_of(trip).hops());
        let mut stretches = Vec::new();
        for (_, (a, b)) in hops.filter(|(call, _)| (from..to).contains(call)) {
            let way = self.way(network.line_of(trip), a, b);
            stretches.extend(way.windows(2).map(|stretch| ends(stretch[0], stretch[1])));
        }
        stretches
    }

    /// A loop is what is left of a line once its tails are pruned, if that is one ring.
    fn find_loops(&self) -> BTreeSet<Ends> {
        let mut by_line = BTreeMap::<LineId, Vec<Ends>>::new();
        for (&stretch, lines) in &self.stretches {
            lines.iter().for_each(|&line| by_line.entry(line).or_default().push(stretch));
        }
        let ring_of = |mut own: Vec<Ends>| loop {
            let mut degree = FxHashMap::<StationId, usize>::default();
            own.iter().flatten().for_each(|&station| *degree.entry(station).or_default() += 1);
            let (count, is_ring) = (own.len(), degree.values().all(|&degree| degree == 2));
            own.retain(|stretch| stretch.iter().all(|station| degree[station] > 1));
            if own.len() == count {
                return if is_ring && count >= SMALLEST_LOOP { own } else { Vec::new() };
            }
        };
        by_line.into_values().flat_map(ring_of).collect()
    }
}

/// One station in eight must have a place of its own: some feeds put them all at 0, 0.
fn has_places(network: &Network) -> bool {
    let own = network.stations.iter().filter_map(|station| {
        let drawn = station.at.map(|at| [at.x, at.y]);
        drawn.or(station.lat_lon.map(|at| [at.lon, at.lat])).map(|at| at.map(f64::to_bits))
    });
    let distinct = own.collect::<BTreeSet<_>>().len();
    distinct >= 2 && distinct * 8 >= network.stations.len()
}

fn hops_of(network: &Network) -> BTreeMap<(LineId, Ends), Hop> {
    let mut lines_at_stop = FxHashMap::<StopId, BTreeSet<LineId>>::default();
    for platform in network.platforms.iter() {
        lines_at_stop.entry(platform.stop).or_default().insert(network.line_of_route[platform.route]);
    }
    let mut hops = BTreeMap::<(LineId, Ends), Hop>::new();
    for pattern in network.patterns.iter() {
        for (index, calls) in pattern.calls.windows(2).enumerate() {
            if calls[0].station == calls[1].station {
                continue;
            }
            let [from, to] = [0, 1].map(|end| &lines_at_stop[&network.platforms[calls[end].platform].stop]);
            let key = (network.line_of_route[pattern.route], ends(calls[0].station, calls[1].station));
            let hop = hops.entry(key).or_default();
            hop.sharers.extend(from.intersection(to));
            let timed = pattern.trips.first().map(|&trip| &*network.trips[trip].calls);
            let seconds = timed.map(|calls| (calls[index + 1].arrival - calls[index].departure).seconds());
            hop.seconds = hop.seconds.into_iter().chain(seconds).min();
        }
    }
    hops
}

/// `step` gives the distance covered after going on to a neighbour, unless that may not be done.
fn shortest_way(
    neighbours: &IdVec<StationId, Vec<StationId>>,
    [from, to]: Ends,
    step: impl Fn(f64, StationId, StationId) -> Option<f64>,
) -> Option<Vec<StationId>> {
    let mut settled = BTreeSet::new();
    let mut open = vec![(0.0, vec![from])];
    while let Some(nearest) = (0..open.len()).min_by(|&a, &b| f64::total_cmp(&open[a].0, &open[b].0)) {
        let (covered, way) = open.swap_remove(nearest);
        let here = way[way.len() - 1];
        if here == to {
            return Some(way);
        }
        if settled.insert(here) {
            for &next in &neighbours[here] {
                open.extend(step(covered, here, next).map(|covered| (covered, [&way[..], &[next]].concat())));
            }
        }
    }
    None
}
