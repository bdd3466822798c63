//! The network as it looks from one station at one time.

use super::latest::Latest;
use crate::model::{Duration, Id, IdVec, Network, StationId, Time};

/// Which end of the journeys the chosen station is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnchorEnd {
    Origin,
    Destination,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anchor {
    pub station: StationId,
    pub end: AnchorEnd,
    pub clock: Time,
}

/// How another station stands with the anchor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub latest: Option<Time>,
    pub is_open: bool,
    /// Open, but not for much longer.
    pub is_closing: bool,
    /// Under the plan that this one is compared with.
    pub was_open: bool,
}

impl Reach {
    pub const CLOSING_WITHIN: Duration = Duration::minutes(10);
}

impl Anchor {
    /// The origin and destination of the journey between the anchor and another station.
    pub fn pair(self, other: StationId) -> (StationId, StationId) {
        match self.end {
            AnchorEnd::Origin => (self.station, other),
            AnchorEnd::Destination => (other, self.station),
        }
    }

    pub fn latest(self, latest: &Latest, other: StationId) -> Option<Time> {
        let (origin, destination) = self.pair(other);
        latest.departure(origin, destination)
    }

    /// The anchor's own station counts as open.
    pub fn reach(
        self,
        stations: impl Iterator<Item = StationId>,
        planned: &Latest,
        baseline: &Latest,
    ) -> IdVec<StationId, Reach> {
        let reach = |other: StationId| {
            let (origin, destination) = self.pair(other);
            let [until, was_until] = [planned, baseline].map(|latest| latest.open_until(origin, destination));
            Reach {
                latest: self.latest(planned, other),
                is_open: other == self.station || until >= self.clock,
                is_closing: (self.clock..self.clock + Reach::CLOSING_WITHIN).contains(&until),
                was_open: other == self.station || was_until >= self.clock,
            }
        };
        stations.map(reach).collect()
    }

    /// What to show first: the network's own choice, if it states one.
    pub fn first(network: &Network, published: &Latest, stated: Option<(StationId, Time)>) -> Self {
        let (station, clock) = stated
            .or_else(|| Self::half_closed(network, published))
            .unwrap_or((StationId::new(0), Time::at(23, 0)));
        Self { station, end: AnchorEnd::Origin, clock }
    }

    /// A view that shows the network half closed, from the best connected of its largest interchanges.
    fn half_closed(network: &Network, latest: &Latest) -> Option<(StationId, Time)> {
        let departures =
            |station| network.stations.ids().filter_map(move |other| latest.departure(station, other));
        let lateness = |station| departures(station).map(|time| i64::from(time.seconds())).sum::<i64>();
        let station = network
            .stations
            .ids()
            .max_by_key(|&station| (network.lines_at[station].len(), lateness(station)))?;
        let mut times: Vec<Time> = departures(station).collect();
        times.sort_unstable();
        let clock = times
            .get(times.len() * 2 / 5)
            .map_or(Time::at(23, 0), |time| time.floor_to(Duration::minutes(1)));
        // Where nearly all last trains leave in the same minute, nobody is stranded until the next.
        let is_bland = times.partition_point(|&time| time < clock) * 10 < times.len();
        let next = clock + Duration::minutes(1);
        Some((station, if is_bland && times.last().is_some_and(|&last| last >= next) { next } else { clock }))
    }
}
