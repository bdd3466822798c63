//! Random problems, and their answers by enumeration. Nothing here uses the solver's own reading
//! of the rules.

use std::cmp::Reverse;
use std::sync::Arc;

use fastrand::Rng;

use crate::access::{Objective, Others, Sweep};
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
        case.rules.max_gap_increase = random
            .choice([None, None, Some(0), Some(30), Some(60), Some(120)])
            .unwrap()
            .map(Duration::from_seconds);
        if case.rules.max_gap_increase.is_some() {
            // Every trip in no group that moves is then a follower.
            let rules = &case.rules;
            case.start.retain(|trip| rules.group_of(trip).is_some());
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
        network.may_be_held(trip) && call != CallId::FIRST && at.boards && network.is_interchange(at.station)
    }

    /// Every plan within the windows and the limit on holds, with its followers.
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
        let spacings = self.spacings();
        plans.into_iter().map(|plan| self.with_followers(plan, &spacings)).collect()
    }

    /// Shifts trips in no group for as long as that mends anything. It gives up on rules that contradict each other.
    fn with_followers(&self, mut plan: Plan, spacings: &[Spacing]) -> Plan {
        for _ in 0..self.rules.max_gap_increase.map_or(0, |_| self.network().trips.len()) {
            let before = plan.clone();
            for spacing in spacings.iter().filter(|own| self.rules.group_of(own.later.trip).is_none()) {
                let missed = spacing.missed_by(self.network(), &plan);
                plan.add_wait(spacing.later.trip, CallId::FIRST, missed.max(Duration::ZERO));
            }
            if plan == before {
                break;
            }
        }
        plan
    }

    pub fn extra(&self, plan: &Plan) -> Duration {
        let (network, counts_loose) = (self.network(), self.rules.max_gap_increase.is_none());
        let later =
            |trip: TripId| (plan.finish(network, trip) - network.trips[trip].finish()).max(Duration::ZERO);
        let loose = network
            .trips
            .ids()
            .filter(|&trip| counts_loose && self.rules.group_of(trip).is_none())
            .map(later);
        self.rules
            .groups
            .iter()
            .filter_map(|group| group.trips.iter().copied().map(later).max())
            .chain(loose)
            .sum()
    }

    /// Whether a plan from [`Self::plans`] obeys the other rules, leaving aside lost journeys.
    pub fn is_operable(&self, plan: &Plan) -> bool {
        self.obeys(plan, &self.spacings())
    }

    fn obeys(&self, plan: &Plan, spacings: &[Spacing]) -> bool {
        let (network, rules) = (self.network(), &self.rules);
        let is_in_time = |trip: TripId| {
            rules.finish_by.get(&network.line_of(trip)).is_none_or(|&time| plan.finish(network, trip) <= time)
        };
        rules.budget.is_none_or(|budget| self.extra(plan) <= budget)
            && network.trips.ids().all(is_in_time)
            && spacings.iter().all(|spacing| spacing.missed_by(network, plan) <= Duration::ZERO)
    }

    /// All that the rules ask of two events.
    fn spacings(&self) -> Vec<Spacing> {
        let (network, rules) = (self.network(), &self.rules);
        let mut spacings = spacings_on_tracks(network, rules);
        let mut add = |[earlier, later]: [Event; 2], least| spacings.push(Spacing { earlier, later, least });
        let turning = |from: TripId, to: TripId| {
            let (from, to) =
                (TripCall::new(from, network.trips[from].last_call()), TripCall::new(to, CallId::FIRST));
            KeptConnection { from, to }.events()
        };
        let usual = |from: TripId, to: TripId| {
            rules.min_turn_round.min(network.trips[to].start() - network.trips[from].finish())
        };
        for turn in &rules.turn_rounds {
            add(turning(turn.from, turn.to), turn.time.unwrap_or(usual(turn.from, turn.to)));
        }
        for (from, to) in vehicles(network) {
            if rules.turn_rounds.iter().all(|turn| (turn.from, turn.to) != (from, to)) {
                add(turning(from, to), usual(from, to));
            }
        }
        for kept in &rules.kept_connections {
            add(kept.events(), kept.walk(network).unwrap());
        }
        for timed in network.commitments.timed_transfers.iter().flatten() {
            add(KeptConnection { from: timed.from, to: timed.to }.events(), timed.walk);
        }
        for copies in &network.copies {
            for (&one, &other) in copies.iter().flat_map(|one| copies.iter().map(move |other| (one, other))) {
                for call in network.trips[one].calls.ids().rev().skip(1) {
                    add(
                        [one, other].map(|trip| Event { trip, call, moment: Moment::Departure }),
                        Duration::ZERO,
                    );
                }
            }
        }
        spacings
    }

    pub fn is_legal(&self, plan: &Plan) -> bool {
        self.is_operable(plan) && self.loses_none(plan)
    }

    fn loses_none(&self, plan: &Plan) -> bool {
        let lost = || self.sweep.latest(&Plan::default()).gain_over(&self.sweep.latest(plan), &self.demand);
        !self.rules.lose_no_journey || lost().journeys == 0
    }

    pub fn legal_plans(&self) -> Vec<Plan> {
        let spacings = self.spacings();
        self.plans().into_iter().filter(|plan| self.obeys(plan, &spacings) && self.loses_none(plan)).collect()
    }

    pub fn delay(&self, plan: &Plan) -> i64 {
        Others::new(&self.sweep, &self.demand, &Plan::default()).delay(plan).exactly()
    }

    /// What a plan is chosen by among those that serve as many; the less the better.
    pub fn cost(&self, plan: &Plan) -> [i64; 3] {
        let [delay, extra, trains] =
            [self.delay(plan).max(0), self.extra(plan).seconds().into(), plan.len() as i64];
        if self.rules.max_gap_increase.is_some() { [delay, extra, trains] } else { [extra, trains, delay] }
    }

    pub fn most_served(&self) -> Option<Passengers> {
        self.legal_plans().iter().map(|plan| self.question().served(plan)).max()
    }

    /// The most served, and the least that serving so many costs.
    pub fn optimum(&self) -> Option<(Passengers, [i64; 3])> {
        let mut plans =
            Vec::from_iter(self.legal_plans().into_iter().map(|plan| (self.question().served(&plan), plan)));
        plans.sort_by_key(|own| Reverse(own.0));
        let best = plans.chunk_by(|a, b| a.0 == b.0).next()?;
        Some((best[0].0, best.iter().map(|own| self.cost(&own.1)).min()?))
    }
}

