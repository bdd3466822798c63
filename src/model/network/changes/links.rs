//! Where a journey can begin and end: at a station's own platforms, or one walk away from them.
//!
//! A link is any change from a platform of one station to a platform of another.

use super::change::{Change, Changes};
use crate::model::ids::{IdVec, PlatformId, StationId};
use crate::model::network::topology::Topology;
use crate::model::time::Duration;

/// The shortest walk between a platform and a station; none to its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub station: StationId,
    pub walk: Duration,
}

/// In every list, the platform's or station's own come first.
#[derive(Clone, Debug)]
pub struct Links {
    origins: IdVec<PlatformId, Vec<Link>>,
    destinations: IdVec<PlatformId, Vec<Link>>,
    entrances: IdVec<StationId, Vec<Change>>,
    exits: IdVec<StationId, Vec<Change>>,
    neighbours: IdVec<StationId, Vec<Link>>,
}

impl Links {
    pub fn new(topology: &Topology, changes: &Changes) -> Self {
        let own =
            topology.platforms.iter().map(|own| vec![Link { station: own.station, walk: Duration::ZERO }]);
        let mut origins: IdVec<PlatformId, _> = own.collect();
        let mut destinations = origins.clone();
        let mut neighbours = IdVec::filled(topology.stations.len(), Vec::new());
        for (from, changes) in changes.entries() {
            for &Change { to, walk } in changes {
                let [here, there] = [from, to].map(|platform| topology.platforms[platform].station);
                if here != there && !topology.is_depot(here) && !topology.is_depot(there) {
                    keep_shortest(&mut origins[to], Link { station: here, walk });
                    keep_shortest(&mut destinations[from], Link { station: there, walk });
                    keep_shortest(&mut neighbours[here], Link { station: there, walk });
                }
            }
        }
        let [entrances, exits] = [&origins, &destinations].map(|links| {
            let mut platforms = IdVec::filled(topology.stations.len(), Vec::new());
            for (to, links) in links.entries() {
                for &Link { station, walk } in links {
                    platforms[station].push(Change { to, walk });
                }
            }
            for (station, list) in topology.stations.ids().zip(platforms.iter_mut()) {
                list.sort_by_key(|own: &Change| (topology.platforms[own.to].station != station, own.walk));
            }
            platforms
        });
        Self { origins, destinations, entrances, exits, neighbours }
    }

    /// The stations from which a journey can begin by boarding at a platform.
    pub fn origins(&self, platform: PlatformId) -> &[Link] {
        &self.origins[platform]
    }

    /// The stations at which a journey can end after getting off at a platform.
    pub fn destinations(&self, platform: PlatformId) -> &[Link] {
        &self.destinations[platform]
    }

    /// The platforms at which a journey from a station can first board.
    pub fn entrances(&self, origin: StationId) -> &[Change] {
        &self.entrances[origin]
    }

    /// The platforms at which a journey to a station can last get off.
    pub fn exits(&self, destination: StationId) -> &[Change] {
        &self.exits[destination]
    }

    /// The other stations that can be reached from one with no train.
    pub fn neighbours(&self, station: StationId) -> &[Link] {
        &self.neighbours[station]
    }

    pub fn walk_to(&self, origin: StationId, platform: PlatformId) -> Option<Duration> {
        walk_of(&self.origins[platform], origin)
    }

    pub fn walk_from(&self, platform: PlatformId, destination: StationId) -> Option<Duration> {
        walk_of(&self.destinations[platform], destination)
    }

    /// `None` unless the two are linked, and so need no train.
    pub fn between(&self, origin: StationId, destination: StationId) -> Option<Duration> {
        walk_of(&self.neighbours[origin], destination)
    }
}

fn walk_of(links: &[Link], station: StationId) -> Option<Duration> {
    links.iter().find(|link| link.station == station).map(|link| link.walk)
}

fn keep_shortest(links: &mut Vec<Link>, new: Link) {
    match links.iter_mut().find(|link| link.station == new.station) {
        Some(link) => link.walk = link.walk.min(new.walk),
        None => links.push(new),
    }
}
