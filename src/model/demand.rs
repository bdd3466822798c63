//! Who wants to go where, and when.

use rustc_hash::FxHashSet;

use super::{Duration, IdVec, Network, Passengers, Rules, StationId, Time, count_of, median};

#[derive(Clone, Debug, PartialEq)]
pub enum Demand {
    Rows {
        rows: Vec<DemandRow>,
        /// Where the rows came from, in a planner's words.
        source: String,
    },
    /// One passenger between every two stations at each step: the stand-in for real demand.
    EveryPair(Steps),
}

/// Origin and destination differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DemandRow {
    pub origin: StationId,
    pub destination: StationId,
    pub time: Time,
    pub passengers: Passengers,
}

/// Even steps from `first` to no later than `last`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Steps {
    pub first: Time,
    pub last: Time,
    pub every: Duration,
}

impl Steps {
    /// How many steps are no later than `time`.
    pub fn until(self, time: Time) -> i32 {
        ((time.min(self.last) - self.first).steps_of(self.every) + 1).max(0)
    }

    pub fn times(self) -> impl Iterator<Item = Time> + Clone {
        (0..self.until(self.last)).map(move |step| self.first + self.every * step)
    }

    /// The hours in which the network closes.
    ///
    /// They are measured on the trains just ahead of the last ones. Plans leave those alone, so
    /// an exported timetable is scored on the same hours as the one that it came from.
    pub fn closing_hours(network: &Network) -> Self {
        let movable: FxHashSet<_> = Rules::suggested(network).movable_trips().collect();
        let closing_directions =
            network.directions.entries().filter(|&(id, _)| !network.last_trains[id].is_empty());
        let starts = closing_directions.filter_map(|(_, direction)| {
            network
                .trips_of(direction)
                .map(|trip| (!movable.contains(&trip), network.trips[trip].start()))
                .max()
        });
        let typical = median(starts.map(|(_, start)| start)).unwrap_or(Time::at(23, 0));
        let anchor = typical.round_to(Duration::minutes(30));
        Self {
            first: (anchor - Duration::minutes(30)).max(Time::START),
            last: anchor + Duration::minutes(90),
            every: Duration::minutes(5),
        }
    }
}

impl Demand {
    pub fn describe(&self) -> String {
        match self {
            Self::Rows { rows, source } => format!("{}, {source}", count_of(rows.len(), "journey")),
            Self::EveryPair(Steps { first, last, every }) => format!(
                "no demand given, so one passenger between every two stations every {} minutes from {} to {}",
                every.in_minutes(),
                first.brief(),
                last.brief(),
            ),
        }
    }

    pub fn for_each_row(&self, network: &Network, mut visit: impl FnMut(DemandRow)) {
        match self {
            Self::Rows { rows, .. } => rows.iter().copied().for_each(visit),
            Self::EveryPair(steps) => {
                for (origin, time) in network.stations.ids().flat_map(|o| steps.times().map(move |t| (o, t)))
                {
                    for destination in network.stations.ids().filter(|&d| d != origin) {
                        visit(DemandRow { origin, destination, time, passengers: Passengers::whole(1) });
                    }
                }
            }
        }
    }
}

/// A seeded model of an evening's demand: people leave busy stations for populous ones, and
/// fewer leave as the night goes on.
pub struct Gravity {
    pub seed: u64,
    pub journeys: usize,
    pub steps: Steps,
    /// For each station, its weight as an origin and as a destination.
    pub weights: IdVec<StationId, (f64, f64)>,
}

impl Gravity {
    /// The last step has this share of the first step's departures.
    const FADE: f64 = 0.25;
    const LARGEST_PARTY: i64 = 9;

    pub fn generate(&self) -> Vec<DemandRow> {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let stations: Vec<StationId> = self.weights.ids().collect();
        let times: Vec<Time> = self.steps.times().collect();
        let fading = (0..times.len()).map(|step| 1.0 - (1.0 - Self::FADE) * step as f64 / times.len() as f64);
        let when = running_totals(fading);
        let from = running_totals(self.weights.iter().map(|weights| weights.0));
        let to = running_totals(self.weights.iter().map(|weights| weights.1));
        let mut rows = Vec::new();
        let mut seen = FxHashSet::default();
        // The limit on tries ends the search when the network has fewer journeys than were asked for.
        for _ in 0..self.journeys * 20 {
            let mut draw = |totals: &[f64]| {
                let target = random.f64() * totals[totals.len() - 1];
                totals.partition_point(|&total| total <= target).min(totals.len() - 1)
            };
            let (origin, destination, time) =
                (stations[draw(&from)], stations[draw(&to)], times[draw(&when)]);
            if rows.len() < self.journeys && origin != destination && seen.insert((origin, destination, time))
            {
                let passengers = Passengers::whole(random.i64(1..=Self::LARGEST_PARTY));
                rows.push(DemandRow { origin, destination, time, passengers });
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
