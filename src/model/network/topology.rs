//! Which trains run where: a timetable's lines, directions, patterns and platforms.

use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::directions::Direction;
use super::lines::Line;
use super::patterns::{Pattern, PatternCall, Platform, assign_platforms, group_patterns};
use super::{directions, lines};
use crate::model::ids::{
    CallId, DirectionId, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, TripId,
};
use crate::model::timetable::Timetable;

#[derive(Debug)]
pub struct Topology {
    timetable: Timetable,
    pub lines: IdVec<LineId, Line>,
    pub line_of_route: IdVec<RouteId, LineId>,
    pub directions: IdVec<DirectionId, Direction>,
    pub patterns: IdVec<PatternId, Pattern>,
    pub platforms: IdVec<PlatformId, Platform>,
    pub platforms_at: IdVec<StationId, Vec<PlatformId>>,
    pub lines_at: IdVec<StationId, Vec<LineId>>,
    pattern_of_trip: IdVec<TripId, PatternId>,
    trip_by_id: FxHashMap<String, TripId>,
}

impl Deref for Topology {
    type Target = Timetable;
    fn deref(&self) -> &Timetable {
        &self.timetable
    }
}

impl Topology {
    pub(super) fn new(timetable: Timetable) -> Self {
        let (mut patterns, pattern_of_trip) = group_patterns(&timetable);
        let (lines, line_of_route) = lines::infer(&timetable, &patterns);
        let directions = directions::infer(&timetable, &lines, &mut patterns);
        let platforms = assign_platforms(&timetable, &mut patterns);

        let mut platforms_at = IdVec::filled(timetable.stations.len(), Vec::new());
        let mut lines_at = IdVec::filled(timetable.stations.len(), Vec::new());
        for (id, platform) in platforms.entries() {
            platforms_at[platform.station].push(id);
            lines_at[platform.station].push(line_of_route[platform.route]);
        }
        for lines in lines_at.iter_mut() {
            lines.sort_unstable();
            lines.dedup();
        }
        let trip_by_id = timetable.trips.entries().map(|(id, trip)| (trip.id.clone(), id)).collect();
        Self {
            timetable,
            lines,
            line_of_route,
            directions,
            patterns,
            platforms,
            platforms_at,
            lines_at,
            pattern_of_trip,
            trip_by_id,
        }
    }

    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    pub fn pattern_of(&self, trip: TripId) -> &Pattern {
        &self.patterns[self.pattern_id_of(trip)]
    }

    pub fn pattern_id_of(&self, trip: TripId) -> PatternId {
        self.pattern_of_trip[trip]
    }

    pub fn trips_of(&self, direction: &Direction) -> impl Iterator<Item = TripId> {
        direction.patterns.iter().flat_map(|&pattern| self.patterns[pattern].trips.iter().copied())
    }

    pub fn call(&self, trip: TripId, call: CallId) -> PatternCall {
        self.pattern_of(trip).calls[call]
    }

    pub fn direction_of(&self, trip: TripId) -> DirectionId {
        self.pattern_of(trip).direction
    }

    pub fn direction_side(&self, trip: TripId) -> u8 {
        self.directions[self.direction_of(trip)].side
    }

    pub fn line_of(&self, trip: TripId) -> LineId {
        self.line_of_route[self.trips[trip].route]
    }

    pub fn trip_with_id(&self, id: &str) -> Option<TripId> {
        self.trip_by_id.get(id).copied()
    }
}
