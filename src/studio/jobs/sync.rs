//! Transfer synchronisation as it runs in the background, and the waits under the plan on show.

use std::sync::Arc;

use super::derived::Derived;
use super::run::SolverRun;
use crate::model::Period;
use crate::planner::{
    NoAnswer, OffsetRules, PeriodDemand, Scenario, SyncOutcome, SyncProgress, SyncRequest, Waits,
};
use crate::studio::document::{Document, PreviewKind, SolvedPlan};

#[derive(Default)]
pub struct Synchroniser {
    /// `None` for the demand's busiest hour.
    pub period: Option<Period>,
    pub request: SyncRequest,
    pub run: SolverRun<SyncOutcome, SyncProgress>,
    pub progress: Vec<SyncProgress>,
    demand: Derived<(Scenario, Period), Result<PeriodDemand, NoAnswer>>,
    waits: Derived<(u64, Period), Arc<Waits>>,
}

impl Synchroniser {
    pub fn period(&mut self, document: &Document) -> Period {
        *self.period.get_or_insert_with(|| document.project.busiest_period())
    }

    /// Those who have a journey under the baseline; `None` while they are being gathered.
    pub fn demand(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
    ) -> Option<Result<PeriodDemand, NoAnswer>> {
        let (period, seed, baseline) = (self.period(document), self.request.seed, document.baseline().1);
        let demand = self.demand.get(ctx, (document.scenario().with_plan(baseline.clone()), period), || {
            let (project, baseline) = (document.project.clone(), baseline.clone());
            move || PeriodDemand::gather(&project, Some(period), &baseline, seed)
        });
        demand.cloned()
    }

    /// Under the baseline and the plan on show. During a drag they follow a moment behind.
    pub fn waits(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
        demand: &PeriodDemand,
    ) -> Option<Arc<Waits>> {
        let waits = self.waits.newest(ctx, Some((document.revision, demand.period())), |_| {
            let (demand, before, after) =
                (demand.clone(), document.baseline().1.clone(), document.plan().clone());
            move || Arc::new(demand.waits(&before, &after))
        });
        waits.cloned()
    }

    pub fn start(&mut self, ctx: &egui::Context, document: &Document) {
        let (period, request, project) =
            (self.period(document), self.request.clone(), document.project.clone());
        self.progress.clear();
        self.run.start(ctx, document, move |scenario, watch| {
            let demand = PeriodDemand::gather(&project, Some(period), &scenario.plan, request.seed)?;
            scenario.synchronise(&demand, &request, watch)
        });
    }

    /// For another network or project, in which the lines may be numbered differently.
    pub fn start_afresh(&mut self) {
        let request = SyncRequest { offset_rules: OffsetRules::default(), ..self.request };
        *self = Self { request, ..Self::default() };
    }

    /// The offsets that were found go on top of whatever their plan has become meanwhile.
    pub(super) fn poll(&mut self, document: &Document, now: &Scenario) -> Option<SolvedPlan> {
        if self.run.drop_if_obsolete(now) {
            self.progress.clear();
        }
        self.progress.extend(self.run.updates());
        let SyncOutcome { mut plan, offsets, progress } = self.run.take_result(document)?;
        self.progress.push(progress);
        if self.run.asked.as_ref()?.plan == plan {
            return None;
        }
        if self.run.started_from == document.project.plan_name {
            plan = offsets.plan(document.plan(), &offsets.values_in(&plan));
        }
        Some(self.run.solved(PreviewKind::Synchronised, plan))
    }
}
