//! The map: from the chosen station at the chosen time, what can be reached is bright and what is
//! lost is dim.

use super::camera::Camera;
use super::figure::Figure;
use super::label::Badge;
use super::labels::Labels;
use super::layout::MapLayout;
use super::mark::Mark;
use crate::access::{Anchor, AnchorEnd, Reach};
use crate::drawing::curves::rounded;
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::theme::{Palette, size};
use crate::drawing::tracks::Ends;
use crate::drawing::typeface;
use crate::model::{Colour, Duration, IdVec, LineId, Network, Plan, StationId, Time};

/// How strong a closed stretch of line is drawn.
const DIM: f32 = 0.27;

pub struct Map<'a> {
    pub network: &'a Network,
    pub layout: &'a MapLayout,
    pub camera: &'a Camera,
    pub figure: &'a Figure,
    pub palette: &'a Palette,
    pub labels: &'a Labels,
    /// With none, the whole network is bright.
    pub outlook: Option<(Anchor, &'a IdVec<StationId, Reach>)>,
    pub emphasis: &'a Emphasis,
}

/// What the planner has picked out.
#[derive(Default)]
pub struct Emphasis {
    pub station: Option<StationId>,
    /// Further stations that must be named.
    pub named: Vec<StationId>,
    /// A journey or a train's run.
    pub stretches: Vec<Ends>,
    /// A ring around each station, sized by its figure: good when positive and bad when negative.
    pub bubbles: Vec<(StationId, f64)>,
}

impl Emphasis {
    pub fn naming_the_largest(mut bubbles: Vec<(StationId, f64)>) -> Self {
        const NAMED: usize = 4;
        bubbles.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        Self {
            named: bubbles.iter().take(NAMED).map(|bubble| bubble.0).collect(),
            bubbles,
            ..Self::default()
        }
    }
}

