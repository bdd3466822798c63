//! Changing the project.

use egui::Context;

use crate::drawing::Projection;
use crate::model::Plan;
use crate::project::NetworkEdit;
use crate::studio::app::dialogs::{Dialog, RunLaterDialog};
use crate::studio::app::studio::Studio;
use crate::studio::command::{EditAction, EditCommand, TrainAction};
use crate::studio::document::{Edit, MapEdit};
use crate::studio::ui::fix_cost;

impl Studio {
    pub(super) fn edit_action(&mut self, ctx: &Context, action: EditAction) {
        let document = &mut self.document;
        match (action, document.selected_train()) {
            (EditAction::Undo, _) => document.undo(),
            (EditAction::Redo, _) => document.history.redo(&mut document.project),
            (EditAction::Earlier | EditAction::Later, Some(trip)) => {
                let window = document.window_of(trip);
                let step = if action == EditAction::Later { window.step } else { -window.step };
                let shift = Edit::Shift(trip, window.nearest_step(document.plan().of(trip).shift + step));
                // As a command, so that the view on show takes it as it would a drag.
                self.apply(ctx, shift.into());
            }
            (EditAction::PutBack, Some(trip)) => document.edit(Edit::PutBack(trip)),
            (EditAction::ToggleLock, Some(trip)) => {
                document.edit(Edit::Lock(trip, !document.is_locked(trip)))
            }
            (
                EditAction::Earlier | EditAction::Later | EditAction::PutBack | EditAction::ToggleLock,
                None,
            ) => {}
            (EditAction::PutAllBack, _) => {
                document.preview = None;
                document.change("put every train back", |project| project.plan = Plan::default());
            }
            (EditAction::NewPlan, _) => document.edit(Edit::AddPlan("Plan".to_string(), Plan::default())),
            (EditAction::CopyPlan, _) => {
                document.edit(Edit::AddPlan(document.plan_title(), document.plan().clone()))
            }
            (EditAction::RenamePlan, _) => self.dialog = Some(Dialog::RenamePlan(String::new())),
            (EditAction::DeletePlan, _) => document.edit(Edit::DeletePlan),
            (EditAction::LayOutMap, _) => {
                document.set_projection(Projection::Schematic);
                document.edit_map(MapEdit::LayOutAfresh);
            }
            (EditAction::UseOwnDrawing, _) => document.edit_map(MapEdit::UseOwnDrawing),
            (EditAction::RunLater, _) => {
                document.end_trial();
                self.dialog = Some(Dialog::RunLater(Box::new(RunLaterDialog::new(document))));
            }
        }
    }

    pub(super) fn train_action(&mut self, action: TrainAction) {
        if let Some(edit) = action.edit(&self.document) {
            self.document.edit(Edit::Service(edit));
        }
    }

    pub(super) fn edit_command(&mut self, command: EditCommand) {
        let document = &mut self.document;
        match command {
            EditCommand::Project(edit) => document.edit(edit),
            EditCommand::Map(edit) => document.edit_map(edit),
            EditCommand::Network(edit) => self.edit_network(&edit, false),
            EditCommand::ChangeBaseline(edit) => self.edit_network(&edit, true),
            EditCommand::Report(news) => document.news = Some(news),
            EditCommand::ForgetRefusal => document.refusal = None,
            EditCommand::Fix(connection) => {
                if let Some(fixed) = document.fix(connection) {
                    let (gain, noun) = (fixed.gain.signed(), document.objective.noun());
                    document.news = Some(format!("Fixed: {gain} {noun} in all; {}", fix_cost(&fixed)));
                }
            }
            EditCommand::CancelDrag => document.history.abandon(&mut document.project),
        }
    }

    fn edit_network(&mut self, edit: &NetworkEdit, may_change_published: bool) {
        match self.document.edit_network(edit, may_change_published) {
            Ok(dropped) => self.tell_of_dropped(dropped),
            Err(change) => self.dialog = Some(Dialog::Baseline(change)),
        }
    }

    pub(super) fn tell_of_dropped(&mut self, dropped: Vec<String>) {
        if !dropped.is_empty() {
            self.status = format!("Dropped, as they no longer fit the network: {}", dropped.join(", "));
            self.dialog = Some(Dialog::Message {
                title: "These no longer fit the network, and were dropped".to_string(),
                lines: dropped,
            });
        }
    }
}
