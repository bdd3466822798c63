//! The published order of the trains wherever they must follow each other: one direction's trains at a
//! station, and the trains of any line between two stops. Each order is sorted when it is first asked for.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::topology::Topology;
use crate::model::ids::{CallId, DirectionId, IdVec, PatternId, StationId, StopId, TripCall, id_types};
use crate::model::time::Time;
use crate::model::timetable::NextDateHop;

id_types!(TrackId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Moment {
    Arrival,
    Departure,
}

/// A train at one end of a hop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Passing {
    pub time: Time,
    /// Trains that leave together keep the order in which they arrive, and the other way round.
    at_other_end: Time,
    pub at: TripCall,
}

/// Trains that are published at the same times at both ends of a hop have no order among themselves.
pub struct Neighbours<'a> {
    pub ahead: &'a [Passing],
    /// The train itself among them.
    pub abreast: &'a [Passing],
    pub behind: &'a [Passing],
}

#[derive(Debug)]
struct Track {
    moment: Moment,
    /// Each by the call at which it starts.
    hops: Vec<(PatternId, CallId)>,
    order: OnceLock<Vec<Passing>>,
    /// The times of the next service date's trains, as for a [`Passing`], in order.
    next_date: Vec<(Time, Time)>,
}

/// The tracks at one end of a hop. They are mostly one and the same.
#[derive(Clone, Copy, Debug)]
pub struct TracksAt {
    pub of_direction: TrackId,
    pub between_stops: TrackId,
}

impl TracksAt {
    /// Each once.
    pub fn both(self) -> impl Iterator<Item = TrackId> + Clone {
        std::iter::once(self.between_stops)
            .chain(Some(self.of_direction).filter(|&own| own != self.between_stops))
    }
}

#[derive(Debug)]
pub struct Tracks {
    tracks: IdVec<TrackId, Track>,
    /// For each hop's arrival and departure.
    of_hops: IdVec<PatternId, IdVec<CallId, [TracksAt; 2]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Direction(DirectionId, StationId, Moment),
    Stops(StopId, StopId, Moment),
}

impl Tracks {
    pub(super) fn new(topology: &Topology) -> Self {
        let places = |pattern: PatternId, hop: CallId, moment: Moment| {
            let pattern = &topology.patterns[pattern];
            let stop = |call: CallId| topology.platforms[pattern.calls[call].platform].stop;
            let station = pattern.calls[end_of(hop, moment)].station;
            [
                Place::Direction(pattern.direction, station, moment),
                Place::Stops(stop(hop), stop(hop.next()), moment),
            ]
        };
        let hops_of = |pattern: PatternId| {
            let calls = &topology.patterns[pattern].calls;
            calls.ids().take(calls.len() - 1)
        };
        let mut hops_at = FxHashMap::<Place, Vec<_>>::default();
        for (pattern, hop) in topology.patterns.ids().flat_map(|id| hops_of(id).map(move |hop| (id, hop))) {
            for place in MOMENTS.into_iter().flat_map(|moment| places(pattern, hop, moment)) {
                hops_at.entry(place).or_default().push((pattern, hop));
            }
        }
        let (mut tracks, mut known) = (IdVec::default(), FxHashMap::default());
        let mut tracks_at = |pattern: PatternId, hop: CallId, moment: Moment| {
            let [of_direction, between_stops] = places(pattern, hop, moment).map(|place| {
                let hops = &hops_at[&place];
                let track =
                    || Track { moment, hops: hops.clone(), order: OnceLock::new(), next_date: Vec::new() };
                *known.entry((moment, hops)).or_insert_with(|| tracks.push(track()))
            });
            TracksAt { of_direction, between_stops }
        };
        let of_hops: IdVec<_, _> = (topology.patterns.ids())
            .map(|id| hops_of(id).map(|hop| MOMENTS.map(|moment| tracks_at(id, hop, moment))).collect())
            .collect();
        let mut this = Self { tracks, of_hops };
        for &NextDateHop { stops: [from, to], departure, arrival } in &topology.next_date_hops {
            for (moment, times) in
                [(Moment::Departure, (departure, arrival)), (Moment::Arrival, (arrival, departure))]
            {
                for &(pattern, hop) in hops_at.get(&Place::Stops(from, to, moment)).into_iter().flatten() {
                    let TracksAt { of_direction, between_stops } =
                        this.of_hops[pattern][hop][moment as usize];
                    this.tracks[of_direction].next_date.push(times);
                    this.tracks[between_stops].next_date.push(times);
                }
            }
        }
        for track in this.tracks.iter_mut() {
            track.next_date.sort_unstable();
            track.next_date.dedup();
        }
        this
    }

