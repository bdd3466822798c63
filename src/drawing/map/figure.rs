//! The map's geometry on a screen or sheet: lanes with rounded corners, the curves that join them at
//! stations, and the stations' markers. It has no colours, so it lasts as long as the camera stands still.

use std::collections::BTreeMap;

use super::camera::Camera;
use super::layout::MapLayout;
use crate::drawing::curves::{Pose, joining, rounded};
use crate::drawing::shape::Pixel;
use crate::drawing::tracks::{Ends, ends};
use crate::model::{IdVec, LineId, Network, StationId};

/// As shares of the distance between stations: a line's width, the most that a bundle should take, and
/// the radius of a corner.
const LINE: f32 = 0.15;
const BUNDLE: f32 = 0.4;
const CORNER: f32 = 0.42;
/// The gaps between thinner lanes are too fine to show anything.
const BEDDED_FROM: f32 = 2.5;
/// A loop is so much wider than other lines, as the eye finds its way by it.
const LOOP: f32 = 1.45;

/// A piece of one line: a stretch, or the curve from one stretch to the next.
pub struct Piece {
    /// `None` for the bed of a bundle, which hides what would show between its lanes.
    pub line: Option<LineId>,
    /// The one that it comes from, the one that it passes or reaches, and the one that it goes on to.
    pub stations: [StationId; 3],
    pub points: Vec<Pixel>,
    pub width: f32,
}

/// A pill: every point within `radius` of its body.
#[derive(Clone, Copy, Debug)]
pub struct Marker {
    pub body: [Pixel; 2],
    pub radius: f32,
    pub is_interchange: bool,
}

pub struct Figure {
    pub line_width: f32,
    /// From the middle of a lane to that of the next.
    pitch: f32,
    /// Between stations.
    spacing: f32,
    /// The radius of a corner.
    pub corner: f32,
    pub pieces: Vec<Piece>,
    pub markers: IdVec<StationId, Marker>,
    pub walks: Vec<Vec<Pixel>>,
}

/// The middle of each stretch, from its smaller station. It stops short of a station where its lanes
/// must turn or shift.
type Spines = BTreeMap<Ends, Vec<Pose>>;

impl Marker {
    pub fn dot(centre: Pixel, radius: f32) -> Self {
        Self { body: [centre; 2], radius, is_interchange: false }
    }

    pub fn centre(&self) -> Pixel {
        (self.body[0] + self.body[1]) * 0.5
    }

    /// From its centre to its furthest point.
    pub fn reach(&self) -> f32 {
        (self.body[1] - self.body[0]).length() / 2.0 + self.radius
    }
}

impl Figure {
    pub fn new(network: &Network, layout: &MapLayout, camera: &Camera) -> Self {
        let (spacing, bundle) = (camera.spacing(layout), layout.wide_bundle as f32);
        let slimness = (BUNDLE / bundle / LINE).clamp(0.6, 1.0);
        let line_width = (spacing * LINE).clamp(2.0, 9.0) * slimness;
        let (pitch, corner) = (line_width * 1.28, (spacing * CORNER).min(28.0));
        let mut figure = Self {
            line_width,
            pitch,
            spacing,
            corner,
            pieces: Vec::new(),
            markers: IdVec::default(),
            walks: Vec::new(),
        };

        let insets: IdVec<StationId, f32> =
            layout.places.ids().map(|station| figure.inset(layout, station)).collect();
        let spine = |(&[a, b], lines): (&Ends, &Vec<LineId>)| {
            (
                [a, b],
                rounded(
                    &camera.course(layout, a, b),
                    [insets[a], insets[b]],
                    corner.max(figure.half_width(lines.len()) * 1.5),
                ),
            )
        };
        let spines: Spines = layout.lanes.iter().map(spine).collect();

        for (&[a, b], spine) in &spines {
            let lines = &layout.lanes[&[a, b]];
            if lines.len() > 1 && line_width >= BEDDED_FROM {
                let (points, width) = (
                    spine.iter().map(|pose| pose.at).collect(),
                    2.0 * figure.half_width(lines.len()) - line_width,
                );
                figure.pieces.push(Piece { line: None, stations: [a, b, a], points, width });
            }
            for &line in lines {
                let offset = figure.offset(layout, line, a, b);
                figure.add_piece(
                    layout,
                    line,
                    [a, b, a],
                    spine.iter().map(|pose| pose.aside(offset).at).collect(),
                );
            }
        }
        for station in layout.places.ids() {
            let centre = camera.screen_from_world(layout.places[station]);
            figure.join_lanes(layout, &spines, station, centre);
            figure.markers.push(figure.marker(network, layout, &spines, station, centre));
        }
        // Loops lie on top.
        figure.pieces.sort_by_key(|piece| piece.line.is_some() && piece.width > line_width);
        let walk = |&[a, b]: &Ends| {
            rounded(&camera.course(layout, a, b), [0.0; 2], corner / 2.0).iter().map(|pose| pose.at).collect()
        };
        figure.walks = layout.tracks.walks.iter().map(walk).collect();
        figure
    }

    fn add_piece(&mut self, layout: &MapLayout, line: LineId, stations: [StationId; 3], points: Vec<Pixel>) {
        let is_lone_loop =
            |stretch: Ends| layout.tracks.loops.contains(&stretch) && layout.lanes[&stretch].len() == 1;
        let is_loop = stations.windows(2).all(|pair| is_lone_loop(ends(pair[0], pair[1])));
        self.pieces.push(Piece {
            line: Some(line),
            stations,
            points,
            width: self.line_width * if is_loop { LOOP } else { 1.0 },
        });
    }

