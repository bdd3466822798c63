//! The trains of the next service date that this date's could run into.

use rustc_hash::FxHashMap;

use crate::model::{Call, Duration, NextDateHop, Time, Timetable};

/// No window or hold is likely to reach further, and an export checks those that do.
const WITHIN: Duration = Duration::hours(2);

/// On each hop, those that run before this date's last train, and the first behind it. Each of `trips` is
/// the calls of one, on this date's clock; `None` for a call at a stop that this date does not use.
pub fn hops_among(timetable: &Timetable, trips: impl Iterator<Item = Vec<Option<Call>>>) -> Vec<NextDateHop> {
    let mut last = FxHashMap::default();
    for ends in timetable.trips.iter().flat_map(|trip| trip.calls.windows(2)) {
        let latest = last.entry([ends[0].stop, ends[1].stop]).or_insert(Time::START);
        *latest = ends[0].departure.max(*latest);
    }
    let mut hops = Vec::new();
    for calls in trips {
        for (from, to) in calls.windows(2).filter_map(|ends| ends[0].zip(ends[1])) {
            let hop =
                NextDateHop { stops: [from.stop, to.stop], departure: from.departure, arrival: to.arrival };
            if last.get(&hop.stops).is_some_and(|&last| hop.departure <= last + WITHIN) {
                hops.push(hop);
            }
        }
    }
    hops.sort_unstable();
    hops.dedup_by(|next, kept| next.stops == kept.stops && kept.departure > last[&kept.stops]);
    hops
}

/// A train of the next date that starts later than this meets none of `timetable`.
pub fn latest_start(timetable: &Timetable) -> Time {
    timetable.trips.iter().map(|trip| trip.finish()).max().unwrap_or(Time::START) + WITHIN
}
