//! A figure that stands on its own, with a title, ready for a file.

use super::shape::{Pixel, Shape};
use super::theme::{Palette, size};
use super::typeface;
use crate::model::Colour;

pub struct Sheet {
    pub title: String,
    pub size: Pixel,
    pub palette: Palette,
    pub shapes: Vec<Shape>,
}

/// Which part of a text stands at its place.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

impl Sheet {
    pub(super) const MARGIN: f32 = 24.0;
    /// The heights kept for the title and for the legend.
    pub(super) const HEAD: f32 = 72.0;
    pub(super) const FOOT: f32 = 40.0;

    pub(super) fn new(title: String, size: Pixel, palette: &Palette) -> Self {
        Self { title, size, palette: *palette, shapes: Vec::new() }
    }

    pub(super) fn draw_title(&mut self, subtitle: &str) {
        let (room, palette) = (self.size.x - 2.0 * Self::MARGIN, self.palette);
        let lines = [
            (self.title.clone(), 28.0, size::TITLE, palette.ink),
            (subtitle.to_string(), 52.0, size::BODY, palette.soft_ink),
        ];
        for (text, y, size, colour) in lines {
            let size = size * (room / typeface::measure(&text, size, true).x).min(1.0);
            self.write(&text, Pixel::new(Self::MARGIN, y), Align::Left, size, colour == palette.ink, colour);
        }
    }

    /// `at` is halfway up the text. Returns its width.
    pub(super) fn write(
        &mut self,
        text: &str,
        at: Pixel,
        align: Align,
        size: f32,
        bold: bool,
        colour: Colour,
    ) -> f32 {
        let extent = typeface::measure(text, size, bold);
        let corner = at - Pixel::new(extent.x * f32::from(align as u8), extent.y) * 0.5;
        self.shapes.push(Shape::Text { corner, angle: 0.0, text: text.to_string(), size, bold, colour });
        extent.x
    }

    pub(super) fn note(&mut self, text: &str, at: Pixel, align: Align) -> f32 {
        self.write(text, at, align, size::SMALL, false, self.palette.soft_ink)
    }

    pub(super) fn grid_line(&mut self, from: Pixel, to: Pixel) {
        self.shapes.push(Shape::Segment { ends: [from, to], width: 1.0, colour: self.palette.rule });
    }

    /// Along the foot. `draw` adds the sample of an entry around a point.
    pub(super) fn draw_legend<T>(
        &mut self,
        entries: impl IntoIterator<Item = (T, String)>,
        draw: impl Fn(T, Pixel, &mut Vec<Shape>),
    ) {
        let mut at = Pixel::new(Self::MARGIN + 8.0, self.size.y - Self::FOOT / 2.0);
        for (sample, meaning) in entries {
            draw(sample, at, &mut self.shapes);
            at.x += self.note(&meaning, at + Pixel::new(14.0, 0.0), Align::Left) + 40.0;
        }
    }

    /// A legend of strokes, each with its colour and width.
    pub(super) fn draw_strokes(&mut self, entries: impl IntoIterator<Item = ((Colour, f32), String)>) {
        let half = Pixel::new(8.0, 0.0);
        self.draw_legend(entries, |(colour, width), at, shapes| {
            shapes.push(Shape::Segment { ends: [at - half, at + half], width, colour })
        });
    }
}
