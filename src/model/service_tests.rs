//! Plans that add, extend, cut and cancel trains.

use std::sync::Arc;

use proptest::prelude::*;

use super::*;

//   a ── b ── c ── d     Line r, with short turns at c, and late trains that run faster.
//             c ── e     Line s, on track of its own.
fn line() -> Arc<Network> {
    Arc::new(network(
        "r/0 peak: a 08:00, b 08:06-08:07, c 08:13-08:15, d 08:25
         r/0 one: a 22:40, b 22:44-22:45, c 22:48-22:49, d 22:53
         r/0 two: a 22:50, b 22:54-22:55, c 22:58-22:59, d 23:03
         r/0 three: a 23:00, b 23:04-23:05, c 23:08-23:09, d 23:13
         r/0 short: a 23:10, b 23:14-23:15, c 23:18
         r/1 back: d 23:00, c 23:05, b 23:09, a 23:13
         r/1 half: c 23:20, b 23:24, a 23:28
         s other: c 23:30, e 23:35",
    ))
}

/// Rows of `trip change key=value…`, where a change may also be a shift in minutes.
fn read(network: &Arc<Network>, text: &str) -> Result<Plan, (usize, String)> {
    let row = |line: &str| {
        let mut words = line.split_whitespace();
        let (trip, change) = (words.next().unwrap().to_string(), words.next().unwrap());
        let shift = change.parse().ok().map(Duration::minutes);
        let change = TripChange::ALL.into_iter().find(|own| own.name() == change);
        let mut row = StatedChange { trip, change, shift, ..StatedChange::default() };
        for (key, value) in words.map(|word| word.split_once('=').unwrap()) {
            match key {
                "like" => row.copy_of = Some(value.to_string()),
                "at" => row.departure = Some(time(value)),
                "from" => row.ends[0] = Some(value.to_string()),
                "to" => row.ends[1] = Some(value.to_string()),
                "skip" => row.skipped.push(value.to_string()),
                "down" => row.set_down_only.push(value.to_string()),
                _ => row.from_sequence = value.parse().ok(),
            }
        }
        row
    };
    Plan::from_stated(network, &Vec::from_iter(text.split(';').map(row)))
}

fn calls(network: &Network, plan: &Plan, id: &str) -> String {
    let call = |call: Call| {
        let marks = [(call.pickup, " no-pickup"), (call.drop_off, " no-drop-off")]
            .map(|own| if own.0 { "" } else { own.1 });
        let leaves = if call.arrival == call.departure {
            String::new()
        } else {
            format!("-{}", call.departure.brief())
        };
        format!("{} {}{leaves}{}", network.stops[call.stop].id, call.arrival.brief(), marks.concat())
    };
    Vec::from_iter(plan.calls(network, plan.trip_with_id(network, id).unwrap()).map(call)).join(", ")
}

fn broken(network: &Arc<Network>, rules: &Rules, text: &str) -> Vec<String> {
    let plan = read(network, text).unwrap();
    let violations = Limits::of(network, rules, &plan).violations(network, &plan);
    violations.iter().map(|own| own.describe(plan.network(network))).collect()
}

