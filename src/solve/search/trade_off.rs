//! The trade-off curve: the most served that the search finds at each budget of extra minutes.

use std::sync::atomic::Ordering;

use super::anneal::Search;
use crate::model::{Duration, Passengers, Plan, Rules};
use crate::solve::problem::{Candidate, Problem, Question, Unsolvable, Values, lowest};
use crate::solve::watch::Watch;

const BUDGETS: i32 = 12;
const MOST_EVEN_SHIFTS: i32 = 16;

#[derive(Clone, Debug)]
pub struct TradeOffPoint {
    pub extra: Duration,
    pub served: Passengers,
    pub plan: Plan,
}

#[derive(Clone, Debug, Default)]
pub struct TradeOff {
    /// Each point serves more than every cheaper one.
    pub best: Vec<TradeOffPoint>,
    /// Every free group later by the same amount, as far as the rules let it go.
    pub even: Vec<TradeOffPoint>,
    /// The share of the budgets that have been tried.
    pub done: f64,
}

/// Holds every rule but the budget. Reports the curve each time that it grows.
pub fn trade_off(
    question: Question<'_>,
    seed: u64,
    watch: Watch<'_, TradeOff>,
) -> Result<TradeOff, Unsolvable> {
    let rules = &Rules { budget: None, ..question.rules.clone() };
    let problem = &Problem::new(Question { rules, ..question })?;
    let choices = &problem.choices;
    let should_stop = || watch.cancel.load(Ordering::Relaxed);
    let mut scorer = problem.scorer();
    let point = |candidate: &Candidate| TradeOffPoint {
        extra: choices.extra(&candidate.values),
        served: problem.passengers(candidate.score()),
        plan: choices.plan(&candidate.values),
    };

    let shifts = || {
        choices.movers.iter().map(|mover| (&choices.variables[mover.shift], choices.ranges[mover.shift].high))
    };
    let longest = shifts().map(|(variable, high)| variable.delay(high)).fold(Duration::ZERO, Ord::max);
    let step = shifts().map(|(variable, _)| variable.step).min().unwrap_or(Duration::minutes(1));
    let step = step * (longest.steps_of(step) / MOST_EVEN_SHIFTS + 1);
    let evenly = |shift: Duration| {
        let mut values: Values = lowest(&choices.ranges);
        for mover in &choices.movers {
            let value = choices.value_near(mover.shift, shift);
            for variable in mover.variables() {
                values[variable] = value.clamp(choices.ranges[variable].low, choices.ranges[variable].high);
            }
        }
        values
    };
    let even =
        (0..=longest.steps_of(step)).map(|count| problem.judge(&mut scorer, evenly(step * count), None));
    let mut found: Vec<Candidate> = even.collect();
    found.dedup_by(|a, b| a.values == b.values);
    let mut curve = TradeOff { best: Vec::new(), even: found.iter().map(point).collect(), done: 0.0 };
    found.push(problem.judge(&mut scorer, lowest(&choices.ranges), None));

    let (least, most) = (
        choices.extra(&lowest(&choices.ranges)),
        choices.extra(&choices.ranges.iter().map(|range| range.high).collect()),
    );
    // Budgets lie closer together at the cheap end, where the curve bends.
    let share = |index: i32| (f64::from(index) / f64::from(BUDGETS)).powf(1.7);
    let mut budgets: Vec<Duration> = (0..=BUDGETS)
        .map(|i| least + Duration::minutes(((most - least).as_minutes() * share(i)).ceil() as i32))
        .collect();
    budgets.dedup();
    let (moves, rounds) = (choices.search_size() * 40, budgets.len() as f64);
    for (budget, round) in budgets.into_iter().zip(0..).take_while(|_| !should_stop()) {
        let search = Search { problem, budget: Some(budget), tries_holds: true, should_stop: &should_stop };
        let affordable = found.iter().filter(|candidate| choices.extra(&candidate.values) <= budget);
        let Some(start) = affordable.max_by_key(|candidate| candidate.merit) else { continue };
        let best = search.descend(&mut scorer, search.anneal(start, moves, seed.wrapping_add(round)), true);
        if best.score() >= 0 {
            let new = point(&best);
            if !curve.best.iter().any(|old| old.served >= new.served && old.extra <= new.extra) {
                curve.best.retain(|old| old.extra < new.extra);
                curve.best.push(new);
            }
        }
        found.push(best);
        curve.done = (round + 1) as f64 / rounds;
        (watch.report)(curve.clone());
    }
    Ok(curve)
}
