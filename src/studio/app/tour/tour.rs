//! Leads from step to step. It only watches and points: the planner does each thing in the real window.

use std::path::Path;

use egui::{Align, Button, Context, Layout, RichText, Sense, Ui, Vec2};

use super::callout::{self, Callout};
use super::prompt::Prompt;
use super::step::{Deeds, Step};
use crate::drawing::size;
use crate::studio::app::start::file_title;
use crate::studio::command::{Command, Topic, ViewAction};
use crate::studio::document::Document;
use crate::studio::jobs::Solvers;
use crate::studio::ui::landmark::Landmark;
use crate::studio::ui::{font, gain_and_price, palette, primary_button, rgb, small};
use crate::studio::views::Workspace;

#[derive(Default)]
pub struct Tour {
    step: Step,
    /// `None` until the step has begun.
    deeds: Option<Deeds>,
    /// It was not asked for, so it waits for its first view and does not turn to it.
    is_unasked: bool,
}

enum Turn {
    Stay,
    To(Step),
    End,
}

impl Tour {
    pub fn unasked() -> Self {
        Self { is_unasked: true, ..Self::default() }
    }

    pub fn has_begun(&self) -> bool {
        self.deeds.is_some()
    }

    /// It keeps up with a planner who runs ahead.
    pub fn note_optimiser_run(&mut self, document: &Document) {
        if let Some(deeds) = &mut self.deeds {
            self.step = Step::Optimise;
            (deeds.has_run_optimiser, deeds.plan_before) = (true, document.project.plan.clone());
        }
    }

    pub fn note_export(&mut self, path: &Path) {
        if let Some(deeds) = &mut self.deeds {
            deeds.exported = Some(file_title(path));
        }
    }

    /// False once it has ended.
    pub fn show(
        &mut self,
        ctx: &Context,
        document: &Document,
        solvers: &Solvers,
        workspace: &Workspace,
        out: &mut Vec<Command>,
    ) -> bool {
        let Some(deeds) = &mut self.deeds else {
            if !self.is_unasked || self.step.view() == Some(workspace.current().tab().title) {
                self.begin(document, solvers, workspace, out);
                ctx.request_repaint();
            }
            return true;
        };
        deeds.has_moved_a_train |= !document.history.is_open() && document.project.plan != deeds.plan_before;
        let prompt =
            within_sight(ctx, self.step, Prompt::new(self.step, deeds, document, solvers), workspace);
        // A menu may open just where the card is.
        let Some(target) = prompt.target.rect(ctx).filter(|_| !egui::Popup::is_any_open(ctx)) else {
            return true;
        };
        let ceiling = Landmark::View.rect(ctx).map_or(0.0, |view| view.top().min(target.bottom()));
        let callout = Callout { target, side: prompt.side, points: prompt.points, ceiling };
        match callout::show(ctx, callout, |ui| card(ui, self.step, &prompt, document, out)) {
            Turn::Stay => return true,
            Turn::To(step) => *self = Self { step, ..Self::default() },
            Turn::End => {
                ctx.request_repaint();
                return false;
            }
        }
        ctx.request_repaint();
        true
    }

    /// Brings what the step is about on show.
    fn begin(
        &mut self,
        document: &Document,
        solvers: &Solvers,
        workspace: &Workspace,
        out: &mut Vec<Command>,
    ) {
        self.deeds = Some(Deeds {
            plan_before: document.project.plan.clone(),
            has_moved_a_train: false,
            // The planner may be a step ahead.
            has_run_optimiser: solvers.optimiser.run.is_running()
                || document
                    .preview
                    .as_ref()
                    .is_some_and(|own| solvers.optimiser.run.found.as_ref() == Some(&own.plan)),
            exported: None,
        });
        let tab = workspace.tabs().find(|tab| Some(tab.title) == self.step.view());
        out.extend(tab.map(|tab| ViewAction::Show(tab).into()));
        match self.step {
            Step::Stranded | Step::Drag if workspace.hides_timeline => {
                out.push(ViewAction::ToggleTimeline.into())
            }
            Step::Optimise => out.push(Topic::Optimising.into()),
            _ => {}
        }
    }
}

/// If the planner has turned away from what the step is about, it offers the way back.
fn within_sight(ctx: &Context, step: Step, prompt: Prompt, workspace: &Workspace) -> Prompt {
    let needs_view = matches!(prompt.target, Landmark::View | Landmark::RunButton);
    let Some(tab) = workspace.tabs().find(|tab| Some(tab.title) == step.view()) else { return prompt };
    let is_elsewhere = workspace.current().tab() != tab;
    if prompt.target.rect(ctx).is_some() && !(needs_view && is_elsewhere) {
        return prompt;
    }
    let (text, label, action) = match is_elsewhere {
        true => (format!("This step is in the {} view.", tab.title), "Go there", ViewAction::Show(tab)),
        false => (
            "This step needs the timeline, which is hidden.".to_string(),
            "Show it",
            ViewAction::ToggleTimeline,
        ),
    };
    prompt.way_back(text, (label.to_string(), action.into()))
}

fn card(ui: &mut Ui, step: Step, prompt: &Prompt, document: &Document, out: &mut Vec<Command>) -> Turn {
    let (palette, mut turn) = (palette(ui), Turn::Stay);
    ui.horizontal(|ui| {
        ui.label(RichText::new(step.title()).font(font(size::HEADING, true)));
        if prompt.is_done {
            tick(ui);
            ui.label(RichText::new("Done").font(font(size::SMALL, true)).color(rgb(palette.gain)));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(small(format!("{} of {}", step as usize + 1, Step::ALL.len())));
        });
    });
    ui.label(&prompt.text);
    if prompt.shows_gain {
        ui.label(gain_and_price(ui, document));
    }
    ui.add_space(size::GAP / 4.0);
    ui.horizontal(|ui| {
        let is_over = prompt.is_done && step.next().is_none();
        if !is_over && ui.add(Button::new(RichText::new("Skip the tour").weak()).frame(false)).clicked() {
            turn = Turn::End;
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let label = if step.next().is_some() { "Next" } else { "Finish" };
            if ui.add(if prompt.is_done { primary_button(ui, label) } else { Button::new(label) }).clicked() {
                turn = step.next().map_or(Turn::End, Turn::To);
            }
            if let Some((label, command)) = &prompt.offer
                && ui.button(label).clicked()
            {
                out.push(command.clone());
            }
            if let Some(previous) = step.previous()
                && ui.button("Back").clicked()
            {
                turn = Turn::To(previous);
            }
        });
    });
    turn
}

fn tick(ui: &mut Ui) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(size::HEADING), Sense::hover());
    let (palette, painter) = (palette(ui), ui.painter());
    painter.circle_filled(rect.center(), rect.width() / 2.0, rgb(palette.gain));
    let points = [[0.27, 0.52], [0.44, 0.69], [0.73, 0.34]].map(|share| rect.lerp_inside(share));
    painter.line(points.to_vec(), (1.6, rgb(palette.panel)));
}
