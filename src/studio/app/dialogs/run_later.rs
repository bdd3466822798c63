//! A later closing: which lines keep running, until when and how often, and what that would come to.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Button, Checkbox, Grid, Label, RichText, ScrollArea, Ui};

use crate::access::Price;
use crate::drawing::size;
use crate::model::{Duration, IdVec, LineId, Network, Passengers, Time, count_of, sentence};
use crate::planner::{LaterClosing, LaterService, NoAnswer, Scenario};
use crate::studio::app::menu::Menus;
use crate::studio::command::{Command, EditCommand, SolveAction};
use crate::studio::document::{Document, Edit};
use crate::studio::jobs::Derived;
use crate::studio::ui::{
    Explained, meaning, minutes_field, outdated, palette, primary_button, rgb, section, small, strong,
    swatch, time_field,
};

const WIDTH: f32 = 660.0;
const COLUMNS: usize = 3;
/// Fixed, so that the buttons stand still while the figures come and go.
const OUTCOME_HEIGHT: f32 = 170.0;
/// What the dialog needs of the window's height, besides the lines.
const HEIGHT_OF_THE_REST: f32 = OUTCOME_HEIGHT + 260.0;

type Asked = (Scenario, LaterClosing);

pub struct RunLaterDialog {
    lines: BTreeSet<LineId>,
    until: Time,
    every: Duration,
    service: Derived<Asked, Result<Arc<LaterService>, NoAnswer>>,
    /// It takes longer, and the planner need not wait for it.
    effect: Derived<Asked, Effect>,
}

/// Against the plan on show, both for the demand that the later closing has.
struct Effect {
    gain: Passengers,
    price: Price,
    /// How many rules are broken, before and after.
    broken: [usize; 2],
}

impl Effect {
    fn of(scenario: Scenario, later: &LaterService) -> Self {
        let scenario = scenario.with_demand(Arc::clone(&later.demand));
        Self {
            gain: scenario.served(&later.plan) - scenario.served(&scenario.plan),
            price: scenario.price(&scenario.plan, &later.plan),
            broken: [&scenario.plan, &later.plan].map(|plan| scenario.violations(plan).len()),
        }
    }
}

/// When each line's last train sets out under the plan on show; `None` for a line that closes by day.
fn last_starts(document: &Document) -> IdVec<LineId, Option<Time>> {
    let network = document.network();
    let mut starts = IdVec::filled(network.lines.len(), None);
    for &trip in network.last_trains.iter().flatten() {
        let line = network.line_of(trip);
        starts[line] = Some(document.plan().start(network, trip)).max(starts[line]);
    }
    starts
}

impl RunLaterDialog {
    /// It starts with every line, until at least half an hour after the last of them closes.
    pub fn new(document: &Document) -> Self {
        let starts = last_starts(document);
        let last = starts.iter().flatten().copied().max().unwrap_or(document.anchor.clock);
        Self {
            lines: starts.ids().filter(|&line| starts[line].is_some()).collect(),
            until: (last + Duration::minutes(59)).floor_to(Duration::minutes(30)),
            every: LaterClosing::USUAL_INTERVAL,
            service: Derived::default(),
            effect: Derived::default(),
        }
    }

    /// True once it is done.
    pub fn show(&mut self, ui: &mut Ui, menus: &Menus<'_>, out: &mut Vec<Command>) -> bool {
        let document = menus.document;
        ui.set_width(WIDTH);
        ui.heading("Keep lines running later");
        ui.horizontal(|ui| {
            let label = ui.label("Until");
            time_field(ui, &mut self.until).labelled_by(label.id);
            let label = ui.label("every");
            minutes_field(ui, &mut self.every, 1.0..=120.0).labelled_by(label.id);
            ui.label(small("Copies of each last train set out until then."));
        });
        self.choose_lines(ui, document.published(), &last_starts(document));
        ui.separator();
        let area = ScrollArea::vertical().id_salt("outcome").auto_shrink(false);
        let area = area.min_scrolled_height(OUTCOME_HEIGHT).max_height(OUTCOME_HEIGHT);
        let later = area.show(ui, |ui| self.outcome(ui, document)).inner;
        let row = ui.horizontal(|ui| {
            let adds = ui.add_enabled(later.is_some(), primary_button(ui, "Add the trains")).clicked();
            let aligns = ui
                .add_enabled(later.is_some() && !menus.solvers.is_busy(), Button::new("Add and optimise"))
                .on_hover_text(format!(
                    "The optimiser then moves each added train by up to {} minutes, so that more of them connect",
                    document.rules().align_added.in_minutes()
                ))
                .clicked();
            if let Some(later) = later.filter(|_| adds || aligns) {
                out.push(Edit::RunLater(later.plan.clone(), Arc::clone(&later.demand)).into());
                out.push(EditCommand::Report(later.remarks.join(" ")).into());
                if aligns {
                    out.push(SolveAction::Optimize.into());
                }
            }
            ui.button("Cancel").clicked() || adds || aligns
        });
        row.inner
    }

