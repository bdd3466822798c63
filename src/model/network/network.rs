//! A timetable with everything that follows from it: its topology, its changes and its last trains.

use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{Change, GuessedLink};
use super::topology::Topology;
use super::{changes, last_trains};
use crate::model::ids::{CallId, DirectionId, IdVec, LineId, PlatformId, StationId, TripId};
use crate::model::time::Duration;
use crate::model::timetable::{Timetable, TransferKind};

#[derive(Debug)]
pub struct Network {
    topology: Topology,
    /// Every change open to a passenger who alights at a platform.
    pub changes: IdVec<PlatformId, Vec<Change>>,
    pub guessed_links: Vec<GuessedLink>,
    /// For each direction, earliest first.
    pub last_trains: IdVec<DirectionId, Vec<TripId>>,
    interchanges: IdVec<StationId, bool>,
}

impl Deref for Network {
    type Target = Topology;
    fn deref(&self) -> &Topology {
        &self.topology
    }
}

impl Network {
    pub fn new(timetable: Timetable) -> Self {
        let topology = Topology::new(timetable);
        let guessed_links = changes::guess_links(&topology);
        let mut network = Self {
            changes: changes::table(&topology, &guessed_links),
            last_trains: last_trains::find(&topology),
            interchanges: IdVec::default(),
            guessed_links,
            topology,
        };
        network.interchanges = network.find_interchanges();
        network
    }

    /// The same network, in which every change but staying on one platform or seat needs so much longer.
    pub fn with_margin(&self, margin: Duration) -> Self {
        let mut network = Self::new(self.timetable().clone());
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

    pub fn is_last_train(&self, trip: TripId) -> bool {
        self.last_trains[self.direction_of(trip)].contains(&trip)
    }
}
