//! Draws a row of the timeline: its bars, their published places, its window, holds and connections.

use egui::{Painter, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};

use super::row::Row;
use crate::drawing::Palette;
use crate::model::{CallId, Colour, TripCall, TripId};
use crate::studio::ui::{palette, rgb};

impl Row<'_> {
    pub fn draw(&self, ui: &Ui, is_pointed: bool) {
        let (network, palette) = (self.document.network(), palette(ui));
        if self.is_selected || is_pointed {
            let tint = rgb(if self.is_selected { palette.accent } else { palette.ink });
            ui.painter().rect_filled(
                self.rect,
                0,
                tint.gamma_multiply(if self.is_selected { 0.14 } else { 0.05 }),
            );
        }
        let colour_of = |trip: TripId| palette.visible(network.lines[network.line_of(trip)].colour);
        let colour = colour_of(self.lead);
        self.draw_name(ui.painter(), palette, colour_of(self.thick[0]));

        let painter =
            ui.painter_at(Rect::from_x_y_ranges(self.scale.pixels.expand(2.0), self.rect.y_range()));
        if let Some(allowed) = self.window() {
            painter.rect(
                allowed,
                3,
                rgb(palette.accent).gamma_multiply(0.2),
                Stroke::new(1.0, rgb(palette.accent)),
                StrokeKind::Inside,
            );
        }
        if let Some(published) = self.published_run() {
            painter.rect_filled(published, 6, rgb(palette.faded(colour, 0.26)));
        }

        let broken = self.broken();
        let (is_broken, alarm) = (!broken.is_empty(), Stroke::new(1.5, rgb(palette.loss)));
        for bar in self.thin_bars() {
            bar.draw_thin(&painter, palette, colour_of(bar.trip), self.thin_y());
        }
        for bar in self.bars.iter().filter(|bar| self.thick.contains(&bar.trip)) {
            bar.draw(&painter, palette, colour_of(bar.trip), self.rect.center().y);
            // A group breaks a rule as one, and each added train by itself.
            if broken.contains(&bar.trip) || is_broken && bar.trip == self.focus && !self.is_added() {
                painter.rect_stroke(self.run(bar.trip, 9.0).expand(1.5), 6, alarm, StrokeKind::Outside);
            }
        }

        self.draw_calls(&painter, palette);
        self.draw_connections(&painter, palette);
        self.draw_note(&painter, palette, is_broken);
        // Above the plate of the note, as a click on one selects its train.
        for bar in self.thin_bars() {
            let colour = if broken.contains(&bar.trip) { palette.loss } else { colour_of(bar.trip) };
            bar.draw_dot(&painter, palette, colour, self.thin_y());
        }
        self.draw_followers(&painter, palette, colour);
    }

    /// Each is a dot at its start, above the row's own trains, with a tail back to its published start.
    fn draw_followers(&self, painter: &Painter, palette: &Palette, colour: Colour) {
        let (network, plan, y) = (self.document.network(), self.document.plan(), self.rect.top() + 4.0);
        let ends = |&trip: &TripId| {
            [network.trips[trip].start(), plan.start(network, trip)].map(|time| pos2(self.scale.x(time), y))
        };
        for ends in self.followers.iter().map(ends) {
            painter.line_segment(ends, Stroke::new(2.0, rgb(palette.faded(colour, 0.6))));
        }
        for [_, start] in self.followers.iter().map(ends) {
            painter.circle(start, 3.4, rgb(colour), Stroke::new(0.8, rgb(palette.canvas)));
        }
    }

    /// Dots mark interchanges, and a block marks a hold.
    fn draw_calls(&self, painter: &Painter, palette: &Palette) {
        let (network, plan) = (self.document.network(), self.document.plan());
        for &trip in &self.trips {
            for (call, wait) in plan.of(trip).holds() {
                let leaves = plan.departure(network, trip, call);
                painter.rect_filled(
                    self.bar(leaves - wait, leaves, if trip == self.focus { 13.0 } else { 7.0 }),
                    2,
                    rgb(palette.closing),
                );
            }
        }
        for &lead in self.thick.iter().filter(|&&trip| network.runs(trip)) {
            let within = self.run(lead, 0.0).x_range().shrink(4.0);
            for (call, _) in network
                .pattern_of(lead)
                .calls
                .entries()
                .filter(|(_, call)| network.is_interchange(call.station))
            {
                let is_new =
                    plan.service().published_call(network.published(), TripCall::new(lead, call)).is_none();
                // The plus of a new end lies there.
                if is_new && [CallId::FIRST, network.trips[lead].last_call()].contains(&call) {
                    continue;
                }
                let colour = if is_new {
                    palette.visible(network.lines[network.line_of(lead)].colour)
                } else {
                    palette.canvas
                };
                let x = self.scale.x(plan.arrival(network, lead, call)).min(within.max).max(within.min);
                painter.circle_filled(
                    pos2(x, self.rect.center().y),
                    if is_new { 1.6 } else { 2.2 },
                    rgb(colour),
                );
            }
        }
    }

    /// Connections that the plan makes point up, and those that it breaks point down.
    fn draw_connections(&self, painter: &Painter, palette: &Palette) {
        for (connection, time) in self.flipped() {
            let (up, colour) = if connection.is_made() { (-1.0, palette.gain) } else { (1.0, palette.loss) };
            let base = pos2(self.scale.x(time), self.rect.center().y + up * 4.0);
            let corners =
                vec![base + vec2(up * 4.0, 0.0), base + vec2(0.0, up * 6.0), base - vec2(up * 4.0, 0.0)];
            painter.add(Shape::convex_polygon(corners, rgb(colour), Stroke::NONE));
        }
    }
}
