//! The Lagrangian relaxation of Yang, Di, Dessouky and Gao.
//!
//! "A passenger rides only trains that run" is dropped, and each journey pays a price for each run
//! that it boards. Passengers then take their cheapest paths or give up, trains take the
//! trajectories that earn the most, and the sum bounds every plan, whatever the prices are.
//!
//! Prices follow the subgradient. Its direction is a running average, as in Barahona and Anbil's
//! volume algorithm, which zigzags far less than the paper's plain steps. An iteration costs one
//! pass over every undecided journey's network.

use rayon::prelude::*;

use super::follower_paths::{credit_leaders, credited_slots};
use super::passenger_paths::{PassengerPaths, PathNetwork};
use super::spare_paths::{credit_offers, credited_spares, open_spare_slots};
use super::train_paths::best_trajectories;
use crate::model::Duration;
use crate::solve::problem::{Choices, Problem, Ranges, Values, Worth};
use crate::solve::range::ValueRange;

/// Keeps the relaxation to about 400 MB.
const MOST_FORKS: usize = 16_000_000;
/// The work is always cut the same way, so that sums do not depend on the number of threads.
const SHARES: usize = 16;
/// More than the relative rounding error of a path's price.
const ROUNDING: f64 = 1e-5;

/// Polyak's step is scaled by a factor that grows with each better bound, and shrinks after so many misses.
const FIRST_STEP_SCALE: f64 = 0.5;
const RESTARTING_STEP_SCALE: f64 = 0.02;
const MOST_STEP_SCALE: f64 = 2.0;
const LEAST_STEP_SCALE: f64 = 1e-3;
const MISSES_PER_SHRINK: u32 = 20;
/// The averages need this many iterations before their direction is any good.
const WARM_UP: u32 = 300;
/// The weight of the newest subgradient in the averages, once they have warmed up.
const AVERAGING_WEIGHT: f64 = 0.015;

pub struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    shares: Vec<Vec<(PathNetwork, Worth)>>,
    /// The score if every journey that some plan serves were served.
    ceiling: i64,
}

/// The prices, and the state of the search for better ones.
#[derive(Clone)]
pub struct Prices {
    shares: Vec<Share>,
    /// How often lately the trains chose each value of each variable.
    pub usage: Vec<f32>,
    /// What each value of each variable earns at the last prices tried.
    pub earnings: Vec<f64>,
    /// The bound at the best prices so far.
    best: f64,
    step_scale: f64,
    misses: u32,
    iterations: u32,
    /// The squared length of the direction.
    length: f64,
}

/// One entry for each toll of each journey in a share of the work.
#[derive(Clone)]
struct Share {
    best: Vec<f32>,
    trial: Vec<f32>,
    /// How often lately the journey paid the toll.
    paid: Vec<f32>,
}

impl Prices {
    /// Starts the search again from these prices, for narrower ranges.
    pub fn restarted(&self) -> Self {
        Self { best: f64::INFINITY, step_scale: RESTARTING_STEP_SCALE, misses: 0, ..self.clone() }
    }

    /// Whether the steps have become too small to matter.
    pub fn has_settled(&self) -> bool {
        self.step_scale < LEAST_STEP_SCALE
    }

    /// The plan that the trains have lately been closest to: each variable's median value.
    pub fn consensus(&self, choices: &Choices, ranges: &Ranges) -> Values {
        let median = |(variable, &ValueRange { low, high })| {
            let mut share = 0.0;
            let passes_half = |&value: &_| {
                share += self.usage[choices.slot(variable, value)];
                share >= 0.5
            };
            (low..high).find(passes_half).unwrap_or(high)
        };
        ranges.entries().map(median).collect()
    }

    pub fn bytes(&self) -> usize {
        self.shares.iter().map(|share| share.best.len() * 3 * size_of::<f32>()).sum()
    }
}

