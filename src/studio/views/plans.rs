//! The Plans view: the project's plans side by side, and how the one on show differs from another.

use egui::{Button, Label, ScrollArea, Ui};

use super::shared::ClosingCurves;
use super::view::{View, ViewContext};
use crate::access::{Balances, Price};
use crate::drawing::{Emphasis, size};
use crate::model::{Difference, Duration, Passengers, Plan, differences, rounded, sentence};
use crate::planner::Scenario;
use crate::studio::command::{Command, EditAction, SolveAction, ViewTab};
use crate::studio::document::{Document, Edit, Selection};
use crate::studio::jobs::Derived;
use crate::studio::ui::{
    Explained, MapCanvas, RingLegend, Scene, TABLE_ROW, change, choice, column, meaning, next_step, padded,
    palette, price_lines, rgb, second_part, side_panel, signed_minutes, small, strong, swatch, table,
    toolbar, width_of,
};

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Changes,
    Map,
    Curve,
    Nights,
}

/// How many a plan gets home, and its price against the published timetable.
type Standing = (Passengers, Price);

#[derive(Default)]
pub struct PlansView {
    part: Part,
    canvas: MapCanvas,
    curves: ClosingCurves,
    /// These two are kept with the revision of the figures that they were made from.
    balances: Option<(u64, Balances)>,
    differences: Option<(u64, Vec<Difference>)>,
    /// Of each plan that is not in use.
    scores: Derived<(Scenario, Vec<Plan>), Vec<Standing>>,
    /// Of the plan on show against the published timetable, while another plan is the baseline.
    own_price: Derived<Scenario, Price>,
}

impl View for PlansView {
    fn tab(&self) -> ViewTab {
        ViewTab { title: "Plans", label: "Show the plans", key: egui::Key::Num8 }
    }

    fn show(&mut self, ui: &mut Ui, context: ViewContext<'_>) {
        let ViewContext { document, solvers, stress, out, .. } = context;
        side_panel(ui, "plans", 250.0, |ui| self.list(ui, document, out));
        toolbar(ui, |ui| {
            choice(
                ui,
                &mut self.part,
                &[
                    (Part::Changes, "Changes"),
                    (Part::Map, "On the map"),
                    (Part::Curve, "Closing curve"),
                    (Part::Nights, "With delays"),
                ],
            );

            ui.add(
                Label::new(small(format!("{} against {}.", document.plan_title(), document.baseline().0)))
                    .truncate(),
            );
        });
        match self.part {
            Part::Changes => {
                second_part(ui, "plans map", |ui| self.map(ui, document, out));
                self.differences.take_if(|known| known.0 != document.revision);
                let compare = || differences(document.network(), document.baseline().1, document.plan());
                let (_, rows) = self.differences.get_or_insert_with(|| (document.revision, compare()));
                padded(ui, |ui| changes(ui, document, rows, out));
            }
            Part::Nights => stress.show(ui, document, solvers.seed, out),
            Part::Map => self.map(ui, document, out),
            Part::Curve => padded(ui, |ui| self.curves.show(ui, document, out)),
        }
    }
}

