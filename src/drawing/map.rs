//! The map: from the chosen station at the chosen time, what can be reached is bright and what is
//! lost is dim.

use super::labels::Labels;
use super::map_layout::{Camera, Ends, MapLayout, station_radius, widest_ring};
use super::shape::{Pixel, Shape};
use super::theme::{Palette, size};
use crate::access::{Anchor, AnchorEnd, Reach};
use crate::model::{Colour, Duration, IdVec, LineId, Network, Plan, StationId, Time};

/// How strong a closed stretch of line is drawn.
const DIM: f32 = 0.27;

pub struct Map<'a> {
    pub network: &'a Network,
    pub layout: &'a MapLayout,
    pub camera: &'a Camera,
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

/// The ways in which a station is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Anchor,
    Open,
    Closing,
    Closed,
    Gained,
    Lost,
    MissedConnection,
}

impl Mark {
    pub fn legend(end: AnchorEnd) -> Vec<(Self, String)> {
        let mut entries = vec![
            (Self::Open, if end == AnchorEnd::Origin { "Reachable" } else { "Can get there" }.to_string()),
            (Self::Closing, format!("Under {} min left", Reach::CLOSING_WITHIN.in_minutes())),
            (Self::Closed, "Too late".to_string()),
            (Self::Gained, "Gained by the plan".to_string()),
            (Self::Lost, "Lost by the plan".to_string()),
        ];
        if end == AnchorEnd::Origin {
            entries.push((Self::MissedConnection, "Missed connection".to_string()));
        }
        entries
    }

    pub fn draw(self, centre: Pixel, radius: f32, palette: &Palette, shapes: &mut Vec<Shape>) {
        let disc = |radius: f32, colour| Shape::Disc { centre, radius, colour };
        let outline = if palette.is_dark { palette.canvas } else { palette.ink };
        let rim = (radius * 0.3).clamp(0.7, 1.5);
        let station = |fill| [disc(radius + rim / 2.0, outline), disc(radius - rim / 2.0, fill)];
        match self {
            Self::Anchor => shapes.extend([
                disc(radius + 6.0, palette.faded(palette.accent, 0.45)),
                disc(radius + 3.0, palette.accent),
                disc(radius * 0.5 + 1.0, palette.on_accent),
            ]),
            Self::Open => shapes.extend(station(palette.station)),
            Self::Closing => shapes.extend(station(palette.closing)),
            Self::Closed => shapes.extend([
                disc(radius * 0.85, palette.faded(palette.faint_ink, 0.8)),
                disc(radius * 0.85 - rim, palette.canvas),
            ]),
            Self::Gained => {
                shapes.extend([disc(radius + rim + 2.0, palette.gain), disc(radius * 0.8, palette.station)])
            }
            Self::Lost => {
                shapes.extend([disc(radius + rim + 2.0, palette.loss), disc(radius * 0.8, palette.canvas)])
            }
            Self::MissedConnection => {
                shapes.extend([disc(radius + 2.0, palette.canvas), disc(radius + 1.0, palette.loss)]);
                for arm in [Pixel::new(0.5, 0.5), Pixel::new(0.5, -0.5)].map(|arm| arm * radius) {
                    shapes.push(Shape::Segment {
                        ends: [centre - arm, centre + arm],
                        width: rim.max(1.2),
                        colour: palette.on_accent,
                    });
                }
            }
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
        self.draw_tracks(&mut shapes);
        self.draw_bubbles(&mut shapes);
        self.draw_stations(&mut shapes);
        self.draw_labels(&mut shapes);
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
            let (right, line_width) = ((ahead - behind).normal(), self.camera.line_width(self.layout));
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

    /// The station nearest to a point, if it is near enough to be meant.
    pub fn station_at(layout: &MapLayout, camera: &Camera, point: Pixel) -> Option<StationId> {
        let distances = layout
            .places
            .entries()
            .map(|(station, &place)| ((camera.screen_from_world(place) - point).length(), station));
        distances
            .filter(|&(distance, _)| distance < 14.0)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, station)| station)
    }

