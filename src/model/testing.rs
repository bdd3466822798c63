//! Small networks for tests: written in a few lines, or drawn at random.

use std::sync::Arc;

use fastrand::Rng;

use super::demand::{Demand, DemandRow, Passengers, Steps};
use super::ids::{CallId, Id, RouteId, StationId, StopId};
use super::network::{Network, Stopping, TripEnd};
use super::plan::Plan;
use super::time::{Duration, Time};
use super::timetable::{
    Call, Place, Route, Station, Stop, Timetable, Transfer, TransferEnd, TransferKind, Trip,
};

pub fn time(text: &str) -> Time {
    Time::parse(text).unwrap()
}

/// One trip a line: `route trip: a 23:00, b 23:05-23:06, c 23:10`. A route may state a direction,
/// as `route/1`. Each station has one stop, and routes are merged into lines as for a feed.
pub fn timetable(text: &str) -> Timetable {
    let mut timetable = Timetable::default();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (head, calls) = line.split_once(": ").unwrap();
        let (route, id) = head.split_once(' ').unwrap();
        let (route, side) =
            route.split_once('/').map_or((route, None), |(route, side)| (route, side.parse().ok()));
        let route = timetable
            .routes
            .find(|known| known.id == route)
            .unwrap_or_else(|| add_route(&mut timetable, route));
        let calls = calls.split(", ").zip(1..).map(|(call, sequence)| {
            let (stop, times) = call.split_once(' ').unwrap();
            let (arrival, departure) = times.split_once('-').unwrap_or((times, times));
            let stop = timetable.stops.find(|known| known.id == stop).unwrap_or_else(|| {
                let station = add_station(&mut timetable, stop);
                timetable.stops.push(Stop::new(stop.to_string(), station))
            });
            Call {
                stop,
                arrival: time(arrival),
                departure: time(departure),
                sequence,
                pickup: true,
                drop_off: true,
            }
        });
        let calls = calls.collect();
        timetable.trips.push(Trip {
            id: id.to_string(),
            template: None,
            route,
            stated_direction: side,
            block: None,
            calls,
        });
    }
    timetable
}

pub fn network(text: &str) -> Network {
    Network::new(timetable(text))
}

fn add_route(timetable: &mut Timetable, id: &str) -> RouteId {
    timetable.routes.push(Route {
        id: id.to_string(),
        short_name: id.to_string(),
        mode: 1,
        ..Route::default()
    })
}

fn add_station(timetable: &mut Timetable, id: &str) -> StationId {
    timetable.stations.push(Station { id: id.to_string(), name: id.to_string(), ..Station::default() })
}

