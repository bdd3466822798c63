//! Why a plan is as it is: what each move is for, and who gains and loses by it.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Question;
use crate::model::{
    Connection, Connections, Duration, Id, IdVec, LineId, Passengers, Plan, StationId, TripId, Window,
};

#[derive(Clone, Debug)]
pub struct Explanation {
    /// The most valuable first.
    pub moves: Vec<Move>,
    /// Against the published timetable, as they are under the plan.
    pub made: Vec<Connection>,
    pub broken: Vec<Connection>,
    pub overall: Balance,
    /// The largest effects first. A journey counts once for each line at its destination.
    pub by_line: Vec<(LineId, Balance)>,
    pub by_origin: Vec<(StationId, Balance)>,
    pub by_destination: Vec<(StationId, Balance)>,
}

/// A group that the plan moves, or a moved trip that is in no group.
#[derive(Clone, Debug)]
pub struct Move {
    /// The train that stands for it.
    pub lead: TripId,
    pub trips: Vec<TripId>,
    /// How many fewer get home if it alone is put back; negative if more do.
    pub lost_if_put_back: Passengers,
    /// The connections that putting it back would break, and those that it would restore.
    pub makes: Vec<Connection>,
    pub breaks: Vec<Connection>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Balance {
    pub gained: Passengers,
    pub lost: Passengers,
}

pub fn explain(question: Question<'_>, plan: &Plan) -> Explanation {
    let Question { sweep, demand, rules, objective, .. } = question;
    let network = question.network();
    let connections = Connections::new(network);
    let (latest, timed) = (sweep.latest(plan), connections.under(network, plan));
    let served = latest.score(demand).of(objective);
    let flipped_from = |other: &Plan| {
        Connections::flipped(&connections.under(network, other), &timed)
            .into_iter()
            .partition(Connection::is_made)
    };

    let groups = rules.groups.iter().map(|group| (group.lead(network), group.trips.clone()));
    let loose =
        plan.iter().filter(|&(trip, _)| rules.group_of(trip).is_none()).map(|(trip, _)| (trip, vec![trip]));
    let moved: Vec<_> =
        groups.chain(loose).filter(|(_, trips)| trips.iter().any(|&trip| plan.changes(trip))).collect();
    let judge = |(lead, mut trips): (TripId, Vec<TripId>)| {
        trips.retain(|&trip| plan.changes(trip));
        let mut without = plan.clone();
        trips.iter().for_each(|&trip| without.put_back(trip));
        let (makes, breaks) = flipped_from(&without);
        let lead = if trips.contains(&lead) { lead } else { trips[0] };
        Move { lead, trips, lost_if_put_back: served - question.served(&without), makes, breaks }
    };
    let mut moves: Vec<Move> = moved.into_par_iter().map(judge).collect();
    moves.sort_by_key(|moved| Reverse(moved.lost_if_put_back));

    let published = sweep.latest(&Plan::default());
    let mut overall = Balance::default();
    let mut by_line = IdVec::filled(network.lines.len(), overall);
    let [mut by_origin, mut by_destination] = [0; 2].map(|_| IdVec::filled(network.stations.len(), overall));
    for (winner, loser, is_gain) in [(&latest, &published, true), (&published, &latest, false)] {
        winner.for_each_gain(loser, demand, |origin, destination, score| {
            let add = |balance: &mut Balance| {
                *(if is_gain { &mut balance.gained } else { &mut balance.lost }) += score.of(objective)
            };
            [&mut overall, &mut by_origin[origin], &mut by_destination[destination]]
                .into_iter()
                .for_each(add);
            network.lines_at[destination].iter().for_each(|&line| add(&mut by_line[line]));
        });
    }
    let (made, broken) = flipped_from(&Plan::default());
    Explanation {
        moves,
        made,
        broken,
        overall,
        by_line: ranked(&by_line),
        by_origin: ranked(&by_origin),
        by_destination: ranked(&by_destination),
    }
}

/// What shifting some trips to each step of a window would gain, with all other trains as in the
/// question's plan, against leaving them unshifted. A long window is sampled.
pub fn gain_curve(question: Question<'_>, trips: &[TripId], window: Window) -> Vec<(Duration, Passengers)> {
    const MOST_SHIFTS: i32 = 48;
    let served = |shift: Duration| {
        let mut plan = question.start.clone();
        trips.iter().for_each(|&trip| plan.set_shift(trip, shift));
        question.served(&plan)
    };
    let (unshifted, steps) =
        (served(Duration::ZERO), (window.latest - window.earliest).steps_of(window.step));
    let shifts = (0..=steps)
        .step_by((steps / MOST_SHIFTS + 1) as usize)
        .map(|step| window.earliest + window.step * step);
    shifts.map(|shift| (shift, served(shift) - unshifted)).collect()
}

fn ranked<I: Id>(balances: &IdVec<I, Balance>) -> Vec<(I, Balance)> {
    let mut affected: Vec<_> = balances
        .entries()
        .map(|(id, &balance)| (id, balance))
        .filter(|(_, b)| *b != Balance::default())
        .collect();
    affected.sort_by_key(|(_, balance)| Reverse(balance.gained + balance.lost));
    affected
}
