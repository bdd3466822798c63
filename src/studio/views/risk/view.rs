//! The Risk view: what goes wrong on the left, and what it does to the plan on the right.

use egui::{Button, DragValue, Grid, Role, ScrollArea, Ui, WidgetInfo};

use super::delay::DelayPanel;
use crate::model::{Disturbance, Duration, rounded, sentence};
use crate::studio::command::{Command, EditCommand, SolveAction, SolveCommand, Topic, ViewTab};
use crate::studio::document::{Document, Edit};
use crate::studio::jobs::Solvers;
use crate::studio::ui::{
    choice, duration_field, palette, rgb, run_button, section, side_panel, small, time_limit_field,
};
use crate::studio::views::view::{View, ViewContext};

pub struct RiskView {
    shows_delay: bool,

    delay: DelayPanel,
    margin: Duration,
}

impl Default for RiskView {
    fn default() -> Self {
        Self { shows_delay: false, delay: DelayPanel::default(), margin: Duration::minutes(1) }
    }
}

impl View for RiskView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Risk", label: "Show delays and the stress test", key: egui::Key::I }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, solvers, stress, out, .. } = context;
        side_panel(ui, "risk", 290.0, |ui| {
            choice(ui, &mut self.shows_delay, &[(false, "Stress test"), (true, "A late train")]);
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                if self.shows_delay {
                    return self.delay.settings(ui, document, out);
                }
                disturbances(ui, document, &mut stress.nights, out);
                self.solving(ui, solvers, out);
            });
        });
        match self.shows_delay {
            true => self.delay.show(ui, document, out),
            false => stress.show(ui, document, solvers.seed, out),
        }
    }

    fn reveal(&mut self, topic: Topic) -> bool {
        if topic == Topic::RobustPlan {
            self.shows_delay = false;
        }
        topic == Topic::RobustPlan
    }

    fn may_show_a_trial(&self) -> bool {
        self.shows_delay
    }

    /// While a late train is being tried, dragging a train sets its delay and leaves the plan alone.
    fn reinterpret(&mut self, command: Command, document: &Document) -> Option<Command> {
        match command {
            _ if !self.shows_delay => Some(command),
            Command::Edit(EditCommand::Project(Edit::Shift(trip, shift))) => {
                self.delay.drag(document, trip, shift)
            }
            Command::Edit(EditCommand::CancelDrag) if !document.history.is_open() => {
                self.delay.set(document, None)
            }
            _ => Some(command),
        }
    }
}

impl RiskView {
    fn solving(&mut self, ui: &mut Ui, solvers: &mut Solvers, out: &mut Vec<Command>) {
        section(ui, "A plan that survives such nights");
        run_button(ui, SolveAction::OptimizeRobustly, solvers.is_busy(), out);
        let (is_free, robust) = (!solvers.is_busy(), &mut solvers.robust);
        ui.horizontal(|ui| {
            let button = ui.add_enabled(is_free, Button::new("Optimise with a margin of"));
            if button.clicked() {
                out.push(SolveCommand::OptimizeWithMargin(self.margin).into());
            }
            duration_field(
                ui,
                &mut self.margin,
                [Duration::ZERO, Duration::minutes(10)],
                Duration::from_seconds(15),
            );
        });
        ui.horizontal(|ui| {
            time_limit_field(
                ui,
                "Search for up to",
                robust.request.time_allowed(),
                &mut robust.request.time_limit,
            )
        });
        if let Some(best) = robust.best.filter(|_| robust.run.is_running()) {
            ui.label(small(format!("So far {} on the solver's own nights.", rounded(best))));
        }
        if let Some(why) = &robust.run.error {
            ui.colored_label(rgb(palette(ui).loss), sentence(why));
        }
    }
}

fn disturbances(ui: &mut Ui, document: &Document, nights: &mut u32, out: &mut Vec<Command>) {
    let mut all = document.project.disturbances;
    let disturbances = [
        ("Late starts", "Of trains", " s", &mut all.late_start),
        ("Long stops", "Of each train's stops", " s", &mut all.long_stop),
        ("Slow walks", "Of stations, each night", "%", &mut all.slow_walk),
    ];
    Grid::new("disturbances").show(ui, |ui| {
        for title in ["Assumed", "Chance", "Average"] {
            ui.label(small(title));
        }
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
                field.widget_info(|| WidgetInfo::labeled(Role::SpinButton, true, format!("{name}, {part}")));
            }
            ui.end_row();
        }
        let label = ui.label("Nights");
        ui.add(DragValue::new(nights).range(20..=20_000).speed(20).update_while_editing(false))
            .labelled_by(label.id);
    });
    if all != document.project.disturbances {
        out.push(Edit::Disturbances(all).into());
    }
}
