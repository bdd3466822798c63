//! What a timetable promises about pairs of trips: that one vehicle works both, or that one waits for the other.

use super::changes::{Changes, TimedTransfer, timed_transfers};
use super::service::Service;
use super::topology::Topology;
use super::vehicle_links::vehicle_links;
use crate::model::ids::{CallId, Id, IdVec, TripId};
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
        Self::listed(topology.trips.len(), vehicle_pairs(topology), timed_transfers(topology, changes))
    }

    /// What is left of them under a service with so many trips. A vehicle goes on past a cancelled trip.
    pub(super) fn under(&self, published: &Timetable, service: &Service, trips: usize) -> Self {
        let onward =
            |trip: TripId| self.vehicles[trip].iter().filter(move |pair| pair.0 == trip).map(|pair| pair.1);
        let mut pairs = Vec::new();
        for from in published
            .trips
            .ids()
            .filter(|&trip| !self.vehicles[trip].is_empty() && !service.is_cancelled(trip))
        {
            let mut next = Vec::from_iter(onward(from));
            let mut at = 0;
            while let Some(&to) = next.get(at) {
                match service.is_cancelled(to) {
                    true => {
                        next.extend(Vec::from_iter(onward(to).filter(|to| *to != from && !next.contains(to))))
                    }
                    false => pairs.push((from, to)),
                }
                at += 1;
            }
        }
        let timed = self
            .timed_transfers
            .entries()
            .flat_map(|(trip, own)| own.iter().filter(move |own| own.from.trip == trip));
        let timed = timed.filter_map(|timed| {
            let [from, to] = [timed.from, timed.to].map(|call| service.call_now(published, call));
            let (from, to) = from.zip(to)?;
            let last = service.course(published, to.trip).call_count(&published.trips[to.trip]) - 1;
            (from.call != CallId::FIRST && to.call.index() < last).then_some(TimedTransfer {
                from,
                to,
                ..*timed
            })
        });
        Self::listed(trips, pairs, timed.collect())
    }

    fn listed(trips: usize, pairs: Vec<(TripId, TripId)>, transfers: Vec<TimedTransfer>) -> Self {
        let mut vehicles = IdVec::filled(trips, Vec::new());
        for (from, to) in pairs {
            vehicles[from].push((from, to));
            vehicles[to].push((from, to));
        }
        let mut timed = IdVec::filled(trips, Vec::new());
        for transfer in transfers {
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
