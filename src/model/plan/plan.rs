//! A plan: changes to the published timetable, which itself stays untouched.
//!
//! A plan that adds, extends, cuts or cancels trips has a [network](Plan::network) of its own, with its shifts and
//! holds on top. Its trips and calls are numbered by that one. Its methods take any network of the same family.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::planned_service::PlannedService;

use crate::model::ids::{CallId, TripId};
use crate::model::network::{Network, Service};
use crate::model::time::{Duration, Time};
use crate::model::timetable::Call;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Holds only trips that differ from the published timetable, so equal plans compare equal.
    retimed: BTreeMap<TripId, Retiming>,
    service: Option<PlannedService>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Retiming {
    pub shift: Duration,
    /// Extra waits before departing, never at the first or last call, each more than zero.
    holds: BTreeMap<CallId, Duration>,
}

static AS_PUBLISHED: Retiming = Retiming { shift: Duration::ZERO, holds: BTreeMap::new() };

static PUBLISHED_SERVICE: Service = Service::AS_PUBLISHED;

impl Retiming {
    pub(super) fn new(shift: Duration, holds: impl Iterator<Item = (CallId, Duration)>) -> Self {
        Self { shift, holds: holds.collect() }
    }

    pub(super) fn without_shift(self) -> Self {
        Self { shift: Duration::ZERO, ..self }
    }

    pub fn holds(&self) -> impl Iterator<Item = (CallId, Duration)> {
        self.holds.iter().map(|(&call, &wait)| (call, wait))
    }

    /// `None` if it is held too.
    pub fn shift_alone(&self) -> Option<Duration> {
        self.holds.is_empty().then_some(self.shift)
    }

    pub fn hold_at(&self, call: CallId) -> Duration {
        self.holds.get(&call).copied().unwrap_or_default()
    }

    pub fn total_hold(&self) -> Duration {
        self.holds.values().copied().sum()
    }

    pub fn arrival_delay(&self, call: CallId) -> Duration {
        self.shift + self.holds.range(..call).map(|(_, &wait)| wait).sum()
    }

    pub fn departure_delay(&self, call: CallId) -> Duration {
        self.arrival_delay(call.next())
    }

    pub fn finish_delay(&self) -> Duration {
        self.shift + self.total_hold()
    }
}

impl Plan {
    pub const EMPTY: Self = Self { retimed: BTreeMap::new(), service: None };

    pub fn is_empty(&self) -> bool {
        self.retimed.is_empty() && self.service.is_none()
    }

    /// How many trips it changes in any way.
    pub fn len(&self) -> usize {
        self.service.as_ref().map_or(self.retimed.len(), |own| self.changed_trips(&own.published).count())
    }

    /// Those that it changes in any way, in order.
    pub fn changed_trips(&self, network: &Network) -> impl Iterator<Item = TripId> + use<> {
        BTreeSet::from_iter(self.retimed.keys().copied().chain(self.service().trips(network.published())))
            .into_iter()
    }

    /// Which trains it adds, extends, cuts short and cancels.
    pub fn service(&self) -> &Service {
        self.service.as_ref().map_or(&PUBLISHED_SERVICE, |own| &own.service)
    }

    /// Its shifts and holds stay under their numbers.
    pub fn set_service(&mut self, network: &Arc<Network>, service: Service) {
        let published = network.shared_published();
        if service != *self.service()
            || self.service.as_ref().is_some_and(|own| !Arc::ptr_eq(&own.published, published))
        {
            self.service = PlannedService::new(published, Arc::new(service));
        }
    }

    /// The network of the trains that it runs, before its shifts and holds.
    #[inline]
    pub fn network<'a>(&'a self, network: &'a Network) -> &'a Network {
        self.service.as_ref().map_or_else(|| network.published(), |own| own.network())
    }

    pub fn shared_network<'a>(&'a self, network: &'a Arc<Network>) -> &'a Arc<Network> {
        self.service.as_ref().map_or_else(|| network.shared_published(), PlannedService::network)
    }

    /// The same plan for a network that differs only in its walks.
    pub fn on(mut self, network: &Arc<Network>) -> Self {
        self.set_service(network, self.service().clone());
        self
    }

    /// Its shifts and holds alone, for a network in which its trains count as published.
    pub fn retimings(&self) -> Self {
        Self { retimed: self.retimed.clone(), service: None }
    }

    /// Frees the memory of its network, for a plan that is put away.
    pub fn forget_network(&mut self) {
        if let Some(own) = &mut self.service {
            own.forget_network();
        }
    }

    /// Whether one of its trips runs just so in another plan of the same network.
    pub fn agrees_on(&self, network: &Network, other: &Self, trip: TripId) -> bool {
        let (published, ours, theirs) = (network.published(), self.service(), other.service());
        let Some(added) = ours.added(published, trip) else {
            return self.of(trip) == other.of(trip) && ours.altered.get(&trip) == theirs.altered.get(&trip);
        };
        theirs.added.iter().zip(theirs.added_trips(published)).any(|(twin, number)| {
            (&twin.id, twin.like, &twin.course) == (&added.id, added.like, &added.course)
                && twin.later_by + other.of(number).shift == added.later_by + self.of(trip).shift
                && other.of(number).holds == self.of(trip).holds
        })
    }

