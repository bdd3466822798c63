//! How the best path depends on one weight: the Monte Carlo test of Xie, Wong and Lo.
//!
//! A journey's cost is linear in a weight, so one that is best at two values is best between them.
//! Only the draws around each change of mind need a search, and that change is found exactly.

use super::answer::Query;
use super::cheapest::Errand;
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
    /// Each journey that was chosen, how often, and the weight from which it is the best.
    pub choices: Vec<(Journey, usize, Option<f64>)>,
}

type Best = (Journey, Breakdown);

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
        let best = |value: f64| self.cheapest(Errand { costs: &costs(value), ..query.errand() }, 1).0.pop();
        let ends = draws
            .first()
            .zip(draws.last())
            .and_then(|(&low, &high)| Some(((low, best(low)?), (high, best(high)?))));
        let Some((low, high)) = ends else { return Sensitivity::default() };
        let mut choices = vec![(low.1.0.clone(), None)];
        add_changes(weight, &costs, &best, [low, high], &mut choices);
        let count = |at: usize| {
            let before =
                |from: Option<f64>| from.map_or(0, |from| draws.partition_point(|&draw| draw < from));
            choices
                .get(at + 1)
                .map_or(draws.len(), |next: &(Journey, Option<f64>)| before(next.1))
                .saturating_sub(before(choices[at].1))
        };
        let choices =
            (0..choices.len()).map(|at| (choices[at].0.clone(), count(at), choices[at].1)).collect();
        Sensitivity { draws, choices }
    }
}

/// Adds each journey that becomes the best between two values, with the value at which it does.
fn add_changes(
    weight: Weight,
    costs: &dyn Fn(f64) -> Costs,
    best: &dyn Fn(f64) -> Option<Best>,
    [low, high]: [(f64, Best); 2],
    choices: &mut Vec<(Journey, Option<f64>)>,
) {
    let lead = |value: f64| high.1.1.total(&costs(value)) - low.1.1.total(&costs(value));
    let (at_low, at_high) = (lead(low.0), lead(high.0));
    if at_high > -1e-6 {
        return;
    }
    // A cost is linear in the inverse of the value of time.
    let straight = |value: f64| if weight == Weight::ValueOfTime { value.recip() } else { value };
    let crossing =
        straight(straight(low.0) + (straight(high.0) - straight(low.0)) * at_low / (at_low - at_high));
    match best(crossing)
        .filter(|third| third.1.total(&costs(crossing)) < low.1.1.total(&costs(crossing)) - 1e-6)
    {
        None => choices.push((high.1.0, Some(crossing))),
        Some(third) => {
            add_changes(weight, costs, best, [low, (crossing, third.clone())], choices);
            add_changes(weight, costs, best, [(crossing, third), high], choices);
        }
    }
}
