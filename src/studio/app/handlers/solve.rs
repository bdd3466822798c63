//! Running solvers, and taking or leaving what they find.

use egui::Context;

use crate::studio::app::dialogs::Dialog;
use crate::studio::app::studio::Studio;
use crate::studio::command::{SolveAction, SolveCommand, Topic};

impl Studio {
    pub(super) fn solve_action(&mut self, ctx: &Context, action: SolveAction) {
        let Self { document, solvers, workspace, .. } = self;
        if action.starts_a_solver() {
            if solvers.is_busy() {
                self.status =
                    "A solver is still running. Wait for it, or stop it in the Solve menu.".to_string();
                return;
            }
            document.end_trial();
        }
        match action {
            SolveAction::Optimize => {
                workspace.reveal(Topic::Optimising);
                solvers.optimiser.optimize(ctx, document);
                if let Some(tour) = &mut self.tour {
                    tour.note_optimiser_run(document);
                }
            }
            SolveAction::FindTradeOff => {
                workspace.reveal(Topic::TradeOff);
                solvers.optimiser.find_trade_off(ctx, document);
            }
            SolveAction::OptimizeRobustly => {
                workspace.reveal(Topic::RobustPlan);
                solvers.robust.optimize(ctx, document);
            }
            SolveAction::Synchronise => {
                workspace.reveal(Topic::Synchronising);
                solvers.sync.start(ctx, document);
            }
            SolveAction::Stop => solvers.stop(),
            SolveAction::Apply => {
                document.apply_preview();
                let next = "Applied. The Export menu writes it as GTFS, and Undo takes it back.";
                document.news.get_or_insert_with(|| next.to_string());
            }
            SolveAction::Discard => document.preview = None,
        }
    }

    pub(super) fn solve_command(&mut self, ctx: &Context, command: SolveCommand) {
        match command {
            SolveCommand::OptimizeWithMargin(margin) => {
                self.solvers.robust.optimize_with_margin(ctx, &self.document, margin)
            }
            SolveCommand::Preview(preview) => self.document.show_preview(preview),
            SolveCommand::PreviewPoint(point) => {
                if let Err(why) = self.solvers.optimiser.preview_point(&mut self.document, &point) {
                    self.dialog = Some(Dialog::CannotApply(point, why.to_string()));
                }
            }
            SolveCommand::KeepAside(preview) => {
                let name = self.document.keep_aside(preview);
                self.status = format!("It is in Plans, as \"{name}\"");
            }
        }
    }
}
