//! Operating rules: what a plan may do.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;
use crate::model::ids::{CallId, DirectionId, GroupId, IdVec, LineId, StationId, StopId, TripCall, TripId};
use crate::model::network::{Network, Pattern, TripEnd};
use crate::model::time::{Duration, Time};

#[derive(Clone, Debug, PartialEq)]
pub struct Rules {
    /// No trip is in two groups. Trips in none move only as followers.
    pub groups: IdVec<GroupId, Group>,
    /// The longest that a last train may wait at its interchanges, in all.
    pub max_hold: Duration,
    /// A closer headway that is already published may stay.
    pub min_headway: Duration,
    /// How much longer the time between two trains may get. With a limit, trips in no group follow.
    pub max_gap_increase: Option<Duration>,
    /// Between trips of one vehicle. A shorter turn-round that is already published may stay.
    pub min_turn_round: Duration,
    pub turn_rounds: Vec<TurnRound>,
    /// When each line's track is handed to maintenance.
    pub finish_by: BTreeMap<LineId, Time>,
    pub budget: Option<Duration>,
    /// The optimiser adds and extends trains until the plan runs so much more than the published timetable.
    pub extra_running: Duration,
    /// It adds no train more than this long after the one that it copies.
    pub add_within: Duration,
    /// How far it may move, either way, a train that the plan has added already.
    pub align_added: Duration,
    /// Where trains may start and end although no published one does.
    pub turning_stations: BTreeSet<StationId>,
    /// Numbered by the published network.
    pub kept_connections: Vec<KeptConnection>,
    /// No journey that the published timetable serves may be lost.
    pub lose_no_journey: bool,
    /// How much delay to others one more passenger home is worth, if the optimiser is to weigh the two.
    pub delay_worth: Option<Duration>,
    /// In answering a delay: no train is held before this, and a late start counts as a hold. Never saved.
    pub holds_from: Option<Time>,
}

/// Trips that are shifted together.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub name: String,
    /// Never empty.
    pub trips: Vec<TripId>,
    pub window: Window,
    /// It stays as the current plan has it.
    pub locked: bool,
}

/// The shifts `earliest`, `earliest + step` and so on, up to `latest`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub earliest: Duration,
    pub latest: Duration,
    pub step: Duration,
}

/// The vehicle of `from` runs on as `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TurnRound {
    pub from: TripId,
    pub to: TripId,
    /// Without one, the rule for blocks applies.
    pub time: Option<Duration>,
}

/// A change between two trips that must work.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeptConnection {
    pub from: TripCall,
    pub to: TripCall,
}

impl Default for Window {
    fn default() -> Self {
        Self { earliest: Duration::ZERO, latest: Duration::minutes(15), step: Duration::minutes(1) }
    }
}

impl Window {
    pub fn checked(earliest: Duration, latest: Duration, step: Duration) -> Result<Self, String> {
        if earliest > latest {
            return Err(format!(
                "the earliest shift, {} s, is after the latest, {} s",
                earliest.seconds(),
                latest.seconds()
            ));
        }
        match step.seconds() {
            1.. => Ok(Self { earliest, latest, step }),
            0 if earliest == latest => Ok(Self { earliest, latest, ..Self::default() }),
            seconds => Err(format!("the step must be at least 1 second, not {seconds}")),
        }
    }

    pub fn allows(self, shift: Duration) -> bool {
        (self.earliest..=self.latest).contains(&shift) && self.nearest_step(shift) == shift
    }

    /// The nearest shift on the window's steps, continued beyond its ends.
    pub fn nearest_step(self, shift: Duration) -> Duration {
        let half = Duration::from_seconds(self.step.seconds() / 2);
        self.earliest + self.step * (shift - self.earliest + half).steps_of(self.step)
    }

    /// The nearest step that is `by` or further from `shift`, as far as the window reaches that way.
    pub fn step_from(self, shift: Duration, by: Duration) -> Duration {
        let wanted = shift + by - self.earliest;
        match by > Duration::ZERO {
            true => {
                let steps =
                    (-(-wanted).steps_of(self.step)).min((self.latest - self.earliest).steps_of(self.step));
                (self.earliest + self.step * steps.max(0)).max(shift)
            }
            false => (self.earliest + self.step * wanted.steps_of(self.step).max(0)).min(shift),
        }
    }

    pub fn describe(self) -> String {
        format!("{} to {} in steps of {}", self.earliest.signed(), self.latest.signed(), self.step)
    }
}

impl Group {
    /// The train that stands for the group: the last of its longest.
    pub fn lead(&self, network: &Network) -> TripId {
        longest_then_latest(network, &self.trips).unwrap_or(self.trips[0])
    }

    pub fn describe(&self, network: &Network) -> String {
        network.trip_name(self.lead(network))
    }

    /// How much later the group finishes. Finishing early earns nothing back.
    pub fn extra(&self, plan: &Plan) -> Duration {
        self.trips.iter().map(|&trip| plan.of(trip).finish_delay()).fold(Duration::ZERO, Ord::max)
    }
}

