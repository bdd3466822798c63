//! A last-train problem, compiled for the solvers.

use std::cmp::Reverse;

use super::choices::{Choices, Gap, Gaps, Values, lowest};
use super::graph::Graph;
use super::tape::{Scorer, Tape};
use super::undecided::{Block, Worth};
use crate::access::{Objective, StationSet, Sweep};
use crate::model::{Connections, Demand, Duration, Network, Passengers, Plan, Rules};

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub sweep: &'a Sweep,
    pub demand: &'a Demand,
    pub rules: &'a Rules,
    /// Solving starts here, and trips that are locked or in no group stay as it has them.
    pub start: &'a Plan,
    pub objective: Objective,
}

impl<'a> Question<'a> {
    /// Tells whether a plan keeps the rule, if there is one, that no journey may be lost.
    pub(super) fn protection(self) -> impl Fn(&Plan) -> bool {
        let today = self.rules.lose_no_journey.then(|| self.sweep.latest(&Plan::default()));
        move |plan| {
            today
                .as_ref()
                .is_none_or(|today| today.gain_over(&self.sweep.latest(plan), self.demand).journeys == 0)
        }
    }

    pub fn network(&self) -> &'a Network {
        self.sweep.network()
    }

    pub fn served(&self, plan: &Plan) -> Passengers {
        self.sweep.latest(plan).score(self.demand).of(self.objective)
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum Unsolvable {
    #[error("these rules cannot all hold:\n  - {}", .0.join("\n  - "))]
    Conflict(Vec<String>),
    #[error("the problem is too large: {0}; use longer steps, shorter windows or fewer trains")]
    TooLarge(String),
    #[error("the search ended before it found a plan that loses no journey; give it more time")]
    NoPlanYet,
}

/// How good a plan is: by score, then fewest extra minutes, fewest trains touched and least movement.
pub(super) type Merit = (i64, Reverse<Duration>, Reverse<usize>, Reverse<i64>);

/// A legal plan.
#[derive(Clone)]
pub(super) struct Candidate {
    pub values: Values,
    pub merit: Merit,
}

impl Candidate {
    /// Negative if it loses a protected journey.
    pub fn score(&self) -> i64 {
        self.merit.0
    }

    pub fn keep_better(&mut self, other: Self) {
        if other.merit > self.merit {
            *self = other;
        }
    }
}

/// Each takes 192 bytes.
const MOST_NODES_OF_ALL_BLOCKS: usize = 40_000_000;

pub struct Problem<'a> {
    pub(super) question: Question<'a>,
    pub(super) choices: Choices,
    pub(super) graph: Graph,
    pub(super) blocks: Vec<Block>,
    pub(super) tape: Tape,
    /// The last-train connections, as gaps that the search likes to keep.
    pub(super) connections: Gaps,
    /// Scores count in this many passengers, the largest amount that divides every row.
    pub(super) unit: Passengers,
    pub(super) penalty: i64,
    /// The journeys that every plan serves.
    pub(super) settled: Worth,
    /// How many journeys must not be lost.
    pub(super) protected: i64,
}

