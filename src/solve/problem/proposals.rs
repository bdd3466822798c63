//! The trains that a solver may add or extend. Its bound covers all of these, and no others.
//!
//! An added train copies a last train between any two of its calls at which trains may start and end, up to
//! [`Rules::add_within`] later, by whole minutes. An extension takes a short turn on to any station where trains
//! may end, if it would then be the last of its direction to arrive there.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::model::{
    AddedTrip, Call, CallId, Duration, Ending, Id, Network, Plan, Rules, SpareTrip, StationId, Time, Trip,
    TripEnd, TripId,
};

/// Of one direction's stretches, only the longest so many get an added train.
const MOST_STRETCHES: usize = 12;
/// Of one direction's short turns that end at one station, only the last so many are extended.
const MOST_SHORT_TURNS: usize = 4;
const STEP: Duration = Duration::minutes(1);

#[derive(Clone, Debug)]
pub enum Proposal {
    /// It runs some delay after this time, and has no id yet.
    Add(AddedTrip),
    Extend(TripId, Ending),
}

impl Proposal {
    /// Each list holds alternatives, the shortest first, of which at most one runs. None takes more than `allowance`.
    /// They come with the network in which all run.
    pub fn all(
        network: &Network,
        rules: &Rules,
        fixed: &Plan,
        allowance: Duration,
    ) -> (Vec<Vec<Self>>, Network) {
        let mut all = Vec::new();
        for last_trains in network.last_trains.iter().filter(|trains| !trains.is_empty()) {
            all.extend(added(network, rules, fixed, last_trains, allowance).into_iter().map(|own| vec![own]));
            all.extend(extended(network, rules, fixed, last_trains[0], allowance));
        }
        let running = |all: &[Vec<Self>]| {
            network
                .with_spares(&Vec::from_iter(all.iter().flatten().map(|own| own.spare_trip(network, fixed))))
        };
        let mut with_all = running(&all);
        if with_all.platforms_at != network.platforms_at {
            // A platform that only a spare calls at could change the walks of those who never ride it.
            let is_harmless = |trip: TripId| {
                with_all.pattern_of(trip).calls.iter().all(|call| {
                    network.platforms_at[call.station].contains(&call.platform)
                        || !has_links(&with_all, call.station)
                })
            };
            let mut trips = with_all.trips.ids().skip(network.trips.len());
            for alternatives in &mut all {
                alternatives.retain(|_| trips.next().is_some_and(is_harmless));
            }
            with_all = running(&all);
        }
        (all, with_all)
    }

    /// The delays at which an added train may run.
    pub fn delays(rules: &Rules) -> Vec<Duration> {
        (1..=rules.add_within.steps_of(STEP)).map(|steps| STEP * steps).collect()
    }

    /// An added train, or only the new part of an extended one, at its times under `fixed`.
    fn spare_trip(&self, network: &Network, fixed: &Plan) -> SpareTrip {
        let published = network.published();
        let (trip, ending) = match self {
            Self::Add(added) => {
                return SpareTrip { trip: added.trip(published), like: added.like, is_extension: false };
            }
            Self::Extend(trip, ending) => (*trip, ending),
        };
        let (own, course) = (&published.trips[trip], network.service().course(published, trip));
        let calls = course.with_ending(own, TripEnd::Finish, ending.clone()).unwrap_or_default().calls(own);
        let late = fixed.of(trip).finish_delay();
        let new = calls.iter().skip(calls.len() - 1 - ending.hops().len());
        let calls =
            new.map(|call| Call { arrival: call.arrival + late, departure: call.departure + late, ..*call });
        // Rows of transfers.txt that name the trip hold for its new part too.
        let template = Some(own.feed_id().into());
        let part = Trip { id: String::new(), template, block: None, calls: calls.collect(), ..*own };
        SpareTrip { trip: part, like: trip, is_extension: true }
    }
}

