//! Merging results, and the stranded against plain recomputation.

use std::sync::Arc;

use super::opening::Planner;
use super::scenario::Scenario;
use crate::access::Objective;
use crate::files::{OpenOptions, Source};
use crate::model::{
    CallId, Connection, Connections, Demand, Duration, IdVec, Network, Passengers, Plan, PlatformId,
    StationId, Steps, Time, TripCall, TripId, random_demand, random_plan, random_timetable, timetable,
};
use crate::project::Project;

fn scenario(project: Project) -> Scenario {
    Planner::of(project).scenario(Objective::Passengers)
}

/// `day` and `ahead` are in no group. `last` and `other` are last trains.
fn two_lines() -> Scenario {
    scenario(Project::new(timetable(
        "red day: a 12:00, b 12:10
         red ahead: a 22:50, b 23:00
         red last: a 23:00, b 23:10
         blue other: b 23:05, c 23:15",
    )))
}

fn shifted(scenario: &Scenario, shifts: &[(&str, i32)]) -> Plan {
    let mut plan = Plan::default();
    for &(id, minutes) in shifts {
        plan.set_shift(scenario.network().trip_with_id(id).unwrap(), Duration::minutes(minutes));
    }
    plan
}

#[test]
fn a_result_and_later_changes_to_other_trips_both_hold() {
    let city = two_lines();
    let plan = |shifts: &[_]| shifted(&city, shifts);
    let start = plan(&[("last", 2), ("ahead", 1)]);
    let result = plan(&[("ahead", 1), ("other", 5)]);
    let now = city.clone().with_plan(plan(&[("last", 2), ("day", 3), ("other", 5)]));
    assert_eq!(now.merge(&[start], &result).unwrap(), plan(&[("day", 3), ("other", 5)]));
}

#[test]
fn a_result_takes_the_place_of_the_start_that_the_plan_is_nearest_to() {
    let city = two_lines();
    let plan = |shifts: &[_]| shifted(&city, shifts);
    let starts = [Plan::default(), plan(&[("last", 2), ("other", 7)])];
    let now = city.clone().with_plan(plan(&[("last", 2), ("other", 7), ("day", 3)]));
    assert_eq!(now.merge(&starts, &plan(&[("other", 5)])).unwrap(), plan(&[("other", 5), ("day", 3)]));
}

#[test]
fn a_merge_is_refused_with_its_reason() {
    let mut city = two_lines();
    let why = |city: &Scenario, now: &[_], result: &[_]| {
        let now = city.clone().with_plan(shifted(city, now));
        now.merge(&[Plan::default()], &shifted(city, result)).unwrap_err().to_string()
    };
    assert!(why(&city, &[("ahead", 1)], &[("ahead", 2)]).contains("(22:50 from a), which you have changed"));

    for group in city.rules.groups.iter_mut() {
        group.window.earliest = Duration::minutes(-5);
    }
    assert!(why(&city, &[("ahead", 5)], &[("last", -5)]).contains("must stay 2 min ahead"));
    city.rules.budget = Some(Duration::minutes(6));
    assert!(why(&city, &[("last", 4)], &[("other", 4)]).contains("the budget is 6"));

    for group in city.rules.groups.iter_mut() {
        group.locked = true;
    }
    assert!(why(&city, &[], &[("other", 4)]).contains("which you have locked"));
}

#[test]
fn a_rule_that_was_broken_already_does_not_stop_a_merge() {
    let city = two_lines();
    let now = city.clone().with_plan(shifted(&city, &[("last", 40), ("ahead", 35)]));
    assert!(!now.violations(&now.plan).is_empty());
    let merged = now.merge(&[Plan::default()], &shifted(&city, &[("other", 4)])).unwrap();
    assert_eq!(merged, shifted(&city, &[("last", 40), ("ahead", 35), ("other", 4)]));
}

#[test]
fn followers_are_found_again_after_a_merge_and_are_not_fixed_trips() {
    let city = two_lines();
    let now = city.clone().with_plan(shifted(&city, &[("ahead", 1), ("day", 3)]));
    let result = shifted(&city, &[("last", 12), ("ahead", 7)]);
    assert_eq!(
        now.merge(&[Plan::default()], &result).unwrap(),
        shifted(&city, &[("last", 12), ("ahead", 7), ("day", 3)])
    );
    assert!(city.has_same_fixed_trips(&result) && !now.has_same_fixed_trips(&result));
}

