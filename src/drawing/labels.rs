//! Places station names so that none touches another, and only the most important cover a line.
//!
//! The important names go first, and a name with no free place is left out until the map is
//! zoomed in. Occupied space is kept on a grid, which handles slanted names as easily as level ones.

use std::cmp::Reverse;
use std::f32::consts::FRAC_PI_4;

use super::map_layout::{Camera, MapLayout, station_radius, widest_ring};
use super::shape::Pixel;
use crate::model::{IdVec, Network, StationId};

/// With stations this far apart, an interchange may be named across a line.
const ROOMY: f32 = 22.0;
const CELL: f32 = 2.0;
/// Letters leave this share of a line of text empty, above and below.
const LEADING: f32 = 0.1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LabelText {
    #[default]
    Names,
    OtherNames,
    NamesAndTimes,
}

impl LabelText {
    /// `time` stands after the name, if times are shown.
    pub fn of(self, network: &Network, station: StationId, time: &str) -> String {
        let station = &network.stations[station];
        match self {
            Self::Names => station.name.clone(),
            Self::OtherNames => station.other_names.first().unwrap_or(&station.name).clone(),
            Self::NamesAndTimes => format!("{} {time}", station.name),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub station: StationId,
    pub corner: Pixel,
    pub angle: f32,
    pub size: Pixel,
    pub bold: bool,
    /// It lies over something, and needs a plate behind it.
    pub covers: bool,
}

/// The stations whose names are placed first, and those whose rings take room.
#[derive(Default)]
pub struct MarkedStations {
    pub featured: Vec<StationId>,
    pub ringed: Vec<StationId>,
}

pub struct Labels {
    pub text: LabelText,
    pub placed: Vec<Label>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Cell {
    Free,
    Line,
    Station,
    Taken,
}

struct Grid {
    width: usize,
    cells: Vec<Cell>,
    size: Pixel,
}

impl Grid {
    fn index(&self, at: Pixel) -> Option<usize> {
        let inside = (0.0..self.size.x).contains(&at.x) && (0.0..self.size.y).contains(&at.y);
        inside.then(|| (at.y / CELL) as usize * self.width + (at.x / CELL) as usize)
    }

    fn fill(&mut self, points: impl Iterator<Item = Pixel>, with: Cell) {
        for at in points {
            if let Some(index) = self.index(at).filter(|&index| self.cells[index] < with) {
                self.cells[index] = with;
            }
        }
    }
}

/// Points that cover a box turned about its corner, closely enough to hit every cell.
fn box_points(corner: Pixel, angle: f32, size: Pixel) -> impl Iterator<Item = Pixel> {
    let along = Pixel::new(angle.cos(), angle.sin());
    let across = along.normal();
    let pitch = if angle == 0.0 { CELL } else { CELL * 0.7 };
    let steps = move |length: f32| {
        (0..=(length / pitch).ceil() as usize).map(move |step| (step as f32 * pitch).min(length))
    };
    steps(size.x).flat_map(move |x| steps(size.y).map(move |y| corner + along * x + across * y))
}

impl Label {
    pub(super) fn distance_to(&self, point: Pixel) -> f32 {
        let (offset, (sin, cos)) = (point - self.corner, self.angle.sin_cos());
        let own = Pixel::new(offset.x * cos + offset.y * sin, offset.y * cos - offset.x * sin);
        (own - Pixel::new(own.x.clamp(0.0, self.size.x), own.y.clamp(0.0, self.size.y))).length()
    }

    /// A slanted name is read as pointing at whatever lies by its ends.
    fn reading_distance_to(&self, point: Pixel) -> f32 {
        if self.angle == 0.0 {
            return self.distance_to(point);
        }
        let along = Pixel::new(self.angle.cos(), self.angle.sin());
        let start = self.corner + along.normal() * (self.size.y / 2.0);
        (point - start).length().min((point - start - along * self.size.x).length())
    }

    /// Points that cover its letters, and `margin` around them.
    pub fn points(&self, margin: f32) -> impl Iterator<Item = Pixel> + use<> {
        let along = Pixel::new(self.angle.cos(), self.angle.sin());
        let inset = self.size.y * LEADING - margin / 3.0;
        let corner = self.corner + along.normal() * inset - along * margin;
        box_points(corner, self.angle, Pixel::new(self.size.x + 2.0 * margin, self.size.y - 2.0 * inset))
    }
}

impl Labels {
    /// `featured` stations are named first and in bold, over lines if need be, and `ringed` ones keep room for a ring. `reserved` boxes
    /// (corner and size) stay clear. `measure` gives the size of a text, bold or not.
    pub fn place(
        network: &Network,
        layout: &MapLayout,
        camera: &Camera,
        text: LabelText,
        MarkedStations { featured, ringed }: &MarkedStations,
        reserved: &[(Pixel, Pixel)],
        mut measure: impl FnMut(String, bool) -> Pixel,
    ) -> Self {
        let width = (camera.size.x / CELL) as usize + 1;
        let mut grid = Grid {
            width,
            cells: vec![Cell::Free; width * ((camera.size.y / CELL) as usize + 1)],
            size: camera.size,
        };
        let line_width = camera.line_width(layout);
        let centres: IdVec<StationId, Pixel> =
            layout.places.iter().map(|&place| camera.screen_from_world(place)).collect();
        let mut margins = IdVec::filled(centres.len(), 0.5_f32);
        for &station in ringed {
            margins[station] += widest_ring(line_width);
        }
        for &station in featured {
            margins[station] = margins[station].max(5.0);
        }
        let radius = |station| station_radius(network, station, line_width) + margins[station];
        let mut degree = IdVec::filled(centres.len(), 0);
        for (&[a, b], lines) in &layout.tracks {
            (degree[a], degree[b]) = (degree[a] + 1, degree[b] + 1);
            let (from, to, thickness) = (centres[a], centres[b], line_width * lines.len() as f32);
            let is_off_screen = from.x.max(to.x) < 0.0
                || from.y.max(to.y) < 0.0
                || from.x.min(to.x) > camera.size.x
                || from.y.min(to.y) > camera.size.y;
            if !is_off_screen {
                let run = to - from;
                let corner = from - run.normal() * (thickness / 2.0);
                grid.fill(
                    box_points(corner, run.y.atan2(run.x), Pixel::new(run.length(), thickness)),
                    Cell::Line,
                );
            }
        }
        let mut stations: Vec<StationId> =
            centres.ids().filter(|&station| grid.index(centres[station]).is_some()).collect();
        for &station in &stations {
            let (centre, reach) = (centres[station], Pixel::new(radius(station), radius(station)));
            let disc =
                box_points(centre - reach, 0.0, reach * 2.0).filter(|&at| (at - centre).length() <= reach.x);
            grid.fill(disc, if featured.contains(&station) { Cell::Taken } else { Cell::Station });
        }
        for &(corner, size) in reserved {
            grid.fill(box_points(corner, 0.0, size), Cell::Taken);
        }

        stations.sort_by_key(|&s| {
            Reverse((
                featured.contains(&s),
                degree[s] == 1,
                network.is_interchange(s).then(|| network.lines_at[s].len()),
            ))
        });
        let spacing = (layout.spacing * camera.pixels_per_unit) as f32;
        let mut placed = Vec::new();
        for &station in &stations {
            let bold = featured.contains(&station);
            let size = measure(text.of(network, station, "00:00"), bold);
            let is_minor = !bold && degree[station] > 1 && !network.is_interchange(station);
            let spots =
                spots(centres[station], radius(station) + 3.0, size, is_minor && size.x > spacing * 0.8)
                    .map(|(corner, angle)| Label { station, corner, angle, size, bold, covers: false });
            let fits = |label: &&Label, worst: Cell| {
                label.points(0.0).all(|at| grid.index(at).is_some_and(|index| grid.cells[index] <= worst))
            };
            // A name that lies as close to another station as to its own would mislead.
            let is_unambiguous = |label: &&Label| {
                let gap = |station: StationId| label.reading_distance_to(centres[station]) - radius(station);
                stations.iter().all(|&other| other == station || gap(other) > gap(station) + 1.5)
            };
            let clear = spots.iter().filter(|label| fits(label, Cell::Free)).find(is_unambiguous);
            let may_cover = [
                (Cell::Line, bold || spacing > ROOMY && network.is_interchange(station)),
                (Cell::Station, bold),
            ];
            let covering = || {
                may_cover.iter().filter(|cover| cover.1).find_map(|cover| {
                    spots.iter().filter(|label| fits(label, cover.0)).min_by_key(|label| {
                        (
                            !is_unambiguous(label),
                            label
                                .points(0.0)
                                .filter(|&at| {
                                    grid.index(at).is_some_and(|index| grid.cells[index] > Cell::Free)
                                })
                                .count(),
                        )
                    })
                })
            };
            if let Some(label) =
                clear.copied().or_else(|| covering().map(|&label| Label { covers: true, ..label }))
            {
                grid.fill(label.points(3.0), Cell::Taken);
                placed.push(label);
            }
        }
        Self { text, placed }
    }
}

/// Where a name may stand, best first. Minor stations slant their names along a level line, which
/// leaves room for their neighbours'.
fn spots(centre: Pixel, gap: f32, size: Pixel, prefers_slant: bool) -> [(Pixel, f32); 10] {
    let level = |x: f32, y: f32| {
        let reach = gap / x.hypot(y);
        (centre + Pixel::new(x * reach + (x - 1.0) * size.x / 2.0, y * reach + (y - 1.0) * size.y / 2.0), 0.0)
    };
    let rising = Pixel::new(FRAC_PI_4.cos(), -FRAC_PI_4.sin());
    let slanted = |distance: f32| (centre + rising * distance - rising.normal() * (size.y / 2.0), -FRAC_PI_4);
    let clearance = gap + size.y * 0.3;
    let mut spots = [
        level(1.0, 0.0),
        level(-1.0, 0.0),
        level(0.0, -1.0),
        level(0.0, 1.0),
        level(1.0, -1.0),
        level(-1.0, 1.0),
        level(1.0, 1.0),
        level(-1.0, -1.0),
        slanted(clearance),
        slanted(-clearance - size.x),
    ];
    if prefers_slant {
        spots[2..].rotate_right(2);
    }
    spots
}
