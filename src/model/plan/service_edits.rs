//! Adding, extending, cutting short and cancelling trains. No edit builds a network, so many are cheap.
//!
//! Each takes the published network, or that of any of its plans.

use std::sync::Arc;

use super::plan::{Plan, Retiming};
use crate::model::ids::{CallId, Id, StationId, TripId};
use crate::model::network::{AddedTrip, Alteration, Course, Ending, Network, Service, Stopping, TripEnd};
use crate::model::time::{Duration, Time};

/// A place at which a train could start or finish.
#[derive(Clone, Debug, PartialEq)]
pub struct EndChoice {
    pub station: StationId,
    /// When it would leave or arrive there, as it is now shifted and held.
    pub time: Time,
    pub ending: Ending,
}

impl Plan {
    pub(super) fn edit_service<T>(
        &mut self,
        network: &Arc<Network>,
        edit: impl FnOnce(&mut Service) -> T,
    ) -> T {
        let mut service = self.service().clone();
        let result = edit(&mut service);
        self.set_service(network, service);
        result
    }

    /// Adds a copy of a train as it now runs, so much later.
    pub fn add_copy(&mut self, network: &Arc<Network>, of: TripId, later_by: Duration) -> TripId {
        self.add_copies(network, &[(of, later_by)])[0]
    }

    pub fn add_copies(&mut self, network: &Arc<Network>, copies: &[(TripId, Duration)]) -> Vec<TripId> {
        let (published, mut service) = (network.published(), self.service().clone());
        let mut added = Vec::new();
        for &(of, later_by) in copies {
            let so_far = service.added(published, of).map(|added| added.later_by).unwrap_or_default();
            let (like, course) = (service.like(published, of), service.course(published, of).clone());
            let id = service.free_id(&published.trips[like], |id| published.trip_with_id(id).is_some());
            added.push(service.add(
                published,
                AddedTrip { id, like, later_by: so_far + self.of(of).shift + later_by, course },
            ));
        }
        self.set_service(network, service);
        for (&trip, &(of, _)) in added.iter().zip(copies) {
            self.set(trip, self.of(of).clone().without_shift());
        }
        added
    }

    /// An added trip is taken out again, and those added after it move up by one number.
    pub fn cancel(&mut self, network: &Arc<Network>, trip: TripId) {
        self.put_back(trip);
        let published = network.published();
        match trip.index().checked_sub(published.trips.len()) {
            None => {
                self.edit_service(network, |service| service.altered.insert(trip, Alteration::Cancelled));
            }
            Some(at) => {
                let later = Vec::from_iter(self.service().added_trips(published).skip(at + 1));
                for own in later {
                    self.set(TripId::new(own.index() - 1), self.of(own).clone());
                    self.put_back(own);
                }
                self.edit_service(network, |service| service.added.remove(at));
            }
        }
    }

    /// A published trip runs again between its published ends.
    pub fn restore(&mut self, network: &Arc<Network>, trip: TripId) {
        self.set_course(network, trip, Course::default());
    }

    /// Holds stay at their stops, where the train still passes through them.
    fn set_course(&mut self, network: &Arc<Network>, trip: TripId, course: Course) {
        let (published, service) = (network.published(), self.service());
        let (like, old) = (&published.trips[service.like(published, trip)], service.course(published, trip));
        let on_the_way = |call: &CallId| (1..course.call_count(like) - 1).contains(&call.index());
        let now = |(call, wait)| Some((course.call_at(like, old.position(call)).filter(on_the_way)?, wait));
        let retiming = Retiming::new(self.of(trip).shift, self.of(trip).holds().filter_map(now));
        self.edit_service(network, |service| service.set_course(published, trip, course));
        self.set(trip, retiming);
    }

    /// Extends a trip or cuts it short. The error says why it cannot end so.
    pub fn set_ending(
        &mut self,
        network: &Arc<Network>,
        trip: TripId,
        end: TripEnd,
        ending: Ending,
    ) -> Result<(), String> {
        let (published, service) = (network.published(), self.service());
        let like = &published.trips[service.like(published, trip)];
        let course = service.course(published, trip).with_ending(like, end, ending);
        let course = course.ok_or("it must keep at least one of its published hops")?;
        let later_by = service.added(published, trip).map(|added| added.later_by).unwrap_or_default();
        let calls = course.calls(like);
        let ends = [calls[CallId::FIRST].arrival, calls[CallId::new(calls.len() - 1)].departure];
        if !ends.iter().all(|&time| (time + later_by + self.of(trip).shift).is_valid()) {
            return Err("it would run outside the service day".to_string());
        }
        self.set_course(network, trip, course);
        Ok(())
    }