impl<'a> Relaxation<'a> {
    pub fn new(problem: &'a Problem<'a>, should_stop: &(dyn Fn() -> bool + Sync)) -> Self {
        // A journey that is left out counts as served, so the bound stays true.
        let PassengerPaths { journeys, left_out } = PassengerPaths::new(problem, MOST_FORKS, should_stop);
        let worths = journeys.iter().map(|(_, worth)| *worth).chain([left_out]);
        let ceiling = problem.tape.settled + worths.map(|worth| worth.with(problem.penalty)).sum::<i64>();
        let mut shares = vec![Vec::new(); SHARES.min(journeys.len().div_ceil(32))];
        for (journey, share) in journeys.into_iter().zip((0..shares.len()).cycle()) {
            shares[share].push(journey);
        }
        Self { problem, shares, ceiling }
    }

    pub fn forks(&self) -> usize {
        self.shares.iter().flatten().map(|(network, _)| network.forks.len()).sum()
    }

    /// With every price at zero.
    pub fn first_prices(&self) -> Prices {
        let share = |journeys: &Vec<(PathNetwork, Worth)>| {
            let zeros = vec![0.0; journeys.iter().map(|(network, _)| network.slots.len()).sum()];
            Share { best: zeros.clone(), trial: zeros.clone(), paid: zeros }
        };
        let slots = self.problem.choices.value_count();
        Prices {
            shares: self.shares.iter().map(share).collect(),
            usage: vec![0.0; slots],
            earnings: vec![0.0; slots],
            best: f64::INFINITY,
            step_scale: FIRST_STEP_SCALE,
            misses: 0,
            iterations: 0,
            length: 0.0,
        }
    }

    /// One iteration towards `target`, the score of the best plan known. Returns the bound so far on
    /// plans within the ranges, and the trains' trajectories, which may break gaps.
    pub fn iterate(
        &self,
        prices: &mut Prices,
        ranges: &Ranges,
        budget: Option<Duration>,
        target: i64,
    ) -> (i64, Values) {
        let choices = &self.problem.choices;
        let room = (prices.best - (target.max(0) - self.ceiling) as f64).max(1.0);
        let step = if prices.best.is_finite() && prices.length > 0.0 {
            prices.step_scale * room / prices.length
        } else {
            0.0
        };
        let newest_weight = (1.0 / (f64::from(prices.iterations) / 5.0 + 1.0)).max(AVERAGING_WEIGHT) as f32;
        let mut closed = vec![f32::INFINITY; choices.value_count()];
        for (variable, &ValueRange { low, high }) in ranges.entries() {
            closed[choices.slot(variable, low)..=choices.slot(variable, high)].fill(0.0);
        }

        for follower in &choices.followers {
            let ValueRange { low, high } = follower.range(ranges);
            closed[follower.slot(low)..=follower.slot(high)].fill(0.0);
        }
        for slot in open_spare_slots(choices, ranges) {
            closed[slot] = 0.0;
        }

        let usage = &prices.usage;
        let shares = self.shares.par_iter().zip(&mut prices.shares);
        let results: Vec<_> = shares
            .map(|(journeys, share)| self.travel(journeys, share, usage, &closed, step as f32, newest_weight))
            .collect();
        prices.earnings.fill(0.0);
        let (mut paid, mut given_up) = (0.0, 0);
        for (share_paid, share_given_up, earnings) in results {
            (paid, given_up) = (paid + share_paid, given_up + share_given_up);
            for (sum, earned) in prices.earnings.iter_mut().zip(earnings) {
                *sum += earned;
            }
        }
        credit_leaders(choices, ranges, &mut prices.earnings);
        credit_offers(choices, ranges, &mut prices.earnings);
        let (earned, values) = best_trajectories(choices, ranges, budget, &prices.earnings);
        for usage in &mut prices.usage {
            *usage *= 1.0 - newest_weight;
        }
        let chosen = values.entries().map(|(variable, &value)| choices.slot(variable, value));
        let led = credited_slots(choices, ranges, &prices.earnings, &values);
        for slot in chosen.chain(led).chain(credited_spares(choices, ranges, &prices.earnings, &values)) {
            prices.usage[slot] += newest_weight;
        }

        let bound = earned - paid * (1.0 - ROUNDING) - given_up as f64 * (1.0 - f64::EPSILON * 4.0);
        prices.judge(bound);
        let usage = &prices.usage;
        let lengths = self
            .shares
            .par_iter()
            .zip(&prices.shares)
            .map(|(journeys, share)| share.squared_length(journeys, usage));
        prices.length = lengths.collect::<Vec<f64>>().into_iter().sum();
        (self.ceiling + (prices.best + ROUNDING).floor() as i64, values)
    }

