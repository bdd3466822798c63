//! Makes a plan of stated rows, and says what is wrong with a row that cannot be carried out.

use std::sync::Arc;

use super::plan::Plan;
use super::stated::{StatedChange, TripChange};
use crate::model::ids::{CallId, Id, StationId, StopId, TripId};
use crate::model::network::{AddedTrip, Course, Ending, Network, Position, Stopping, TripEnd};
use crate::model::time::Duration;
use crate::model::timetable::{Call, StationFinder, fold_name};

struct Reader<'a> {
    network: &'a Arc<Network>,
    finder: StationFinder<'a>,
    plan: Plan,
}

impl Reader<'_> {
    fn trip(&self, id: &str) -> Result<TripId, String> {
        let service = self.plan.service();
        let trip = self.plan.trip_with_id(self.network, id).map_or_else(|| self.network.find_trip(id), Ok)?;
        if service.is_cancelled(trip) {
            Err(format!("trip {id} is cancelled, and so can have no other change"))
        } else {
            Ok(trip)
        }
    }

    fn call(&self, calls: &[Call], text: &str) -> Result<Option<CallId>, String> {
        let numbered = text
            .rsplit_once('#')
            .and_then(|(name, nth)| Some((name.trim_end(), nth.parse::<usize>().ok()?.checked_sub(1)?)));
        let (text, nth) = numbered.filter(|_| self.finder.find(text).is_err()).unwrap_or((text, 0));
        let is_there = |stop: StopId| self.network.stops[stop].id == text;
        let station = if calls.iter().any(|call| is_there(call.stop)) {
            None
        } else {
            Some(self.station_among(calls.iter().map(|call| call.stop), text)?)
        };
        let matches = |stop: StopId| {
            station.map_or(is_there(stop), |station| self.network.stops[stop].station == station)
        };
        Ok((0..calls.len()).filter(|&at| matches(calls[at].stop)).nth(nth).map(CallId::new))
    }

    /// Of several stations with one name, the one among the stops is meant.
    fn station_among(&self, stops: impl Iterator<Item = StopId>, text: &str) -> Result<StationId, String> {
        self.finder.find(text).or_else(|cause| {
            let is_named = |name: &String| fold_name(name) == fold_name(text);
            stops
                .map(|stop| self.network.stops[stop].station)
                .find(|&station| self.network.stations[station].names().any(is_named))
                .ok_or(cause)
        })
    }

    fn change_service(&mut self, row: &StatedChange, change: TripChange) -> Result<TripId, String> {
        let trip = if change == TripChange::Add { self.add(row)? } else { self.trip(&row.trip)? };
        let (service, id) = (self.plan.service(), &row.trip);
        match change {
            TripChange::Cancel if self.network.is_added(trip) => {
                return Err(format!("trip {id} is added; leave out its rows instead"));
            }
            TripChange::Cancel if service.altered.contains_key(&trip) => {
                return Err(format!("trip {id} is extended or cut, and so cannot be cancelled too"));
            }
            TripChange::Cancel => self.plan.cancel(self.network, trip),
            TripChange::Extend | TripChange::Cut if row.ends == [None, None] => {
                return Err(format!("say where trip {id} is to start or end, in from_stop or to_stop"));
            }
            _ => {}
        }
        for (end, stop) in TripEnd::BOTH.into_iter().zip(&row.ends) {
            let Some(stop) = stop else { continue };
            let (service, name) = (
                self.plan.service(),
                if id.is_empty() { "the added trip".to_string() } else { format!("trip {id}") },
            );
            if *service.course(self.network, trip).ending(end) != Ending::AsPublished {
                return Err(format!("the {} of {name} is changed twice", end.verb()));
            }
            let ending = self.ending(service.like(self.network, trip), end, stop, change);
            let set = ending.and_then(|ending| self.plan.set_ending(self.network, trip, end, ending));
            set.map_err(|cause| format!("{name} cannot {} at \"{stop}\": {cause}", end.verb()))?;
        }
        Ok(trip)
    }

    fn add(&mut self, row: &StatedChange) -> Result<TripId, String> {
        let like = self.network.find_trip(
            row.copy_of.as_deref().ok_or("an added trip needs copy_of, the trip that it copies")?,
        )?;
        let id = row.trip.as_str();
        if self.network.trips.iter().any(|trip| trip.feed_id() == id || trip.id == id)
            || self.plan.service().added.iter().any(|added| added.id == id)
        {
            return Err(format!("there is already a trip {id}; give the added trip a new trip_id, or none"));
        }
        if row.shift.is_none() && row.departure.is_none() {
            return Err(
                "an added trip needs a start_time, or a shift from the trip that it copies".to_string()
            );
        }
        let id = match id {
            "" => self
                .plan
                .service()
                .free_id(&self.network.trips[like], |id| self.network.trip_with_id(id).is_some()),
            _ => id.to_string(),
        };
        // It copies the trip as published, whatever other rows do to that one.
        let added =
            AddedTrip { id, like, later_by: row.shift.unwrap_or_default(), course: Course::default() };
        Ok(self.plan.edit_service(self.network, |service| service.add(self.network, added)))
    }

    fn ending(&self, like: TripId, end: TripEnd, stop: &str, change: TripChange) -> Result<Ending, String> {
        let calls: &[Call] = &self.network.trips[like].calls;
        // On a loop, the first call is no place to finish.
        let skipped = usize::from(end == TripEnd::Finish && !stop.contains('#'));
        let own = self.call(&calls[skipped..], stop).map(|call| call.map(|call| call.index() + skipped));
        if let (Ok(Some(at)), TripChange::Add | TripChange::Cut) = (&own, change) {
            let cut = if end == TripEnd::Start { *at } else { calls.len() - 1 - at };
            return Ok(if cut == 0 { Ending::AsPublished } else { Ending::Cut(cut) });
        }
        if change == TripChange::Cut {
            return Err(own.err().unwrap_or("it does not call there".to_string()));
        }
        let extensions = self.network.extensions(like, end, true);
        let station =
            self.station_among(extensions.iter().flat_map(|own| own.hops.last()).map(|hop| hop.stop), stop)?;
        let at_present = self.network.name_at(like, end.call_of(&self.network.trips[like]));
        match (extensions.into_iter().find(|extension| extension.station == station), end) {
            (Some(extension), _) => Ok(Ending::Extended(extension.hops)),
            _ if matches!(own, Ok(Some(_))) => {
                Err("it calls there already; to shorten it, use cut".to_string())
            }
            (None, TripEnd::Start) => Err(format!("no train runs from there to {at_present} and on its way")),
            (None, TripEnd::Finish) => Err(format!("no train runs on from {at_present} to there")),
        }
    }

    /// The rest of a row that adds a trip, once the trip has its ends.
    fn finish_adding(&mut self, row: &StatedChange, trip: TripId) -> Result<(), String> {
        let Some(calls) =
            self.plan.service().added(self.network, trip).map(|added| added.trip(self.network).calls)
        else {
            return Ok(());
        };
        let on_the_way = &(*calls)[1..calls.len() - 1];
        for (stops, stopping) in
            [(&row.set_down_only, Stopping::SetsDownOnly), (&row.skipped, Stopping::Skips)]
        {
            for stop in stops {
                let is_all = stopping == Stopping::SetsDownOnly
                    && stop.eq_ignore_ascii_case(StatedChange::ALL_STOPS)
                    && self.finder.find(stop).is_err();
                let places = match is_all {
                    true => 0..on_the_way.len(),
                    false => {
                        let at = self.call(on_the_way, stop)?.ok_or_else(|| {
                            format!("the added trip does not pass \"{stop}\" between its ends")
                        })?;
                        at.index()..at.index() + 1
                    }
                };
                for at in places {
                    self.plan.set_stopping(self.network, trip, CallId::new(at + 1), stopping);
                }
            }
        }
        let shift = row.departure.map(|time| time - calls[CallId::FIRST].departure).unwrap_or_default();
        if !(calls[CallId::FIRST].arrival + shift).is_valid() {
            return Err("the added trip would start outside the service day".to_string());
        }
        self.plan.set_shift(trip, shift);
        Ok(())
    }

    fn retime(&mut self, row: &StatedChange) -> Result<(), String> {
        let (trip, id) = (self.trip(&row.trip)?, &row.trip);
        let by = row.shift.ok_or("shift is blank")?;
        let service = self.plan.service();
        let (like, course) =
            (&self.network.trips[service.like(self.network, trip)], service.course(self.network, trip));
        let network = Arc::clone(self.plan.shared_network(self.network));
        let calls = &network.trips[trip].calls;
        let call = match (row.from_sequence, row.ends[0].as_deref().filter(|_| row.change.is_none())) {
            (Some(sequence), _) => course.call_at(like, Position::of_published(like.call_at(sequence)?)),
            (_, Some(stop)) => self.call(calls, stop)?,
            _ => Some(CallId::FIRST),
        };
        self.plan.add_stated(
            &network,
            trip,
            by,
            call.ok_or_else(|| format!("trip {id} does not call at that stop"))?,
        )
    }
}