#[test]
fn each_change_gives_the_calls_and_the_running_that_it_says() {
    let network = &line();
    for (text, id, expected, minutes) in [
        ("short extend to=d", "short", "a 23:10, b 23:14-23:15, c 23:18-23:19, d 23:23", 5),
        ("half extend from=d", "half", "d 23:15, c 23:20, b 23:24, a 23:28", 5),
        ("three cut from=b to=c", "three", "b 23:05, c 23:08", -10),
        ("short 2 seq=2; short extend to=d", "short", "a 23:10, b 23:14-23:17, c 23:20-23:21, d 23:25", 5),
        ("half extend from=d; half 1 from=c", "half", "d 23:15, c 23:20-23:21, b 23:25, a 23:29", 5),
        ("new add like=three at=23:30 from=b", "new", "b 23:30, c 23:33-23:34, d 23:38", 8),
        ("new add like=short at=23:30 to=d", "new", "a 23:30, b 23:34-23:35, c 23:38-23:39, d 23:43", 13),
        (
            "new add like=three at=23:30 skip=b down=c",
            "new",
            "a 23:30, b 23:34 no-pickup no-drop-off, c 23:37-23:38 no-pickup, d 23:42",
            12,
        ),
        (
            "new add like=three at=23:30 down=all; three cancel",
            "new",
            "a 23:30, b 23:34-23:35 no-pickup, c 23:38-23:39 no-pickup, d 23:43",
            0,
        ),
    ] {
        let plan = read(network, text).unwrap();
        assert_eq!(
            (calls(network, &plan, id), plan.extra_running()),
            (expected.to_string(), Duration::minutes(minutes)),
            "{text}"
        );
    }
}

#[test]
fn a_bad_row_is_named_with_its_cause() {
    let network = &line();
    for (text, row, cause) in [
        ("one 1; short extend to=e", 1, "trip short cannot end at \"e\": no train runs on from c to there"),
        (
            "short extend to=b",
            0,
            "trip short cannot end at \"b\": it calls there already; to shorten it, use cut",
        ),
        ("short cut to=d", 0, "trip short cannot end at \"d\": it does not call there"),
        (
            "three cut from=c to=b",
            0,
            "trip three cannot end at \"b\": it must keep at least one of its published hops",
        ),
        ("short extend", 0, "say where trip short is to start or end, in from_stop or to_stop"),
        ("three cut to=c; three cut to=b", 1, "the end of trip three is changed twice"),
        ("three 5; three cancel", 0, "trip three is cancelled, and so can have no other change"),
        ("three cancel to=c", 0, "a row to cancel a trip has no use for to_stop"),
        (
            "two add like=three at=23:30",
            0,
            "there is already a trip two; give the added trip a new trip_id, or none",
        ),
        (
            "new add like=three",
            0,
            "an added trip needs a start_time, or a shift from the trip that it copies",
        ),
        ("new add like=three at=23:30 skip=d", 0, "the added trip does not pass \"d\" between its ends"),
        ("three cut to=b; three 1 seq=3", 1, "trip three does not call at that stop"),
    ] {
        assert_eq!(read(network, text), Err((row, cause.to_string())), "{text}");
    }
}

#[test]
fn the_rules_hold_for_new_and_cancelled_trains() {
    let network = &line();
    let mut rules = Rules::suggested(network);
    for legal in [
        "new add like=three at=23:12",
        "new add like=three at=22:55",
        "short extend to=d",
        "three cut to=c",
        "short cancel",
    ] {
        assert_eq!(broken(network, &rules, legal), [""; 0], "{legal}");
    }
    let one = |rules: &Rules, text: &str, part: &str| {
        let found = broken(network, rules, text);
        assert!(found.len() == 1 && found[0].contains(part), "{text}: {found:?}");
    };
    one(
        &rules,
        "new add like=three at=23:11",
        "(23:10 from a) must stay 2 min ahead of Line r to d (added, 23:11 from a) at a",
    );
    one(&rules, "new add like=three at=23:12 skip=b", "must stay 2 min ahead");
    one(&rules, "three cut to=b; short cancel", "ends at b, where no published train that goes its way does");
    one(&rules, "two cancel", "may grow to 15 min at most: missed by 5 min");
    assert_eq!(broken(network, &rules, "two cancel; new add like=two at=22:52"), [""; 0]);
    rules.finish_by.insert(network.line_of(TripId::new(0)), time("23:30"));
    one(&rules, "new add like=three at=23:20", "must finish by 23:30");
    rules.turning_stations.extend(network.stations.find(|station| station.id == "b"));
    assert_eq!(broken(network, &rules, "three cut to=b; short cancel"), [""; 0]);
}

