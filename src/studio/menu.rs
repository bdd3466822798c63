//! The bars along the top and bottom of the window.

use egui::{Align, Button, Layout, RichText, Ui};

use super::command::{Action, Command};
use super::document::Document;
use super::solver::Solver;
use super::style::{palette, rgb};
use super::widgets::{small, strong, tab};
use crate::files::{Source, sample_names};
use crate::model::count_of;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Map,
    Diagram,
    Access,
    Optimize,
}

pub fn is_enabled(action: Action, document: &Document, solver: &Solver) -> bool {
    let train = document.selected_train();
    match action {
        Action::Undo => document.history.to_undo().is_some() || document.preview.is_some(),
        Action::Redo => document.history.to_redo().is_some(),
        Action::Earlier | Action::Later | Action::PutBack => {
            train.is_some_and(|trip| !document.is_locked(trip))
        }
        Action::ToggleLock => train.is_some_and(|trip| document.group_of(trip).is_some()),
        Action::PutAllBack => !document.plan().is_empty(),
        Action::Optimize | Action::FindTradeOff => !solver.is_busy(),
        Action::Stop => solver.is_busy(),
        Action::Apply | Action::Discard => document.preview.is_some(),
        _ => true,
    }
}

pub fn top_bar(ui: &mut Ui, document: &Document, solver: &Solver, view: View, out: &mut Vec<Command>) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        for (title, sections) in Action::MENUS {
            ui.menu_button(title, |ui| {
                for (index, section) in sections.iter().enumerate() {
                    if index > 0 {
                        ui.separator();
                    }
                    section.iter().for_each(|&action| menu_item(ui, action, document, solver, out));
                }
            });
        }
        ui.add_space(28.0);
        for (own, title, action) in [
            (View::Map, "Map", Action::ShowMap),
            (View::Diagram, "Diagram", Action::ShowDiagram),
            (View::Access, "Access", Action::ShowAccess),
            (View::Optimize, "Optimize", Action::ShowOptimize),
        ] {
            out.extend(tab(ui, title, view == own).clicked().then_some(action.into()));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            date_menu(ui, document, out);
            ui.add_space(6.0);
            ui.add(egui::Label::new(strong(&document.network().name)).truncate());
            if document.is_unsaved() {
                ui.add_space(6.0);
                ui.label(small("unsaved"));
            }
        });
    });
}

fn menu_item(ui: &mut Ui, action: Action, document: &Document, solver: &Solver, out: &mut Vec<Command>) {
    let step = match action {
        Action::Undo if document.is_preview_newest() => Some("the preview"),
        Action::Undo => document.history.to_undo(),
        Action::Redo => document.history.to_redo(),
        _ => None,
    };
    let label = step.map_or(action.label().to_string(), |step| format!("{}: {step}", action.label()));
    let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
    let button = Button::new(label).shortcut_text(keys).wrap_mode(egui::TextWrapMode::Extend);
    out.extend(
        ui.add_enabled(is_enabled(action, document, solver), button).clicked().then_some(action.into()),
    );
    if action == Action::OpenFolder {
        ui.menu_button("Open a sample", |ui| {
            for name in sample_names() {
                out.extend(
                    ui.button(name).clicked().then(|| Command::Open(Source::Sample(name.to_string()))),
                );
            }
        });
    }
}

fn date_menu(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let Some(date) = document.project.date else { return };
    let button = ui
        .add_enabled(document.project.feed.is_some(), Button::new(date.strftime("%a %-d %b %Y").to_string()));
    let popup = egui::Popup::menu(&button).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        ui.label("Open the feed on another service date");
        ui.label(small("The plan, demand, windows and finishing times start afresh."));
        let id = egui::Id::unique(("date", date));
        let mut text = ui.data_mut(|data| data.get_temp(id)).unwrap_or_else(|| date.to_string());
        ui.horizontal(|ui| {
            let field =
                ui.add(egui::TextEdit::singleline(&mut text).desired_width(100.0).hint_text("YYYY-MM-DD"));
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
            let date = text.trim().parse().ok();
            let is_asked = ui.add_enabled(date.is_some(), Button::new("Open")).clicked() || entered;
            if date.is_none() {
                ui.colored_label(rgb(palette(ui).caution), "Write it as YYYY-MM-DD");
            }
            if let Some(date) = date.filter(|_| is_asked) {
                out.push(Command::OpenDate(date));
                ui.close();
            }
        });
        ui.data_mut(|data| data.insert_temp(id, text));
    });
}

pub fn status_bar(
    ui: &mut Ui,
    document: &Document,
    solver: &Solver,
    doing: Option<&str>,
    status: &str,
    out: &mut Vec<Command>,
) {
    let network = document.network();
    ui.spacing_mut().interact_size.y = 16.0;
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let (problems, links) = (document.project.problems.len(), network.guessed_links.len());
            let parts =
                [(problems, "problem"), (links, "guessed link")].into_iter().filter(|part| part.0 > 0);
            let text = match parts.map(|(count, noun)| count_of(count, noun)).collect::<Vec<_>>().join(", ") {
                nothing if nothing.is_empty() => small("No problems in the files"),
                something => RichText::new(something).small().color(rgb(palette(ui).caution)),
            };
            out.extend(
                ui.add(Button::new(text).frame(false))
                    .on_hover_text(Action::ShowProblems.label())
                    .clicked()
                    .then_some(Action::ShowProblems.into()),
            );
            ui.separator();
            let counts = [
                (network.stations.len(), "station"),
                (network.lines.len(), "line"),
                (network.trips.len(), "trip"),
            ];
            ui.label(small(counts.map(|(count, noun)| count_of(count, noun)).join(" · ")));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let text = match (doing, solver.progress.last()) {
                    (Some(doing), _) => format!("{doing}…"),
                    (None, Some(now)) if solver.is_optimizing() => {
                        format!("Optimising: {} get home, {}", now.served, now.verdict())
                    }
                    _ if solver.is_optimizing() => "Optimising…".to_string(),
                    _ if solver.is_tracing() => "Finding the trade-off curve…".to_string(),
                    _ if status.is_empty() => {
                        "Drag a train on the timeline, or double-click a station to start from it."
                            .to_string()
                    }
                    _ => status.to_string(),
                };
                ui.add(egui::Label::new(small(text)).truncate());
            });
        });
    });
}
