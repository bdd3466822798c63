//! Where a network's stations and tracks lie, and the camera that looks at them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::shape::Pixel;
use crate::access::Journey;
use crate::model::{
    CallId, IdVec, LineId, Network, Point, StationId, StopId, TripId, median, station_places,
};

/// An express is drawn along its stopping service if that is no longer than this many chords.
const MOST_DETOUR: f64 = 1.6;

/// The smaller station first.
pub type Ends = [StationId; 2];

/// How real positions are drawn. A schematic network is always drawn as its author placed it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Projection {
    /// As on a metro's own map: the crowded centre gets room, and the shape suits a wide window.
    #[default]
    CentreEnlarged,
    ToScale,
}

pub struct MapLayout {
    pub projection: Projection,
    pub places: IdVec<StationId, Point>,
    /// The lines on each stretch between neighbouring stations, which are drawn side by side.
    pub tracks: BTreeMap<Ends, BTreeSet<LineId>>,
    /// The stations that each hop of a line is drawn through, from its smaller end.
    ways: FxHashMap<(LineId, Ends), Vec<StationId>>,
    /// Pairs of stations joined on foot.
    pub walks: BTreeSet<Ends>,
    /// The median length of a stretch.
    pub spacing: f64,
}

fn ends(a: StationId, b: StationId) -> Ends {
    [a.min(b), a.max(b)]
}

impl MapLayout {
    pub fn new(network: &Network, projection: Projection) -> Self {
        let mut places = station_places(network);
        let length = |[a, b]: Ends| places[a].distance_to(places[b]);
        let mut lines_at_stop = FxHashMap::<StopId, BTreeSet<LineId>>::default();
        for platform in network.platforms.iter() {
            lines_at_stop.entry(platform.stop).or_default().insert(network.line_of_route[platform.route]);
        }
        // Each hop, with the lines that use both of its stops and so may share its track.
        let mut hops = BTreeMap::<(LineId, Ends), BTreeSet<LineId>>::new();
        for pattern in network.patterns.iter() {
            for calls in pattern.calls.windows(2).filter(|calls| calls[0].station != calls[1].station) {
                let [from, to] =
                    [0, 1].map(|end| &lines_at_stop[&network.platforms[calls[end].platform].stop]);
                let hop = (network.line_of_route[pattern.route], ends(calls[0].station, calls[1].station));
                hops.entry(hop).or_default().extend(from.intersection(to));
            }
        }
        let mut hops: Vec<_> = hops.into_iter().collect();
        hops.sort_by(|a, b| length(a.0.1).total_cmp(&length(b.0.1)));

        let mut tracks = BTreeMap::<Ends, BTreeSet<LineId>>::new();
        let mut neighbours = IdVec::filled(places.len(), Vec::new());
        let mut ways = FxHashMap::default();
        for ((line, hop), sharers) in hops {
            let usable =
                |stretch: Ends| tracks.get(&stretch).is_some_and(|lines| !lines.is_disjoint(&sharers));
            let way = way_along(&places, &neighbours, hop, usable).unwrap_or_else(|| hop.to_vec());
            for stretch in way.windows(2) {
                let lines = tracks.entry(ends(stretch[0], stretch[1])).or_default();
                if lines.is_empty() {
                    neighbours[stretch[0]].push(stretch[1]);
                    neighbours[stretch[1]].push(stretch[0]);
                }
                lines.insert(line);
            }
            ways.insert((line, hop), way);
        }

        if projection == Projection::CentreEnlarged && !network.is_schematic() {
            enlarge_centre(&mut places);
        }
        let length = |[a, b]: Ends| places[a].distance_to(places[b]);
        let station = |platform| network.platforms[platform].station;
        let walks = network.changes.entries().flat_map(|(from, changes)| {
            changes.iter().map(move |change| ends(station(from), station(change.to)))
        });
        let spacing = median(tracks.keys().map(|&stretch| length(stretch)).filter(|&length| length > 0.0))
            .unwrap_or(1.0);
        Self { projection, walks: walks.filter(|[a, b]| a != b).collect(), places, tracks, ways, spacing }
    }

    /// The middle and the length of the network, across and then up.
    fn spans(&self) -> [(f64, f64); 2] {
        let axes: [fn(&Point) -> f64; 2] = [|place| place.x, |place| place.y];
        axes.map(|along| {
            let values = self.places.iter().map(along);
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
            (low.midpoint(high), (high - low).max(self.spacing))
        })
    }

    /// An extended train may run over the track of another line.
    fn way(&self, line: LineId, hop: Ends) -> Option<&Vec<StationId>> {
        let borrowed = || self.ways.iter().filter(|(key, _)| key.1 == hop).min_by_key(|(key, _)| key.0);
        self.ways.get(&(line, hop)).or_else(|| Some(borrowed()?.1))
    }

    /// Where a trip is drawn when it has run a share of the hop from `call`.
    pub fn place_on_hop(&self, network: &Network, trip: TripId, call: CallId, share: f64) -> Point {
        let [from, to] = [call, call.next()].map(|call| network.call(trip, call).station);
        let Some(way) = self.way(network.line_of(trip), ends(from, to)) else {
            return self.places[from];
        };
        let along = (if from < to { share } else { 1.0 - share }) * (way.len() - 1) as f64;
        let passed = (along as usize).min(way.len() - 2);
        self.places[way[passed]].towards(self.places[way[passed + 1]], along - passed as f64)
    }

