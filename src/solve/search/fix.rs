//! The smallest legal change that makes one connection.
//!
//! For each time at which the arriving train might come, the gaps say exactly which trains must go
//! earlier and which later, so trying each such time finds the least movement in all.

use crate::model::{CallId, Duration, Event, KeptConnection, Moment, Plan, Towards, TripId};
use crate::solve::problem::{Choices, Question, Unsolvable, Values};

/// The question's plan should be legal. Of equal changes, one that makes the connecting train wait wins.
pub fn fix(question: Question<'_>, connection: KeptConnection) -> Result<Plan, Unsolvable> {
    let rules = question.rules;
    let choices = &Choices::keeping(question.network(), rules, question.start, Some(connection))?;
    let [feeder, _] = connection.events().map(|event| choices.variable_at(event));
    let start = choices.values_near(question.start);
    let is_unseen = |trip: TripId| {
        let step = rules
            .group_of(trip)
            .map(|group| &rules.groups[group])
            .filter(|group| !group.locked)
            .map(|group| group.window.step);
        let is_odd = |(call, wait): (CallId, Duration)| {
            step.is_some_and(|step| {
                step * wait.steps_of(step) != wait
                    || choices.variable_at(Event { trip, call, moment: Moment::Departure })
                        == choices.variable_at(Event { trip, call, moment: Moment::Arrival })
            })
        };
        question.start.of(trip).holds().any(is_odd)
    };
    if let Some(trip) = question.start.iter().map(|(trip, _)| trip).find(|&trip| is_unseen(trip)) {
        return Err(Unsolvable::Conflict(vec![
            format!("{} keeps its hold", question.network().trip_name(trip)),
            "only last trains are held, at interchanges and by whole steps".to_string(),
        ]));
    }
    let arriving_by = |latest| {
        let mut ranges = choices.ranges.clone();
        ranges[feeder].high = latest;
        choices.narrow(&mut ranges, vec![feeder], None).then(|| {
            let mut values: Values = start
                .iter()
                .zip(ranges.iter())
                .map(|(&value, range)| value.clamp(range.low, range.high))
                .collect();
            choices.take_along(&mut values, &mut choices.variables.ids().collect(), Towards::Later);
            choices.plan(&values)
        })
    };
    let mut plans: Vec<Plan> =
        (choices.ranges[feeder].low..=start[feeder]).rev().filter_map(arriving_by).collect();
    plans.sort_by_cached_key(|plan| movement(question, plan));

    let loses_none = question.protection();
    let found = plans.into_iter().find(|plan| {
        rules.budget.is_none_or(|budget| question.rules.extra(question.network(), plan) <= budget)
            && loses_none(plan)
    });
    found.map(|plan| plan.settled(question.sweep.network())).ok_or_else(|| {
        let wanted = format!(
            "the connection from {} is to be made, with no other train giving way",
            connection.describe(question.network())
        );
        let budget = rules.budget.map(|budget| format!("the budget is {}", budget.as_extra()));
        let protection =
            rules.lose_no_journey.then(|| "no journey that is served today may be lost".to_string());
        Unsolvable::Conflict([Some(wanted), budget, protection].into_iter().flatten().collect())
    })
}

/// How far the starts or finishes of the groups and added trains move from the question's plan, summed.
pub fn movement(question: Question<'_>, plan: &Plan) -> Duration {
    let moved = |&trip: &TripId| {
        let (new, old) = (plan.of(trip), question.start.of(trip));
        [new.shift - old.shift, new.finish_delay() - old.finish_delay()].map(Duration::abs)
    };
    let added = question.start.service().added_trips(question.sweep.network()).map(|trip| moved(&trip)[0]);
    question
        .rules
        .groups
        .iter()
        .filter_map(|group| group.trips.iter().flat_map(moved).max())
        .chain(added)
        .sum()
}
