//! The two ways to optimise: the paper's, and everything that we have.

use std::time::{Duration as WallTime, Instant};

use super::anneal::Search;
use super::branch::Tree;
use super::referee::Referee;
use super::run::{Goal, Method, Outcome, Progress, Run, Settings};
use super::ties::break_ties;
use super::weigh::Weighing;
use crate::model::{Duration, Plan};
use crate::solve::lagrangian::Relaxation;
use crate::solve::problem::{Candidate, Mover, Problem, Question, Ranges, Unsolvable};
use crate::solve::watch::{Watch, should_stop};

/// The work of the first round in annealing, the quick tree and the relaxation. It doubles in each
/// of the next three rounds.
const MOVES_PER_CHOICE: usize = 25;
const PLAYS_PER_ROUND: u64 = 2000;
const FORKS_PER_ROUND: usize = 250_000_000;

/// Each of its nodes tries every variable.
const MOST_OFFERS_IN_QUICK_TREE: usize = 64;
/// Once the score is proven, this much more work goes into finding the cheapest plan that reaches it.
const PLAYS_ON_TIES: u64 = 20_000;

/// The shares of the time limit in which the most served is sought, before ties are broken or delay is weighed.
const SHARE_BEFORE_TIES: f64 = 0.96;
const SHARE_BEFORE_WEIGHING: f64 = 0.25;
/// Keeps a share of any limit within what a duration holds.
const LONGEST_LIMIT: WallTime = WallTime::from_secs(u32::MAX as u64);

/// However it is stopped, it returns the best legal plan that it has seen.
pub fn optimize(
    question: Question<'_>,
    settings: Settings,
    watch: Watch<'_, Progress>,
) -> Result<Outcome, Unsolvable> {
    let (started, rules) = (Instant::now(), question.rules);
    let start = &question.start.clone().on(question.sweep.network());
    let problem = &Problem::new(Question { start, ..question })?;
    let (choices, budget) = (&problem.choices, rules.budget);
    let share = if rules.delay_worth.is_some() { SHARE_BEFORE_WEIGHING } else { SHARE_BEFORE_TIES };
    let [stops_first, stops] = [share, 1.0].map(|share| {
        let time_limit = settings.time_limit.map(|limit| limit.min(LONGEST_LIMIT).mul_f64(share));
        move || should_stop(watch.cancel, started, time_limit)
    });
    let (search, mut scorer) = (Search::new(problem, &stops_first), problem.scorer());
    let mut ranges = choices.ranges.clone();
    // This cannot fail: the problem has checked that its cheapest plan is within the budget.
    choices.narrow(&mut ranges, Vec::new(), budget);
    let first = problem.judge(&mut scorer, choices.values_near(question.start), budget);
    let goal = if rules.delay_worth.is_some() { Goal::Unweighed(first.score()) } else { Goal::MostServed };
    let mut run = Run { problem, watch, started, best: first.clone(), bound: i64::MAX, iterations: 0, goal };
    run.report(scorer.bound(&ranges));
    match settings.method {
        Method::Best => run_best(&mut run, &search, ranges.clone(), settings),
        Method::Lagrangian => run_lagrangian(&mut run, &search, &ranges, settings),
    }
    run.best = search.descend(&mut scorer, run.best, true);
    let search = Search::new(problem, &stops);
    match rules.delay_worth {
        Some(worth) => run_weighing(&mut run, &search, &ranges, first, worth, settings),
        None if settings.leaves_ties => {}
        None => run.best = break_ties(&search, &ranges, run.is_proven(), run.best),
    }
    run.finish()
}

/// Starts from the best of three plans: the first, the published one, and the one that serves the most.
fn run_weighing(
    run: &mut Run<'_>,
    search: &Search<'_>,
    ranges: &Ranges,
    first: Candidate,
    worth: Duration,
    settings: Settings,
) {
    let mut weighing = Weighing::new(search, Referee::new(search.problem, Some(worth), first), settings.seed);
    weighing.offer(search.problem.choices.values_near(&Plan::default()));
    weighing.offer(run.best.values.clone());
    let is_proven = weighing.enumerate(ranges);
    run.goal = Goal::Weighed { is_proven };
    for round in 0.. {
        run.best = weighing.referee.best.clone();
        run.report(run.bound);
        if is_proven || weighing.has_settled() || (search.should_stop)() || settings.iterations == Some(round)
        {
            return;
        }
        weighing.round(worth);
    }
}

fn goes_on(run: &Run<'_>, search: &Search<'_>, settings: Settings) -> bool {
    !run.is_proven()
        && !(search.should_stop)()
        && settings.iterations.is_none_or(|most| run.iterations < most)
}

