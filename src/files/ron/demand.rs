//! Demand as it is saved: rows, or the models that generate them.

use serde::{Deserialize, Serialize};

use crate::model::{
    Demand, DemandRow, Duration, Evening, Gravity, IdVec, Network, Passengers, Period, StationFinder,
    StationId, Steps, Weights, capacity,
};
use crate::project::{Clock, Fault, Locate, Seconds};

/// Origin, destination, time and passengers.
pub(super) type SavedRow = (String, String, Clock, f64);
/// The same, with the length of the interval after its start.
pub(super) type SavedInterval = (String, String, Clock, Seconds, f64);
/// How much more often than others some stations are left, or travelled to.
type SavedWeights = Vec<(String, u16)>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GeneratedDemand {
    seed: u64,
    journeys: u16,
    first: Clock,
    last: Clock,
    every: Seconds,
    #[serde(default)]
    origins: SavedWeights,
    #[serde(default)]
    destinations: SavedWeights,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DaytimeDemand {
    seed: u64,
    passengers: u32,
    from: Clock,
    until: Clock,
    #[serde(default)]
    origins: SavedWeights,
    #[serde(default)]
    destinations: SavedWeights,
}

pub(super) fn read_rows(
    instants: &[SavedRow],
    intervals: &[SavedInterval],
    finder: &StationFinder<'_>,
) -> Result<Vec<DemandRow>, Fault> {
    let read = |origin: &str, destination: &str, time: Clock, span: Duration, passengers: f64| match (
        finder.find(origin)?,
        finder.find(destination)?,
    ) {
        (origin, destination) if origin == destination => {
            Err("the origin is also the destination".to_string())
        }
        (origin, destination) => Ok(DemandRow {
            origin,
            destination,
            time: time.0,
            span,
            passengers: Passengers::checked(passengers)?,
        }),
    };
    let instants = instants.iter().zip(1..).map(|(row, number)| {
        read(&row.0, &row.1, row.2, Duration::ZERO, row.3).within(format_args!("demand row {number}"))
    });
    let intervals = intervals.iter().zip(1..).map(|(row, number)| {
        read(&row.0, &row.1, row.2, row.3.0, row.4).within(format_args!("demand_by_interval row {number}"))
    });
    instants.chain(intervals).collect()
}

pub(super) fn saved_rows(network: &Network, demand: &Demand) -> (Vec<SavedRow>, Vec<SavedInterval>) {
    let (id, mut saved) =
        (|station: StationId| network.stations[station].id.clone(), (Vec::new(), Vec::new()));
    for row in demand.rows() {
        let (origin, destination, time, passengers) =
            (id(row.origin), id(row.destination), Clock(row.time), row.passengers.as_f64());
        match row.span {
            Duration::ZERO => saved.0.push((origin, destination, time, passengers)),
            span => saved.1.push((origin, destination, time, Seconds(span), passengers)),
        }
    }
    saved
}

pub(super) fn read_steps(first: Clock, last: Clock, every: Seconds) -> Result<Steps, String> {
    if every.0 <= Duration::ZERO || last.0 < first.0 {
        return Err("`last` must not be before `first`, and `every` must be at least 1 second".to_string());
    }
    capacity::STEPS.allow((last.0 - first.0).steps_of(every.0))?;
    Ok(Steps { first: first.0, last: last.0, every: every.0 })
}

fn read_weights(
    network: &Network,
    finder: &StationFinder<'_>,
    origins: &SavedWeights,
    destinations: &SavedWeights,
) -> Result<Weights, String> {
    let mut weights = IdVec::filled(network.stations.len(), (1.0, 1.0));
    for (station, weight) in origins {
        weights[finder.find(station)?].0 = f64::from(*weight);
    }
    for (station, weight) in destinations {
        weights[finder.find(station)?].1 = f64::from(*weight);
    }
    Ok(weights)
}

impl GeneratedDemand {
    pub fn model(&self, network: &Network, finder: &StationFinder<'_>) -> Result<Evening, String> {
        let (steps, weights) = (
            read_steps(self.first, self.last, self.every)?,
            read_weights(network, finder, &self.origins, &self.destinations)?,
        );
        Ok(Evening { seed: self.seed, journeys: self.journeys.into(), steps, weights })
    }
}

impl DaytimeDemand {
    pub fn of(network: &Network, model: &Gravity) -> Self {
        let listed = |weight: fn(&(f64, f64)) -> f64| {
            let all = network
                .stations
                .iter()
                .zip(model.weights.iter())
                .map(|(station, weights)| (station.id.clone(), weight(weights) as u16));
            all.filter(|entry| entry.1 != 1).collect()
        };
        let (from, until) = (Clock(model.period.start), Clock(model.period.end));
        Self {
            seed: model.seed,
            passengers: model.passengers,
            from,
            until,
            origins: listed(|own| own.0),
            destinations: listed(|own| own.1),
        }
    }

    pub fn model(&self, network: &Network, finder: &StationFinder<'_>) -> Result<Gravity, String> {
        if self.passengers > Gravity::MOST_PASSENGERS {
            return Err(format!(
                "{} passengers are more than the {} that can be generated",
                self.passengers,
                Gravity::MOST_PASSENGERS
            ));
        }
        let weights = read_weights(network, finder, &self.origins, &self.destinations)?;
        Ok(Gravity {
            seed: self.seed,
            passengers: self.passengers,
            period: Period::checked(self.from.0, self.until.0)?,
            weights,
        })
    }
}
