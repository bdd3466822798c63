//! The studio as a whole: its layout, and the one place where commands are applied.

use std::path::PathBuf;

use egui::{CentralPanel, Context, Frame, Margin, Panel, Theme, Ui, ViewportCommand};

use super::access_view::AccessView;
use super::command::{Action, Command, Edit, Selection};
use super::diagram_view::DiagramView;
use super::dialogs::{self, Dialog};
use super::document::Document;
use super::gains::Gains;
use super::map_view::MapView;
use super::menu::{self, View};
use super::optimize_view::{OptimizeView, Tab};
use super::solver::Solver;
use super::style::{self, palette, rgb};
use super::task::Task;
use super::timeline::Timeline;
use super::transfer::{self, Done, Transfer};
use super::{inspector, keys};
use crate::figures::{MapLayout, size};
use crate::files::{OpenOptions, Project, Source, TableKind};
use crate::model::{Plan, sentence};

pub struct Studio {
    pub(super) document: Document,
    pub(super) solver: Solver,
    pub(super) transfer: Transfer,
    /// The walking and mode flags that the program was started with.
    options: OpenOptions,
    views: Views,
    view: View,
    dialog: Option<Dialog>,
    /// What was asked for before the planner chose to save first.
    after_saving: Option<Command>,
    status: String,
    title: String,
    is_dressed: bool,
    may_close: bool,
}

/// What the views remember between frames.
#[derive(Default)]
struct Views {
    map: MapView,
    optimize: OptimizeView,
    timeline: Timeline,
    diagram: DiagramView,
    access: AccessView,
    gains: Gains,
}

