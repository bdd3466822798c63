use super::demand::Passengers;
use super::ids::{CallId, Id, LineId, TripId};
use super::network::Network;
use super::plan::{Connections, Limits, Plan, Rules};
use super::testing::{network, time, timetable};
use super::time::{Duration, Time};

fn ids(network: &Network, trips: impl IntoIterator<Item = TripId>) -> String {
    trips.into_iter().map(|trip| network.trips[trip].id.as_str()).collect::<Vec<_>>().join(" ")
}

fn direction_names(network: &Network) -> Vec<String> {
    network.directions.ids().map(|direction| network.direction_name(direction)).collect()
}

#[test]
fn typed_night_times_belong_to_the_end_of_the_day() {
    for typed in ["00:20", "24:20", "0:20:00", "12:20 AM", "12:20 a.m.", "24：20", "２４：２０"] {
        assert_eq!(Time::parse_typed(typed), Ok(Time::at(24, 20)), "{typed}");
    }
    assert_eq!(Time::parse_typed("11:05 PM"), Ok(Time::at(23, 5)));
    assert_eq!(Time::parse_typed("12:05 pm"), Ok(Time::at(12, 5)));
    assert_eq!(Time::parse("00:20:00"), Some(Time::at(0, 20)), "a feed means what it says");
    for bad in ["25:61", "23", "23:5", "23:05:", "-1:00", "13:00 PM", "1234:00", ""] {
        assert!(Time::parse_typed(bad).is_err(), "{bad}");
    }
}

#[test]
fn figures_are_worded_for_people() {
    assert_eq!(time("25:10:00").brief(), "25:10");
    assert_eq!(Duration::from_seconds(-90).signed(), "−1 min 30 s");
    assert_eq!(Passengers::whole(100_522).to_string(), "100,522");
    assert_eq!(Passengers::from_thousandths(1_234_560).signed(), "+1,234.6");
}

#[test]
fn a_duration_never_looks_like_a_clock_time() {
    let worded = [
        (0, "0 min", "0 min"),
        (45, "45 s", "+45 s"),
        (240, "4 min", "+4 min"),
        (510, "8 min 30 s", "+8m 30s"),
        (-1050, "−17 min 30 s", "−17m 30s"),
        (3900, "1 h 5 min", "+1h 5m"),
    ];
    for (seconds, whole, compact) in worded {
        let duration = Duration::from_seconds(seconds);
        assert_eq!((&*duration.to_string(), &*duration.signed_compact()), (whole, compact));
    }
}

#[test]
fn a_duration_is_read_in_every_spelling() {
    for duration in (-8000..8000).step_by(7).map(Duration::from_seconds) {
        for text in [duration.to_string(), duration.signed(), duration.compact(), duration.with_colon()] {
            assert_eq!(Duration::parse_typed(&text), Some(duration), "{text}");
        }
    }
    let typed = [("8.5", 510), ("8,5", 510), ("8m30", 510), ("1 H 5", 3900), ("90 sec", 90), ("-0:30", -30)];
    for (text, seconds) in typed {
        assert_eq!(Duration::parse_typed(text), Some(Duration::from_seconds(seconds)), "{text}");
    }
    for bad in ["", "-", "min", "8 30", "30 s 8 min", "30 s 8", "1:02:03", "5 km", "nan", "1e3", "1.2.3"] {
        assert_eq!(Duration::parse_typed(bad), None, "{bad}");
    }
}

#[test]
fn a_route_for_each_direction_and_branch_makes_one_line() {
    // a - b - c - d     and     x - c - y
    //          \ e
    let network = network(
        "Red_1 t1: a 23:00, b 23:02, c 23:04, d 23:06
         Red_2 t2: d 23:00, c 23:02, b 23:04, a 23:06
         Red_3 t3: e 23:05, c 23:07, b 23:09, a 23:11
         Blue_1 t4: x 23:00, c 23:02, y 23:04
         Blue_2 t5: y 23:00, c 23:02, x 23:04",
    );
    assert_eq!(
        direction_names(&network),
        ["Red towards d", "Red towards a", "Blue towards y", "Blue towards x"]
    );
    let interchanges: Vec<&str> = network
        .stations
        .ids()
        .filter(|&s| network.is_interchange(s))
        .map(|s| network.station_name(s))
        .collect();
    assert_eq!(interchanges, ["c"]);
}

#[test]
fn two_way_routes_on_shared_track_stay_apart() {
    let network = network(
        "A a1: p 23:00, q 23:02, r 23:04, s 23:06
         A a2: s 23:00, r 23:02, q 23:04, p 23:06
         C c1: p 23:03, q 23:05, r 23:07, t 23:09
         C c2: t 23:03, r 23:05, q 23:07, p 23:09",
    );
    assert_eq!(network.lines.len(), 2);
    assert_eq!(
        network.stations.ids().filter(|&station| network.is_interchange(station)).count(),
        1,
        "only where they part"
    );
}