struct Spacing {
    earlier: Event,
    later: Event,
    least: Duration,
}

impl Spacing {
    fn missed_by(&self, network: &Network, plan: &Plan) -> Duration {
        self.earlier.time(network, plan) + self.least - self.later.time(network, plan)
    }
}

fn vehicles(network: &Network) -> Vec<(TripId, TripId)> {
    let next_in_block = |from: TripId| {
        let (key, block) =
            (|trip: TripId| (network.trips[trip].start(), trip), network.trips[from].block.as_ref()?);
        let later = network
            .trips
            .ids()
            .filter(|&to| network.trips[to].block.as_ref() == Some(block) && key(to) > key(from));
        Some((from, later.min_by_key(|&to| key(to))?))
    };
    let linked = |row: &Transfer| {
        let [from, to] = [&row.from, &row.to].map(|end| network.trip_with_id(end.trip.as_ref()?));
        from.zip(to).filter(|_| row.kind.links_trips())
    };
    network.trips.ids().filter_map(next_in_block).chain(network.transfers.iter().filter_map(linked)).collect()
}

/// Compares every hop with every other.
fn spacings_on_tracks(network: &Network, rules: &Rules) -> Vec<Spacing> {
    let hops_of =
        |(trip, own): (TripId, &Trip)| own.calls.ids().rev().skip(1).map(move |call| TripCall { trip, call });
    let hops: Vec<TripCall> = network.trips.entries().flat_map(hops_of).collect();
    let ends = |TripCall { trip, call }| {
        [
            Event { trip, call, moment: Moment::Departure },
            Event { trip, call: call.next(), moment: Moment::Arrival },
        ]
    };
    let stops = |hop| ends(hop).map(|event| network.trips[event.trip].calls[event.call].stop);
    let order = |hop, end: usize| [end, 1 - end].map(|end| ends(hop)[end].published(network));
    let mut spacings = Vec::new();
    for (a, b) in hops.iter().flat_map(|&a| hops.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b) {
        for end in [0, 1].into_iter().filter(|&end| a.trip != b.trip && order(a, end) < order(b, end)) {
            let [here, there] =
                [a, b].map(|hop| (network.stops[stops(hop)[end]].station, network.direction_of(hop.trip)));
            if stops(a) == stops(b) || here == there {
                let least = rules.min_headway.min(order(b, end)[0] - order(a, end)[0]);
                spacings.push(Spacing { earlier: ends(a)[end], later: ends(b)[end], least });
            }
        }
        let is_between =
            |&c: &TripCall| stops(c) == stops(a) && order(a, 0) < order(c, 0) && order(c, 0) < order(b, 0);
        if let Some(increase) = rules.max_gap_increase
            && stops(a) == stops(b)
            && order(a, 0) <= order(b, 0)
            && !hops.iter().any(is_between)
        {
            let least = -(order(b, 0)[0] - order(a, 0)[0] + increase);
            spacings.push(Spacing { earlier: ends(b)[0], later: ends(a)[0], least });
        }
    }
    spacings
}
