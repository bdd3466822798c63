//! Turns key presses into commands, in the order in which they were typed.

use egui::{Context, Event, Key, KeyboardShortcut};

use super::menu_layout::MenuLayout;
use crate::studio::command::{Action, Command, EditAction};
use crate::studio::document::Selection;

/// With Shift, a nudge goes this many steps.
const STRIDE: usize = 5;

/// Takes the presses that it understands, and leaves the rest for the widgets.
pub fn take_commands(ctx: &Context, layout: &MenuLayout) -> Vec<Command> {
    let is_typing = ctx.text_edit_focused();
    // A focused field or button has its own use for plain keys.
    let has_focus = ctx.memory(|memory| memory.focused().is_some());
    let is_ours = |(action, keys): &(Action, KeyboardShortcut)| {
        !(has_focus && keys.modifiers.is_none()
            || is_typing && matches!(action, Action::Edit(EditAction::Undo | EditAction::Redo)))
    };
    let shortcuts: Vec<_> = layout
        .actions()
        .filter_map(|action| Some((action, action.entry().shortcut?)))
        .filter(is_ours)
        .collect();
    let mut commands = Vec::new();
    let mut take = |event: &Event| {
        let &Event::Key { key, modifiers, pressed: true, .. } = event else { return false };
        if key == Key::Escape && !has_focus {
            commands.push(Command::select(Selection::Nothing));
        }
        let matching = shortcuts
            .iter()
            .filter(|(_, keys)| keys.logical_key == key && modifiers.matches_logically(keys.modifiers));
        // Ctrl+Shift+Z also matches Ctrl+Z.
        let Some(&(action, _)) = matching.max_by_key(|(_, keys)| keys.modifiers.shift) else { return false };
        let times =
            if modifiers.shift && matches!(action, Action::Edit(EditAction::Earlier | EditAction::Later)) {
                STRIDE
            } else {
                1
            };
        commands.extend(std::iter::repeat_n(action.into(), times));
        true
    };
    ctx.input_mut(|input| input.events.retain(|event| !take(event)));
    commands
}