    fn draw_tracks(&self, shapes: &mut Vec<Shape>) {
        let (palette, width) = (self.palette, self.camera.line_width(self.layout));
        for &[a, b] in &self.emphasis.stretches {
            let (ends, colour) = ([self.at(a), self.at(b)], palette.faded(palette.ink, 0.28));
            let width =
                width * (self.layout.tracks.get(&[a, b]).map_or(0, |lines| lines.len()) as f32 + 1.0) + 5.0;
            shapes.push(Shape::Segment { ends, width, colour });
            shapes.extend(ends.map(|centre| Shape::Disc { centre, radius: width / 2.0, colour }));
        }
        for &[a, b] in &self.layout.walks {
            shapes.push(Shape::Segment {
                ends: [self.at(a), self.at(b)],
                width: width * 0.5,
                colour: palette.soft_ink,
            });
        }
        // Open stretches go on top of closed ones.
        for open in [false, true] {
            for (&[a, b], lines) in &self.layout.tracks {
                if (self.reach(a).is_open && self.reach(b).is_open) != open {
                    continue;
                }
                // Always from the same side, or neighbouring stretches would swap their lines over.
                let (from, to) = (self.at(a), self.at(b));
                let side = (to - from).normal()
                    * if (to.x - from.x) + (to.y - from.y) * 2.0 < 0.0 { -1.0 } else { 1.0 };
                // A gap keeps lines of one colour apart.
                let (pitch, width) =
                    if lines.len() > 1 { (width * 0.6 + 0.7, width * 0.6) } else { (width, width) };
                for (place, &line) in lines.iter().enumerate() {
                    let offset = side * ((place as f32 - (lines.len() - 1) as f32 / 2.0) * pitch);
                    shapes.push(Shape::Segment {
                        ends: [from + offset, to + offset],
                        width,
                        colour: self.colour(line, open),
                    });
                }
            }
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
        for [here, next] in self.layout.tracks.keys().flat_map(|&[a, b]| [[a, b], [b, a]]) {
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
        let line_width = self.camera.line_width(self.layout);
        for &(station, value) in self.emphasis.bubbles.iter().filter(|bubble| bubble.1 != 0.0) {
            let inner = station_radius(self.network, station, line_width) + 0.5;
            let width = (value.abs() / largest).sqrt() as f32 * widest_ring(line_width);
            let colour = if value > 0.0 { self.palette.gain } else { self.palette.loss };
            shapes.push(Shape::Ring { centre: self.at(station), radius: inner + width / 2.0, width, colour });
        }
    }

    fn draw_stations(&self, shapes: &mut Vec<Shape>) {
        let radius = |station| station_radius(self.network, station, self.camera.line_width(self.layout));
        let mut marks: Vec<(StationId, Mark)> =
            self.marks().entries().map(|(station, &mark)| (station, mark)).collect();
        marks.sort_by_key(|&(_, mark)| {
            (mark == Mark::Anchor, mark == Mark::MissedConnection, mark != Mark::Closed)
        });
        for (station, mark) in marks {
            mark.draw(self.at(station), radius(station), self.palette, shapes);
        }
        if let Some(station) = self.emphasis.station {
            shapes.push(Shape::Ring {
                centre: self.at(station),
                radius: radius(station) + 4.5,
                width: 2.0,
                colour: self.palette.ink,
            });
        }
    }

    fn draw_labels(&self, shapes: &mut Vec<Shape>) {
        for label in &self.labels.placed {
            let reach = self.reach(label.station);
            // Rounded down, so that the time shown still works.
            let time =
                reach.latest.map(|time| time.floor_to(Duration::minutes(1)).brief()).unwrap_or_default();
            let colour = match label.bold || reach.is_open && self.network.is_interchange(label.station) {
                true => self.palette.ink,
                false if reach.is_open => self.palette.faded(self.palette.ink, 0.78),
                false => self.palette.faint_ink,
            };
            if label.covers {
                let along = Pixel::new(label.angle.cos(), label.angle.sin());
                let start = label.corner + along.normal() * (label.size.y / 2.0);
                let ends = [start - along * 2.0, start + along * (label.size.x + 2.0)];
                shapes.push(Shape::Segment { ends, width: label.size.y, colour: self.palette.canvas });
            }
            let text = self.labels.text.of(self.network, label.station, &time);
            shapes.push(Shape::Text {
                corner: label.corner,
                angle: label.angle,
                text,
                size: size::MAP_LABEL,
                bold: label.bold,
                colour,
            });
        }
    }
}
