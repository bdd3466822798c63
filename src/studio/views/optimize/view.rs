//! The Optimize view: the question on the left, and the solver's answer on the right.

use egui::{Align, Button, CentralPanel, Frame, Layout, RichText, ScrollArea, Ui, vec2};

use super::explanation::ExplanationView;
use crate::drawing::size;
use crate::model::sentence;
use crate::solve::Progress;
use crate::studio::command::{Action, Command};
use crate::studio::document::Document;
use crate::studio::jobs::Solver;
use crate::studio::ui::{
    palette, placeholder, plots, primary_button, rgb, run_button, side_panel, small, strong, tab,
};
use crate::studio::views::shared::rules_panel;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum OptimizeTab {
    #[default]
    Progress,
    TradeOff,
    Explanation,
}

#[derive(Default)]
pub struct OptimizeView {
    pub tab: OptimizeTab,
    explanation: ExplanationView,
}

impl OptimizeView {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, solver: &mut Solver, out: &mut Vec<Command>) {
        let frame = Frame::new().inner_margin(size::MARGIN);
        side_panel(ui, "question", 274.0, |ui| {
            run_button(ui, Action::Optimize, solver.is_busy(), out);

            ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| rules_panel::show(ui, document, &mut solver.settings, out));
        });
        CentralPanel::no_frame().frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                for (own, title) in [
                    (OptimizeTab::Progress, "Progress"),
                    (OptimizeTab::TradeOff, "Trade-off"),
                    (OptimizeTab::Explanation, "Explanation"),
                ] {
                    if tab(ui, title, self.tab == own).clicked() {
                        self.tab = own;
                    }
                }
            });
            ui.add_space(4.0);
            match (self.tab, &solver.error) {
                (OptimizeTab::Explanation, _) => self.explanation.show(ui, document, out),
                (_, Some(error)) => drop(
                    ScrollArea::vertical()
                        .show(ui, |ui| ui.label(RichText::new(sentence(error)).color(rgb(palette(ui).loss)))),
                ),
                (OptimizeTab::Progress, None) => progress(ui, document, solver),
                (OptimizeTab::TradeOff, None) => trade_off(ui, document, solver, out),
            }
        });
    }
}

fn progress(ui: &mut Ui, document: &Document, solver: &Solver) {
    let Some(now) = solver.progress.last() else {
        let idle = "The optimiser moves the last trains, within the rules on the left, so that more people get home.\n\
                    Its best plan and a proven bound appear here as it works.";
        return placeholder(ui, if solver.is_optimizing() { "Preparing…" } else { idle }, |_| {});
    };
    let (noun, seconds) = (document.objective.noun(), now.elapsed.as_secs_f64());
    ui.label(strong(format!("{} {noun} get home: {}", now.served, now.verdict())));
    let ended = if solver.was_stopped { "Stopped" } else { "Finished" };
    ui.label(small(match solver.is_optimizing() {
        true => format!("Running for {seconds:.1} s. Stop keeps the best plan so far."),
        false if solver.is_outdated(document) => "The rules have changed since this run.".to_string(),
        false if document.preview.is_some() => {
            format!("{ended} after {seconds:.1} s. The map and the timeline show its plan.")
        }
        false if solver.found_nothing_better() => {
            format!("{ended} after {seconds:.1} s, with nothing better than the plan that it started from.")
        }
        false => format!("{ended} after {seconds:.1} s."),
    }));
    ui.add_space(4.0);
    let space = ui.available_size();
    ui.horizontal_top(|ui| {
        let mut column = |share: f32, title: &str, chart: fn(&mut Ui, &[Progress])| {
            ui.allocate_ui_with_layout(
                vec2(space.x * share - size::GAP, space.y),
                Layout::top_down(Align::Min),
                |ui| {
                    ui.label(small(title));
                    chart(ui, &solver.progress);
                },
            );
        };
        column(0.62, &sentence(&format!("{noun} home")), plots::bounds);
        column(0.38, "Gap, as a share of those still stranded", plots::gap);
    });
}

fn trade_off(ui: &mut Ui, document: &Document, solver: &Solver, out: &mut Vec<Command>) {
    if solver.curve.even.is_empty() {
        let text = if solver.is_tracing() {
            "Preparing…"
        } else {
            "How many more get home for each extra minute of running?"
        };
        return placeholder(ui, text, |ui| {
            let button = ui.add_enabled(!solver.is_busy(), primary_button(ui, Action::FindTradeOff.label()));
            out.extend(button.clicked().then_some(Action::FindTradeOff.into()));
        });
    }
    if solver.is_curve_outdated(document) {
        ui.horizontal(|ui| {
            ui.colored_label(rgb(palette(ui).caution), "The rules have changed since this curve was found.");
            out.extend(
                ui.add_enabled(!solver.is_busy(), Button::new("Find it again"))
                    .clicked()
                    .then_some(Action::FindTradeOff.into()),
            );
        });
    } else {
        let state =
            if solver.is_tracing() { "Still searching." } else { "Click a point to preview its plan." };
        ui.label(small(format!(
            "{} home at each budget, under the other rules. {state}",
            sentence(document.objective.noun())
        )));
    }
    if let Some(point) = plots::trade_off(ui, &solver.curve, document) {
        out.push(Command::Preview(
            format!("The plan for {} minutes", point.extra.in_minutes()),
            point.plan.clone(),
        ));
    }
}