impl KeptConnection {
    /// The change from `from` at `station` onto `to`; on a loop, the one with least to spare.
    pub fn at(network: &Network, from: TripId, to: TripId, station: StationId) -> Result<Self, String> {
        let arrivals =
            network.pattern_of(from).calls.entries().filter(|(_, c)| c.station == station && c.alights);
        let departures = network.pattern_of(to).calls.entries().filter(|(_, call)| call.boards);
        let pairs = arrivals.flat_map(|(a, _)| {
            departures
                .clone()
                .map(move |(d, _)| Self { from: TripCall::new(from, a), to: TripCall::new(to, d) })
        });
        let slack = |kept: &Self| {
            let gap = network.trips[to].calls[kept.to.call].departure
                - network.trips[from].calls[kept.from.call].arrival;
            Some((gap - kept.walk(network)?).seconds().abs())
        };
        pairs.filter(|kept| slack(kept).is_some()).min_by_key(slack).ok_or_else(|| {
            let (from, to) = (&network.trips[from].id, &network.trips[to].id);
            format!("nobody can change from trip {from} to trip {to} at {}", network.station_name(station))
        })
    }

    /// A published one as a plan's network numbers it; `None` if its trains no longer meet there.
    pub fn on(&self, network: &Network) -> Option<Self> {
        let [from, to] =
            [self.from, self.to].map(|call| network.service().call_now(network.published(), call));
        let now = Self { from: from?, to: to? };
        let is_touched = [self.from, self.to]
            .iter()
            .any(|own| !network.runs(own.trip) || network.service().altered.contains_key(&own.trip));
        (!is_touched || now.is_possible(network)).then_some(now)
    }

    /// One of a plan's network as the published one numbers it; `None` if it needs a new train.
    pub fn as_published(&self, network: &Network) -> Option<Self> {
        let [from, to] =
            [self.from, self.to].map(|call| network.service().published_call(network.published(), call));
        Some(Self { from: from?, to: to? }).filter(|kept| kept.is_possible(network.published()))
    }

    /// Whether passengers may get off, walk and get on there, times aside.
    pub fn is_possible(&self, network: &Network) -> bool {
        let [from, to] = [self.from, self.to].map(|TripCall { trip, call }| network.call(trip, call));
        from.alights && to.boards && self.walk(network).is_some()
    }

    /// Whether the one train runs on as the other here.
    pub fn stays_aboard(&self, network: &Network) -> bool {
        (self.from.call, self.to.call) == (network.trips[self.from.trip].last_call(), CallId::FIRST)
            && network.runs_on.after(self.from.trip).contains(&self.to.trip)
    }

    pub fn walk(&self, network: &Network) -> Option<Duration> {
        if self.stays_aboard(network) {
            return Some(Duration::ZERO);
        }
        let platform = |TripCall { trip, call }: TripCall| network.call(trip, call).platform;
        network.walk(platform(self.from), platform(self.to))
    }

    pub fn describe(&self, network: &Network) -> String {
        let [from, to] =
            [self.from.trip, self.to.trip].map(|trip| network.direction_name(network.direction_of(trip)));
        format!("{from} to {to} at {}", network.name_at(self.from.trip, self.from.call))
    }
}

impl Rules {
    pub const USUAL_GAP_INCREASE: Duration = Duration::minutes(5);
    pub const USUAL_ADD_WITHIN: Duration = Duration::minutes(30);
    pub const USUAL_ALIGNMENT: Duration = Duration::minutes(5);
    /// A longer published gap is a pause in the service, and may grow freely.
    pub const LONGEST_KEPT_GAP: Duration = Duration::hours(1);

    /// Rules that suit any network. In each direction the last full-length train moves together
    /// with the short turns behind it, and any other last train moves alone but for its copies.
    pub fn suggested(network: &Network) -> Self {
        let mut groups = IdVec::default();
        for (direction, last_trains) in network.last_trains.entries() {
            let mut free = last_trains.clone();
            let mut taken = FxHashSet::default();
            while let Some(lead) = longest_then_latest(network, &free) {
                let mut trips =
                    if taken.is_empty() { with_trips_behind(network, direction, lead) } else { vec![lead] };
                trips.extend(network.copies_of(lead));
                trips.sort_by_key(|&trip| (network.trips[trip].start(), trip));
                trips.dedup();
                taken.extend(trips.iter().copied());
                free.retain(|trip| !taken.contains(trip));
                let name = network.trips[lead].id.clone();
                groups.push(Group { name, trips, window: Window::default(), locked: false });
            }
        }
        Self {
            groups,
            max_hold: Duration::ZERO,
            min_headway: Duration::minutes(2),
            max_gap_increase: Some(Self::USUAL_GAP_INCREASE),
            min_turn_round: Duration::minutes(3),
            turn_rounds: Vec::new(),
            finish_by: BTreeMap::new(),
            budget: None,
            extra_running: Duration::ZERO,
            add_within: Self::USUAL_ADD_WITHIN,
            align_added: Self::USUAL_ALIGNMENT,
            turning_stations: BTreeSet::new(),
            kept_connections: Vec::new(),
            lose_no_journey: false,
            delay_worth: None,
            holds_from: None,
        }
    }