/// A night of whole minutes with loops, branches, short turns, overtaking, bans, stated transfers,
/// walks between stations, trains that run on, and hops and changes of zero seconds. Half of the networks are tamer, with regular trains.
pub fn random_timetable(random: &mut Rng) -> Timetable {
    let mut timetable = Timetable::default();
    let is_wild = random.bool();
    let stations: Vec<StationId> =
        (0..random.usize(4..9)).map(|n| add_station(&mut timetable, &format!("s{n}"))).collect();
    for &station in &stations {
        for side in 0..2 {
            timetable.stops.push(Stop::new(format!("s{}-{side}", station.index()), station));
        }
    }
    let minutes = |random: &mut Rng, most: i32| Duration::minutes(random.i32(i32::from(!is_wild)..=most));
    for number in 0..random.usize(2..5) {
        let route = add_route(&mut timetable, &format!("r{number}"));
        let mut way = stations.clone();
        random.shuffle(&mut way);
        way.truncate(random.usize(2..=5));
        if random.u8(..4) == 0 {
            way.push(way[0]);
        }
        let (states_direction, shares_stops) = (random.u8(..4) > 0, random.bool());
        for side in 0..random.u8(1..=2).max(u8::from(!is_wild) * 2) {
            let mut runs: Vec<Duration> = (0..6).map(|_| minutes(random, 3)).collect();
            let mut start = Time::at(23, random.i32(0..8));
            for _ in 0..random.usize(1..4) {
                let mut own = way.clone();
                match random.u8(..6) {
                    0 => own.truncate(random.usize(2..=way.len())),
                    1 => own[way.len() - 1] = random.choice(stations.clone()).unwrap(),
                    2 if is_wild => random.shuffle(&mut runs),
                    _ => {}
                }
                let mut clock = start;
                start = start + minutes(random, 6);
                let calls = own.iter().zip(&runs).zip(1..).map(|((station, &run), sequence)| {
                    let (arrival, departure) =
                        (clock, clock + Duration::minutes(i32::from(random.u8(..4) == 0) * random.i32(1..3)));
                    clock = departure + run;
                    let stop = StopId::new(station.index() * 2 + usize::from(side * u8::from(!shares_stops)));
                    let [pickup, drop_off] = [0; 2].map(|_| !is_wild || random.u8(..10) > 0);
                    Call { stop, arrival, departure, sequence, pickup, drop_off }
                });
                let (id, calls) = (format!("t{}", timetable.trips.len()), calls.collect());
                let block = (random.u8(..8) == 0).then(|| format!("block{number}"));
                timetable.trips.push(Trip {
                    id,
                    template: None,
                    route,
                    stated_direction: states_direction.then_some(side),
                    block,
                    calls,
                });
            }
            way.reverse();
        }
    }
    timetable.walking.default = minutes(random, 3);
    for _ in 0..random.usize(..if is_wild { 8 } else { 3 }) {
        let near = random.usize(..stations.len());
        let [from, to] = [0; 2].map(|_| {
            let station = if random.u8(..4) == 0 { random.usize(..stations.len()) } else { near };
            TransferEnd {
                place: if random.bool() {
                    Place::Station(stations[station])
                } else {
                    Place::Stop(StopId::new(station * 2 + random.usize(..2)))
                },
                route: random.choice(timetable.routes.ids()).filter(|_| random.u8(..4) == 0),
                trip: random
                    .choice(timetable.trips.iter())
                    .map(|trip| trip.id.clone())
                    .filter(|_| random.u8(..8) == 0),
            }
        });
        let walk = TransferKind::Walk(Some(minutes(random, 9)));
        let kind = random.choice([walk, walk, TransferKind::Timed, TransferKind::Forbidden]).unwrap();
        timetable.transfers.push(Transfer { from, to, kind });
    }
    add_random_links(&mut timetable, random);
    add_random_runs_on(&mut timetable, random, is_wild);
    timetable
}

fn add_random_links(timetable: &mut Timetable, random: &mut Rng) {
    for _ in 0..random.usize(..3) {
        let [from, to] = [0; 2].map(|_| TransferEnd {
            place: Place::Station(random.choice(timetable.stations.ids()).unwrap()),
            route: None,
            trip: None,
        });
        let kind = TransferKind::Walk(Some(Duration::from_seconds(random.i32(0..8) * 30)));
        if random.bool() {
            timetable.transfers.push(Transfer { from: to.clone(), to: from.clone(), kind });
        }
        timetable.transfers.push(Transfer { from, to, kind });
    }
}

/// Joins trips that fit by a block or a row of type 4, and parts some again by a row of type 5.
fn add_random_runs_on(timetable: &mut Timetable, random: &mut Rng, is_wild: bool) {
    for number in 0..random.usize(..3) * 4 {
        let from = random.choice(timetable.trips.ids()).unwrap();
        let last_stop = |trip: &Trip| trip.calls[trip.last_call()].stop;
        let (ours, is_block) = (timetable.trips[from].clone(), random.bool());
        let fits = timetable.trips.entries().filter(|&(id, trip)| {
            let [end, start] =
                [last_stop(&ours), trip.calls[CallId::FIRST].stop].map(|stop| timetable.stops[stop].station);
            id != from && trip.start() >= ours.finish() && (end == start || is_wild && !is_block)
        });
        let Some(to) = random.choice(fits.map(|(id, _)| id).collect::<Vec<_>>()) else { continue };
        let end = |stop: StopId, trip: &Trip| TransferEnd {
            place: Place::Stop(stop),
            route: None,
            trip: Some(trip.id.clone()),
        };
        let theirs = &timetable.trips[to];
        let (ends, starts) = (end(last_stop(&ours), &ours), end(theirs.calls[CallId::FIRST].stop, theirs));
        if !is_block || random.u8(..6) == 0 {
            let kind = if is_block { TransferKind::NotInSeat(None) } else { TransferKind::InSeat };
            timetable.transfers.push(Transfer { from: ends, to: starts, kind });
        }
        if is_block {
            let block = Some(ours.block.unwrap_or_else(|| format!("vehicle{number}")));
            (timetable.trips[from].block, timetable.trips[to].block) = (block.clone(), block);
        }
    }
}

