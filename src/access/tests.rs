use std::sync::Arc;

use proptest::prelude::*;

use super::failure::Failure;
use super::journey::Journey;
use super::label_setting::LabelSetting;
use super::latest::{Latest, Objective, Score, Scoring};
use super::stranding::stranded_by;
use super::sweep::Sweep;
use crate::model::{
    CallId, Connection, Connections, Duration, Network, Passengers, Plan, StationFinder, StationId, Time,
    TripCall, TripId, network, random_demand, random_plan, random_timetable, seeded, time,
};

fn brute_force(network: &Network, plan: &Plan, origin: StationId, destination: StationId) -> Option<Time> {
    brute_force_with(network, plan, origin, destination, None)
}

/// Tries every boarding, and follows every ride and change from it. The train of a `granted`
/// connection waits for everyone who gets off at its platform.
fn brute_force_with(
    network: &Network,
    plan: &Plan,
    origin: StationId,
    destination: StationId,
    granted: Option<&Connection>,
) -> Option<Time> {
    let platform = |TripCall { trip, call }| network.call(trip, call).platform;
    let calls = network.trips.entries().flat_map(|(id, trip)| trip.calls.ids().map(move |call| (id, call)));
    let boardings: Vec<(TripId, CallId)> =
        calls.filter(|&(trip, call)| network.trips[trip].calls[call].pickup).collect();
    let gets_there = |first: (TripId, CallId)| {
        let mut boarded = vec![first];
        let mut next = 0;
        while let Some(&(trip, from)) = boarded.get(next) {
            next += 1;
            for (to, _) in
                network.trips[trip].calls.entries().filter(|&(to, call)| to > from && call.drop_off)
            {
                if network.call(trip, to).station == destination {
                    return true;
                }
                for &(other, call) in &boardings {
                    let walk =
                        network.walk(network.call(trip, to).platform, network.call(other, call).platform);
                    let in_time = walk.is_some_and(|walk| {
                        plan.arrival(network, trip, to) + walk <= plan.departure(network, other, call)
                    });
                    let is_granted = granted.is_some_and(|granted| {
                        [granted.calls.from, granted.calls.to].map(platform)
                            == [TripCall::new(trip, to), TripCall::new(other, call)].map(platform)
                            && plan.departure(network, other, call) >= granted.departure
                            && network.call(other, call).boards
                    });
                    if (in_time || is_granted) && !boarded.contains(&(other, call)) {
                        boarded.push((other, call));
                    }
                }
            }
        }
        false
    };
    let starts = boardings
        .iter()
        .filter(|&&(trip, call)| origin != destination && network.call(trip, call).station == origin);
    starts.filter(|&&start| gets_there(start)).map(|&(trip, call)| plan.departure(network, trip, call)).max()
}