fn added(
    network: &Network,
    rules: &Rules,
    fixed: &Plan,
    last_trains: &[TripId],
    allowance: Duration,
) -> Vec<Proposal> {
    let (published, service) = (network.published(), network.service());
    let mut stretches = BTreeMap::<[StationId; 2], (Time, Duration, AddedTrip)>::new();
    for &trip in last_trains {
        let (like, course, calls) =
            (service.like(published, trip), service.course(published, trip), &network.trips[trip].calls);
        let ends = |end: TripEnd| {
            network.pattern_of(trip).calls.entries().filter(move |&(call, place)| {
                let is_used = if end == TripEnd::Start { place.boards } else { place.alights };
                (is_used || call == end.call_of(&network.trips[trip]))
                    && rules.allows_end(network, like, end, place.station, None)
            })
        };
        let finishes = Vec::from_iter(ends(TripEnd::Finish));
        for (first, from) in ends(TripEnd::Start) {
            for &(last, to) in finishes.iter().filter(|own| own.0 > first) {
                let (start, running) =
                    (fixed.departure(network, trip, first), calls[last].arrival - calls[first].departure);
                let Some(course) = course.between(&published.trips[like], [first, last]) else { continue };
                let mut added = AddedTrip { id: String::new(), like, later_by: Duration::ZERO, course };
                added.later_by = start - added.trip(published).start();
                let is_later = stretches.get(&[from.station, to.station]).is_none_or(|known| known.0 < start);
                if running <= allowance && is_later {
                    stretches.insert([from.station, to.station], (start, running, added));
                }
            }
        }
    }
    let mut stretches = Vec::from_iter(stretches.into_values());
    stretches.sort_by_key(|own| Reverse(own.1));
    stretches.into_iter().take(MOST_STRETCHES).map(|own| Proposal::Add(own.2)).collect()
}

/// For the direction of `last_train`.
fn extended(
    network: &Network,
    rules: &Rules,
    fixed: &Plan,
    last_train: TripId,
    allowance: Duration,
) -> Vec<Vec<Proposal>> {
    let (published, service) = (network.published(), network.service());
    let direction = &network.directions[network.direction_of(last_train)];
    let (mut last_arrivals, mut ending_at) =
        (BTreeMap::<StationId, Time>::new(), BTreeMap::<StationId, Vec<TripId>>::new());
    for trip in network.trips_of(direction) {
        let places = &network.pattern_of(trip).calls;
        for (place, call) in places.iter().zip(fixed.calls(network, trip)).skip(1) {
            let last = last_arrivals.entry(place.station).or_insert(call.arrival);
            *last = call.arrival.max(*last);
        }
        let works_on = network.commitments.vehicles[trip].iter().any(|pair| pair.0 == trip)
            || rules.turn_rounds.iter().any(|turn| turn.from == trip)
            || !network.runs_on.after(trip).is_empty();
        if !works_on
            && !network.is_added(trip)
            && service.keeps_end(published, trip, TripEnd::Finish)
            && network.copies_of(trip).is_empty()
        {
            ending_at.entry(places[CallId::new(places.len() - 1)].station).or_default().push(trip);
        }
    }
    let short_turns = ending_at.into_values().flat_map(|mut trips| {
        trips.sort_by_key(|&trip| Reverse((fixed.finish(network, trip), trip)));
        trips.into_iter().take(MOST_SHORT_TURNS)
    });
    let alternatives = |trip: TripId| {
        let mut ways = Vec::new();
        for extension in published.extensions(trip, TripEnd::Finish, false) {
            let running: Duration = extension.hops.iter().map(|hop| hop.dwell + hop.run).sum();
            let is_last = last_arrivals
                .get(&extension.station)
                .is_none_or(|&last| last < fixed.finish(network, trip) + running);
            if is_last
                && running <= allowance
                && rules.allows_end(network, trip, TripEnd::Finish, extension.station, None)
            {
                ways.push((running, Proposal::Extend(trip, Ending::Extended(extension.hops))));
            }
        }
        ways.sort_by_key(|way| way.0);
        Vec::from_iter(ways.into_iter().map(|way| way.1))
    };
    short_turns.map(alternatives).filter(|ways| !ways.is_empty()).collect()
}

fn has_links(network: &Network, station: StationId) -> bool {
    !network.links.neighbours(station).is_empty()
        || network.platforms_at[station].iter().any(|&platform| network.links.origins(platform).len() > 1)
}
