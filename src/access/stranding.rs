//! How many passengers each missed connection strands: those with no way home who would have one
//! if that single change worked, with every train as it is. Moving a train to make the change does more:
//! it then leaves every station at another time, and makes and breaks other changes.
//!
//! Two sweeps answer for all connections: one finds who can be aboard each arriving train, and one
//! where each departing train leads.

use super::latest::{Latest, Score, Scoring};
use super::sweep::Sweep;
use crate::model::{Connection, Demand, DemandRow, IdVec, Passengers, Plan, StationId, Time, TripCall};

/// `latest` is the plan's. A passenger whom either of two connections would rescue counts for both.
pub fn stranded_by(
    sweep: &Sweep,
    plan: &Plan,
    latest: &Latest,
    Scoring { demand, objective }: Scoring<'_>,
    missed: &[Connection],
) -> Vec<Passengers> {
    let network = plan.network(sweep.network());
    let platform = |TripCall { trip, call }| network.call(trip, call).platform;
    let mut arrivals: Vec<_> = missed.iter().map(|missed| platform(missed.calls.from)).collect();
    arrivals.sort_unstable();
    arrivals.dedup();
    let aboard = sweep.latest_into(plan, &arrivals);
    let boardings: Vec<_> =
        missed.iter().map(|missed| (platform(missed.calls.to), missed.departure)).collect();

    let mut stranded_for = IdVec::<StationId, Vec<_>>::filled(network.stations.len(), Vec::new());
    for row in demand.rows().iter().filter(|row| latest.served(row) != Score::of_row(row, Time::END)) {
        stranded_for[row.destination].push((row, latest.served(row)));
    }
    let rescued = |leave_by: &IdVec<StationId, Time>, destination: StationId| match demand {
        Demand::Rows { .. } => {
            let more = |&(row, served): &(&DemandRow, Score)| {
                Score::of_row(row, leave_by[row.origin]).beyond(served).of(objective)
            };
            stranded_for[destination].iter().map(more).sum()
        }
        Demand::EveryPair(steps) => {
            let more = |(origin, &time): (StationId, &Time)| {
                let served = steps.until(latest.open_until(origin, destination));
                i64::from((steps.until(time) - served).max(0))
            };
            Passengers::whole(leave_by.entries().filter(|origin| origin.0 != destination).map(more).sum())
        }
    };
    let count = |(missed, onward): (&Connection, Vec<StationId>)| {
        let leave_by = &aboard[arrivals.partition_point(|&other| other < platform(missed.calls.from))];
        onward.into_iter().map(|destination| rescued(leave_by, destination)).sum()
    };
    missed.iter().zip(sweep.onward_from(plan, &boardings)).map(count).collect()
}
