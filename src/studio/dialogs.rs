//! Questions and notices that stand in front of the window.

use std::path::PathBuf;

use egui::{Align2, Context, Grid, Id, Key, LayerId, Modal, Order, RichText, ScrollArea, TextEdit, Ui};

use super::command::{Action, Command, Edit};
use super::document::Document;
use super::style::{font, palette, rgb};
use super::transfer;
use super::widgets::{primary_button, section, small};
use crate::figures::{Palette, size};
use crate::model::{count_of, sentence};

pub enum Dialog {
    Message {
        title: String,
        lines: Vec<String>,
    },
    /// Asks whether to save before a command that would lose work.
    Unsaved(Command),
    /// Stands in for the system's file dialog where there is none.
    FileName {
        action: Action,
        path: String,
    },
    Problems,
    Help,
}

impl Dialog {
    pub fn file_name(action: Action, path: PathBuf) -> Self {
        Self::FileName { action, path: path.display().to_string() }
    }

    /// False once it has closed.
    pub fn show(&mut self, ctx: &Context, document: &Document, out: &mut Vec<Command>) -> bool {
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(18);
        let shown =
            Modal::new(Id::unique(("dialog", std::mem::discriminant(self)))).frame(frame).show(ctx, |ui| {
                ui.set_width(520.0);
                match self {
                    Self::Message { title, lines } => notice(ui, title, |ui| {
                        lines.iter().for_each(|line| drop(ui.add(egui::Label::new(line).selectable(true))))
                    }),
                    Self::Unsaved(command) => unsaved(ui, command, out),
                    Self::FileName { action, path } => file_name(ui, document, *action, path, out),
                    Self::Problems => {
                        notice(ui, Action::ShowProblems.label(), |ui| problems(ui, document, out))
                    }
                    Self::Help => notice(ui, Action::ShowHelp.label(), help),
                }
            });
        !(shown.inner || shown.should_close())
    }
}

/// Each of these returns true when it is done.
fn notice(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> bool {
    ui.heading(title);
    ui.add_space(4.0);
    let most = ui.ctx().content_rect().height() - 190.0;
    ScrollArea::vertical()
        .max_height(most)
        .min_scrolled_height(most)
        .auto_shrink([false, true])
        .show(ui, contents);
    ui.add_space(size::GAP);
    ui.add(primary_button(ui, "Close")).clicked() || ui.input(|input| input.key_pressed(Key::Enter))
}

fn unsaved(ui: &mut Ui, command: &Command, out: &mut Vec<Command>) -> bool {
    ui.heading("Save your work first?");
    ui.label("The plan, rules or demand have changed since they were last saved.");
    ui.add_space(size::GAP);
    let row = ui.horizontal(|ui| {
        let [save, go_on, cancel] =
            [ui.add(primary_button(ui, "Save")), ui.button("Don't save"), ui.button("Cancel")]
                .map(|button| button.clicked());
        out.extend(save.then(|| Command::SaveThen(Box::new(command.clone()))));
        out.extend(go_on.then(|| Command::Insist(Box::new(command.clone()))));
        save || go_on || cancel
    });
    row.inner
}

fn file_name(
    ui: &mut Ui,
    document: &Document,
    action: Action,
    text: &mut String,
    out: &mut Vec<Command>,
) -> bool {
    ui.heading(action.label().trim_end_matches('…'));
    let label = ui.label(small("The path of the file"));
    let entered = ui.input(|input| input.key_pressed(Key::Enter));
    ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label.id).request_focus();
    let path = transfer::completed(action, PathBuf::from(text.trim()));
    let writes = transfer::suggested_name(action, document).is_some();
    let replaces = writes && path.exists();
    if replaces {
        ui.label(
            RichText::new(format!("{} exists, and will be replaced.", path.display()))
                .color(rgb(palette(ui).caution)),
        );
    }
    ui.add_space(size::GAP);
    let row = ui.horizontal(|ui| {
        let verb = if replaces {
            "Replace"
        } else if writes {
            "Write"
        } else {
            "Open"
        };
        let goes_on = ui.add(primary_button(ui, verb)).clicked() || entered && !replaces;
        out.extend(goes_on.then_some(Command::WithFile(action, path)));
        ui.button("Cancel").clicked() || goes_on
    });
    row.inner
}

