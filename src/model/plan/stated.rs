//! A plan as files state it: rows that name trips and stops by the feed's ids.

use serde::{Deserialize, Serialize};

use super::plan::Plan;
use crate::model::ids::{CallId, Id};
use crate::model::network::{Network, Stopping, TripEnd};
use crate::model::time::{Duration, Time};
use crate::model::timetable::Call;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TripChange {
    Add,
    Extend,
    Cut,
    Cancel,
}

/// With no `change` it is a shift, or a hold if it names a stop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StatedChange {
    /// An added trip may leave it blank.
    pub trip: String,
    pub change: Option<TripChange>,
    /// For an added trip, from the one that it copies.
    pub shift: Option<Duration>,
    pub from_sequence: Option<u32>,
    pub copy_of: Option<String>,
    /// When an added trip leaves its first stop.
    pub departure: Option<Time>,
    /// Where it starts and finishes. A stop is a `stop_id` or a station, with `#2` for a second call there.
    pub ends: [Option<String>; 2],
    pub skipped: Vec<String>,
    /// Or [`Self::ALL_STOPS`].
    pub set_down_only: Vec<String>,
}

impl TripChange {
    pub const ALL: [Self; 4] = [Self::Add, Self::Extend, Self::Cut, Self::Cancel];

    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Extend => "extend",
            Self::Cut => "cut",
            Self::Cancel => "cancel",
        }
    }
}

impl StatedChange {
    pub const ALL_STOPS: &str = "all";

    /// A cell that its kind of change does not read would be lost without a word.
    pub(super) fn check_cells(&self) -> Result<(), String> {
        let (adds, holds) = (self.change == Some(TripChange::Add), self.change.is_none());
        let moves_ends = !holds && self.change != Some(TripChange::Cancel);
        let cells = [
            ("shift", self.shift.is_some_and(|by| by != Duration::ZERO), holds || moves_ends),
            ("from_stop_sequence", self.from_sequence.is_some(), holds && self.ends[0].is_none()),
            ("copy_of", self.copy_of.is_some(), adds),
            ("start_time", self.departure.is_some(), adds && self.shift.is_none()),
            ("from_stop", self.ends[0].is_some(), holds || moves_ends),
            ("to_stop", self.ends[1].is_some(), moves_ends),
            ("skip_stops", !self.skipped.is_empty(), adds),
            ("set_down_only", !self.set_down_only.is_empty(), adds),
        ];
        match cells.iter().find(|&&(_, is_filled, is_read)| is_filled && !is_read) {
            Some((name @ "start_time", ..)) if adds => Err(format!("give {name} or shift, but not both")),
            Some((name @ "from_stop_sequence", ..)) if holds => {
                Err(format!("give {name} or from_stop, but not both"))
            }
            Some((name, ..)) if holds => Err(format!("{name} needs a trip_change: add, extend or cut")),
            Some((name, ..)) => Err(format!(
                "a row to {} a trip has no use for {name}",
                self.change.map_or("", TripChange::name)
            )),
            None => Ok(()),
        }
    }
}

impl Plan {
    /// The inverse of [`Self::from_stated`].
    pub fn stated(&self, network: &Network) -> Vec<StatedChange> {
        let mut rows = Vec::new();
        for trip in self.changed_trips(network) {
            let (published, service, retiming) = (network.published(), self.service(), self.of(trip));
            let (like, course) =
                (&published.trips[service.like(published, trip)], service.course(published, trip));
            let (added, calls) = (service.added(published, trip), course.calls(like));
            let blank = StatedChange {
                trip: added.map_or(&like.id, |added| &added.id).clone(),
                ..StatedChange::default()
            };
            let row = |change: TripChange, ends| StatedChange { change: Some(change), ends, ..blank.clone() };
            let cuts = TripEnd::BOTH.map(|end| {
                let cut = Some(course.ending(end).cut()).filter(|&cut| cut > 0)?;
                Some(stop_name(
                    published,
                    &like.calls,
                    if end == TripEnd::Start { cut } else { like.calls.len() - 1 - cut },
                ))
            });
            if let Some(added) = added {
                let on_the_way = &(*calls)[1..calls.len() - 1];
                let stops = |stopping: Stopping| {
                    let own =
                        (0..on_the_way.len()).filter(|at| course.stopping(CallId::new(at + 1)) == stopping);
                    own.map(|at| stop_name(published, on_the_way, at)).collect()
                };
                rows.push(StatedChange {
                    shift: Some(added.later_by + retiming.shift),
                    copy_of: Some(like.id.clone()),
                    skipped: stops(Stopping::Skips),
                    set_down_only: stops(Stopping::SetsDownOnly),
                    ..row(TripChange::Add, cuts)
                });
            } else if course.is_cut() {
                rows.push(row(TripChange::Cut, cuts));
            }
            if course.is_extended() {
                let far = |end| Some(published.stops[course.ending(end).hops().last()?.stop].id.clone());
                rows.push(row(TripChange::Extend, TripEnd::BOTH.map(far)));
            }
            if service.is_cancelled(trip) {
                rows.push(row(TripChange::Cancel, [None, None]));
            }
            if added.is_none() && retiming.shift != Duration::ZERO {
                rows.push(StatedChange { shift: Some(retiming.shift), ..blank.clone() });
            }
            rows.extend(retiming.holds().map(|(call, wait)| {
                let from_sequence = course.position(call).on(like).map(|call| like.calls[call].sequence);
                let stop = from_sequence.is_none().then(|| stop_name(published, &calls, call.index()));
                StatedChange { shift: Some(wait), from_sequence, ends: [stop, None], ..blank.clone() }
            }));
        }
        rows
    }
}

/// How a stated row names one of some calls.
pub fn stop_name(network: &Network, calls: &[Call], at: usize) -> String {
    let id = &network.stops[calls[at].stop].id;
    match calls[..at].iter().filter(|call| call.stop == calls[at].stop).count() {
        0 => id.clone(),
        earlier => format!("{id}#{}", earlier + 1),
    }
}
