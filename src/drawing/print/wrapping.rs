//! Text of one size and colour, broken into lines.

use unicode_width::UnicodeWidthChar;

use super::page::Ink;
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::typeface;
use crate::model::Colour;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub size: f32,
    pub bold: bool,
    pub colour: Colour,
}

impl Style {
    pub fn regular(size: f32, colour: Colour) -> Self {
        Self { size, bold: false, colour }
    }

    pub fn bold(size: f32, colour: Colour) -> Self {
        Self { size, bold: true, colour }
    }

    pub fn width(self, text: &str) -> f32 {
        typeface::measure(text, self.size, self.bold).x
    }

    pub fn line_height(self) -> f32 {
        self.size * typeface::LINE
    }

    /// From the top of its line.
    pub fn baseline(self) -> f32 {
        self.size * typeface::BASELINE
    }

    pub fn ink(self, text: &str, corner: Pixel) -> Ink<'static> {
        let Self { size, bold, colour } = self;
        Ink::Shape(Shape::Text { corner, angle: 0.0, text: text.to_string(), size, bold, colour })
    }

    /// Breaks between words, and within one only if it is wider than a line. Nothing is left out.
    pub fn wrap(self, text: &str, room: f32) -> Vec<String> {
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        for word in text.split_whitespace() {
            let (space, width) = (if line.is_empty() { "" } else { " " }, self.width(word));
            if used + self.width(space) + width <= room {
                line.extend([space, word]);
                used += self.width(space) + width;
                continue;
            }
            lines.extend((!line.is_empty()).then(|| std::mem::take(&mut line)));
            used = 0.0;
            for letter in word.chars() {
                let width = self.width(letter.encode_utf8(&mut [0; 4]));
                // An accent stays with its letter.
                if used + width > room && !line.is_empty() && letter.width() != Some(0) {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                line.push(letter);
                used += width;
            }
        }
        lines.extend((!line.is_empty()).then_some(line));
        lines
    }

    /// Breaks between the phrases if it can, so that a name stays in one piece.
    pub fn wrap_phrases(self, phrases: &[String], room: f32) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for phrase in phrases {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {phrase}")) <= room => line.extend([" ", phrase]),
                _ => lines.extend(self.wrap(phrase, room)),
            }
        }
        lines
    }
}
