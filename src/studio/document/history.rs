//! Undo and redo. A step holds the project as it was, which is cheap: the timetable is shared.

use crate::model::{Plan, TripEnd, TripId};
use crate::project::Project;

const MOST_STEPS: usize = 500;
/// A plan with other trains has a whole network of its own, which older steps build again when they return.
const STEPS_WITH_NETWORKS: usize = 3;

struct Step {
    what: String,
    project: Project,
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The step that is still being made, for as long as a button is down.
    open: Option<Step>,
}

impl History {
    /// Notes the project as it is before an edit. Edits until the next `close` are one step.
    pub fn begin(&mut self, what: String, project: &Project) {
        self.open.get_or_insert_with(|| Step { what, project: project.clone() });
    }

    pub fn steps(&self) -> usize {
        self.done.len()
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn close(&mut self, project: &Project) {
        if let Some(step) = self.open.take().filter(|step| !step.project.is_same_work(project)) {
            self.undone.clear();
            push(&mut self.done, step);
            self.done.drain(..self.done.len().saturating_sub(MOST_STEPS));
        }
    }

    /// Takes back the step that is still being made.
    pub fn abandon(&mut self, project: &mut Project) {
        if let Some(step) = self.open.take() {
            *project = step.project;
        }
    }

    pub fn to_undo(&self) -> Option<&str> {
        self.done.last().map(|step| step.what.as_str())
    }

    pub fn to_redo(&self) -> Option<&str> {
        self.undone.last().map(|step| step.what.as_str())
    }

    pub fn undo(&mut self, project: &mut Project) {
        self.close(project);
        step_across(&mut self.done, &mut self.undone, project);
    }

    pub fn redo(&mut self, project: &mut Project) {
        self.close(project);
        step_across(&mut self.undone, &mut self.done, project);
    }
}

fn step_across(from: &mut Vec<Step>, to: &mut Vec<Step>, project: &mut Project) {
    if let Some(mut step) = from.pop() {
        std::mem::swap(&mut step.project, project);
        push(to, step);
    }
}

fn push(steps: &mut Vec<Step>, step: Step) {
    steps.push(step);
    if let Some(Step { project, .. }) = steps.iter_mut().nth_back(STEPS_WITH_NETWORKS) {
        project.other_plans.values_mut().chain([&mut project.plan]).for_each(Plan::forget_network);
    }
}

/// Each step of a drag starts again from the plan before it, so trains that were taken along go back.
pub struct Drag {
    pub trips: Vec<TripId>,
    /// Set if it moves only this end of its train.
    pub end: Option<TripEnd>,
    pub before: Plan,
    pub after: Plan,
}
