//! The optimiser and the trade-off curve, as they run in the background.

use super::run::SolverRun;
use crate::model::Rules;
use crate::planner::{OptimizeRequest, Outcome, Progress, Scenario, TradeOff};
use crate::studio::document::{Document, PreviewKind, SolvedPlan};

#[derive(Default)]
pub struct Optimiser {
    pub request: OptimizeRequest,
    pub run: SolverRun<Outcome, Progress>,
    /// The bounds of the running or last run, wherever they changed.
    pub progress: Vec<Progress>,
    pub was_stopped: bool,
    pub curve_run: SolverRun<TradeOff, TradeOff>,
    pub curve: TradeOff,
}

impl Optimiser {
    /// Of the latest run of either kind.
    pub fn error(&self) -> Option<&String> {
        self.run.error.as_ref().or(self.curve_run.error.as_ref())
    }

    /// Whether the rules have changed since the last run, so that its bound no longer holds.
    pub fn is_outdated(&self, document: &Document) -> bool {
        self.run.asked.as_ref().is_some_and(|asked| asked.rules != *document.rules())
    }

    /// The curve covers every budget, so it outlives a change of that one rule.
    pub fn is_curve_outdated(&self, document: &Document) -> bool {
        let (asked, rules) = (self.curve_run.asked.as_ref(), document.rules());
        asked.is_some_and(|asked| Rules { budget: rules.budget, ..asked.rules.clone() } != *rules)
    }

    pub fn optimize(&mut self, ctx: &egui::Context, document: &Document) {
        let request = self.request;
        (self.progress, self.was_stopped, self.curve_run.error) = (Vec::new(), false, None);
        self.run.start(ctx, document, move |scenario, watch| scenario.optimize(&request, watch));
    }

    pub fn find_trade_off(&mut self, ctx: &egui::Context, document: &Document) {
        let seed = self.request.seed;
        (self.curve, self.run.error) = (TradeOff::default(), None);
        self.curve_run.start(ctx, document, move |scenario, watch| scenario.trade_off(seed, watch));
    }

    pub(super) fn stop(&mut self) {
        self.was_stopped |= self.run.is_running();
        self.run.stop();
        self.curve_run.stop();
    }

    pub(super) fn poll(&mut self, document: &Document, now: &Scenario) -> Option<SolvedPlan> {
        if self.run.drop_if_obsolete(now) {
            self.progress.clear();
        }
        if self.curve_run.drop_if_obsolete(now) {
            self.curve = TradeOff::default();
        }
        // An error is about the rules that it was found under.
        for (asked, error) in
            [(&self.run.asked, &mut self.run.error), (&self.curve_run.asked, &mut self.curve_run.error)]
        {
            if asked.as_ref().is_some_and(|asked| asked.rules != now.rules) {
                *error = None;
            }
        }
        let newest = self.curve_run.updates().pop();
        if let Some(curve) = self.curve_run.take_result(document).or(newest) {
            self.curve = curve;
        }
        for progress in self.run.updates() {
            self.note(progress);
        }
        let outcome = self.run.take_result(document)?;
        self.note(outcome.after);
        Some(self.run.solved(PreviewKind::Optimized, outcome.plan))
    }

    /// Whether the last run ended with the score that it started from.
    pub fn found_nothing_better(&self) -> bool {
        self.progress
            .first()
            .zip(self.progress.last())
            .is_some_and(|(first, last)| first.served == last.served)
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
