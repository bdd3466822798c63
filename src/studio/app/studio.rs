//! The studio as a whole: its layout, and the one place where commands are applied.

use std::path::Path;
use std::sync::Arc;

use egui::{Context, Frame, Margin, Panel, Theme, Ui, ViewportCommand};

use super::dialogs::{Dialog, dialog};
use super::menu::Menus;
use super::notes::Note;
use super::{keys, menu};
use crate::drawing::{MapLayout, size};
use crate::files::{OpenOptions, Preferences, Recovery, Source};
use crate::model::{Network, sentence};
use crate::project::Project;
use crate::studio::command::{Action, Command};
use crate::studio::document::Document;
use crate::studio::io::{Autosave, Transfer, file_job};
use crate::studio::jobs::{Solver, task};
use crate::studio::ui::{palette, rgb, style};
use crate::studio::views::Views;

pub struct Studio {
    pub(super) document: Document,
    pub(super) solver: Solver,
    pub(super) transfer: Transfer,
    pub(super) preferences: Preferences,
    pub(super) views: Views,
    /// The network that the views were last made for.
    pub(super) shown_network: Option<Arc<Network>>,
    pub(super) dialog: Option<Dialog>,
    /// What was asked for before the planner chose to save first.
    pub(super) after_saving: Option<Command>,
    pub(super) status: String,
    notes: Vec<Note>,
    pub(super) autosave: Option<Autosave>,
    has_told_of_autosave: bool,
    pub(super) may_close: bool,
    /// The walking and mode flags that the program was started with.
    options: OpenOptions,
    title: String,
    is_styled: bool,
}

impl Studio {
    pub fn new(project: Project, source: Source, options: OpenOptions, seed: u64) -> Self {
        let OpenOptions { walk, link_radius_metres, modes, .. } = options;
        Self {
            document: Document::new(project, Some(&source)),
            solver: Solver::new(seed),
            transfer: Transfer::idle(),
            preferences: Preferences::default(),
            views: Views::default(),
            shown_network: None,
            dialog: None,
            after_saving: None,
            status: String::new(),
            notes: Vec::new(),
            autosave: None,
            has_told_of_autosave: false,
            may_close: false,
            options: OpenOptions { walk, link_radius_metres, modes, ..OpenOptions::default() },
            title: String::new(),
            is_styled: false,
        }
    }

    /// Keeps preferences and unsaved work in this folder, and offers any work that was left there.
    pub(super) fn remember_in(&mut self, folder: &Path) {
        let root = folder.join("unsaved");
        self.preferences = Preferences::load(folder);
        self.dialog = Recovery::abandoned(&root).map(|recovery| Dialog::Restore(Arc::new(recovery)));
        self.autosave = Some(Autosave::start(&root));
    }

