//! The selected train's gain curve, which the timeline and the inspector both draw.

use egui::{Painter, Rangef, Rect, Stroke, pos2};

use super::task::Derived;
use crate::drawing::Palette;
use crate::model::{Duration, Passengers, TripId};
use crate::solve::gain_curve;
use crate::studio::document::{Document, Snapshot};
use crate::studio::ui::rgb;

/// A shift, and what it gains against no shift.
pub type Gain = (Duration, Passengers);

#[derive(Default)]
pub struct Gains(Derived<(Snapshot, Vec<TripId>), Vec<Gain>>);

impl Gains {
    /// Empty while it is being worked out, and with no train selected.
    pub fn of_selection(&mut self, ctx: &egui::Context, document: &Document) -> &[Gain] {
        let Some(trip) = document.selected_train() else { return &[] };
        // The curve does not depend on the train's own shift, so it stands still during a drag.
        let (mut asked, trips, window) =
            (document.snapshot(), document.companions(trip), document.window_of(trip));
        trips.iter().for_each(|&trip| asked.plan.set_shift(trip, Duration::ZERO));
        let key = (asked, trips);
        self.0
            .get(ctx, key.clone(), || move || gain_curve(key.0.question(), &key.1, window))
            .map_or(&[], Vec::as_slice)
    }
}

/// The earliest of the shifts that gain the most, in words.
pub fn best(gains: &[Gain]) -> String {
    let best = gains.iter().rev().max_by_key(|gain| gain.1);
    best.map(|(shift, gain)| format!("best: {} at {}", gain.signed(), shift.signed())).unwrap_or_default()
}

/// One bar for each shift, in the columns that `columns` gives it.
pub fn draw_bars(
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