/// Each iteration's trajectories are also a plan, which gives the bound on the other side.
fn run_lagrangian(run: &mut Run<'_>, search: &Search<'_>, ranges: &Ranges, settings: Settings) {
    let relaxation = Relaxation::new(search.problem, search.should_stop);
    let (mut prices, mut scorer) = (relaxation.first_prices(), search.problem.scorer());
    while goes_on(run, search, settings) && !prices.has_settled() {
        let (bound, values) = relaxation.iterate(&mut prices, ranges, search.budget, run.best.score());
        run.best.keep_better(search.problem.judge(&mut scorer, values, search.budget));
        run.iterations += 1;
        run.report(bound);
    }
}

/// Every share of effort here is counted in work and not in time, so a run can be repeated exactly.
fn run_best(run: &mut Run<'_>, search: &Search<'_>, ranges: Ranges, settings: Settings) {
    let problem = search.problem;
    let mut scorer = problem.scorer();
    let favourites = &search.appraise_all(&run.best, false);
    let search = &Search { favourites, ..*search };
    run.best = search.fill(&mut scorer, run.best.clone());
    run.report(run.bound);
    // A budget ties every train to every other, which makes good plans harder to find.
    let moves_per_choice = MOVES_PER_CHOICE * if search.budget.is_some() { 3 } else { 1 };
    let shifting = Search { tries_holds: false, ..*search };
    let has_holds = problem.choices.movers.iter().any(|mover| !mover.chains.is_empty());
    let mut latest = run.best.values.clone();
    for variable in problem.choices.movers.iter().flat_map(Mover::variables) {
        latest[variable] = ranges[variable].high;
    }
    run.best.keep_better(problem.judge(&mut scorer, latest, search.budget));
    run.best = shifting.descend(&mut scorer, run.best.clone(), false);
    if has_holds {
        run.best = shifting.anneal(&run.best, problem.choices.movers.len() * moves_per_choice, settings.seed);
        run.report(run.bound);
        run.best = search.descend(&mut scorer, run.best.clone(), false);
    }
    run.report(run.bound);
    let mut quick_tree = Tree::new(search, ranges.clone(), run.bound);
    let mut relaxed = None;
    let mut strong_tree = None;
    while goes_on(run, search, settings) {
        let effort = 1 << run.iterations.min(3);
        let seed = settings.seed.wrapping_mul(1_000_003).wrapping_add(run.iterations);
        run.best = search.anneal(&run.best, problem.choices.search_size() * moves_per_choice * effort, seed);
        run.iterations += 1;
        run.report(run.bound);
        // The quick tree earns its turn for as long as its bound is the best one.
        if quick_tree.bound(&run.best) <= run.bound
            && problem.choices.spares.offers.len() <= MOST_OFFERS_IN_QUICK_TREE
        {
            quick_tree.explore(&mut scorer, &mut run.best, PLAYS_PER_ROUND * effort as u64);
            run.report(quick_tree.bound(&run.best));
        }
        if run.is_proven() || (search.should_stop)() {
            continue;
        }
        let (relaxation, prices) = relaxed.get_or_insert_with(|| {
            let relaxation = Relaxation::new(problem, search.should_stop);
            let prices = relaxation.first_prices();
            (relaxation, prices)
        });

        let iterations = (FORKS_PER_ROUND * effort / relaxation.forks().max(1)).clamp(10, 1000 * effort);
        for _ in 0..iterations {
            if prices.has_settled() || run.is_proven() || (search.should_stop)() {
                break;
            }
            let (bound, values) = relaxation.iterate(prices, &ranges, search.budget, run.best.score());
            run.best.keep_better(problem.judge(&mut scorer, values, search.budget));
            run.report(bound);
        }
        // The relaxation sees the whole network at once, so its plan lies where local search may not go.
        let consensus = search.judge(&mut scorer, prices.consensus(&problem.choices, &ranges));
        let mut polished = search.descend(&mut scorer, consensus, false);
        search.recombine(&mut scorer, &mut run.best, &polished.values);
        search.recombine(&mut scorer, &mut polished, &run.best.values);
        run.best.keep_better(polished);
        run.report(run.bound);
        if prices.has_settled() {
            let tree = strong_tree.get_or_insert_with(|| Tree::new(search, ranges.clone(), run.bound));
            tree.explore_with(relaxation, prices, &mut scorer, &mut run.best, iterations);
            run.report(tree.bound(&run.best));
        }
    }
    if run.is_proven() && problem.choices.spares.offers.len() <= MOST_OFFERS_IN_QUICK_TREE {
        quick_tree.explore(&mut scorer, &mut run.best, PLAYS_ON_TIES);
    }
}
