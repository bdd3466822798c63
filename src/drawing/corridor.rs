//! The stations down the side of a space-time diagram, and where each pattern runs among them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::access::Journey;
use crate::model::{
    CallId, Duration, Id, IdVec, LineId, Network, Pattern, PatternId, StationId, TripId, id_types,
};

id_types!(
    /// A row of the diagram. A loop's first station has two, at the top and at the bottom.
    RowId
);

/// It is laid out by the published network, and serves that of any plan.
#[derive(Clone)]
pub struct Corridor {
    pub name: String,
    pub stations: IdVec<RowId, StationId>,
    /// From 0 at the top to 1 at the bottom.
    pub depths: IdVec<RowId, f32>,
    /// Those whose trains it shows.
    lines: Vec<LineId>,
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
        let network = network.published();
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
        let passed = journey.legs.iter().flat_map(|leg| leg.calls(network)).map(|call| call.station);
        let mut stations: Vec<StationId> =
            [journey.origin].into_iter().chain(passed).chain([journey.destination]).collect();
        stations.dedup();
        let [first, last] = [0, stations.len() - 1].map(|end| network.station_name(stations[end]));
        let lines: Vec<LineId> = journey.legs.iter().map(|leg| network.line_of(leg.trip)).collect();
        Self::new(network, format!("The journey from {first} to {last}"), stations, &lines)
    }

    /// Through the stations in order, by the quickest way from each to the next, with the stops that an express skips.
    pub fn through(network: &Network, via: &[StationId]) -> Result<Self, String> {
        let network = network.published();
        let mut steps = IdVec::filled(network.stations.len(), Vec::new());
        for pattern in network.patterns.iter() {
            for ((from, to), calls) in pattern.hops().zip(network.trips[pattern.trips[0]].calls.windows(2)) {
                let seconds = (calls[1].departure - calls[0].departure).seconds() as u64;
                steps[from].push((to, seconds + 1, Some(network.line_of_route[pattern.route])));
            }
        }
        for (from, changes) in network.changes.entries() {
            let walks = changes
                .iter()
                .map(|change| (network.platforms[change.to].station, change.walk.seconds() as u64 + 1, None));
            steps[network.platforms[from].station].extend(walks);
        }
        let mut stations = Vec::from_iter(via.first().copied());
        for ends in via.windows(2) {
            let [from, to] = [ends[0], ends[1]].map(|end| network.station_name(end));
            stations.extend(
                cheapest_way(&steps, ends[0], ends[1])
                    .ok_or_else(|| format!("no train leads from {from} to {to}"))?,
            );
        }
        let lines_on = |hop: &[StationId]| {
            steps[hop[0]].iter().filter(|step| step.0 == hop[1]).filter_map(|step| step.2).collect::<Vec<_>>()
        };
        let mut lines: Vec<LineId> = stations.windows(2).flat_map(lines_on).collect();
        let stopping = stations.windows(2).flat_map(|hop| stopping_way(network, hop[0], hop[1]));
        let stations: Vec<StationId> = via.iter().take(1).copied().chain(stopping).collect();
        lines.extend(stations.windows(2).flat_map(lines_on));
        if lines.is_empty() {
            return Err("a corridor needs two stations with a train between them".to_string());
        }
        let name = via.iter().map(|&station| network.station_name(station)).collect::<Vec<_>>().join(" – ");
        Ok(Self::new(network, name, stations, &lines))
    }

    fn new(network: &Network, name: String, stations: Vec<StationId>, lines: &[LineId]) -> Self {
        let (network, stations) = (network.published(), IdVec::<RowId, StationId>::from(stations));
        let corridor = Self { name, stations, depths: IdVec::default(), lines: lines.to_vec() };
        let stations = &corridor.stations;
        // The time to the next row; a walk or an express keeps this guess.
        let mut lengths = IdVec::<RowId, Duration>::filled(stations.len(), Duration::minutes(2));
        for (pattern, hops) in corridor.runs(network) {
            let calls = &network.trips[network.patterns[pattern].trips[0]].calls;
            for hop in hops.iter().filter(|hop| hop.from.index().abs_diff(hop.to.index()) == 1) {
                lengths[hop.from.min(hop.to)] = calls[hop.call.next()].arrival - calls[hop.call].departure;
            }
        }
        // The extra minute keeps close stations apart.
        let mut depths = vec![0.0];
        for length in lengths.iter().take(stations.len() - 1) {
            depths.push(depths[depths.len() - 1] + length.as_minutes() as f32 + 1.0);
        }
        let total = depths[depths.len() - 1].max(1.0);
        Self { depths: depths.into_iter().map(|depth| depth / total).collect(), ..corridor }
    }

    /// The patterns that run along it, each with those of its hops that do.
    pub fn runs(&self, network: &Network) -> impl Iterator<Item = (PatternId, Vec<Hop>)> {
        let patterns = network.patterns.entries().filter(|(_, pattern)| !pattern.is_cancelled);
        patterns
            .map(|(id, pattern)| (id, self.hops_along(network, pattern)))
            .filter(|(_, hops)| !hops.is_empty())
    }

    /// Empty if the trip does not run along it.
    pub fn hops_of(&self, network: &Network, trip: TripId) -> Vec<Hop> {
        self.hops_along(network, network.pattern_of(trip))
    }

    fn hops_along(&self, network: &Network, pattern: &Pattern) -> Vec<Hop> {
        if !self.lines.contains(&network.line_of_route[pattern.route]) {
            return Vec::new();
        }
        let rows = |station: StationId| {
            self.stations.entries().filter(move |row| *row.1 == station).map(|row| row.0)
        };
        let nearest_rows = |(call, (from, to)): (CallId, (StationId, StationId))| {
            let pairs = rows(from).flat_map(|from| rows(to).map(move |to| Hop { call, from, to }));
            pairs.min_by_key(|hop| hop.from.index().abs_diff(hop.to.index()))
        };
        pattern.calls.ids().zip(pattern.hops()).filter_map(nearest_rows).collect()
    }
}

