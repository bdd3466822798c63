//! The bars along the top and bottom of the window.

use std::path::PathBuf;

use egui::{Align, Button, Layout, RichText, Ui};

use crate::files::{Source, sample_names};
use crate::model::count_of;
use crate::studio::command::{Action, Command, Export, View};
use crate::studio::document::Document;
use crate::studio::jobs::Solver;
use crate::studio::ui::{palette, rgb, small, strong, tab};
use crate::studio::views::date_field;

/// All that decides what the menus offer.
pub struct Menus<'a> {
    pub document: &'a Document,
    pub solver: &'a Solver,
    pub recent: &'a [PathBuf],
}

impl Menus<'_> {
    pub fn is_enabled(&self, action: Action) -> bool {
        let Self { document, solver, .. } = self;
        let train = document.selected_train();
        match action {
            Action::Undo => document.history.to_undo().is_some() || document.preview.is_some(),
            Action::Redo => document.history.to_redo().is_some(),
            Action::Earlier | Action::Later | Action::PutBack => {
                train.is_some_and(|trip| !document.is_locked(trip))
            }
            Action::ToggleLock => train.is_some_and(|trip| document.group_of(trip).is_some()),
            Action::PutAllBack => !document.plan().is_empty(),
            Action::DeletePlan => !document.project.other_plans.is_empty(),
            Action::Export(Export::Poster) => document.selected_station().is_some(),
            Action::Export(Export::TradeOff) => !solver.curve.even.is_empty(),
            _ if action.starts_a_solver() => !solver.is_busy(),
            Action::Stop => solver.is_busy(),
            Action::Apply => document.preview.is_some() && !document.is_trial(),
            Action::Discard => document.preview.is_some(),
            _ => true,
        }
    }

    pub fn top_bar(&self, ui: &mut Ui, view: View, out: &mut Vec<Command>) {
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 6.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            for (title, sections) in Action::MENUS {
                ui.menu_button(title, |ui| {
                    for (index, section) in sections.iter().enumerate() {
                        if index > 0 {
                            ui.separator();
                        }
                        section.iter().for_each(|&action| self.item(ui, action, out));
                    }
                });
            }
            ui.add_space(20.0);
            for own in View::ALL {
                out.extend(
                    tab(ui, own.details().0, view == own).clicked().then_some(Action::Show(own).into()),
                );
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                date_menu(ui, self.document, out);
                ui.add_space(6.0);
                if self.document.is_unsaved() {
                    ui.label(small("unsaved"));
                    ui.add_space(6.0);
                }
                ui.add(egui::Label::new(strong(&self.document.network().name)).truncate());
            });
        });
    }

    fn item(&self, ui: &mut Ui, action: Action, out: &mut Vec<Command>) {
        let step = match action {
            Action::Undo if self.document.is_preview_newest() || self.document.is_trial() => {
                Some("the preview")
            }
            Action::Undo => self.document.history.to_undo(),
            Action::Redo => self.document.history.to_redo(),
            _ => None,
        };
        let label = step.map_or(action.label().to_string(), |step| format!("{}: {step}", action.label()));
        let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
        let button = Button::new(label).shortcut_text(keys).wrap_mode(egui::TextWrapMode::Extend);
        out.extend(ui.add_enabled(self.is_enabled(action), button).clicked().then_some(action.into()));
        if action == Action::OpenFolder {
            let recent = self.recent.iter().map(|path| {
                (path.file_name().unwrap_or_default().display().to_string(), Source::Path(path.clone()))
            });
            sources_menu(ui, "Open recent", recent.collect(), out);
            sources_menu(
                ui,
                "Open a sample",
                sample_names().map(|name| (name.to_string(), Source::Sample(name.to_string()))).collect(),
                out,
            );
        }
    }
}

fn sources_menu(ui: &mut Ui, title: &str, sources: Vec<(String, Source)>, out: &mut Vec<Command>) {
    ui.add_enabled_ui(!sources.is_empty(), |ui| {
        ui.menu_button(title, |ui| {
            for (name, source) in sources {
                let button = ui.add(Button::new(name).wrap_mode(egui::TextWrapMode::Extend));
                out.extend(
                    button.on_hover_text(source.to_string()).clicked().then_some(Command::Open(source)),
                );
            }
        });
    });
}

fn date_menu(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    let Some(date) = document.project.date else { return };
    let button = ui
        .add_enabled(document.project.feed.is_some(), Button::new(date.strftime("%a %-d %b %Y").to_string()));
    egui::Popup::menu(&button)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
        .width(280.0)
        .show(|ui| {
            ui.label("Open the feed on another service date");
            if date_field(ui, document, out) {
                ui.close();
            }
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
            let (problems, links) =
                (document.file_problems().count() + document.findings.len(), network.guessed_links.len());
            let parts =
                [(problems, "problem"), (links, "guessed link")].into_iter().filter(|part| part.0 > 0);
            let text = match parts.map(|(count, noun)| count_of(count, noun)).collect::<Vec<_>>().join(", ") {
                nothing if nothing.is_empty() => small("No problems"),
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
                    _ if solver.sync.is_running() => "Synchronising…".to_string(),
                    _ if solver.robust.is_running() => "Finding a robust plan…".to_string(),
                    _ => status.to_string(),
                };
                ui.add(egui::Label::new(small(text)).truncate());
            });
        });
    });
}