impl PlansView {
    fn list(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let project = &document.project;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (text, action) in [
                ("New", EditAction::NewPlan),
                ("Copy", EditAction::CopyPlan),
                ("Rename", EditAction::RenamePlan),
                ("Delete", EditAction::DeletePlan),
            ] {
                let is_enabled = action != EditAction::DeletePlan || !project.other_plans.is_empty();
                if ui.add_enabled(is_enabled, Button::new(text)).on_hover_text(action.entry().label).clicked()
                {
                    out.push(action.into());
                }
            }
        });
        let key = (
            document.scenario().with_plan(Plan::default()),
            Vec::from_iter(project.other_plans.values().cloned()),
        );
        let scores = self.scores.get(ui.ctx(), key.clone(), || {
            move || {
                key.1.iter().map(|plan| (key.0.served(plan), key.0.price(&Plan::default(), plan))).collect()
            }
        });
        let own_price = match document.baseline().1.is_empty() {
            true => document.price(),
            false => {
                let asked = document.scenario();
                self.own_price
                    .get(ui.ctx(), asked.clone(), || move || asked.price(&Plan::default(), &asked.plan))
            }
        };
        let published = document.assessment.published_score.of(document.objective);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.add_space(size::GAP);
            ui.label(strong(project.timetable_name()));
            ui.label(small(format!("{published} get home"))).means(meaning::SERVED);
            for (name, _) in project.plans() {
                ui.separator();
                let is_in_use = name == project.plan_name;
                let (served, price) = match project.other_plans.keys().position(|other| other == name) {
                    Some(at) => scores.map(|scores| (scores[at].0, &scores[at].1)).unzip(),
                    None => (Some(document.figures().served.of(document.objective)), own_price),
                };
                ui.horizontal(|ui| {
                    if let Some(served) = served {
                        ui.label(change(ui, served - published)).means(meaning::GAIN_ON_TIMETABLE);
                    }
                    let button =
                        ui.add(Button::selectable(is_in_use, name).wrap()).on_hover_text("Work on this plan");
                    if button.clicked() {
                        out.push(Edit::UsePlan(name.to_string()).into());
                    }
                });
                if is_in_use && document.preview.is_some() {
                    ui.label(small("With the preview, not yet applied:"));
                }
                let served = served.map_or("…".to_string(), |served| served.to_string());
                let price = price.map_or("Working out its price…".to_string(), |price| {
                    let service = price.service_words().map(|words| format!("\nExtra running of {words}"));
                    format!(
                        "{}{}\n{}",
                        price.running_words(),
                        service.unwrap_or_default(),
                        sentence(&price.in_brief())
                    )
                });
                ui.label(small(format!("{served} get home\n{price}"))).means(meaning::STANDING);
            }
        });
    }

    fn map(&mut self, ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
        let network = document.network();

        self.balances.take_if(|balances| balances.0 != document.revision);
        let balance = || document.assessment.balances();
        let origins = &self.balances.get_or_insert_with(|| (document.revision, balance())).1.by_origin;
        let bubbles: Vec<_> = origins
            .iter()
            .map(|&(station, balance)| (station, (balance.gained - balance.lost).as_f64()))
            .collect();
        let legend = RingLegend {
            gain: Some("More get home from there"),
            loss: "Fewer",
            amount: rounded,
            if_none: "As many get home from each station. Change a train, or compare with another plan.",
        };
        legend.show(ui, &bubbles);
        let emphasis = Emphasis { station: document.selected_station(), bubbles, ..Emphasis::default() };
        let shown = self.canvas.show(
            ui,
            Scene { network, layout: &document.layout, outlook: None, emphasis },
            |_| Vec::new(),
        );
        if shown.response.clicked() {
            out.push(Command::select(shown.pointed.into()));
        }
        if let Some(station) = shown.pointed {
            let balance =
                origins.iter().find(|origin| origin.0 == station).map(|origin| origin.1).unwrap_or_default();
            let name = network.station_name(station);
            shown.response.on_hover_text_at_pointer(format!(
                "From {name}, {} gain a way home and {} lose one",
                balance.gained, balance.lost
            ));
        }
    }
}

fn changes(ui: &mut Ui, document: &Document, rows: &[Difference], out: &mut Vec<Command>) {
    let (network, against) = (document.network(), document.baseline().0);

    if rows.is_empty() {
        let text =
            "The two are the same. Change a train, or choose another plan to compare with at the top right.";
        if next_step(ui, text, "Find a better plan") {
            out.push(SolveAction::Optimize.into());
        }
        return;
    }
    price_lines(ui, document);
    ui.add_space(size::GAP);
    let title = document.plan_title();
    let has_running = rows.iter().any(|row| row.running != Duration::ZERO);
    // A plan may change thousands of trains, and the first stand for the rest.
    let (first, most) = (&rows[..rows.len().min(40)], ui.available_width() * 0.28);
    let before_width = width_of(first.iter().map(|row| &row.before), 84.0, most * 0.8);
    let width = width_of(first.iter().map(|row| &row.after), 130.0, most);
    let mut titles = vec![
        column("Train", 120.0, meaning::TRAIN),
        column(against, before_width, meaning::CHANGE_BEFORE),
        column(&title, width, meaning::CHANGE_AFTER),
        column("Finishes", 70.0, meaning::FINISHES),
    ];
    titles.extend(has_running.then_some(column("Running", 70.0, meaning::RUNNING_CHANGE)));
    table(ui, &titles, None).body(|body| {
        body.rows(TABLE_ROW, rows.len(), |mut row| {
            let changed = &rows[row.index()];
            row.set_selected(document.selected_train().is_some_and(|trip| changed.trips.contains(&trip)));
            row.col(|ui| {
                swatch(ui, network.lines[network.directions[changed.direction].line].colour);
                ui.add(Label::new(changed.describe_trains()).truncate());
            });
            let first = changed.trips.first().copied();
            let follows =
                if first.is_some_and(|trip| document.is_follower(trip)) { ", following" } else { "" };
            for text in [changed.before.clone(), format!("{}{follows}", changed.after)] {
                row.col(|ui| {
                    ui.add(Label::new(text).truncate());
                });
            }
            row.col(|ui| {
                ui.label(
                    strong(changed.later_by.map(|by| by.signed_compact()).unwrap_or_default())
                        .color(rgb(palette(ui).ink)),
                );
            });
            if has_running {
                row.col(|ui| {
                    if changed.running != Duration::ZERO {
                        ui.label(signed_minutes(changed.running));
                    }
                });
            }
            if let Some(trip) = first.filter(|_| row.response().clicked()) {
                out.push(Command::select(Selection::Train(trip)));
            }
        });
    });
}
