//! The legend of new and cancelled trains, which the timeline and the diagram share.

use egui::{Align2, Rect, Ui, vec2};

use super::bar::mark;
use super::scale::RULER_HEIGHT;
use crate::drawing::{ServiceMark, size};
use crate::model::Plan;
use crate::studio::ui::{font, palette, rgb};

/// What the marks of new and cancelled trains mean, at the top left of `area`. False if the plan has none.
pub fn draw_service_legend(ui: &Ui, area: Rect, plan: &Plan) -> bool {
    if plan.service().is_empty() {
        return false;
    }
    let (painter, palette) = (ui.painter_at(area), palette(ui));
    let mut at = area.left_top() + vec2(f32::from(size::MARGIN) + 4.0, RULER_HEIGHT / 2.0);
    for (own, meaning) in
        [(ServiceMark::New(palette.soft_ink), "new"), (ServiceMark::Cancelled, "cancelled or cut")]
    {
        mark(&painter, palette, own, at, 5.0);
        let text = painter.text(
            at + vec2(9.0, 0.0),
            Align2::LEFT_CENTER,
            meaning,
            font(size::SMALL, false),
            rgb(palette.soft_ink),
        );
        at.x = text.right() + 14.0;
    }
    true
}
