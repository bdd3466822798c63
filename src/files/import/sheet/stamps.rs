//! From the times in a column or a run of rows to trains: where they turn back, and when they pass midnight.

use rustc_hash::FxHashSet;

use super::clock::{Meaning, Note};
use super::ledger::{Ledger, Use};
use super::stations::Spot;
use super::table::{Train, TrainCall};
use crate::files::table::CellRef;
use crate::model::{Duration, StationId, Time, capacity};
use crate::project::SheetProblem;

/// No hop or stop takes longer, so a later time is a slip of the pen.
pub const LONGEST_STEP: Duration = Duration::hours(3);

/// One cell that says when a train is at a station.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub spot: Spot,
    pub cell: CellRef,
    pub meaning: Meaning,
}

/// How far a sheet's clock counts before it starts again.
#[derive(Clone, Copy, PartialEq)]
pub enum Dial {
    Day,
    HalfDay,
}

impl Dial {
    pub fn step(self, from: Time, to: Time) -> Duration {
        let turn = if self == Self::Day { 86_400 } else { 43_200 };
        Duration::from_seconds(((to - from).seconds() + turn / 2).rem_euclid(turn) - turn / 2)
    }
}

/// The stamps of each call.
pub fn visits(stamps: &[Stamp]) -> impl Iterator<Item = &[Stamp]> {
    stamps.chunk_by(|a, b| a.spot.station == b.spot.station)
}

/// Cuts a run where it turns back or begins another lap. A short way into a spur and out again is no turn.
pub fn legs(stamps: &[Stamp]) -> Vec<&[Stamp]> {
    let mut starts = vec![0];
    let stations = Vec::from_iter(visits(stamps).map(|visit| {
        starts.push(starts[starts.len() - 1] + visit.len());
        visit[0].spot.station
    }));
    let hops: FxHashSet<&[StationId]> = stations.windows(2).collect();
    let retraced = stations.windows(2).filter(|hop| hops.contains(&[hop[1], hop[0]][..])).count();
    let turns_back = retraced * 3 >= stations.len();
    let step_to = |visit: usize| {
        let [from, to] = [starts[visit] - 1, starts[visit]].map(|at| stamps[at].meaning.time());
        from.zip(to).map_or(Duration::ZERO, |(from, to)| from.round_the_clock_to(to))
    };
    let (mut legs, mut first, mut seen, mut longest) = (Vec::new(), 0, FxHashSet::default(), Duration::ZERO);
    for at in 1..stations.len().saturating_sub(1) {
        let is_turn = turns_back && stations[at - 1] == stations[at + 1] && starts[at - 1] + 1 > first;
        seen.insert([stations[at - 1], stations[at]]);
        if !is_turn && !seen.contains(&[stations[at], stations[at + 1]]) {
            longest = longest.max(step_to(at));
            continue;
        }
        // A train that starts again from the far end did not get there with passengers.
        let runs_there = is_turn || (Duration::ZERO..=longest * 2).contains(&step_to(at)) && seen.len() > 2;
        legs.push(&stamps[first..starts[at] + usize::from(runs_there)]);
        (first, longest) = (if runs_there { starts[at + 1] - 1 } else { starts[at] }, Duration::ZERO);
        seen.clear();
    }
    legs.push(&stamps[first..]);
    legs
}

/// `None` if it calls at one station only, or has a fault, which is then reported.
pub fn train_of(stamps: &[Stamp], dial: Dial, ledger: &mut Ledger<'_>) -> Option<Train> {
    let calls = match calls_of(stamps, dial, ledger) {
        Ok(calls) if calls.len() < 2 => return None,
        Ok(calls) => calls,
        Err((cell, cause)) => {
            for stamp in stamps {
                ledger.mark(stamp.cell, Use::LeftOut);
            }
            ledger.fault(cell, SheetProblem::TrainLeftOut { cause });
            return None;
        }
    };
    for stamp in stamps {
        ledger.mark(stamp.cell, Use::Time);
        if stamp.meaning.stated().is_some_and(|stated| stated.note == Some(Note::Other)) {
            ledger.note(stamp.cell);
        }
    }
    Some(Train { number: None, vehicle: None, is_generated: false, calls })
}

fn calls_of(stamps: &[Stamp], dial: Dial, ledger: &Ledger<'_>) -> Result<Vec<TrainCall>, (CellRef, String)> {
    let text = |cell: CellRef| ledger.sheet.cells.text(cell);
    let mut calls = Vec::<TrainCall>::new();
    let mut before: Option<(Time, CellRef)> = None;
    for &Stamp { spot, cell, meaning } in stamps {
        let stated = meaning.stated().ok_or_else(|| (cell, format!("\"{}\" is not a time", text(cell))))?;
        let mut run_on = |written: Time| {
            let (last, last_cell) = before.unwrap_or((written, cell));
            let step = dial.step(last, written);
            if !(Duration::ZERO..=LONGEST_STEP).contains(&step) {
                let how = if step < Duration::ZERO { "before".to_string() } else { format!("{step} after") };
                let (written, last) = (written.brief(), last.brief());
                return Err((cell, format!("{written} is {how} the {last} in {last_cell}")));
            }
            before = Some((last + step, cell));
            Ok(last + step)
        };
        let (arrival, departure) = (run_on(stated.earlier)?, run_on(stated.later)?);
        match calls.last_mut().filter(|call| call.spot.station == spot.station) {
            Some(call) => (call.departure, call.note) = (departure, call.note.or(stated.note)),
            None => calls.push(TrainCall { spot, arrival, departure, note: stated.note }),
        }
        capacity::CALLS_OF_A_TRIP.allow(calls.len()).map_err(|cause| (cell, cause))?;
    }
    Ok(calls)
}
