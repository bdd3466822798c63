//! When the start screen, the review and the tour come and go.

use egui::Context;

use crate::planner::Planner;
use crate::studio::app::dialogs::Dialog;
use crate::studio::app::notes::Note;
use crate::studio::app::start::StartScreen;
use crate::studio::app::studio::Studio;
use crate::studio::app::tour::Tour;
use crate::studio::command::Command;

impl Studio {
    /// False while the usual sample only waits behind the start screen.
    pub(crate) fn has_chosen_a_project(&self) -> bool {
        self.start.as_ref().is_none_or(StartScreen::hides_a_project)
    }

    pub(super) fn show_review(&mut self) {
        let mut planner = Planner::of(self.document.project.clone());
        planner.guessed_date = self.guessed_date;
        self.dialog = Some(Dialog::Review(planner.review()));
    }

    pub(crate) fn offer_review(&mut self) {
        if self.is_review_due && self.dialog.is_none() && !self.file_job.is_opening() {
            self.is_review_due = false;
            Note::drop_findings(&mut self.notes);
            self.show_review();
        }
    }

    pub(super) fn start_tour(&mut self) {
        (self.start, self.import, self.tour) = (None, None, Some(Tour::default()));
    }

    /// For one who has come to do something else. If it has not been seen, the next start offers it.
    pub(super) fn put_off_tour(&mut self) {
        self.tour = None;
    }

    /// Shows the tour over the views, once they are drawn.
    pub(crate) fn guide(&mut self, ctx: &Context, out: &mut Vec<Command>) {
        let is_free = self.dialog.is_none() && self.file_job.task.is_none();
        let Some(tour) = self.tour.as_mut().filter(|_| is_free) else { return };
        if tour.has_begun() && !std::mem::replace(&mut self.preferences.has_seen_tour, true) {
            self.preferences.save();
        }
        if !tour.show(ctx, &self.document, &self.solvers, &self.workspace, out) {
            self.tour = None;
        }
    }
}
