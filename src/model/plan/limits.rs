//! The operating rules spelt out as least gaps between events, for solvers and for live checks.

use rustc_hash::FxHashMap;

use super::plan::Plan;
use super::rules::{KeptConnection, Rules};
use crate::model::ids::{CallId, DirectionId, IdVec, LineId, StationId, StopId, TripCall, TripId};
use crate::model::network::Network;
use crate::model::time::{Duration, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Moment {
    Arrival,
    Departure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Event {
    pub trip: TripId,
    pub call: CallId,
    pub moment: Moment,
}

impl Event {
    fn start_of(trip: TripId) -> Self {
        Self { trip, call: CallId::FIRST, moment: Moment::Departure }
    }

    fn finish_of(network: &Network, trip: TripId) -> Self {
        Self { trip, call: network.trips[trip].last_call(), moment: Moment::Arrival }
    }

    pub fn published(self, network: &Network) -> Time {
        self.time(network, &Plan::default())
    }

    pub fn time(self, network: &Network, plan: &Plan) -> Time {
        match self.moment {
            Moment::Arrival => plan.arrival(network, self.trip, self.call),
            Moment::Departure => plan.departure(network, self.trip, self.call),
        }
    }
}

impl KeptConnection {
    /// The arrival, and the departure that it must be in time for.
    pub fn events(self) -> [Event; 2] {
        [(self.from, Moment::Arrival), (self.to, Moment::Departure)]
            .map(|(TripCall { trip, call }, moment)| Event { trip, call, moment })
    }
}

/// `later` comes at least `gap` after `earlier`. A missing event is the start of the service day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub earlier: Option<Event>,
    pub later: Option<Event>,
    pub gap: Duration,
    reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reason {
    Headway,
    TurnRound,
    Copy,
    Kept(KeptConnection),
    Finish(LineId),
    ServiceDay,
}

impl Limit {
    /// Negative when the limit is broken.
    pub fn slack(&self, network: &Network, plan: &Plan) -> Duration {
        let time = |event: Option<Event>| event.map_or(Time::START, |event| event.time(network, plan));
        time(self.later) - time(self.earlier) - self.gap
    }

    /// The rule in a planner's words.
    pub fn describe(&self, network: &Network) -> String {
        let [earlier, later] =
            [self.earlier, self.later].map(|e| e.map(|e| network.trip_name(e.trip)).unwrap_or_default());
        let gap = self.gap;
        match self.reason {
            Reason::Headway => {
                let station =
                    self.later.map(|event| network.name_at(event.trip, event.call)).unwrap_or_default();
                format!("{earlier} must stay {gap} ahead of {later} at {station}")
            }
            Reason::TurnRound => format!("{earlier} needs {gap} to turn round and run as {later}"),
            Reason::Copy => format!("{later} is in the timetable twice, and its copies must move as one"),
            Reason::Kept(connection) => {
                format!("the connection from {} must be kept", connection.describe(network))
            }
            Reason::Finish(line) => {
                let (line, time) = (&network.lines[line].name, (Time::START - gap).brief());
                format!("{earlier} must finish by {time}, when {line} closes")
            }
            Reason::ServiceDay => format!("{later} cannot start before the service day"),
        }
    }

    pub(super) fn is_headway(&self) -> bool {
        self.reason == Reason::Headway
    }

    pub(super) fn trips(&self) -> Vec<TripId> {
        [self.earlier, self.later].into_iter().flatten().map(|event| event.trip).collect()
    }
}

/// Where trains must follow each other: one direction's trains at a station, and the trains of
/// any line between two stops.
#[derive(PartialEq, Eq, Hash)]
enum Track {
    Direction(DirectionId, StationId),
    Hop(StopId, StopId),
}

pub struct Limits(Vec<Limit>);

impl Limits {
    /// Covers the trips that the rules may move and those that `plan` has moved.
    pub fn new(network: &Network, rules: &Rules, plan: &Plan) -> Self {
        let mut moves = IdVec::filled(network.trips.len(), false);
        let mut limits = Self(Vec::new());
        for trip in rules.movable_trips().chain(plan.iter().map(|(trip, _)| trip)) {
            if !std::mem::replace(&mut moves[trip], true) {
                let first = Event { moment: Moment::Arrival, ..Event::start_of(trip) };
                limits.add(None, Some(first), Duration::ZERO, Reason::ServiceDay);
            }
        }
        limits.add_headways(network, rules, &moves);
        limits.add_turn_rounds(network, rules, &moves);
        limits.add_copies(network, &moves);
        for &kept in &rules.kept_connections {
            let [from, to] = kept.events();
            limits.add(Some(from), Some(to), kept.walk(network).unwrap_or_default(), Reason::Kept(kept));
        }
        for (id, trip) in network.trips.entries() {
            let line = network.line_of(id);
            if let Some(&time) = rules.finish_by.get(&line).filter(|&&time| moves[id] || trip.finish() > time)
            {
                // On a night that is under way, a train that is already too late only gets no later.
                let time = if rules.holds_from.is_some() { time.max(trip.finish()) } else { time };
                limits.add(
                    Some(Event::finish_of(network, id)),
                    None,
                    Time::START - time,
                    Reason::Finish(line),
                );
            }
        }
        limits
    }

    /// Only the headways and turn-rounds, of the trips that are marked.
    pub fn between_trains(network: &Network, rules: &Rules, marked: &IdVec<TripId, bool>) -> Self {
        let mut limits = Self(Vec::new());
        limits.add_headways(network, rules, marked);
        limits.add_turn_rounds(network, rules, marked);
        limits
    }

    pub fn all(&self) -> &[Limit] {
        &self.0
    }

    fn add(&mut self, earlier: Option<Event>, later: Option<Event>, gap: Duration, reason: Reason) {
        self.0.push(Limit { earlier, later, gap, reason });
    }

    /// The gap is `wanted`, or the published gap where that is closer.
    fn add_no_closer(
        &mut self,
        network: &Network,
        [earlier, later]: [Event; 2],
        wanted: Duration,
        reason: Reason,
    ) {
        let published = later.published(network) - earlier.published(network);
        self.add(Some(earlier), Some(later), wanted.min(published), reason);
    }

    /// Keeping each train behind the one just ahead of it keeps all of them in order and apart.
    fn add_headways(&mut self, network: &Network, rules: &Rules, moves: &IdVec<TripId, bool>) {
        let mut known = FxHashMap::default();
        let mut queues: Vec<Vec<(Time, Time, Event)>> = Vec::new();
        for pattern in network.patterns.iter() {
            let stop = |call: CallId| network.platforms[pattern.calls[call].platform].stop;
            for (from, to) in pattern.calls.ids().zip(pattern.calls.ids().skip(1)) {
                for (call, moment) in [(from, Moment::Departure), (to, Moment::Arrival)] {
                    let at_station = Track::Direction(pattern.direction, pattern.calls[call].station);
                    for track in [at_station, Track::Hop(stop(from), stop(to))] {
                        let queue = *known.entry((track, moment)).or_insert_with(|| {
                            queues.push(Vec::new());
                            queues.len() - 1
                        });
                        queues[queue].extend(pattern.trips.iter().map(|&trip| {
                            let calls = &network.trips[trip].calls;
                            // Trains that leave together keep the order in which they arrive.
                            let (leaves, arrives) = (calls[from].departure, calls[to].arrival);
                            let (time, tie) =
                                if call == from { (leaves, arrives) } else { (arrives, leaves) };
                            (time, tie, Event { trip, call, moment })
                        }));
                    }
                }
            }
        }
        let mut pairs = Vec::new();
        for mut queue in queues.into_iter().filter(|queue| queue.iter().any(|entry| moves[entry.2.trip])) {
            queue.sort();
            let neighbours = queue.windows(2).map(|pair| [pair[0].2, pair[1].2]);
            pairs.extend(neighbours.filter(|[a, b]| a.trip != b.trip && (moves[a.trip] || moves[b.trip])));
        }
        pairs.sort_unstable();
        pairs.dedup();
        for pair in pairs {
            self.add_no_closer(network, pair, rules.min_headway, Reason::Headway);
        }
    }

    /// Headways keep each copy from leaving before the one ahead, and these from leaving after it.
    fn add_copies(&mut self, network: &Network, moves: &IdVec<TripId, bool>) {
        let pairs = network.copies.iter().flat_map(|copies| copies.windows(2));
        for pair in pairs.filter(|pair| pair.iter().all(|&trip| moves[trip])) {
            for call in network.trips[pair[0]].calls.ids().rev().skip(1) {
                let [ahead, behind] =
                    [pair[0], pair[1]].map(|trip| Some(Event { trip, call, moment: Moment::Departure }));
                self.add(behind, ahead, Duration::ZERO, Reason::Copy);
            }
        }
    }

    fn add_turn_rounds(&mut self, network: &Network, rules: &Rules, moves: &IdVec<TripId, bool>) {
        let onward = network.successive_in_blocks().into_iter().map(|(from, to)| (from, to, None));
        let stated = rules.turn_rounds.iter().map(|turn| (turn.from, turn.to, turn.time));
        let is_stated = |from: TripId, to: TripId| {
            rules.turn_rounds.iter().any(|turn| (turn.from, turn.to) == (from, to))
        };
        for (from, to, time) in
            onward.filter(|&(a, b, _)| (moves[a] || moves[b]) && !is_stated(a, b)).chain(stated)
        {
            let events = [Event::finish_of(network, from), Event::start_of(to)];
            match time {
                Some(time) => self.add(Some(events[0]), Some(events[1]), time, Reason::TurnRound),
                None => self.add_no_closer(network, events, rules.min_turn_round, Reason::TurnRound),
            }
        }
    }
}
