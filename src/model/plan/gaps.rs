//! The longest wait for a train that a plan makes longer.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;
use super::rules::Rules;
use crate::model::ids::{CallId, DirectionId, StationId, StopId, TripCall, TripId};
use crate::model::network::{Network, Position};
use crate::model::time::{Duration, Time};
use crate::model::wording::{amount_of, roughly};

/// The time between two successive departures from one stop to the same next stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GrownGap {
    pub length: Duration,
    pub before: Duration,
    /// The departure that ends it.
    pub until: (Time, StationId, DirectionId),
}

/// One plan's departures over some hops.
struct Departures<'a> {
    network: &'a Network,
    by_hop: FxHashMap<[StopId; 2], Vec<(Time, TripCall)>>,
}

impl<'a> Departures<'a> {
    fn new(network: &'a Network, plan: &'a Plan, hops: &FxHashSet<[StopId; 2]>) -> Self {
        let (network, mut by_hop) = (plan.network(network), FxHashMap::<_, Vec<_>>::default());
        for pattern in network.running_patterns() {
            for hop in network.hops(pattern.trips[0]).filter(|&hop| hops.contains(&stops_of(network, hop))) {
                let leaving = pattern
                    .trips
                    .iter()
                    .map(|&trip| (plan.departure(network, trip, hop.call), TripCall { trip, ..hop }));
                by_hop.entry(stops_of(network, hop)).or_default().extend(leaving);
            }
        }
        for departures in by_hop.values_mut() {
            departures.sort_unstable();
        }
        Self { network, by_hop }
    }

    /// What a departure is known by in any plan.
    fn identity(&self, TripCall { trip, call }: TripCall) -> (&'a str, Position) {
        let course = self.network.service().course(self.network.published(), trip);
        (&self.network.trips[trip].id, course.position(call))
    }

    /// The longest gap between each two successive departures that `other` has too, with what ends it.
    fn between_common(&self, other: &Self, hop: [StopId; 2]) -> Vec<(Duration, Time, TripCall)> {
        let [ours, theirs] = [self, other].map(|own| own.by_hop.get(&hop).map_or(&[][..], Vec::as_slice));
        let may_differ = |trip: TripId| {
            [self, other]
                .iter()
                .any(|own| own.network.is_added(trip) || own.network.service().altered.contains_key(&trip))
        };
        let theirs = FxHashSet::from_iter(
            theirs.iter().filter(|own| may_differ(own.1.trip)).map(|own| other.identity(own.1)),
        );
        let is_common =
            |&at: &usize| !may_differ(ours[at].1.trip) || theirs.contains(&self.identity(ours[at].1));
        let common = Vec::from_iter((0..ours.len()).filter(is_common));
        let longest = |ends: &[usize]| {
            ours[ends[0]..=ends[1]].windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].0, pair[1].1)).max()
        };
        common.windows(2).filter_map(longest).collect()
    }
}

fn stops_of(network: &Network, TripCall { trip, call }: TripCall) -> [StopId; 2] {
    [call, call.next()].map(|call: CallId| network.trips[trip].calls[call].stop)
}

impl GrownGap {
    /// Among the gaps that are longer under `plan`, but for those that the gap rule exempts. Where trains come
    /// or go, the longest gap between two that stay is set against the longest that was there.
    pub fn longest(network: &Network, baseline: &Plan, plan: &Plan) -> Option<Self> {
        let mut touched = FxHashSet::default();
        for (own, other) in [(baseline, plan), (plan, baseline)] {
            let differs = |&trip: &TripId| !own.agrees_on(network, other, trip);
            for trip in own.changed_trips(network).filter(differs) {
                let networks = [own.network(network), network.published()].into_iter();
                for network in networks.filter(|network| network.trips.get(trip).is_some()) {
                    touched.extend(network.hops(trip).map(|hop| stops_of(network, hop)));
                }
            }
        }
        let [before, after] = [baseline, plan].map(|plan| Departures::new(network, plan, &touched));
        let grown = touched.iter().flat_map(|&hop| {
            let pairs =
                before.between_common(&after, hop).into_iter().zip(after.between_common(&before, hop));
            pairs.filter(|(old, new)| new.0 > old.0 && old.0 <= Rules::LONGEST_KEPT_GAP)
        });
        let ((before, ..), (length, time, TripCall { trip, call })) =
            grown.min_by_key(|&(_, (length, time, hop))| (-length, hop.trip, time))?;
        let (station, direction) = (after.network.call(trip, call).station, after.network.direction_of(trip));
        Some(Self { length, before, until: (time, station, direction) })
    }

    /// `15 minutes, up from 10, before the 23:05 from Laojie (Line 1 towards Luohu)`.
    pub fn describe(&self, network: &Network) -> String {
        format!("{}, {}", self.in_words(), self.describe_growth(network))
    }

    pub fn in_words(&self) -> String {
        amount_of(self.length.as_minutes(), "minute")
    }

    pub fn describe_growth(&self, network: &Network) -> String {
        let (time, station, direction) = self.until;
        format!(
            "up from {}, before the {} from {} ({})",
            roughly(self.before.as_minutes()),
            time.brief(),
            network.station_name(station),
            network.direction_name(direction)
        )
    }
}
