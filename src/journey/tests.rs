//! Each method against a search through every journey.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;

use super::cheapest::PathQuery;
use super::cost::End;
use super::range_query::RangeQuery;
use super::ranking::Ranking;
use super::services::Services;
use super::tariff_tests::random_fares;
use super::ways::{Hop, Static};
use crate::access::{Journey, Leg, Sweep};

use crate::model::{
    CallId, Costs, Duration, Id, KeptConnection, Network, PatternCall, Period, Plan, StationId, Time,
    TripCall, TripId, Weight, ZoneLink, network, queues, random_plan, random_timetable, seeded, time,
};

struct Case {
    services: Services,
    pair: (StationId, StationId),
    window: [Time; 2],
}

/// With `moving`, every hop takes some time, so that the journeys can be counted.
fn case(random: &mut Rng, moving: bool) -> Case {
    let mut timetable = random_timetable(random);
    for (at, call) in timetable
        .trips
        .iter_mut()
        .flat_map(|trip| trip.calls.iter_mut().zip(0..).map(|(call, at)| (at, call)))
    {
        let by = Duration::from_seconds(if moving { at * 60 } else { 0 });
        (call.arrival, call.departure) = (call.arrival + by, call.departure + by);
    }
    let stations = timetable.stations.len();
    timetable.fares = random_fares(&timetable, random);
    let network = Arc::new(Network::new(timetable));
    let (origin, at) = (random.usize(..stations), Time::at(22, 55 + random.i32(0..15)));
    let pair = (StationId::new(origin), StationId::new((origin + random.usize(1..stations)) % stations));
    Case {
        services: Services::new(Arc::clone(&network), random_plan(&network, random)),
        pair,
        window: [at, at + Duration::minutes(random.i32(0..25))],
    }
}

impl Case {
    fn range(&self) -> RangeQuery {
        RangeQuery {
            origin: self.pair.0,
            destination: self.pair.1,
            at: self.window[0],
            until: self.window[1],
        }
    }

    /// Every journey from a station, with no knowledge of queues.
    fn journeys(&self, origin: StationId, keeps: &dyn Fn(&[Leg]) -> bool) -> Vec<Journey> {
        let (network, plan) = (&*self.services.network, &self.services.plan);
        let mut rides = Vec::new();
        for (trip, own) in network.trips.entries() {
            for (board, alight) in own.calls.ids().flat_map(|a| own.calls.ids().map(move |b| (a, b))) {
                let (departure, arrival) =
                    (plan.departure(network, trip, board), plan.arrival(network, trip, alight));
                if board < alight && own.calls[board].pickup && own.calls[alight].drop_off {
                    rides.push(Leg { trip, board, alight, departure, arrival, stays_aboard: false });
                }
            }
        }
        let mut all: Vec<Vec<Leg>> = rides
            .iter()
            .filter(|leg| network.call(leg.trip, leg.board).station == origin)
            .map(|&leg| vec![leg])
            .filter(|legs| keeps(legs))
            .collect();
        for done in 0.. {
            let Some(legs) = all.get(done).cloned() else { break };
            let last = legs[legs.len() - 1];
            let follows = |next: &&Leg| {
                KeptConnection {
                    from: TripCall::new(last.trip, last.alight),
                    to: TripCall::new(next.trip, next.board),
                }
                .walk(network)
                .is_some_and(|walk| last.arrival + walk <= next.departure)
            };
            all.extend(
                rides
                    .iter()
                    .filter(follows)
                    .map(|&next| [&legs[..], &[next]].concat())
                    .filter(|legs| keeps(legs)),
            );
        }
        all.into_iter().map(|legs| Journey { legs }).collect()
    }

    fn ends_at(&self, journey: &Journey) -> StationId {
        journey.legs.last().map(|leg| self.services.network.call(leg.trip, leg.alight).station).unwrap()
    }

    fn places(&self, leg: &Leg) -> &[PatternCall] {
        &(*self.services.network.pattern_of(leg.trip).calls)[leg.board.index()..=leg.alight.index()]
    }

    fn is_loopless(&self, legs: &[Leg]) -> bool {
        let mut stations = Vec::new();
        for places in legs.iter().map(|leg| self.places(leg)) {
            let stays = usize::from(stations.last() == Some(&places[0].station));
            stations.extend(places.iter().skip(stays).map(|place| place.station));
        }
        stations.iter().enumerate().all(|(at, station)| !stations[..at].contains(station))
    }

    fn reboards(legs: &[Leg]) -> bool {
        legs.iter().enumerate().any(|(at, leg)| legs[..at].iter().any(|other| other.trip == leg.trip))
    }

