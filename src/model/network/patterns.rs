//! Trips that make the same calls, and the platforms that they use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::runs_on::RunsOn;
use crate::model::ids::{
    CallId, DirectionId, Id, IdVec, PatternId, PlatformId, RouteId, StationId, StopId, TripId,
};
use crate::model::timetable::{Place, Timetable, Transfer, TransferEnd};

#[derive(Debug)]
pub struct Pattern {
    pub route: RouteId,
    pub stated_direction: Option<u8>,
    pub direction: DirectionId,
    pub calls: IdVec<CallId, PatternCall>,
    /// By published start.
    pub trips: Vec<TripId>,
    /// Passengers can stay aboard at the end of some of its trips.
    pub runs_on: bool,
    /// Passengers can already be aboard at the start of some of its trips.
    pub is_run_into: bool,
    /// It runs against the other trains of its `direction_id`, and is counted with the opposite ones.
    pub is_misdirected: bool,
    /// Its trips do not run. No direction lists it, and nobody boards it.
    pub is_cancelled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternCall {
    pub station: StationId,
    pub platform: PlatformId,
    pub boards: bool,
    pub alights: bool,
}

/// Calls that the change rules cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Platform {
    pub stop: StopId,
    pub station: StationId,
    pub route: RouteId,
    pub stated_direction: Option<u8>,
    pub direction: DirectionId,
    /// Set for a trip that `transfers.txt` names.
    pub trip: Option<String>,
}

impl Platform {
    /// Whether an end of a row of `transfers.txt` applies here.
    pub fn is_named_by(&self, end: &TransferEnd) -> bool {
        (end.place == Place::Stop(self.stop) || end.place == Place::Station(self.station))
            && end.route.is_none_or(|route| route == self.route)
            && (end.trip.is_none() || end.trip == self.trip)
    }
}

impl Pattern {
    pub fn stations(&self) -> impl DoubleEndedIterator<Item = StationId> + Clone {
        self.calls.iter().map(|call| call.station)
    }

    /// Its first and last calls at stations that are not marked; its very ends if it has no two such.
    pub(super) fn ends_outside(&self, marked: &IdVec<StationId, bool>) -> [CallId; 2] {
        let mut calls = self.calls.ids().filter(|&call| !marked[self.calls[call].station]);
        calls
            .next()
            .zip(calls.next_back())
            .map_or([CallId::FIRST, CallId::new(self.calls.len() - 1)], Into::into)
    }

    /// Each pair of stations that it runs between without stopping.
    pub fn hops(&self) -> impl Iterator<Item = (StationId, StationId)> + Clone {
        self.stations().zip(self.stations().skip(1))
    }
}

/// The `trip_id`s that some transfer is specific to.
fn trips_named_in_transfers(rows: &[Transfer]) -> FxHashSet<&str> {
    let ends = rows.iter().flat_map(|transfer| [&transfer.from, &transfer.to]);
    ends.filter_map(|end| end.trip.as_deref()).collect()
}

/// `known` gives a trip's direction, and whether it is cancelled. Otherwise directions are filled in later,
/// as platforms are, since both depend on the patterns.
pub(super) fn group_patterns(
    timetable: &Timetable,
    rows: &[Transfer],
    runs_on: &RunsOn,
    known: impl Fn(TripId) -> (DirectionId, bool),
) -> (IdVec<PatternId, Pattern>, IdVec<TripId, PatternId>) {
    let named = trips_named_in_transfers(rows);
    let mut patterns = IdVec::<PatternId, Pattern>::default();
    let mut by_calls = FxHashMap::default();
    let mut pattern_of_trip = IdVec::default();
    for (id, trip) in timetable.trips.entries() {
        let stops: Vec<_> = trip.calls.iter().map(|c| (c.stop, c.pickup, c.drop_off)).collect();
        let (direction, is_cancelled) = known(id);
        let key =
            (trip.route, trip.stated_direction, named.get(trip.feed_id()), stops, direction, is_cancelled);
        let pattern = *by_calls.entry(key).or_insert_with(|| {
            let calls = trip.calls.entries().map(|(position, call)| PatternCall {
                station: timetable.stops[call.stop].station,
                platform: PlatformId::new(0),
                boards: call.pickup && position != trip.last_call(),
                alights: call.drop_off && position != CallId::FIRST,
            });
            patterns.push(Pattern {
                route: trip.route,
                stated_direction: trip.stated_direction,
                direction,
                calls: calls.collect(),
                trips: Vec::new(),
                runs_on: false,
                is_run_into: false,
                is_misdirected: false,
                is_cancelled,
            })
        });
        patterns[pattern].trips.push(id);
        patterns[pattern].runs_on |= !runs_on.after(id).is_empty();
        patterns[pattern].is_run_into |= !runs_on.before(id).is_empty();
        pattern_of_trip.push(pattern);
    }
    for pattern in patterns.iter_mut() {
        pattern.trips.sort_by_key(|&trip| timetable.trips[trip].start());
    }
    (patterns, pattern_of_trip)
}

/// Those of `platforms` keep their numbers.
pub(super) fn assign_platforms(
    timetable: &Timetable,
    rows: &[Transfer],
    patterns: &mut [Pattern],
    mut platforms: IdVec<PlatformId, Platform>,
) -> IdVec<PlatformId, Platform> {
    // A trip has a platform of its own only where a row names it, or changes would grow as trips squared.
    let ends = rows.iter().flat_map(|transfer| [&transfer.from, &transfer.to]);
    let named: FxHashSet<_> =
        ends.filter_map(|end| Some((end.trip.as_deref()?, timetable.station_at(end.place)))).collect();
    let mut known = FxHashMap::from_iter(platforms.iter().cloned().zip(platforms.ids()));
    for pattern in patterns {
        let trip = &timetable.trips[pattern.trips[0]];
        for (slot, call) in pattern.calls.iter_mut().zip(trip.calls.iter()) {
            let platform = Platform {
                stop: call.stop,
                station: slot.station,
                route: pattern.route,
                stated_direction: pattern.stated_direction,
                direction: pattern.direction,
                trip: named.get(&(trip.feed_id(), slot.station)).map(|(id, _)| id.to_string()),
            };
            slot.platform = *known.entry(platform).or_insert_with_key(|p| platforms.push(p.clone()));
        }
    }
    platforms
}
