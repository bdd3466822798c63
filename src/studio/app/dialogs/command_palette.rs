//! The command palette: every command, recent file, plan and station, found by typing.

use egui::{Button, Key, Modifiers, TextEdit, Ui};

use crate::files::{Source, sample_names};
use crate::model::fold_name;
use crate::studio::app::menu::Menus;
use crate::studio::command::{Action, Command, Leave, ViewAction};
use crate::studio::document::{Document, Edit, Selection};
use crate::studio::ui::matching;

const MOST_SHOWN: usize = 11;

#[derive(Default)]
pub struct CommandPalette {
    search: String,
    highlighted: usize,
}

struct Entry {
    text: String,
    hint: String,
    command: Command,
}

impl CommandPalette {
    /// True once a command has been chosen.
    pub fn show(&mut self, ui: &mut Ui, menus: &Menus<'_>, out: &mut Vec<Command>) -> bool {
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let field = ui.add(
            TextEdit::singleline(&mut self.search)
                .hint_text("Type a command or a station")
                .desired_width(f32::INFINITY),
        );
        field.request_focus();
        let entries = self.entries(ui, menus);
        let moved = if field.changed() {
            0
        } else {
            (self.highlighted + usize::from(down)).saturating_sub(up.into())
        };
        self.highlighted = moved.min(entries.len().saturating_sub(1));
        ui.set_min_height(340.0);
        if entries.is_empty() {
            ui.weak("Nothing matches.");
        }
        let before = out.len();
        for (at, Entry { text, hint, command }) in entries.into_iter().enumerate() {
            let button = Button::selectable(at == self.highlighted, text)
                .right_text(egui::RichText::new(hint).small())
                .truncate();
            if ui.add_sized([ui.available_width(), 24.0], button).clicked() || enter && at == self.highlighted
            {
                out.push(command);
            }
        }
        out.len() > before
    }

    fn entries(&self, ui: &Ui, menus: &Menus<'_>) -> Vec<Entry> {
        let document: &Document = menus.document;
        let entry = |text: String, hint: &str, command| Entry { text, hint: hint.to_string(), command };
        let actions = menus
            .layout
            .actions()
            .filter(|&action| action != Action::View(ViewAction::ShowPalette) && menus.is_enabled(action))
            .map(|action| {
                let keys =
                    action.entry().shortcut.map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
                entry(action.entry().label.to_string(), &keys, action.into())
            });
        let plans = document
            .project
            .other_plans
            .keys()
            .map(|name| entry(format!("Work on {name}"), "plan", Edit::UsePlan(name.clone()).into()));
        let sources = menus
            .recent
            .iter()
            .cloned()
            .map(Source::Path)
            .chain(sample_names().map(|name| Source::Sample(name.to_string())));
        let files = sources.map(|source| entry(format!("Open {source}"), "", Leave::Open(source).into()));
        let words: Vec<String> = self.search.split_whitespace().map(fold_name).collect();
        let commands = actions
            .chain(plans)
            .chain(files)
            .filter(|entry| words.iter().all(|word| fold_name(&entry.text).contains(word)));
        let network = document.network();
        let stations = matching(network, &self.search).into_iter().map(|station| {
            entry(
                network.station_name(station).to_string(),
                &network.line_names_at(station),
                Command::select(Selection::Station(station)),
            )
        });
        commands.chain(stations).take(MOST_SHOWN).collect()
    }
}