    fn makes_sense(&self, legs: &[Leg]) -> bool {
        let (network, plan) = (&*self.services.network, &self.services.plan);
        let ready = |at: usize| {
            if at == 0 {
                self.window[0]
            } else {
                legs[at - 1].arrival + legs[at - 1].walk_to(network, &legs[at])
            }
        };
        let is_natural = |at: usize| {
            let (leg, pattern) = (legs[at], network.pattern_of(legs[at].trip));
            let is_first = |queue: &Vec<TripId>| {
                queue.iter().find(|&&trip| plan.departure(network, trip, leg.board) >= ready(at))
                    == Some(&leg.trip)
            };
            let came_by = |(call, place): (CallId, &PatternCall)| {
                call < leg.board
                    && place.boards
                    && place.platform == self.places(&legs[at - 1])[0].platform
                    && plan.departure(network, leg.trip, call) >= ready(at - 1)
            };
            queues(network, plan, &pattern.trips).iter().any(is_first)
                && !pattern.calls.entries().any(came_by)
        };
        (self.window[0]..=self.window[1]).contains(&legs[0].departure)
            && self.is_loopless(legs)
            && !Self::reboards(legs)
            && (1..legs.len()).all(is_natural)
    }
}

fn arrivals(journeys: &[Journey]) -> Vec<Time> {
    journeys.iter().map(Journey::arrival).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn earliest_arrivals_are_those_of_every_journey(seed: u64) {
        let case = case(&mut Rng::with_seed(seed), true);
        let (services, (origin, destination), [at, until]) = (&case.services, case.pair, case.window);
        let mut all = case.journeys(origin, &|legs| legs[0].departure >= at);
        all.retain(|journey| case.ends_at(journey) == destination);
        all.sort_by_key(|journey| (journey.arrival(), journey.legs.len()));
        let quickest = services.earliest(origin, destination, at);
        prop_assert_eq!(quickest.as_ref().map(|j| (j.arrival(), j.legs.len())), all.first().map(|j| (j.arrival(), j.legs.len())));
        prop_assert!(quickest.is_none_or(|journey| all.contains(&journey)));

        all.retain(|journey| journey.departure() <= until);
        for mut model in [Ranking::time_dependent(services), Ranking::time_expanded(services)] {
            for count in [1, 40] {
                let found = model.earliest(case.range(), count);
                prop_assert_eq!(arrivals(&found), arrivals(&all[..all.len().min(count)]));
                prop_assert!(found.iter().enumerate().all(|(at, journey)| all.contains(journey) && !found[..at].contains(journey)));
            }
        }
    }

    #[test]
    fn the_two_models_agree_where_hops_take_no_time(seed: u64) {
        let Case { services, pair, window } = case(&mut Rng::with_seed(seed), false);
        let [dependent, expanded] = [Ranking::time_dependent(&services), Ranking::time_expanded(&services)].map(|mut model| arrivals(&model.earliest(RangeQuery { origin: pair.0, destination: pair.1, at: window[0], until: Time::END }, 20)));
        prop_assert_eq!(dependent.first().copied(), services.earliest(pair.0, pair.1, window[0]).map(|journey| journey.arrival()));
        prop_assert_eq!(dependent, expanded);
    }

    #[test]
    fn the_filter_keeps_exactly_the_journeys_that_make_sense_and_differ(seed: u64) {
        let case = case(&mut Rng::with_seed(seed), seed % 2 == 0);
        let mut sensible = case.journeys(case.pair.0, &|legs| case.makes_sense(legs));
        sensible.retain(|journey| case.ends_at(journey) == case.pair.1);
        let key = |journey: &Journey| (journey.arrival(), journey.directions(&case.services.network), journey.departure());
        let keys: std::collections::BTreeSet<_> = sensible.iter().map(key).collect();
        let unbeaten = keys.iter().filter(|&own| !keys.iter().any(|other| other != own && other.1 == own.1 && other.0 <= own.0 && other.2 >= own.2));
        let (found, is_complete) = case.services.distinct(case.range(), 1000);
        let mut found_keys: Vec<_> = found.iter().map(key).collect();
        found_keys.sort();
        prop_assert_eq!(found_keys, unbeaten.cloned().collect::<Vec<_>>());
        prop_assert!(is_complete && found.iter().all(|journey| sensible.contains(journey)));
        prop_assert_eq!(arrivals(&case.services.distinct(case.range(), 2).0), arrivals(&found[..found.len().min(2)]));
    }

    #[test]
    fn the_best_paths_are_the_cheapest_of_every_journey(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let case = case(random, seed % 2 == 0);
        let (network, at, mut costs) = (&*case.services.network, case.window[0], Costs::default());
        for weight in Weight::ALL {
            let _ = costs.set(weight, [0.0, 0.3, 1.0, 1.0, 1.8, 4.0][random.usize(..6)]);
        }
        (costs.most_changes, costs.leave_within) = (random.u8(..4), Duration::minutes(random.i32(0..2) * 12));
        (costs.interval, costs.patience) = (Duration::minutes(4), Duration::minutes(random.i32(2..8)));
        let mut ends = [case.pair.0, case.pair.1].map(|station| End::station(network, station));
        for end in ends.iter_mut().filter(|_| seed % 3 == 0) {
            let busy = Period { start: Time::at(23, 3), end: Time::at(23, 12) };
            let station = random.choice(network.stations.ids()).unwrap();
let time = Duration::minutes(random.i32(0..6));
end.links.insert(0, ZoneLink { station, time, period: random.bool().then_some(busy) });
        }
        let by = if random.bool() { Time::END } else { Time::at(23, 25) };

        let mut best = BTreeMap::<_, f64>::new();
        let allowed = |legs: &[Leg]| case.is_loopless(legs) && !Case::reboards(legs) && legs.len() <= usize::from(costs.most_changes) + 1;
        for (origin, journey) in ends[0].stations().into_iter().flat_map(|origin| case.journeys(origin, &allowed).into_iter().map(move |journey| (origin, journey))) {
            for leaves in (0..=costs.leave_within.steps_of(costs.interval)).map(|step| at + costs.interval * step) {
                let Some(parts) = case.services.breakdown(&journey, ends.each_ref(), [at, leaves]) else {
                    prop_assert!(ends[0].link(origin, leaves).is_none() || ends[1].link(case.ends_at(&journey), journey.arrival()).is_none());
                    continue;
                };
                let wait = journey.departure() - leaves - ends[0].link(origin, leaves).unwrap();
                let is_in_time = journey.arrival() + ends[1].link(case.ends_at(&journey), journey.arrival()).unwrap() <= by;
                if is_in_time && wait >= Duration::ZERO && (wait <= costs.patience || costs.leave_within == Duration::ZERO) {
                    let known = best.entry(journey.directions(network)).or_insert(f64::MAX);
                    *known = known.min(parts.total(&costs));
                }
            }
        }
        let mut best: Vec<f64> = best.into_values().collect();
        best.sort_by(f64::total_cmp);
        for count in [1, 3] {
            let wanted: Vec<f64> = best.iter().copied().filter(|&cost| cost <= best[0] * 1.5 + 1e-8).take(count).collect();
            let (found, _) = case.services.cheapest(PathQuery { ends: ends.each_ref(), at, arrive_by: by, costs: &costs }, count);
            let found: Vec<f64> = found.iter().map(|found| found.1.total(&costs)).collect();
            prop_assert!(found.len() == wanted.len() && found.iter().zip(&wanted).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?} {wanted:?}");
        }
    }

    #[test]
    fn each_band_is_the_quickest_way_that_is_still_open(seed: u64) {
        let case = case(&mut Rng::with_seed(seed), seed % 2 == 0);
        let (services, (origin, destination)) = (&case.services, case.pair);
        let (bands, fixed) = (services.last_ways(origin, destination), Static::new(services));
        let latest = Sweep::new(Arc::clone(&services.network)).latest(&services.plan).departure(origin, destination);
        prop_assert_eq!(bands.last().map(|band| band.journey.departure()), latest);
        prop_assert!(bands.is_sorted_by(|a, b| a.journey.departure() < b.journey.departure() && a.usual_time < b.usual_time));

        let mut all = case.journeys(origin, &|legs| case.is_loopless(legs));
        all.retain(|journey| case.ends_at(journey) == destination);
        let path = |journey: &Journey| journey.legs.iter().flat_map(|leg| case.places(leg).windows(2).map(|hop| (hop[0].platform, hop[1].platform))).collect::<Vec<Hop>>();
        for journey in &all {
            let band = bands.iter().find(|band| band.journey.departure() >= journey.departure()).unwrap();
            prop_assert!(band.usual_time <= fixed.usual_time(&path(journey)));
        }
        for band in bands.iter().take(bands.len().saturating_sub(1)) {
            prop_assert!(all.contains(&band.journey) && band.usual_time == fixed.usual_time(&path(&band.journey)));
        }
    }
}

#[test]
fn a_later_slower_train_of_the_same_line_can_be_the_best() {
    let network = Arc::new(network(
        "A/0 quick: w 23:00, x 23:02
         A/0 slow: w 23:01, x 23:20
         B/0 b: x 23:23, s 23:30",
    ));
    let ends = ["w", "s"].map(|name| End::find(&network, &[], name).unwrap());
    let services = Services::new(Arc::clone(&network), Plan::default());
    let (found, _) = services.cheapest(
        PathQuery {
            ends: ends.each_ref(),
            at: time("23:00"),
            arrive_by: Time::END,
            costs: &Costs::default(),
        },
        1,
    );
    assert_eq!(network.trips[found[0].0.legs[0].trip].id, "slow");
}