const SHORT_TURNS: &str = "
    L/0 peak: a 08:00, b 08:02, depot 08:04
    L/0 earlier: a 22:50, b 22:52, c 22:54, d 22:56
    L/0 full: a 23:00, b 23:02, c 23:04, d 23:06
    L/0 short1: a 23:05, b 23:07, c 23:09
    L/0 short2: a 23:10, b 23:12, c 23:14
    L/1 back: d 23:00, c 23:02, b 23:04, a 23:06";

#[test]
fn last_trains_include_short_turns_and_leave_out_peak_patterns() {
    let network = network(SHORT_TURNS);
    assert_eq!(ids(&network, network.last_trains.iter().flatten().copied()), "full short2 back");
    let groups: Vec<String> =
        Rules::suggested(&network).groups.iter().map(|group| ids(&network, group.trips.clone())).collect();
    assert_eq!(groups, ["full short1 short2", "back"]);
}

#[test]
fn extra_minutes_count_a_group_once_and_earn_nothing_back() {
    let network = network(SHORT_TURNS);
    let trip = |id| network.find_trip(id).unwrap();
    let mut plan = Plan::default();
    for id in ["full", "short1", "short2"] {
        plan.set_shift(trip(id), Duration::minutes(4));
    }
    plan.set_hold(trip("short2"), CallId::new(1), Duration::minutes(1));
    plan.set_shift(trip("back"), Duration::minutes(-3));
    plan.set_shift(trip("earlier"), Duration::minutes(2));
    assert_eq!(Rules::suggested(&network).extra(&network, &plan), Duration::minutes(7));
    let times: Vec<String> = plan
        .calls(&network, trip("short2"))
        .map(|call| format!("{}-{}", call.arrival.brief(), call.departure.brief()))
        .collect();
    assert_eq!(times, ["23:14-23:14", "23:16-23:17", "23:19-23:19"]);
}

#[test]
fn shifting_a_daytime_train_spends_no_extra_minutes() {
    let network = network(
        "L/0 morning: a 08:00, b 08:05
         L/0 evening: a 22:00, b 22:05
         L/0 last: a 23:00, b 23:05",
    );
    let mut plan = Plan::default();
    for (id, minutes) in [("morning", 1), ("evening", 2), ("last", 4)] {
        plan.set_shift(network.find_trip(id).unwrap(), Duration::minutes(minutes));
    }
    assert_eq!(Rules::suggested(&network).extra(&network, &plan), Duration::minutes(6));
}

#[test]
fn broken_rules_are_named_in_a_planners_words() {
    let mut timetable = timetable(
        "L/0 ahead: a 23:00, b 23:05
         L/0 behind: a 23:01, b 23:06
         L/1 back: b 23:12, a 23:17",
    );
    for trip in timetable.trips.iter_mut().skip(1) {
        trip.block = Some("one vehicle".to_string());
    }
    let network = Network::new(timetable);
    let mut rules = Rules::suggested(&network);
    let broken = |rules: &Rules, id: &str, minutes: i32| {
        let mut plan = Plan::default();
        plan.set_shift(network.find_trip(id).unwrap(), Duration::minutes(minutes));
        let violations = Limits::new(&network, rules).violations(&network, &plan);
        violations.into_iter().map(|violation| violation.describe(&network)).collect::<Vec<_>>()
    };
    assert_eq!(broken(&rules, "behind", 3), [""; 0], "the published headway of one minute may stay");
    assert_eq!(
        broken(&rules, "behind", 4),
        [
            "Line L to b (23:01 from a) needs 3 min to turn round and run as Line L to a (23:12 from b): missed by 1 min"
        ]
    );
    assert_eq!(
        broken(&rules, "ahead", 2),
        [
            "Line L to b (23:00 from a) must stay 1 min ahead of Line L to b (23:01 from a) at a: missed by 2 min"
        ]
    );
    rules.finish_by.insert(LineId::new(0), time("23:30"));
    rules.budget = Some(Duration::minutes(10));
    assert_eq!(
        broken(&rules, "back", 16),
        [
            "Line L to a (23:12 from b) is shifted +16 min, but its window is 0 min to +15 min in steps of 1 min",
            "Line L to a (23:12 from b) must finish by 23:30, when Line L closes: missed by 3 min",
            "the plan takes 16 extra minutes, but the budget is 10",
        ]
    );
}

#[test]
fn connections_follow_the_plan() {
    let network = network(
        "A a1: w 23:00, x 23:10, e 23:20
         B b1: n 23:00, x 23:11:30, s 23:20",
    );
    let connections = Connections::new(&network);
    let published = connections.under(&network, &Plan::default());
    assert_eq!(
        published[0].unwrap().describe(&network),
        "Line A towards e misses Line B towards s at x by 1 min 30 s"
    );
    let mut plan = Plan::default();
    plan.set_hold(network.find_trip("b1").unwrap(), CallId::new(1), Duration::minutes(2));
    let flipped = Connections::flipped(&published, &connections.under(&network, &plan));
    let flipped: Vec<String> = flipped.iter().map(|connection| connection.describe(&network)).collect();
    assert_eq!(flipped, ["Line A towards e meets Line B towards s at x with 30 s to spare"]);
}
