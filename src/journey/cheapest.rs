//! The best path by generalised cost: Tong and Richardson's branch and bound, with the three
//! extensions of Xie, Wong and Lo.
//!
//! The cost of a journey in hand bounds the latest arrival that can beat it, and so the hops to
//! search. Every train is a branch of its own, which settles common lines. Fares enter the bound
//! as the cheapest that is possible, and the true one once a journey is whole. Journeys pass no
//! station twice, and never board a train that they have left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cost::{Breakdown, End};
use super::events::{Events, NONE};
use super::services::Services;
use crate::access::{Journey, Leg};
use crate::model::{Costs, Duration, StationId, Time, TripId, Weight};

/// An alternative costs at most this many times the best.
const DEAREST_ALTERNATIVE: f64 = 1.5;
/// After so many branches, the search gives what it has.
const MOST_BRANCHES: usize = 1_500_000;

#[derive(Clone, Copy)]
pub struct PathQuery<'a> {
    pub ends: [&'a End; 2],
    /// The earliest departure.
    pub at: Time,
    pub arrive_by: Time,
    pub costs: &'a Costs,
    /// The longest wait for the first train.
    pub patience: Option<Duration>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// On the platform, as the event's train is about to leave.
    Waiting,
    Aboard,
    Arrived(StationId),
}

/// How a passenger comes to be on a hop.
#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Boards,
    Stays,
    RunsOn,
}

#[derive(Clone, Copy)]
struct Branch {
    state: State,
    event: u32,
    /// The last hop that was ridden.
    before: u32,
    entry: Entry,
    changes: u8,
    origin: StationId,
    leaves_home: Time,
    /// Until the event's departure, without the fare.
    cost: f64,
    /// The least that the fare can come to, in minutes.
    fare: f64,
}

struct Search<'a> {
    services: &'a Services,
    query: PathQuery<'a>,
    events: Events,
    branches: Vec<Branch>,
    /// Costs are never negative, so their bits order them. Of equals, the newest goes on.
    open: BinaryHeap<(Reverse<u64>, u32)>,
}

impl PathQuery<'_> {
    fn departures(self) -> impl Iterator<Item = Time> {
        (0..=self.costs.leave_within.steps_of(self.costs.interval))
            .map(move |step| self.at + self.costs.interval * step)
    }

    /// No journey that costs so much, its fare aside, arrives later. The paper's bound takes every
    /// weight to be at least 1; this one divides by the least of them.
    fn latest_arrival(&self, cost: f64) -> Time {
        let least = [Weight::Ride, Weight::Walk, Weight::Wait]
            .map(|weight| self.costs.of(weight))
            .into_iter()
            .fold(f64::MAX, f64::min);
        let link = self.ends[0].links.iter().map(|link| link.time).max().unwrap_or_default();
        let latest = |leaves: Time| {
            let left = cost + 1e-9 - self.costs.weigh(Weight::Home, leaves - self.at);
            (left >= 0.0)
                .then(|| leaves + link + Duration::from_seconds((left / least * 60.0).min(1e7) as i32 + 1))
        };
        self.departures().filter_map(latest).max().unwrap_or(self.at)
    }
}

impl Services {
    /// The best journey along each sequence of lines, and the best on foot, the cheapest first. The flag is
    /// false if the search was cut short.
    pub fn cheapest(&self, query: PathQuery<'_>, count: usize) -> (Vec<(Journey, Breakdown)>, bool) {
        let (mut found, is_complete) = self.cheapest_by_train(query, count);
        let cost = |found: &(Journey, Breakdown)| found.1.total(query.costs);
        if let Some(walk) = self.walks(query).min_by(|a, b| cost(a).total_cmp(&cost(b))) {
            found.insert(found.partition_point(|own| cost(own) < cost(&walk)), walk);
            let most = cost(&found[0]) * DEAREST_ALTERNATIVE + 1e-7;
            found.retain(|own| cost(own) <= most);
            found.truncate(count);
        }
        (found, is_complete)
    }

    fn walks(&self, query: PathQuery<'_>) -> impl Iterator<Item = (Journey, Breakdown)> {
        let [from, to] = query.ends;
        let pairs = from.links.iter().flat_map(|from| to.links.iter().map(|to| [from.station, to.station]));
        let tries =
            pairs.flat_map(move |ends| query.departures().map(move |leaves_home| (ends, leaves_home)));
        tries.filter_map(move |(ends, leaves_home)| {
            let walk = Journey::on_foot(&self.network, ends, leaves_home + from.link(ends[0], leaves_home)?)?;
            let breakdown = self.breakdown(&walk, query.ends, [query.at, leaves_home])?;
            (walk.arrival() + to.link(ends[1], walk.arrival())? <= query.arrive_by)
                .then_some((walk, breakdown))
        })
    }

