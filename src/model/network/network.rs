//! A timetable with everything that follows from it: its topology, its changes and its last trains.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{Changes, JoinedStops, Links, NearStations};
use super::commitments::Commitments;
use super::course::TripEnd;
use super::runs_on::RunsOn;
use super::service::{Alteration, Service};
use super::topology::{Topology, Unpublished};
use super::tracks::Tracks;
use super::{changes, last_trains};
use crate::model::ids::{CallId, DirectionId, Id, IdVec, LineId, PlatformId, StationId, TripId};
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
    /// What every change needs beyond its walk.
    margin: Duration,
    /// For the network of a plan that changes which trains run: the published one, and those changes.
    derivation: Option<(Arc<Network>, Arc<Service>)>,
}

/// A trip that a solver may choose to run.
pub struct SpareTrip {
    pub trip: Trip,
    /// It goes the way of this one.
    pub like: TripId,
    /// It is an extension of `like`, whose passengers stay aboard for it.
    pub is_extension: bool,
}

static AS_PUBLISHED: Service = Service::AS_PUBLISHED;

impl Deref for Network {
    type Target = Topology;
    fn deref(&self) -> &Topology {
        &self.topology
    }
}

impl Network {
    pub fn new(timetable: Timetable) -> Self {
        Self::of(Topology::new(timetable), None, None)
    }

    /// The same trips at other times, taken as published. Trains run on and wait for each other as they do here.
    pub fn retimed(&self, timetable: Timetable) -> Self {
        let unpublished = Unpublished { cancelled: self.unpublished.cancelled.clone(), ..Default::default() };
        let topology = self.with_trips(timetable, self.runs_on.clone(), unpublished, |trip| trip);
        Self::of(topology, Some(self.commitments.clone()), Some(self))
    }

    /// The network in which other trains run.
    pub fn under(published: &Arc<Self>, service: &Arc<Service>) -> Self {
        let timetable = service.timetable(published);
        let still_meet = |&(from, to): &(TripId, TripId)| {
            service.keeps_end(published, from, TripEnd::Finish)
                && service.keeps_end(published, to, TripEnd::Start)
        };
        let runs_on = RunsOn::with_blocks(&timetable, published.runs_on.pairs().filter(still_meet));
        let mut unpublished = Unpublished::default();
        for trip in service.trips(published) {
            match service.altered.get(&trip) {
                Some(Alteration::Cancelled) => unpublished.cancelled.extend([trip]),
                Some(Alteration::Rerouted(course)) if !course.is_extended() => {}
                _ => unpublished.with_new_hops.extend([(trip, service.published_hops(published, trip))]),
            }
        }
        let commitments = published.commitments.under(published, service, timetable.trips.len());
        let topology =
            published.with_trips(timetable, runs_on, unpublished, |trip| service.like(published, trip));
        let mut network = Self::of(topology, Some(commitments), Some(published));
        let as_published = |copies: &Vec<TripId>| {
            Vec::from_iter(copies.iter().copied().filter(|trip| !service.altered.contains_key(trip)))
        };
        network.copies =
            published.copies.iter().map(as_published).filter(|copies| copies.len() > 1).collect();
        Self {
            close: published.close,
            derivation: Some((Arc::clone(published), Arc::clone(service))),
            ..network
        }
    }

    /// With every spare trip running too, numbered after its own. It is taken as published.
    pub fn with_spares(&self, spares: &[SpareTrip]) -> Self {
        let (mut timetable, mut unpublished) = (self.timetable().clone(), self.unpublished.clone());
        let mut runs_on = Vec::from_iter(self.runs_on.pairs());
        for spare in spares {
            let trip = timetable.trips.push(spare.trip.clone());
            unpublished.with_new_hops.insert(trip, CallId::FIRST..CallId::FIRST);
            runs_on.extend(spare.is_extension.then_some((spare.like, trip)));
        }
        let like =
            |trip: TripId| trip.index().checked_sub(self.trips.len()).map_or(trip, |at| spares[at].like);
        let (runs_on, trips) = (RunsOn::of_pairs(&timetable, runs_on), timetable.trips.len());
        let commitments = self.commitments.under(self, &AS_PUBLISHED, trips);
        Self::of(self.with_trips(timetable, runs_on, unpublished, like), Some(commitments), Some(self))
    }