    /// The stretches that a journey rides over, and its walks between stations.
    pub fn stretches_of(&self, network: &Network, journey: &Journey) -> Vec<Ends> {
        let (mut stretches, mut here) = (Vec::new(), journey.origin);
        for leg in &journey.legs {
            stretches.push(ends(here, network.call(leg.trip, leg.board).station));
            stretches.extend(self.stretches(network, leg.trip, leg.board, leg.alight));
            here = network.call(leg.trip, leg.alight).station;
        }
        stretches.push(ends(here, journey.destination));
        stretches.retain(|[a, b]| a != b);
        stretches
    }

    /// The stretches that a trip is drawn over between two of its calls.
    pub fn stretches(&self, network: &Network, trip: TripId, from: CallId, to: CallId) -> Vec<Ends> {
        let hops = network.pattern_of(trip).calls.ids().zip(network.pattern_of(trip).hops());
        let ways = hops
            .filter(|(call, _)| (from..to).contains(call))
            .filter_map(|(_, (a, b))| self.way(network.line_of(trip), ends(a, b)));
        ways.flat_map(|way| way.windows(2).map(|stretch| ends(stretch[0], stretch[1]))).collect()
    }
}

/// Shrinks distances from the median station more and more, the further out they reach.
fn enlarge_centre(places: &mut [Point]) {
    const WIDENING: f64 = 1.5;
    let typical = |of: &dyn Fn(&Point) -> f64| median(places.iter().map(of)).unwrap_or_default();
    let centre = Point { x: typical(&|place| place.x), y: typical(&|place| place.y) };
    let core = (typical(&|place| place.distance_to(centre)) * 0.7).max(1e-6);
    // Each axis on its own, so that a street grid stays a grid.
    for place in places {
        *place = Point {
            x: ((place.x - centre.x) / core).asinh() * WIDENING,
            y: ((place.y - centre.y) / core).asinh(),
        };
    }
}

/// The shortest way between a hop's ends over stretches already drawn, if it is direct enough.
fn way_along(
    places: &IdVec<StationId, Point>,
    neighbours: &IdVec<StationId, Vec<StationId>>,
    [from, to]: Ends,
    usable: impl Fn(Ends) -> bool,
) -> Option<Vec<StationId>> {
    let distance = |a: StationId, b: StationId| places[a].distance_to(places[b]);
    let mut settled = BTreeSet::new();
    let mut open = vec![(0.0, vec![from])];
    while let Some(nearest) = (0..open.len()).min_by(|&a, &b| f64::total_cmp(&open[a].0, &open[b].0)) {
        let (covered, way) = open.swap_remove(nearest);
        let here = way[way.len() - 1];
        if here == to {
            return Some(way);
        }
        if settled.insert(here) {
            for &next in neighbours[here].iter().filter(|&&next| usable(ends(here, next))) {
                let covered = covered + distance(here, next);
                if covered + distance(next, to) <= distance(from, to) * MOST_DETOUR {
                    open.push((covered, [&way[..], &[next]].concat()));
                }
            }
        }
    }
    None
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: Point,
    pub pixels_per_unit: f64,
    pub size: Pixel,
}

impl Camera {
    /// Shows the whole network, with room for the outermost names.
    pub fn fitting(layout: &MapLayout, size: Pixel) -> Self {
        let [(x, width), (y, height)] = layout.spans();
        let room = |pixels: f32, margin: f32| f64::from((pixels - 2.0 * margin).max(pixels / 2.0).max(1.0));
        Self {
            centre: Point { x, y },
            pixels_per_unit: (room(size.x, 56.0) / width).min(room(size.y, 30.0) / height),
            size,
        }
    }

    pub fn screen_from_world(&self, point: Point) -> Pixel {
        let offset = |distance: f64| (distance * self.pixels_per_unit) as f32;
        self.size * 0.5 + Pixel::new(offset(point.x - self.centre.x), offset(self.centre.y - point.y))
    }

    pub fn world_from_screen(&self, pixel: Pixel) -> Point {
        let (offset, units) =
            (pixel - self.size * 0.5, |pixels: f32| f64::from(pixels) / self.pixels_per_unit);
        Point { x: self.centre.x + units(offset.x), y: self.centre.y - units(offset.y) }
    }

    /// The height that gives a picture the network's own shape.
    pub(super) fn height_for(layout: &MapLayout, width: f32) -> f32 {
        let [across, up] = layout.spans();
        width * (up.1 / across.1) as f32
    }

    pub fn pan(&mut self, by: Pixel) {
        self.centre.x -= f64::from(by.x) / self.pixels_per_unit;
        self.centre.y += f64::from(by.y) / self.pixels_per_unit;
    }

    /// Keeps the place under `pivot` where it is.
    pub fn zoom(&mut self, layout: &MapLayout, factor: f32, pivot: Pixel) {
        let whole = Self::fitting(layout, self.size).pixels_per_unit;
        let offset = pivot - self.size * 0.5;
        self.pan(offset * -1.0);
        self.pixels_per_unit = (self.pixels_per_unit * f64::from(factor))
            .clamp(whole / 2.0, (400.0 / layout.spacing).max(whole * 2.0));
        self.pan(offset);
    }

    /// The width of a line, which grows as stations move apart.
    pub fn line_width(&self, layout: &MapLayout) -> f32 {
        ((layout.spacing * self.pixels_per_unit) as f32 * 0.2).clamp(1.8, 5.5)
    }
}

pub(super) fn station_radius(network: &Network, station: StationId, line_width: f32) -> f32 {
    let lines = network.lines_at[station].len().max(1) as f32;
    line_width
        * if network.is_interchange(station) {
            1.25_f32.max(lines * 0.35)
        } else {
            0.85_f32.max(lines * 0.45)
        }
}

pub(super) fn widest_ring(line_width: f32) -> f32 {
    2.0 + line_width * 1.4
}
