//! The search for a plan that survives a real night, as it runs in the background.

use super::task::Task;
use crate::model::{Duration, Plan};
use crate::solve::{RobustSettings, Settings, Unsolvable, Watch, optimize_robustly, optimize_with_margin};
use crate::studio::document::{Document, Found, Snapshot};

#[derive(Default)]
pub struct RobustSolver {
    pub settings: RobustSettings,
    /// The best average so far on the sampled nights.
    pub best: Option<f64>,
    pub error: Option<String>,
    task: Option<Task<Result<Plan, Unsolvable>, f64>>,
    asked: Option<(Snapshot, String)>,
}

impl RobustSolver {
    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    /// With a margin it solves for that alone, and samples no nights.
    pub fn start(&mut self, ctx: &egui::Context, document: &Document, margin: Option<Duration>) {
        let asked = document.snapshot();
        let settings = RobustSettings { disturbances: document.project.disturbances, ..self.settings };
        let title =
            margin.map_or("The robust plan".to_string(), |margin| format!("The plan with {margin} to spare"));
        (self.asked, self.best, self.error) = (Some((asked.clone(), title)), None, None);
        self.task = Some(Task::spawn(ctx, move |watch| {
            let Some(margin) = margin else {
                return Ok(optimize_robustly(asked.question(), settings, watch)?.plan);
            };
            let plain =
                Settings { time_limit: settings.time_limit, seed: settings.seed, ..Settings::default() };
            Ok(optimize_with_margin(
                asked.question(),
                margin,
                plain,
                Watch { report: &|_| {}, cancel: watch.cancel },
            )?
            .plan)
        }));
    }

    pub fn stop(&self) {
        self.task.iter().for_each(Task::stop);
    }

    pub fn poll(&mut self, document: &Document) -> Option<Found> {
        if self.asked.take_if(|(asked, _)| !asked.scores_like(&document.snapshot())).is_some() {
            (self.task, self.best, self.error) = (None, None, None);
        }
        self.best = self.task.iter().flat_map(Task::updates).last().or(self.best);
        match (if document.history.is_open() { None } else { Task::take_result(&mut self.task) }, &self.asked)
        {
            (Some(Ok(Ok(plan))), Some((asked, title))) => return Some(asked.answer(title, plan)),
            (Some(Ok(Err(unsolvable))), _) => self.error = Some(unsolvable.to_string()),
            (Some(Err(fault)), _) => self.error = Some(fault),
            _ => {}
        }
        None
    }
}
