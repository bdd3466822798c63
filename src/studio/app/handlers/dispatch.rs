//! The one place where commands are applied, and their order.

use std::sync::Arc;

use egui::Context;

use crate::studio::app::dialogs::Dialog;
use crate::studio::app::notes::Note;
use crate::studio::app::studio::Studio;
use crate::studio::command::{Action, Command, EditCommand, FileCommand};

impl Studio {
    /// Edits of the network go last, as the other commands are numbered by the network as it is.
    pub(crate) fn apply_all(&mut self, ctx: &Context, mut commands: Vec<Command>) {
        if !commands.is_empty() {
            self.document.set_hover(None);
        }
        let edits_network = |command: &Command| {
            matches!(command, Command::Edit(EditCommand::Network(_) | EditCommand::ChangeBaseline(_)))
        };
        // Whatever is still being typed must be in the project before it is saved, exported or left.
        let needs_typing = |command: &Command| {
            matches!(
                command,
                Command::Action(_)
                    | Command::Import(_)
                    | Command::File(FileCommand::WithFile(..) | FileCommand::Leave(_))
            )
        };
        if commands.iter().any(needs_typing) {
            let mut typed = self.workspace.take_unsent_edits();
            typed.extend(commands.extract_if(.., |command| edits_network(command)));
            let was_asking = matches!(self.dialog, Some(Dialog::Baseline(_)));
            self.apply_all(ctx, typed);
            // Saving or leaving now would go without the edit that is being asked about.
            if !was_asking && matches!(self.dialog, Some(Dialog::Baseline(_))) {
                return;
            }
        }
        commands.sort_by_key(edits_network);
        self.follow_network(ctx);
        let numbering = self.document.plan().clone();
        for command in commands {
            if command.is_numbered_by_the_plan() && self.document.plan().service() != numbering.service() {
                continue;
            }
            self.apply(ctx, command);
            self.follow_network(ctx);
        }
    }

    pub(crate) fn apply(&mut self, ctx: &Context, command: Command) {
        let Some(command) = self.workspace.reinterpret(command, &self.document) else { return };
        match command {
            Command::Action(action) if !self.menus().is_enabled(action) => {}
            Command::Action(Action::File(action)) => self.file_action(ctx, action),
            Command::Action(Action::Edit(action)) => self.edit_action(ctx, action),
            Command::Action(Action::Train(action)) => self.train_action(action),
            Command::Action(Action::View(action)) => self.view_action(ctx, action),
            Command::Action(Action::Solve(action)) => self.solve_action(ctx, action),
            Command::File(command) => self.file_command(ctx, command),
            Command::Import(command) => self.import_command(command),
            Command::Edit(command) => self.edit_command(command),
            Command::View(command) => self.view_command(command),
            Command::Solve(command) => self.solve_command(ctx, command),
        }
    }

    /// Nothing that is numbered by an older network may outlive it.
    fn follow_network(&mut self, ctx: &Context) {
        self.document.follow_network();
        self.document.follow_plan();
        self.document.follow_service();
        let network = &self.document.project.network;
        match self.shown_network.replace(Arc::clone(network)) {
            None => self.notes = Note::about(ctx, &self.document.project),
            Some(old) if !Arc::ptr_eq(&old, network) => {
                self.dialog.take_if(|dialog| {
                    matches!(dialog, Dialog::Demand(_) | Dialog::CannotApply(..) | Dialog::RunLater(_))
                });
                self.import.take_if(|page| page.is_pasting());
                Note::drop_outdated(&mut self.notes, network);
                self.workspace.follow_network();
                self.solvers.sync.start_afresh();
            }
            Some(_) => {}
        }
    }
}
