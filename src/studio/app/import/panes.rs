//! Where the rows, or the columns, of a scrolled sheet are on screen. The first few may stay in place.

use egui::Rangef;

#[derive(Default)]
pub struct Axis {
    /// Where each starts, after the headings, and where the last ends.
    edges: Vec<f32>,
    pub frozen: usize,
}

#[derive(Clone, Copy)]
pub struct Span {
    pub index: u32,
    pub whole: Rangef,
    /// The part of the screen that it may be drawn in.
    pub pane: Rangef,
}

impl Span {
    pub fn shown(self) -> Rangef {
        self.whole.intersection(self.pane)
    }
}

impl Axis {
    pub fn new(heading: f32, sizes: impl Iterator<Item = f32>) -> Self {
        let ends = sizes.scan(heading, |edge, size| {
            *edge += size;
            Some(*edge)
        });
        Self { edges: [heading].into_iter().chain(ends).collect(), frozen: 0 }
    }

    pub fn heading(&self) -> f32 {
        self.edges[0]
    }

    pub fn length(&self) -> f32 {
        self.edges[self.edges.len() - 1]
    }

    pub fn start_of(&self, index: usize) -> f32 {
        self.edges[index.min(self.edges.len() - 1)]
    }

    pub fn visible(&self, scrolled: f32, screen: Rangef) -> Vec<Span> {
        let count = self.edges.len() - 1;
        // Nothing stays in place if it would leave little room for the rest.
        let frozen =
            if self.start_of(self.frozen) < screen.span() / 2.0 { self.frozen.min(count) } else { 0 };
        let split = screen.min + self.edges[frozen];
        let span = |index: usize, scrolled: f32, pane: Rangef| {
            let [start, end] = [index, index + 1].map(|edge| screen.min + (self.edges[edge] - scrolled));
            Span { index: index as u32, whole: Rangef::new(start, end), pane }
        };
        let still =
            (0..frozen).map(|index| span(index, 0.0, Rangef::new(screen.min + self.heading(), split)));
        let first =
            self.edges.partition_point(|&edge| edge <= scrolled + self.edges[frozen]).saturating_sub(1);
        let moving =
            (first.max(frozen)..count).map(|index| span(index, scrolled, Rangef::new(split, screen.max)));
        still.chain(moving.take_while(|span| span.whole.min < screen.max)).collect()
    }
}

#[test]
fn frozen_columns_stay_and_the_others_slide_under_them() {
    let axis = Axis { frozen: 1, ..Axis::new(10.0, std::iter::repeat_n(20.0, 100)) };
    let spans = axis.visible(45.0, Rangef::new(100.0, 170.0));
    let shown = Vec::from_iter(spans.iter().map(|span| (span.index, span.shown().min, span.shown().max)));
    assert_eq!(shown, [(0, 110.0, 130.0), (3, 130.0, 145.0), (4, 145.0, 165.0), (5, 165.0, 170.0)]);
}
