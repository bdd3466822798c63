//! What a timetable promises about pairs of trips: that one vehicle works both, or that one waits for the other.

use super::changes::{Changes, TimedTransfer, timed_transfers};
use super::topology::Topology;
use super::vehicle_links::vehicle_links;
use crate::model::ids::{IdVec, TripId};
use crate::model::timetable::Timetable;

/// Each pair is listed under both of its trips.
#[derive(Clone, Debug)]
pub struct Commitments {
    /// A trip, and the next that its vehicle works.
    pub vehicles: IdVec<TripId, Vec<(TripId, TripId)>>,
    pub timed_transfers: IdVec<TripId, Vec<TimedTransfer>>,
}

impl Commitments {
    pub(super) fn find(topology: &Topology, changes: &Changes) -> Self {
        let mut vehicles = IdVec::filled(topology.trips.len(), Vec::new());
        for (from, to) in vehicle_pairs(topology) {
            vehicles[from].push((from, to));
            vehicles[to].push((from, to));
        }
        let mut timed = IdVec::filled(topology.trips.len(), Vec::new());
        for transfer in timed_transfers(topology, changes) {
            timed[transfer.from.trip].push(transfer);
            timed[transfer.to.trip].push(transfer);
        }
        Self { vehicles, timed_transfers: timed }
    }
}

/// By blocks, and by rows of type 4 and 5.
fn vehicle_pairs(timetable: &Timetable) -> Vec<(TripId, TripId)> {
    let linked = vehicle_links(timetable).into_iter().map(|link| (link.from, link.to));
    // A row onto a trip that starts earlier is about that trip on the next service date.
    let is_tonight = |&(from, to): &(TripId, TripId)| {
        from != to && timetable.trips[from].start() <= timetable.trips[to].start()
    };
    let mut pairs = timetable.successive_in_blocks();
    pairs.extend(linked.filter(is_tonight));
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
