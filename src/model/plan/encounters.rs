//! Where a new train shares track with another.
//!
//! Published trains keep their published order. An added trip or an extension has none, so it may run ahead of
//! another train or behind it, as long as it stays a headway clear over the whole stretch that the two share.

use super::limit::{Event, Limit, Reason};
use super::plan::Plan;
use crate::model::ids::{CallId, Id, TripCall, TripId};
use crate::model::network::{Moment, Network};
use crate::model::time::{Duration, Time};

/// A stretch over which two trains pass the same places one after the other.
#[derive(Clone, Copy, Debug)]
pub struct Encounter {
    /// The new train, and the other.
    pub trips: [TripId; 2],
    first: [Step; 2],
    steps: usize,
}

/// Counts a trip's departures and arrivals in turn, from its first departure.
type Step = usize;

fn event(trip: TripId, step: Step) -> Event {
    let moment = if step.is_multiple_of(2) { Moment::Departure } else { Moment::Arrival };
    Event { trip, call: CallId::new(step.div_ceil(2)), moment }
}

fn hop(trip: TripId, step: Step) -> TripCall {
    TripCall::new(trip, CallId::new(step / 2))
}

fn new_steps(network: &Network, trip: TripId) -> impl Iterator<Item = Step> {
    (0..2 * network.hops(trip).count()).filter(move |&step| network.is_new_hop(hop(trip, step)))
}

impl Encounter {
    /// Those of a trip's new hops with each trip that `is_near`.
    pub fn all_of(network: &Network, trip: TripId, is_near: impl Fn(TripId) -> bool) -> Vec<Self> {
        let (tracks, mut shared) = (network.tracks(), Vec::new());
        for step in new_steps(network, trip) {
            for track in tracks.at(network, hop(trip, step), event(trip, step).moment).both() {
                let theirs =
                    tracks.hops(track).iter().map(|&(pattern, call)| (pattern, call.index() * 2 + step % 2));
                shared.extend(theirs.map(|(pattern, theirs)| (pattern, theirs.wrapping_sub(step), step)));
            }
        }
        shared.sort_unstable();
        shared.dedup();

        let mut found = Vec::new();
        for of_pattern in
            shared.chunk_by(|a, b| a.0 == b.0).filter(|own| !network.patterns[own[0].0].is_cancelled)
        {
            let others = network.patterns[of_pattern[0].0].trips.iter().copied();
            for other in others.filter(|&other| other != trip && is_near(other)) {
                let is_new = |&(_, ahead_by, step): &(_, Step, Step)| {
                    network.is_new_hop(hop(other, step.wrapping_add(ahead_by)))
                };
                // A stretch also ends where the other's extension begins.
                let may_change = !network.is_added(other) && network.has_new_hops(other);
                for stretch in of_pattern
                    .chunk_by(|a, b| (a.1, a.2 + 1) == (b.1, b.2) && (!may_change || is_new(a) == is_new(b)))
                {
                    let (_, ahead_by, step) = stretch[0];
                    found.push(Self {
                        trips: [trip, other],
                        first: [step, step.wrapping_add(ahead_by)],
                        steps: stretch.len(),
                    });
                }
            }
        }
        found
    }

    /// The new train's and the other's, place by place.
    pub fn events(self) -> impl Iterator<Item = [Event; 2]> + Clone {
        (0..self.steps).map(move |step| [0, 1].map(|side| event(self.trips[side], self.first[side] + step)))
    }

    /// How far the two stay apart if the new train is taken to be ahead, and if it is taken to be behind.
    fn room(self, network: &Network, plan: &Plan) -> [Duration; 2] {
        let retimings = self.trips.map(|trip| plan.of(trip));
        let leads = self.events().map(|events| {
            let [ours, theirs] = [0, 1].map(|side| events[side].retimed(network, retimings[side]));
            theirs - ours
        });
        let far = Time::END - Time::START;
        leads.fold([far; 2], |[ahead, behind], lead| [ahead.min(lead), behind.min(-lead)])
    }
}

