//! Where the vehicle of each added train could come from, and where it ends the night.
//!
//! At each station a line's trains come and go. A published departure takes the vehicle that the feed names for
//! it, or else the one that has waited longest. An added train takes the newest of those that are left over.

use std::collections::{BTreeMap, VecDeque};

use super::plan::Plan;
use super::rules::Rules;
use crate::model::ids::TripId;
use crate::model::network::{Network, TripEnd};
use crate::model::time::Duration;

/// A vehicle that has stood longer is taken to have gone to its depot.
const LONGEST_WAIT: Duration = Duration::hours(1);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vehicle {
    /// The added train.
    pub trip: TripId,
    /// The train that could bring it; with none, the line needs one more vehicle.
    pub from: Option<TripId>,
    /// The last train that it works tonight, which may be a later added one.
    pub last: TripId,
}

impl Vehicle {
    /// One for each added train, in their order.
    pub fn of_added_trains(network: &Network, rules: &Rules, plan: &Plan) -> Vec<Self> {
        let network = plan.network(network);
        let place = |trip: TripId, end: TripEnd| {
            (network.line_of(trip), network.call(trip, end.call_of(&network.trips[trip])).station)
        };
        let added = network.service().added_trips(network.published());
        let mut starting = BTreeMap::<_, Vec<TripId>>::new();
        for trip in added.clone() {
            starting.entry(place(trip, TripEnd::Start)).or_default().push(trip);
        }
        let stated = rules.turn_rounds.iter().map(|turn| (turn.from, turn.to));
        let pairs = |trip: TripId| network.commitments.vehicles[trip].iter().copied().chain(stated.clone());
        let is_ready = |from: TripId, to: TripId| {
            plan.finish(network, from) + rules.min_turn_round <= plan.start(network, to)
        };
        let is_gone =
            |from: TripId, to: TripId| plan.start(network, to) - plan.finish(network, from) > LONGEST_WAIT;

        let ending_at = TripEnd::BOTH.map(|end| {
            let mut trips = BTreeMap::<_, Vec<TripId>>::new();
            for trip in network.running_trips().filter(|&trip| starting.contains_key(&place(trip, end))) {
                trips.entry(place(trip, end)).or_default().push(trip);
            }
            trips
        });
        let mut source = BTreeMap::new();
        for (here, mut trains) in starting {
            let unclaimed = |end: TripEnd| {
                let is_claimed = move |trip: TripId| {
                    pairs(trip).any(|(from, to)| trip == if end == TripEnd::Finish { from } else { to })
                };
                ending_at[end as usize]
                    .get(&here)
                    .into_iter()
                    .flatten()
                    .copied()
                    .filter(move |&trip| !is_claimed(trip))
            };
            let mut arrivals = Vec::from_iter(unclaimed(TripEnd::Finish));
            let mut departures =
                Vec::from_iter(unclaimed(TripEnd::Start).filter(|&trip| !network.is_added(trip)));
            arrivals.sort_by_key(|&trip| plan.finish(network, trip));
            departures.sort_by_key(|&trip| plan.start(network, trip));
            trains.sort_by_key(|&trip| plan.start(network, trip));

            let (mut waiting, mut spare) = (VecDeque::from(arrivals), Vec::new());
            for to in departures {
                while let Some(gone) = waiting.pop_front_if(|from| is_gone(*from, to)) {
                    spare.push(gone);
                }
                // A published turn-round may be shorter than the rule asks.
                waiting.pop_front_if(|from| plan.finish(network, *from) <= plan.start(network, to));
            }
            spare.extend(waiting);
            for to in trains {
                let found =
                    spare.iter().rposition(|&from| from != to && is_ready(from, to) && !is_gone(from, to));
                source.extend(found.map(|at| (to, spare.remove(at))));
            }
        }
        let next = BTreeMap::from_iter(source.iter().map(|(&to, &from)| (from, to)));
        let last = |trip: TripId| {
            std::iter::successors(Some(trip), |trip| next.get(trip).copied()).take(next.len() + 1).last()
        };
        added
            .map(|trip| Self { trip, from: source.get(&trip).copied(), last: last(trip).unwrap_or(trip) })
            .collect()
    }

    /// `could be worked by the train that ends at Luohu at 23:41; it ends the night at Laojie at 24:30`.
    pub fn describe(&self, network: &Network, plan: &Plan) -> String {
        let network = plan.network(network);
        let end = |trip: TripId| {
            (network.name_at(trip, network.trips[trip].last_call()), plan.finish(network, trip).brief())
        };
        let source = match self.from.map(|from| (network.is_added(from), end(from))) {
            Some((is_added, (station, time))) => {
                format!(
                    "could be worked by the {}train that ends at {station} at {time}",
                    if is_added { "added " } else { "" }
                )
            }
            None => format!(
                "needs one more vehicle at {}",
                network.name_at(self.trip, TripEnd::Start.call_of(&network.trips[self.trip]))
            ),
        };
        let ((station, time), works_on) =
            (end(self.last), if self.last == self.trip { "" } else { "works on, and " });
        format!("{source}; it {works_on}ends the night at {station} at {time}")
    }
}