fn assert_can_be_ridden(
    network: &Network,
    plan: &Plan,
    journey: &Journey,
    origin: StationId,
    destination: StationId,
) {
    let (first, last) = (journey.legs[0], journey.legs[journey.legs.len() - 1]);
    assert_eq!(
        (network.call(first.trip, first.board).station, network.call(last.trip, last.alight).station),
        (origin, destination)
    );
    for leg in &journey.legs {
        let calls = &network.trips[leg.trip].calls;
        assert!(leg.board < leg.alight && calls[leg.board].pickup && calls[leg.alight].drop_off);
        assert_eq!(
            (leg.departure, leg.arrival),
            (plan.departure(network, leg.trip, leg.board), plan.arrival(network, leg.trip, leg.alight))
        );
    }
    for pair in journey.legs.windows(2) {
        let walk = network.walk(
            network.call(pair[0].trip, pair[0].alight).platform,
            network.call(pair[1].trip, pair[1].board).platform,
        );
        assert!(pair[0].arrival + walk.unwrap() <= pair[1].departure);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn sweep_and_label_setting_equal_brute_force(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = Arc::new(Network::new(random_timetable(random)));
        let plan = random_plan(&network, random);
        let (latest, search) = (Sweep::new(Arc::clone(&network)).latest(&plan), LabelSetting::new(&network, &plan));
        for destination in network.stations.ids() {
            let labels = search.towards(destination);
            for origin in network.stations.ids() {
                let expected = brute_force(&network, &plan, origin, destination);
                prop_assert_eq!(latest.departure(origin, destination), expected);
                prop_assert_eq!(labels.departure(origin), expected);
                let journey = labels.journey(origin);
                prop_assert_eq!(journey.as_ref().map(Journey::departure), expected);
                if let Some(journey) = &journey {
                    assert_can_be_ridden(&network, &plan, journey, origin, destination);
                }
            }
        }
    }

    #[test]
    fn scores_equal_a_count_of_rows(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = Arc::new(Network::new(random_timetable(random)));
        let (sweep, demand) = (Sweep::new(Arc::clone(&network)), random_demand(&network, random));
        let (before, after) = (sweep.latest(&Plan::default()), sweep.latest(&random_plan(&network, random)));
        let mut counts = [Score::default(); 3];
        demand.for_each_row(&network, |row| {
            let served = |latest: &Latest| latest.departure(row.origin, row.destination).is_some_and(|time| row.time <= time);
            for (count, _) in counts.iter_mut().zip([true, served(&after), served(&after) && !served(&before)]).filter(|pair| pair.1) {
                count.journeys += 1;
                count.passengers += row.passengers;
            }
        });
        prop_assert_eq!([Score::total(&demand, network.stations.len()), after.score(&demand), after.gain_over(&before, &demand)], counts);
    }
}

#[test]
fn the_last_journey_makes_no_needless_change_and_takes_the_first_train() {
    // a - x - y - z, where the latest way on from x changes at y, and an earlier train runs through.
    let network = network(
        "A feeder: a 22:00, x 22:10
         B/0 through1: x 22:15, y 22:20, z 22:25
         B/0 through2: x 22:25, y 22:30, z 22:35
         B/0 short: x 23:00, y 23:05
         C/0 onward: y 23:10, q 23:12, z 23:15",
    );
    let (finder, plan) = (StationFinder::new(&network), Plan::default());
    let journey = LabelSetting::new(&network, &plan)
        .towards(finder.find("z").unwrap())
        .journey(finder.find("a").unwrap())
        .unwrap();
    let legs: Vec<String> = journey.legs.iter().map(|leg| leg.describe(&network)).collect();
    assert_eq!(legs, ["22:00 a to 22:10 x", "22:15 x to 22:25 z"]);
}

#[test]
fn more_stations_than_fit_one_set() {
    let clock = |station: i32| time("10:00") + Duration::minutes(station);
    let calls: Vec<String> = (0..600).map(|station| format!("s{station} {}", clock(station))).collect();
    let network = Arc::new(network(&format!("A only: {}", calls.join(", "))));
    let latest = Sweep::new(Arc::clone(&network)).latest(&Plan::default());
    let finder = StationFinder::new(&network);
    assert_eq!(latest.pairs_reachable(), 600 * 599 / 2);
    assert_eq!(
        latest.departure(finder.find("s520").unwrap(), finder.find("s599").unwrap()),
        Some(clock(520))
    );
    assert_eq!(latest.departure(finder.find("s520").unwrap(), finder.find("s3").unwrap()), None);
}

#[test]
fn the_closing_curve_counts_the_pairs_that_can_still_set_out() {
    let network = Arc::new(network("A only: a 23:00, b 23:01:30, c 23:05"));
    let curve = Sweep::new(network).latest(&Plan::default()).closing_curve();
    assert_eq!(curve, [(time("23:00"), 3.0 / 6.0), (time("23:01"), 1.0 / 6.0), (time("23:02"), 0.0)]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_stranded_are_those_whom_that_one_change_would_rescue(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = Arc::new(Network::new(random_timetable(random)));
        let (plan, demand) = (random_plan(&network, random), random_demand(&network, random));
        let sweep = Sweep::new(Arc::clone(&network));
        let latest = sweep.latest(&plan);
        let missed: Vec<_> = Connections::new(&network).under(&network, &plan).into_iter().flatten().filter(|c| !c.is_made()).take(4).collect();
        let counts = stranded_by(&sweep, &plan, &latest, Scoring { demand: &demand, objective: Objective::Passengers }, &missed);
        prop_assert_eq!(counts.len(), missed.len());
        for (connection, count) in missed.iter().zip(counts) {
            let (mut known, mut rescued) = (std::collections::BTreeMap::new(), Passengers::ZERO);
            demand.for_each_row(&network, |row| {
                let with_it = || brute_force_with(&network, &plan, row.origin, row.destination, Some(connection));
                if !latest.serves(&row) && *known.entry((row.origin, row.destination)).or_insert_with(with_it) >= Some(row.time) {
                    rescued += row.passengers;
                }
            });
            prop_assert_eq!(count, rescued);
        }
    }

    #[test]
    fn a_journey_fails_exactly_once_its_latest_departure_has_passed(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = Network::new(random_timetable(random));
        let plan = random_plan(&network, random);
        let search = LabelSetting::new(&network, &plan);
        let labels = search.towards(random.choice(network.stations.ids()).unwrap());
        for origin in network.stations.ids().filter(|&origin| labels.departure(origin).is_some()) {
            let journey = labels.journey(origin).unwrap();
            prop_assert_eq!(Failure::of(&network, &plan, &journey, journey.departure()), None);
            match Failure::of(&network, &plan, &journey, journey.departure() + Duration::from_seconds(1)) {
                Some(Failure::Missed(connection)) => prop_assert!(!connection.is_made()),
                Some(Failure::Gone { by, .. }) => prop_assert_eq!(by.seconds(), 1),
                None => prop_assert!(false, "a second later, it must fail"),
            }
        }
    }
}