    fn choose_lines(&mut self, ui: &mut Ui, network: &Network, starts: &IdVec<LineId, Option<Time>>) {
        let open = Vec::from_iter(starts.entries().filter_map(|(line, &start)| Some((line, start?))));
        section(ui, "Lines, with when their last trains set out");
        ui.horizontal(|ui| {
            if ui.small_button("All").clicked() {
                self.lines = open.iter().map(|own| own.0).collect();
            }
            if ui.small_button("None").clicked() {
                self.lines.clear();
            }
        });
        let height = (ui.ctx().content_rect().height() - HEIGHT_OF_THE_REST).max(60.0);
        let width = WIDTH / COLUMNS as f32 - size::GAP * 1.5;
        let grid = Grid::new("lines").min_col_width(width).max_col_width(width);
        let area = ScrollArea::vertical().id_salt("lines").auto_shrink([false, true]);
        area.min_scrolled_height(height).max_height(height).show(ui, |ui| {
            grid.show(ui, |ui| {
                for row in open.chunks(COLUMNS) {
                    for &(line, start) in row {
                        ui.horizontal(|ui| self.line(ui, network, line, start));
                    }
                    ui.end_row();
                }
            });
        });
    }

    fn line(&mut self, ui: &mut Ui, network: &Network, line: LineId, start: Time) {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        swatch(ui, network.lines[line].colour);
        ui.label(small(start.floor_to(Duration::minutes(1)).brief()));
        let mut is_chosen = self.lines.remove(&line);
        ui.add(Checkbox::new(&mut is_chosen, &network.lines[line].name));
        self.lines.extend(is_chosen.then_some(line));
    }

    /// Returns the later service, once it is known and adds a train.
    fn outcome(&mut self, ui: &mut Ui, document: &Document) -> Option<Arc<LaterService>> {
        if self.lines.is_empty() {
            ui.label(small("Choose a line."));
            return None;
        }
        let closing = LaterClosing {
            lines: self.lines.iter().copied().collect(),
            until: self.until,
            every: self.every,
        };
        let asked = (document.scenario(), closing);
        let service = self.service.get(ui.ctx(), asked.clone(), || {
            let (scenario, closing) = asked.clone();
            move || scenario.keep_running(&closing).map(Arc::new)
        });
        let later = match service {
            Some(Ok(later)) => Arc::clone(later),
            Some(Err(why)) => {
                ui.colored_label(rgb(palette(ui).caution), format!("{}.", sentence(&why.to_string())));
                return None;
            }
            None => {
                ui.label(outdated(ui, "Laying out the trains…"));
                return None;
            }
        };
        ui.label(small("What you would have; nothing has changed yet:"));
        for remark in &later.remarks {
            ui.label(remark);
        }
        let effect = self.effect.get(ui.ctx(), asked.clone(), || {
            let later = Arc::clone(&later);
            move || Effect::of(asked.0, &later)
        });
        ui.add_space(size::GAP / 2.0);
        match effect {
            Some(effect) => show_effect(ui, document, effect),
            None => {
                ui.label(outdated(ui, "Working out the gain and its price…"));
            }
        }
        (later.plan != *document.plan()).then_some(later)
    }
}

fn show_effect(ui: &mut Ui, document: &Document, Effect { gain, price, broken: [before, after] }: &Effect) {
    ui.label(strong(format!("{} {} get home with these trains", gain.signed(), document.objective.noun())))
        .means(meaning::GAIN_OF_LATER_TRAINS);
    let running = price.service_words().map(|words| format!("The plan then has extra running of {words}."));
    let delay = (format!("{}.", sentence(&price.in_brief())), meaning::DELAY_TO_OTHERS);
    for (words, meaning) in running.map(|words| (words, meaning::EXTRA_RUNNING)).into_iter().chain([delay]) {
        ui.add(Label::new(RichText::new(words).small()).wrap()).means(meaning);
    }
    if after > before {
        ui.colored_label(
            rgb(palette(ui).loss),
            format!("It breaks {}.", count_of(after - before, "more rule")),
        );
    }
}
