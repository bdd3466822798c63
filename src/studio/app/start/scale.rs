//! The start screen grows with the window, so that it is not lost in a large one.

use egui::{Rect, RichText, TextStyle, Ui, UiBuilder, Vec2, vec2};

use crate::drawing::size;
use crate::studio::ui::font;

/// The room in which it has its plain size.
const PLAIN_ROOM: Vec2 = vec2(1280.0, 720.0);
const LARGEST: f32 = 1.6;

#[derive(Clone, Copy)]
pub(super) struct Scale(f32);

impl Scale {
    pub fn fitting(room: Vec2) -> Self {
        Self((room / PLAIN_ROOM).min_elem().clamp(1.0, LARGEST))
    }

    pub fn of(self, length: f32) -> f32 {
        (length * self.0).round()
    }

    pub fn strong(self, text: impl Into<String>, size: f32) -> RichText {
        RichText::new(text).font(font(self.of(size), true))
    }

    pub fn apply(self, ui: &mut Ui) {
        let style = ui.style_mut();
        for (text, size) in
            [(TextStyle::Body, size::BODY), (TextStyle::Button, size::BODY), (TextStyle::Small, size::SMALL)]
        {
            style.text_styles.insert(text, font(size * self.0, false));
        }
        style.spacing.item_spacing *= self.0;
        style.spacing.button_padding *= self.0;
        style.spacing.interact_size *= self.0;
    }
}

/// For contents that go in a place of their own, and move nothing else.
pub(super) fn inside(ui: &mut Ui, rect: Rect) -> Ui {
    ui.new_child(UiBuilder::new().max_rect(rect))
}