#[test]
fn a_vehicle_cannot_be_sent_away_from_its_next_trip() {
    let mut timetable = line().timetable().clone();
    for trip in timetable.trips.iter_mut().filter(|trip| ["short", "half"].contains(&trip.id.as_str())) {
        trip.block = Some("7".to_string());
    }
    let network = &Arc::new(Network::new(timetable));
    let found = broken(network, &Rules::suggested(network), "short extend to=d");
    assert!(found.iter().any(|words| words.contains("ends at d, but its vehicle is to work")), "{found:?}");
    // It would be too late for it, too.
    assert!(found.iter().any(|words| words.contains("needs 2 min to turn round")), "{found:?}");
}

#[test]
fn an_added_train_takes_a_vehicle_that_no_published_train_needs() {
    let network = &line();
    let rows = "first add like=three at=23:20; second add like=three at=23:25; third add like=back at=23:40; fourth add like=half at=23:30";
    let plan = read(network, rows).unwrap();
    let vehicles = Vehicle::of_added_trains(network, &Rules::suggested(network), &plan);
    assert_eq!(
        Vec::from_iter(vehicles.iter().map(|vehicle| vehicle.describe(network, &plan))),
        [
            "could be worked by the train that ends at a at 23:13; it works on, and ends the night at a at 23:53",
            "needs one more vehicle at a; it ends the night at d at 23:38",
            "could be worked by the added train that ends at d at 23:33; it ends the night at a at 23:53",
            "needs one more vehicle at c; it ends the night at a at 23:38",
        ]
    );
}

#[test]
fn a_cancelled_train_lengthens_a_gap_and_a_later_train_none() {
    let network = &line();
    let gap = |text: &str| {
        let gap = GrownGap::longest(network, &Plan::default(), &read(network, text).unwrap());
        gap.map(|gap| [gap.before, gap.length].map(|length| length.as_minutes()))
    };
    assert_eq!(gap("two cancel"), Some([10.0, 20.0]));
    assert_eq!(gap("two cancel; new add like=two at=22:53"), Some([10.0, 13.0]));
    assert_eq!(gap("new add like=three at=23:59; short extend to=d"), None);
}

/// Compares each new hop with every other hop, at both of its ends.
fn too_close_plainly(network: &Network, plan: &Plan, headway: Duration) -> bool {
    let hops = Vec::from_iter(network.running_trips().flat_map(|trip| network.hops(trip)));
    let stops =
        |hop: TripCall| [hop.call, hop.call.next()].map(|call| network.trips[hop.trip].calls[call].stop);
    let times = |hop: TripCall| {
        [plan.departure(network, hop.trip, hop.call), plan.arrival(network, hop.trip, hop.call.next())]
    };
    let pairs = hops.iter().flat_map(|&a| hops.iter().map(move |&b| (a, b)));
    pairs.filter(|&(a, b)| a.trip != b.trip && network.is_new_hop(a)).any(|(a, b)| {
        let shares = |end: usize| {
            let place = |hop| (network.stops[stops(hop)[end]].station, network.direction_of(hop.trip));
            stops(a) == stops(b) || place(a) == place(b)
        };
        let mut leads =
            Vec::from_iter((0..2).filter(|&end| shares(end)).map(|end| times(b)[end] - times(a)[end]));
        // Nor may one overtake the other at the station before.
        if let [Some(before_a), Some(before_b)] =
            [a, b].map(|hop| Some(TripCall { call: hop.call.previous()?, ..hop }))
        {
            let place =
                |hop: TripCall| (network.stops[stops(hop)[1]].station, network.direction_of(hop.trip));
            let is_shared = stops(before_a) == stops(before_b) || place(before_a) == place(before_b);
            if shares(0)
                && is_shared
                && network.is_new_hop(before_a)
                && network.is_new_hop(before_b) == network.is_new_hop(b)
            {
                leads.push(times(before_b)[1] - times(before_a)[1]);
            }
        }
        !leads.iter().all(|&lead| lead >= headway) && !leads.iter().all(|&lead| lead <= -headway)
    })
}

