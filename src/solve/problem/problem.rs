//! A last-train problem, compiled for the solvers.

use std::cmp::Reverse;

use super::candidate::{Candidate, Merit};
use super::choices::{Choices, lowest};
use super::graph::Graph;
use super::question::Question;
use super::tape::{Scorer, Tape};
use super::undecided::{Block, Worth};
use super::unsolvable::Unsolvable;
use super::variable::{Gap, Gaps, Values};
use crate::access::StationSet;
use crate::model::{Connections, Duration, Network, Passengers, Plan};

/// Each takes 192 bytes.
const MOST_NODES_OF_ALL_BLOCKS: usize = 40_000_000;

pub struct Problem<'a> {
    pub(in crate::solve) question: Question<'a>,
    pub(in crate::solve) choices: Choices,
    pub(in crate::solve) graph: Graph,
    pub(in crate::solve) blocks: Vec<Block>,
    pub(in crate::solve) tape: Tape,
    /// The last-train connections, as gaps that the search likes to keep.
    pub(in crate::solve) connections: Gaps,
    /// Scores count in this many passengers, the largest amount that divides every row.
    pub(in crate::solve) unit: Passengers,
    pub(in crate::solve) penalty: i64,
    /// The journeys that every plan serves.
    pub(in crate::solve) settled: Worth,
    /// How many journeys must not be lost.
    pub(in crate::solve) protected: i64,
}

impl<'a> Problem<'a> {
    pub fn new(question: Question<'a>) -> Result<Self, Unsolvable> {
        let Question { sweep, rules, start, .. } = question;
        let mut choices = Choices::new(question.network(), rules, start)?;
        let allowance = rules.extra_running - start.extra_running();
        if rules.extra_running > Duration::ZERO && allowance > Duration::ZERO {
            choices.offer_trains(sweep.network(), rules, allowance)?;
        }
        Self::with_choices(question, choices)
    }

    pub(in crate::solve) fn with_choices(
        question: Question<'a>,
        choices: Choices,
    ) -> Result<Self, Unsolvable> {
        let Question { sweep, demand, rules, objective, .. } = question;
        let network = question.network();
        let cheapest = choices.extra(&lowest(&choices.ranges));
        if let Some(budget) = rules.budget.filter(|&budget| budget < cheapest) {
            return Err(Unsolvable::Conflict(vec![
                format!("the budget is {}", budget.as_extra()),
                format!("locked trains, windows and kept connections need at least {}", cheapest.as_extra()),
            ]));
        }

        // Most of a whole day's demand needs no train that can move, and so no place in the graph.
        let sure = sweep.latest_without(&choices.fixed, choices.moving_trips());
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
        let (with_spares, fixed) = match &choices.spares.networks {
            Some((_, all)) => (all, choices.fixed.retimings()),
            None => (network, choices.fixed.clone()),
        };
        let graph = Graph::new(with_spares, rules, &choices, &fixed, &starts)?;

        let block_count = network.stations.len().div_ceil(StationSet::CAPACITY);
        if graph.nodes.len() * block_count > MOST_NODES_OF_ALL_BLOCKS {
            return Err(Unsolvable::TooLarge("there are too many choices for so many stations".to_string()));
        }
        let mut blocks: Vec<Block> =
            (0..block_count).map(|index| Block::new(&graph, &with_spares.links, index)).collect();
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
            tape.add_block(&graph, block, penalty);
        }
        tape.reuse_registers();
        let connections = connection_gaps(network, &choices);
        let unit = Passengers::from_thousandths(unit);
        Ok(Self { question, choices, graph, blocks, tape, connections, unit, penalty, settled, protected })
    }

    pub(in crate::solve) fn scorer(&self) -> Scorer<'_> {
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
    pub(in crate::solve) fn served(&self, scorer: &mut Scorer<'_>, plan: &Plan) -> Option<Passengers> {
        let values = self.choices.legalised(self.choices.values_near(plan), None);
        (self.choices.plan(&values) == *plan).then(|| self.passengers(scorer.score(&values)))
    }

    pub(in crate::solve) fn candidate(&self, values: Values, score: i64) -> Candidate {
        let choices = &self.choices;
        let movement =
            values.ids().map(|variable| i64::from(choices.delay(&values, variable).seconds().abs())).sum();
        let merit = Merit {
            score,
            running: Reverse(choices.running(&values)),
            extra: Reverse(choices.extra(&values)),
            trains: Reverse(choices.trains_touched(&values)),
            movement: Reverse(movement),
        };
        Candidate { values, merit }
    }

    /// Makes values legal, and scores them.
    pub(in crate::solve) fn judge(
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
    pub(in crate::solve) fn passengers(&self, score: i64) -> Passengers {
        Passengers::from_thousandths(score.rem_euclid(self.penalty) * self.unit.thousandths())
    }

    pub(in crate::solve) fn total(&self) -> Passengers {
        self.passengers(self.penalty - 1)
    }
}

pub fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 || a == b { a } else { greatest_common_divisor(b, a % b) }
}

fn connection_gaps(network: &Network, choices: &Choices) -> Gaps {
    let connections = Connections::new(network).under(network, &choices.fixed);
    let gaps = connections.into_iter().flatten().map(|connection| {
        let [earlier, later] = connection.calls.events().map(|event| choices.variable_at(event));
        Gap { earlier, later, least: -connection.slack(), limit: None }
    });
    let span = |variable| [choices.ranges[variable].low, choices.ranges[variable].high];
    let depends_on_plan = |gap: &Gap| {
        let ([earliest, latest], [low, high]) = (span(gap.earlier), span(gap.later));
        gap.earlier != gap.later
            && choices.least_later(*gap, earliest) <= high.into()
            && choices.least_later(*gap, latest) > low.into()
    };
    choices.index(gaps.filter(depends_on_plan).collect())
}
