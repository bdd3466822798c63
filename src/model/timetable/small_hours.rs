//! Night trains that a feed writes as 01:00, and not as 25:00.

use super::timetable::Timetable;
use crate::model::ids::{IdVec, TripId};
use crate::model::time::{Duration, Time};

/// A pause this long is the closure for the night.
pub const CLOSURE: Duration = Duration::minutes(90);
/// A timetable with no train after this has no evening for the small hours to follow.
const EVENING: Time = Time::at(22, 0);
pub const DAY: Duration = Duration::hours(24);

/// Trips written as 01:00 that probably mean 25:00: they start before dawn, and their route then closes.
pub fn small_hours_trips(timetable: &Timetable) -> Vec<TripId> {
    if timetable.trips.iter().all(|trip| trip.start() < EVENING) {
        return Vec::new();
    }
    let mut by_route = IdVec::filled(timetable.routes.len(), Vec::new());
    for (id, trip) in timetable.trips.entries() {
        by_route[trip.route].push((trip.start(), id));
    }
    let mut found = Vec::new();
    for starts in by_route.iter_mut() {
        starts.sort_unstable();
        let early = starts.partition_point(|&(start, _)| start.at_night() != start);
        let closes = |&at: &usize| starts.get(at + 1).is_none_or(|next| next.0 - starts[at].0 >= CLOSURE);
        let count = (0..early).find(closes).map_or(0, |at| at + 1);
        found.extend(starts[..count].iter().map(|&(_, trip)| trip));
    }
    found
}

pub fn read_small_hours_as_night(timetable: &mut Timetable) {
    for trip in small_hours_trips(timetable) {
        for call in timetable.trips[trip].calls.iter_mut() {
            (call.arrival, call.departure) = (call.arrival + DAY, call.departure + DAY);
        }
    }
}