    pub(super) fn menus(&self) -> Menus<'_> {
        Menus { document: &self.document, solver: &self.solver, recent: &self.preferences.recent }
    }

    pub(super) fn use_preferred_theme(&self, ctx: &Context) {
        self.preferences.dark.inspect(|&dark| ctx.set_theme(if dark { Theme::Dark } else { Theme::Light }));
    }

    /// Nothing that is numbered by an older network may outlive it.
    fn follow_network(&mut self, ctx: &Context) {
        self.document.follow_network();
        let network = &self.document.project.network;
        match self.shown_network.replace(Arc::clone(network)) {
            None => self.notes = Note::about(ctx, &self.document.project),
            Some(old) if !Arc::ptr_eq(&old, network) => {
                self.dialog.take_if(|dialog| matches!(dialog, Dialog::Demand(_)));
                self.views.follow_network();
                self.solver.sync.start_afresh();
            }
            Some(_) => {}
        }
    }

    /// Edits of the network go last, as the other commands are numbered by the network as it is.
    fn apply_all(&mut self, ctx: &Context, mut commands: Vec<Command>) {
        // Whatever is still being typed must be in the project before it is saved, exported or left.
        if commands
            .iter()
            .any(|command| matches!(command, Command::Act(_) | Command::WithFile(..) | Command::Open(_)))
        {
            let typed = commands
                .extract_if(.., |command| matches!(command, Command::EditNetwork(_)))
                .collect::<Vec<_>>();
            let typed = [self.views.network.unsent(), typed].concat();
            self.apply_all(ctx, typed);
        }
        commands.sort_by_key(|command| matches!(command, Command::EditNetwork(_)));
        self.follow_network(ctx);
        for command in commands {
            self.apply(ctx, command);
            self.follow_network(ctx);
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        if !std::mem::replace(&mut self.is_styled, true) {
            style::install(ctx);
            rayon::spawn_broadcast(|_| task::give_way_to_frames());
            self.use_preferred_theme(ctx);
            return ctx.request_repaint();
        }
        let mut commands = self.finish_transfer(ctx);
        self.read_input(ctx, &mut commands);
        if let Some(news) = self.solver.poll(&self.document).and_then(|found| self.document.receive(found)) {
            self.status = news;
        }
        // A drag is applied before anything is drawn, so no figure lags a frame behind it.
        commands.extend(self.views.timeline.follow_drag(ctx, &self.document));
        self.apply_all(ctx, commands);
        if self.document.playing.is_some() {
            self.document.play_on(ctx.input(|input| input.stable_dt.min(0.25)));
            ctx.request_repaint();
        }
        if !self.views.may_show_a_trial() {
            self.document.end_trial();
        }
        self.document.refresh();

        let commands = self.draw(ui);
        if !commands.is_empty() {
            ctx.request_repaint();
        }
        self.apply_all(ctx, commands);
        if !ctx.input(|input| input.pointer.any_down()) && self.document.history.is_open() {
            self.document.history.close(&self.document.project);
            ctx.request_repaint();
        }
        if let Some(fault) = task::take_fault(ctx) {
            self.dialog = Some(Dialog::failure(fault));
            ctx.request_repaint();
        }
        let document = Some(&self.document).filter(|_| !self.may_close);
        if let Some(error) = self.autosave.as_mut().and_then(|autosave| autosave.follow(document))
            && !std::mem::replace(&mut self.has_told_of_autosave, true)
        {
            self.notes.push(Note::plain(format!("No copy of your unsaved work can be kept. {error}")));
        }
        let title = format!(
            "{}{} – Last Train Studio",
            if self.document.is_unsaved() { "• " } else { "" },
            self.document.network().name
        );
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn draw(&mut self, ui: &mut Ui) -> Vec<Command> {
        let mut commands = Vec::new();
        let out = &mut commands;
        let bar = Frame::new().fill(rgb(palette(ui).panel)).inner_margin(Margin::symmetric(size::MARGIN, 4));
        let doing = self.transfer.task.is_some().then_some(self.transfer.doing.as_str());
        let status = if self.status.is_empty() { self.views.hint() } else { &self.status };
        Panel::top("menu").frame(bar).show(ui, |ui| self.menus().top_bar(ui, self.views.current, out));
        Panel::bottom("status")
            .frame(bar)
            .show(ui, |ui| menu::status_bar(ui, &self.document, &self.solver, doing, status, out));
        if !self.notes.is_empty() {
            Panel::top("notes").frame(bar).show(ui, |ui| self.notes.retain(|note| !note.show(ui, out)));
        }
        // An edit to the project that is about to be replaced would be lost.
        if self.transfer.is_opening() {
            ui.disable();
        }
        self.views.show(ui, &self.document, &mut self.solver, out);
        self.dialog = self
            .dialog
            .take()
            .and_then(|mut dialog| dialog.show(ui.ctx(), &self.menus(), out).then_some(dialog));
        dialog::drop_hint(ui.ctx());
        commands
    }

    fn read_input(&mut self, ctx: &Context, commands: &mut Vec<Command>) {
        if ctx.input(|input| input.viewport().close_requested()) && !self.may_close {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            commands.push(Action::Quit.into());
        }
        if let Some(path) =
            ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_path_buf()))
        {
            let is_table = path.is_file()
                && path.extension().is_some_and(|own| {
                    file_job::TABLE_EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known))
                });
            let action = match (is_table, &self.dialog) {
                (true, Some(Dialog::Demand(_))) => Action::OpenStationMap,
                (true, _) => Action::OpenTable,
                (false, _) => Action::Open,
            };
            commands.push(Command::WithFile(action, path));
        }
        if self.dialog.is_none()
            && !self.transfer.is_opening()
            && !self.views.timeline.is_dragging()
            && !egui::Popup::is_any_open(ctx)
        {
            commands.extend(keys::take_commands(ctx));
        }
    }

    pub(super) fn apply(&mut self, ctx: &Context, command: Command) {
        let (command, insisted) = match command {
            Command::Insist(command) => (*command, true),
            command => (command, false),
        };
        let Some(command) = self.views.reinterpret(command, &self.document) else { return };
        let document = &mut self.document;
        match command {
            Command::Open(_)
            | Command::Reopen(..)
            | Command::Restore(_)
            | Command::Act(Action::Quit | Action::NewNetwork)
                if document.is_unsaved() && !insisted =>
            {
                self.dialog = Some(Dialog::Unsaved(command));
            }
            // One file at a time, so that a save cannot be cut short or land on the wrong project.
            Command::Open(_)
            | Command::Reopen(..)
            | Command::Restore(_)
            | Command::WithFile(..)
            | Command::Generate(_)
                if self.transfer.task.is_some() =>
            {
                self.dialog = Some(Dialog::files_are_busy())
            }
            Command::Open(source) => self.transfer = Transfer::open(ctx, source, self.options.clone(), None),
            Command::Restore(recovery) => self.transfer = Transfer::restore(ctx, recovery),
            Command::Generate(model) => self.transfer = Transfer::generate(ctx, model, document),
            Command::OptimizeWithMargin(margin) => self.solver.robust.start(ctx, document, Some(margin)),
            Command::Reopen(date, small_hours_as_night) => {
                if let Some(feed) = document.project.feed.clone() {
                    self.transfer = Transfer::open(
                        ctx,
                        Source::Path(feed),
                        OpenOptions { date: Some(date), small_hours_as_night, ..self.options.clone() },
                        Some(document.project.clone()),
                    );
                }
            }
            Command::WithFile(Action::Open | Action::OpenFolder, path) => {
                self.apply(ctx, Command::Open(Source::Path(path)))
            }
            Command::WithFile(Action::OpenStationMap, path) => {
                if let Some(Dialog::Demand(dialog)) = &mut self.dialog {
                    dialog.options.station_maps.push(path);
                }
            }
            Command::WithFile(action, path) => self.use_file(ctx, action, path),
            Command::SaveThen(next) => {
                self.act(ctx, Action::Save);
                self.after_saving = Some(*next);
            }
            Command::Act(action) => self.act(ctx, action),
            Command::Insist(command) => self.apply(ctx, *command),
            Command::Select(selection) => document.selection = selection,
            Command::ChooseJourney(journey) => document.chosen_journey = journey,
            Command::Look(anchor) => {
                document.playing.take_if(|_| anchor.clock != document.anchor.clock);
                document.anchor = anchor;
            }
            Command::Project(projection) => {
                document.layout = MapLayout::new(document.network(), projection);
            }
            Command::Count(objective) => document.objective = objective,
            Command::Edit(edit) => document.edit(edit),
            Command::Compare(name) => document.against = name,
            Command::EditNetwork(edit) => {
                let dropped = document.edit_network(&edit);
                self.tell_of_dropped(dropped);
            }
            Command::ForgetRefusal => document.refusal = None,
            Command::Fix(connection) => {
                let refusal = |why: String| Dialog::Message {
                    title: "This connection cannot be fixed".to_string(),
                    lines: vec![sentence(&why)],
                };
                self.dialog =
                    document.fix(connection).map(|outcome| self.status = outcome).err().map(refusal);
            }
            Command::Abandon => document.history.abandon(&mut document.project),
            Command::Preview(title, plan) => document.show_preview(title, plan),
        }
    }
}
