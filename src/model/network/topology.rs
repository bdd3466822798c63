//! Which trains run where: a timetable's lines, directions, patterns and platforms.

use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::directions::Direction;
use super::lines::Line;
use super::patterns::{Pattern, PatternCall, Platform, assign_platforms, group_patterns};
use super::runs_on::RunsOn;
use super::{directions, lines};
use crate::model::ids::{
    CallId, DirectionId, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, TripId,
};
use crate::model::timetable::{Timetable, Transfer};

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
    pub runs_on: RunsOn,
    /// The rows of `transfers.txt` that are not about one trip running on as another.
    pub(super) change_rows: Vec<Transfer>,
    depots: IdVec<StationId, bool>,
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
    /// `runs_on` takes the place of what the timetable's own times imply.
    pub(super) fn new(timetable: Timetable, runs_on: Option<RunsOn>) -> Self {
        let (found, change_rows) = RunsOn::find(&timetable);
        let runs_on = runs_on.unwrap_or(found);
        let (mut patterns, pattern_of_trip) = group_patterns(&timetable, &change_rows, &runs_on);
        let depots = find_depots(&timetable, &patterns);
        let (lines, line_of_route) = lines::infer(&timetable, &patterns);
        let directions = directions::infer(&timetable, &lines, &depots, &mut patterns);
        let platforms = assign_platforms(&timetable, &change_rows, &mut patterns);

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
            runs_on,
            change_rows,
            depots,
            pattern_of_trip,
            trip_by_id,
        }
    }

    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    /// Trains call there, but none lets anyone on or off.
    pub fn is_depot(&self, station: StationId) -> bool {
        self.depots[station]
    }

    pub fn passenger_stations(&self) -> impl Iterator<Item = StationId> + Clone {
        self.stations.ids().filter(|&station| !self.depots[station])
    }

    /// How many pairs of an origin and another destination the passengers have.
    pub fn pair_count(&self) -> usize {
        let stations = self.passenger_stations().count();
        stations * stations.saturating_sub(1)
    }

    /// Its first and last calls, leaving aside runs from and to a depot.
    pub fn passenger_ends(&self, trip: TripId) -> [CallId; 2] {
        self.pattern_of(trip).ends_outside(&self.depots)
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

    /// Whether nobody rides beyond this call, on this trip or any other of its pattern.
    pub fn ends_for_all(&self, trip: TripId, call: CallId) -> bool {
        call == self.trips[trip].last_call() && !self.pattern_of(trip).runs_on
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

fn find_depots(timetable: &Timetable, patterns: &[Pattern]) -> IdVec<StationId, bool> {
    let mut is_closed = IdVec::filled(timetable.stations.len(), None);
    for call in patterns.iter().flat_map(|pattern| pattern.calls.iter()) {
        *is_closed[call.station].get_or_insert(true) &= !call.boards && !call.alights;
    }
    is_closed.iter().map(|&is_closed| is_closed == Some(true)).collect()
}
