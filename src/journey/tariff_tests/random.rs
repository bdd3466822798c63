//! Fares and legs for the networks of `random_timetable`. Prices are whole, so that sums are exact.

use fastrand::Rng;

use crate::access::Leg;
use crate::model::fares::{
    Charge, Fares, Hours, Join, LegFares, LegRule, Price, Ticket, TimeLimit, TransferRule, Validity,
};
use crate::model::{CallId, Duration, Id, Network, Time, Timetable, TripId};

/// `prefix0` to `prefix{count - 1}`, but `None` once in `odds`.
fn maybe(random: &mut Rng, prefix: &str, count: usize, odds: u8) -> Option<String> {
    (random.u8(..odds) > 0).then(|| format!("{prefix}{}", random.usize(..count)))
}

fn rarely(random: &mut Rng, name: &str) -> Option<String> {
    (random.u8(..24) == 0).then(|| name.to_string())
}

/// A fifth have none, and the rest either kind.
pub fn random_fares(timetable: &Timetable, random: &mut Rng) -> Fares {
    let fares = match random.u8(..5) {
        0 => return Fares::default(),
        1 | 2 => random_tickets(timetable, random),
        _ => Fares { by_leg: Some(random_leg_fares(timetable, random)), ..Fares::default() },
    };
    Fares { currency: "EUR".to_string(), ..fares }
}

fn random_tickets(timetable: &Timetable, random: &mut Rng) -> Fares {
    let (mut fares, by_leg, has_zones) = (Fares::default(), random.bool(), random.bool());
    let (prefix, zones) = if has_zones { ("z", 3) } else { ("s", timetable.stations.len()) };
    for station in timetable.stations.iter().filter(|_| has_zones) {
        fares.zones.extend(maybe(random, prefix, zones, 8).map(|zone| (station.id.clone(), zone)));
    }
    if random.bool() {
        let routes = timetable.routes.iter().zip(["a0", "a1"].into_iter().cycle());
        fares.agencies = routes.map(|(route, agency)| (route.id.clone(), agency.to_string())).collect();
    }
    for _ in 0..random.usize(1..24) {
        let mut valid = Vec::new();
        for _ in 0..[0, 1, 1, 1, 1, 1, 2, 3][random.usize(..8)] {
            let odds = if has_zones { 2 } else { 8 };
            let [from, to] = [0; 2].map(|_| maybe(random, prefix, zones, odds));
            let rule =
                Validity { from, to, line: maybe(random, "r", timetable.routes.len(), 2), through: None };
            let passed = if random.u8(..3) == 0 { random.usize(1..4) } else { 0 };
            valid.extend((0..passed.max(1)).map(|_| Validity {
                through: (passed > 0).then(|| format!("{prefix}{}", random.usize(..zones))),
                ..rule.clone()
            }));
        }
        fares.tickets.push(Ticket {
            price: random.u8(..20).into(),
            currency: rarely(random, "CHF"),
            agency: maybe(random, "a", 2, 3).filter(|_| !fares.agencies.is_empty()),
            changes: if by_leg { Some(0) } else { [None, None, Some(0), Some(1)][random.usize(..4)] },
            seconds: random.bool().then_some(400),
            fallback: valid.is_empty() && random.bool(),
            valid,
        });
    }
    fares
}