fn problems(ui: &mut Ui, document: &Document, out: &mut Vec<Command>) {
    const MOST_LISTED: usize = 300;
    let (project, network) = (&document.project, document.network());
    if !project.notes.is_empty() {
        ui.label(&project.notes);
    }
    ui.label(format!("Demand: {}.", project.demand.describe()));
    let broken: Vec<String> =
        document.figures.violations.iter().map(|broken| sentence(&broken.message)).collect();
    for (title, lines) in
        [("Rules that the plan breaks", &broken), ("Problems in the files", &project.problems)]
    {
        if !lines.is_empty() {
            section(ui, title);
            lines
                .iter()
                .take(MOST_LISTED)
                .for_each(|line| drop(ui.add(egui::Label::new(line).selectable(true))));
        }
        if lines.len() > MOST_LISTED {
            ui.label(small(format!("and {} more, which `lasttrain check` lists", lines.len() - MOST_LISTED)));
        }
    }
    if !network.guessed_links.is_empty() {
        section(ui, "Interchanges guessed from distance");
    }
    for link in &network.guessed_links {
        ui.horizontal(|ui| {
            out.extend(ui.button("Remove").clicked().then_some(Edit::RemoveLink(link.stations).into()));
            ui.add(egui::Label::new(link.describe(network)).wrap());
        });
    }
    let removed = network.walking.removed_links.len();
    if removed > 0 && ui.button(format!("Restore {}", count_of(removed, "removed link"))).clicked() {
        out.push(Edit::RestoreLinks.into());
    }
}

fn help(ui: &mut Ui) {
    let gestures = [
        ("Click a station", "See the last journey to it"),
        ("Double-click a station", "Look from it"),
        ("Drag or scroll the map", "Pan and zoom"),
        ("Drag a train", "Shift it; Escape takes the drag back"),
        ("Drag a stop on the diagram", "Hold the selected train there"),
        ("Drag the timeline's ruler", "Set the clock"),
        ("Ctrl+scroll on the timeline", "Zoom; drag its background to pan"),
        ("Drop a file on the window", "Open a feed, project, demand, rules or plan"),
        ("Shift+Left, Shift+Right", "Five steps earlier or later"),
    ];
    let keys = Action::all()
        .filter_map(|action| Some((ui.ctx().format_shortcut(&action.shortcut()?), action.label())));
    let rows: Vec<(String, &str)> =
        gestures.into_iter().map(|(how, what)| (how.to_string(), what)).chain(keys).collect();
    ui.spacing_mut().interact_size.y = 16.0;
    Grid::new("help").striped(true).min_col_width(190.0).show(ui, |ui| {
        for (how, what) in rows {
            ui.label(RichText::new(how).weak());
            ui.label(what.trim_end_matches('…'));
            ui.end_row();
        }
    });
    ui.label(small(format!("Last Train Studio {}", env!("CARGO_PKG_VERSION"))));
}

/// Covers the window while a file is held over it.
pub fn drop_hint(ctx: &Context) {
    if ctx.input(|input| !input.raw.hovered_files.is_empty()) {
        let palette = if ctx.theme() == egui::Theme::Dark { &Palette::DARK } else { &Palette::LIGHT };
        let (painter, window) =
            (ctx.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop"))), ctx.content_rect());
        painter.rect_filled(window, 0, rgb(palette.canvas).gamma_multiply(0.85));
        let text = "Drop a feed, project, demand, rules or plan to open it";
        painter.text(
            window.center(),
            Align2::CENTER_CENTER,
            text,
            font(size::HEADING, true),
            rgb(palette.ink),
        );
    }
}
