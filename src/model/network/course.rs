//! Where a train runs and stops, said against the published trip that it is or copies.

use std::collections::BTreeMap;

use crate::model::ids::{CallId, Id, IdVec, StopId};
use crate::model::time::{Duration, Time};
use crate::model::timetable::{Call, Trip};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TripEnd {
    Start,
    Finish,
}

impl TripEnd {
    pub const BOTH: [Self; 2] = [Self::Start, Self::Finish];

    pub fn call_of(self, trip: &Trip) -> CallId {
        if self == Self::Start { CallId::FIRST } else { trip.last_call() }
    }

    /// The stops of the trip's first or last hop.
    pub fn hop_of(self, trip: &Trip) -> [StopId; 2] {
        let first = if self == Self::Start { 0 } else { trip.calls.len() - 2 };
        [first, first + 1].map(|at| trip.calls[CallId::new(at)].stop)
    }

    /// `start`, or `end`.
    pub fn verb(self) -> &'static str {
        if self == Self::Start { "start" } else { "end" }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stopping {
    #[default]
    Stops,
    SetsDownOnly,
    /// It passes, and so saves the dwell.
    Skips,
}

/// A call's place counted from the published trip's first, which stays the same when an end moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(i32);

/// One hop beyond an end of the published trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NewHop {
    /// At its far end.
    pub stop: StopId,
    pub run: Duration,
    /// At its near end.
    pub dwell: Duration,
    pub boards: bool,
    pub alights: bool,
}

/// What has become of one end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    AsPublished,
    /// By so many calls, at least one.
    Cut(usize),
    /// Outwards, and never empty.
    Extended(Vec<NewHop>),
}

/// It keeps at least one hop of the published trip.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Course {
    endings: [Ending; 2],
    /// Only an added trip has any, and never at its ends.
    stopping: BTreeMap<Position, Stopping>,
}

impl Ending {
    pub fn cut(&self) -> usize {
        if let Self::Cut(calls) = *self { calls } else { 0 }
    }

    pub fn hops(&self) -> &[NewHop] {
        if let Self::Extended(hops) = self { hops } else { &[] }
    }
}

impl Position {
    pub fn of_published(call: CallId) -> Self {
        Self(call.index() as i32)
    }

    /// `None` beyond the trip's ends.
    pub fn on(self, published: &Trip) -> Option<CallId> {
        usize::try_from(self.0).ok().filter(|&at| at < published.calls.len()).map(CallId::new)
    }
}

impl Course {
    pub const AS_PUBLISHED: Self =
        Self { endings: [Ending::AsPublished, Ending::AsPublished], stopping: BTreeMap::new() };

    pub fn ending(&self, end: TripEnd) -> &Ending {
        &self.endings[end as usize]
    }

    /// `None` if no published hop would be left.
    pub fn with_ending(&self, published: &Trip, end: TripEnd, ending: Ending) -> Option<Self> {
        let mut course = self.clone();
        course.endings[end as usize] = ending;
        if course.endings.iter().map(Ending::cut).sum::<usize>() + 2 > published.calls.len() {
            return None;
        }
        let [first, last] = [0, course.call_count(published) - 1].map(|at| course.position(CallId::new(at)));
        course.stopping.retain(|&position, _| first < position && position < last);
        Some(course)
    }

    /// Only the part from one of its calls to a later one; `None` if that has no published hop.
    pub fn between(&self, published: &Trip, calls: [CallId; 2]) -> Option<Self> {
        let [first, last] = calls.map(|call| self.position(call).0);
        let beyond = [-first, last + 1 - published.calls.len() as i32];
        let ending = |end: TripEnd| match beyond[end as usize] {
            0 => Ending::AsPublished,
            hops @ 1.. => Ending::Extended(self.ending(end).hops()[..hops as usize].to_vec()),
            calls => Ending::Cut(calls.unsigned_abs() as usize),
        };
        TripEnd::BOTH
            .into_iter()
            .try_fold(self.clone(), |course, end| course.with_ending(published, end, ending(end)))
    }

