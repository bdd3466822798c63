//! The longest wait for a train that a plan makes longer.

use std::collections::BTreeSet;

use super::plan::Plan;
use super::rules::Rules;
use crate::model::ids::{TripCall, TripId};
use crate::model::network::{Moment, Network};
use crate::model::time::{Duration, Time};
use crate::model::wording::{amount_of, roughly};

/// The time between two successive departures from one stop to the same next stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GrownGap {
    pub length: Duration,
    pub before: Duration,
    /// The departure that ends it.
    pub until: (Time, TripCall),
}

impl GrownGap {
    /// Among the gaps that are longer under `plan`, but for those that the gap rule exempts.
    pub fn longest(network: &Network, baseline: &Plan, plan: &Plan) -> Option<Self> {
        let (tracks, changed) = (network.tracks(), baseline.iter().chain(plan.iter()).map(|(trip, _)| trip));
        let tracks_of = |trip: TripId| {
            let hops = network.trips[trip].calls.ids().rev().skip(1).map(move |call| TripCall { trip, call });
            hops.map(|hop| tracks.at(network, hop, Moment::Departure).between_stops)
        };
        let touched: BTreeSet<_> =
            changed.filter(|&trip| baseline.of(trip) != plan.of(trip)).flat_map(tracks_of).collect();
        let mut longest = None::<Self>;
        for track in touched {
            let [before, after] = [baseline, plan].map(|plan| {
                let calls = tracks.order(network, track).iter().map(|passing| passing.at);
                let mut times: Vec<_> =
                    calls.map(|at| (plan.departure(network, at.trip, at.call), at)).collect();
                times.sort();
                times
            });
            for (old, new) in before.windows(2).zip(after.windows(2)) {
                let gap = Self { length: new[1].0 - new[0].0, before: old[1].0 - old[0].0, until: new[1] };
                let counts = gap.length > gap.before && gap.before <= Rules::LONGEST_KEPT_GAP;
                if counts && longest.is_none_or(|longest| gap.length > longest.length) {
                    longest = Some(gap);
                }
            }
        }
        longest
    }

    /// `15 minutes, up from 10, before the 23:05 from Laojie (Line 1 towards Luohu)`.
    pub fn describe(&self, network: &Network) -> String {
        format!("{}, {}", self.in_words(), self.describe_growth(network))
    }

    pub fn in_words(&self) -> String {
        amount_of(self.length.as_minutes(), "minute")
    }

    pub fn describe_growth(&self, network: &Network) -> String {
        let (time, TripCall { trip, call }) = self.until;
        format!(
            "up from {}, before the {} from {} ({})",
            roughly(self.before.as_minutes()),
            time.brief(),
            network.name_at(trip, call),
            network.direction_name(network.direction_of(trip))
        )
    }
}