/// The stations after `from` on the train with the most stops, of those not much slower than the quickest.
fn stopping_way(network: &Network, from: StationId, to: StationId) -> Vec<StationId> {
    let ride = |pattern: &Pattern| {
        let first = pattern.stations().position(|station| station == from)?;
        let last = first + pattern.stations().skip(first).position(|station| station == to)?;
        let calls = &network.trips[pattern.trips[0]].calls;
        let time = calls[CallId::new(last)].arrival - calls[CallId::new(first)].departure;
        Some((time, pattern.stations().take(last + 1).skip(first + 1).collect::<Vec<_>>()))
    };
    let rides: Vec<_> = network.patterns.iter().filter_map(ride).collect();
    let quickest = rides.iter().map(|ride| ride.0).min().unwrap_or_default();
    rides
        .into_iter()
        .filter(|ride| ride.0 <= quickest * 2)
        .map(|ride| ride.1)
        .max_by_key(Vec::len)
        .unwrap_or(vec![to])
}

type Step = (StationId, u64, Option<LineId>);

/// The stations after `from`, by Dijkstra's algorithm.
fn cheapest_way(
    steps: &IdVec<StationId, Vec<Step>>,
    from: StationId,
    to: StationId,
) -> Option<Vec<StationId>> {
    let mut before = IdVec::filled(steps.len(), None);
    let mut open = BinaryHeap::from([(Reverse(0), from, from)]);
    while let Some((Reverse(cost), here, previous)) = open.pop() {
        if before[here].is_none() {
            before[here] = Some(previous);
            open.extend(steps[here].iter().map(|step| (Reverse(cost + step.1), step.0, here)));
        }
    }
    before[to]?;
    let mut way: Vec<_> =
        std::iter::successors(Some(to), |&here| before[here]).take_while(|&here| here != from).collect();
    way.reverse();
    Some(way)
}