    pub fn is_extended(&self) -> bool {
        self.endings.iter().any(|ending| !ending.hops().is_empty())
    }

    pub fn is_cut(&self) -> bool {
        self.endings.iter().any(|ending| ending.cut() > 0)
    }

    pub fn stopping(&self, call: CallId) -> Stopping {
        self.stopping.get(&self.position(call)).copied().unwrap_or_default()
    }

    /// `call` lies strictly between its ends.
    pub fn set_stopping(&mut self, call: CallId, stopping: Stopping) {
        self.stopping.insert(self.position(call), stopping);
        self.stopping.retain(|_, own| *own != Stopping::Stops);
    }

    pub fn call_count(&self, published: &Trip) -> usize {
        let [start, finish] = &self.endings;
        published.calls.len() + start.hops().len() + finish.hops().len() - start.cut() - finish.cut()
    }

    pub fn position(&self, call: CallId) -> Position {
        let start = self.ending(TripEnd::Start);
        Position((call.index() + start.cut()) as i32 - start.hops().len() as i32)
    }

    /// `None` if it does not run there.
    pub fn call_at(&self, published: &Trip, position: Position) -> Option<CallId> {
        let at = usize::try_from(position.0 - self.position(CallId::FIRST).0).ok()?;
        (at < self.call_count(published)).then(|| CallId::new(at))
    }

    /// The calls that it has of the published trip keep their times, unless a stop before them is skipped.
    pub fn calls(&self, published: &Trip) -> IdVec<CallId, Call> {
        let [start, finish] = &self.endings;
        let mut calls = (*published.calls)[start.cut()..published.calls.len() - finish.cut()].to_vec();
        let last = calls.len() - 1;
        if start.cut() > 0 {
            calls[0].arrival = calls[0].departure;
        }
        if finish.cut() > 0 {
            calls[last].departure = calls[last].arrival;
        }
        for hop in start.hops() {
            let near = &mut calls[0];
            (near.arrival, near.drop_off) = (near.departure - hop.dwell, hop.alights);
            let far = Call { pickup: hop.boards, ..new_call(hop, near.arrival - hop.run) };
            calls.insert(0, far);
        }
        for hop in finish.hops() {
            let last = calls.len() - 1;
            let near = &mut calls[last];
            (near.departure, near.pickup) = (near.arrival + hop.dwell, hop.boards);
            let far = Call { drop_off: hop.alights, ..new_call(hop, near.departure + hop.run) };
            calls.push(far);
        }
        number(&mut calls, start.hops().len(), finish.hops().len());

        let (mut calls, mut saved) = (IdVec::from(calls), Duration::ZERO);
        for (id, call) in calls.ids().zip(calls.iter_mut()) {
            let stopping = self.stopping(id);
            let dwell = call.departure - call.arrival;
            call.arrival = call.arrival - saved;
            saved += if stopping == Stopping::Skips { dwell } else { Duration::ZERO };
            call.departure = call.departure - saved;
            call.pickup &= stopping == Stopping::Stops;
            call.drop_off &= stopping != Stopping::Skips;
        }
        calls
    }
}

fn new_call(hop: &NewHop, time: Time) -> Call {
    Call { stop: hop.stop, arrival: time, departure: time, sequence: 0, pickup: true, drop_off: true }
}

/// The published calls keep their `stop_sequence` where that leaves room for the new ones.
fn number(calls: &mut [Call], before: usize, after: usize) {
    let kept = before..calls.len() - after;
    let first = calls[kept.start].sequence.checked_sub(before as u32);
    let last = calls[kept.end - 1].sequence;
    let (first, numbered) = match first.filter(|_| last.checked_add(after as u32).is_some()) {
        Some(first) => (first, before),
        None => (1, calls.len()),
    };
    for (call, sequence) in calls[..numbered].iter_mut().zip(first..) {
        call.sequence = sequence;
    }
    for at in kept.end.max(numbered)..calls.len() {
        calls[at].sequence = calls[at - 1].sequence + 1;
    }
}
