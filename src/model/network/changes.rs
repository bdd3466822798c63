//! The change rules: which changes between trains exist, and how long each walk takes.
//!
//! Every algorithm reads the table built here, so they all answer under the same rules.

use rustc_hash::FxHashMap;

use super::patterns::Platform;
use super::topology::Topology;
use crate::model::ids::{IdVec, PlatformId, StationId};
use crate::model::time::Duration;
use crate::model::timetable::{LineDirection, OwnWalk, Place, Transfer, TransferEnd, TransferKind};

const WALKING_METRES_PER_SECOND: f64 = 1.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    pub to: PlatformId,
    pub walk: Duration,
}

/// Two stations taken for an interchange only because they are close.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GuessedLink {
    pub stations: [StationId; 2],
    pub metres: f64,
    pub walk: Duration,
}

impl GuessedLink {
    pub fn describe(&self, topology: &Topology) -> String {
        let [a, b] = self.stations.map(|station| topology.station_name(station));
        format!("{a} and {b}: {:.0} m apart, a walk of {}", self.metres, self.walk)
    }
}

pub(super) fn guess_links(topology: &Topology) -> Vec<GuessedLink> {
    let walking = &topology.walking;
    let between_stations =
        |row: &Transfer| topology.station_at(row.from.place) != topology.station_at(row.to.place);
    if walking.link_radius_metres <= 0.0 || topology.transfers.iter().any(between_stations) {
        return Vec::new();
    }
    let placed = topology.stations.entries().filter_map(|(id, s)| Some((id, s.lat_lon?)));
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by(|a, b| a.1.lat.total_cmp(&b.1.lat));
    // A degree of latitude is never shorter than 110 km.
    let reach = walking.link_radius_metres / 110_000.0;
    let mut links = Vec::new();
    for (index, &(a, here)) in placed.iter().enumerate() {
        for &(b, there) in placed[index + 1..].iter().take_while(|s| s.1.lat - here.lat <= reach) {
            let metres = here.metres_to(there);
            let share_a_line = topology.lines_at[a].iter().any(|l| topology.lines_at[b].contains(l));
            let removed = walking.removed_links.iter().any(|&link| link == [a, b] || link == [b, a]);
            if metres <= walking.link_radius_metres && !share_a_line && !removed {
                let on_foot = Duration::from_seconds((metres / WALKING_METRES_PER_SECOND).ceil() as i32);
                let stations = [a.min(b), a.max(b)];
                links.push(GuessedLink { stations, metres, walk: walking.default + on_foot });
            }
        }
    }
    links.sort_by_key(|link| link.stations);
    links
}

/// All that is known about changing from one station to another, or within one.
#[derive(Default)]
struct Passage<'a> {
    own: Vec<&'a OwnWalk>,
    rows: Vec<&'a Transfer>,
    /// The walk when nothing more specific applies.
    fallback: Option<Duration>,
}

pub(super) fn table(topology: &Topology, guessed_links: &[GuessedLink]) -> IdVec<PlatformId, Vec<Change>> {
    let mut passages = FxHashMap::<(StationId, StationId), Passage<'_>>::default();
    for station in topology.stations.ids() {
        passages.entry((station, station)).or_default().fallback = Some(topology.walking.default);
    }
    for &GuessedLink { stations: [a, b], walk, .. } in guessed_links {
        passages.entry((a, b)).or_default().fallback = Some(walk);
        passages.entry((b, a)).or_default().fallback = Some(walk);
    }
    for row in &topology.transfers {
        let ends = (topology.station_at(row.from.place), topology.station_at(row.to.place));
        passages.entry(ends).or_default().rows.push(row);
    }
    for own in &topology.walking.own {
        passages.entry((own.from_station, own.to_station)).or_default().own.push(own);
    }

    let mut changes = IdVec::filled(topology.platforms.len(), Vec::new());
    for ((from_station, to_station), passage) in &passages {
        for &from in &topology.platforms_at[*from_station] {
            for &to in &topology.platforms_at[*to_station] {
                if let Some(walk) = passage.walk(topology, &topology.platforms[from], &topology.platforms[to])
                {
                    changes[from].push(Change { to, walk });
                }
            }
        }
    }
    for list in changes.iter_mut() {
        list.sort_by_key(|change: &Change| change.to);
    }
    changes
}

impl Passage<'_> {
    fn walk(&self, topology: &Topology, from: &Platform, to: &Platform) -> Option<Duration> {
        let stays_put =
            from.stop == to.stop && from.route == to.route && from.stated_direction == to.stated_direction;
        let waits_for_next_train = stays_put && from.direction == to.direction;
        if let Some(own) = self.own_walk(topology, from, to).filter(|_| !waits_for_next_train) {
            return Some(own);
        }
        let default = topology.walking.default;
        match self.most_specific_row(from, to, default) {
            Some(TransferKind::Forbidden) => None,
            _ if stays_put => Some(Duration::ZERO),
            Some(TransferKind::InSeat | TransferKind::Timed) => Some(Duration::ZERO),
            Some(TransferKind::Walk(stated) | TransferKind::NotInSeat(stated)) => {
                Some(stated.unwrap_or(default))
            }
            None => self.fallback,
        }
    }

    /// The most specific of the planner's walks; among equals, the last one given.
    fn own_walk(&self, topology: &Topology, from: &Platform, to: &Platform) -> Option<Duration> {
        let detail = |end: Option<LineDirection>, platform: &Platform| {
            let Some(end) = end else { return Some(0) };
            let direction = &topology.directions[platform.direction];
            let applies = topology.line_of_route[end.route] == direction.line
                && end.direction.is_none_or(|side| side == direction.side);
            applies.then_some(1 + usize::from(end.direction.is_some()))
        };
        let walks = self.own.iter();
        let ranked = walks.filter_map(|own| Some((detail(own.from, from)? + detail(own.to, to)?, own.walk)));
        ranked.max_by_key(|&(detail, _)| detail).map(|(_, walk)| walk)
    }

    /// Trips outrank routes, routes stops, and stops stations. Among equals the strictest row wins.
    fn most_specific_row(&self, from: &Platform, to: &Platform, default: Duration) -> Option<TransferKind> {
        let applies = |end: &TransferEnd, platform: &Platform| {
            (end.place == Place::Stop(platform.stop) || end.place == Place::Station(platform.station))
                && end.route.is_none_or(|route| route == platform.route)
                && (end.trip.is_none() || end.trip == platform.trip)
        };
        let rank = |row: &&&Transfer| {
            let count =
                |named: fn(&TransferEnd) -> bool| u8::from(named(&row.from)) + u8::from(named(&row.to));
            let strictness = match row.kind {
                TransferKind::Forbidden => (true, Duration::ZERO),
                TransferKind::Walk(stated) | TransferKind::NotInSeat(stated) => {
                    (false, stated.unwrap_or(default))
                }
                TransferKind::Timed | TransferKind::InSeat => (false, Duration::ZERO),
            };
            (
                count(|end| end.trip.is_some()),
                count(|end| end.route.is_some() && end.trip.is_none()),
                count(|end| matches!(end.place, Place::Stop(_))),
                strictness,
            )
        };
        let rows = self.rows.iter().filter(|row| applies(&row.from, from) && applies(&row.to, to));
        rows.max_by_key(rank).map(|row| row.kind)
    }
}
