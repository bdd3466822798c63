//! The trains that could stand in for one ride of a journey.

use super::journey::Leg;
use crate::model::{CallId, Network, Plan, PlatformId, Time, TripCall};

/// Every ride between the same two platforms that stays aboard no more often. None is empty.
pub(super) struct Alike(Vec<Vec<Leg>>);

impl Alike {
    pub fn new(network: &Network, plan: &Plan, ride: &[Leg]) -> Self {
        let (from, to) = (ride[0].platforms(network)[0], ride[ride.len() - 1].platforms(network)[1]);
        let mut search =
            Search { network, plan, to, most_legs: ride.len(), legs: Vec::new(), found: Vec::new() };
        for pattern in network.patterns.iter() {
            for (call, _) in pattern.calls.entries().filter(|(_, call)| call.boards && call.platform == from)
            {
                for &trip in &pattern.trips {
                    search.ride(TripCall { trip, call });
                }
            }
        }
        Self(search.found)
    }

    /// The one that gets a passenger who is ready then there first.
    pub fn first_from(&self, ready: Time) -> Option<&[Leg]> {
        let in_time = self.0.iter().filter(|legs| legs[0].departure >= ready);
        in_time.min_by_key(|legs| (legs[legs.len() - 1].arrival, legs.len())).map(Vec::as_slice)
    }

    pub fn last(&self) -> Option<&[Leg]> {
        self.0.iter().max_by_key(|legs| legs[0].departure).map(Vec::as_slice)
    }
}

struct Search<'a> {
    network: &'a Network,
    plan: &'a Plan,
    to: PlatformId,
    most_legs: usize,
    legs: Vec<Leg>,
    found: Vec<Vec<Leg>>,
}

impl Search<'_> {
    fn ride(&mut self, TripCall { trip, call: board }: TripCall) {
        let (network, plan) = (self.network, self.plan);
        let mut later = network.pattern_of(trip).calls.entries().filter(|&(call, _)| call > board);
        let there = later.find(|(_, call)| call.alights && call.platform == self.to).map(|(call, _)| call);
        let alight = there.unwrap_or(network.trips[trip].last_call());
        let (departure, arrival) =
            (plan.departure(network, trip, board), plan.arrival(network, trip, alight));
        self.legs.push(Leg { trip, board, alight, departure, arrival, stays_aboard: !self.legs.is_empty() });
        if there.is_some() {
            self.found.push(self.legs.clone());
        } else if self.legs.len() < self.most_legs {
            for next in plan.runs_on(network, trip) {
                self.ride(TripCall::new(next, CallId::FIRST));
            }
        }
        self.legs.pop();
    }
}