impl Studio {
    pub fn new(project: Project, source: Source, options: OpenOptions, seed: u64) -> Self {
        Self {
            document: Document::new(project, source),
            solver: Solver::new(seed),
            transfer: Transfer::idle(),
            options: OpenOptions { date: None, demand: None, rules: None, plan: None, ..options },
            views: Views::default(),
            view: View::Map,
            dialog: None,
            after_saving: None,
            status: String::new(),
            title: String::new(),
            is_dressed: false,
            may_close: false,
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        if !std::mem::replace(&mut self.is_dressed, true) {
            style::install(ctx);
            return ctx.request_repaint();
        }
        let mut commands = self.finish_transfer();
        self.read_input(ctx, &mut commands);
        self.solver.poll(&mut self.document);
        // A drag is applied before anything is drawn, so no figure lags a frame behind it.
        commands.extend(self.views.timeline.follow_drag(ctx, &self.document));
        commands.into_iter().for_each(|command| self.apply(ctx, command));
        if self.document.playing.is_some() {
            self.document.play_on(ctx.input(|input| input.stable_dt.min(0.25)));
            ctx.request_repaint();
        }
        self.document.refresh();

        let commands = self.draw(ui);
        if !commands.is_empty() {
            ctx.request_repaint();
        }
        commands.into_iter().for_each(|command| self.apply(ctx, command));
        if !ctx.input(|input| input.pointer.any_down()) && self.document.history.is_open() {
            self.document.history.close(&self.document.project);
            ctx.request_repaint();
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
        let (out, document, views) = (&mut commands, &self.document, &mut self.views);
        let bar = Frame::new().fill(rgb(palette(ui).panel)).inner_margin(Margin::symmetric(size::MARGIN, 4));
        let canvas = Frame::new().fill(rgb(palette(ui).canvas));
        let doing = self.transfer.task.is_some().then_some(self.transfer.doing.as_str());
        Panel::top("menu")
            .frame(bar)
            .show(ui, |ui| menu::top_bar(ui, document, &self.solver, self.view, out));
        Panel::bottom("status")
            .frame(bar)
            .show(ui, |ui| menu::status_bar(ui, document, &self.solver, doing, &self.status, out));
        let side = Panel::right("inspector")
            .frame(bar.inner_margin(size::MARGIN))
            .resizable(true)
            .default_size(310.0)
            .size_range(270.0..=520.0);
        let gains = views.gains.of_selection(ui.ctx(), document);
        side.show(ui, |ui| inspector::show(ui, document, gains, out));
        let height = ui.available_height();
        let timeline = Panel::bottom(("timeline", &document.network().name))
            .frame(canvas)
            .resizable(true)
            .default_size(Timeline::wanted_height(document).min((height * 0.37).min(280.0)));
        timeline
            .size_range(80.0..=height * 0.75)
            .show(ui, |ui| views.timeline.show(ui, document, gains, out));
        CentralPanel::no_frame().frame(canvas).show(ui, |ui| match self.view {
            View::Map => views.map.show(ui, document, out),
            View::Diagram => views.diagram.show(ui, document, &mut views.timeline, out),
            View::Access => views.access.show(ui, document, out),
            View::Optimize => views.optimize.show(ui, document, &mut self.solver, out),
        });
        if self.dialog.as_mut().is_some_and(|dialog| !dialog.show(ui.ctx(), &self.document, out)) {
            self.dialog = None;
        }
        dialogs::drop_hint(ui.ctx());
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
                    ["csv", "tsv", "txt"].iter().any(|known| own.eq_ignore_ascii_case(known))
                });
            commands.push(Command::WithFile(if is_table { Action::OpenTable } else { Action::Open }, path));
        }
        if self.dialog.is_none() && !self.views.timeline.is_dragging() && !egui::Popup::is_any_open(ctx) {
            commands.extend(keys::take_commands(ctx));
        }
    }

    /// Returns whatever is to be done next.
    fn finish_transfer(&mut self) -> Vec<Command> {
        let Some(result) = Task::take_result(&mut self.transfer.task) else { return Vec::new() };
        let then = self.after_saving.take();
        match result.and_then(|done| done.map_err(|error| error.to_string())) {
            Ok(Done::Chosen(action, path)) => {
                self.after_saving = then;
                let complete = transfer::completed(action, path.clone());
                // The system's dialog has asked about the name that it saw, and not about this one.
                if complete == path || !complete.exists() {
                    return vec![Command::WithFile(action, complete)];
                }
                self.dialog = Some(Dialog::file_name(action, complete));
            }
            Ok(Done::Cancelled) => {}
            Ok(Done::NoDialog(action)) => {
                self.after_saving = then;
                let name = transfer::suggested_name(action, &self.document).unwrap_or_default();
                self.dialog =
                    Some(Dialog::file_name(action, std::env::current_dir().unwrap_or_default().join(name)));
            }
            Ok(Done::Opened(document)) => {
                self.status = format!("Opened {}", document.source);
                (self.document, self.views) = (*document, Views::default());
            }
            Ok(Done::TableRead(kind, read)) => self.adopt_table(kind, *read),
            Ok(Done::Saved(project, path)) => {
                self.status = format!("Saved {}", path.display());
                self.document.mark_saved(*project, path);
                return Vec::from_iter(then);
            }
            Ok(Done::Exported(status, mut remarks)) => {
                remarks.extend(
                    self.document
                        .figures
                        .violations
                        .iter()
                        .map(|broken| format!("A rule is broken: {}.", broken.message)),
                );
                self.dialog =
                    (!remarks.is_empty()).then(|| Dialog::Message { title: status.clone(), lines: remarks });
                self.status = status;
            }
            Err(error) => {
                self.dialog =
                    Some(Dialog::Message { title: "That did not work".to_string(), lines: vec![error] })
            }
        }
        Vec::new()
    }

    /// Takes only the table that was read, as the planner may have edited the rest meanwhile.
    fn adopt_table(&mut self, kind: TableKind, read: Project) {
        let what = format!("open the {}", kind.noun());
        let lines: Vec<String> =
            read.problems.iter().skip(self.document.project.problems.len()).cloned().collect();
        self.status = format!("Opened the {}", kind.noun());
        self.document.preview.take_if(|_| kind == TableKind::Plan);
        self.document.change(what, |project| match kind {
            TableKind::Demand => (project.demand, project.problems) = (read.demand, read.problems),
            TableKind::Rules => project.rules.groups = read.rules.groups,
            TableKind::Plan => project.plan = read.plan,
        });
        self.dialog = (!lines.is_empty())
            .then(|| Dialog::Message { title: format!("{}, with problems", self.status), lines });
    }

    pub(super) fn apply(&mut self, ctx: &Context, command: Command) {
        let (command, insisted) = match command {
            Command::Insist(command) => (*command, true),
            command => (command, false),
        };
        let document = &mut self.document;
        match command {
            Command::Open(_) | Command::OpenDate(_) | Command::Act(Action::Quit)
                if document.is_unsaved() && !insisted =>
            {
                self.dialog = Some(Dialog::Unsaved(command));
            }
            // One file at a time, so that a save cannot be cut short or land on the wrong project.
            Command::Open(_) | Command::OpenDate(_) | Command::WithFile(..)
                if self.transfer.task.is_some() => {}
            Command::Open(source) => self.transfer = Transfer::open(ctx, source, self.options.clone(), None),
            Command::OpenDate(date) => {
                if let Some(feed) = document.project.feed.clone() {
                    self.transfer = Transfer::open(
                        ctx,
                        Source::Path(feed),
                        OpenOptions { date: Some(date), ..self.options.clone() },
                        Some(document.rules().clone()),
                    );
                }
            }
            Command::WithFile(Action::Open | Action::OpenFolder, path) => {
                self.apply(ctx, Command::Open(Source::Path(path)))
            }
            Command::WithFile(action, path) => self.use_file(ctx, action, path),
            Command::SaveThen(next) => {
                self.act(ctx, Action::Save);
                self.after_saving = Some(*next);
            }
            Command::Act(action) => self.act(ctx, action),
            Command::Insist(command) => self.apply(ctx, *command),
            Command::Select(selection) => document.selection = selection,
            Command::Look(anchor) => {
                document.playing.take_if(|_| anchor.clock != document.anchor.clock);
                document.anchor = anchor;
            }
            Command::Project(projection) => {
                document.layout = MapLayout::new(document.network(), projection);
                self.views.map.forget_places();
            }
            Command::Count(objective) => document.objective = objective,
            Command::Edit(edit) => document.edit(edit),
            Command::Fix(connection) => {
                let refusal = |why: String| Dialog::Message {
                    title: "This connection cannot be fixed".to_string(),
                    lines: vec![sentence(&why)],
                };
                self.dialog = document.fix(connection).err().map(refusal);
            }
            Command::Abandon => document.history.abandon(&mut document.project),
            Command::Preview(title, plan) => document.show_preview(title, plan),
        }
    }

    fn use_file(&mut self, ctx: &Context, action: Action, path: PathBuf) {
        if matches!(action, Action::Save | Action::SaveAs) {
            self.document.apply_preview();
        }
        self.document.refresh();
        self.transfer = Transfer::with_file(ctx, action, path, &self.document);
    }

    fn act(&mut self, ctx: &Context, action: Action) {
        if !menu::is_enabled(action, &self.document, &self.solver) {
            return;
        }
        let document = &mut self.document;
        let train = document.selected_train();
        match action {
            Action::Open
            | Action::OpenFolder
            | Action::OpenTable
            | Action::Save
            | Action::SaveAs
            | Action::ExportGtfs
            | Action::ExportTimetable
            | Action::ExportPlan
            | Action::ExportLatest => {
                self.after_saving = None;
                match document.path.clone().filter(|_| action == Action::Save) {
                    _ if self.transfer.task.is_some() => {}
                    Some(path) => self.use_file(ctx, action, path),
                    None => self.transfer = Transfer::choose_file(ctx, action, document),
                }
            }
            Action::Quit => {
                self.may_close = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
            Action::Undo => document.undo(),
            Action::Redo => document.history.redo(&mut document.project),
            Action::Earlier | Action::Later => train.into_iter().for_each(|trip| {
                let window = document.window_of(trip);
                let step = if action == Action::Later { window.step } else { -window.step };
                document.edit(Edit::Shift(trip, window.nearest_step(document.plan().of(trip).shift + step)));
            }),
            Action::PreviousTrain | Action::NextTrain => {
                let rows = document.rows();
                let at = train
                    .and_then(|trip| rows.iter().position(|row| document.companions(trip).contains(row)));
                let next = at.map_or(0, |at| {
                    at.saturating_add_signed(if action == Action::NextTrain { 1 } else { -1 })
                });
                document.selection =
                    rows.get(next).map_or(document.selection, |&trip| Selection::Train(trip));
            }
            Action::PutBack => train.into_iter().for_each(|trip| document.edit(Edit::PutBack(trip))),
            Action::ToggleLock => {
                train.into_iter().for_each(|trip| document.edit(Edit::Lock(trip, !document.is_locked(trip))))
            }
            Action::PutAllBack => {
                document.preview = None;
                document.change("put every train back", |project| project.plan = Plan::default());
            }
            Action::ShowMap => self.view = View::Map,
            Action::ShowDiagram => self.view = View::Diagram,
            Action::ShowAccess => self.view = View::Access,
            Action::TogglePlay => {
                document.playing = document.playing.is_none().then(|| document.anchor.clock.seconds().into())
            }
            Action::ShowOptimize => self.view = View::Optimize,
            Action::ToggleTheme => {
                ctx.set_theme(if ctx.theme() == Theme::Dark { Theme::Light } else { Theme::Dark })
            }
            Action::ShowProblems => self.dialog = Some(Dialog::Problems),
            Action::ShowHelp => self.dialog = Some(Dialog::Help),
            Action::Optimize => {
                (self.view, self.views.optimize.tab) = (View::Optimize, Tab::Progress);
                self.solver.optimize(ctx, document);
            }
            Action::FindTradeOff => {
                (self.view, self.views.optimize.tab) = (View::Optimize, Tab::TradeOff);
                self.solver.trace(ctx, document);
            }
            Action::Stop => self.solver.stop(),
            Action::Apply => document.apply_preview(),
            Action::Discard => document.preview = None,
        }
    }
}
