//! Night trains that a feed writes as 01:00, and not as 25:00.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::timetable::Timetable;
use crate::model::ids::{IdVec, TripId};
use crate::model::time::{Duration, Time};

/// A pause this long is the closure for the night.
pub const CLOSURE: Duration = Duration::minutes(90);
/// A timetable with no train after this has no evening for the small hours to follow.
pub const EVENING: Time = Time::at(22, 0);
pub const DAY: Duration = Duration::hours(24);

/// How to read trips that start before 04:00 on a route that then pauses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum SmallHours {
    /// As GTFS means them: Saturday's 00:30 ends Friday's night.
    #[default]
    PreviousNight,
    /// Saturday's 00:30 is Saturday's 24:30.
    SameNight,
    /// As written, so that they are the day's first trains.
    Morning,
}

impl SmallHours {
    pub const ALL: [Self; 3] = [Self::PreviousNight, Self::SameNight, Self::Morning];

    pub fn name(self) -> &'static str {
        match self {
            Self::PreviousNight => "previous-night",
            Self::SameNight => "same-night",
            Self::Morning => "morning",
        }
    }
}

pub fn is_before_dawn(time: Time) -> bool {
    time.at_night() != time
}

/// Of one route's starts on one date, the last before it closes for the night, if that is before dawn.
/// Of several pauses, the longest is the closure.
pub fn last_before_closure(mut starts: Vec<Time>) -> Option<Time> {
    starts.sort_unstable();
    let next_starts = starts.iter().copied().skip(1).chain([Time::END]);
    let pauses = starts.iter().zip(next_starts).map(|(&start, next)| (next - start, Reverse(start)));
    let (pause, Reverse(start)) = pauses.take_while(|&(_, Reverse(start))| is_before_dawn(start)).max()?;
    (pause >= CLOSURE).then_some(start)
}

/// Trips written as 01:00 that probably mean 25:00, as the timetable has an evening for them to follow.
pub fn small_hours_trips(timetable: &Timetable) -> Vec<TripId> {
    if timetable.trips.iter().all(|trip| trip.start() < EVENING) {
        return Vec::new();
    }
    trips_before_closure(timetable)
}

/// They start before dawn, and their route then closes.
pub fn trips_before_closure(timetable: &Timetable) -> Vec<TripId> {
    let mut starts = IdVec::filled(timetable.routes.len(), Vec::new());
    for trip in timetable.trips.iter() {
        starts[trip.route].push(trip.start());
    }
    let last: IdVec<_, _> = starts.into_vec().into_iter().map(last_before_closure).collect();
    let trips = timetable.trips.entries();
    trips.filter(|(_, trip)| Some(trip.start()) <= last[trip.route]).map(|(id, _)| id).collect()
}
