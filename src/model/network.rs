//! A timetable with everything that follows from it: lines, patterns, changes and last trains.

use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{self, Change, GuessedLink};
use super::{
    CallId, Colour, DirectionId, Duration, Id, IdVec, LineId, PatternId, Plan, PlatformId, RouteId,
    StationId, StopId, Timetable, TransferKind, TripId, directions, last_trains, lines,
};

#[derive(Debug)]
pub struct Network {
    timetable: Timetable,
    pub lines: IdVec<LineId, Line>,
    pub line_of_route: IdVec<RouteId, LineId>,
    pub directions: IdVec<DirectionId, Direction>,
    pub patterns: IdVec<PatternId, Pattern>,
    pub platforms: IdVec<PlatformId, Platform>,
    pub platforms_at: IdVec<StationId, Vec<PlatformId>>,
    pub lines_at: IdVec<StationId, Vec<LineId>>,
    /// Every change open to a passenger who alights at a platform.
    pub changes: IdVec<PlatformId, Vec<Change>>,
    pub guessed_links: Vec<GuessedLink>,
    /// For each direction, earliest first.
    pub last_trains: IdVec<DirectionId, Vec<TripId>>,
    interchanges: IdVec<StationId, bool>,
    pattern_of_trip: IdVec<TripId, PatternId>,
    trip_by_id: FxHashMap<String, TripId>,
}

#[derive(Debug)]
pub struct Line {
    pub name: String,
    pub colour: Colour,
    pub routes: Vec<RouteId>,
}

#[derive(Debug)]
pub struct Direction {
    pub line: LineId,
    /// 0 or 1: the feed's `direction_id` where that can be trusted.
    pub side: u8,
    /// `towards Luohu`, or `clockwise`.
    pub heading: String,
    pub patterns: Vec<PatternId>,
}

#[derive(Debug)]
pub struct Pattern {
    pub route: RouteId,
    pub stated_direction: Option<u8>,
    pub direction: DirectionId,
    pub calls: IdVec<CallId, PatternCall>,
    /// By published start.
    pub trips: Vec<TripId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternCall {
    pub station: StationId,
    pub platform: PlatformId,
    pub boards: bool,
    pub alights: bool,
}

/// Calls that the change rules cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Platform {
    pub stop: StopId,
    pub station: StationId,
    pub route: RouteId,
    pub stated_direction: Option<u8>,
    pub direction: DirectionId,
    /// Set for a trip that `transfers.txt` names.
    pub trip: Option<String>,
}

impl Pattern {
    pub fn stations(&self) -> impl DoubleEndedIterator<Item = StationId> + Clone {
        self.calls.iter().map(|call| call.station)
    }

    /// Each pair of stations that it runs between without stopping.
    pub fn hops(&self) -> impl Iterator<Item = (StationId, StationId)> + Clone {
        self.stations().zip(self.stations().skip(1))
    }
}

impl Deref for Network {
    type Target = Timetable;
    fn deref(&self) -> &Timetable {
        &self.timetable
    }
}

impl Network {
    pub fn new(timetable: Timetable) -> Self {
        let (mut patterns, pattern_of_trip) = group_patterns(&timetable);
        let (lines, line_of_route) = lines::infer(&timetable, &patterns);
        let directions = directions::infer(&timetable, &lines, &mut patterns);
        let platforms = assign_platforms(&timetable, &mut patterns);

        let mut platforms_at = IdVec::filled(timetable.stations.len(), Vec::new());
        let mut lines_at = IdVec::filled(timetable.stations.len(), Vec::new());
        for (id, platform) in platforms.entries() {
            platforms_at[platform.station].push(id);
            lines_at[platform.station].push(line_of_route[platform.route]);
        }
        for lines in lines_at.iter_mut() {
            lines.sort_unstable();
            lines.dedup();
        }
        let trip_by_id = timetable.trips.entries().map(|(id, trip)| (trip.id.clone(), id)).collect();
        let mut network = Self {
            timetable,
            lines,
            line_of_route,
            directions,
            patterns,
            platforms,
            platforms_at,
            lines_at,
            changes: IdVec::default(),
            guessed_links: Vec::new(),
            last_trains: IdVec::default(),
            interchanges: IdVec::default(),
            pattern_of_trip,
            trip_by_id,
        };
        network.guessed_links = changes::guess_links(&network);
        network.changes = changes::table(&network);
        network.interchanges = network.find_interchanges();
        network.last_trains = last_trains::find(&network);
        network
    }

