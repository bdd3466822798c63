//! One train on the timeline: solid where it is published, hollow where it is new, and grey where it no longer runs.

use egui::{Painter, Pos2, Rangef, Rect, Shape, Stroke, StrokeKind, pos2};

use super::scale::Scale;
use crate::drawing::{Palette, ServiceMark};
use crate::model::{CallId, Colour, Id, Time, TripEnd, TripId};
use crate::studio::document::Document;
use crate::studio::ui::{pixel, rgb, style};

const HEIGHT: f32 = 9.0;

pub struct Bar {
    pub trip: TripId,
    /// For a cancelled train, as published.
    pub run: Rangef,
    /// The part of the run that is published.
    kept: Option<Rangef>,
    /// The published parts that are cut or cancelled.
    gone: Vec<Rangef>,
    /// Where an added train starts, or an extension ends.
    new_ends: Vec<f32>,
    is_added: bool,
}

impl Bar {
    pub fn new(document: &Document, trip: TripId, scale: Scale) -> Self {
        let (network, plan) = (document.network(), document.plan());
        let span = |from: Time, to: Time| Rangef::new(scale.x(from), scale.x(to).max(scale.x(from) + 4.0));
        let (start, finish) = (plan.start(network, trip), plan.finish(network, trip));
        let run = span(start, finish);
        let plain = Self { trip, run, kept: None, gone: Vec::new(), new_ends: Vec::new(), is_added: false };
        let Some(published) = network.published().trips.get(trip) else {
            return Self { new_ends: vec![run.min], is_added: true, ..plain };
        };
        if !network.runs(trip) {
            return Self { gone: vec![run], ..plain };
        }
        let (course, retiming) = (plan.service().course(network.published(), trip), plan.of(trip));
        let [before, after] = TripEnd::BOTH.map(|end| course.ending(end));
        let first = CallId::new(before.hops().len());
        let last = CallId::new(network.trips[trip].last_call().index() - after.hops().len());
        let gone = [
            (before.cut() > 0).then(|| span(published.start() + retiming.shift, start)),
            (after.cut() > 0).then(|| span(finish, published.finish() + retiming.finish_delay())),
        ];
        let new_ends =
            [(before, run.min), (after, run.max)].into_iter().filter(|own| !own.0.hops().is_empty());
        Self {
            kept: Some(span(plan.departure(network, trip, first), plan.arrival(network, trip, last))),
            gone: gone.into_iter().flatten().collect(),
            new_ends: new_ends.map(|own| own.1).collect(),
            ..plain
        }
    }

    /// With the parts that are gone.
    pub fn extent(&self) -> Rangef {
        self.gone.iter().fold(self.run, |all, part| Rangef::new(all.min.min(part.min), all.max.max(part.max)))
    }

    /// What tells it from the others while it is thin: added trains differ by their starts, short turns by their ends.
    pub fn dot(&self) -> f32 {
        if self.is_added { self.run.min } else { self.run.max }
    }

    pub fn draw(&self, painter: &Painter, palette: &Palette, colour: Colour, y: f32) {
        let rect = |part: Rangef| Rect::from_x_y_ranges(part, Rangef::point(y).expand(HEIGHT / 2.0));
        for &part in &self.gone {
            painter.rect_filled(rect(part), 5, rgb(palette.faded(palette.faint_ink, 0.3)));
            painter.hline(part, y, Stroke::new(1.0, rgb(palette.faint_ink)));
            mark(painter, palette, ServiceMark::Cancelled, pos2(part.center(), y), 7.0);
        }
        if !self.new_ends.is_empty() {
            let (fill, outline) = (rgb(palette.faded(colour, 0.12)), Stroke::new(1.5, rgb(colour)));
            painter.rect(rect(self.run), 5, fill, outline, StrokeKind::Inside);
        }
        if let Some(kept) = self.kept {
            painter.rect_filled(rect(kept), 5, rgb(colour));
        }
        for &x in &self.new_ends {
            let inside = self.run.shrink(4.0f32.min(self.run.span() / 2.0));
            mark(painter, palette, ServiceMark::New(colour), pos2(x.max(inside.min).min(inside.max), y), 5.5);
        }
    }

    pub fn draw_thin(&self, painter: &Painter, palette: &Palette, colour: Colour, y: f32) {
        for &part in &self.gone {
            painter.hline(part, y, Stroke::new(2.0, rgb(palette.faded(palette.faint_ink, 0.5))));
        }
        if self.is_added {
            // Dashes that overlap would fill each other in.
            painter.hline(self.run, y, Stroke::new(1.0, rgb(palette.faded(colour, 0.5))));
        } else if !self.new_ends.is_empty() {
            let ends = [self.run.min, self.run.max].map(|x| pos2(x, y));
            painter.extend(Shape::dashed_line(&ends, Stroke::new(2.0, rgb(colour)), 4.0, 3.0));
        }
        if let Some(kept) = self.kept {
            painter.hline(kept, y, Stroke::new(2.0, rgb(palette.faded(colour, 0.75))));
        }
    }

    /// After all the thin bars, so that none covers it.
    pub fn draw_dot(&self, painter: &Painter, palette: &Palette, colour: Colour, y: f32) {
        let centre = pos2(self.dot(), y);
        if !self.new_ends.is_empty() {
            mark(painter, palette, ServiceMark::New(colour), centre, 4.0);
        } else if self.kept.is_none() {
            mark(painter, palette, ServiceMark::Cancelled, centre, 5.0);
        } else {
            painter.circle(centre, 3.0, rgb(colour), Stroke::new(0.8, rgb(palette.canvas)));
        }
    }
}

pub(super) fn mark(painter: &Painter, palette: &Palette, mark: ServiceMark, centre: Pos2, radius: f32) {
    style::paint(painter, Pos2::ZERO, mark.shapes(pixel(centre.to_vec2()), radius, palette));
}