    fn cheapest_by_train(&self, query: PathQuery<'_>, count: usize) -> (Vec<(Journey, Breakdown)>, bool) {
        let [origins, destinations] = query.ends.map(End::stations);
        let least_fare =
            self.tariff.least(&self.network, &origins, &destinations) / query.costs.of(Weight::ValueOfTime);
        let pairs = origins.iter().flat_map(|&from| destinations.iter().map(move |&to| (from, to)));
        let Some(quickest) =
            pairs.filter_map(|(from, to)| Some(self.earliest(from, to, query.at)?.arrival())).min()
        else {
            return (Vec::new(), true);
        };
        let (last, mut deadline) = (query.arrive_by.min(self.close), quickest + Duration::minutes(10));
        loop {
            deadline = deadline.min(last);
            let events = Events::new(self, query.ends, [query.at, deadline], query.costs);
            let (found, is_complete) =
                Search { services: self, query, events, branches: Vec::new(), open: BinaryHeap::new() }
                    .run(least_fare, count);
            let cost = |at: usize| found.get(at).map(|found| found.1.total(query.costs));
            let to_beat = cost(count.max(1) - 1).or(cost(0).map(|best| best * DEAREST_ALTERNATIVE));
            let needed = to_beat
                .map_or(deadline + (deadline - query.at), |cost| query.latest_arrival(cost - least_fare));
            if needed <= deadline || deadline >= last || !is_complete {
                return (found, is_complete);
            }
            deadline = needed;
        }
    }
}

