//! Says why journeys have no price.

use super::ride::Ride;
use super::tariff::Tariff;
use crate::access::Journey;
use crate::model::{Network, count_of};

/// More rides than this are only counted.
const MOST_NAMED: usize = 3;

impl Tariff {
    /// One note for `journeys`, none of which has a stated fare. `is_weighed` if their fares are part of a cost.
    pub fn why_unpriced<'a>(
        &self,
        network: &Network,
        journeys: impl Iterator<Item = &'a Journey>,
        is_weighed: bool,
    ) -> Option<String> {
        let mut journeys = journeys.peekable();
        journeys.peek()?;
        if network.fares.unknown {
            return Some("The feed's fares could not be used, so no journey is priced.".to_string());
        }
        let (mut rides, mut mixes_currencies) = (Vec::new(), false);
        for Journey { legs, .. } in journeys {
            let mut own = self.rides(network, legs);
            own.retain(|ride| self.fare(network, ride.0).is_some_and(|fare| fare.is_assumed));
            mixes_currencies |= own.is_empty();
            for ride in own.into_iter().map(|ride| describe(network, ride)) {
                if !rides.contains(&ride) {
                    rides.push(ride);
                }
            }
        }
        let others = rides.len().saturating_sub(MOST_NAMED);
        rides.truncate(MOST_NAMED);
        rides.extend((others > 0).then(|| count_of(others, "other ride")));
        let sentences = [
            (!rides.is_empty()).then(|| format!("No fare is stated for {}.", rides.join(", or for "))),
            mixes_currencies.then(|| "Fares in different currencies are not added up.".to_string()),
            is_weighed.then(|| "The cost counts a ride without a fare at the dearest one.".to_string()),
        ];
        Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}

/// `Red and Blue from Harbour to Zoo`.
fn describe(network: &Network, ride: Ride<'_>) -> String {
    let mut lines: Vec<&str> =
        ride.0.iter().map(|leg| network.lines[network.line_of(leg.trip)].name.as_str()).collect();
    lines.dedup();
    let [from, to] = [ride.origin(network), ride.destination(network)]
        .map(|end| network.station_name(network.platforms[end].station));
    format!("{} from {from} to {to}", lines.join(" and "))
}
