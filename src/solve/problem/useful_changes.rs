//! Drops the changes that no journey needs under any legal plan, which is most of them.
//!
//! These are the U-turn and same-line reductions of Witt's trip-based routing, restated so that
//! they hold wherever the solver puts the trains.

use crate::model::{CallId, Change, Duration, IdVec, Network, PlatformId, TripCall, TripId, TurningBack};

pub struct UsefulChanges<'a> {
    network: &'a Network,
    /// The departures that matter tonight from each platform.
    departures: &'a IdVec<PlatformId, Vec<TripCall>>,
    min_headway: Duration,
    turning_back: TurningBack<'a>,
}

impl<'a> UsefulChanges<'a> {
    pub fn new(
        network: &'a Network,
        departures: &'a IdVec<PlatformId, Vec<TripCall>>,
        min_headway: Duration,
    ) -> Self {
        Self { network, departures, min_headway, turning_back: TurningBack::new(network) }
    }

    /// The changes worth making from `trip` at `call`, where it may be held up to `hold`.
    pub fn at(&self, trip: TripId, call: CallId, hold: Duration) -> Vec<Change> {
        let here = self.network.call(trip, call);
        let is_useful = |change: &&Change| {
            self.departures[change.to].iter().any(|&onto| {
                !(change.to == here.platform && self.can_wait(TripCall { trip, call }, onto, hold)
                    || self.turning_back.applies(TripCall { trip, call }, onto, change.walk))
            })
        };
        self.network.changes[here.platform]
            .iter()
            .filter(|_| here.alights)
            .filter(is_useful)
            .copied()
            .collect()
    }

    /// Whether the other train cannot be caught, or can as well be caught one stop further on.
    /// The headway rule keeps the two in their published order.
    fn can_wait(
        &self,
        TripCall { trip, call }: TripCall,
        TripCall { trip: other, call: other_call }: TripCall,
        hold: Duration,
    ) -> bool {
        let network = self.network;
        let Some(next) = network.pattern_of(trip).calls.get(call.next()) else { return false };
        let other_next = network.call(other, other_call.next());
        if (trip, call) == (other, other_call) {
            return true;
        }
        if next.platform != other_next.platform {
            return false;
        }
        let (ours, theirs) = (&network.trips[trip], &network.trips[other]);
        let stands = ours.calls[call].departure - ours.calls[call].arrival + hold;
        let can_board_there = next.alights
            && (other_next.boards || network.ends_for_all(other, other_call.next()))
            && network.walk(next.platform, next.platform) == Some(Duration::ZERO);
        if [TripCall { trip, call }, TripCall::new(other, other_call)]
            .iter()
            .any(|&hop| network.is_new_hop(hop))
        {
            // They have no published order, but whichever is ahead stays a headway ahead.
            let is_one_train = trip == other
                || network.runs_on.after(trip).contains(&other)
                || network.runs_on.before(trip).contains(&other);
            return !is_one_train && self.min_headway > stands && can_board_there;
        }
        let lead = ours.calls[call].departure - theirs.calls[other_call].departure;
        let has_left = lead.min(self.min_headway) > stands;
        let follows = theirs.calls[other_call.next()].arrival > ours.calls[call.next()].arrival;
        has_left || follows && can_board_there
    }
}