impl<'a> Problem<'a> {
    pub fn new(question: Question<'a>) -> Result<Self, Unsolvable> {
        let Question { sweep, demand, rules, start, objective } = question;
        let network = question.network();
        let choices = Choices::new(network, rules, start)?;
        let cheapest = choices.extra(&lowest(&choices.ranges));
        if let Some(budget) = rules.budget.filter(|&budget| budget < cheapest) {
            return Err(Unsolvable::Conflict(vec![
                format!("the budget is {}", budget.as_extra()),
                format!("locked trains, windows and kept connections need at least {}", cheapest.as_extra()),
            ]));
        }

        // Most of a whole day's demand needs no train that can move, and so no place in the graph.
        let sure = sweep.latest_without(
            &choices.fixed,
            choices.movers.iter().flat_map(|mover| mover.trips.iter().copied()),
        );
        let (mut starts, mut unit, mut total) = (Vec::new(), 0, 0);
        demand.for_each_row(network, |row| {
            if starts.last() != Some(&(row.origin, row.time)) && !sure.serves(&row) {
                starts.push((row.origin, row.time));
            }
            unit = greatest_common_divisor(objective.worth(&row).thousandths(), unit);
            total += objective.worth(&row).thousandths();
        });
        starts.sort_unstable();
        starts.dedup();
        let unit = unit.max(1);
        let penalty = total / unit + 1;
        let graph = Graph::new(network, rules, &choices, &starts)?;

        let block_count = network.stations.len().div_ceil(StationSet::CAPACITY);
        if graph.nodes.len() * block_count > MOST_NODES_OF_ALL_BLOCKS {
            return Err(Unsolvable::TooLarge("there are too many choices for so many stations".to_string()));
        }
        let mut blocks: Vec<Block> = (0..block_count).map(|index| Block::new(&graph, index)).collect();
        let today = rules.lose_no_journey.then(|| sweep.latest(&Plan::default()));
        let (mut settled, mut protected) = (Worth::default(), 0);
        demand.for_each_row(network, |row| {
            let is_protected = today.as_ref().is_some_and(|today| today.serves(&row));
            let worth =
                Worth { units: objective.worth(&row).thousandths() / unit, protected: is_protected.into() };
            protected += worth.protected;
            if sure.serves(&row) {
                return settled += worth;
            }
            for block in blocks.iter_mut().filter(|_| worth != Worth::default()) {
                if block
                    .member(row.destination)
                    .is_some_and(|member| block.add(graph.starts[&(row.origin, row.time)], member, worth))
                {
                    settled += worth;
                }
            }
        });
        if penalty.checked_mul(protected + 1).is_none_or(|most| most > i64::MAX / 4) {
            return Err(Unsolvable::TooLarge(
                "there is too much demand to protect every journey".to_string(),
            ));
        }
        let mut tape = Tape::new(&choices);
        tape.settled = settled.with(penalty) - protected * penalty;
        for block in &mut blocks {
            block.trace(&graph);
            tape.add_block(&choices, &graph, block, penalty);
        }
        tape.reuse_registers();
        let connections = connection_gaps(network, &choices);
        let unit = Passengers::from_thousandths(unit);
        Ok(Self { question, choices, graph, blocks, tape, connections, unit, penalty, settled, protected })
    }

    pub(super) fn scorer(&self) -> Scorer<'_> {
        Scorer::new(&self.tape, &self.choices)
    }

    /// A function that scores plans as the solvers do; each is first moved to the nearest legal one.
    #[cfg(any(test, feature = "internals"))]
    pub fn plan_scorer(&self) -> impl FnMut(&Plan) -> Passengers {
        let mut scorer = self.scorer();
        move |plan| {
            self.passengers(scorer.score(&self.choices.legalised(self.choices.values_near(plan), None)))
        }
    }

    /// `None` for a plan that is not one of the problem's legal choices.
    pub(super) fn served(&self, scorer: &mut Scorer<'_>, plan: &Plan) -> Option<Passengers> {
        let values = self.choices.legalised(self.choices.values_near(plan), None);
        (self.choices.plan(&values) == *plan).then(|| self.passengers(scorer.score(&values)))
    }

    pub(super) fn candidate(&self, values: Values, score: i64) -> Candidate {
        let choices = &self.choices;
        let movement =
            values.ids().map(|variable| i64::from(choices.delay(&values, variable).seconds().abs())).sum();
        let merit = (
            score,
            Reverse(choices.extra(&values)),
            Reverse(choices.trains_touched(&values)),
            Reverse(movement),
        );
        Candidate { values, merit }
    }

    /// Makes values legal, and scores them.
    pub(super) fn judge(
        &self,
        scorer: &mut Scorer<'_>,
        values: Values,
        budget: Option<Duration>,
    ) -> Candidate {
        let values = self.choices.legalised(values, budget);
        let score = scorer.score(&values);
        self.candidate(values, score)
    }

    /// The demand served, leaving aside any penalty in the score.
    pub(super) fn passengers(&self, score: i64) -> Passengers {
        Passengers::from_thousandths(score.rem_euclid(self.penalty) * self.unit.thousandths())
    }

    pub(super) fn total(&self) -> Passengers {
        self.passengers(self.penalty - 1)
    }
}

pub(super) fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 || a == b { a } else { greatest_common_divisor(b, a % b) }
}

fn connection_gaps(network: &Network, choices: &Choices) -> Gaps {
    let connections = Connections::new(network).under(network, &choices.fixed);
    let gaps = connections.into_iter().flatten().map(|connection| {
        let [earlier, later] = connection.calls.events().map(|event| choices.variable_at(event));
        Gap { earlier, later, least: -connection.slack(), limit: None }
    });
    let span = |variable| [choices.ranges[variable].0, choices.ranges[variable].1];
    let depends_on_plan = |gap: &Gap| {
        let ([earliest, latest], [low, high]) = (span(gap.earlier), span(gap.later));
        gap.earlier != gap.later
            && choices.least_later(*gap, earliest) <= high.into()
            && choices.least_later(*gap, latest) > low.into()
    };
    choices.index(gaps.filter(depends_on_plan).collect())
}
