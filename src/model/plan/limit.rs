//! One operating rule between two events, as a least time from one to the other.

use super::plan::{Plan, Retiming};
use super::rules::KeptConnection;
use crate::model::ids::{CallId, LineId, TripCall, TripId};
use crate::model::network::{Moment, Network};
use crate::model::time::{Duration, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Event {
    pub trip: TripId,
    pub call: CallId,
    pub moment: Moment,
}

impl Event {
    pub(super) fn at(TripCall { trip, call }: TripCall, moment: Moment) -> Self {
        Self { trip, call, moment }
    }

    pub(super) fn start_of(trip: TripId) -> Self {
        Self { trip, call: CallId::FIRST, moment: Moment::Departure }
    }

    pub(super) fn finish_of(network: &Network, trip: TripId) -> Self {
        Self { trip, call: network.trips[trip].last_call(), moment: Moment::Arrival }
    }

    /// Before any shift or hold.
    pub fn published(self, network: &Network) -> Time {
        let call = &network.trips[self.trip].calls[self.call];
        if self.moment == Moment::Arrival { call.arrival } else { call.departure }
    }

    pub(super) fn retimed(self, network: &Network, retiming: &Retiming) -> Time {
        let after = if self.moment == Moment::Arrival { self.call } else { self.call.next() };
        self.published(network) + retiming.arrival_delay(after)
    }

    pub fn time(self, network: &Network, plan: &Plan) -> Time {
        self.retimed(plan.network(network), plan.of(self.trip))
    }
}

impl KeptConnection {
    /// The arrival, and the departure that it must be in time for.
    pub fn events(self) -> [Event; 2] {
        [Event::at(self.from, Moment::Arrival), Event::at(self.to, Moment::Departure)]
    }
}

/// `later` comes at least `gap` after `earlier`. A missing event is the start of the service day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub earlier: Option<Event>,
    pub later: Option<Event>,
    pub gap: Duration,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    Headway,
    /// Its `later` is the train ahead, which must not leave too long before the other.
    Gap,
    /// With a train of the next service date, whose time is in the gap.
    NextDateHeadway,
    NextDateGap,
    TurnRound,
    Copy,
    Kept(KeptConnection),
    Timed(KeptConnection),
    Finish(LineId),
    ServiceDay,
}

impl Limit {
    /// Negative when the limit is broken.
    pub fn slack(&self, network: &Network, plan: &Plan) -> Duration {
        self.slack_at(|event| event.time(network, plan))
    }

    pub(super) fn slack_at(&self, time: impl Fn(Event) -> Time) -> Duration {
        self.later.map_or(Time::START, &time) - self.earlier.map_or(Time::START, &time) - self.gap
    }

    /// The rule in a planner's words.
    pub fn describe(&self, network: &Network) -> String {
        let [earlier, later] =
            [self.earlier, self.later].map(|e| e.map(|e| network.trip_name(e.trip)).unwrap_or_default());
        let gap = self.gap;
        let station = self
            .later
            .or(self.earlier)
            .map(|event| network.name_at(event.trip, event.call))
            .unwrap_or_default();
        match self.reason {
            Reason::Headway => format!("{earlier} must stay {gap} ahead of {later} at {station}"),
            Reason::Gap => {
                format!("the gap at {station} between {later} and {earlier} may grow to {} at most", -gap)
            }
            Reason::NextDateHeadway => {
                format!("{earlier}{later} must stay clear of the next service date's trains at {station}")
            }
            Reason::NextDateGap => format!(
                "the gap at {station} between {earlier}{later} and the next service date's train may grow no more"
            ),
            Reason::TurnRound => format!("{earlier} needs {gap} to turn round and run as {later}"),
            Reason::Copy => format!("{later} is in the timetable twice, and its copies must move as one"),
            Reason::Kept(connection) => {
                format!("the connection from {} must be kept", connection.describe(network))
            }
            Reason::Timed(connection) => {
                format!("the timed transfer from {} must be kept", connection.describe(network))
            }
            Reason::Finish(line) => {
                let (line, time) = (&network.lines[line].name, (Time::START - gap).brief());
                format!("{earlier} must finish by {time}, when {line} closes")
            }
            Reason::ServiceDay => format!("{later} cannot start before the service day"),
        }
    }

    /// The trips of `earlier` and of `later`.
    pub(super) fn trips(&self) -> [Option<TripId>; 2] {
        [self.earlier, self.later].map(|event| Some(event?.trip))
    }

    /// Whether it holds on a night that goes wrong too: the later train waits.
    pub fn makes_a_train_wait(&self) -> bool {
        matches!(self.reason, Reason::Headway | Reason::TurnRound | Reason::Copy | Reason::Timed(_))
    }
}
