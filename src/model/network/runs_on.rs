//! Which trips run on as which, so that passengers may stay aboard.

use rustc_hash::FxHashSet;

use crate::model::ids::{CallId, IdVec, TripId};
use crate::model::time::Duration;
use crate::model::timetable::{Timetable, Transfer, TransferEnd, TransferKind, Trip};

/// A train can divide and two can join, so a trip may have several on either side.
#[derive(Clone, Debug)]
pub struct RunsOn {
    after: IdVec<TripId, Vec<TripId>>,
    before: IdVec<TripId, Vec<TripId>>,
}

impl RunsOn {
    /// Within a block, passengers are put off a train that stands longer than this.
    pub const LONGEST_LAYOVER: Duration = Duration::minutes(10);

    /// Also returns the rows of `transfers.txt` that are about changing trains instead.
    pub(super) fn find(timetable: &Timetable) -> (Self, Vec<Transfer>) {
        let departures = timetable.trips_by_feed_id();
        let ending_at = |end: &TransferEnd, call: fn(&Trip) -> CallId| {
            let trips = departures.get(end.trip.as_deref()?)?;
            let trip = &timetable.trips[trips[0]];
            (timetable.stops[trip.calls[call(trip)].stop].station == timetable.station_at(end.place))
                .then_some(trips)
        };
        let (mut pairs, mut change_rows) = (in_blocks(timetable), Vec::new());
        for row in &timetable.transfers {
            let joined = ending_at(&row.from, Trip::last_call).zip(ending_at(&row.to, |_| CallId::FIRST));
            match joined.filter(|_| row.kind == TransferKind::InSeat) {
                Some((from, to)) => pairs.extend(Self::one_vehicle(timetable, from, to)),
                None => change_rows.push(row.clone()),
            }
        }
        (Self::of_pairs(timetable, pairs), change_rows)
    }

    /// The pairs given, and those that the blocks make.
    pub(super) fn with_blocks(timetable: &Timetable, pairs: impl Iterator<Item = (TripId, TripId)>) -> Self {
        Self::of_pairs(timetable, pairs.chain(in_blocks(timetable)).collect())
    }

    pub(super) fn of_pairs(timetable: &Timetable, mut pairs: Vec<(TripId, TripId)>) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let none = IdVec::filled(timetable.trips.len(), Vec::new());
        let mut this = Self { after: none.clone(), before: none };
        for (from, to) in pairs.into_iter().filter(|(from, to)| from != to) {
            this.after[from].push(to);
            this.before[to].push(from);
        }
        this
    }

    /// The pairs that a row linking two `trip_id`s is about. Of trips that repeat by frequency, a departure
    /// is worked by the last train to arrive for it.
    pub fn one_vehicle(timetable: &Timetable, from: &[TripId], to: &[TripId]) -> Vec<(TripId, TripId)> {
        if let ([from], [to]) = (from, to) {
            return vec![(*from, *to)];
        }
        let (finish, start) = (|trip| timetable.trips[trip].finish(), |trip| timetable.trips[trip].start());
        let pair = |&arriving: &TripId| {
            let next =
                to.iter().copied().filter(|&to| start(to) >= finish(arriving)).min_by_key(|&to| start(to))?;
            let is_overtaken =
                |&other: &TripId| finish(arriving) < finish(other) && finish(other) <= start(next);
            (!from.iter().any(is_overtaken)).then_some((arriving, next))
        };
        from.iter().filter_map(pair).collect()
    }

    /// The trips that it runs on as. A passenger can stay aboard if one leaves no earlier than it arrives.
    pub fn after(&self, trip: TripId) -> &[TripId] {
        &self.after[trip]
    }

    /// The trips that run on as it.
    pub fn before(&self, trip: TripId) -> &[TripId] {
        &self.before[trip]
    }

    /// As a reader of the timetable would find them.
    pub fn of(timetable: &Timetable) -> Self {
        Self::find(timetable).0
    }

    pub fn pairs(&self) -> impl Iterator<Item = (TripId, TripId)> {
        self.after.entries().flat_map(|(from, after)| after.iter().map(move |&to| (from, to)))
    }
}

fn in_blocks(timetable: &Timetable) -> Vec<(TripId, TripId)> {
    let put_off = timetable.transfers.iter().filter(|row| matches!(row.kind, TransferKind::NotInSeat(_)));
    let put_off: FxHashSet<_> =
        put_off.map(|row| (row.from.trip.as_deref(), row.to.trip.as_deref())).collect();
    let stays = |&(from, to): &(TripId, TripId)| {
        let (from, to) = (&timetable.trips[from], &timetable.trips[to]);
        let station = |trip: &Trip, call: CallId| timetable.stops[trip.calls[call].stop].station;
        station(from, from.last_call()) == station(to, CallId::FIRST)
            && (Duration::ZERO..=RunsOn::LONGEST_LAYOVER).contains(&(to.start() - from.finish()))
            && !put_off.contains(&(Some(from.feed_id()), Some(to.feed_id())))
    };
    timetable.successive_in_blocks().into_iter().filter(stays).collect()
}