    /// `trip` is an added one, and `call` lies strictly between its ends.
    pub fn set_stopping(&mut self, network: &Arc<Network>, trip: TripId, call: CallId, stopping: Stopping) {
        let mut course = self.service().course(network.published(), trip).clone();
        course.set_stopping(call, stopping);
        self.set_course(network, trip, course);
    }

    /// Every place for one end of a trip along its own line: each of its published calls that leaves it a hop,
    /// outwards, and then each station beyond, the nearest first.
    pub fn end_choices(&self, network: &Network, trip: TripId, end: TripEnd) -> Vec<EndChoice> {
        let (published, service) = (network.published(), self.service());
        let (like, course) = (service.like(published, trip), service.course(published, trip));
        let own = &published.trips[like];
        let cuts = (0..own.calls.len())
            .rev()
            .map(|calls| if calls == 0 { Ending::AsPublished } else { Ending::Cut(calls) });
        let mut beyond = published.extensions(like, end, false);
        beyond.sort_by_key(|extension| extension.hops.len());
        let later_by = service.added(published, trip).map(|added| added.later_by).unwrap_or_default();
        let choice = |ending: Ending| {
            let new = course.with_ending(own, end, ending.clone())?;
            let calls = new.calls(own);
            let last = CallId::new(calls.len() - 1);
            let passed = self.of(trip).holds().filter(|&(call, _)| {
                end == TripEnd::Finish
                    && new.call_at(own, course.position(call)).is_some_and(|call| call < last)
            });
            let delay = later_by + self.of(trip).shift + passed.map(|(_, wait)| wait).sum();
            let (stop, time) = match end {
                TripEnd::Start => (calls[CallId::FIRST].stop, calls[CallId::FIRST].departure + delay),
                TripEnd::Finish => (calls[last].stop, calls[last].arrival + delay),
            };
            time.is_valid().then_some(EndChoice { station: published.stops[stop].station, time, ending })
        };
        cuts.chain(beyond.into_iter().map(|extension| Ending::Extended(extension.hops)))
            .filter_map(choice)
            .collect()
    }

    /// The same plan, in which each added trip has its own time and no shift. Dragging one only shifts it, as
    /// that needs no new network; once it is settled, its name and its place among the trains are right again.
    pub fn settled(mut self, network: &Arc<Network>) -> Self {
        let added = self.service().added_trips(network.published());
        let shifts = Vec::from_iter(added.clone().map(|trip| self.of(trip).shift));
        if shifts.iter().any(|&shift| shift != Duration::ZERO) {
            self.edit_service(network, |service| {
                for (added, shift) in service.added.iter_mut().zip(shifts) {
                    added.later_by += shift;
                }
            });
            self.shift_all(&Vec::from_iter(added), Duration::ZERO);
        }
        self
    }

    /// A published trip, or one that it adds.
    pub fn trip_with_id(&self, network: &Network, id: &str) -> Option<TripId> {
        let mut added = self.service().added.iter().zip(self.service().added_trips(network.published()));
        network.published().trip_with_id(id).or_else(|| Some(added.find(|(own, _)| own.id == id)?.1))
    }

    /// Its trip for one of another plan of the same network. An added trip is known by its id.
    pub fn counterpart(&self, network: &Network, other: &Self, trip: TripId) -> Option<TripId> {
        match other.service().added(network.published(), trip) {
            Some(theirs) => self.trip_with_id(network, &theirs.id),
            None => network.published().trips.get(trip).map(|_| trip),
        }
    }

    /// Makes a train run as it does in another plan of the same network, whose number for it is `trip`.
    pub fn take_train(&mut self, network: &Arc<Network>, other: &Self, trip: TripId) {
        let published = network.published();
        let mut own = self.counterpart(published, other, trip);
        match (other.service().added(published, trip), other.service().altered.get(&trip)) {
            (Some(added), _) => self.edit_service(network, |service| {
                let at = own.get_or_insert(TripId::new(published.trips.len() + service.added.len())).index();
                let at = at - published.trips.len();
                service.added.splice(at..(at + 1).min(service.added.len()), [added.clone()]);
            }),
            (None, theirs) if theirs == self.service().altered.get(&trip) => {}
            (None, theirs) => self.edit_service(network, |service| {
                service.altered.remove(&trip);
                service.altered.extend(theirs.map(|theirs| (trip, theirs.clone())));
            }),
        }
        self.set(own.unwrap_or(trip), other.of(trip).clone());
    }
}