impl Plan {
    /// The error gives the place of a row among `rows`, and what is wrong with it.
    pub fn from_stated(network: &Arc<Network>, rows: &[StatedChange]) -> Result<Self, (usize, String)> {
        let network = network.shared_published();
        let mut reader = Reader { network, finder: StationFinder::new(network), plan: Self::default() };
        let rows = rows.iter().enumerate();
        for (at, row) in rows.clone() {
            row.check_cells().map_err(|cause| (at, cause))?;
        }
        // A spreadsheet may be sorted in any way, so the order of the rows means nothing.
        let (adding, others): (Vec<_>, Vec<_>) =
            rows.partition(|(_, row)| row.change == Some(TripChange::Add));
        let mut added = Vec::new();
        for &(at, row) in adding.iter().chain(&others) {
            let Some(change) = row.change else { continue };
            added.push(reader.change_service(row, change).map_err(|cause| (at, cause))?);
        }
        for (&(at, row), trip) in adding.iter().zip(added) {
            reader.finish_adding(row, trip).map_err(|cause| (at, cause))?;
        }
        reader.plan = reader.plan.settled(network);
        let retimes =
            |row: &StatedChange| row.change.is_none() || row.shift.is_some_and(|by| by != Duration::ZERO);
        for &(at, row) in others.iter().filter(|(_, row)| retimes(row)) {
            reader.retime(row).map_err(|cause| (at, cause))?;
        }
        Ok(reader.plan.settled(network))
    }

    /// A shift from the first call, or a hold at a later one.
    fn add_stated(
        &mut self,
        network: &Network,
        trip: TripId,
        by: Duration,
        call: CallId,
    ) -> Result<(), String> {
        let own = &network.trips[trip];
        let id = &own.id;
        if call == CallId::FIRST {
            if self.of(trip).shift != Duration::ZERO {
                return Err(format!("trip {id} is shifted twice"));
            }
            if !(own.calls[call].arrival + by).is_valid() {
                return Err(format!("the shift starts trip {id} outside the service day"));
            }
            self.set_shift(trip, by);
        } else if call == own.last_call() {
            return Err(format!("trip {id} ends at that stop, so it cannot be held there"));
        } else if by < Duration::ZERO {
            return Err(format!(
                "a hold cannot be negative, but trip {id} has one of {} seconds",
                by.seconds()
            ));
        } else if self.of(trip).hold_at(call) > Duration::ZERO {
            return Err(format!("trip {id} is held twice at one stop"));
        } else {
            self.set_hold(trip, call, by);
        }
        Ok(())
    }
}
