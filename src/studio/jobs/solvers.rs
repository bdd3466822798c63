//! The optimiser and the trade-off curve, as they run in the background.

use std::time::Duration as WallTime;

use super::robust::RobustSolver;
use super::sync::Synchroniser;
use super::task::Task;
use crate::model::Rules;
use crate::solve::{Outcome, Progress, Settings, TradeOff, Unsolvable, optimize, trade_off};
use crate::studio::document::{Document, Found, Snapshot};

pub struct Solver {
    pub settings: Settings,
    pub sync: Synchroniser,
    pub robust: RobustSolver,
    pub task: Option<Task<Result<Outcome, Unsolvable>, Progress>>,
    /// The bounds of the running or last run, wherever they changed.
    pub progress: Vec<Progress>,
    /// What that run was asked.
    asked: Option<Snapshot>,
    pub error: Option<String>,
    /// The rules of the latest run of either kind, which are those that an error is about.
    error_under: Option<Rules>,
    pub was_stopped: bool,
    curve_task: Option<Task<Result<TradeOff, Unsolvable>, TradeOff>>,
    pub curve: TradeOff,
    curve_asked: Option<Snapshot>,
}

impl Solver {
    pub fn new(seed: u64) -> Self {
        let mut sync = Synchroniser::default();
        sync.schedule.seed = seed;
        let mut robust = RobustSolver::default();
        robust.settings.seed = seed;
        Self {
            robust,
            sync,
            settings: Settings { time_limit: Some(WallTime::from_secs(10)), seed, ..Settings::default() },
            task: None,
            progress: Vec::new(),
            asked: None,
            error: None,
            error_under: None,
            was_stopped: false,
            curve_task: None,
            curve: TradeOff::default(),
            curve_asked: None,
        }
    }

    pub fn is_optimizing(&self) -> bool {
        self.task.is_some()
    }

    pub fn is_tracing(&self) -> bool {
        self.curve_task.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.is_optimizing() || self.is_tracing() || self.sync.is_running() || self.robust.is_running()
    }

    /// Whether the rules have changed since the last run, so that its bound no longer holds.
    pub fn is_outdated(&self, document: &Document) -> bool {
        self.asked.as_ref().is_some_and(|asked| asked.rules != *document.rules())
    }

    /// The curve covers every budget, so it outlives a change of that one rule.
    pub fn is_curve_outdated(&self, document: &Document) -> bool {
        let rules = document.rules();
        self.curve_asked
            .as_ref()
            .is_some_and(|asked| Rules { budget: rules.budget, ..asked.rules.clone() } != *rules)
    }

    /// Whether the last run ended with the score that it started from.
    pub fn found_nothing_better(&self) -> bool {
        self.progress
            .first()
            .zip(self.progress.last())
            .is_some_and(|(first, last)| first.served == last.served)
    }

    pub fn optimize(&mut self, ctx: &egui::Context, document: &Document) {
        let (asked, settings) = (document.snapshot(), self.settings);
        (self.asked, self.error, self.progress) = (Some(asked.clone()), None, Vec::new());
        (self.error_under, self.was_stopped) = (Some(asked.rules.clone()), false);
        self.task = Some(Task::spawn(ctx, move |watch| optimize(asked.question(), settings, watch)));
    }

    pub fn trace(&mut self, ctx: &egui::Context, document: &Document) {
        let (asked, seed) = (document.snapshot(), self.settings.seed);
        (self.curve_asked, self.error, self.curve) = (Some(asked.clone()), None, TradeOff::default());
        self.error_under = Some(asked.rules.clone());
        self.curve_task = Some(Task::spawn(ctx, move |watch| trade_off(asked.question(), seed, watch)));
    }

    pub fn stop(&mut self) {
        self.was_stopped |= self.is_optimizing();
        self.sync.stop();
        self.robust.stop();
        self.task.iter().for_each(Task::stop);
        self.curve_task.iter().for_each(Task::stop);
    }

    /// Takes in what the threads have sent. Results for another network, demand or objective are
    /// dropped, and a finished plan waits until the planner has let go of any train.
    pub fn poll(&mut self, document: &Document) -> Option<Found> {
        // Only one solver runs at a time.
        let mut found = self.sync.poll(document).or(self.robust.poll(document));
        let now = document.snapshot();
        if self.asked.take_if(|asked| !asked.scores_like(&now)).is_some() {
            (self.task, self.progress, self.error) = (None, Vec::new(), None);
        }
        if self.curve_asked.take_if(|asked| !asked.scores_like(&now)).is_some() {
            (self.curve_task, self.curve, self.error) = (None, TradeOff::default(), None);
        }
        if self.error_under.take_if(|rules| *rules != now.rules).is_some() {
            self.error = None;
        }

        let updates: Vec<Progress> = self.task.iter().flat_map(Task::updates).collect();
        updates.into_iter().for_each(|progress| self.note(progress));
        match if document.history.is_open() { None } else { Task::take_result(&mut self.task) } {
            Some(Ok(Ok(outcome))) => {
                self.note(outcome.after);
                found = self.asked.as_ref().map(|asked| asked.answer("The optimiser's plan", outcome.plan));
            }
            Some(Ok(Err(unsolvable))) => self.error = Some(unsolvable.to_string()),
            Some(Err(fault)) => self.error = Some(fault),
            None => {}
        }

        if let Some(curve) = self.curve_task.iter().flat_map(Task::updates).last() {
            self.curve = curve;
        }
        match Task::take_result(&mut self.curve_task) {
            Some(Ok(Ok(curve))) => self.curve = curve,
            Some(Ok(Err(unsolvable))) => self.error = Some(unsolvable.to_string()),
            Some(Err(fault)) => self.error = Some(fault),
            None => {}
        }
        found
    }

    /// Of a stretch in which nothing changes, only the ends are kept.
    fn note(&mut self, progress: Progress) {
        let is_same = |old: &Progress| (old.served, old.bound) == (progress.served, progress.bound);
        if self.progress.last_chunk::<2>().is_some_and(|last| last.iter().all(is_same)) {
            self.progress.pop();
        }
        self.progress.push(progress);
    }
}
