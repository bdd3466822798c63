//! The Risk view: what goes wrong on the left, and what it does to the plan on the right.

use egui::{Button, DragValue, Grid, Role, ScrollArea, Ui, WidgetInfo};

use super::delay::DelayView;
use crate::model::{Disturbance, Duration, rounded, sentence};
use crate::studio::command::{Action, Command, Edit};
use crate::studio::document::Document;
use crate::studio::jobs::Solver;
use crate::studio::ui::{
    choice, duration_field, palette, rgb, run_button, section, side_panel, small, time_limit_field,
};
use crate::studio::views::shared::StressView;

pub struct RiskView {
    pub shows_delay: bool,
    pub stress: StressView,
    pub delay: DelayView,
    margin: Duration,
}

impl Default for RiskView {
    fn default() -> Self {
        Self {
            shows_delay: false,
            stress: StressView::default(),
            delay: DelayView::default(),
            margin: Duration::minutes(1),
        }
    }
}

impl RiskView {
    pub fn show(&mut self, ui: &mut Ui, document: &Document, solver: &mut Solver, out: &mut Vec<Command>) {
        side_panel(ui, "risk", 290.0, |ui| {
            choice(ui, &mut self.shows_delay, &[(false, "Stress test"), (true, "A late train")]);
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                if self.shows_delay {
                    return self.delay.settings(ui, document, out);
                }
                self.disturbances(ui, document, out);
                self.solving(ui, solver, out);
            });
        });
        match self.shows_delay {
            true => self.delay.show(ui, document, out),
            false => self.stress.show(ui, document, solver.settings.seed, out),
        }
    }

    fn disturbances(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let mut all = document.project.disturbances;
        let disturbances = [
            ("Late starts", "Of trains", " s", &mut all.late_start),
            ("Long stops", "Of each train's stops", " s", &mut all.long_stop),
            ("Slow walks", "Of stations, each night", "%", &mut all.slow_walk),
        ];
        Grid::new("disturbances").show(ui, |ui| {
            ["Assumed", "Chance", "Average"].into_iter().for_each(|title| drop(ui.label(small(title))));
            ui.end_row();
            for (name, of_what, unit, Disturbance { percent, mean }) in disturbances {
                ui.label(name).on_hover_text(format!("{of_what}. The amount is exponentially distributed."));
                for (part, value, most, unit) in
                    [("chance", percent, 100.0, "%"), ("average", mean, Disturbance::LARGEST_MEAN, unit)]
                {
                    let field = ui.add(
                        DragValue::new(value)
                            .range(0.0..=most)
                            .suffix(unit)
                            .max_decimals(1)
                            .update_while_editing(false),
                    );
                    field.widget_info(|| {
                        WidgetInfo::labeled(Role::SpinButton, true, format!("{name}, {part}"))
                    });
                }
                ui.end_row();
            }
            let label = ui.label("Nights");
            ui.add(
                DragValue::new(&mut self.stress.nights)
                    .range(20..=20_000)
                    .speed(20)
                    .update_while_editing(false),
            )
            .labelled_by(label.id);
        });
        out.extend((all != document.project.disturbances).then(|| Edit::Disturbances(all).into()));
    }

    fn solving(&mut self, ui: &mut Ui, solver: &mut Solver, out: &mut Vec<Command>) {
        section(ui, "A plan that survives such nights");
        run_button(ui, Action::OptimizeRobustly, solver.is_busy(), out);
        let (is_free, robust) = (!solver.is_busy(), &mut solver.robust);
        ui.horizontal(|ui| {
            let button = ui.add_enabled(is_free, Button::new("Optimise with a margin of"));
            out.extend(button.clicked().then_some(Command::OptimizeWithMargin(self.margin)));
            duration_field(
                ui,
                &mut self.margin,
                [Duration::ZERO, Duration::minutes(10)],
                Duration::from_seconds(15),
            );
        });
        ui.horizontal(|ui| time_limit_field(ui, "Search for up to", &mut robust.settings.time_limit));
        if let Some(best) = robust.best.filter(|_| robust.is_running()) {
            ui.label(small(format!("So far {} on the solver's own nights.", rounded(best))));
        }
        robust.error.iter().for_each(|why| drop(ui.colored_label(rgb(palette(ui).loss), sentence(why))));
    }
}
