//! Where one can get to at any hour: a graph search over the rides that never close, and the changes
//! between them. Linear in those rides, for each origin.

use rustc_hash::FxHashMap;

use crate::model::{CallId, DirectionId, Id, IdVec, Network, Pattern, Plan, PlatformId, StationId, Time};

pub struct AllNight<'a> {
    network: &'a Network,
    /// For each platform, those to which a direct train runs all night.
    rides: IdVec<PlatformId, Vec<PlatformId>>,
}

impl<'a> AllNight<'a> {
    pub fn new(network: &'a Network, plan: &'a Plan) -> Self {
        let network = plan.network(network);
        let mut boardings = IdVec::filled(network.platforms.len(), Vec::new());
        for pattern in network.running_patterns() {
            for (at, call) in pattern.calls.entries().filter(|(_, call)| call.boards) {
                boardings[call.platform].push((pattern, at));
            }
        }
        let rides_from = |from: PlatformId| {
            let times = |&(pattern, at): &(&'a Pattern, CallId)| {
                pattern.trips.iter().map(move |&trip| plan.departure(network, trip, at))
            };
            let stop = network.platforms[from].stop;
            if !network.runs_through_the_night(stop, &Vec::from_iter(boardings[from].iter().flat_map(times)))
            {
                return Vec::new();
            }
            let mut departures = FxHashMap::<PlatformId, Vec<Time>>::default();
            for boarding @ &(pattern, at) in &boardings[from] {
                for call in pattern.calls.iter().skip(at.index() + 1).filter(|call| call.alights) {
                    departures.entry(call.platform).or_default().extend(times(boarding));
                }
            }
            departures.retain(|_, times| network.runs_through_the_night(stop, times));
            departures.into_keys().collect()
        };
        Self { network, rides: network.platforms.ids().map(rides_from).collect() }
    }

    /// The stations to which a train of one direction runs all night.
    pub fn directly(&self, origin: StationId, direction: DirectionId) -> impl Iterator<Item = StationId> {
        let platforms = &self.network.platforms;
        let own =
            self.network.platforms_at[origin].iter().filter(move |&&at| platforms[at].direction == direction);
        own.flat_map(|&from| &self.rides[from]).map(|&to| platforms[to].station)
    }

    /// Whether each station can be reached all night, with any changes.
    pub fn reached_from(&self, origin: StationId) -> IdVec<StationId, bool> {
        let network = self.network;
        let mut is_reached = IdVec::filled(network.stations.len(), false);
        let [mut has_boarded, mut has_alighted] =
            [(); 2].map(|()| IdVec::filled(network.platforms.len(), false));
        let mut waiting: Vec<PlatformId> =
            network.links.entrances(origin).iter().map(|walk| walk.to).collect();
        while let Some(from) = waiting.pop() {
            if std::mem::replace(&mut has_boarded[from], true) {
                continue;
            }
            for &to in &self.rides[from] {
                if !std::mem::replace(&mut has_alighted[to], true) {
                    for link in network.links.destinations(to) {
                        is_reached[link.station] = true;
                    }
                    waiting.extend(network.changes[to].iter().map(|change| change.to));
                }
            }
        }
        is_reached
    }
}
