//! The stations down the side of a space-time diagram, and where each pattern runs among them.

use std::cmp::Reverse;

use crate::access::Journey;
use crate::model::{CallId, Duration, Id, IdVec, LineId, Network, PatternId, StationId, TripId, id_types};

id_types!(
    /// A row of the diagram. A loop's first station has two, at the top and at the bottom.
    RowId
);

pub struct Corridor {
    pub name: String,
    pub stations: IdVec<RowId, StationId>,
    /// From 0 at the top to 1 at the bottom.
    pub depths: IdVec<RowId, f32>,
    /// The patterns that run along it, each with those of its hops that do.
    pub runs: Vec<(PatternId, Vec<Hop>)>,
}

#[derive(Clone, Copy)]
pub struct Hop {
    pub call: CallId,
    pub from: RowId,
    pub to: RowId,
}

impl Corridor {
    /// One corridor for each branch of a line; short turns and the way back lie within them.
    pub fn of_line(network: &Network, line: LineId) -> Vec<Self> {
        let mut patterns: Vec<_> =
            network.patterns.iter().filter(|pattern| network.line_of_route[pattern.route] == line).collect();
        patterns.sort_by_key(|pattern| {
            (Reverse(pattern.calls.len()), pattern.direction, Reverse(pattern.trips.len()))
        });
        let mut branches: Vec<Vec<StationId>> = Vec::new();
        for pattern in patterns {
            if !branches.iter().any(|branch| pattern.stations().all(|station| branch.contains(&station))) {
                branches.push(pattern.stations().collect());
            }
        }
        let corridor = |stations: Vec<StationId>| {
            let (name, [first, last]) = (
                &network.lines[line].name,
                [0, stations.len() - 1].map(|end| network.station_name(stations[end])),
            );
            let name = if first == last {
                format!("{name}: the loop from {first}")
            } else {
                format!("{name}: {first} to {last}")
            };
            Self::new(network, name, stations, &[line])
        };
        branches.into_iter().map(corridor).collect()
    }

    /// Across lines, through every station that a journey passes.
    pub fn of_journey(network: &Network, journey: &Journey) -> Self {
        let passed = journey.legs.iter().flat_map(|leg| {
            network.pattern_of(leg.trip).stations().take(leg.alight.index() + 1).skip(leg.board.index())
        });
        let mut stations: Vec<StationId> = passed.collect();
        stations.dedup();
        let [first, last] = [0, stations.len() - 1].map(|end| network.station_name(stations[end]));
        let lines: Vec<LineId> = journey.legs.iter().map(|leg| network.line_of(leg.trip)).collect();
        Self::new(network, format!("The last journey from {first} to {last}"), stations, &lines)
    }

    fn new(network: &Network, name: String, stations: Vec<StationId>, lines: &[LineId]) -> Self {
        let stations = IdVec::<RowId, StationId>::from(stations);
        let rows =
            |station: StationId| stations.entries().filter(move |row| *row.1 == station).map(|row| row.0);
        let mut runs = Vec::new();
        // The time to the next row; a walk or an express keeps this guess.
        let mut lengths = IdVec::<RowId, Duration>::filled(stations.len(), Duration::minutes(2));
        for (id, pattern) in network
            .patterns
            .entries()
            .filter(|(_, pattern)| lines.contains(&network.line_of_route[pattern.route]))
        {
            let nearest_rows = |(call, (from, to)): (CallId, (StationId, StationId))| {
                let pairs = rows(from).flat_map(|from| rows(to).map(move |to| Hop { call, from, to }));
                pairs.min_by_key(|hop| hop.from.index().abs_diff(hop.to.index()))
            };
            let hops: Vec<Hop> = pattern.calls.ids().zip(pattern.hops()).filter_map(nearest_rows).collect();
            let calls = &network.trips[pattern.trips[0]].calls;
            for hop in hops.iter().filter(|hop| hop.from.index().abs_diff(hop.to.index()) == 1) {
                lengths[hop.from.min(hop.to)] = calls[hop.call.next()].arrival - calls[hop.call].departure;
            }
            runs.extend((!hops.is_empty()).then_some((id, hops)));
        }
        // The extra minute keeps close stations apart.
        let mut depths = vec![0.0];
        lengths
            .iter()
            .take(stations.len() - 1)
            .for_each(|length| depths.push(depths[depths.len() - 1] + length.as_minutes() as f32 + 1.0));
        let total = depths[depths.len() - 1].max(1.0);
        Self { name, depths: depths.into_iter().map(|depth| depth / total).collect(), stations, runs }
    }

    /// Empty if the trip does not run along it.
    pub fn hops_of(&self, network: &Network, trip: TripId) -> &[Hop] {
        let own = self.runs.iter().find(|(pattern, _)| *pattern == network.pattern_id_of(trip));
        own.map_or(&[], |(_, hops)| hops)
    }
}