impl Map<'_> {
    fn reach(&self, station: StationId) -> Reach {
        self.outlook
            .map_or(Reach { latest: None, is_open: true, is_closing: false, was_open: true }, |outlook| {
                outlook.1[station]
            })
    }

    pub fn at(&self, station: StationId) -> Pixel {
        self.camera.screen_from_world(self.layout.places[station])
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let mut shapes = Vec::new();
        self.draw_emphasis(&mut shapes);
        self.draw_tracks(&mut shapes);
        self.draw_leaders(&mut shapes);
        self.draw_bubbles(&mut shapes);
        self.draw_stations(&mut shapes);
        self.draw_labels(&mut shapes);
        self.labels.badges.iter().for_each(|badge| self.draw_badge(badge, &mut shapes));
        shapes
    }

    /// Every train that is running so many seconds into the service day, on its way along its line.
    /// One that the plan adds has a wider rim, in the colour of a gain.
    pub fn trains(&self, plan: &Plan, seconds: f64) -> Vec<Shape> {
        let (network, now) = (plan.network(self.network), Time::from_seconds(seconds as i32));
        let mut shapes = Vec::new();
        for trip in network
            .running_trips()
            .filter(|&trip| (plan.start(network, trip)..plan.finish(network, trip)).contains(&now))
        {
            let Some(call) =
                network.trips[trip].calls.ids().rfind(|&call| plan.arrival(network, trip, call) <= now)
            else {
                continue;
            };
            let [leaves, arrives] =
                [plan.departure(network, trip, call), plan.arrival(network, trip, call.next())]
                    .map(|time| f64::from(time.seconds()));
            let share = ((seconds - leaves) / (arrives - leaves).max(1.0)).clamp(0.0, 1.0);
            let [behind, centre, ahead] = [-0.01, 0.0, 0.01].map(|by| {
                self.camera.screen_from_world(self.layout.place_on_hop(network, trip, call, share + by))
            });
            // A carriage on the right of its track, which no station looks like.
            let (right, line_width) = ((ahead - behind).normal(), self.figure.line_width);
            let width = line_width * if network.is_last_train(trip) { 1.7 } else { 1.0 };
            let outline =
                if network.is_added(trip) { (2.0, self.palette.gain) } else { (1.0, self.palette.ink) };
            for (rim, colour) in [outline, (0.0, self.colour(network.line_of(trip), true))] {
                let (centre, half) = (
                    centre + right * (line_width / 2.0 + width / 2.0 + 1.0),
                    right.normal() * (width * 1.2 + rim),
                );
                shapes.push(Shape::Segment {
                    ends: [centre - half, centre + half],
                    width: width + 2.0 * rim,
                    colour,
                });
            }
        }
        shapes
    }

    fn draw_emphasis(&self, shapes: &mut Vec<Shape>) {
        let colour = self.palette.faded(self.palette.ink, 0.28);
        for &[a, b] in &self.emphasis.stretches {
            let lines = self.layout.lanes.get(&[a, b]).map_or(0, Vec::len);
            let radius = self.figure.half_width(lines) + self.figure.line_width / 2.0 + 2.5;
            let poses = rounded(&self.camera.course(self.layout, a, b), [0.0; 2], self.figure.corner);
            shapes.extend(poses.windows(2).map(|pair| Shape::Pill {
                body: [pair[0].at, pair[1].at],
                radius,
                colour,
            }));
        }
    }

    fn draw_tracks(&self, shapes: &mut Vec<Shape>) {
        let width = self.figure.line_width;
        // Open stretches go on top of closed ones.
        for open in [false, true] {
            for piece in &self.figure.pieces {
                let [from, at, to] = piece.stations.map(|station| self.reach(station).is_open);
                let colour = || piece.line.map_or(self.palette.canvas, |line| self.colour(line, open));
                if (from && at && to) == open {
                    shapes.push(Shape::stroke(&piece.points, piece.width, colour()));
                } else if open && at && from != to {
                    shapes.push(Shape::stroke(&half(&piece.points, from), piece.width, colour()));
                }
            }
        }
        let ink = if self.palette.is_dark { self.palette.soft_ink } else { self.palette.ink };
        for (walk, points) in self.layout.tracks.walks.iter().zip(&self.figure.walks) {
            let is_open = walk.iter().all(|&station| self.reach(station).is_open);
            shapes.push(Shape::stroke(
                points,
                width * 0.5 + 0.6,
                self.palette.faded(ink, if is_open { 1.0 } else { 0.4 }),
            ));
        }
    }

    fn colour(&self, line: LineId, open: bool) -> Colour {
        self.palette
            .faded(self.palette.visible(self.network.lines[line].colour), if open { 1.0 } else { DIM })
    }

    /// Each station's mark. A connection is missed where passengers reach an interchange and can go
    /// no further along one of its lines.
    pub fn marks(&self) -> IdVec<StationId, Mark> {
        let anchor = self.outlook.map(|outlook| outlook.0);
        let mark = |station: StationId, reach: Reach| match (reach.is_open, reach.was_open) {
            _ if anchor.is_some_and(|anchor| anchor.station == station) => Mark::Anchor,
            (true, false) => Mark::Gained,
            (false, true) => Mark::Lost,
            (true, true) if reach.is_closing => Mark::Closing,
            (true, true) => Mark::Open,
            (false, false) => Mark::Closed,
        };
        let mut marks: IdVec<StationId, Mark> =
            self.network.stations.ids().map(|station| mark(station, self.reach(station))).collect();
        for [here, next] in self.layout.lanes.keys().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            let is_dead_end = matches!(marks[here], Mark::Open | Mark::Closing) && !self.reach(next).is_open;
            if is_dead_end
                && anchor.is_some_and(|anchor| anchor.end == AnchorEnd::Origin)
                && self.network.is_interchange(here)
            {
                marks[here] = Mark::MissedConnection;
            }
        }
        marks
    }

    fn draw_bubbles(&self, shapes: &mut Vec<Shape>) {
        let largest =
            self.emphasis.bubbles.iter().map(|bubble| bubble.1.abs()).fold(f64::MIN_POSITIVE, f64::max);
        for &(station, value) in self.emphasis.bubbles.iter().filter(|bubble| bubble.1 != 0.0) {
            let (centre, inner) =
                (self.figure.markers[station].centre(), self.figure.markers[station].reach());
            let width = (value.abs() / largest).sqrt() as f32 * self.figure.widest_ring();
            let colour = if value > 0.0 { self.palette.gain } else { self.palette.loss };
            shapes.push(Shape::Ring { centre, radius: inner + width / 2.0, width, colour });
        }
    }

    fn draw_stations(&self, shapes: &mut Vec<Shape>) {
        let mut marks: Vec<(StationId, Mark)> =
            self.marks().entries().map(|(station, &mark)| (station, mark)).collect();
        marks.sort_by_key(|&(_, mark)| {
            (mark == Mark::Anchor, mark == Mark::MissedConnection, mark != Mark::Closed)
        });
        for (station, mark) in marks {
            let marker = &self.figure.markers[station];
            let line = match self.network.lines_at[station][..] {
                [line] if !marker.is_interchange => Some(self.colour(line, true)),
                _ => None,
            };
            mark.draw_on(marker, line, self.palette, shapes);
        }
        if let Some(station) = self.emphasis.station {
            shapes.push(Shape::Ring {
                centre: self.figure.markers[station].centre(),
                radius: self.figure.markers[station].reach() + 3.5,
                width: 2.0,
                colour: self.palette.ink,
            });
        }
    }

    fn draw_leaders(&self, shapes: &mut Vec<Shape>) {
        for label in self.labels.placed.iter().filter(|label| label.has_leader) {
            let centre = self.figure.markers[label.station].centre();
            let ends = [centre, label.plate.grown(Pixel::new(1.5, 0.0)).nearest_to(centre)];
            shapes.push(Shape::Segment { ends, width: 1.0, colour: self.palette.soft_ink });
        }
    }

    fn draw_badge(&self, Badge { line, text, plate }: &Badge, shapes: &mut Vec<Shape>) {
        let (colour, radius, centre) =
            (self.colour(*line, true), plate.size.y / 2.0, plate.corner + plate.size * 0.5);
        let half = Pixel::new(plate.size.x / 2.0 - radius, 0.0);
        shapes.push(Shape::Pill { body: [centre - half, centre + half], radius, colour });
        let corner = centre - typeface::measure(text, size::MAP_BADGE, true) * 0.5;
        let (text, colour) = (text.clone(), Palette::ink_on(colour));
        shapes.push(Shape::Text { corner, angle: 0.0, text, size: size::MAP_BADGE, bold: true, colour });
    }

    fn draw_labels(&self, shapes: &mut Vec<Shape>) {
        for label in &self.labels.placed {
            let reach = self.reach(label.station);
            // Rounded down, so that the time shown still works.
            let time =
                reach.latest.map(|time| time.floor_to(Duration::minutes(1)).brief()).unwrap_or_default();
            let is_featured = self.outlook.is_some_and(|outlook| outlook.0.station == label.station)
                || self.emphasis.station == Some(label.station);
            let colour = match reach.is_open || is_featured {
                true if label.bold || self.figure.markers[label.station].is_interchange => self.palette.ink,
                true => self.palette.faded(self.palette.ink, 0.82),
                false => self.palette.faded(self.palette.soft_ink, 0.8),
            };
            let text = self.labels.text.of(self.network, label.station, &time);
            shapes.push(label.shape(text, self.figure.markers[label.station].centre(), colour));
        }
    }
}

/// The first half of a curve through a station, or else the second.
fn half(points: &[Pixel], is_first: bool) -> Vec<Pixel> {
    let (before, after) = (&points[..points.len() / 2], &points[points.len().div_ceil(2)..]);
    let middle = [(points[(points.len() - 1) / 2] + points[points.len() / 2]) * 0.5];
    if is_first { [before, &middle].concat() } else { [&middle, after].concat() }
}
