//! Which trains never stop for the night.

use super::network::Network;
use crate::model::ids::StopId;
use crate::model::time::{Duration, Time};
use crate::model::timetable::{CLOSURE, DAY};

/// A service that does not close at some point of these hours runs all night.
const DEAD_OF_NIGHT: [Duration; 2] = [Duration::ZERO, Duration::hours(4)];

/// Whether departures at these times, repeated every day, leave no long pause in the dead of night.
pub(super) fn never_closes(departures: impl Iterator<Item = Time>) -> bool {
    let mut clocks: Vec<Duration> = departures.map(|time| time - time.floor_to(DAY)).collect();
    clocks.sort_unstable();
    let (Some(&first), Some(&last)) = (clocks.first(), clocks.last()) else { return false };
    let around = [&[last - DAY], &clocks[..], &[first + DAY]].concat();
    let [from, until] = DEAD_OF_NIGHT;
    !around.windows(2).any(|pause| pause[1] - pause[0] >= CLOSURE && pause[0] < until && pause[1] > from)
}

impl Network {
    /// Whether these departures from a stop go on through the night that ends the date. Its own small hours
    /// are the night before, so it takes trains until dawn, or the next date's close behind.
    pub fn runs_through_the_night(&self, stop: StopId, departures: &[Time]) -> bool {
        let Some(closes) = departures.iter().max().map(|&last| last + CLOSURE) else { return false };
        let is_followed =
            || self.next_date_hops.iter().any(|hop| hop.stops[0] == stop && hop.departure < closes);
        never_closes(departures.iter().copied())
            && (closes > Time::START + DAY + DEAD_OF_NIGHT[1] || is_followed())
    }
}
