//! A timetable with everything that follows from it: its topology, its changes and its last trains.

use std::ops::Deref;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{Changes, JoinedStops, Links, NearStations};
use super::commitments::Commitments;
use super::topology::Topology;
use super::tracks::Tracks;
use super::{changes, last_trains};
use crate::model::ids::{CallId, DirectionId, IdVec, LineId, PlatformId, StationId, TripId};
use crate::model::time::{Duration, Time};
use crate::model::timetable::{Timetable, TransferKind, Trip};

#[derive(Debug)]
pub struct Network {
    topology: Topology,
    pub changes: Changes,
    pub links: Links,
    pub guessed_links: Vec<NearStations>,
    /// Not in use, but likely to be missing.
    pub suggested_links: Vec<NearStations>,
    pub joined_stops: Vec<JoinedStops>,
    /// Each set of trips that make the same calls of one direction at the same times.
    pub copies: Vec<Vec<TripId>>,
    pub commitments: Commitments,
    /// The date's last published arrival.
    pub close: Time,
    /// For each direction, earliest first.
    pub last_trains: IdVec<DirectionId, Vec<TripId>>,
    interchanges: IdVec<StationId, bool>,
    tracks: OnceLock<Tracks>,
}

impl Deref for Network {
    type Target = Topology;
    fn deref(&self) -> &Topology {
        &self.topology
    }
}

impl Network {
    pub fn new(timetable: Timetable) -> Self {
        Self::of(Topology::new(timetable, None), None)
    }

    /// The same trips at other times. Trains run on and wait for each other as they do here.
    pub fn retimed(&self, timetable: Timetable) -> Self {
        Self::of(Topology::new(timetable, Some(self.runs_on.clone())), Some(self.commitments.clone()))
    }

    fn of(topology: Topology, commitments: Option<Commitments>) -> Self {
        let guessed_links = changes::guess_links(&topology);
        let changes = changes::table(&topology, &guessed_links);
        let links = Links::new(&topology, &changes);
        let mut network = Self {
            suggested_links: changes::suggest_links(&topology, &links),
            joined_stops: changes::joined_stops(&topology),
            copies: find_copies(&topology),
            close: topology.trips.iter().map(Trip::finish).max().unwrap_or(Time::START),
            last_trains: last_trains::find(&topology),
            interchanges: IdVec::default(),
            commitments: commitments.unwrap_or_else(|| Commitments::find(&topology, &changes)),
            tracks: OnceLock::new(),
            changes,
            links,
            guessed_links,
            topology,
        };
        network.interchanges = network.find_interchanges();
        network
    }

    /// The same network, in which every change but staying on one platform or seat needs so much longer.
    pub fn with_margin(&self, margin: Duration) -> Self {
        let mut network = self.retimed(self.timetable().clone());
        let in_seat = self.change_rows.iter().filter(|row| row.kind == TransferKind::InSeat);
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

    pub fn tracks(&self) -> &Tracks {
        self.tracks.get_or_init(|| Tracks::new(&self.topology))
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
            for end in ends {
                interchanges[end] |= lines.len() < self.lines_at[end].len();
            }
        }
        for (from, changes) in self.changes.entries() {
            for ends in changes.iter().map(|change| [from, change.to].map(|end| self.platforms[end].station))
            {
                for end in ends {
                    interchanges[end] |= ends[0] != ends[1];
                }
            }
        }
        interchanges
    }

    /// Where a train can usefully wait: the interchanges after its start at which it takes people on.
    pub fn hold_calls(&self, trip: TripId) -> impl Iterator<Item = CallId> {
        let calls = self.pattern_of(trip).calls.entries().skip(1);
        calls.filter(|(_, call)| call.boards && self.is_interchange(call.station)).map(|(id, _)| id)
    }

    /// Whether the trip, even so much later, ends long before its direction closes.
    pub fn ends_by_day(&self, trip: TripId, delay: Duration) -> bool {
        let last_trains = self.last_trains[self.direction_of(trip)].iter();
        let closes = last_trains.map(|&last| self.trips[last].finish()).max();
        closes.is_some_and(|closes| self.trips[trip].finish() + delay < closes - last_trains::EARLY)
    }

    /// The trip among its copies; none if it is the only one.
    pub fn copies_of(&self, trip: TripId) -> &[TripId] {
        self.copies.iter().find(|copies| copies.contains(&trip)).map_or(&[], Vec::as_slice)
    }

    /// Only last trains are held, and their copies with them.
    pub fn may_be_held(&self, trip: TripId) -> bool {
        self.is_last_train(trip) || self.copies_of(trip).iter().any(|&copy| self.is_last_train(copy))
    }

    pub fn is_last_train(&self, trip: TripId) -> bool {
        self.last_trains[self.direction_of(trip)].contains(&trip)
    }
}

fn find_copies(topology: &Topology) -> Vec<Vec<TripId>> {
    let calls = |trip: TripId| {
        topology.trips[trip].calls.iter().map(|call| (call.stop, call.arrival, call.departure))
    };
    let start = |trip: TripId| (topology.direction_of(trip), topology.trips[trip].start());
    let order = |a: &TripId, b: &TripId| start(*a).cmp(&start(*b)).then_with(|| calls(*a).cmp(calls(*b)));
    let mut trips: Vec<TripId> = topology.trips.ids().collect();
    trips.sort_by(order);
    trips.chunk_by(|a, b| order(a, b).is_eq()).filter(|same| same.len() > 1).map(<[TripId]>::to_vec).collect()
}
