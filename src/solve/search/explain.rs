//! Why a plan is as it is: what each move is for, and who gains and loses by it.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::access::{Balances, Scoring};
use crate::model::{
    Connection, Connections, Duration, Limits, Passengers, Plan, Rules, TripId, Vehicle, Window,
};
use crate::solve::problem::{Problem, Question, Scorer};

#[derive(Clone, Debug)]
pub struct Explanation {
    /// The most valuable first.
    pub moves: Vec<Move>,
    /// Against the published timetable, as they are under the plan.
    pub made: Vec<Connection>,
    pub broken: Vec<Connection>,
    pub balances: Balances,
}

/// A group that the plan moves, a moved trip that is in no group and is no follower, or a train that is added,
/// extended, cut short or cancelled. Its trips are numbered by the network of the plan.
#[derive(Clone, Debug)]
pub struct Move {
    /// The train that stands for it.
    pub lead: TripId,
    pub trips: Vec<TripId>,
    /// In words.
    pub change: String,
    /// A shift and holds, and no change to where or whether a train runs.
    pub is_retiming: bool,
    /// The extra running; zero for a shift or a hold.
    pub running: Duration,
    /// For an added train, where its vehicle could come from and ends the night.
    pub vehicle: Option<String>,
    /// How many fewer get home if it alone is put back, with its followers; negative if more do.
    pub lost_if_put_back: Passengers,
    /// The connections that putting it back would break, and those that it would restore.
    pub makes: Vec<Connection>,
    pub breaks: Vec<Connection>,
}

/// With more pairs to sweep than this over all moves, compiling the problem is the quicker way.
const MOST_SWEPT_PAIRS: usize = 100_000_000;

pub fn explain(question: Question<'_>, plan: &Plan) -> Explanation {
    let moves = plan.len().min(question.rules.groups.len());
    explain_by(
        question,
        plan,
        plan.service().is_empty() && moves * question.network().stations.len().pow(2) > MOST_SWEPT_PAIRS,
    )
}

pub fn explain_by(question: Question<'_>, plan: &Plan, compiles: bool) -> Explanation {
    let Question { sweep, demand, rules, objective, .. } = question;
    let network = plan.network(sweep.network());
    let connections = Connections::new(network);
    let (latest, timed) = (sweep.latest(plan), connections.under(network, plan));
    let served = latest.score(demand).of(objective);
    let flipped = |other: Vec<Option<Connection>>| {
        Connections::flipped(&other, &timed).into_iter().partition(Connection::is_made)
    };
    let flipped_from = |other: &Plan| flipped(connections.under(network, other));
    let limits = Limits::new(network, rules);
    let own = limits.without_followers(network, plan);
    let groups = limits.rules().groups.iter().map(|group| (group.lead(network), group.trips.clone()));
    let loose = own
        .iter()
        .filter(|&(trip, _)| rules.group_of(trip).is_none() && !network.is_added(trip))
        .map(|(trip, _)| (trip, vec![trip]));
    let moved: Vec<_> =
        groups.chain(loose).filter(|(_, trips)| trips.iter().any(|&trip| plan.changes(trip))).collect();
    let as_it_runs = &Rules { extra_running: Duration::ZERO, ..rules.clone() };
    let problem = compiles
        .then(|| Problem::new(Question { start: plan, rules: as_it_runs, ..question }).ok())
        .flatten();
    let judge = |scorer: &mut Option<Scorer<'_>>, (lead, mut trips): (TripId, Vec<TripId>)| {
        trips.retain(|&trip| plan.changes(trip));
        let put_back = |mut plan: Plan| {
            plan.retain(|trip| !trips.contains(&trip));
            plan
        };
        // Twice, as a trip in no group may be another's follower.
        let without = put_back(limits.with_followers(network, put_back(own.clone())));
        let (makes, breaks) = flipped_from(&without);
        let lead = if trips.contains(&lead) { lead } else { trips[0] };
        let compiled = problem
            .as_ref()
            .zip(scorer.as_mut())
            .and_then(|(problem, scorer)| problem.served(scorer, &without));
        Move {
            lead,
            trips,
            change: plan.describe_retiming(network, lead),
            is_retiming: true,
            running: Duration::ZERO,
            vehicle: None,
            lost_if_put_back: served - compiled.unwrap_or_else(|| question.served(&without)),
            makes,
            breaks,
        }
    };
    let mut moves: Vec<Move> =
        moved.into_par_iter().map_init(|| problem.as_ref().map(Problem::scorer), judge).collect();
    let vehicles = Vehicle::of_added_trains(network, rules, plan);
    let judge_service = |trip: TripId| {
        let (served_without, (makes, breaks)) = if network.is_added(trip) {
            let latest = sweep.latest_without(plan, std::iter::once(trip));
            (latest.score(demand).of(objective), flipped(connections.without(network, plan, Some(trip))))
        } else {
            let without = limits.with_train_restored(sweep.network(), plan, trip);
            (question.served(&without), flipped_from(&without))
        };
        Move {
            lead: trip,
            trips: vec![trip],
            change: if network.is_added(trip) {
                plan.describe(network, trip)
            } else {
                plan.describe_service(network, trip)
            },
            is_retiming: false,
            running: plan.extra_running_of(network, trip),
            vehicle: vehicles.iter().find(|own| own.trip == trip).map(|own| own.describe(network, plan)),
            lost_if_put_back: served - served_without,
            makes,
            breaks,
        }
    };
    moves
        .par_extend(Vec::from_iter(plan.service().trips(sweep.network())).into_par_iter().map(judge_service));
    moves.sort_by_key(|moved| Reverse(moved.lost_if_put_back));

    let balances =
        Balances::new(network, Scoring { demand, objective }, &sweep.latest(&Plan::default()), &latest);
    let (made, broken) = flipped_from(&Plan::default());
    Explanation { moves, made, broken, balances }
}

/// What shifting some trips to each step of a window would gain, with the trains that they take
/// along, against leaving them unshifted. A long window is sampled.
pub fn gain_curve(question: Question<'_>, trips: &[TripId], window: Window) -> Vec<(Duration, Passengers)> {
    const MOST_SHIFTS: i32 = 48;
    let (network, limits) = (question.network(), Limits::new(question.network(), question.rules));
    let served = |shift: Duration| {
        question.served(&limits.moved(network, question.start, trips, |plan| plan.shift_all(trips, shift)))
    };
    let (unshifted, steps) =
        (served(Duration::ZERO), (window.latest - window.earliest).steps_of(window.step));
    let shifts = (0..=steps)
        .step_by((steps / MOST_SHIFTS + 1) as usize)
        .map(|step| window.earliest + window.step * step);
    shifts.map(|shift| (shift, served(shift) - unshifted)).collect()
}