    /// When the next service date's nearest trains pass, ahead of one of this date's and behind it.
    pub fn next_date_neighbours(&self, track: TrackId, own: Passing) -> [Option<Time>; 2] {
        let all = &self.tracks[track].next_date;
        let (ahead, behind) =
            (all.iter().rfind(|&&times| times < own.times()), all.iter().find(|&&times| times > own.times()));
        [ahead, behind].map(|times| Some(times?.0))
    }

    /// `hop` is the call at which it starts.
    pub fn at(&self, topology: &Topology, hop: TripCall, moment: Moment) -> TracksAt {
        self.of_hops[topology.pattern_id_of(hop.trip)][hop.call][moment as usize]
    }

    /// The hops of patterns that share it, each by the call at which it starts.
    pub fn hops(&self, track: TrackId) -> &[(PatternId, CallId)] {
        &self.tracks[track].hops
    }

    /// When the next service date's trains pass, earliest first.
    pub fn next_date(&self, track: TrackId) -> impl Iterator<Item = Time> + Clone {
        self.tracks[track].next_date.iter().map(|times| times.0)
    }

    /// Of the published hops that run, earliest first.
    pub fn order(&self, topology: &Topology, track: TrackId) -> &[Passing] {
        let Track { moment, hops, order, .. } = &self.tracks[track];
        order.get_or_init(|| {
            let trains = hops.iter().flat_map(|&(pattern, call)| {
                topology.patterns[pattern].trips.iter().map(move |&trip| TripCall { trip, call })
            });
            let trains = trains.filter(|&hop| topology.runs(hop.trip) && !topology.is_new_hop(hop));
            let mut order: Vec<Passing> = trains.map(|hop| Passing::of(topology, hop, *moment)).collect();
            order.sort();
            order
        })
    }

    /// `hop` is in the order of the track.
    pub fn neighbours(&self, topology: &Topology, track: TrackId, hop: TripCall) -> Neighbours<'_> {
        let (order, own) =
            (self.order(topology, track), Passing::of(topology, hop, self.tracks[track].moment));
        let (before, rest) = order.split_at(order.partition_point(|other| other.times() < own.times()));
        let mut onward = rest.chunk_by(Passing::is_abreast_of);
        Neighbours {
            ahead: before.chunk_by(Passing::is_abreast_of).next_back().unwrap_or_default(),
            abreast: onward.next().unwrap_or_default(),
            behind: onward.next().unwrap_or_default(),
        }
    }
}

const MOMENTS: [Moment; 2] = [Moment::Arrival, Moment::Departure];

fn end_of(hop: CallId, moment: Moment) -> CallId {
    if moment == Moment::Departure { hop } else { hop.next() }
}

impl Passing {
    pub fn of(topology: &Topology, TripCall { trip, call }: TripCall, moment: Moment) -> Self {
        let calls = &topology.trips[trip].calls;
        let (leaves, arrives) = (calls[call].departure, calls[call.next()].arrival);
        let (time, at_other_end) =
            if moment == Moment::Departure { (leaves, arrives) } else { (arrives, leaves) };
        Self { time, at_other_end, at: TripCall::new(trip, end_of(call, moment)) }
    }

    fn times(&self) -> (Time, Time) {
        (self.time, self.at_other_end)
    }

    fn is_abreast_of(&self, other: &Self) -> bool {
        self.times() == other.times()
    }
}