    pub fn half_width(&self, lines: usize) -> f32 {
        (lines.saturating_sub(1) as f32 * self.pitch + self.line_width) / 2.0
    }

    /// How far a line's lane lies to the right of the middle, looking from one station to the next.
    fn offset(&self, layout: &MapLayout, line: LineId, from: StationId, to: StationId) -> f32 {
        let lanes = &layout.lanes[&ends(from, to)];
        let lane = lanes.iter().position(|&own| own == line).unwrap_or(0);
        (lane as f32 - (lanes.len() - 1) as f32 / 2.0) * if from < to { self.pitch } else { -self.pitch }
    }

    /// The room that the lanes need around a station to turn or shift.
    fn inset(&self, layout: &MapLayout, station: StationId) -> f32 {
        let leaving =
            |next| (layout.course(station, next)[1] - layout.places[station]).unit().unwrap_or_default();
        let neighbours = &layout.tracks.neighbours[station];
        let widest =
            neighbours.iter().map(|&next| layout.lanes[&ends(station, next)].len()).max().unwrap_or(1);
        let needs = layout.tracks.passages[station].iter().map(|passage| {
            let [a, b] = passage.neighbours;
            let shift = (self.offset(layout, passage.line, a, station)
                - self.offset(layout, passage.line, station, b))
            .abs();
            // The sine of half the angle by which it turns.
            let turn = (leaving(a) + leaving(b)).length() as f32 / 2.0;
            match (turn > 0.02, neighbours.len()) {
                (false, _) if shift < 0.01 => 0.0,
                (false, _) => shift + self.line_width * 1.5,
                (true, 2) => (self.corner * turn * 1.2).max(self.half_width(widest) * turn * 2.0 + shift),
                (true, _) => self.half_width(widest) * 1.3 + self.line_width * 1.2,
            }
        });
        needs.fold(0.0, f32::max)
    }

    fn join_lanes(&mut self, layout: &MapLayout, spines: &Spines, station: StationId, centre: Pixel) {
        let passages = &layout.tracks.passages[station];
        let lane_end = |figure: &Self, line, next| {
            leaving(spines, station, next).aside(figure.offset(layout, line, station, next))
        };
        for passage in passages {
            let [a, b] = passage.neighbours;
            let [from, to] = [a, b].map(|next| lane_end(self, passage.line, next));
            // Even lanes that touch are joined, or a hairline would show between them.
            let is_hidden = (to.at - from.at).length() < 0.01 && layout.lanes[&ends(station, a)].len() == 1;
            if !is_hidden {
                self.add_piece(layout, passage.line, [a, station, b], joining(from.reversed(), to));
            }
        }
        for &next in &layout.tracks.neighbours[station] {
            let short = (leaving(spines, station, next).at - centre).length();
            let goes_on =
                |line: LineId| passages.iter().any(|own| own.line == line && own.neighbours.contains(&next));
            for &line in
                layout.lanes[&ends(station, next)].iter().filter(|&&line| short > 0.01 && !goes_on(line))
            {
                let end = lane_end(self, line, next);
                let points = vec![end.at + end.heading * 0.5, end.at - end.heading * short];
                self.add_piece(layout, line, [next, station, next], points);
            }
        }
    }

    /// It lies across the lanes that stop there, on the widest of the station's tracks.
    fn marker(
        &self,
        network: &Network,
        layout: &MapLayout,
        spines: &Spines,
        station: StationId,
        centre: Pixel,
    ) -> Marker {
        let neighbours = &layout.tracks.neighbours[station];
        let is_interchange = network.is_interchange(station) || layout.tracks.is_linked[station];
        // Seen from afar, markers of full size would hide the lines.
        let radius = match is_interchange {
            true => (self.line_width * 1.15 + 1.0).min(self.spacing * 0.2 + 0.9),
            false => (self.line_width * 0.75 + 0.5).min(self.spacing * 0.13 + 0.4),
        };
        let span = |next: StationId| {
            let stopping = layout.lanes[&ends(station, next)]
                .iter()
                .filter(|line| network.lines_at[station].contains(line));
            let offsets = stopping.map(|&line| self.offset(layout, line, station, next));
            offsets
                .map(|offset| [offset; 2])
                .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
                .unwrap_or_default()
        };
        let width = |next: StationId| span(next)[1] - span(next)[0];
        let Some(&widest) = neighbours.iter().max_by(|&&a, &&b| width(a).total_cmp(&width(b))) else {
            return Marker::dot(centre, radius);
        };
        let out = leaving(spines, station, widest);
        let (mut pose, mut crosswise) = (Pose { at: centre, ..out }, 0.0_f32);
        for other in neighbours.iter().copied().filter(|&other| other != widest) {
            let back = leaving(spines, station, other).reversed();
            if neighbours.len() == 2 && !layout.tracks.passages[station].is_empty() {
                pose = Pose::midway(back, out);
            } else if back.heading.dot(out.heading.normal()).abs() > 0.5 {
                crosswise = crosswise.max(width(other) / 2.0);
            }
        }
        let [left, right] = span(widest);
        let crosswise = crosswise.min((right - left) / 2.0);
        let body = [left + crosswise, right - crosswise].map(|offset| pose.aside(offset).at);
        Marker { body, radius: radius + crosswise, is_interchange }
    }

    /// The most that a ring around a station takes.
    pub fn widest_ring(&self) -> f32 {
        2.0 + self.line_width * 1.4
    }
}

/// The end of a spine at a station, facing away from it.
fn leaving(spines: &Spines, station: StationId, next: StationId) -> Pose {
    let spine = &spines[&ends(station, next)];
    if station < next { spine[0] } else { spine[spine.len() - 1].reversed() }
}
