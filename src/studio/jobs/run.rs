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
    plan_name: String,
    /// The plans that its result may stand in for.
    pub starts: Vec<Plan>,
    /// The plan that the last run's figures are of.
    pub found: Option<Plan>,
    pub error: Option<String>,
    /// The error stands for as long as this does.
    failed_at: Option<Scenario>,
}

impl<T, Update> Default for SolverRun<T, Update> {
    fn default() -> Self {
        Self {
            task: None,
            asked: None,
            plan_name: String::new(),
            starts: Vec::new(),
            found: None,
            error: None,
            failed_at: None,
        }
    }
}

impl<T: Send + 'static, Update: Send + 'static> SolverRun<T, Update> {
    /// `kind` is the sort of plan that it looks for.
    pub fn start(
        &mut self,
        ctx: &egui::Context,
        document: &Document,
        kind: PreviewKind,
        solve: impl FnOnce(Scenario, Watch<'_, Update>) -> Result<T, NoAnswer> + Send + 'static,
    ) {
        let scenario = document.scenario();
        *self = Self {
            asked: Some(scenario.clone()),
            plan_name: document.project.plan_name.clone(),
            starts: vec![scenario.plan.clone(), document.plan_under(kind).clone()],
            task: Some(Task::spawn(ctx, |watch| solve(scenario, watch))),
            ..Self::default()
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

    /// Why the run's figures do not describe the plan on show.
    pub fn why_outdated(&self, document: &Document) -> Option<&'static str> {
        let (asked, now) = (self.asked.as_ref()?, document.scenario());
        if !asked.scores_like(&now) {
            Some("The network or the demand has changed since this run began.")
        } else if asked.rules != now.rules {
            Some("The rules have changed since this run began.")
        } else if self.is_running() {
            (asked.plan != now.plan).then_some("The plan has changed since this run began.")
        } else {
            (self.found.as_ref() != Some(&now.plan))
                .then_some("The plan on show is not the one that this run found.")
        }
    }

    /// Drops a run for another network, demand or objective. True if there was one.
    pub fn drop_if_obsolete(&mut self, now: &Scenario) -> bool {
        if self.failed_at.take_if(|failed_at| failed_at != now).is_some() {
            self.error = None;
        }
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
        let error = match Task::take_result(&mut self.task)? {
            Ok(Ok(answer)) => return Some(answer),
            Ok(Err(error)) => error.to_string(),
            Err(fault) => fault,
        };
        self.failed_at = Some(document.scenario());
        self.error = Some(match self.failed_at == self.asked {
            true => error,
            false => format!("before your latest changes, {error}"),
        });
        None
    }

    pub fn solved(&mut self, kind: PreviewKind, plan: Plan) -> SolvedPlan {
        self.found = Some(plan.clone());
        let (starts, plan_name) = (self.starts.clone(), self.plan_name.clone());
        SolvedPlan { preview: Preview { kind, plan }, starts, plan_name }
    }
}