/// Shifts and holds with no regard for any rule.
pub fn random_plan(network: &Network, random: &mut Rng) -> Plan {
    let mut plan = Plan::default();
    for (id, trip) in network.trips.entries() {
        if random.u8(..4) == 0 {
            plan.set_shift(id, Duration::minutes(random.i32(-5..10)));
        }
        if trip.calls.len() > 2 && random.u8(..6) == 0 {
            plan.set_hold(
                id,
                CallId::new(random.usize(1..trip.calls.len() - 1)),
                Duration::minutes(random.i32(1..5)),
            );
        }
    }
    plan
}

/// Changes of all six kinds, with no regard for any rule.
pub fn random_service_plan(network: &Arc<Network>, random: &mut Rng) -> Plan {
    let mut plan = Plan::default();
    for _ in 0..random.usize(1..4) {
        let like = random.choice(network.trips.ids()).unwrap();
        plan.add_copy(network, like, Duration::minutes(random.i32(-3..25)));
    }
    for trip in network.trips.ids().chain(plan.service().added_trips(network)) {
        if !network.is_added(trip) && random.u8(..8) == 0 {
            plan.cancel(network, trip);
            continue;
        }
        for end in TripEnd::BOTH {
            let choices = plan.end_choices(network, trip, end);
            let extensions = Vec::from_iter(choices.iter().filter(|choice| !choice.ending.hops().is_empty()));
            let choice = match random.u8(..8) {
                0 => random.choice(&choices),
                1..3 => random.choice(extensions),
                _ => None,
            };
            if let Some(choice) = choice {
                plan.set_ending(network, trip, end, choice.ending.clone()).unwrap();
            }
        }
    }
    for trip in plan.service().added_trips(network) {
        for call in 1..plan.network(network).trips[trip].calls.len() - 1 {
            let stopping = [Stopping::Skips, Stopping::SetsDownOnly].get(random.usize(..6)).copied();
            plan.set_stopping(network, trip, CallId::new(call), stopping.unwrap_or_default());
        }
    }
    for (trip, retiming) in random_plan(plan.network(network), random).iter() {
        plan.set(trip, retiming.clone());
    }
    plan.settled(network)
}

/// Half of them only shift and hold.
pub fn any_random_plan(network: &Arc<Network>, random: &mut Rng) -> Plan {
    if random.bool() { random_plan(network, random) } else { random_service_plan(network, random) }
}

/// By how much any gap has grown, from the departures alone in order of time.
pub fn most_growth(network: &Network, plan: &Plan) -> Duration {
    let [before, after] = [&Plan::default(), plan].map(|plan| {
        let hops = network.trips.ids().flat_map(|trip| {
            let calls = Vec::from_iter(plan.calls(network, trip));
            Vec::from_iter(calls.windows(2).map(|hop| ([hop[0].stop, hop[1].stop], hop[0].departure)))
        });
        let mut hops = Vec::from_iter(hops);
        hops.sort();
        hops
    });
    let gaps = before.windows(2).zip(after.windows(2)).filter(|(old, _)| old[0].0 == old[1].0);
    gaps.map(|(old, new)| (new[1].1 - new[0].1) - (old[1].1 - old[0].1)).max().unwrap_or_default()
}

pub fn random_demand(network: &Network, random: &mut Rng) -> Demand {
    if random.u8(..5) == 0 {
        return Demand::EveryPair(Steps {
            first: Time::at(23, 2),
            last: Time::at(23, 21),
            every: Duration::minutes(3),
        });
    }
    let row = |_| DemandRow {
        origin: random.choice(network.stations.ids()).unwrap(),
        destination: random.choice(network.stations.ids()).unwrap(),
        time: Time::at(23, random.i32(0..22)),
        span: Duration::from_seconds(if random.u8(..6) == 0 { random.i32(1..700) } else { 0 }),
        passengers: Passengers::from_thousandths(random.i64(0..20) * 500),
    };
    Demand::Rows {
        rows: (0..80).map(row).filter(|row| row.origin != row.destination).collect(),
        source: "generated".to_string(),
    }
}

/// The same cases on every run, unless `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
