//! The time scale that the timeline and the diagram share, and its axis.

use egui::{Align2, Rangef, Rect, Stroke, Ui, pos2, vec2};

use crate::drawing::{clock_step, size};
use crate::model::{Duration, Time};
use crate::studio::ui::{font, palette, rgb};

pub(super) const RULER_HEIGHT: f32 = 26.0;

/// Seconds of the service day along a range of pixels.
#[derive(Clone, Copy)]
pub struct Scale {
    pub first: f64,
    pub last: f64,
    pub pixels: Rangef,
}

impl Scale {
    pub fn seconds_per_pixel(self) -> f64 {
        (self.last - self.first) / f64::from(self.pixels.span().max(1.0))
    }

    pub fn x(self, time: Time) -> f32 {
        self.pixels.min + ((f64::from(time.seconds()) - self.first) / self.seconds_per_pixel()) as f32
    }

    pub fn seconds_at(self, x: f32) -> f64 {
        self.first + f64::from(x - self.pixels.min) * self.seconds_per_pixel()
    }
}

/// The times along the top, their grid, and the clock.
pub fn draw_time_axis(ui: &Ui, area: Rect, scale: Scale, clock: Option<Time>) {
    let (painter, palette) = (ui.painter_at(area), palette(ui));
    let step = Duration::minutes(clock_step(scale.seconds_per_pixel() * 64.0 / 60.0));
    let ticks = (1..).map(|count| Time::from_seconds(scale.first as i32).floor_to(step) + step * count);
    for (time, x) in ticks.map(|time| (time, scale.x(time))).take_while(|&(_, x)| x <= scale.pixels.max) {
        painter.vline(
            x,
            area.top() + RULER_HEIGHT - 4.0..=area.bottom(),
            Stroke::new(1.0, rgb(palette.faded(palette.rule, 0.7))),
        );
        if clock.is_none_or(|clock| (x - scale.x(clock)).abs() > 44.0) && scale.pixels.shrink(6.0).contains(x)
        {
            painter.text(
                pos2(x, area.top() + 12.0),
                Align2::CENTER_CENTER,
                time.brief(),
                font(size::SMALL, false),
                rgb(palette.soft_ink),
            );
        }
    }
    if let Some(clock) = clock {
        draw_clock(ui, area, scale, clock);
    }
}

fn draw_clock(ui: &Ui, area: Rect, scale: Scale, clock: Time) {
    let (painter, palette, x) = (ui.painter_at(area), palette(ui), scale.x(clock));
    if scale.pixels.contains(x) {
        painter.vline(x, area.top() + 12.0..=area.bottom(), Stroke::new(1.5, rgb(palette.accent)));
        let text = painter.layout_no_wrap(clock.brief(), font(size::SMALL, true), rgb(palette.on_accent));
        let flag = Rect::from_center_size(pos2(x, area.top() + 12.0), text.size());
        painter.rect_filled(flag.expand2(vec2(6.0, 2.0)), size::CORNER, rgb(palette.accent));
        painter.galley(flag.min, text, rgb(palette.on_accent));
    }
}