/// The latest boarding at each platform that leads to a destination: every trip is tried until nothing
/// changes. The train of a `granted` connection waits for everyone who gets off at its platform.
fn plain_boardings(
    network: &Network,
    trips: &[TripId],
    destination: StationId,
    granted: Option<&Connection>,
) -> IdVec<PlatformId, Time> {
    let platform = |TripCall { trip, call }| network.call(trip, call).platform;
    let mut latest = IdVec::filled(network.platforms.len(), Time::NEVER);
    let mut leads_from_start = IdVec::filled(network.trips.len(), false);
    loop {
        let before = (latest.clone(), leads_from_start.clone());
        for &trip in trips {
            let (times, places) = (&network.trips[trip].calls, &network.pattern_of(trip).calls);
            let mut leads = Plan::EMPTY.runs_on(network, trip).any(|next| leads_from_start[next]);
            for call in times.ids().rev() {
                let (here, time) = (places[call].platform, times[call]);
                if leads && places[call].boards {
                    latest[here] = latest[here].max(time.departure);
                }
                let is_granted = |granted: &Connection| {
                    platform(granted.calls.from) == here
                        && latest[platform(granted.calls.to)] >= granted.departure
                };
                leads = leads
                    || places[call].alights
                        && call != CallId::FIRST
                        && (network.links.destinations(here).iter().any(|link| link.station == destination)
                            || network.changes[here]
                                .iter()
                                .any(|own| time.arrival + own.walk <= latest[own.to])
                            || granted.is_some_and(is_granted));
            }
            leads_from_start[trip] = leads;
        }
        if (&latest, &leads_from_start) == (&before.0, &before.1) {
            return latest;
        }
    }
}

/// Counts who gets home with the connection granted and without, row by row.
fn plainly_stranded(scenario: &Scenario, connection: &Connection) -> Passengers {
    let (network, mut rows) = (&scenario.plan.applied_to(scenario.network()), Vec::new());
    scenario.demand.for_each_row(network, |row| rows.push(row));
    rows.sort_by_key(|row| row.destination);
    // No earlier train matters, but for the one that waits and those that it leads to.
    let first = rows.iter().map(|row| row.time).fold(connection.departure, Ord::min);
    let trips =
        Vec::from_iter(network.trips.ids().rev().filter(|&trip| network.trips[trip].finish() >= first));
    let mut stranded = Passengers::ZERO;
    for rows in rows.chunk_by(|a, b| a.destination == b.destination) {
        let both =
            [None, Some(connection)].map(|own| plain_boardings(network, &trips, rows[0].destination, own));
        for row in rows {
            let is_walk =
                network.links.neighbours(row.origin).iter().any(|link| link.station == row.destination);
            let entrances = network.links.entrances(row.origin);
            let [without, with] = both
                .each_ref()
                .map(|latest| entrances.iter().any(|own| row.time + own.walk <= latest[own.to]));
            if with && !without && !is_walk {
                stranded += scenario.objective.worth(row);
            }
        }
    }
    stranded
}

/// Each missed connection with its count, the highest first.
fn counted(scenario: &Scenario) -> Vec<(Connection, Passengers)> {
    let connections = Connections::new(scenario.network()).under(scenario.network(), &scenario.plan);
    let counts = scenario.stranded_by(&connections, &scenario.latest(&scenario.plan));
    let mut counted =
        Vec::from_iter(connections.into_iter().zip(counts).filter_map(|(own, count)| own.zip(count)));
    counted.sort_by_key(|own| std::cmp::Reverse(own.1));
    counted
}

#[test]
fn the_stranded_equal_plain_recomputation_for_every_kind_of_demand() {
    // How many counts above zero were checked, for rows and for every pair.
    let mut checked = [0; 2];
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut project = Project::new(random_timetable(random));
        project.plan = random_plan(&project.network, random);
        project.demand = Arc::new(random_demand(&project.network, random));
        let mut scenario = scenario(project);
        scenario.objective = if random.bool() { Objective::Journeys } else { Objective::Passengers };
        for (connection, count) in counted(&scenario).into_iter().step_by(3) {
            assert_eq!(count, plainly_stranded(&scenario, &connection), "seed {seed}");
            checked[usize::from(matches!(*scenario.demand, Demand::EveryPair(_)))] +=
                usize::from(count > Passengers::ZERO);
        }
    }
    assert!(checked.iter().all(|&count| count >= 20), "{checked:?}");
}

#[test]
fn a_fix_gains_more_than_its_connection_strands_as_the_train_is_later_everywhere() {
    let mut project = Project::new(two_lines().network().timetable().clone());
    let steps = Steps { first: Time::at(23, 0), last: Time::at(23, 10), every: Duration::minutes(5) };
    project.demand = Arc::new(Demand::EveryPair(steps));
    let city = scenario(project);
    let (connection, stranded) = counted(&city)[0];
    // From a to c at 23:00; and with the Fix also from b to c at 23:10, who never change.
    assert_eq!(stranded, Passengers::whole(1));
    let fixed = city.fix(connection.calls).unwrap();
    assert_eq!(
        (fixed.gain, fixed.extra, fixed.connections_broken),
        (Passengers::whole(2), -connection.slack(), 0)
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_stranded_in_beijing_equal_plain_recomputation() {
    let feed = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/feeds/beijing.zip");
    let options = OpenOptions { date: Some(jiff::civil::date(2026, 9, 16)), ..OpenOptions::default() };
    let beijing = scenario(Planner::open_with(&Source::Path(feed.into()), &options).unwrap().project);
    let mut near = counted(&beijing);
    near.retain(|own| own.0.is_near_miss(Duration::minutes(10)));
    for (connection, count) in &near[..3] {
        assert_eq!(*count, plainly_stranded(&beijing, connection));
    }
}
