//! Each method against a search through every journey.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;

use super::along::Hop;
use super::cheapest::PathQuery;
use super::cost::End;
use super::range_query::RangeQuery;
use super::ranking::Ranking;
use super::services::Services;
use super::tariff_tests::random_fares;
use super::ways::Static;
use crate::access::{Journey, Leg, Sweep};

use crate::model::{
    CallId, Costs, Duration, Id, Network, PatternCall, Period, Plan, StationId, Time, TripId, Weight,
    ZoneLink, network, queues, random_plan, random_timetable, seeded, time,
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

    /// Every journey by train from a station to any other, with no knowledge of queues. `keeps` is asked
    /// about each beginning, as a journey to where it has come.
    fn journeys(&self, origin: StationId, keeps: &dyn Fn(&Journey) -> bool) -> Vec<Journey> {
        let (network, plan) = (&*self.services.network, &self.services.plan);
        let mut legs = Vec::new();
        for (trip, own) in network.trips.entries() {
            for (board, alight) in own.calls.ids().flat_map(|a| own.calls.ids().map(move |b| (a, b))) {
                let (departure, arrival) =
                    (plan.departure(network, trip, board), plan.arrival(network, trip, alight));
                let leg = Leg { trip, board, alight, departure, arrival, stays_aboard: false };
                legs.extend((board < alight && own.calls[board].pickup).then_some(leg));
                legs.extend(
                    (board < alight && board == CallId::FIRST).then_some(Leg { stays_aboard: true, ..leg }),
                );
            }
        }
        let gets_off = |leg: &Leg| network.trips[leg.trip].calls[leg.alight].drop_off;
        let follows = |last: Option<&Leg>, next: &Leg| match last {
            None => !next.stays_aboard && network.links.walk_to(origin, next.platforms(network)[0]).is_some(),
            Some(last) if next.stays_aboard => {
                last.connection_to(next).stays_aboard(network) && last.arrival <= next.departure
            }
            Some(last) => {
                let walk = network.walk(last.platforms(network)[1], next.platforms(network)[0]);
                gets_off(last) && walk.is_some_and(|walk| last.arrival + walk <= next.departure)
            }
        };
        let (mut open, mut all) = (vec![Vec::new()], Vec::new());
        while let Some(before) = open.pop() {
            for next in legs.iter().filter(|next| follows(before.last(), next)) {
                let own = [&before[..], &[*next]].concat();
                let ends = network.links.destinations(next.platforms(network)[1]);
                let journeys =
                    ends.iter().map(|end| Journey::new(network, [origin, end.station], own.clone()));
                if keeps(&Journey::new(network, [origin, ends[0].station], own.clone())) {
                    all.extend(
                        journeys.filter(|journey| {
                            gets_off(next) && journey.destination != origin && keeps(journey)
                        }),
                    );
                    open.push(own);
                }
            }
        }
        all
    }

    fn places(&self, leg: &Leg) -> &[PatternCall] {
        leg.calls(&self.services.network)
    }

    fn is_loopless(&self, journey: &Journey) -> bool {
        let mut stations = vec![journey.origin];
        for places in journey.legs.iter().map(|leg| self.places(leg)) {
            let stays = usize::from(stations.last() == Some(&places[0].station));
            stations.extend(places.iter().skip(stays).map(|place| place.station));
        }
        stations.extend(Some(journey.destination).filter(|own| stations.last() != Some(own)));
        stations.iter().enumerate().all(|(at, station)| !stations[..at].contains(station))
    }

    fn reboards(legs: &[Leg]) -> bool {
        legs.iter().enumerate().any(|(at, leg)| legs[..at].iter().any(|other| other.trip == leg.trip))
    }

    /// A beginning may still stay aboard at its end, so only a whole journey is held to the first train there.
    fn makes_sense(&self, journey: &Journey, is_whole: bool) -> bool {
        let (network, plan, legs) = (&*self.services.network, &self.services.plan, &journey.legs);
        let ready = |at: usize| match at {
            0 => self.window[0] + (legs[0].departure - journey.departure()),
            _ => legs[at - 1].arrival + legs[at - 1].walk_to(network, &legs[at]),
        };
        let is_natural = |at: usize| {
            let (leg, pattern) = (legs[at], network.pattern_of(legs[at].trip));
            let runs_on_as = legs
                .get(at + 1)
                .filter(|next| next.stays_aboard)
                .map(|next| network.pattern_id_of(next.trip));
            let would_do = |&&trip: &&TripId| {
                plan.departure(network, trip, leg.board) >= ready(at)
                    && runs_on_as.is_none_or(|own| {
                        plan.runs_on(network, trip).any(|next| network.pattern_id_of(next) == own)
                    })
            };
            let is_first = |queue: &Vec<TripId>| queue.iter().find(would_do) == Some(&leg.trip);
            let boarded = legs[..at].iter().rposition(|leg| !leg.stays_aboard).unwrap();
            let came_by = |(call, place): (CallId, &PatternCall)| {
                call < leg.board
                    && place.boards
                    && place.platform == self.places(&legs[boarded])[0].platform
                    && plan.departure(network, leg.trip, call) >= ready(boarded)
            };
            (!is_whole && at + 1 == legs.len() || queues(network, plan, &pattern.trips).iter().any(is_first))
                && !pattern.calls.entries().any(came_by)
        };
        (self.window[0]..=self.window[1]).contains(&journey.departure())
            && self.is_loopless(journey)
            && !Self::reboards(legs)
            && (1..legs.len()).filter(|&at| !legs[at].stays_aboard).all(is_natural)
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
        let mut all = case.journeys(origin, &|journey| journey.departure() >= at);
        all.retain(|journey| journey.destination == destination);
        let order = |journey: &Journey| (journey.arrival(), journey.effort(&services.network));
        all.sort_by_key(order);
        for until in [Time::END, until] {
            all.retain(|journey| journey.departure() <= until);
            let quickest = services.earliest_in(RangeQuery { until, ..case.range() });
            prop_assert_eq!(quickest.as_ref().map(order), all.first().map(order));
            prop_assert!(quickest.is_none_or(|journey| all.contains(&journey)));
        }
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
        let mut sensible = case.journeys(case.pair.0, &|journey| case.makes_sense(journey, false));
        sensible.retain(|journey| journey.destination == case.pair.1 && case.makes_sense(journey, true));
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
        let patience = random.bool().then_some(costs.patience);
        let allowed = |journey: &Journey| case.is_loopless(journey) && !Case::reboards(&journey.legs) && journey.changes() <= usize::from(costs.most_changes);
        for origin in ends[0].stations() {
            let by_train = case.journeys(origin, &allowed);
            for leaves in (0..=costs.leave_within.steps_of(costs.interval)).map(|step| at + costs.interval * step) {
                let Some(link) = ends[0].link(origin, leaves) else { continue };
                let on_foot = network.stations.ids().filter_map(|to| Journey::on_foot(network, [origin, to], leaves + link));
                for journey in by_train.iter().cloned().chain(on_foot) {
                    let Some(last_link) = ends[1].link(journey.destination, journey.arrival()) else { continue };
                    let wait = journey.departure() - leaves - link;
                    if journey.arrival() + last_link <= by && wait >= Duration::ZERO && patience.is_none_or(|most| wait <= most) {
                        let known = best.entry(journey.directions(network)).or_insert(f64::MAX);
                        *known = known.min(case.services.breakdown(&journey, ends.each_ref(), [at, leaves]).unwrap().total(&costs));
                    }
                }
            }
        }
        let mut best: Vec<f64> = best.into_values().collect();
        best.sort_by(f64::total_cmp);
        for count in [1, 3] {
            let wanted: Vec<f64> = best.iter().copied().filter(|&cost| cost <= best[0] * 1.5 + 1e-8).take(count).collect();
            let (found, _) = case.services.cheapest(PathQuery { ends: ends.each_ref(), at, arrive_by: by, costs: &costs, patience }, count);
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

        if services.network.links.between(origin, destination).is_some() {
            prop_assert!(bands.len() == 1 && bands[0].journey.legs.is_empty());
            return Ok(());
        }
        let mut all = case.journeys(origin, &|journey| case.is_loopless(journey));
        all.retain(|journey| journey.destination == destination);
        let path = |journey: &Journey| journey.legs.iter().flat_map(|leg| case.places(leg).windows(2).map(|hop| (hop[0].platform, hop[1].platform))).collect::<Vec<Hop>>();
        for journey in &all {
            let band = bands.iter().find(|band| band.journey.departure() >= journey.departure()).unwrap();
            prop_assert!(band.usual_time <= fixed.usual_time([origin, destination], &path(journey)));
        }
        for band in bands.iter().take(bands.len().saturating_sub(1)) {
            prop_assert!(all.contains(&band.journey) && band.usual_time == fixed.usual_time([origin, destination], &path(&band.journey)));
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
            patience: None,
        },
        1,
    );
    assert_eq!(network.trips[found[0].0.legs[0].trip].id, "slow");
}
