//! Splits a pattern's trips into queues in which no train overtakes another, so that the first
//! train of a queue to leave is also the first to arrive anywhere.

use super::plan::Plan;
use crate::model::ids::TripId;
use crate::model::network::Network;
use crate::model::timetable::Call;

/// `trips` are of one pattern, by published start.
pub fn queues(network: &Network, plan: &Plan, trips: &[TripId]) -> Vec<Vec<TripId>> {
    let follows = |ahead: TripId, behind: TripId| {
        let in_order = |a: Call, b: Call| a.arrival <= b.arrival && a.departure <= b.departure;
        if plan.changes(ahead) || plan.changes(behind) {
            return plan.calls(network, ahead).zip(plan.calls(network, behind)).all(|(a, b)| in_order(a, b));
        }
        network.trips[ahead]
            .calls
            .iter()
            .zip(network.trips[behind].calls.iter())
            .all(|(&a, &b)| in_order(a, b))
    };
    let mut queues: Vec<Vec<TripId>> = Vec::new();
    for &trip in trips {
        match queues.iter_mut().find(|queue| follows(queue[queue.len() - 1], trip)) {
            Some(queue) => queue.push(trip),
            None => queues.push(vec![trip]),
        }
    }
    queues
}
