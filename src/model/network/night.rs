//! x

use super::network::Network;
use crate::model::ids::{IdVec, LineId, TripId};
use crate::model::time::Duration;
use crate::model::timetable::{CLOSURE, DAY, small_hours_trips};
use crate::model::wording::count_of;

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

const LINES_NAMED: usize = 5;
