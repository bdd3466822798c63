//! One solver's run in the background, and what it was asked.

use super::task::Task;
use crate::model::Plan;
use crate::planner::{NoAnswer, Scenario, Watch};
use crate::studio::document::{Document, Preview, PreviewKind, SolvedPlan};

pub struct SolverRun<T, Update> {
    task: Option<Task<Result<T, NoAnswer>, Update>>,
    /// Of the running or last run.
    pub asked: Option<Scenario>,
    /// The name of the plan that was in use then.
    pub started_from: String,
    pub error: Option<String>,
}

impl<T, Update> Default for SolverRun<T, Update> {
    fn default() -> Self {
        Self { task: None, asked: None, started_from: String::new(), error: None }
    }
}

impl<T: Send + 'static, Update: Send + 'static> SolverRun<T, Update> {
    pub fn start(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
        solve: impl FnOnce(Scenario, Watch<'_, Update>) -> Result<T, NoAnswer> + Send + 'static,
    ) {
        let scenario = document.scenario();
        *self = Self {
            asked: Some(scenario.clone()),
            started_from: document.project.plan_name.clone(),
            error: None,
            task: Some(Task::spawn(ctx, |watch| solve(scenario, watch))),
        };
    }

    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub fn stop(&self) {
        if let Some(task) = &self.task {
            task.stop();
        }
    }

    /// Drops a run for another network, demand or objective. True if there was one.
    pub fn drop_if_obsolete(&mut self, now: &Scenario) -> bool {
        let is_obsolete = self.asked.as_ref().is_some_and(|asked| !asked.scores_like(now));
        if is_obsolete {
            *self = Self::default();
        }
        is_obsolete
    }

    pub fn updates(&self) -> Vec<Update> {
        self.task.iter().flat_map(Task::updates).collect()
    }

    /// A result waits until the user has let go of any train.
    pub fn take_result(&mut self, document: &Document) -> Option<T> {
        if document.history.is_open() {
            return None;
        }
        match Task::take_result(&mut self.task)? {
            Ok(Ok(answer)) => return Some(answer),
            Ok(Err(error)) => self.error = Some(error.to_string()),
            Err(fault) => self.error = Some(fault),
        }
        None
    }

    pub fn solved(&self, kind: PreviewKind, plan: Plan) -> SolvedPlan {
        SolvedPlan { preview: Preview { kind, plan }, started_from: self.started_from.clone() }
    }
}