    /// Tries new prices on a share of the journeys. Returns what they pay, the worth of those that
    /// give up, and what each value of each variable would earn.
    fn travel(
        &self,
        journeys: &[(PathNetwork, Worth)],
        share: &mut Share,
        usage: &[f32],
        closed: &[f32],
        step: f32,
        newest_weight: f32,
    ) -> (f64, i64, Vec<f64>) {
        let (mut paid, mut given_up, mut earnings) = (0.0, 0, vec![0.0; usage.len()]);
        let (mut asked, mut costs, mut start) = (Vec::new(), Vec::new(), 0);
        for (network, worth) in journeys {
            let tolls = start..start + network.slots.len();
            start = tolls.end;
            let (best, trial, lately) =
                (&share.best[tolls.clone()], &mut share.trial[tolls.clone()], &mut share.paid[tolls]);
            let (step, worth) = (step * weight(*worth), worth.with(self.problem.penalty));
            asked.clear();
            for (((&slot, &best), trial), lately) in
                network.slots.iter().zip(best).zip(trial).zip(lately.iter_mut())
            {
                let slot = slot as usize;
                *trial = (best + step * (*lately - usage[slot])).max(0.0);
                // Left alone, averages would fade into subnormal numbers, which are very slow.
                *lately = if *lately > 1e-6 { *lately * (1.0 - newest_weight) } else { 0.0 };
                earnings[slot] += f64::from(*trial);
                asked.push(*trial + closed[slot]);
            }
            let cost = f64::from(network.cheapest(&asked, &mut costs));
            if cost < worth as f64 {
                paid += cost;
                network.for_each_toll_paid(&costs, |toll| lately[toll] += newest_weight);
            } else {
                given_up += worth;
            }
        }
        (paid, given_up, earnings)
    }
}

/// A journey's prices move in proportion to what it is worth.
fn weight(worth: Worth) -> f32 {
    (worth.units + worth.protected) as f32 * if worth.protected > 0 { 4.0 } else { 1.0 }
}

impl Prices {
    fn judge(&mut self, bound: f64) {
        self.iterations += 1;
        for usage in self.usage.iter_mut().filter(|usage| **usage < 1e-6) {
            *usage = 0.0;
        }
        if bound < self.best {
            (self.best, self.misses) = (bound, 0);
            self.step_scale = (self.step_scale * 1.1).min(MOST_STEP_SCALE);
            for share in &mut self.shares {
                std::mem::swap(&mut share.best, &mut share.trial);
            }
        } else {
            self.misses += 1;
            if self.misses.is_multiple_of(if self.iterations < WARM_UP {
                3 * MISSES_PER_SHRINK
            } else {
                MISSES_PER_SHRINK
            }) {
                self.step_scale *= 0.66;
            }
        }
    }
}

impl Share {
    fn squared_length(&self, journeys: &[(PathNetwork, Worth)], usage: &[f32]) -> f64 {
        let mut tolls = self.best.iter().zip(&self.paid);
        let of_journey = |(network, worth): &(PathNetwork, Worth)| {
            let parts = network.slots.iter().zip(tolls.by_ref()).map(|(&slot, (&price, &paid))| {
                // A price of zero cannot fall.
                let slope = paid - usage[slot as usize];
                if price > 0.0 || slope > 0.0 { slope * slope } else { 0.0 }
            });
            f64::from(parts.sum::<f32>() * weight(*worth))
        };
        journeys.iter().map(of_journey).sum()
    }
}
