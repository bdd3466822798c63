//! What each command of the menus does.

use egui::{Context, Theme, ViewportCommand};

use super::dialogs::Dialog;
use super::studio::Studio;
use crate::model::Plan;
use crate::project::Project;
use crate::studio::command::{Action, Edit, Selection, View};
use crate::studio::document::Document;
use crate::studio::io::Transfer;
use crate::studio::views::{NetworkTab, OptimizeTab, TransfersPart};

impl Studio {
    pub(super) fn act(&mut self, ctx: &Context, action: Action) {
        if !self.menus().is_enabled(action) {
            return;
        }
        let document = &mut self.document;
        let train = document.selected_train();
        if action.starts_a_solver() {
            document.end_trial();
        }
        match action {
            Action::Open
            | Action::OpenFolder
            | Action::OpenTable
            | Action::OpenStationMap
            | Action::Save
            | Action::SaveAs
            | Action::Export(_) => {
                self.after_saving = None;
                match document.path.clone().filter(|_| action == Action::Save) {
                    _ if self.transfer.task.is_some() => self.dialog = Some(Dialog::files_are_busy()),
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
            Action::Earlier | Action::Later => {
                let Some(trip) = train else { return };
                let window = document.window_of(trip);
                let step = if action == Action::Later { window.step } else { -window.step };
                let shift = Edit::Shift(trip, window.nearest_step(document.plan().of(trip).shift + step));
                self.apply(ctx, shift.into());
            }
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
            Action::NewNetwork if self.transfer.task.is_some() => {
                self.dialog = Some(Dialog::files_are_busy())
            }
            Action::NewNetwork => {
                if let Ok(project) = Project::starter() {
                    self.replace_document(Document::new(project, None));
                    self.views.current = View::Network;
                }
            }
            Action::NewPlan => document.edit(Edit::AddPlan("Plan".to_string(), Plan::default())),
            Action::CopyPlan => {
                document.edit(Edit::AddPlan(document.plan_title().to_string(), document.plan().clone()))
            }
            Action::RenamePlan => self.dialog = Some(Dialog::RenamePlan(String::new())),
            Action::DeletePlan => document.edit(Edit::DeletePlan),
            Action::Show(view) => self.views.current = view,
            Action::ToggleTimeline => self.views.hides_timeline ^= true,
            Action::ShowPalette => self.dialog = Some(Dialog::Palette(Default::default())),
            Action::TogglePlay => {
                document.playing = document.playing.is_none().then(|| document.anchor.clock.seconds().into())
            }
            Action::ToggleTheme => {
                self.preferences.dark = Some(ctx.theme() == Theme::Light);
                self.preferences.save();
                self.use_preferred_theme(ctx);
            }
            Action::ShowProblems => {
                (self.views.current, self.views.network.tab) = (View::Network, NetworkTab::Problems)
            }
            Action::ShowHelp => self.dialog = Some(Dialog::Help),
            Action::Optimize => {
                (self.views.current, self.views.optimize.tab) = (View::Optimize, OptimizeTab::Progress);
                self.solver.optimize(ctx, document);
            }
            Action::FindTradeOff => {
                (self.views.current, self.views.optimize.tab) = (View::Optimize, OptimizeTab::TradeOff);
                self.solver.trace(ctx, document);
            }
            Action::OptimizeRobustly => {
                (self.views.current, self.views.risk.shows_delay) = (View::Risk, false);
                self.solver.robust.start(ctx, document, None);
            }
            Action::Synchronise => {
                (self.views.current, self.views.transfers.part) = (View::Transfers, TransfersPart::Search);
                self.solver.sync.start(ctx, document);
            }
            Action::Stop => self.solver.stop(),
            Action::Apply => document.apply_preview(),
            Action::Discard => document.preview = None,
        }
    }
}