    /// The same network, in which every change but staying on one platform or seat needs so much longer.
    pub fn with_margin(&self, margin: Duration) -> Self {
        let mut network = Self::new(self.timetable.clone());
        let in_seat = self.transfers.iter().filter(|row| row.kind == TransferKind::InSeat);
        let in_seat: FxHashSet<_> = in_seat.map(|row| (&row.from.trip, &row.to.trip)).collect();
        for (from, changes) in self.platforms.iter().zip(network.changes.iter_mut()) {
            for change in changes {
                let to = &self.platforms[change.to];
                let stays = to.direction == from.direction
                    || from.trip.is_some() && in_seat.contains(&(&from.trip, &to.trip));
                if change.walk > Duration::ZERO || !stays {
                    change.walk += margin;
                }
            }
        }
        network
    }

    /// The network in which a plan is the published timetable. Everything keeps its number.
    pub fn as_planned(&self, plan: &Plan) -> Self {
        let mut timetable = self.timetable.clone();
        plan.iter().for_each(|(trip, _)| timetable.trips[trip].calls = plan.calls(self, trip).collect());
        Self::new(timetable)
    }

    pub fn timetable(&self) -> &Timetable {
        &self.timetable
    }

    pub fn pattern_of(&self, trip: TripId) -> &Pattern {
        &self.patterns[self.pattern_id_of(trip)]
    }

    pub fn pattern_id_of(&self, trip: TripId) -> PatternId {
        self.pattern_of_trip[trip]
    }

    pub fn trips_of(&self, direction: &Direction) -> impl Iterator<Item = TripId> {
        direction.patterns.iter().flat_map(|&pattern| self.patterns[pattern].trips.iter().copied())
    }

    pub fn call(&self, trip: TripId, call: CallId) -> PatternCall {
        self.pattern_of(trip).calls[call]
    }

    pub fn direction_of(&self, trip: TripId) -> DirectionId {
        self.pattern_of(trip).direction
    }

    pub fn direction_side(&self, trip: TripId) -> u8 {
        self.directions[self.direction_of(trip)].side
    }

    pub fn line_of(&self, trip: TripId) -> LineId {
        self.line_of_route[self.trips[trip].route]
    }

    pub fn trip_with_id(&self, id: &str) -> Option<TripId> {
        self.trip_by_id.get(id).copied()
    }

    pub fn find_trip(&self, id: &str) -> Result<TripId, String> {
        self.trip_with_id(id).ok_or_else(|| match self.trips.iter().rfind(|trip| trip.feed_id() == id) {
            Some(repeat) => {
                format!("trip \"{id}\" runs by frequency; name one departure, like {}", repeat.id)
            }
            None => format!("no trip \"{id}\" runs on this service date"),
        })
    }

    /// By its name, or by the id or a name of one of its routes.
    pub fn find_line(&self, text: &str) -> Result<LineId, String> {
        let named = |name: &str| super::fold_name(name) == super::fold_name(text);
        let route = || self.routes.find(|route| named(&route.short_name) || named(&route.long_name));
        (self.routes.find(|route| route.id == text).map(|route| self.line_of_route[route]))
            .or_else(|| self.lines.find(|line| named(&line.name)))
            .or_else(|| route().map(|route| self.line_of_route[route]))
            .ok_or_else(|| format!("no line is called \"{text}\""))
    }

    pub fn walk(&self, from: PlatformId, to: PlatformId) -> Option<Duration> {
        self.changes[from].iter().find(|change| change.to == to).map(|change| change.walk)
    }

    /// Whether lines meet or part here, or a walk leads to another station. Stations along a
    /// stretch that the same lines share do not count.
    pub fn is_interchange(&self, station: StationId) -> bool {
        self.interchanges[station]
    }

    fn find_interchanges(&self) -> IdVec<StationId, bool> {
        let mut lines_over = FxHashMap::<_, FxHashSet<LineId>>::default();
        for pattern in self.patterns.iter() {
            for (a, b) in pattern.hops() {
                lines_over.entry([a.min(b), a.max(b)]).or_default().insert(self.line_of_route[pattern.route]);
            }
        }
        let mut interchanges = IdVec::filled(self.stations.len(), false);
        for (ends, lines) in lines_over {
            ends.into_iter().for_each(|end| interchanges[end] |= lines.len() < self.lines_at[end].len());
        }
        for (from, changes) in self.changes.entries() {
            for ends in changes.iter().map(|change| [from, change.to].map(|end| self.platforms[end].station))
            {
                ends.into_iter().for_each(|end| interchanges[end] |= ends[0] != ends[1]);
            }
        }
        interchanges
    }

    /// Where a train can usefully wait: the interchanges after its start at which it takes people on.
    pub fn hold_calls(&self, trip: TripId) -> impl Iterator<Item = CallId> {
        let calls = self.pattern_of(trip).calls.entries().skip(1);
        calls.filter(|(_, call)| call.boards && self.is_interchange(call.station)).map(|(id, _)| id)
    }

    pub fn is_last_train(&self, trip: TripId) -> bool {
        self.last_trains[self.direction_of(trip)].contains(&trip)
    }

