//! How the best path depends on one weight: the Monte Carlo test of Xie, Wong and Lo.
//!
//! A journey's cost is linear in a weight, so one that is best at two values is best between them.
//! Only the draws around each change of mind need a search, and that change is found exactly.

use super::answer::Query;
use super::cheapest::PathQuery;
use super::cost::Breakdown;
use super::services::Services;
use crate::access::Journey;
use crate::model::{Costs, Weight};

/// The weight is normal about its stated value, cut off at its limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uncertainty {
    pub weight: Weight,
    pub deviation: f64,
    pub draws: u32,
    pub seed: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Sensitivity {
    /// In the order of the weight.
    pub draws: Vec<f64>,
    pub choices: Vec<Chosen>,
}

/// A journey that is the best for some values of the weight.
#[derive(Clone, Debug)]
pub struct Chosen {
    pub journey: Journey,
    pub draws: usize,
    /// The weight from which it is the best; `None` for the first.
    pub from: Option<f64>,
}

/// The best journey at one value of the weight.
#[derive(Clone)]
struct BestAt {
    value: f64,
    journey: Journey,
    breakdown: Breakdown,
}

impl Services {
    pub fn sensitivity(
        &self,
        query: &Query,
        Uncertainty { weight, deviation, draws, seed }: Uncertainty,
    ) -> Sensitivity {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut draw = |_| {
            let normal =
                (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
            (query.costs.of(weight) + deviation * normal)
                .clamp(*weight.range().start(), *weight.range().end())
        };
        let mut draws: Vec<f64> = (0..draws).map(&mut draw).collect();
        draws.sort_by(f64::total_cmp);
        let costs = |value: f64| {
            let mut costs = query.costs.clone();
            costs.set(weight, value).map_or(query.costs.clone(), |()| costs)
        };
        let best = |value: f64| {
            let (journey, breakdown) =
                self.cheapest(PathQuery { costs: &costs(value), ..query.path_query() }, 1).0.pop()?;
            Some(BestAt { value, journey, breakdown })
        };
        let ends = draws.first().zip(draws.last()).and_then(|(&low, &high)| best(low).zip(best(high)));
        let Some((low, high)) = ends else { return Sensitivity::default() };
        let mut choices = vec![Chosen { journey: low.journey.clone(), draws: 0, from: None }];
        add_changes(weight, &costs, &best, low, high, &mut choices);
        let mut end = draws.len();
        for chosen in choices.iter_mut().rev() {
            let start = chosen.from.map_or(0, |from| draws.partition_point(|&draw| draw < from));
            chosen.draws = end.saturating_sub(start);
            end = start;
        }
        Sensitivity { draws, choices }
    }
}

/// Adds each journey that becomes the best between two values, with the value at which it does.
fn add_changes(
    weight: Weight,
    costs: &dyn Fn(f64) -> Costs,
    best: &dyn Fn(f64) -> Option<BestAt>,
    low: BestAt,
    high: BestAt,
    choices: &mut Vec<Chosen>,
) {
    let lead = |value: f64| high.breakdown.total(&costs(value)) - low.breakdown.total(&costs(value));
    let (at_low, at_high) = (lead(low.value), lead(high.value));
    if at_high > -1e-6 {
        return;
    }
    // A cost is linear in the inverse of the value of time.
    let straight = |value: f64| if weight == Weight::ValueOfTime { value.recip() } else { value };
    let crossing = straight(
        straight(low.value) + (straight(high.value) - straight(low.value)) * at_low / (at_low - at_high),
    );
    match best(crossing).filter(|third| {
        third.breakdown.total(&costs(crossing)) < low.breakdown.total(&costs(crossing)) - 1e-6
    }) {
        None => choices.push(Chosen { journey: high.journey, draws: 0, from: Some(crossing) }),
        Some(third) => {
            add_changes(weight, costs, best, low, third.clone(), choices);
            add_changes(weight, costs, best, third, high, choices);
        }
    }
}