/// The limits that keep each new train where the plan has it among the others, a `headway` apart. Those with
/// `reach` to spare or more are left out.
pub fn clearances(network: &Network, plan: &Plan, headway: Duration, reach: Duration) -> Vec<Limit> {
    let mut limits = Vec::new();
    if network.trips_with_new_hops().next().is_none() {
        return limits;
    }
    let mut spans = Vec::from_iter(network.trips.iter().map(|trip| (trip.start(), trip.finish())));
    for (trip, _) in plan.iter() {
        spans[trip.index()] = (plan.start(network, trip), plan.finish(network, trip));
    }
    for trip in network.trips_with_new_hops() {
        let ((start, finish), near) = (spans[trip.index()], headway + reach);
        let is_near =
            |other: TripId| spans[other.index()].0 < finish + near && start - near < spans[other.index()].1;
        for encounter in Encounter::all_of(network, trip, is_near) {
            let [ours, theirs] = encounter.trips;
            let is_found_twice = theirs < ours && network.is_new_hop(hop(theirs, encounter.first[1]));
            let [ahead, behind] = if is_found_twice { continue } else { encounter.room(network, plan) };
            if ahead.max(behind) < near {
                limits.extend(encounter.events().map(|[ours, theirs]| {
                    let [earlier, later] = if ahead > behind { [ours, theirs] } else { [theirs, ours] };
                    Limit {
                        earlier: Some(earlier),
                        later: Some(later),
                        gap: headway,
                        reason: Reason::Headway,
                    }
                }));
            }
        }
        limits.extend(
            next_date_clearances(network, plan, trip, headway)
                .filter(|limit| limit.slack(network, plan) < reach),
        );
    }
    limits
}

/// The first of some shifts at which an added train is a `headway` clear of all others.
pub fn clear_shift(
    network: &Network,
    plan: &Plan,
    trip: TripId,
    headway: Duration,
    mut shifts: impl Iterator<Item = Duration> + Clone,
) -> Option<Duration> {
    let (network, now) = (plan.network(network), plan.of(trip).shift);
    let from = plan.start(network, trip) - now + shifts.clone().min()? - headway;
    let until = plan.finish(network, trip) - now + shifts.clone().max()? + headway;
    let is_near = |other: TripId| plan.start(network, other) < until && from < plan.finish(network, other);
    let rooms =
        Vec::from_iter(Encounter::all_of(network, trip, is_near).iter().map(|own| own.room(network, plan)));
    shifts.find(|&shift| {
        let clears_next_date = || {
            let mut moved = plan.clone();
            moved.set_shift(trip, shift);
            next_date_clearances(network, &moved, trip, headway)
                .all(|limit| limit.slack(network, &moved) >= Duration::ZERO)
        };
        rooms.iter().all(|&[ahead, behind]| (ahead - (shift - now)).max(behind + (shift - now)) >= headway)
            && (network.next_date_hops.is_empty() || clears_next_date())
    })
}

/// The limits that keep a trip's new hops where they are among the trains of the next service date.
pub fn next_date_clearances(
    network: &Network,
    plan: &Plan,
    trip: TripId,
    headway: Duration,
) -> impl Iterator<Item = Limit> {
    let steps = new_steps(network, trip).take_while(|_| !network.next_date_hops.is_empty());
    steps.flat_map(move |step| {
        let (own, tracks) = (event(trip, step), network.tracks());
        let time = own.time(network, plan);
        let theirs =
            tracks.at(network, hop(trip, step), own.moment).both().flat_map(|track| tracks.next_date(track));
        let ahead = theirs.clone().filter(|&theirs| theirs < time).max();
        let behind = theirs.filter(|&theirs| theirs >= time).min();
        let reason = Reason::NextDateHeadway;
        let after = ahead.map(|theirs| Limit {
            earlier: None,
            later: Some(own),
            gap: theirs + headway - Time::START,
            reason,
        });
        let before = behind.map(|theirs| Limit {
            earlier: Some(own),
            later: None,
            gap: Time::START - (theirs - headway),
            reason,
        });
        after.into_iter().chain(before)
    })
}