#[test]
fn new_trains_are_too_close_exactly_when_some_two_hops_are() {
    let mut outcomes = [0; 2];
    for seed in 0..seeded(400).cases.into() {
        let random = &mut fastrand::Rng::with_seed(seed);
        let published = &Arc::new(Network::new(random_timetable(random)));
        let (plan, headway) =
            (random_service_plan(published, random), Duration::from_seconds(random.i32(1..130)));
        let network = plan.network(published);
        let is_too_close = !clearances(network, &plan, headway, Duration::ZERO).is_empty();
        assert_eq!(is_too_close, too_close_plainly(network, &plan, headway), "seed {seed}");
        outcomes[usize::from(is_too_close)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 60), "{outcomes:?}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_plan_is_the_same_once_stated_and_read(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = &Arc::new(Network::new(random_timetable(random)));
        let plan = random_service_plan(network, random);
        prop_assert_eq!(Plan::from_stated(network, &plan.stated(network)), Ok(plan.clone()));

        let running = |network: &Network, plan: &Plan| {
            let of_trip = |trip: TripId| {
                let held = if network.is_added(trip) { plan.of(trip).total_hold() } else { Duration::ZERO };
                network.trips[trip].finish() - network.trips[trip].start() + held
            };
            network.running_trips().map(of_trip).sum::<Duration>()
        };
        prop_assert_eq!(plan.extra_running(), running(plan.network(network), &plan) - running(network, &Plan::default()));
    }

    #[test]
    fn taking_each_differing_train_turns_one_plan_into_another(seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let network = &Arc::new(Network::new(random_timetable(random)));
        let [mut plan, other] = [0; 2].map(|_| random_service_plan(network, random));
        prop_assert_eq!(differences(network, &plan, &other).is_empty(), plan == other);
        for trip in Vec::from_iter(plan.service().added_trips(network)).into_iter().rev() {
            if other.counterpart(network, &plan, trip).is_none() {
                plan.cancel(network, trip);
            }
        }
        for trip in network.trips.ids().chain(other.service().added_trips(network)) {
            plan.take_train(network, &other, trip);
        }
        prop_assert_eq!(differences(network, &plan, &other), []);
    }
}

#[test]
fn the_train_ahead_follows_into_the_gap_of_a_cancelled_one() {
    let network = &line();
    let plan = read(network, "two cancel").unwrap();
    let limits = Limits::of(network, &Rules::suggested(network), &plan);
    let followed = limits.with_followers(network, plan.clone());
    assert_eq!(Ok(&followed), read(network, "two cancel; one 5").as_ref());
    assert_eq!(
        (limits.violations(network, &followed), limits.without_followers(network, &followed)),
        (Vec::new(), plan)
    );
}

#[test]
fn an_added_train_that_comes_too_late_breaks_no_connection() {
    let network = &line();
    let (connections, published) = (Connections::new(network), Plan::default());
    let broken = |text: &str| {
        let [before, after] =
            [&published, &read(network, text).unwrap()].map(|plan| connections.under(network, plan));
        Connections::flipped(&before, &after).iter().filter(|own| !own.is_made()).count()
    };
    assert_eq!(
        [broken("new add like=three at=23:30"), broken("new add like=three at=23:30; short 15")],
        [0, 1]
    );
}

#[test]
fn a_train_is_extended_from_a_station_at_which_others_reverse() {
    let network = &Arc::new(network(
        "r/0 through: a 23:00, b 23:05, b 23:07, c 23:12
         r/0 short: a 23:10, b 23:15
         r/1 back: c 23:00, b 23:05, a 23:10",
    ));
    assert_eq!(
        calls(network, &read(network, "short extend to=c").unwrap(), "short"),
        "a 23:10, b 23:15, c 23:20"
    );
}
