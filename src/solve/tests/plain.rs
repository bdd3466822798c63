//! Random problems, and their answers by enumeration. Nothing here uses the solver's own reading
//! of the rules.

use std::sync::Arc;

use fastrand::Rng;

use crate::access::{Objective, Sweep};
use crate::model::*;
use crate::model::{random_demand, random_timetable};
use crate::solve::problem::Question;

const MOST_PLANS: usize = 1500;

pub struct Case {
    pub sweep: Sweep,
    pub demand: Demand,
    pub rules: Rules,
    pub start: Plan,
    pub objective: Objective,
}

impl Case {
    pub fn question(&self) -> Question<'_> {
        Question {
            sweep: &self.sweep,
            demand: &self.demand,
            rules: &self.rules,
            start: &self.start,
            objective: self.objective,
        }
    }

    fn network(&self) -> &Network {
        self.sweep.network()
    }

    /// Each kind of rule turns up in a fair share of the cases.
    pub fn random(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let network = Arc::new(Network::new(random_timetable(random)));
        let mut rules = Rules::suggested(&network);
        if random.u8(..3) == 0 {
            for group in rules.groups.ids().rev() {
                rules.split(&network, group);
            }
        }
        let mut groups = std::mem::take(&mut rules.groups).into_vec();
        random.shuffle(&mut groups);
        let mut start = Plan::default();
        for mut group in groups.into_iter().take(5) {
            let step = Duration::from_seconds(random.choice([60, 60, 90, 120, 180]).unwrap());
            let earliest = step * random.choice([0, 0, 0, 0, 0, -1, -1, -2, 1]).unwrap();
            group.window = Window { earliest, latest: earliest + step * random.i32(1..4), step };
            group.locked = random.u8(..8) == 0;
            if random.u8(..5) == 0 {
                for &trip in &group.trips {
                    start.set_shift(trip, step);
                }
            }
            rules.groups.push(group);
        }
        let minutes = |random: &mut Rng, most: i32| Duration::minutes(random.i32(0..=most));
        (rules.min_headway, rules.min_turn_round) = (minutes(random, 3), minutes(random, 4));
        rules.max_hold = if random.u8(..3) == 0 { minutes(random, 3) } else { Duration::ZERO };
        rules.budget = (random.u8(..3) == 0).then(|| minutes(random, 9));
        rules.lose_no_journey = random.u8(..5) == 0;
        let trips: Vec<TripId> = rules.movable_trips().collect();
        if let Some((from, to)) = random.choice(trips.clone()).zip(random.choice(trips)) {
            if random.u8(..4) == 0 {
                rules
                    .finish_by
                    .insert(network.line_of(from), network.trips[from].finish() + minutes(random, 6));
            }
            if random.u8(..4) == 0 && from != to {
                rules.turn_rounds.push(TurnRound {
                    from,
                    to,
                    time: (random.u8(..4) == 0).then(|| minutes(random, 2)),
                });
            }
        }
        let connections = Connections::new(&network).under(&network, &start);
        let close =
            connections.into_iter().flatten().find(|connection| connection.slack().seconds().abs() <= 120);
        rules
            .kept_connections
            .extend(close.filter(|_| random.u8(..3) == 0).map(|connection| connection.calls));

        let objective = if random.bool() { Objective::Journeys } else { Objective::Passengers };
        let mut case = Self {
            demand: random_demand(&network, random),
            sweep: Sweep::new(network),
            rules,
            start,
            objective,
        };
        while case.rules.groups.iter().map(|group| case.options(group).len()).product::<usize>() > MOST_PLANS
        {
            case.rules.groups = case.rules.groups.iter().skip(1).cloned().collect();
        }
        case
    }

    /// Every way to shift and hold one group.
    fn options(&self, group: &Group) -> Vec<Plan> {
        let (network, Window { earliest, latest, step }) = (self.network(), group.window);
        let mut options = Vec::new();
        for shift in (0..).map(|count| earliest + step * count).take_while(|&shift| shift <= latest) {
            let mut plans = vec![Plan::default()];
            for &trip in &group.trips {
                for plan in &mut plans {
                    plan.set_shift(trip, shift);
                }
                for (call, _) in
                    network.trips[trip].calls.entries().filter(|&(call, _)| self.may_hold(trip, call))
                {
                    let held = |plan: Plan| {
                        (0..=(self.rules.max_hold - plan.of(trip).total_hold()).steps_of(step)).map(
                            move |count| {
                                let mut plan = plan.clone();
                                plan.set_hold(trip, call, step * count);
                                plan
                            },
                        )
                    };
                    plans = plans.into_iter().flat_map(held).collect();
                }
            }
            options.extend(plans);
        }
        options
    }

    fn may_hold(&self, trip: TripId, call: CallId) -> bool {
        let (network, at) = (self.network(), self.network().call(trip, call));
        network.is_last_train(trip)
            && call != CallId::FIRST
            && at.boards
            && network.is_interchange(at.station)
    }

    /// Every plan within the windows and the limit on holds.
    pub fn plans(&self) -> Vec<Plan> {
        let mut plans = vec![self.start.clone()];
        for group in self.rules.groups.iter().filter(|group| !group.locked) {
            let options = self.options(group);
            let combine = |plan: &Plan, option: &Plan| {
                let mut plan = plan.clone();
                for &trip in &group.trips {
                    plan.set(trip, option.of(trip).clone());
                }
                plan
            };
            plans =
                plans.iter().flat_map(|plan| options.iter().map(|option| combine(plan, option))).collect();
        }
        plans
    }

    pub fn extra(&self, plan: &Plan) -> Duration {
        let network = self.network();
        let later =
            |trip: TripId| (plan.finish(network, trip) - network.trips[trip].finish()).max(Duration::ZERO);
        let loose = network.trips.ids().filter(|&trip| self.rules.group_of(trip).is_none()).map(later);
        self.rules
            .groups
            .iter()
            .filter_map(|group| group.trips.iter().copied().map(later).max())
            .chain(loose)
            .sum()
    }

    /// Whether a plan from [`Self::plans`] obeys the other rules, leaving aside lost journeys.
    pub fn is_operable(&self, plan: &Plan) -> bool {
        let (network, rules) = (self.network(), &self.rules);
        let turns_round = |from: TripId, to: TripId, stated: Option<Duration>| {
            let published = network.trips[to].start() - network.trips[from].finish();
            plan.start(network, to) - plan.finish(network, from)
                >= stated.unwrap_or(rules.min_turn_round.min(published))
        };
        let runs_on = |from: TripId| {
            let key = |trip: TripId| (network.trips[trip].start(), trip);
            let block = &network.trips[from].block;
            network
                .trips
                .ids()
                .filter(|&to| block.is_some() && network.trips[to].block == *block && key(to) > key(from))
                .min_by_key(|&to| key(to))
        };
        let is_stated = |from: TripId, to: TripId| {
            rules.turn_rounds.iter().any(|turn| (turn.from, turn.to) == (from, to))
        };
        let is_made = |kept: &KeptConnection| {
            plan.arrival(network, kept.from.trip, kept.from.call) + kept.walk(network).unwrap()
                <= plan.departure(network, kept.to.trip, kept.to.call)
        };
        let moves_as_one = |pair: &[TripId]| {
            pair.iter().any(|&trip| rules.group_of(trip).is_none() && !self.start.changes(trip))
                || plan.of(pair[0]) == plan.of(pair[1])
        };
        rules.budget.is_none_or(|budget| self.extra(plan) <= budget)
            && rules.kept_connections.iter().all(is_made)
            && rules.turn_rounds.iter().all(|turn| turns_round(turn.from, turn.to, turn.time))
            && network
                .trips
                .ids()
                .all(|from| runs_on(from).is_none_or(|to| is_stated(from, to) || turns_round(from, to, None)))
            && network.trips.ids().all(|trip| {
                rules
                    .finish_by
                    .get(&network.line_of(trip))
                    .is_none_or(|&time| plan.finish(network, trip) <= time)
            })
            && network.copies.iter().flat_map(|copies| copies.windows(2)).all(moves_as_one)
            && self.keeps_headways(plan)
    }

    /// Compares every hop with every other.
    fn keeps_headways(&self, plan: &Plan) -> bool {
        let (network, published) = (self.network(), Plan::default());
        let hops: Vec<(TripId, CallId)> = network
            .trips
            .entries()
            .flat_map(|(id, trip)| trip.calls.ids().rev().skip(1).map(move |call| (id, call)))
            .collect();
        let times = |plan: &Plan, (trip, call): (TripId, CallId)| {
            [plan.departure(network, trip, call), plan.arrival(network, trip, call.next())]
        };
        let stops = |(trip, call): (TripId, CallId)| {
            [call, call.next()].map(|call| network.trips[trip].calls[call].stop)
        };
        let in_order = |a: (TripId, CallId), b: (TripId, CallId), end: usize| {
            let same_station = network.stops[stops(a)[end]].station == network.stops[stops(b)[end]].station;
            if stops(a) != stops(b)
                && !(same_station && network.direction_of(a.0) == network.direction_of(b.0))
            {
                return true;
            }
            let key = |hop| (times(&published, hop)[end], times(&published, hop)[1 - end], hop);
            key(a) > key(b)
                || times(plan, b)[end] - times(plan, a)[end]
                    >= self.rules.min_headway.min(key(b).0 - key(a).0)
        };
        hops.iter().all(|&a| hops.iter().all(|&b| a.0 == b.0 || in_order(a, b, 0) && in_order(a, b, 1)))
    }

    pub fn is_legal(&self, plan: &Plan) -> bool {
        let loses_none = || {
            self.sweep.latest(&Plan::default()).gain_over(&self.sweep.latest(plan), &self.demand).journeys
                == 0
        };
        self.is_operable(plan) && (!self.rules.lose_no_journey || loses_none())
    }

    /// The most served, and the fewest extra minutes and trains that serve so many.
    pub fn optimum(&self) -> Option<(Passengers, Duration, usize)> {
        let legal = self.plans().into_iter().filter(|plan| self.is_legal(plan));
        let merits = legal.map(|plan| (self.question().served(&plan), self.extra(&plan), plan.len()));
        merits.max_by_key(|&(served, extra, trains)| (served, std::cmp::Reverse((extra, trains))))
    }
}
