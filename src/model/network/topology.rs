//! Which trains run where: a timetable's lines, directions, patterns and platforms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Deref, Range};

use rustc_hash::FxHashMap;

use super::directions::Direction;
use super::lines::Line;
use super::patterns::{Pattern, PatternCall, Platform, assign_platforms, group_patterns};
use super::runs_on::RunsOn;
use super::{directions, lines};
use crate::model::ids::{
    CallId, DirectionId, Id, IdVec, LineId, PatternId, PlatformId, RouteId, StationId, TripCall, TripId,
};
use crate::model::timetable::{Timetable, Transfer};

/// The trains of a timetable that do not run as an operator has published them.
#[derive(Clone, Debug, Default)]
pub(super) struct Unpublished {
    pub cancelled: BTreeSet<TripId>,
    /// The trips that have new hops, each with its published ones.
    pub with_new_hops: BTreeMap<TripId, Range<CallId>>,
}

#[derive(Debug)]
pub struct Topology {
    timetable: Timetable,
    pub lines: IdVec<LineId, Line>,
    pub line_of_route: IdVec<RouteId, LineId>,
    pub directions: IdVec<DirectionId, Direction>,
    pub patterns: IdVec<PatternId, Pattern>,
    pub platforms: IdVec<PlatformId, Platform>,
    /// Those that some train calls at.
    pub platforms_at: IdVec<StationId, Vec<PlatformId>>,
    pub lines_at: IdVec<StationId, Vec<LineId>>,
    pub runs_on: RunsOn,
    /// The rows of `transfers.txt` that are not about one trip running on as another.
    pub(super) change_rows: Vec<Transfer>,
    pub(super) unpublished: Unpublished,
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
    pub(super) fn new(timetable: Timetable) -> Self {
        let (runs_on, change_rows) = RunsOn::find(&timetable);
        let unknown = |_| (DirectionId::new(0), false);
        let (mut patterns, pattern_of_trip) = group_patterns(&timetable, &change_rows, &runs_on, unknown);
        let depots = find_depots(&timetable, &patterns);
        let (lines, line_of_route) = lines::infer(&timetable, &patterns);
        let directions = directions::infer(&timetable, &lines, &depots, &mut patterns);
        let platforms = assign_platforms(&timetable, &change_rows, &mut patterns, IdVec::default());
        let (platforms_at, lines_at, unpublished) = Default::default();
        let trip_by_id = timetable.trips.entries().map(|(id, trip)| (trip.id.clone(), id)).collect();
        let topology = Self {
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
            unpublished,
            depots,
            pattern_of_trip,
            trip_by_id,
        };
        topology.with_platforms_listed()
    }

    /// The same stations and lines with other trains. Trips, directions and platforms keep their numbers.
    /// Each further trip goes the way of the one that it is `like`.
    pub(super) fn with_trips(
        &self,
        timetable: Timetable,
        runs_on: RunsOn,
        unpublished: Unpublished,
        like: impl Fn(TripId) -> TripId,
    ) -> Self {
        let known = |trip| (self.direction_of(like(trip)), unpublished.cancelled.contains(&trip));
        let (mut patterns, pattern_of_trip) = group_patterns(&timetable, &self.change_rows, &runs_on, known);
        let platforms =
            assign_platforms(&timetable, &self.change_rows, &mut patterns, self.platforms.clone());
        let mut directions = self.directions.clone();
        for (id, direction) in self.directions.ids().zip(directions.iter_mut()) {
            let is_own = |&own: &PatternId| patterns[own].direction == id && !patterns[own].is_cancelled;
            direction.patterns = patterns.ids().filter(is_own).collect();
            direction.patterns.sort_by_key(|&own| Reverse(patterns[own].calls.len()));
        }
        let mut trip_by_id = self.trip_by_id.clone();
        let further = timetable.trips.entries().skip(self.trips.len());
        trip_by_id.extend(further.map(|(id, trip)| (trip.id.clone(), id)));
        let topology = Self {
            lines: self.lines.clone(),
            line_of_route: self.line_of_route.clone(),
            platforms_at: IdVec::default(),
            lines_at: IdVec::default(),
            change_rows: self.change_rows.clone(),
            depots: self.depots.clone(),
            timetable,
            directions,
            patterns,
            platforms,
            runs_on,
            unpublished,
            pattern_of_trip,
            trip_by_id,
        };
        topology.with_platforms_listed()
    }

    fn with_platforms_listed(self) -> Self {
        let mut platforms_at = IdVec::filled(self.stations.len(), Vec::new());
        for call in self.running_patterns().flat_map(|pattern| pattern.calls.iter()) {
            platforms_at[call.station].push(call.platform);
        }
        let lines_at = platforms_at.iter_mut().map(|platforms| {
            platforms.sort_unstable();
            platforms.dedup();
            let lines = platforms.iter().map(|&platform| self.line_of_route[self.platforms[platform].route]);
            Vec::from_iter(BTreeSet::from_iter(lines))
        });
        Self { lines_at: lines_at.collect(), platforms_at, ..self }
    }

    /// False for a trip that is cancelled.
    pub fn runs(&self, trip: TripId) -> bool {
        !self.pattern_of(trip).is_cancelled
    }

    pub fn running_trips(&self) -> impl Iterator<Item = TripId> + Clone {
        self.trips.ids().filter(|&trip| self.runs(trip))
    }

    pub fn running_patterns(&self) -> impl Iterator<Item = &Pattern> + Clone {
        self.patterns.iter().filter(|pattern| !pattern.is_cancelled)
    }

    /// Those that are added or extended.
    pub fn trips_with_new_hops(&self) -> impl Iterator<Item = TripId> + Clone {
        self.unpublished.with_new_hops.keys().copied()
    }

    pub fn has_new_hops(&self, trip: TripId) -> bool {
        self.unpublished.with_new_hops.contains_key(&trip)
    }

    /// Whether the hop from a call on is one of an added trip or of an extension.
    pub fn is_new_hop(&self, TripCall { trip, call }: TripCall) -> bool {
        self.unpublished.with_new_hops.get(&trip).is_some_and(|published| !published.contains(&call))
    }

    /// Each by the call at which it starts.
    pub fn hops(&self, trip: TripId) -> impl DoubleEndedIterator<Item = TripCall> + Clone + use<> {
        (0..self.trips[trip].calls.len() - 1).map(move |call| TripCall::new(trip, CallId::new(call)))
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