    /// `kin` has the same stations, and lends its walks if trains call at the same platforms.
    fn of(topology: Topology, commitments: Option<Commitments>, kin: Option<&Self>) -> Self {
        let margin = kin.map_or(Duration::ZERO, |kin| kin.margin);
        let same = kin.filter(|kin| {
            kin.platforms.len() == topology.platforms.len() && kin.platforms_at == topology.platforms_at
        });
        let guessed_links =
            same.map_or_else(|| changes::guess_links(&topology), |same| same.guessed_links.clone());
        let mut changes =
            same.map_or_else(|| changes::table(&topology, &guessed_links), |same| same.changes.clone());
        let links = same.map_or_else(|| Links::new(&topology, &changes), |same| same.links.clone());
        if same.is_none() {
            add_margin(&topology, &mut changes, margin);
        }
        let mut network = Self {
            suggested_links: kin
                .map_or_else(|| changes::suggest_links(&topology, &links), |kin| kin.suggested_links.clone()),
            joined_stops: kin
                .map_or_else(|| changes::joined_stops(&topology), |kin| kin.joined_stops.clone()),
            copies: find_copies(&topology),
            close: topology.trips.iter().map(Trip::finish).max().unwrap_or(Time::START),
            last_trains: last_trains::find(&topology),
            interchanges: IdVec::default(),
            commitments: commitments.unwrap_or_else(|| Commitments::find(&topology, &changes)),
            tracks: OnceLock::new(),
            derivation: None,
            margin,
            changes,
            links,
            guessed_links,
            topology,
        };
        network.interchanges =
            kin.map_or_else(|| network.find_interchanges(), |kin| kin.interchanges.clone());
        network
    }

    /// The same network, in which every change but staying on one platform or seat needs so much longer.
    pub fn with_margin(&self, margin: Duration) -> Self {
        let mut network = self.retimed(self.timetable().clone());
        add_margin(&network.topology, &mut network.changes, margin);
        Self { margin: self.margin + margin, ..network }
    }

    /// Itself, unless it is the network of a plan that changes which trains run.
    pub fn published(&self) -> &Self {
        self.derivation.as_ref().map_or(self, |(published, _)| published)
    }

    pub fn shared_published(self: &Arc<Self>) -> &Arc<Self> {
        self.derivation.as_ref().map_or(self, |(published, _)| published)
    }

    /// How its trains differ from the published ones.
    pub fn service(&self) -> &Service {
        self.derivation.as_ref().map_or(&AS_PUBLISHED, |(_, service)| service)
    }

    pub fn is_added(&self, trip: TripId) -> bool {
        trip.index() >= self.published().trips.len()
    }

    /// `Line 2 to Xinxiu (23:00 from Chiwan)`, or `(added, 23:10 from Chiwan)`.
    pub fn trip_name(&self, trip: TripId) -> String {
        let (line, start) = (&self.lines[self.line_of(trip)].name, self.trips[trip].start().brief());
        let generated = if self.trips[trip].is_generated() { "generated, " } else { "" };
        let mark = if self.is_added(trip) { "added, " } else { generated };
        format!("{line} {} ({mark}{start} from {})", self.heading_of(trip), self.name_at(trip, CallId::FIRST))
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

    /// Whether a published trip, even so much later, ends long before its direction closes.
    pub fn ends_by_day(&self, trip: TripId, delay: Duration) -> bool {
        let last_trains = self.published().last_trains[self.direction_of(trip)].iter();
        let closes = last_trains.map(|&last| self.published().trips[last].finish()).max();
        closes
            .is_some_and(|closes| self.published().trips[trip].finish() + delay < closes - last_trains::EARLY)
    }

    /// The trip among its copies; none if it is the only one.
    pub fn copies_of(&self, trip: TripId) -> &[TripId] {
        self.copies.iter().find(|copies| copies.contains(&trip)).map_or(&[], Vec::as_slice)
    }

    /// Only last trains are held, those that were last as published too, and their copies with them.
    pub fn may_be_held(&self, trip: TripId) -> bool {
        let is_last = |trip: TripId| {
            self.is_last_train(trip) || !self.is_added(trip) && self.published().is_last_train(trip)
        };
        is_last(trip) || self.copies_of(trip).iter().copied().any(is_last)
    }

    pub fn is_last_train(&self, trip: TripId) -> bool {
        self.last_trains[self.direction_of(trip)].contains(&trip)
    }
}

fn add_margin(topology: &Topology, changes: &mut Changes, margin: Duration) {
    let in_seat = topology.change_rows.iter().filter(|row| row.kind == TransferKind::InSeat);
    let in_seat: FxHashSet<_> = in_seat.map(|row| (&row.from.trip, &row.to.trip)).collect();
    for (from, changes) in topology.platforms.iter().zip(changes.iter_mut()) {
        for change in changes {
            let to = &topology.platforms[change.to];
            let stays = to.direction == from.direction
                || from.trip.is_some() && in_seat.contains(&(&from.trip, &to.trip));
            if change.walk > Duration::ZERO || !stays {
                change.walk += margin;
            }
        }
    }
}

fn find_copies(topology: &Topology) -> Vec<Vec<TripId>> {
    let calls = |trip: TripId| {
        topology.trips[trip].calls.iter().map(|call| (call.stop, call.arrival, call.departure))
    };
    let start = |trip: TripId| (topology.direction_of(trip), topology.trips[trip].start());
    let order = |a: &TripId, b: &TripId| start(*a).cmp(&start(*b)).then_with(|| calls(*a).cmp(calls(*b)));
    let mut trips: Vec<TripId> = topology.running_trips().collect();
    trips.sort_by(order);
    trips.chunk_by(|a, b| order(a, b).is_eq()).filter(|same| same.len() > 1).map(<[TripId]>::to_vec).collect()
}
