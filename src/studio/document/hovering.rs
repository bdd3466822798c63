//! Showing a hovered change, and ending it.

use super::document::Document;
use super::hover::{Hover, ShownHover};
use super::selection::Selection;
use crate::model::Plan;
use crate::planner::Scenario;

impl Document {
    /// The plan that is on show when the pointer rests on no change.
    pub fn resting_plan(&self) -> &Plan {
        self.preview.as_ref().map_or(&self.project.plan, |preview| &preview.plan)
    }

    pub fn resting_scenario(&self) -> Scenario {
        self.scenario().with_plan(self.resting_plan().clone())
    }

    pub fn is_hovering(&self) -> bool {
        self.hover.is_some()
    }

    /// A change to another plan than the resting one is not shown.
    pub fn set_hover(&mut self, hover: Option<Hover>) {
        let hover = hover.filter(|hover| hover.under == *self.resting_plan());
        if hover.as_ref() == self.hover.as_ref().map(|shown| &shown.hover) {
            return;
        }
        let now = std::mem::take(&mut self.selection);
        let selection = self.hover.take().map_or(now, |shown| shown.selection);
        let trip = hover.as_ref().map(|hover| hover.trip);
        self.hover = hover.map(|mut hover| {
            // A list of changes should not keep a network for each that was ever pointed at.
            hover.plan.forget_network();
            ShownHover { hover, selection }
        });
        self.refresh();
        self.selection = trip.map_or(selection, Selection::Train);
        self.refresh();
    }
}