    /// The trips that it shifts or holds.
    pub fn iter(&self) -> impl Iterator<Item = (TripId, &Retiming)> + Clone {
        self.retimed.iter().map(|(&trip, retiming)| (trip, retiming))
    }

    /// Whether it shifts or holds the trip.
    pub fn changes(&self, trip: TripId) -> bool {
        self.retimed.contains_key(&trip)
    }

    pub fn of(&self, trip: TripId) -> &Retiming {
        self.retimed.get(&trip).unwrap_or(&AS_PUBLISHED)
    }

    /// A cancelled trip is never retimed.
    pub fn set(&mut self, trip: TripId, retiming: Retiming) {
        if retiming == AS_PUBLISHED || self.service().is_cancelled(trip) {
            self.retimed.remove(&trip);
        } else {
            self.retimed.insert(trip, retiming);
        }
    }

    /// Takes back its shift and holds.
    pub fn put_back(&mut self, trip: TripId) {
        self.retimed.remove(&trip);
    }

    /// Puts back every other trip.
    pub fn retain(&mut self, mut stays_changed: impl FnMut(TripId) -> bool) {
        self.retimed.retain(|&trip, _| stays_changed(trip));
    }

    pub fn set_shift(&mut self, trip: TripId, shift: Duration) {
        self.set(trip, Retiming { shift, ..self.of(trip).clone() });
    }

    pub fn shift_all(&mut self, trips: &[TripId], shift: Duration) {
        for &trip in trips {
            self.set_shift(trip, shift);
        }
    }

    /// `call` lies strictly between the trip's ends.
    pub fn set_hold(&mut self, trip: TripId, call: CallId, wait: Duration) {
        let mut retiming = self.of(trip).clone();
        retiming.holds.insert(call, wait);
        retiming.holds.retain(|_, wait| *wait > Duration::ZERO);
        self.set(trip, retiming);
    }

    /// Makes the trip leave a call so much later still. `call` is not its last.
    pub fn add_wait(&mut self, trip: TripId, call: CallId, wait: Duration) {
        match call {
            _ if wait == Duration::ZERO => {}
            _ if call == CallId::FIRST => self.set_shift(trip, self.of(trip).shift + wait),
            _ => self.set_hold(trip, call, self.of(trip).hold_at(call) + wait),
        }
    }

    /// A trip's calls at their planned times.
    pub fn calls<'a>(&'a self, network: &'a Network, trip: TripId) -> impl Iterator<Item = Call> + 'a {
        let retiming = self.of(trip);
        self.network(network).trips[trip].calls.entries().map(move |(position, call)| Call {
            arrival: call.arrival + retiming.arrival_delay(position),
            departure: call.departure + retiming.departure_delay(position),
            ..*call
        })
    }

    pub fn arrival(&self, network: &Network, trip: TripId, call: CallId) -> Time {
        self.network(network).trips[trip].calls[call].arrival + self.of(trip).arrival_delay(call)
    }

    pub fn departure(&self, network: &Network, trip: TripId, call: CallId) -> Time {
        self.network(network).trips[trip].calls[call].departure + self.of(trip).departure_delay(call)
    }

    pub fn start(&self, network: &Network, trip: TripId) -> Time {
        self.departure(network, trip, CallId::FIRST)
    }

    pub fn finish(&self, network: &Network, trip: TripId) -> Time {
        self.network(network).trips[trip].finish() + self.of(trip).finish_delay()
    }

    /// The trips that a passenger can stay aboard for when this one ends.
    pub fn runs_on<'a>(&'a self, network: &'a Network, trip: TripId) -> impl Iterator<Item = TripId> + 'a {
        let after = self.network(network).runs_on.after(trip).iter().copied();
        after.filter(move |&next| self.finish(network, trip) <= self.start(network, next))
    }

    /// The network in which this plan is the published timetable. Everything keeps its number.
    pub fn applied_to(&self, network: &Network) -> Network {
        let network = self.network(network);
        let mut timetable = network.timetable().clone();
        for (trip, _) in self.iter() {
            timetable.trips[trip].calls = self.calls(network, trip).collect();
        }
        network.retimed(timetable)
    }

    /// How much later shifts and holds make the published trains finish, summed over every one. Finishing early
    /// earns nothing back.
    pub fn train_minutes(&self) -> f64 {
        let is_published =
            |trip: TripId| self.service.as_ref().is_none_or(|own| !own.published.is_added(trip));
        let published = self.iter().filter(|&(trip, _)| is_published(trip));
        published.map(|(_, retiming)| retiming.finish_delay().max(Duration::ZERO).as_minutes()).sum()
    }

    /// The scheduled time of added trips and added parts of trips, less that of cancelled and cut ones.
    pub fn extra_running(&self) -> Duration {
        let Some(own) = &self.service else { return Duration::ZERO };
        own.service.trips(&own.published).map(|trip| self.extra_running_of(&own.published, trip)).sum()
    }

    pub fn extra_running_of(&self, network: &Network, trip: TripId) -> Duration {
        let held = if network.is_added(trip) { self.of(trip).total_hold() } else { Duration::ZERO };
        self.service().extra_running_of(network.published(), trip) + held
    }
}
