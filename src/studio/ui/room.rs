//! How the window's size is shared out: the view first in a small one, and more side by side in a large one.

use egui::{Frame, Panel, Ui};

/// A view this wide holds two parts, where a narrower one holds one.
const TWO_PARTS: f32 = 1400.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Room {
    Small,
    Medium,
    Large,
}

impl Room {
    pub fn across(ui: &Ui) -> Self {
        Self::between(ui.ctx().content_rect().width(), [1400.0, 2200.0])
    }

    pub fn down(ui: &Ui) -> Self {
        Self::between(ui.ctx().content_rect().height(), [840.0, 1200.0])
    }

    fn between(length: f32, [medium, large]: [f32; 2]) -> Self {
        match length {
            _ if length < medium => Self::Small,
            _ if length < large => Self::Medium,
            _ => Self::Large,
        }
    }

    /// From the smallest to the largest.
    pub fn pick<T: Copy>(self, choices: [T; 3]) -> T {
        choices[self as usize]
    }
}

pub fn holds_two_parts(ui: &Ui) -> bool {
    ui.available_width() >= TWO_PARTS
}

/// Shows a second part on the right, if there is room for one. The first then fills what is left.
pub fn second_part(ui: &mut Ui, name: &'static str, contents: impl FnOnce(&mut Ui)) {
    if holds_two_parts(ui) {
        let width = (ui.available_width() * 0.46).round();
        Panel::right(name).frame(Frame::NONE).resizable(false).exact_size(width).show(ui, contents);
    }
}
