//! Which trains run, where that differs from the published timetable: those added, extended, cut short
//! and cancelled. Published trips keep their numbers, and added ones follow them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::course::{Course, Position, TripEnd};
use crate::model::ids::{CallId, Id, TripCall, TripId};
use crate::model::time::Duration;
use crate::model::timetable::{Call, Timetable, Trip};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AddedTrip {
    pub id: String,
    /// The published trip that it copies, so much later.
    pub like: TripId,
    pub later_by: Duration,
    pub course: Course,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Alteration {
    Cancelled,
    /// Extended or cut short.
    Rerouted(Course),
}

/// Its methods take the published timetable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Service {
    /// Holds only trips that differ from the published timetable.
    pub altered: BTreeMap<TripId, Alteration>,
    pub added: Vec<AddedTrip>,
}

static AS_PUBLISHED: Course = Course::AS_PUBLISHED;

impl AddedTrip {
    pub fn trip(&self, published: &Timetable) -> Trip {
        let like = &published.trips[self.like];
        let later = |call: &Call| Call {
            arrival: call.arrival + self.later_by,
            departure: call.departure + self.later_by,
            ..*call
        };
        Trip {
            id: self.id.clone(),
            template: None,
            block: None,
            calls: self.course.calls(like).iter().map(later).collect(),
            ..*like
        }
    }
}

impl Service {
    pub const AS_PUBLISHED: Self = Self { altered: BTreeMap::new(), added: Vec::new() };

    pub fn is_empty(&self) -> bool {
        self.altered.is_empty() && self.added.is_empty()
    }

    /// Those altered, and then those added.
    pub fn trips(&self, published: &Timetable) -> impl Iterator<Item = TripId> + Clone + use<'_> {
        self.altered.keys().copied().chain(self.added_trips(published))
    }

    pub fn added_trips(&self, published: &Timetable) -> impl Iterator<Item = TripId> + Clone + use<> {
        let first = published.trips.len();
        (first..first + self.added.len()).map(TripId::new)
    }

    pub fn added(&self, published: &Timetable, trip: TripId) -> Option<&AddedTrip> {
        self.added.get(trip.index().checked_sub(published.trips.len())?)
    }

    pub fn add(&mut self, published: &Timetable, trip: AddedTrip) -> TripId {
        self.added.push(trip);
        TripId::new(published.trips.len() + self.added.len() - 1)
    }

    pub fn is_cancelled(&self, trip: TripId) -> bool {
        self.altered.get(&trip) == Some(&Alteration::Cancelled)
    }

    /// The published trip that it is, or copies.
    pub fn like(&self, published: &Timetable, trip: TripId) -> TripId {
        self.added(published, trip).map_or(trip, |added| added.like)
    }

    pub fn course(&self, published: &Timetable, trip: TripId) -> &Course {
        match (self.added(published, trip), self.altered.get(&trip)) {
            (Some(AddedTrip { course, .. }), _) | (_, Some(Alteration::Rerouted(course))) => course,
            _ => &AS_PUBLISHED,
        }
    }

    pub fn set_course(&mut self, published: &Timetable, trip: TripId, course: Course) {
        match trip.index().checked_sub(published.trips.len()) {
            Some(at) => self.added[at].course = course,
            None if course == AS_PUBLISHED => {
                self.altered.remove(&trip);
            }
            None => {
                self.altered.insert(trip, Alteration::Rerouted(course));
            }
        }
    }

    /// Whether a published trip still starts or finishes where and when it did.
    pub fn keeps_end(&self, published: &Timetable, trip: TripId, end: TripEnd) -> bool {
        !self.is_cancelled(trip) && self.course(published, trip).ending(end) == AS_PUBLISHED.ending(end)
    }

    /// What has become of a published call, unless the train no longer calls there.
    pub fn call_now(&self, published: &Timetable, TripCall { trip, call }: TripCall) -> Option<TripCall> {
        let call =
            self.course(published, trip).call_at(&published.trips[trip], Position::of_published(call))?;
        (!self.is_cancelled(trip)).then_some(TripCall { trip, call })
    }

    /// `None` for a call that is new.
    pub fn published_call(
        &self,
        published: &Timetable,
        TripCall { trip, call }: TripCall,
    ) -> Option<TripCall> {
        let call = self.course(published, trip).position(call).on(published.trips.get(trip)?)?;
        Some(TripCall { trip, call })
    }

    /// The hops of a trip that are published, each by the call at which it starts.
    pub(super) fn published_hops(&self, published: &Timetable, trip: TripId) -> Range<CallId> {
        let Some(own) = published.trips.get(trip) else { return CallId::FIRST..CallId::FIRST };
        let course = self.course(published, trip);
        let [before, after] = TripEnd::BOTH.map(|end| course.ending(end).hops().len());
        CallId::new(before)..CallId::new(course.call_count(own) - 1 - after)
    }

    /// A cancelled trip stays in it, and takes nobody on.
    pub(super) fn timetable(&self, published: &Timetable) -> Timetable {
        let mut timetable = published.clone();
        for (&id, alteration) in &self.altered {
            let trip = &mut timetable.trips[id];
            match alteration {
                Alteration::Rerouted(course) => trip.calls = course.calls(&published.trips[id]),
                Alteration::Cancelled => {
                    trip.block = None;
                    for call in trip.calls.iter_mut() {
                        (call.pickup, call.drop_off) = (false, false);
                    }
                }
            }
        }
        for added in &self.added {
            timetable.trips.push(added.trip(published));
        }
        timetable
    }

    /// The scheduled time of a trip, less what it has as published.
    pub fn extra_running_of(&self, published: &Timetable, trip: TripId) -> Duration {
        let like = &published.trips[self.like(published, trip)];
        let calls = self.course(published, trip).calls(like);
        let now = calls[CallId::new(calls.len() - 1)].arrival - calls[CallId::FIRST].departure;
        let before = published.trips.get(trip).map(|own| own.finish() - own.start()).unwrap_or_default();
        if self.is_cancelled(trip) { -before } else { now - before }
    }

    /// `added-3-L1_0412`: one that no other trip has.
    pub fn free_id(&self, like: &Trip, is_published: impl Fn(&str) -> bool) -> String {
        let ids = (self.added.len() + 1..).map(|number| format!("added-{number}-{}", like.feed_id()));
        let is_free = |id: &String| !is_published(id) && self.added.iter().all(|added| added.id != *id);
        ids.into_iter().find(is_free).unwrap_or_default()
    }
}
