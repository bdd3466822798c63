//! Where a network's stations and tracks lie on one of its maps.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::lanes::{Lanes, order_lanes};
use crate::drawing::schematic::{Courses, SPACING, Schematic};
use crate::drawing::tracks::{Tracks, ends};
use crate::model::{CallId, IdVec, Network, Point, StationId, TripId, median, station_places};

/// The map that the planner asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Projection {
    #[default]
    Schematic,
    ToScale,
}

/// What a layout's places come from. Those of two bases have nothing to do with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Basis {
    /// A schematic.
    Grid,
    /// The network's own positions, real or drawn by its author.
    #[default]
    Own,
    /// Real positions, which stand in until there is a schematic.
    CentreEnlarged,
}

pub struct MapLayout {
    pub projection: Projection,
    pub basis: Basis,
    /// No two layouts have the same.
    pub stamp: u64,
    pub tracks: Arc<Tracks>,
    pub places: IdVec<StationId, Point>,
    bends: BTreeMap<[StationId; 2], Vec<Point>>,
    pub lanes: Lanes,
    /// The usual length of a stretch.
    pub spacing: f64,
    /// Few stretches have more lines than this.
    pub(super) wide_bundle: usize,
}

impl MapLayout {
    /// With no schematic.
    pub fn new(network: &Network, projection: Projection) -> Self {
        Self::of(network, Arc::new(Tracks::new(network)), projection, None)
    }

    /// Waits for whatever must still be laid out.
    pub fn complete(network: &Network, projection: Projection, kept: Option<&Schematic>) -> Self {
        let layout = Self::of(network, Arc::new(Tracks::new(network)), projection, kept);
        if !layout.awaits_schematic(kept) {
            return layout;
        }
        let schematic =
            kept.unwrap_or(&Schematic::default()).adapted(network, &layout.tracks, &AtomicBool::new(false));
        Self::of(network, layout.tracks, projection, Some(&schematic))
    }

    /// A schematic is used only if it shows the whole network.
    pub fn of(
        network: &Network,
        tracks: Arc<Tracks>,
        projection: Projection,
        schematic: Option<&Schematic>,
    ) -> Self {
        static LAYOUTS: AtomicU64 = AtomicU64::new(0);
        let schematic = schematic.filter(|_| projection == Projection::Schematic);
        let (basis, courses) = match schematic.and_then(|schematic| schematic.courses(network, &tracks)) {
            Some(courses) => (Basis::Grid, courses),
            None if projection == Projection::ToScale || network.is_schematic() => {
                (Basis::Own, Courses { places: station_places(network), ..Courses::default() })
            }
            None => {
                let places = enlarge_centre(station_places(network));
                (Basis::CentreEnlarged, Courses { places, ..Courses::default() })
            }
        };
        let spacing = match basis {
            Basis::Grid => SPACING,
            _ => tracks.usual_length(&courses.places),
        };
        let mut bundles: Vec<usize> = tracks.stretches.values().map(|lines| lines.len()).collect();
        bundles.sort_unstable();
        let mut layout = Self {
            projection,
            basis,
            stamp: LAYOUTS.fetch_add(1, Ordering::Relaxed),
            places: courses.places,
            bends: courses.bends,
            lanes: Lanes::new(),
            spacing,
            wide_bundle: bundles.get(bundles.len() * 19 / 20).copied().unwrap_or(1),
            tracks,
        };
        layout.lanes =
            order_lanes(&layout.tracks, |from, to| layout.course(from, to)[1] - layout.places[from]);
        layout
    }

    /// Whether it stands in for a schematic that is still to be laid out.
    pub fn awaits_schematic(&self, schematic: Option<&Schematic>) -> bool {
        match self.basis {
            Basis::Grid => false,
            Basis::Own => self.projection == Projection::Schematic && schematic.is_some(),
            Basis::CentreEnlarged => true,
        }
    }

    /// The points of a stretch or a walk, with both its ends.
    pub fn course(&self, from: StationId, to: StationId) -> Vec<Point> {
        let [a, b] = ends(from, to);
        let bends = self.bends.get(&[a, b]).into_iter().flatten().copied();
        let mut course: Vec<Point> =
            [self.places[a]].into_iter().chain(bends).chain([self.places[b]]).collect();
        if from > to {
            course.reverse();
        }
        course
    }

    /// The middle and the length of the network, across and then up.
    pub(super) fn spans(&self) -> [(f64, f64); 2] {
        Point::spans(self.places.iter().chain(self.bends.values().flatten()), self.spacing)
    }

    /// Where a trip is drawn when it has run a share of the hop from `call`.
    pub fn place_on_hop(&self, network: &Network, trip: TripId, call: CallId, share: f64) -> Point {
        let [from, to] = [call, call.next()].map(|call| network.call(trip, call).station);
        let way = self.tracks.way(network.line_of(trip), from, to);
        let course: Vec<Point> = way.windows(2).flat_map(|pair| self.course(pair[0], pair[1])).collect();
        let length = |leg: &[Point]| leg[0].distance_to(leg[1]);
        let mut left = course.windows(2).map(length).sum::<f64>() * share.clamp(0.0, 1.0);
        for leg in course.windows(2) {
            if left < length(leg) {
                return leg[0].towards(leg[1], left / length(leg));
            }
            left -= length(leg);
        }
        course.last().copied().unwrap_or(self.places[from])
    }
}

/// Shrinks distances from the median station more and more, the further out they reach.
fn enlarge_centre(mut places: IdVec<StationId, Point>) -> IdVec<StationId, Point> {
    let centre = Point::median(&places);
    let core =
        (median(places.iter().map(|place| place.distance_to(centre))).unwrap_or_default() * 0.7).max(1e-6);
    // Each axis on its own, so that a street grid stays a grid.
    for place in places.iter_mut() {
        *place = Point { x: ((place.x - centre.x) / core).asinh(), y: ((place.y - centre.y) / core).asinh() };
    }
    places
}
