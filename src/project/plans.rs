//! A project's named plans. One of them is in use, and is what edits and exports see.

use super::project::Project;
use crate::model::{Plan, fold_name};

/// Stands for the empty plan wherever a plan is named.
pub const PUBLISHED: &str = "Published";
/// Its name once edits of the lines have changed its trains.
pub const EDITED: &str = "Edited timetable";

static NO_CHANGES: Plan = Plan::EMPTY;

impl Project {
    /// What the empty plan is called.
    pub fn timetable_name(&self) -> &'static str {
        if self.is_timetable_edited { EDITED } else { PUBLISHED }
    }

    /// `as published`, or `as edited`.
    pub fn timetable_state(&self) -> &'static str {
        if self.is_timetable_edited { "as edited" } else { "as published" }
    }

    /// By name.
    pub fn plans(&self) -> Vec<(&str, &Plan)> {
        let others = self.other_plans.iter().map(|(name, plan)| (name.as_str(), plan));
        let mut plans: Vec<_> = others.chain([(self.plan_name.as_str(), &self.plan)]).collect();
        plans.sort_by_key(|plan| plan.0);
        plans
    }

    /// With its name as it is spelt in the project. [`PUBLISHED`] always finds the empty plan.
    pub fn find_plan(&self, name: &str) -> Result<(&str, &Plan), String> {
        let timetable = (self.timetable_name(), &NO_CHANGES);
        if fold_name(name) == fold_name(PUBLISHED) {
            return Ok(timetable);
        }
        let plans = [&[timetable], &self.plans()[..]].concat();
        plans.iter().copied().rfind(|plan| fold_name(plan.0) == fold_name(name)).ok_or_else(|| {
            let names: Vec<&str> = plans.iter().map(|plan| plan.0).collect();
            format!("no plan is called \"{name}\"; choose from {}", names.join(", "))
        })
    }

    /// Why a further plan cannot have this name.
    pub fn check_plan_name(&self, name: &str) -> Result<(), String> {
        match self.find_plan(name) {
            _ if name.trim().is_empty() => Err("a plan needs a name".to_string()),
            Ok((taken, _)) => Err(format!("the name \"{taken}\" is taken")),
            Err(_) => Ok(()),
        }
    }

    /// `wanted`, with a number after it if need be.
    pub fn free_plan_name(&self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted} {number}"));
        let mut names = std::iter::once(wanted.to_string()).chain(numbered);
        names.find(|name| self.check_plan_name(name).is_ok()).unwrap_or_default()
    }

    /// Adds a plan, and puts it in use.
    pub fn add_plan(&mut self, wanted_name: &str, plan: Plan) {
        let name = self.free_plan_name(wanted_name);
        self.other_plans.insert(name.clone(), plan);
        self.use_plan(&name);
    }

    pub fn use_plan(&mut self, name: &str) {
        if let Some((name, plan)) = self.other_plans.remove_entry(name) {
            let old_name = std::mem::replace(&mut self.plan_name, name);
            self.other_plans.insert(old_name, std::mem::replace(&mut self.plan, plan));
        }
    }

    /// Drops the plan in use, unless it is the only one.
    pub fn delete_plan(&mut self) {
        if let Some((name, plan)) = self.other_plans.pop_first() {
            (self.plan_name, self.plan) = (name, plan);
        }
    }
}
