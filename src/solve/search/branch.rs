//! Branch and bound, best bound first. A node is a range for each variable.
//!
//! The quick tree bounds a node by switching all of its candidate runs on at once, which closes
//! small problems in a moment. The Lagrangian tree pays for far stronger bounds.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::anneal::Search;
use crate::model::Duration;
use crate::solve::lagrangian::{Prices, Relaxation};
use crate::solve::problem::{Candidate, Merit, Ranges, Scorer, Value, VariableId, lowest};
use crate::solve::range::ValueRange;

/// Past this much memory, a tree stops growing or stops keeping prices.
const MOST_BYTES: usize = 150 << 20;
const ITERATIONS_PER_NODE: usize = 150;

struct Node {
    ranges: Ranges,
    /// The prices that its parent ended with.
    prices: Option<Arc<Prices>>,
}

pub struct Tree<'a> {
    search: &'a Search<'a>,
    /// By bound, then cheapest, then newest.
    open: BTreeMap<(i64, Reverse<Duration>, u64), Node>,
    created: u64,
}

impl<'a> Tree<'a> {
    pub fn new(search: &'a Search<'a>, ranges: Ranges, bound: i64) -> Self {
        let mut tree = Self { search, open: BTreeMap::new(), created: 0 };
        tree.push(bound, Node { ranges, prices: None });
        tree
    }

    /// No plan scores more.
    pub fn bound(&self, best: &Candidate) -> i64 {
        self.open.last_key_value().map_or(best.score(), |(key, _)| key.0.max(best.score()))
    }

    fn push(&mut self, bound: i64, node: Node) {
        self.created += 1;
        self.open.insert(
            (bound, Reverse(self.search.problem.choices.extra(&lowest(&node.ranges))), self.created),
            node,
        );
    }

    /// Whether the ranges may hold a plan that scores more, or as much with less running, or fewer minutes or trains.
    fn is_promising(&self, ranges: &Ranges, bound: i64, best: &Candidate) -> bool {
        let choices = &self.search.problem.choices;
        let must_move = |variable: VariableId| {
            let (variable, ValueRange { low, high }) = (&choices.variables[variable], ranges[variable]);
            variable.delay(low) > Duration::ZERO || variable.delay(high) < Duration::ZERO
        };
        let touched = || {
            choices.movers.iter().filter(|mover| must_move(mover.shift)).map(|mover| mover.trips.len()).sum()
        };
        let (Merit { score, running, extra, trains, .. }, least) = (best.merit, lowest(ranges));
        bound > score
            || bound == score
                && (Reverse(choices.running(&least)), Reverse(choices.extra(&least)), Reverse(touched()))
                    > (running, extra, trains)
    }

    /// Works the quick tree for about so many plays of the tape, ties included.
    pub fn explore(&mut self, scorer: &mut Scorer<'_>, best: &mut Candidate, plays: u64) {
        let problem = self.search.problem;
        let until = scorer.plays + plays;
        let most_nodes = MOST_BYTES / (problem.choices.variables.len() * 4 + 100);
        while scorer.plays < until && self.open.len() < most_nodes && !(self.search.should_stop)() {
            let Some(((bound, ..), Node { ranges, .. })) = self.open.pop_last() else { return };
            if !self.is_promising(&ranges, bound, best) {
                continue;
            }
            best.keep_better(problem.judge(scorer, lowest(&ranges), None));
            // Try every variable, and split on the one that brings both bounds down furthest.
            let mut chosen: Option<(f64, Vec<(i64, Ranges)>)> = None;
            for (variable, &ValueRange { low, high }) in
                ranges.entries().filter(|(_, range)| range.low < range.high)
            {
                let halves = self.search.split(&ranges, variable, low.midpoint(high)).into_iter().flatten();
                let halves = halves.map(|half| (scorer.bound(&half).min(bound), half));
                let halves: Vec<_> =
                    halves.filter(|(bound, half)| self.is_promising(half, *bound, best)).collect();
                let gain = match &halves[..] {
                    [a, b] => (bound - a.0 + 1) as f64 * (bound - b.0 + 1) as f64,
                    _ => f64::INFINITY,
                };
                if chosen.as_ref().is_none_or(|(most, _)| gain > *most) {
                    chosen = Some((gain, halves));
                }
                if gain.is_infinite() || (self.search.should_stop)() {
                    break;
                }
            }
            for (bound, ranges) in chosen.into_iter().flat_map(|(_, halves)| halves) {
                self.push(bound, Node { ranges, prices: None });
            }
        }
    }

    /// Works the Lagrangian tree for about so many iterations. It looks only for higher scores.
    pub fn explore_with(
        &mut self,
        relaxation: &Relaxation<'_>,
        root: &Prices,
        scorer: &mut Scorer<'_>,
        best: &mut Candidate,
        iterations: usize,
    ) {
        let Search { problem, budget, should_stop, .. } = *self.search;
        let mut done = 0;
        while done < iterations && self.bound(best) > best.score() && !should_stop() {
            let Some(((mut bound, ..), Node { ranges, prices })) = self.open.pop_last() else { return };
            let mut prices = prices.as_deref().unwrap_or(root).restarted();
            best.keep_better(problem.judge(scorer, lowest(&ranges), None));
            bound = bound.min(scorer.bound(&ranges));
            done += 1;
            for _ in 0..ITERATIONS_PER_NODE {
                if bound <= best.score() || should_stop() {
                    break;
                }
                let (relaxed, values) = relaxation.iterate(&mut prices, &ranges, budget, best.score());
                best.keep_better(problem.judge(scorer, values, budget));
                bound = bound.min(relaxed);
                done += 1;
            }
            let Some((variable, last_low)) =
                self.most_fractional(&ranges, &prices).filter(|_| bound > best.score())
            else {
                continue;
            };
            let kept = self.open.values().filter(|node| node.prices.is_some()).count();
            let prices = (kept * prices.bytes() < MOST_BYTES).then(|| Arc::new(prices));
            for ranges in self.search.split(&ranges, variable, last_low).into_iter().flatten() {
                self.push(bound, Node { ranges, prices: prices.clone() });
            }
        }
    }

    /// The variable whose train is most evenly divided between early and late, weighted by what it earns,
    /// and where to split it.
    fn most_fractional(&self, ranges: &Ranges, prices: &Prices) -> Option<(VariableId, Value)> {
        let choices = &self.search.problem.choices;
        let splits = ranges.entries().filter(|(_, range)| range.low < range.high).map(
            |(variable, &ValueRange { low, high })| {
                let slots = choices.slot(variable, low)..=choices.slot(variable, high);
                let earns = prices.earnings[slots.clone()].iter().copied().fold(0.0, f64::max);
                let (mut early, mut spread, mut best) = (0.0, 0.0, (0.0, low.midpoint(high)));
                for (value, &usage) in (low..high).zip(&prices.usage[slots]) {
                    early += f64::from(usage);
                    let variance = (early * (1.0 - early)).max(0.0);
                    spread += variance;
                    best = if variance > best.0 { (variance, value) } else { best };
                }
                (spread * earns, variable, best.1)
            },
        );
        splits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, variable, last_low)| (variable, last_low))
    }
}
