//! Judges plans by their delay to others as well. That takes everyone's earliest arrival, a hundred times
//! the work of a score, so a plan is priced only if it could win.

use std::cell::LazyCell;
use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::access::Others;
use crate::model::{Duration, Plan};
use crate::solve::problem::{Candidate, Merit, Problem, Values};

/// What laying out any plan takes, in hops' worth of work.
const LEAST_WORK: usize = 2000;
const WORK_PER_TRIP_BUILT: usize = 200;
const MOST_REMEMBERED: usize = 50_000;

pub struct Referee<'a> {
    problem: &'a Problem<'a>,
    /// With none, delay only breaks ties.
    worth: Option<Duration>,
    others: LazyCell<Others<'a>, Box<dyn FnOnce() -> Others<'a> + 'a>>,
    known: FxHashMap<Values, i64>,
    pub best: Candidate,
    /// In hops' worth.
    pub work_done: usize,
}

impl<'a> Referee<'a> {
    pub fn new(problem: &'a Problem<'a>, worth: Option<Duration>, best: Candidate) -> Self {
        let question = problem.question;
        let others = Box::new(move || Others::new(question.sweep, question.demand, &Plan::default()));
        Self {
            problem,
            worth,
            others: LazyCell::new(others),
            known: FxHashMap::default(),
            best,
            work_done: 0,
        }
    }

    pub fn work_per_plan(&self) -> usize {
        let (network, has_spares) =
            (self.problem.question.network(), !self.problem.choices.spares.offers.is_empty());
        // A plan with spares first needs a network of its own.
        let building = if has_spares { network.trips.len() * WORK_PER_TRIP_BUILT + LEAST_WORK } else { 0 };
        self.others.work() + LEAST_WORK + building
    }

    pub fn knows(&self, values: &Values) -> bool {
        self.known.contains_key(values)
    }

    /// In thousandths of a passenger times seconds.
    pub fn delay(&mut self, values: &Values) -> i64 {
        if let Some(&delay) = self.known.get(values) {
            return delay;
        }
        let delay = self.others.delay(&self.problem.choices.plan(values)).exactly();
        self.work_done += self.work_per_plan();
        if self.known.len() < MOST_REMEMBERED {
            self.known.insert(values.clone(), delay);
        }
        delay
    }

    /// Keeps it if it is the best so far, and says so.
    pub fn offer(&mut self, candidate: Candidate) -> bool {
        let best = self.best.clone();
        let is_better = candidate.values != best.values
            && match self.worth {
                Some(worth) => self.balance(&candidate, worth) > self.balance(&best, worth),
                None => self.wins_tie(&candidate, &best),
            };
        if is_better {
            self.best = candidate;
        }
        is_better
    }

    /// No gain makes up for a protected journey.
    fn balance(&mut self, candidate: &Candidate, worth: Duration) -> (i64, i128, Merit) {
        let served = i128::from(self.problem.passengers(candidate.score()).thousandths());
        let net = served * i128::from(worth.seconds()) - i128::from(self.delay(&candidate.values));
        (candidate.score().div_euclid(self.problem.penalty), net, candidate.merit)
    }

    fn wins_tie(&mut self, candidate: &Candidate, best: &Candidate) -> bool {
        let [ours, theirs] = [candidate, best].map(|own| self.before_delay(own.merit));
        if ours != theirs {
            return ours > theirs;
        }
        // No train is moved just to bring arrivals forward.
        let to_beat = (Reverse(self.delay(&best.values).max(0)), best.merit);
        (Reverse(0), candidate.merit) > to_beat
            && (Reverse(self.delay(&candidate.values).max(0)), candidate.merit) > to_beat
    }

    /// What counts before delay in a tie. With no gap rule that is all that earlier releases counted.
    pub fn before_delay(&self, merit: Merit) -> Merit {
        let merit = Merit { movement: Reverse(0), ..merit };
        match self.problem.question.rules.max_gap_increase {
            Some(_) => Merit { extra: Reverse(Duration::ZERO), trains: Reverse(0), ..merit },
            None => merit,
        }
    }
}
