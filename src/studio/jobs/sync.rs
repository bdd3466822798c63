//! Transfer synchronisation as it runs in the background, and the waits under the plan on show.

use std::sync::Arc;

use super::task::{Derived, Task};
use crate::model::{Period, Plan};
use crate::solve::{
    OffsetRules, Schedule, SyncOutcome, SyncProgress, SyncQuestion, Travellers, Waits, synchronise,
};
use crate::studio::document::{Document, Found, Snapshot};

/// The passengers of a period who have a journey under the baseline.
#[derive(Clone)]
pub struct Crowd {
    pub travellers: Arc<Travellers>,
    /// Where they came from.
    pub demand: String,
    pub doubt: Option<String>,
}

#[derive(Default)]
pub struct Synchroniser {
    /// `None` for the demand's busiest hour.
    pub period: Option<Period>,
    pub offset_rules: OffsetRules,
    pub schedule: Schedule,
    pub progress: Vec<SyncProgress>,
    pub error: Option<String>,
    task: Option<Task<Result<SyncOutcome, String>, SyncProgress>>,
    asked: Option<Snapshot>,
    crowd: Derived<(Snapshot, Period), Result<Crowd, String>>,
    waits: Derived<(u64, Period), Arc<Waits>>,
}

impl Synchroniser {
    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub fn period(&mut self, document: &Document) -> Period {
        *self.period.get_or_insert_with(|| document.project.busiest_period())
    }

    /// `None` while it is being worked out.
    pub fn crowd(&mut self, ctx: &egui::Context, document: &Document) -> Option<Result<Crowd, String>> {
        let (period, seed) = (self.period(document), self.schedule.seed);
        let asked = Snapshot { plan: document.baseline().1.clone(), ..document.snapshot() };
        let crowd = self.crowd.get(ctx, (asked, period), || {
            let (project, plan) = (document.project.clone(), document.baseline().1.clone());
            move || {
                let demand = project.demand_in(period, seed);
                let travellers = Arc::new(Travellers::new(&project.network, &demand, period, &plan)?);
                Ok(Crowd { doubt: travellers.doubt(), demand: demand.describe(), travellers })
            }
        });
        crowd.cloned()
    }

    /// Under the baseline and the plan on show. During a drag they follow a moment behind.
    pub fn waits(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
        travellers: &Arc<Travellers>,
    ) -> Option<Arc<Waits>> {
        let waits = self.waits.newest(ctx, Some((document.revision, travellers.period)), |_| {
            let (network, travellers) = (Arc::clone(&document.project.network), Arc::clone(travellers));
            let plans = [document.baseline().1, document.plan()].map(Plan::clone);
            move || Arc::new(Waits::compare(&network, &travellers, plans.each_ref()))
        });
        waits.cloned()
    }

    pub fn start(&mut self, ctx: &egui::Context, document: &Document) {
        let (period, offset_rules, schedule) =
            (self.period(document), self.offset_rules.clone(), self.schedule);
        let (asked, project) = (document.snapshot(), document.project.clone());
        (self.asked, self.error, self.progress) = (Some(asked.clone()), None, Vec::new());
        self.task = Some(Task::spawn(ctx, move |watch| {
            let Snapshot { sweep, demand, rules, plan: start, .. } = &asked;
            let travellers =
                &Travellers::new(&project.network, &project.demand_in(period, schedule.seed), period, start)?;
            synchronise(
                SyncQuestion { sweep, demand, travellers, rules, start, offset_rules: &offset_rules },
                schedule,
                watch,
            )
        }));
    }

    pub fn stop(&self) {
        self.task.iter().for_each(Task::stop);
    }

    /// For another network or project, in which the lines may be numbered differently.
    pub fn start_afresh(&mut self) {
        *self = Self { schedule: self.schedule, ..Self::default() };
    }

    /// The offsets that were found go on top of whatever their plan has become meanwhile.
    pub fn poll(&mut self, document: &Document) -> Option<Found> {
        if self.asked.take_if(|asked| !asked.scores_like(&document.snapshot())).is_some() {
            (self.task, self.progress, self.error) = (None, Vec::new(), None);
        }
        self.progress.extend(self.task.iter().flat_map(Task::updates));
        match if document.history.is_open() { None } else { Task::take_result(&mut self.task) } {
            Some(Ok(Ok(SyncOutcome { plan, offsets, progress }))) => {
                self.progress.push(progress);
                let asked = self.asked.as_ref().filter(|asked| asked.plan != plan)?;
                let plan = match asked.plan_name == document.project.plan_name {
                    true => offsets.plan(document.plan(), &offsets.values_in(&plan)),
                    false => plan,
                };
                return Some(asked.answer("The synchronised plan", plan));
            }
            Some(Ok(Err(why)) | Err(why)) => self.error = Some(why),
            None => {}
        }
        None
    }
}
