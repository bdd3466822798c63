//! The tariff against the plain one, and the bounds that the searches rely on.

use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;

use super::plain::plain_fare;
use super::random::{random_fares, random_legs};
use crate::access::Leg;
use crate::journey::cheapest::PathQuery;
use crate::journey::cost::End;
use crate::journey::services::Services;
use crate::journey::tariff::Tariff;
use crate::model::fares::{Ticket, Validity};
use crate::model::{
    Costs, Network, Place, Plan, PlatformId, StationId, Time, Transfer, TransferEnd, TransferKind,
    random_timetable, seeded, time, timetable,
};

const JOURNEYS: usize = 40;

fn random_network(random: &mut Rng) -> Network {
    let mut timetable = random_timetable(random);
    timetable.fares = random_fares(&timetable, random);
    assert_eq!(timetable.fares.check(), Ok(()));
    Network::new(timetable)
}

/// The stations that a journey by these legs can lead from and to, with a walk at either end or not.
fn ends(network: &Network, legs: &[Leg]) -> [Vec<StationId>; 2] {
    let (first, last) = (legs[0], legs[legs.len() - 1]);
    let [on, off] = [network.call(first.trip, first.board), network.call(last.trip, last.alight)]
        .map(|call| call.platform);
    let stations = |is_linked: &dyn Fn(PlatformId) -> bool| {
        network.platforms.entries().filter(|&(id, _)| is_linked(id)).map(|(_, own)| own.station).collect()
    };
    [
        stations(&|from| from == on || network.walk(from, on).is_some()),
        stations(&|to| to == off || network.walk(off, to).is_some()),
    ]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn fares_equal_those_of_trying_every_purchase(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let network = random_network(random);
        let tariff = Tariff::new(&network);
        for legs in (0..JOURNEYS).map(|_| random_legs(&network, random)) {
            let fare = tariff.fare(&network, &legs);
            prop_assert_eq!(fare.is_none(), network.fares.is_empty());
            let stated = fare.and_then(|fare| Some((fare.stated()?, fare.currency(&network)?)));
            prop_assert_eq!(stated, plain_fare(&network, &legs), "{:?} under {:?}", legs, network.fares);
        }
    }

    #[test]
    fn no_journey_costs_less_than_the_least(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let network = random_network(random);
        let tariff = Tariff::new(&network);
        for _ in 0..JOURNEYS {
            let legs = random_legs(&network, random);
            let price = tariff.fare(&network, &legs).unwrap_or_default().price;
            let [origins, destinations] = ends(&network, &legs);
            let [from, to] = [origins, destinations].map(|stations| [random.choice(stations).unwrap()]);
            let least = tariff.least(&network, &from, &to);
            prop_assert!((0.0..=price).contains(&least), "{least} for {legs:?} at {price} under {:?}", network.fares);
        }
    }

    #[test]
    fn by_leg_what_has_been_paid_stays_paid(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let network = random_network(random);
        let tariff = Tariff::new(&network);
        let price = |legs: &[Leg]| tariff.fare(&network, legs).unwrap_or_default().price;
        for legs in (0..JOURNEYS).filter(|_| tariff.is_by_leg).map(|_| random_legs(&network, random)) {
            for change in (1..legs.len()).filter(|&at| !legs[at].stays_aboard) {
                prop_assert!(price(&legs[..change]) <= price(&legs), "{:?} under {:?}", legs, network.fares);
            }
        }
    }
}

/// Or the properties would hold of a tariff that priced nothing, and of a bound that was always 0.
#[test]
fn many_random_journeys_have_a_price_and_a_bound() {
    // Under tickets, and under products.
    let [mut priced, mut bounded, mut by_leg, mut aboard] = [[0; 2]; 4];
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let network = random_network(random);
        let (tariff, kind) = (Tariff::new(&network), usize::from(network.fares.by_leg.is_some()));
        for _ in 0..JOURNEYS {
            let legs = random_legs(&network, random);
            if legs.len() > 1 && tariff.fare(&network, &legs).is_some_and(|fare| !fare.is_assumed) {
                let [from, to] = ends(&network, &legs).map(|stations| [stations[0]]);
                priced[kind] += 1;
                bounded[kind] += usize::from(tariff.least(&network, &from, &to) > 0.0);
                by_leg[kind] += usize::from(tariff.is_by_leg);
                aboard[kind] += usize::from(legs.iter().any(|leg| leg.stays_aboard));
            }
        }
    }
    let counts = [priced, bounded, by_leg, aboard];
    assert!(counts.iter().flatten().all(|&count| count >= 25), "{counts:?}");
}

#[test]
fn the_least_is_the_cheapest_chain_of_tickets_and_nothing_for_a_walk() {
    let mut timetable = timetable(
        "A/0 a: w 23:00, x 23:05, y 23:10
         B/0 b: q 23:09, s 23:15",
    );
    let ticket = |price, from: &str, to: &str| {
        let rule = Validity { from: Some(from.to_string()), to: Some(to.to_string()), ..Validity::default() };
        Ticket { price, valid: vec![rule], ..Ticket::default() }
    };
    timetable.fares.tickets = vec![ticket(2.0, "w", "x"), ticket(3.0, "q", "s"), ticket(9.0, "w", "y")];
    let [w, x, y, q, s] =
        ["w", "x", "y", "q", "s"].map(|id| timetable.stations.find(|own| own.id == id).unwrap());
    let [from, to] =
        [x, q].map(|station| TransferEnd { place: Place::Station(station), route: None, trip: None });
    timetable.transfers.push(Transfer { from, to, kind: TransferKind::Walk(None) });
    let network = Network::new(timetable);
    let least = |from, to| Tariff::new(&network).least(&network, &[from], &[to]);
    assert_eq!([least(w, y), least(w, s), least(w, q), least(x, s), least(x, q)], [9.0, 5.0, 2.0, 3.0, 0.0]);
}

#[test]
fn a_through_ticket_is_paid_once_even_if_it_is_cheaper_than_its_first_leg() {
    let mut timetable = timetable(
        "A/0 a: w 23:00, x 23:05
         B/0 b: x 23:09, s 23:15
         C/0 c: w 23:00, s 23:14",
    );
    let ticket = |price, to: &str, lines: &[&str]| {
        let valid = lines.iter().map(|line| Validity {
            from: Some("w".to_string()),
            to: Some(to.to_string()),
            line: Some(line.to_string()),
            through: None,
        });
        Ticket { price, valid: valid.collect(), ..Ticket::default() }
    };
    timetable.fares.tickets =
        vec![ticket(50.0, "x", &["A"]), ticket(2.0, "s", &["A", "B"]), ticket(20.0, "s", &["C"])];
    let network = Arc::new(Network::new(timetable));
    let ends = ["w", "s"].map(|name| End::find(&network, &[], name).unwrap());
    let (found, _) = Services::new(network, Plan::default()).cheapest(
        PathQuery {
            ends: ends.each_ref(),
            at: time("23:00"),
            arrive_by: Time::END,
            costs: &Costs::default(),
            patience: None,
        },
        1,
    );
    assert_eq!((found[0].0.legs.len(), found[0].1.fare.unwrap().price), (2, 2.0));
}
