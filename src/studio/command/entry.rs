//! How an action appears in the menus, the palette and the help.

use egui::{Key, KeyboardShortcut, Modifiers};

pub struct MenuEntry {
    pub label: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub submenu: Option<&'static str>,
}

impl MenuEntry {
    pub(super) fn new(label: &'static str) -> Self {
        Self { label, shortcut: None, submenu: None }
    }

    pub(super) fn under(self, submenu: &'static str) -> Self {
        Self { submenu: Some(submenu), ..self }
    }

    pub(super) fn key(self, key: Key) -> Self {
        self.keys(Modifiers::NONE, key)
    }

    pub(super) fn ctrl(self, key: Key) -> Self {
        self.keys(Modifiers::COMMAND, key)
    }

    pub(super) fn ctrl_shift(self, key: Key) -> Self {
        self.keys(Modifiers::COMMAND | Modifiers::SHIFT, key)
    }

    fn keys(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }
}