    pub fn station_name(&self, station: StationId) -> &str {
        &self.stations[station].name
    }

    pub fn line_names_at(&self, station: StationId) -> String {
        let names = self.lines_at[station].iter().map(|&line| self.lines[line].name.as_str());
        names.collect::<Vec<_>>().join(", ")
    }

    pub fn name_at(&self, trip: TripId, call: CallId) -> &str {
        self.station_name(self.call(trip, call).station)
    }

    /// `Line 2 towards Xinxiu`.
    pub fn direction_name(&self, direction: DirectionId) -> String {
        let direction = &self.directions[direction];
        format!("{} {}", self.lines[direction.line].name, direction.heading)
    }

    /// As `direction_name`, but towards the train's own terminus, which a branch or short turn needs.
    pub fn train_name(&self, trip: TripId) -> String {
        let heading = self.heading_of(trip);
        let heading =
            heading.strip_prefix("to ").map_or(heading.clone(), |terminus| format!("towards {terminus}"));
        format!("{} {heading}", self.lines[self.line_of(trip)].name)
    }

    /// `Line 2 to Xinxiu (23:00 from Chiwan)`.
    pub fn trip_name(&self, trip: TripId) -> String {
        let (line, start) = (&self.lines[self.line_of(trip)].name, self.trips[trip].start().brief());
        format!("{line} {} ({start} from {})", self.heading_of(trip), self.name_at(trip, CallId::FIRST))
    }

    /// `to Xinxiu`, or on a loop `clockwise`.
    pub fn heading_of(&self, trip: TripId) -> String {
        let [from, to] =
            [CallId::FIRST, self.trips[trip].last_call()].map(|call| self.call(trip, call).station);
        if from == to {
            self.directions[self.direction_of(trip)].heading.clone()
        } else {
            format!("to {}", self.station_name(to))
        }
    }
}

/// The `trip_id`s that some transfer is specific to.
fn trips_named_in_transfers(timetable: &Timetable) -> FxHashSet<&str> {
    let ends = timetable.transfers.iter().flat_map(|transfer| [&transfer.from, &transfer.to]);
    ends.filter_map(|end| end.trip.as_deref()).collect()
}

/// Directions and platforms are filled in later, as both depend on the patterns.
fn group_patterns(timetable: &Timetable) -> (IdVec<PatternId, Pattern>, IdVec<TripId, PatternId>) {
    let named = trips_named_in_transfers(timetable);
    let mut patterns = IdVec::<PatternId, Pattern>::default();
    let mut known = FxHashMap::default();
    let mut pattern_of_trip = IdVec::default();
    for (id, trip) in timetable.trips.entries() {
        let stops: Vec<_> = trip.calls.iter().map(|c| (c.stop, c.pickup, c.drop_off)).collect();
        let key = (trip.route, trip.stated_direction, named.get(trip.feed_id()), stops);
        let pattern = *known.entry(key).or_insert_with(|| {
            let calls = trip.calls.entries().map(|(position, call)| PatternCall {
                station: timetable.stops[call.stop].station,
                platform: PlatformId::new(0),
                boards: call.pickup && position != trip.last_call(),
                alights: call.drop_off && position != CallId::FIRST,
            });
            patterns.push(Pattern {
                route: trip.route,
                stated_direction: trip.stated_direction,
                direction: DirectionId::new(0),
                calls: calls.collect(),
                trips: Vec::new(),
            })
        });
        patterns[pattern].trips.push(id);
        pattern_of_trip.push(pattern);
    }
    for pattern in patterns.iter_mut() {
        pattern.trips.sort_by_key(|&trip| timetable.trips[trip].start());
    }
    (patterns, pattern_of_trip)
}

fn assign_platforms(timetable: &Timetable, patterns: &mut [Pattern]) -> IdVec<PlatformId, Platform> {
    // A trip has a platform of its own only where a row names it, or changes would grow as trips squared.
    let ends = timetable.transfers.iter().flat_map(|transfer| [&transfer.from, &transfer.to]);
    let named: FxHashSet<_> =
        ends.filter_map(|end| Some((end.trip.as_deref()?, timetable.station_at(end.place)))).collect();
    let mut platforms = IdVec::default();
    let mut known = FxHashMap::default();
    for pattern in patterns {
        let trip = &timetable.trips[pattern.trips[0]];
        for (slot, call) in pattern.calls.iter_mut().zip(trip.calls.iter()) {
            let platform = Platform {
                stop: call.stop,
                station: slot.station,
                route: pattern.route,
                stated_direction: pattern.stated_direction,
                direction: pattern.direction,
                trip: named.get(&(trip.feed_id(), slot.station)).map(|(id, _)| id.to_string()),
            };
            slot.platform = *known.entry(platform).or_insert_with_key(|p| platforms.push(p.clone()));
        }
    }
    platforms
}
