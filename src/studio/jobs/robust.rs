//! The search for a plan that survives a real night, as it runs in the background.

use super::run::SolverRun;
use crate::model::Duration;
use crate::planner::{OptimizeRequest, RobustRequest, Scenario, Watch};
use crate::studio::document::{Document, Preview, PreviewKind, SolvedPlan};

#[derive(Default)]
pub struct RobustSolver {
    pub request: RobustRequest,
    pub run: SolverRun<Preview, f64>,
    /// The best average so far on the sampled nights, unless what it rests on has changed.
    pub best: Option<f64>,
}

impl RobustSolver {
    pub fn optimize(&mut self, ctx: &egui::Context, document: &Document) {
        let request = RobustRequest { disturbances: document.project.disturbances, ..self.request };
        self.best = None;
        self.request = request;
        self.run.start(ctx, document, PreviewKind::Robust, move |scenario, watch| {
            Ok(Preview { kind: PreviewKind::Robust, plan: scenario.optimize_robustly(&request, watch)?.plan })
        });
    }

    /// Solves for the margin alone, and samples no nights.
    pub fn optimize_with_margin(&mut self, ctx: &egui::Context, document: &Document, margin: Duration) {
        let (time_limit, seed) = (self.request.time_allowed(), self.request.seed);
        let request = OptimizeRequest { time_limit, seed, ..OptimizeRequest::default() };
        self.best = None;
        self.run.start(ctx, document, PreviewKind::WithMargin(margin), move |scenario, watch| {
            let quietly = Watch { report: &|_| {}, cancel: watch.cancel };
            let plan = scenario.with_margin(margin)?.optimize(&request, quietly)?.plan;
            Ok(Preview { kind: PreviewKind::WithMargin(margin), plan })
        });
    }

    pub(super) fn poll(&mut self, document: &Document, now: &Scenario) -> Option<SolvedPlan> {
        if self.run.drop_if_obsolete(now) {
            self.best = None;
        }
        self.best = self.run.updates().pop().or(self.best);
        if self.request.disturbances != document.project.disturbances
            || self.run.why_outdated(document).is_some()
        {
            self.best = None;
        }
        let Preview { kind, plan } = self.run.take_result(document)?;
        Some(self.run.solved(kind, plan))
    }
}
