//! The space-time (Marey) diagram: stations down the side, time across, and each train a line.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::corridor::{Corridor, Hop, RowId};
use super::service_marks::{ServiceMark, dashed};
use super::shape::{Pixel, Shape};
use super::theme::{Palette, size};
use crate::access::Journey;
use crate::model::{
    CallId, Colour, Connection, Duration, Id, Network, PatternId, Plan, Time, TripCall, TripEnd, TripId,
};

/// How near the pointer must be to mean a train, in pixels.
const REACH: f32 = 7.0;
/// How much nearer still for a train that is drawn faintly.
const FAINT_HANDICAP: f32 = 2.0;
/// A connection with more to spare, or missed by more, says nothing about this train.
const TELLING_SLACK: Duration = Duration::minutes(10);

pub struct Diagram<'a> {
    /// That of the plan.
    pub network: &'a Network,
    pub plan: &'a Plan,
    pub corridor: &'a Corridor,
    pub palette: &'a Palette,
    pub times: RangeInclusive<Time>,
    pub x: &'a dyn Fn(Time) -> f32,
    pub heights: RangeInclusive<f32>,
    /// The trains that are drawn strongly, beside those that are new or run another way.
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

    fn is_on_show(&self, start: Time, finish: Time) -> bool {
        start <= *self.times.end() && finish >= *self.times.start()
    }

    /// The running trains, each with its hops along the corridor.
    fn visible_trips(&self) -> Vec<(TripId, Vec<Hop>)> {
        let (network, plan) = (self.network, self.plan);
        let is_visible = |&trip: &TripId| {
            self.is_on_show(network.trips[trip].start(), network.trips[trip].finish())
                || self.is_on_show(plan.start(network, trip), plan.finish(network, trip))
        };
        let of_pattern = |(pattern, hops): (PatternId, Vec<Hop>)| {
            network.patterns[pattern]
                .trips
                .iter()
                .copied()
                .filter(is_visible)
                .map(move |trip| (trip, hops.clone()))
        };
        self.corridor.runs(network).flat_map(of_pattern).collect()
    }

    /// The published hops that no longer run, for each train that is cancelled or cut. They stay joined to the rest.
    fn ghosts(&self) -> impl Iterator<Item = (TripId, Vec<[Pixel; 2]>)> {
        let (published, service) = (self.network.published(), self.plan.service());
        service.altered.keys().map(move |&trip| {
            let (calls, retiming) = (&published.trips[trip].calls, self.plan.of(trip));
            let is_gone = |call: CallId| service.call_now(published, TripCall { trip, call }).is_none();
            let segment = |hop: Hop| {
                let by = if hop.call.index() < service.course(published, trip).ending(TripEnd::Start).cut() {
                    retiming.shift
                } else {
                    retiming.finish_delay()
                };
                let (leaves, arrives) = (calls[hop.call].departure + by, calls[hop.call.next()].arrival + by);
                self.is_on_show(leaves, arrives)
                    .then(|| [self.at(leaves, hop.from), self.at(arrives, hop.to)])
            };
            let hops = self.corridor.hops_of(published, trip).into_iter();
            (
                trip,
                hops.filter(|hop| is_gone(hop.call) || is_gone(hop.call.next()))
                    .filter_map(segment)
                    .collect(),
            )
        })
    }

    /// Where a train starts and finishes, as far as that is on the corridor.
    pub fn ends(&self, trip: TripId) -> Vec<(TripEnd, Pixel)> {
        let (network, plan, hops) = (self.network, self.plan, self.corridor.hops_of(self.network, trip));
        let start = hops.first().filter(|hop| hop.call == CallId::FIRST);
        let finish = hops.last().filter(|hop| hop.call.next() == network.trips[trip].last_call());
        let start = start.map(|hop| (TripEnd::Start, self.at(plan.start(network, trip), hop.from)));
        let finish = finish.map(|hop| (TripEnd::Finish, self.at(plan.finish(network, trip), hop.to)));
        start.into_iter().chain(finish).collect()
    }

    /// Where the selected train leaves each stop at which it can be held.
    pub fn stops(&self) -> Vec<(CallId, Pixel)> {
        let Some(trip) = self.selected else { return Vec::new() };
        let hops = self.corridor.hops_of(self.network, trip).into_iter();
        let holds = hops.filter(|hop| self.network.hold_calls(trip).any(|call| call == hop.call));
        holds
            .map(|hop| (hop.call, self.at(self.plan.departure(self.network, trip, hop.call), hop.from)))
            .collect()
    }

    pub fn hit(&self, pointer: Pixel) -> Option<Hit> {
        let stops = self.stops().into_iter().filter_map(|(call, at)| {
            Some(((at - pointer).length(), Hit { trip: self.selected?, stop: Some(call) }))
        });
        let running = self
            .visible_trips()
            .into_iter()
            .map(|(trip, hops)| (trip, self.segments(self.plan, trip, &hops)));
        let runs = running.chain(self.ghosts()).flat_map(|(trip, segments)| {
            // Where two lines cross, the stronger one is meant.
            let handicap = if self.is_strong(trip) { 0.0 } else { FAINT_HANDICAP };
            segments
                .into_iter()
                .map(move |ends| (pointer.distance_to_segment(ends) + handicap, Hit { trip, stop: None }))
        });
        let nearest = |hits: Vec<(f32, Hit)>| {
            hits.into_iter().filter(|hit| hit.0 <= REACH).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        nearest(stops.collect()).or_else(|| nearest(runs.collect())).map(|(_, hit)| hit)
    }

    pub fn is_strong(&self, trip: TripId) -> bool {
        self.selected == Some(trip)
            || self.network.is_added(trip)
            || self.plan.service().altered.contains_key(&trip)
            || self.movable.contains(&trip)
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
        let colour_of = |trip: TripId| palette.visible(network.lines[network.line_of(trip)].colour);
        for leg in journey.iter().flat_map(|journey| &journey.legs) {
            let mut ridden = self.corridor.hops_of(network, leg.trip);
            ridden.retain(|hop| (leg.board..leg.alight).contains(&hop.call));
            shapes.extend(strokes(
                self.segments(self.plan, leg.trip, &ridden),
                9.0,
                palette.faded(palette.ink, 0.28),
            ));
        }
        let mut trips = self.visible_trips();
        trips.sort_by_cached_key(|&(trip, _)| (self.selected == Some(trip), self.is_strong(trip)));
        for &(trip, _) in
            trips.iter().filter(|(trip, _)| self.plan.changes(*trip) && !network.is_added(*trip))
        {
            let published =
                self.segments(&Plan::EMPTY, trip, &self.corridor.hops_of(network.published(), trip));
            shapes.extend(strokes(published, 4.0, palette.faded(colour_of(trip), 0.24)));
        }
        for (trip, segments) in self.ghosts() {
            self.draw_ghost(trip, segments, &mut shapes);
        }
        for (trip, hops) in trips {
            self.draw_train(trip, hops, colour_of(trip), &mut shapes);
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

    /// New hops are dashed, with a plus where an added train starts or an extension ends.
    fn draw_train(&self, trip: TripId, hops: Vec<Hop>, colour: Colour, shapes: &mut Vec<Shape>) {
        let (network, palette) = (self.network, self.palette);
        let (width, colour) = match (self.selected == Some(trip), self.is_strong(trip)) {
            (true, _) => (3.5, colour),
            (false, true) => (2.2, colour),
            (false, false) => (1.0, palette.faded(colour, 0.55)),
        };
        let (new, published): (Vec<Hop>, _) =
            hops.into_iter().partition(|hop| network.is_new_hop(TripCall::new(trip, hop.call)));
        shapes.extend(strokes(self.segments(self.plan, trip, &published), width, colour));
        if new.is_empty() {
            return;
        }
        shapes.extend(strokes(dashed(&self.segments(self.plan, trip, &new)), width, colour));
        let course = self.plan.service().course(network.published(), trip);
        for (end, centre) in self.ends(trip) {
            let is_marked = if network.is_added(trip) {
                end == TripEnd::Start
            } else {
                !course.ending(end).hops().is_empty()
            };
            if is_marked {
                shapes.extend(ServiceMark::New(colour).shapes(centre, 5.0, palette));
            }
        }
    }

    /// Grey, and crossed out at every few hops.
    fn draw_ghost(&self, trip: TripId, hops: Vec<[Pixel; 2]>, shapes: &mut Vec<Shape>) {
        let (palette, is_selected) = (self.palette, self.selected == Some(trip));
        let middles = Vec::from_iter(hops.iter().step_by(2).map(|&[from, to]| (from + to) * 0.5));
        shapes.extend(strokes(
            hops,
            if is_selected { 3.5 } else { 2.0 },
            palette.faded(palette.faint_ink, 0.6),
        ));
        shapes.extend(
            middles.into_iter().flat_map(|centre| ServiceMark::Cancelled.shapes(centre, 5.5, palette)),
        );
    }

    /// A bar along the station's row, from this corridor's train to a dot where the other line's
    /// passengers come or must go, allowing for the walk.
    fn draw_connection(&self, connection: &Connection, shapes: &mut Vec<Shape>) {
        let (network, palette, calls) = (self.network, self.palette, connection.calls);
        if connection.slack().abs() > TELLING_SLACK {
            return;
        }
        let row_of = |TripCall { trip, call }: TripCall, is_arrival: bool| {
            let is_shown = self.selected.is_none_or(|selected| selected == trip);
            let hops = is_shown.then(|| self.corridor.hops_of(network, trip))?.into_iter();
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

fn strokes(segments: Vec<[Pixel; 2]>, width: f32, colour: Colour) -> impl Iterator<Item = Shape> {
    segments.into_iter().map(move |ends| Shape::Segment { ends, width, colour })
}