impl Search<'_> {
    fn add(&mut self, branch: Branch) {
        let layer =
            usize::from(self.query.costs.most_changes - branch.changes).min(self.events.least.len() - 1);
        let rest = match branch.state {
            State::Arrived(_) => 0.0,
            state => self.events.least[layer][branch.event as usize][usize::from(state == State::Waiting)],
        };
        if rest.is_finite() {
            // Rounding lets equal costs be seen as equal.
            let bound = ((branch.cost + rest + branch.fare) * 1e7).round();
            self.open.push((Reverse(bound.to_bits()), self.branches.len() as u32));
            self.branches.push(branch);
        }
    }

    fn start(&mut self, fare: f64) {
        let (PathQuery { ends: [from, _], at, costs, .. }, query) = (self.query, self.query);
        for (leaves_home, station) in query
            .departures()
            .flat_map(|time| from.stations().into_iter().map(move |station| (time, station)))
        {
            let Some(link) = from.link(station, leaves_home) else { continue };
            let spent = costs.weigh(Weight::Home, leaves_home - at) + costs.weigh(Weight::Link, link);
            for entrance in self.services.network.links.entrances(station) {
                let ready = leaves_home + link + entrance.walk;
                let last = query.patience.map_or(Time::END, |patience| ready + patience);
                let trains =
                    self.events.leaving[entrance.to].iter().filter(|train| (ready..=last).contains(&train.0));
                for (departure, event) in trains.copied().collect::<Vec<_>>() {
                    let to_board = costs.weigh(Weight::Walk, entrance.walk)
                        + costs.weigh(Weight::Wait, departure - ready);
                    self.add(Branch {
                        state: State::Aboard,
                        event,
                        before: NONE,
                        entry: Entry::Boards,
                        changes: 0,
                        origin: station,
                        leaves_home,
                        cost: spent + to_board,
                        fare,
                    });
                }
            }
        }
    }

    /// The hops that have been ridden, the last first.
    fn ridden(&self, last: u32) -> impl Iterator<Item = &Branch> {
        std::iter::successors(self.branches.get(last as usize), |branch| {
            self.branches.get(branch.before as usize)
        })
    }

    fn legs(&self, last: u32) -> Vec<Leg> {
        let (mut legs, mut alight) = (Vec::new(), None);
        for branch in self.ridden(last) {
            let event = &self.events.all[branch.event as usize];
            let end = *alight.get_or_insert(event.point.next());
            if branch.entry != Entry::Stays {
                let stays_aboard = branch.entry == Entry::RunsOn;
                legs.push(Leg { stays_aboard, ..self.services.leg(event.point, end, event.train) });
                alight = None;
            }
        }
        legs.reverse();
        legs
    }

    /// The stations at the two ends of a branch's hop, and its trip.
    fn hop(&self, branch: &Branch) -> ([StationId; 2], TripId) {
        let event = &self.events.all[branch.event as usize];
        let ends = [event.point, event.point.next()].map(|point| self.services.points[point].place.station);
        (ends, self.services.trip(event.point, event.train))
    }

    /// Whether the hop passes no station twice, and its train is not one that was left.
    fn is_sensible(&self, branch: &Branch) -> bool {
        let ([from, to], trip) = self.hop(branch);
        let came_to = self.ridden(branch.before).next().map_or(branch.origin, |last| self.hop(last).0[1]);
        let is_new =
            |passed: &[StationId]| !(passed.contains(&to) || came_to != from && passed.contains(&from));
        from != to
            && is_new(&[branch.origin])
            && self
                .ridden(branch.before)
                .map(|before| self.hop(before))
                .all(|(ends, other)| is_new(&ends) && (branch.entry == Entry::Stays || other != trip))
    }

    fn ride(&mut self, at: u32) {
        let (branch, PathQuery { ends, arrive_by, costs, .. }, services) =
            (self.branches[at as usize], self.query, self.services);
        let event = &self.events.all[branch.event as usize];
        let (place, cost) = (
            services.points[event.point.next()].place,
            branch.cost + costs.weigh(Weight::Ride, event.arrival - event.departure),
        );
        let paid = || {
            services.tariff.fare(&services.network, &self.legs(at)).unwrap_or_default().price
                / costs.of(Weight::ValueOfTime)
        };
        let (onward, mut next) = (Branch { before: at, entry: Entry::Stays, ..branch }, Vec::new());
        for exit in ends[1].exits(&services.network, place, event.arrival) {
            let is_passed = exit.station == branch.origin
                || exit.station != place.station
                    && self.ridden(at).any(|own| self.hop(own).0.contains(&exit.station));
            if event.arrival + exit.walk + exit.link <= arrive_by && !is_passed {
                next.push(Branch {
                    state: State::Arrived(exit.station),
                    cost: cost + exit.cost(costs),
                    fare: paid(),
                    ..onward
                });
            }
        }
        let running_on = event.runs_on_as.iter().map(|&onto| (onto, Entry::RunsOn));
        for (onto, entry) in running_on.chain([(event.stay, Entry::Stays)]) {
            if let Some(stay) = self.events.all.get(onto as usize) {
                let cost = cost + costs.weigh(Weight::Ride, stay.departure - event.arrival);
                next.push(Branch { event: onto, entry, cost, ..onward });
            }
        }
        if branch.changes < costs.most_changes && !event.changes.is_empty() {
            // The paper counts the fare so far in every case, but a through ticket can cost less than its first leg.
            let fare = if services.tariff.is_by_leg && !services.network.fares.is_empty() {
                paid().max(branch.fare)
            } else {
                branch.fare
            };
            next.extend(event.changes.iter().map(|&(onto, walk)| {
                let cost = cost + self.events.change_cost(event, onto, walk, costs);
                Branch {
                    state: State::Waiting,
                    event: onto,
                    changes: branch.changes + 1,
                    cost,
                    fare,
                    ..onward
                }
            }));
        }
        for branch in next {
            self.add(branch);
        }
    }

    fn run(mut self, least_fare: f64, count: usize) -> (Vec<(Journey, Breakdown)>, bool) {
        self.start(least_fare);
        let (mut found, network, mut most) =
            (Vec::<(Journey, Breakdown)>::new(), &self.services.network, f64::MAX);
        while let Some((_, at)) =
            self.open.pop().filter(|next| found.len() < count && f64::from_bits(next.0.0) <= most)
        {
            let branch = self.branches[at as usize];
            match branch.state {
                _ if self.branches.len() > MOST_BRANCHES => return (found, false),
                State::Aboard if self.is_sensible(&branch) => self.ride(at),
                State::Aboard => {}
                State::Waiting => {
                    let event = &self.events.all[branch.event as usize];
                    let wait = self.events.all.get(event.later as usize).map(|later| {
                        (event.later, self.query.costs.weigh(Weight::Wait, later.departure - event.departure))
                    });
                    if let Some((event, wait)) = wait {
                        self.add(Branch { event, cost: branch.cost + wait, ..branch });
                    }
                    self.add(Branch { state: State::Aboard, entry: Entry::Boards, ..branch });
                }
                State::Arrived(destination) => {
                    let journey =
                        Journey::new(network, [branch.origin, destination], self.legs(branch.before));
                    if found.iter().all(|other| other.0.directions(network) != journey.directions(network)) {
                        most = most.min((branch.cost + branch.fare) * 1e7 * DEAREST_ALTERNATIVE + 1.0);
                        let breakdown = self.services.breakdown(
                            &journey,
                            self.query.ends,
                            [self.query.at, branch.leaves_home],
                        );
                        if let Some(breakdown) = breakdown {
                            found.push((journey, breakdown));
                        }
                    }
                }
            }
        }
        (found, true)
    }
}
