//! Seeded models of demand, for networks that come with none.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::demand::{Demand, DemandRow, Steps};
use super::passengers::Passengers;
use crate::model::ids::{Id, IdVec, StationId};
use crate::model::network::Network;
use crate::model::period::Period;
use crate::model::time::{Duration, Time};

/// For each station, its weight as an origin and as a destination.
pub type Weights = IdVec<StationId, (f64, f64)>;

/// Single passengers who set out at random through a period. Each pair of stations draws them in
/// proportion to both weights, over the square root of the number of stops between the two.
#[derive(Clone, Debug, PartialEq)]
pub struct Gravity {
    pub seed: u64,
    pub passengers: u32,
    pub period: Period,
    pub weights: Weights,
}

impl Gravity {
    pub const MOST_PASSENGERS: u32 = 5_000_000;

    /// With nothing else known, a station weighs as much as it has lines.
    pub fn by_lines(network: &Network, period: Period, passengers: u32, seed: u64) -> Self {
        let lines =
            |station| if network.is_depot(station) { 0.0 } else { network.lines_at[station].len() as f64 };
        let weights = network.stations.ids().map(|station| (lines(station), lines(station))).collect();
        Self { seed, passengers, period, weights }
    }

    pub fn generate(&self, network: &Network) -> Demand {
        let (mut random, count) = (fastrand::Rng::with_seed(self.seed), network.stations.len());
        let neighbours = neighbours(network);
        let pulls = self.weights.entries().flat_map(|(origin, from)| {
            let stops = stops_from(&neighbours, origin);
            self.weights.entries().map(move |(to, weights)| match stops[to] {
                Some(stops @ 1..) => from.0 * weights.1 / f64::from(stops).sqrt(),
                _ => 0.0,
            })
        });
        let totals = running_totals(pulls);
        let mut row = |_| {
            let pair = draw(&totals, &mut random);
            let time =
                self.period.start + Duration::from_seconds(random.i32(0..self.period.length().seconds()));
            DemandRow::at(
                StationId::new(pair / count),
                StationId::new(pair % count),
                time,
                Passengers::whole(1),
            )
        };
        let mut rows: Vec<DemandRow> =
            (0..self.passengers).map(&mut row).filter(|row| row.origin != row.destination).collect();
        rows.sort_unstable_by_key(|row| (row.origin, row.destination, row.time));
        Demand::Rows {
            rows,
            source: format!("generated for {} by a gravity model, not observed", self.period),
        }
    }
}

fn neighbours(network: &Network) -> IdVec<StationId, FxHashSet<StationId>> {
    let mut neighbours = IdVec::filled(network.stations.len(), FxHashSet::default());
    let station = |platform| network.platforms[platform].station;
    let walks = network
        .changes
        .entries()
        .flat_map(|(from, changes)| changes.iter().map(move |change| (station(from), station(change.to))));
    for (from, to) in network.patterns.iter().flat_map(|pattern| pattern.hops()).chain(walks) {
        neighbours[from].insert(to);
    }
    neighbours
}

fn stops_from(
    neighbours: &IdVec<StationId, FxHashSet<StationId>>,
    origin: StationId,
) -> IdVec<StationId, Option<u32>> {
    let (mut stops, mut open) = (IdVec::filled(neighbours.len(), None), VecDeque::from([(origin, 0)]));
    while let Some((station, count)) = open.pop_front() {
        if stops[station].is_none() {
            stops[station] = Some(count);
            open.extend(neighbours[station].iter().map(|&next| (next, count + 1)));
        }
    }
    stops
}

/// Parties that leave busy stations for populous ones, fewer of them as the night goes on.
pub struct Evening {
    pub seed: u64,
    pub journeys: usize,
    pub steps: Steps,
    pub weights: Weights,
}

impl Evening {
    /// The last step has this share of the first step's departures.
    const FADE: f64 = 0.25;
    const LARGEST_PARTY: i64 = 9;

    pub fn generate(&self) -> Vec<DemandRow> {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let times: Vec<Time> = self.steps.times().collect();
        let when = running_totals(
            (0..times.len()).map(|step| 1.0 - (1.0 - Self::FADE) * step as f64 / times.len() as f64),
        );
        let from = running_totals(self.weights.iter().map(|weights| weights.0));
        let to = running_totals(self.weights.iter().map(|weights| weights.1));
        let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
        // The limit on tries ends the search when the network has fewer journeys than were asked for.
        for _ in 0..self.journeys * 20 {
            let [origin, destination] = [&from, &to].map(|totals| StationId::new(draw(totals, &mut random)));
            let time = times[draw(&when, &mut random)];
            if rows.len() < self.journeys && origin != destination && seen.insert((origin, destination, time))
            {
                rows.push(DemandRow::at(
                    origin,
                    destination,
                    time,
                    Passengers::whole(random.i64(1..=Self::LARGEST_PARTY)),
                ));
            }
        }
        rows.sort_by_key(|row| (row.origin, row.destination, row.time));
        rows
    }
}

fn running_totals(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |total: &mut f64, weight: f64| {
        *total += weight;
        Some(*total)
    };
    weights.scan(0.0, add).collect()
}

fn draw(totals: &[f64], random: &mut fastrand::Rng) -> usize {
    let target = random.f64() * totals[totals.len() - 1];
    totals.partition_point(|&total| total <= target).min(totals.len() - 1)
}
