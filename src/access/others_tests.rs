//! Delay to others, against riding every train again and again.

use std::sync::Arc;

use proptest::prelude::*;

use super::{Others, Sweep};
use crate::model::*;

fn plain_arrival(network: &Network, plan: &Plan, row: &DemandRow) -> Option<Time> {
    let network = plan.network(network);
    let mut ready = IdVec::filled(network.platforms.len(), Time::END);
    for entrance in network.links.entrances(row.origin) {
        ready[entrance.to] = row.time + entrance.walk;
    }
    let mut is_run_into = IdVec::filled(network.trips.len(), false);
    let mut best =
        network.links.between(row.origin, row.destination).map_or(Time::END, |walk| row.time + walk);
    let mut before = None;
    while before.replace((ready.clone(), is_run_into.clone())) != Some((ready.clone(), is_run_into.clone())) {
        for trip in network.trips.ids() {
            let mut is_aboard = is_run_into[trip];
            for (call, place) in plan.calls(network, trip).zip(network.pattern_of(trip).calls.iter()) {
                if is_aboard && place.alights {
                    let walk = network.links.walk_from(place.platform, row.destination);
                    best = best.min(walk.map_or(Time::END, |walk| call.arrival + walk));
                    for change in &network.changes[place.platform] {
                        ready[change.to] = ready[change.to].min(call.arrival + change.walk);
                    }
                }
                is_aboard |= place.boards && ready[place.platform] <= call.departure;
            }
            for next in plan.runs_on(network, trip) {
                is_run_into[next] |= is_aboard;
            }
        }
    }
    (best < Time::END).then_some(best)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn delay_to_others_is_by_everyones_earliest_arrival(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        // Closed stations push the others across the border between two passes.
        let closed = 28 * usize::from(random.bool());
        let network = Arc::new(Network::new(with_stations_before(random_timetable(random), closed)));
        let (demand, plans) = (random_demand(&network, random), [0; 2].map(|_| any_random_plan(&network, random)));
        let found = Others::new(&Sweep::new(Arc::clone(&network)), &demand, &plans[0]).delay(&plans[1]);

        let (mut total, mut much_later, mut others) = (0, Passengers::ZERO, Passengers::ZERO);
        let mut by_destination = IdVec::filled(network.stations.len(), 0.0);
        demand.for_each_row(&network, |row| {
            let is_open = |station: StationId| station.index() >= closed;
            let arrival = |plan: &Plan| plain_arrival(&network, plan, &row);
            if is_open(row.origin) && is_open(row.destination) && let [Some(before), Some(after)] = plans.each_ref().map(arrival) {
                total += row.passengers.thousandths() * i64::from((after - before).seconds());
                by_destination[row.destination] += row.passengers.as_f64() * (after - before).as_minutes();
                others += row.passengers;
                if after - before >= Duration::minutes(10) {
                    much_later += row.passengers;
                }
            }
        });
        prop_assert_eq!((found.exactly(), found.much_later, found.others), (total, much_later, others));
        prop_assert!(found.by_destination.iter().zip(by_destination.iter()).all(|(a, b)| (a - b).abs() < 1e-6));
        prop_assert!((found.by_origin.iter().sum::<f64>() - found.minutes()).abs() < 1e-6);
    }
}

fn with_stations_before(mut timetable: Timetable, count: usize) -> Timetable {
    let closed = (0..count).map(|number| Station { id: format!("closed{number}"), ..Station::default() });
    timetable.stations = closed.chain(timetable.stations.into_vec()).collect();
    let renumber = |station: &mut StationId| *station = StationId::new(station.index() + count);
    for stop in timetable.stops.iter_mut() {
        renumber(&mut stop.station);
    }
    for end in timetable.transfers.iter_mut().flat_map(|row| [&mut row.from, &mut row.to]) {
        if let Place::Station(station) = &mut end.place {
            renumber(station);
        }
    }
    timetable
}