fn random_leg_fares(timetable: &Timetable, random: &mut Rng) -> LegFares {
    let (mut fares, has_media, has_priorities) = (LegFares::default(), random.bool(), random.bool());
    for number in 0..8 {
        // The last three are for transfers, and may be discounts.
        let least = if number < 5 { 0 } else { -3 };
        let prices = (0..[0, 1, 1, 1, 1, 1, 1, 2, 2, 3][random.usize(..10)]).map(|_| Price {
            amount: random.i8(least..12).into(),
            currency: rarely(random, "CHF"),
            medium: maybe(random, "m", 2, 3).filter(|_| has_media),
        });
        fares.products.insert(format!("p{number}"), prices.collect());
    }
    for route in timetable.routes.iter() {
        fares.networks.extend(maybe(random, "n", 2, 6).map(|network| (route.id.clone(), network)));
    }
    let stops = timetable.stops.iter().step_by(5).map(|stop| &stop.id);
    for id in timetable.stations.iter().map(|station| &station.id).chain(stops) {
        let areas = (0..3).filter(|_| random.u8(..5) < 2).map(|area| format!("z{area}"));
        fares.areas.insert(id.clone(), areas.collect());
    }
    for name in ["t0", "t1"] {
        let start = Time::at(23, random.i32(0..15));
        let hours = Hours { start, end: start + Duration::minutes(random.i32(1..90)) };
        fares.timeframes.insert(name.to_string(), vec![hours; usize::from(random.u8(..6) > 0)]);
    }
    let has_areas = random.bool();
    for _ in 0..random.usize(1..16) {
        let [from, to] = [0; 2].map(|_| maybe(random, "z", 3, 2).filter(|_| has_areas));
        let [departs, arrives] = [0; 2].map(|_| maybe(random, "t", 2, 2).filter(|_| random.u8(..3) == 0));
        fares.legs.push(LegRule {
            product: format!("p{}", random.usize(..5)),
            group: maybe(random, "g", 2, 8),
            network: maybe(random, "n", 2, 2),
            priority: has_priorities.then(|| random.u32(..3)),
            from,
            to,
            departs,
            arrives,
        });
    }
    if random.u8(..4) == 0 {
        return fares;
    }
    for _ in 0..random.usize(..4).saturating_sub(1) {
        let (network, stop) = (maybe(random, "n", 2, 8), maybe(random, "s", timetable.stations.len(), 2));
        fares.joins.push(Join {
            from_network: network.clone(),
            to_network: network,
            from_stop: stop.clone(),
            to_stop: stop,
        });
    }
    for _ in 0..random.usize(..7) {
        let [from, to] = [0; 2].map(|_| {
            fares.legs[random.usize(..fares.legs.len())].group.clone().filter(|_| random.u8(..6) > 0)
        });
        let span = TimeLimit::SPANS[random.usize(..4)];
        fares.transfers.push(TransferRule {
            charge: Charge::ALL[random.usize(..3)],
            product: maybe(random, "p", 8, 4),
            count: (from == to && random.bool()).then(|| random.u32(1..3)),
            within: random.bool().then(|| TimeLimit {
                seconds: random.u32(1..8) * 60,
                from: span[0],
                to: span[1],
            }),
            from,
            to,
        });
    }
    fares
}

/// Up to five legs that meet by a change or by staying aboard, whether or not their times allow it.
pub fn random_legs(network: &Network, random: &mut Rng) -> Vec<Leg> {
    let boardings: Vec<(TripId, CallId)> = network
        .trips
        .entries()
        .flat_map(|(id, trip)| trip.calls.ids().take(trip.calls.len() - 1).map(move |call| (id, call)))
        .collect();
    let mut legs = Vec::<Leg>::new();
    for _ in 0..random.usize(1..=5) {
        let last = legs.last().copied();
        let stays_aboard =
            last.is_some_and(|last| last.alight == network.trips[last.trip].last_call()) && random.bool();
        let follows = |&&(trip, call): &&(TripId, CallId)| {
            last.is_none_or(|last| {
                let (off, on) = (network.call(last.trip, last.alight), network.call(trip, call));
                if stays_aboard {
                    call == CallId::FIRST && off.station == on.station
                } else {
                    network.walk(off.platform, on.platform).is_some()
                }
            })
        };
        let Some(&(trip, board)) = random.choice(Vec::from_iter(boardings.iter().filter(follows))) else {
            break;
        };
        let calls = &network.trips[trip].calls;
        let alight = CallId::new(random.usize(board.index() + 1..calls.len()));
        let (departure, arrival) = (calls[board].departure, calls[alight].arrival);
        legs.push(Leg { trip, board, alight, departure, arrival, stays_aboard });
    }
    legs
}
