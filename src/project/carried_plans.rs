//! Carries a plan over to an edited network, or to another date.

use std::sync::Arc;

use super::renumbering::Renumbering;
use crate::model::{AddedTrip, CallId, Course, Ending, Id, Plan, Stopping, TripCall, TripEnd, TripId};

impl Renumbering<'_> {
    /// Also counts the changes that were dropped.
    pub(super) fn plan(&self, old: &Plan, dropped: &mut usize) -> Plan {
        let (mut plan, mut trips) = (Plan::default(), self.trips.clone());
        for trip in old.service().trips(self.old) {
            let carried = self.change_of_service(old, trip, &mut plan);
            *dropped += usize::from(carried.is_none());
            if self.old.is_added(trip) {
                trips.push(carried);
            }
        }
        let (before, after) = (old.network(self.old), Arc::clone(plan.shared_network(self.new)));
        for (trip, retiming) in old.iter() {
            let Some(new) = trips[trip] else {
                *dropped += usize::from(!self.old.is_added(trip));
                continue;
            };
            plan.set_shift(new, retiming.shift);
            for (call, wait) in retiming.holds() {
                let is_on_the_way =
                    |&call: &CallId| call != CallId::FIRST && call != after.trips[new].last_call();
                let there = self.call_on([before, &after], TripCall { trip, call }, new);
                match there.filter(is_on_the_way) {
                    Some(call) => plan.set_hold(new, call, wait),
                    None => *dropped += 1,
                }
            }
        }
        plan
    }

    /// Makes `plan` add, extend, cut or cancel a trip as `old` does, between the same stations. `None` if it cannot.
    fn change_of_service(&self, old: &Plan, trip: TripId, plan: &mut Plan) -> Option<TripId> {
        let (service, before) = (old.service(), old.network(self.old));
        let (like, course) = (self.trips[service.like(self.old, trip)]?, service.course(self.old, trip));
        let mut changed = plan.clone();
        let mut new = like;
        if let Some(added) = service.added(self.old, trip) {
            let (mut service, later_by) = (plan.service().clone(), added.later_by);
            let is_taken = |id: &str| self.new.trip_with_id(id).is_some();
            let id = if is_taken(&added.id) {
                service.free_id(&self.new.trips[like], is_taken)
            } else {
                added.id.clone()
            };
            new = service.add(self.new, AddedTrip { id, like, later_by, course: Course::default() });
            changed.set_service(self.new, service);
        } else if !before.runs(trip) {
            changed.cancel(self.new, like);
        }
        for end in TripEnd::BOTH.into_iter().filter(|&end| *course.ending(end) != Ending::AsPublished) {
            let station = self.stations[before.call(trip, end.call_of(&before.trips[trip])).station]?;
            let ending = match course.ending(end) {
                Ending::Cut(calls) => {
                    let choices = changed.end_choices(self.new, new, end).into_iter();
                    let cuts =
                        choices.filter(|choice| choice.station == station && choice.ending.hops().is_empty());
                    cuts.min_by_key(|choice| choice.ending.cut().abs_diff(*calls))?.ending
                }
                _ => Ending::Extended(
                    self.new.extensions(like, end, true).into_iter().find(|own| own.station == station)?.hops,
                ),
            };
            changed.set_ending(self.new, new, end, ending).ok()?;
        }
        for (call, place) in
            before.pattern_of(trip).calls.entries().filter(|own| course.stopping(own.0) != Stopping::Stops)
        {
            let calls = changed.service().course(self.new, new).calls(&self.new.trips[like]);
            let is_there =
                |own: &CallId| Some(self.new.stops[calls[*own].stop].station) == self.stations[place.station];
            let on_the_way = calls.ids().take(calls.len() - 1).skip(1);
            if let Some(there) =
                on_the_way.filter(is_there).min_by_key(|own| own.index().abs_diff(call.index()))
            {
                changed.set_stopping(self.new, new, there, course.stopping(call));
            }
        }
        *plan = changed;
        Some(new)
    }
}
