//! Timetables whose night does not end where it seems to.

use super::{Duration, IdVec, LineId, Network, Time, Timetable, TripId, count_of};

/// A pause this long is the closure for the night.
const CLOSURE: Duration = Duration::minutes(90);
/// A timetable with no train after this has no evening for the small hours to follow.
const EVENING: Time = Time::at(22, 0);
const DAY: Duration = Duration::hours(24);
const LINES_NAMED: usize = 5;

/// Trips written as 01:00 that probably mean 25:00: they start before dawn, and their route then closes.
pub fn small_hours_trips(timetable: &Timetable) -> Vec<TripId> {
    if timetable.trips.iter().all(|trip| trip.start() < EVENING) {
        return Vec::new();
    }
    let mut by_route = IdVec::filled(timetable.routes.len(), Vec::new());
    timetable.trips.entries().for_each(|(id, trip)| by_route[trip.route].push((trip.start(), id)));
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

/// With the last such trip.
pub fn small_hours_warning(network: &Network) -> Option<(TripId, String)> {
    let trips = small_hours_trips(network);
    let last = trips.iter().copied().max_by_key(|&trip| network.trips[trip].start())?;
    let start = network.trips[last].start();
    let warning = format!(
        "the feed writes {} with times like {} rather than {}, so they count as the morning's first and take nobody home",
        count_of(trips.len(), "night train"),
        start.on_the_clock(),
        (start + DAY).floor_to(Duration::minutes(1)).brief()
    );
    Some((last, warning))
}

/// With the first such line.
pub fn all_night_warning(network: &Network) -> Option<(LineId, String)> {
    let mut clocks = IdVec::filled(network.lines.len(), Vec::new());
    for (id, trip) in network.trips.entries() {
        clocks[network.line_of(id)].push(trip.start() - trip.start().floor_to(DAY));
    }
    clocks.iter_mut().for_each(|clocks| clocks.sort_unstable());
    let never_closes = |&line: &LineId| {
        let next = clocks[line].iter().copied().skip(1).chain(clocks[line].first().map(|&first| first + DAY));
        clocks[line]
            .iter()
            .zip(next)
            .map(|(&this, next)| next - this)
            .max()
            .is_some_and(|pause| pause < CLOSURE)
    };
    let lines: Vec<LineId> = network.lines.ids().filter(never_closes).collect();
    let names = Vec::from_iter(lines.iter().take(LINES_NAMED).map(|&line| network.lines[line].name.as_str()));
    let warning = format!(
        "trains run all night on {} ({}{}), so there is no real last train; the service date's last stands in for it",
        count_of(lines.len(), "line"),
        names.join(", "),
        if lines.len() > LINES_NAMED { ", …" } else { "" }
    );
    Some((*lines.first()?, warning))
}
