//! A plan: changes to the published timetable, which itself stays untouched.

use std::collections::BTreeMap;

use crate::model::ids::{CallId, TripId};
use crate::model::network::Network;
use crate::model::time::{Duration, Time};
use crate::model::timetable::Call;
use crate::model::wording::trains_changed;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Holds only trips that differ from the published timetable, so equal plans compare equal.
    retimed: BTreeMap<TripId, Retiming>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Retiming {
    pub shift: Duration,
    /// Extra waits before departing, never at the first or last call, each more than zero.
    holds: BTreeMap<CallId, Duration>,
}

static AS_PUBLISHED: Retiming = Retiming { shift: Duration::ZERO, holds: BTreeMap::new() };

impl Retiming {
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

    /// `+5:00, held 1:00 at Laojie`.
    pub fn describe(&self, network: &Network, trip: TripId) -> String {
        let shift = (self.shift != Duration::ZERO).then(|| self.shift.signed());
        let holds =
            self.holds().map(|(call, wait)| format!("held {wait} at {}", network.name_at(trip, call)));
        let parts: Vec<String> = shift.into_iter().chain(holds).collect();
        if parts.is_empty() { "as published".to_string() } else { parts.join(", ") }
    }
}

impl Plan {
    pub const EMPTY: Self = Self { retimed: BTreeMap::new() };

    pub fn is_empty(&self) -> bool {
        self.retimed.is_empty()
    }

    pub fn len(&self) -> usize {
        self.retimed.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (TripId, &Retiming)> + Clone {
        self.retimed.iter().map(|(&trip, retiming)| (trip, retiming))
    }

    pub fn changes(&self, trip: TripId) -> bool {
        self.retimed.contains_key(&trip)
    }

    pub fn of(&self, trip: TripId) -> &Retiming {
        self.retimed.get(&trip).unwrap_or(&AS_PUBLISHED)
    }

    pub fn set(&mut self, trip: TripId, retiming: Retiming) {
        if retiming == AS_PUBLISHED {
            self.retimed.remove(&trip);
        } else {
            self.retimed.insert(trip, retiming);
        }
    }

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

    /// Adds a change as a file states it: a shift, or a hold from a `stop_sequence` on.
    pub fn add_stated(
        &mut self,
        network: &Network,
        trip: TripId,
        by: Duration,
        from_sequence: Option<u32>,
    ) -> Result<(), String> {
        let published = &network.trips[trip];
        let id = &published.id;
        let call = from_sequence.map_or(Ok(CallId::FIRST), |sequence| published.call_at(sequence))?;
        if call == CallId::FIRST {
            if self.of(trip).shift != Duration::ZERO {
                return Err(format!("trip {id} is shifted twice"));
            }
            if !(published.calls[call].arrival + by).is_valid() {
                return Err(format!("the shift starts trip {id} outside the service day"));
            }
            self.set_shift(trip, by);
        } else if call == published.last_call() {
            return Err(format!("trip {id} ends at that stop, so it cannot be held there"));
        } else if by < Duration::ZERO {
            return Err(format!(
                "a hold cannot be negative, but trip {id} has one of {} seconds",
                by.seconds()
            ));
        } else if self.of(trip).holds.contains_key(&call) {
            return Err(format!("trip {id} is held twice at one stop"));
        } else {
            self.set_hold(trip, call, by);
        }
        Ok(())
    }

    /// The plan as files state it; the inverse of [`Self::add_stated`].
    pub fn stated(&self, network: &Network) -> Vec<(TripId, Duration, Option<u32>)> {
        let mut rows = Vec::new();
        for (trip, retiming) in self.iter() {
            if retiming.shift != Duration::ZERO {
                rows.push((trip, retiming.shift, None));
            }
            let calls = &network.trips[trip].calls;
            rows.extend(retiming.holds().map(|(call, wait)| (trip, wait, Some(calls[call].sequence))));
        }
        rows
    }

    /// A trip's calls at their planned times.
    pub fn calls<'a>(&'a self, network: &'a Network, trip: TripId) -> impl Iterator<Item = Call> + 'a {
        let retiming = self.of(trip);
        network.trips[trip].calls.entries().map(move |(position, call)| Call {
            arrival: call.arrival + retiming.arrival_delay(position),
            departure: call.departure + retiming.departure_delay(position),
            ..*call
        })
    }

    pub fn arrival(&self, network: &Network, trip: TripId, call: CallId) -> Time {
        network.trips[trip].calls[call].arrival + self.of(trip).arrival_delay(call)
    }

    pub fn departure(&self, network: &Network, trip: TripId, call: CallId) -> Time {
        network.trips[trip].calls[call].departure + self.of(trip).departure_delay(call)
    }

    pub fn start(&self, network: &Network, trip: TripId) -> Time {
        self.departure(network, trip, CallId::FIRST)
    }

    pub fn finish(&self, network: &Network, trip: TripId) -> Time {
        network.trips[trip].finish() + self.of(trip).finish_delay()
    }

    /// The trips that a passenger can stay aboard for when this one ends.
    pub fn runs_on<'a>(&'a self, network: &'a Network, trip: TripId) -> impl Iterator<Item = TripId> + 'a {
        let after = network.runs_on.after(trip).iter().copied();
        after.filter(move |&next| self.finish(network, trip) <= self.start(network, next))
    }

    /// The network in which this plan is the published timetable. Everything keeps its number.
    pub fn applied_to(&self, network: &Network) -> Network {
        let mut timetable = network.timetable().clone();
        for (trip, _) in self.iter() {
            timetable.trips[trip].calls = self.calls(network, trip).collect();
        }
        network.retimed(timetable)
    }

    /// How much later the trains finish, summed over every one. Finishing early earns nothing back.
    pub fn train_minutes(&self) -> f64 {
        self.iter().map(|(_, retiming)| retiming.finish_delay().max(Duration::ZERO).as_minutes()).sum()
    }

    /// `3 trains changed`.
    pub fn summary(&self) -> String {
        trains_changed(self.len(), 0)
    }
}
