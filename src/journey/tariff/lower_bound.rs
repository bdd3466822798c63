//! The least that a journey can cost: the cheapest chain of fares and changes from zone to zone,
//! whatever the trains, by Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Network, PlatformId, StationId, id_types};

id_types!(
    /// A zone of v1, or an area of v2.
    ZoneId
);

/// The least that riding between two zones adds to a fare. `None` is any zone.
pub struct Step {
    pub from: Option<ZoneId>,
    pub to: Option<ZoneId>,
    pub price: f64,
}

/// Where a journey between two sets of stations can first board and last alight: at their own
/// platforms, or one walk away.
pub struct Ends {
    boarding: Vec<PlatformId>,
    alighting: Vec<PlatformId>,
}

impl Ends {
    /// `None` if no train is needed.
    pub fn new(network: &Network, origins: &[StationId], destinations: &[StationId]) -> Option<Self> {
        let is_at = |stations: &[StationId], platform: PlatformId| {
            stations.contains(&network.platforms[platform].station)
        };
        let own = |stations| network.platforms.ids().filter(|&platform| is_at(stations, platform)).collect();
        let mut ends = Self { boarding: own(origins), alighting: own(destinations) };
        for (from, changes) in network.changes.entries() {
            for change in changes {
                match (is_at(origins, from), is_at(destinations, change.to)) {
                    (true, true) => return None,
                    (true, false) => ends.boarding.push(change.to),
                    (false, true) => ends.alighting.push(from),
                    (false, false) => {}
                }
            }
        }
        origins.iter().all(|origin| !destinations.contains(origin)).then_some(ends)
    }
}

/// `None` if no chain leads there. No price may be negative.
pub fn cheapest_chain<'a>(
    network: &Network,
    steps: impl Iterator<Item = Step>,
    zones_of: impl Fn(PlatformId) -> &'a [ZoneId],
    ends: &Ends,
) -> Option<f64> {
    let mut leaving = FxHashMap::<_, Vec<Step>>::default();
    for step in steps {
        leaving.entry(step.from).or_default().push(step);
    }
    let mut changes = FxHashMap::<ZoneId, FxHashSet<ZoneId>>::default();
    for (platform, onward) in network.changes.entries() {
        for &zone in zones_of(platform) {
            let next = onward.iter().map(|change| change.to).chain([platform]);
            changes.entry(zone).or_default().extend(next.flat_map(&zones_of));
        }
    }
    let zones_at = |platforms: &[PlatformId]| -> FxHashSet<ZoneId> {
        platforms.iter().flat_map(|&platform| zones_of(platform)).copied().collect()
    };
    // The bits of prices order them, once adding has turned -0 into 0.
    let rides_from = |zone: Option<ZoneId>, paid: f64| {
        let steps = leaving.get(&zone).into_iter().flatten();
        steps.map(move |step| Reverse(((paid + step.price).to_bits(), step.to)))
    };
    // A step from any zone is never cheaper later on, so it is tried only at the start.
    let mut boarded: FxHashSet<_> = zones_at(&ends.boarding).into_iter().map(Some).chain([None]).collect();
    let mut open: BinaryHeap<_> = boarded.iter().flat_map(|&zone| rides_from(zone, 0.0)).collect();
    let goals = zones_at(&ends.alighting);
    while let Some(Reverse((bits, zone))) = open.pop() {
        let paid = f64::from_bits(bits);
        let Some(zone) = zone.filter(|zone| !goals.contains(zone)) else { return Some(paid) };
        for next in changes.remove(&zone).into_iter().flatten() {
            if boarded.insert(Some(next)) {
                open.extend(rides_from(Some(next), paid));
            }
        }
    }
    None
}
