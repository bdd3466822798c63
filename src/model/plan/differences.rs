//! The list of changes between two plans.

use std::collections::{BTreeMap, BTreeSet};

use super::plan::Plan;
use crate::model::ids::TripId;
use crate::model::network::Network;
use crate::model::time::Duration;
use crate::model::wording::count_of;

/// The trips of one direction that change alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// By published start.
    pub trips: Vec<TripId>,
    /// Each plan's change against the published timetable, in words.
    pub before: String,
    pub after: String,
    /// How much later the trips finish.
    pub later_by: Duration,
}

impl Difference {
    pub fn describe_trains(&self, network: &Network) -> String {
        let first = network.trip_name(self.trips[0]);
        match self.trips.len() {
            1 => first,
            count => format!("{first} and {}", count_of(count - 1, "later train")),
        }
    }
}

/// By direction, and then by start.
pub fn differences(network: &Network, before: &Plan, after: &Plan) -> Vec<Difference> {
    let changed = before.iter().chain(after.iter()).map(|(trip, _)| trip);
    let order = |trip: TripId| (network.direction_of(trip), network.trips[trip].start(), trip);
    let changed: BTreeSet<_> = changed.filter(|&trip| before.of(trip) != after.of(trip)).map(order).collect();
    let (mut differences, mut known) = (Vec::<Difference>::new(), BTreeMap::new());
    for (direction, _, trip) in changed {
        let (old, new) = (before.of(trip), after.of(trip));
        // A hold names a position along the trip, which means the same only within one pattern.
        let pattern = old.holds().chain(new.holds()).next().map(|_| network.pattern_id_of(trip));
        let at = *known.entry((direction, pattern, old, new)).or_insert_with(|| {
            differences.push(Difference {
                trips: Vec::new(),
                before: old.describe(network, trip),
                after: new.describe(network, trip),
                later_by: new.finish_delay() - old.finish_delay(),
            });
            differences.len() - 1
        });
        differences[at].trips.push(trip);
    }
    differences
}
