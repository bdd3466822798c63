//! The choice of the plan in use, and of the one that it is compared with.

use egui::Ui;

use crate::studio::command::{Command, EditAction, ViewCommand};
use crate::studio::document::{Document, Edit};
use crate::studio::ui::{drop_down, small, strong};

pub fn plan_bar(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let (project, against) = (&document.project, document.baseline().0);
    let names = || project.plans().into_iter().map(|plan| plan.0);
    let width = (ui.available_width() - 32.0) / 2.0;
    ui.horizontal(|ui| {
        drop_down(ui, "Plan", strong(&project.plan_name), width, |ui| {
            for name in names() {
                if ui.selectable_label(name == project.plan_name, name).clicked() {
                    out.push(Edit::UsePlan(name.to_string()).into());
                }
            }
            ui.separator();
            for action in [EditAction::NewPlan, EditAction::CopyPlan, EditAction::RenamePlan] {
                if ui.selectable_label(false, action.entry().label).clicked() {
                    out.push(action.into());
                }
            }
        });
        ui.label(small("vs"));
        drop_down(ui, "Compared with", against, width, |ui| {
            for name in std::iter::once(project.timetable_name())
                .chain(names())
                .filter(|&name| name != project.plan_name || document.preview.is_some())
            {
                if ui.selectable_label(name == against, name).clicked() {
                    out.push(ViewCommand::CompareWith(name.to_string()).into());
                }
            }
        });
    });
}