    /// The rules for the trains that run in a network, and numbered by it.
    pub fn on(&self, network: &Network) -> Self {
        let mut rules = self.clone();
        for group in rules.groups.iter_mut() {
            group.trips.retain(|&trip| network.runs(trip));
        }
        rules.groups = rules.groups.into_vec().into_iter().filter(|group| !group.trips.is_empty()).collect();
        rules.turn_rounds.retain(|turn| network.runs(turn.from) && network.runs(turn.to));
        rules.kept_connections = self.kept_connections.iter().filter_map(|kept| kept.on(network)).collect();
        rules
    }

    /// Whether a train that goes the way of a published trip may start or end at a station: a published one of
    /// its direction does, or the planner allows it. So may one that shares its hop there, `by`, with such a train.
    pub fn allows_end(
        &self,
        network: &Network,
        like: TripId,
        end: TripEnd,
        station: StationId,
        by: Option<[StopId; 2]>,
    ) -> bool {
        let network = network.published();
        let ends_there = |pattern: &Pattern| {
            let trip = pattern.trips[0];
            let ends = [end.call_of(&network.trips[trip]), network.passenger_ends(trip)[end as usize]];
            (pattern.direction == network.direction_of(like) || by == Some(end.hop_of(&network.trips[trip])))
                && ends.iter().any(|&call| pattern.calls[call].station == station)
        };
        self.turning_stations.contains(&station) || network.patterns.iter().any(ends_there)
    }

    /// For minutes from outside the program, which are `what`.
    pub fn minutes_of(minutes: f64, what: &str) -> Result<Duration, String> {
        if !(0.0..=1e6).contains(&minutes) {
            return Err(format!("{minutes} is not {what} from 0 to 1,000,000 minutes"));
        }
        Ok(Duration::from_seconds((minutes * 60.0).round() as i32))
    }

    pub fn budget_of(minutes: f64) -> Result<Duration, String> {
        Self::minutes_of(minutes, "a budget")
    }

    pub fn delay_worth_of(minutes: f64) -> Result<Duration, String> {
        Self::minutes_of(minutes, "a worth")
    }

    pub fn extra_running_of(minutes: f64) -> Result<Duration, String> {
        Self::minutes_of(minutes, "a running time")
    }

    pub fn movable_trips(&self) -> impl Iterator<Item = TripId> {
        self.groups.iter().flat_map(|group| group.trips.iter().copied())
    }

    pub fn locked_trips(&self) -> impl Iterator<Item = TripId> {
        self.groups.iter().filter(|group| group.locked).flat_map(|group| group.trips.iter().copied())
    }

    pub fn group_of(&self, trip: TripId) -> Option<GroupId> {
        self.groups.find(|group| group.trips.contains(&trip))
    }

    /// Adds to each group the copies of its trips that are in none, as they could not move without them.
    pub fn take_in_copies(groups: &mut IdVec<GroupId, Group>, network: &Network) {
        let mut grouped: FxHashSet<TripId> = groups.iter().flat_map(|group| group.trips.clone()).collect();
        for group in groups.iter_mut() {
            let copies = group.trips.iter().flat_map(|&trip| network.copies_of(trip)).copied();
            let left_out: Vec<TripId> = copies.filter(|&copy| grouped.insert(copy)).collect();
            group.trips.extend(left_out);
        }
    }

    /// Gives each trip of a group a group of its own.
    pub fn split(&mut self, network: &Network, id: GroupId) {
        let alone = |group: &Group, trip: TripId| Group {
            name: network.trips[trip].id.clone(),
            trips: vec![trip],
            ..group.clone()
        };
        let pieces = self.groups.entries().flat_map(|(other, group)| match other == id {
            true => group.trips.iter().map(|&trip| alone(group, trip)).collect(),
            false => vec![group.clone()],
        });
        self.groups = pieces.collect();
    }

    /// Makes the trips of `other` move with `id`, under the window of `id`.
    pub fn join(&mut self, id: GroupId, other: GroupId) {
        let trips = std::mem::take(&mut self.groups[other].trips);
        self.groups[id].trips.extend(trips);
        self.groups = self.groups.iter().filter(|group| !group.trips.is_empty()).cloned().collect();
    }
}

fn longest_then_latest(network: &Network, trips: &[TripId]) -> Option<TripId> {
    trips.iter().copied().max_by_key(|&trip| (network.trips[trip].calls.len(), network.trips[trip].start()))
}

/// `lead`, and each trip of its direction that follows it over some hop.
fn with_trips_behind(network: &Network, direction: DirectionId, lead: TripId) -> Vec<TripId> {
    let departures = |trip: TripId| {
        network.pattern_of(trip).hops().zip(network.trips[trip].calls.iter().map(|c| c.departure))
    };
    let ahead: FxHashMap<_, Time> = departures(lead).collect();
    let follows = |&trip: &TripId| {
        network.trips[trip].finish() > network.trips[lead].start()
            && departures(trip).any(|(hop, time)| ahead.get(&hop).is_some_and(|&lead_time| time > lead_time))
    };
    network.trips_of(&network.directions[direction]).filter(|trip| *trip == lead || follows(trip)).collect()
}
