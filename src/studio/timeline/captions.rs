//! What is written in a row of the timeline: its name, start and changes, and the gains under it.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Painter, Rangef, Rect, Ui, pos2, vec2};

use super::row::{HANDLE_GAP, Row};
use crate::drawing::{Palette, size};
use crate::model::{Colour, Duration};
use crate::studio::ui::{Gain, describe_best_gain, draw_gain_bars, font, palette, rgb};

impl Row<'_> {
    /// Each bar stands under the time at which the train would then start.
    pub fn draw_gains(&self, ui: &Ui, gains: &[Gain]) {
        let (palette, start) = (palette(ui), self.document.network().trips[self.first()].start());
        ui.painter().rect_filled(self.rect, 0, rgb(palette.accent).gamma_multiply(0.14));
        let label = pos2(self.rect.left() + f32::from(size::MARGIN) + 14.0, self.rect.center().y);
        ui.painter().text(
            label,
            Align2::LEFT_CENTER,
            "Gain by start time",
            font(size::SMALL, false),
            rgb(palette.soft_ink),
        );
        let [first, second, ..] = gains else { return };
        let half = (self.scale.x(start + second.0) - self.scale.x(start + first.0)) / 2.0;
        let columns = |index: usize| Rangef::point(self.scale.x(start + gains[index].0)).expand(half);
        let chart = Rect::from_x_y_ranges(
            columns(0).min..=columns(gains.len() - 1).max,
            self.rect.y_range().shrink(2.0),
        );
        let painter = ui.painter_at(Rect::from_x_y_ranges(self.scale.pixels, self.rect.y_range()));
        draw_gain_bars(
            &painter,
            palette,
            chart,
            gains,
            &[self.document.plan().of(self.focus).shift],
            columns,
        );
        let best =
            painter.layout_no_wrap(describe_best_gain(gains), font(size::SMALL, false), rgb(palette.ink));
        let fits = chart.right() + 8.0 + best.size().x <= self.scale.pixels.max;
        let left = if fits { chart.right() + 8.0 } else { chart.left() - 8.0 - best.size().x };
        self.write(&painter, palette, left, best);
    }

    /// The line, and where its trains go.
    pub(super) fn name(&self) -> [String; 2] {
        let network = self.document.network();
        let others = self.thick[1..].iter().map(|&trip| match network.line_of(trip) {
            line if line == network.line_of(self.thick[0]) => " and back".to_string(),
            line => format!(", with {}", network.lines[line].name),
        });
        let heading = match self.is_added() {
            true => format!("added, {}", network.directions[network.direction_of(self.lead)].heading),
            false => network.heading_of(self.thick[0]) + &others.collect::<String>(),
        };

        [network.lines[network.line_of(self.thick[0])].name.clone(), heading]
    }

    pub(super) fn draw_name(&self, painter: &Painter, palette: &Palette, colour: Colour) {
        let (left, y) = (self.rect.left() + f32::from(size::MARGIN), self.rect.center().y);
        painter.circle_filled(pos2(left + 4.0, y), 4.5, rgb(colour));
        let mut job = LayoutJob::default();
        let format = |bold: bool, colour| egui::TextFormat {
            valign: egui::Align::Center,
            ..egui::TextFormat::simple(font(size::SMALL + 0.5, bold), rgb(colour))
        };
        let [line, heading] = self.name();
        job.append(&line, 0.0, format(true, palette.ink));
        job.append(
            &heading,
            5.0,
            format(false, if self.is_selected { palette.ink } else { palette.soft_ink }),
        );
        job.wrap = TextWrapping::truncate_at_width(self.scale.pixels.min - left - 22.0);
        let name = painter.layout_job(job);
        painter.galley(pos2(left + 14.0, y - name.size().y / 2.0), name, rgb(palette.ink));
    }

    pub(super) fn draw_note(&self, painter: &Painter, palette: &Palette, is_broken: bool) {
        let (network, plan) = (self.document.network(), self.document.plan());
        let extent = self.extent();
        let start = plan.start(network, self.first()).floor_to(Duration::minutes(1)).brief();
        let handle = if self.is_selected { HANDLE_GAP + 2.0 } else { 0.0 };
        let left = self.run(self.first(), 0.0).left() - 6.0 - handle;
        if left > self.scale.pixels.min + 30.0 {
            let colour = if plan.changes(self.focus) { palette.ink } else { palette.soft_ink };
            let start = painter.layout_no_wrap(start, font(size::SMALL, false), rgb(colour));
            self.write(painter, palette, left - start.size().x, start);
        }
        let published = self.trips.iter().filter(|&&trip| network.runs(trip) && !network.is_added(trip));
        let shift = published
            .max_by_key(|&&trip| trip == self.focus)
            .map_or(Duration::ZERO, |&trip| plan.of(trip).shift);
        let held = self
            .trips
            .iter()
            .map(|&trip| plan.of(trip).total_hold())
            .max()
            .filter(|&held| held > Duration::ZERO);
        let parts = [
            plan.service_counts_of(network, &self.trips).describe(),
            (shift != Duration::ZERO).then(|| shift.signed_compact()),
            held.map(|held| format!("held {}", held.compact())),
            self.document.is_locked(self.lead).then(|| "locked".to_string()),
        ];
        let colour = rgb(if is_broken { palette.loss } else { palette.ink });
        let note = painter.layout_no_wrap(
            parts.into_iter().flatten().collect::<Vec<_>>().join(", "),
            font(size::SMALL, true),
            colour,
        );
        let window_end = self.window().map_or(f32::MIN, |window| window.right());
        let after = (extent.right() + handle).max(window_end) + 8.0;
        let x = if after + note.size().x <= self.scale.pixels.max {
            after
        } else {
            ((left - 40.0).min(self.published_run().map_or(extent, |run| run.union(extent)).left() - 8.0)
                - note.size().x)
                .max(self.scale.pixels.min)
        };
        self.write(painter, palette, x, note);
    }

    /// Text from `left` on, with a plate behind it where the clock or a window would strike it through.
    fn write(&self, painter: &Painter, palette: &Palette, left: f32, text: std::sync::Arc<egui::Galley>) {
        let place = Align2::LEFT_CENTER.anchor_size(pos2(left, self.rect.center().y), text.size());
        let is_struck =
            self.is_selected || place.x_range().contains(self.scale.x(self.document.anchor.clock));
        if is_struck && !text.is_empty() {
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 2, rgb(palette.canvas));
        }
        painter.galley(place.min, text, rgb(palette.ink));
    }
}
