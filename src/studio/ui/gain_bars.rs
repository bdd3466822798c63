//! A train's gain curve as bars, which the timeline and the inspector both draw.

use egui::{Align2, Painter, Rangef, Rect, Sense, Stroke, Ui, pos2, vec2};

use super::meaning::{self, Explained};
use super::style::{font, palette, rgb};
use crate::drawing::{Palette, size};
use crate::model::{Duration, Passengers};

/// A shift, and what it gains against no shift.
pub type Gain = (Duration, Passengers);

/// The earliest of the shifts that gain the most, in words.
pub fn describe_best_gain(gains: &[Gain]) -> String {
    let best = gains.iter().rev().max_by_key(|gain| gain.1);
    best.map(|(shift, gain)| format!("best: {} at {}", gain.signed(), shift.signed_compact()))
        .unwrap_or_default()
}

/// One bar for each shift, in the columns that `columns` gives it.
pub fn draw_gain_bars(
    painter: &Painter,
    palette: &Palette,
    chart: Rect,
    gains: &[Gain],
    marked: &[Duration],
    columns: impl Fn(usize) -> Rangef,
) {
    let (low, high) = gains
        .iter()
        .fold((0.0_f64, 0.0_f64), |(low, high), gain| (low.min(gain.1.as_f64()), high.max(gain.1.as_f64())));
    let y = |value: f64| chart.bottom() - chart.height() * ((value - low) / (high - low).max(1.0)) as f32;
    for (index, (shift, gain)) in gains.iter().enumerate() {
        let (columns, is_marked) =
            (columns(index).shrink(columns(index).span() * 0.1), marked.contains(shift));
        if is_marked {
            painter.rect_filled(Rect::from_x_y_ranges(columns, chart.y_range()), 2, rgb(palette.control));
        }
        let colour = palette
            .faded(palette.for_change(gain.cmp(&Passengers::ZERO)), if is_marked { 1.0 } else { 0.55 });
        painter.rect_filled(
            Rect::from_two_pos(pos2(columns.min, y(0.0)), pos2(columns.max, y(gain.as_f64()))),
            1,
            rgb(colour),
        );
    }
    painter.hline(chart.x_range(), y(0.0), Stroke::new(1.0, rgb(palette.faint_ink)));
}

/// The gain curve at the width of a panel. Returns the shift whose bar was clicked.
pub fn gain_bars(ui: &mut Ui, gains: &[Gain], current: Duration) -> Option<Duration> {
    let palette = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 62.0), Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::Image,
            true,
            format!("Gain curve, {}", describe_best_gain(gains)),
        )
    });
    let Some((first, last)) = gains.first().zip(gains.last()) else {
        let (font, colour) = (font(size::SMALL, false), rgb(palette.soft_ink));
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, "Working it out…", font, colour);
        return None;
    };
    let chart = Rect::from_min_max(rect.min, rect.max - vec2(0.0, 17.0));
    let width = chart.width() / gains.len() as f32;
    let pointed =
        response.hover_pos().and_then(|pointer| gains.get(((pointer.x - chart.left()) / width) as usize));
    let columns =
        |index: usize| egui::Rangef::point(chart.left() + width * (index as f32 + 0.5)).expand(width / 2.0);
    draw_gain_bars(
        ui.painter(),
        palette,
        chart,
        gains,
        &[current, pointed.map_or(current, |gain| gain.0)],
        columns,
    );
    let caption = pointed
        .map_or(describe_best_gain(gains), |at| format!("{} at {}", at.1.signed(), at.0.signed_compact()));
    let write = |text: String, align: Align2, colour, taken: Rect| {
        let text = ui.painter().layout_no_wrap(text, font(size::SMALL, false), rgb(colour));
        let place = align.align_size_within_rect(text.size(), rect);
        if !place.intersects(taken.expand(4.0)) {
            ui.painter().galley(place.min, text, rgb(colour));
        }
        place
    };
    // The ends of the scale give way to a long caption.
    let caption = write(caption, Align2::CENTER_BOTTOM, palette.ink, Rect::NOTHING);
    write(first.0.signed_compact(), Align2::LEFT_BOTTOM, palette.soft_ink, caption);
    write(last.0.signed_compact(), Align2::RIGHT_BOTTOM, palette.soft_ink, caption);
    let is_clicked = response.means(meaning::GAIN_BY_SHIFT).clicked();
    pointed.filter(|_| is_clicked).map(|gain| gain.0)
}
