//! How a solver's result meets the plan as it is now.

use super::document::Document;
use super::preview::{Footing, Preview, PreviewKind, SolvedPlan};
use crate::model::Plan;
use crate::planner::NoAnswer;

impl Document {
    /// Previews a result on top of the plan as it is now. One that cannot go there is kept under a name
    /// of its own, and `news` says why.
    pub fn receive(&mut self, solved: SolvedPlan) {
        let why = match solved.plan_name == self.project.plan_name {
            true => match self.preview_result(&solved) {
                Ok(()) => return,
                Err(why) => why.to_string(),
            },
            false => "another plan is in use".to_string(),
        };
        let name = self.keep_aside(solved.preview);
        self.warnings.push(format!(
            "The result for \"{}\" is in Plans, as \"{name}\". It cannot be applied, as {why}.",
            solved.plan_name
        ));
    }

    /// It takes the place of a waiting result of its own sort, and goes on top of any other.
    pub fn preview_result(&mut self, solved: &SolvedPlan) -> Result<(), NoAnswer> {
        let Preview { kind, plan: found } = &solved.preview;
        let under = self.plan_under(*kind).clone();
        let plan = self.scenario().with_plan(under.clone()).merge(&solved.starts, found)?;
        let is_merged = plan != *found;
        self.show_preview(Preview { kind: *kind, plan });
        self.footing = Footing { under, is_merged, ..self.footing.clone() };
        Ok(())
    }

    /// Returns the name that it has among the plans.
    pub fn keep_aside(&mut self, Preview { kind, plan }: Preview) -> String {
        let name = self.project.free_plan_name(&kind.title());
        self.change("keep the solver's plan", |project| {
            project.other_plans.insert(name.clone(), plan);
        });
        self.history.close(&self.project);
        name
    }

    /// A waiting preview is received anew if undo or redo has changed the plan beneath it, or if a
    /// train that it moves has been locked.
    pub fn follow_plan(&mut self) {
        let Some(Preview { plan, .. }) = self.preview.as_ref().filter(|_| !self.is_trial()) else { return };
        let (project, Footing { plan_name, plan: start, .. }) = (&self.project, &self.footing);
        let is_renamed = *start == project.plan && !project.other_plans.contains_key(plan_name);
        let is_switched = *plan_name != project.plan_name && !is_renamed;
        let moves_locked =
            project.rules.locked_trips().any(|trip| !plan.agrees_on(&project.network, &project.plan, trip));
        let plan_name = if is_switched { plan_name } else { &project.plan_name }.clone();
        if !is_switched && !moves_locked && *start == project.plan {
            self.footing.plan_name = plan_name;
        } else if let Some(preview) = self.preview.take() {
            let was_merged = self.footing.is_merged;
            self.receive(SolvedPlan { preview, starts: vec![self.footing.plan.clone()], plan_name });
            self.footing.is_merged |= was_merged;
        }
    }

    /// What a result of this kind would go on top of.
    pub fn plan_under(&self, kind: PreviewKind) -> &Plan {
        match &self.preview {
            Some(waiting) if !self.is_trial() && waiting.kind.is_rival_of(kind) => &self.footing.under,
            Some(waiting) if !self.is_trial() => &waiting.plan,
            _ => &self.project.plan,
        }
    }

    /// Whether the preview holds changes that its solver never saw.
    pub fn is_preview_merged(&self) -> bool {
        self.preview.is_some() && self.footing.is_merged
    }
}
