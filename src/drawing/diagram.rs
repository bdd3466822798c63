//! The space-time (Marey) diagram: stations down the side, time across, and each train a line.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::corridor::{Corridor, Hop, RowId};
use super::shape::{Pixel, Shape};
use super::theme::{Palette, size};
use crate::access::Journey;
use crate::model::{CallId, Colour, Connection, Duration, Network, Plan, Time, TripCall, TripId};

/// How near the pointer must be to mean a train, in pixels.
const REACH: f32 = 7.0;
/// A connection with more to spare, or missed by more, says nothing about this train.
const TELLING_SLACK: Duration = Duration::minutes(10);

pub struct Diagram<'a> {
    pub network: &'a Network,
    pub plan: &'a Plan,
    pub corridor: &'a Corridor,
    pub palette: &'a Palette,
    pub times: RangeInclusive<Time>,
    pub x: &'a dyn Fn(Time) -> f32,
    pub heights: RangeInclusive<f32>,
    /// The trains that can be dragged, which are drawn strongly.
    pub movable: &'a [TripId],
    pub selected: Option<TripId>,
}

/// What the pointer is on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub trip: TripId,
    /// Set on a stop of the selected train, where it can be held.
    pub stop: Option<CallId>,
}

impl Diagram<'_> {
    pub fn y(&self, row: RowId) -> f32 {
        self.heights.start() + (self.heights.end() - self.heights.start()) * self.corridor.depths[row]
    }

    fn at(&self, time: Time, row: RowId) -> Pixel {
        Pixel::new((self.x)(time), self.y(row))
    }

    /// Each hop's wait at its first stop, and its run.
    fn segments(&self, plan: &Plan, trip: TripId, hops: &[Hop]) -> Vec<[Pixel; 2]> {
        let mut segments = Vec::with_capacity(hops.len() * 2);
        for hop in hops {
            let (arrives, leaves) =
                (plan.arrival(self.network, trip, hop.call), plan.departure(self.network, trip, hop.call));
            if arrives < leaves {
                segments.push([self.at(arrives, hop.from), self.at(leaves, hop.from)]);
            }
            segments.push([
                self.at(leaves, hop.from),
                self.at(plan.arrival(self.network, trip, hop.call.next()), hop.to),
            ]);
        }
        segments
    }

    fn visible_trips(&self) -> impl Iterator<Item = (TripId, &[Hop])> {
        let trips = self.corridor.runs.iter().flat_map(|(pattern, hops)| {
            self.network.patterns[*pattern].trips.iter().map(move |&trip| (trip, &hops[..]))
        });
        let overlaps =
            |start: Time, finish: Time| start <= *self.times.end() && finish >= *self.times.start();
        trips.filter(move |&(trip, _)| {
            let published = &self.network.trips[trip];
            overlaps(published.start(), published.finish())
                || overlaps(self.plan.start(self.network, trip), self.plan.finish(self.network, trip))
        })
    }

    /// Where the selected train leaves each stop at which it can be held.
    pub fn stops(&self) -> Vec<(CallId, Pixel)> {
        let Some(trip) = self.selected else { return Vec::new() };
        let hops = self.corridor.hops_of(self.network, trip).iter();
        let holds = hops.filter(|hop| self.network.hold_calls(trip).any(|call| call == hop.call));
        holds
            .map(|hop| (hop.call, self.at(self.plan.departure(self.network, trip, hop.call), hop.from)))
            .collect()
    }

    pub fn hit(&self, pointer: Pixel) -> Option<Hit> {
        let stops = self.stops().into_iter().filter_map(|(call, at)| {
            Some(((at - pointer).length(), Hit { trip: self.selected?, stop: Some(call) }))
        });
        let runs =
            self.visible_trips().filter(|(trip, _)| self.movable.contains(trip)).flat_map(|(trip, hops)| {
                self.segments(self.plan, trip, hops)
                    .into_iter()
                    .map(move |ends| (pointer.distance_to_segment(ends), Hit { trip, stop: None }))
            });
        let nearest = |hits: Vec<(f32, Hit)>| {
            hits.into_iter().filter(|hit| hit.0 <= REACH).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        nearest(stops.collect()).or_else(|| nearest(runs.collect())).map(|(_, hit)| hit)
    }

    /// A rule across each row, and as many names as have room: the ends first, then interchanges.
    pub fn axis(
        &self,
        across: RangeInclusive<f32>,
        mut measure: impl FnMut(&str, bool) -> (String, Pixel),
    ) -> Vec<Shape> {
        let (network, stations, palette) = (self.network, &self.corridor.stations, self.palette);
        let mut rows: Vec<RowId> = stations.ids().collect();
        rows.sort_by_key(|&row| {
            Reverse(([0.0, 1.0].contains(&self.corridor.depths[row]), network.is_interchange(stations[row])))
        });
        let (mut shapes, mut named) = (Vec::new(), Vec::<f32>::new());
        for row in rows {
            let (y, bold) = (self.y(row), network.is_interchange(stations[row]));
            let ends = [Pixel::new(*across.start(), y), Pixel::new(*across.end(), y)];
            shapes.push(Shape::Segment {
                ends,
                width: 1.0,
                colour: palette.faded(palette.faint_ink, if bold { 0.5 } else { 0.16 }),
            });
            if named.iter().all(|other| (other - y).abs() >= size::MAP_LABEL + 1.0) {
                named.push(y);
                let (text, extent) = measure(network.station_name(stations[row]), bold);
                let (corner, colour) = (
                    Pixel::new(across.start() - 8.0 - extent.x, y - extent.y / 2.0),
                    if bold { palette.ink } else { palette.soft_ink },
                );
                shapes.push(Shape::Text { corner, angle: 0.0, text, size: size::MAP_LABEL, bold, colour });
            }
        }
        shapes
    }

    pub fn trains(&self, journey: Option<&Journey>, connections: &[Option<Connection>]) -> Vec<Shape> {
        let (network, palette) = (self.network, self.palette);
        let mut shapes = Vec::new();
        let mut draw = |plan: &Plan, trip: TripId, hops: &[Hop], width: f32, colour: Colour| {
            shapes.extend(self.segments(plan, trip, hops).into_iter().map(|ends| Shape::Segment {
                ends,
                width,
                colour,
            }));
        };
        let colour_of = |trip: TripId| palette.visible(network.lines[network.line_of(trip)].colour);
        for leg in journey.iter().flat_map(|journey| &journey.legs) {
            let ridden: Vec<Hop> = self
                .corridor
                .hops_of(network, leg.trip)
                .iter()
                .filter(|hop| (leg.board..leg.alight).contains(&hop.call))
                .copied()
                .collect();
            draw(self.plan, leg.trip, &ridden, 9.0, palette.faded(palette.ink, 0.28));
        }
        let mut trips: Vec<_> = self.visible_trips().collect();
        trips.sort_by_key(|(trip, _)| (self.selected == Some(*trip), self.movable.contains(trip)));
        for &(trip, hops) in trips.iter().filter(|(trip, _)| self.plan.changes(*trip)) {
            draw(&Plan::default(), trip, hops, 4.0, palette.faded(colour_of(trip), 0.24));
        }
        for (trip, hops) in trips {
            match (self.selected == Some(trip), self.movable.contains(&trip)) {
                (true, _) => draw(self.plan, trip, hops, 3.5, colour_of(trip)),
                (false, true) => draw(self.plan, trip, hops, 2.2, colour_of(trip)),
                (false, false) => draw(self.plan, trip, hops, 1.0, palette.faded(colour_of(trip), 0.55)),
            }
        }
        for connection in connections.iter().flatten() {
            self.draw_connection(connection, &mut shapes);
        }
        for (_, centre) in self.stops() {
            shapes.extend([(4.5, palette.ink), (3.0, palette.canvas)].map(|(radius, colour)| Shape::Disc {
                centre,
                radius,
                colour,
            }));
        }
        shapes
    }

    /// A bar along the station's row, from this corridor's train to a dot where the other line's
    /// passengers come or must go, allowing for the walk.
    fn draw_connection(&self, connection: &Connection, shapes: &mut Vec<Shape>) {
        let (network, palette, calls) = (self.network, self.palette, connection.calls);
        if connection.slack().abs() > TELLING_SLACK {
            return;
        }
        let row_of = |TripCall { trip, call }: TripCall, is_arrival: bool| {
            let hops = self
                .corridor
                .hops_of(network, trip)
                .iter()
                .filter(|_| self.selected.is_none_or(|selected| selected == trip));
            hops.map(|hop| if is_arrival { (hop.call.next(), hop.to) } else { (hop.call, hop.from) })
                .find(|end| end.0 == call)
                .map(|end| end.1)
        };
        let sides = [
            (
                row_of(calls.from, true),
                [connection.arrival, connection.departure - connection.walk],
                calls.to.trip,
            ),
            (
                row_of(calls.to, false),
                [connection.departure, connection.arrival + connection.walk],
                calls.from.trip,
            ),
        ];
        for (row, times, other) in
            sides.into_iter().filter_map(|(row, times, other)| Some((row?, times, other)))
        {
            let (ends, colour) = (
                times.map(|time| self.at(time, row)),
                if connection.is_made() { palette.gain } else { palette.loss },
            );
            shapes.push(Shape::Segment { ends, width: 2.5, colour });
            let other = palette.visible(network.lines[network.line_of(other)].colour);
            shapes.extend([(4.5, colour), (3.0, other)].map(|(radius, colour)| Shape::Disc {
                centre: ends[1],
                radius,
                colour,
            }));
        }
    }
}
