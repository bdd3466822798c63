//! Fills pages from the top, and starts another when one is full. Nothing is shrunk to fit.

use super::page::{Ink, Page};
use super::wrapping::Style;
use crate::drawing::shape::{Pixel, Shape};
use crate::model::Colour;

/// A band across the page that is never broken, such as a line of text.
#[derive(Clone, Default)]
pub(super) struct Strip<'a> {
    pub height: f32,
    pub inks: Vec<Ink<'a>>,
    pub bookmark: Option<String>,
}

impl<'a> Strip<'a> {
    pub fn gap(height: f32) -> Self {
        Self { height, ..Self::default() }
    }

    pub fn of(height: f32, inks: impl IntoIterator<Item = Ink<'a>>) -> Self {
        Self { height, inks: inks.into_iter().collect(), bookmark: None }
    }

    pub fn rule(across: [f32; 2], width: f32, colour: Colour) -> Self {
        let ends = across.map(|x| Pixel::new(x, width / 2.0));
        Self::of(width, [Ink::Shape(Shape::Segment { ends, width, colour })])
    }

    /// One for each line.
    pub fn lines(lines: &[String], style: Style, left: f32) -> Vec<Self> {
        lines
            .iter()
            .map(|line| Self::of(style.line_height(), [style.ink(line, Pixel::new(left, 0.0))]))
            .collect()
    }

    pub fn paragraph(text: &str, style: Style, [left, right]: [f32; 2]) -> Vec<Self> {
        Self::lines(&style.wrap(text, right - left), style, left)
    }
}

pub(super) fn height_of(strips: &[Strip<'_>]) -> f32 {
    strips.iter().map(|strip| strip.height).sum()
}

pub(super) struct Flow<'a> {
    full: Vec<Page<'a>>,
    page: Page<'a>,
    /// The corners of the part of a page that is filled.
    start: Pixel,
    end: Pixel,
    depth: f32,
    /// What each further page begins with, such as the head of the table that it continues.
    pub repeated: Vec<Strip<'a>>,
}

impl<'a> Flow<'a> {
    /// `foot` is kept free above the bottom margin.
    pub fn new(size: Pixel, margin: f32, foot: f32) -> Self {
        let (start, end) = (Pixel::new(margin, margin), size - Pixel::new(margin, margin + foot));
        Self { full: Vec::new(), page: Page::blank(size), start, end, depth: margin, repeated: Vec::new() }
    }

    pub fn room(&self) -> Pixel {
        self.end - self.start
    }

    /// The strips stay together, unless they are more than any page holds.
    pub fn add(&mut self, strips: impl IntoIterator<Item = Strip<'a>>) {
        let strips = Vec::from_iter(strips);
        self.keep_together(height_of(&strips));
        for strip in strips {
            self.make_room(strip.height);
            self.put(strip);
        }
    }

    /// Turns the page if the next so much would be broken here, and not there.
    pub fn keep_together(&mut self, height: f32) {
        if height <= self.room().y - height_of(self.head()) {
            self.make_room(height);
        }
    }

    pub fn is_on_its_first_page(&self) -> bool {
        self.full.is_empty()
    }

    /// Left out at the top of a page, and never the cause of another.
    pub fn skip(&mut self, height: f32) {
        if !self.page.inks.is_empty() {
            self.depth += height;
        }
    }

    /// `foot` gives that of a page from its number and the number of pages.
    pub fn finish(mut self, foot: impl Fn(usize, usize) -> Vec<Strip<'a>>) -> Vec<Page<'a>> {
        self.full.push(self.page);
        let count = self.full.len();
        for (page, number) in self.full.iter_mut().zip(1..) {
            let mut at = Pixel::new(self.start.x, self.end.y);
            for strip in foot(number, count) {
                page.inks.extend(strip.inks.into_iter().map(|ink| (at, ink)));
                at.y += strip.height;
            }
        }
        self.full
    }

    /// One that would crowd out what it heads is not repeated.
    fn head(&self) -> &[Strip<'a>] {
        if height_of(&self.repeated) < self.room().y / 2.0 { &self.repeated } else { &[] }
    }

    fn make_room(&mut self, height: f32) {
        if self.depth + height > self.end.y && !self.page.inks.is_empty() {
            let next = Page::blank(self.page.size);
            self.full.push(std::mem::replace(&mut self.page, next));
            self.depth = self.start.y;
            for strip in self.head().to_vec() {
                self.put(strip);
            }
        }
    }

    fn put(&mut self, strip: Strip<'a>) {
        let at = Pixel::new(self.start.x, self.depth);
        self.page.inks.extend(strip.inks.into_iter().map(|ink| (at, ink)));
        self.page.bookmarks.extend(strip.bookmark.map(|title| (title, at.y)));
        self.depth += strip.height;
    }
}
