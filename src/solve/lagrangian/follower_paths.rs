//! Followers in the train subproblem.
//!
//! What a follower earns goes to its first leader, for each value that puts it there. Where other leaders
//! might make it later still, it takes the best of those times, which keeps the result a bound.

use crate::solve::problem::{Choices, Follower, Ranges, Value, Values, forced_by};

/// Adds to the variables' earnings those of their followers.
pub fn credit_leaders(choices: &Choices, ranges: &Ranges, earnings: &mut [f64]) {
    for follower in &choices.followers {
        let Some(first) = follower.leaders.first().map(|leader| leader.variable) else { continue };
        for value in ranges[first].low..=ranges[first].high {
            let best = best_slot(follower, value, ranges, earnings);
            earnings[choices.slot(first, value)] += earnings[best];
        }
    }
}

/// The slots that were credited to these values.
pub fn credited_slots(
    choices: &Choices,
    ranges: &Ranges,
    earnings: &[f64],
    values: &Values,
) -> impl Iterator<Item = usize> {
    choices.followers.iter().filter_map(|follower| {
        Some(best_slot(follower, values[follower.leaders.first()?.variable], ranges, earnings))
    })
}

fn best_slot(follower: &Follower, first_leader: Value, ranges: &Ranges, earnings: &[f64]) -> usize {
    let forced = follower.leaders[0].forces[usize::from(first_leader)];
    let others = forced_by(&follower.leaders[1..], ranges);
    let [low, high] = [others.low, others.high].map(|value| follower.slot(value.max(forced)));
    (low..=high).rev().max_by(|&a, &b| earnings[a].total_cmp(&earnings[b])).unwrap_or(low)
}
