//! A card that stands beside a part of the window and points at it, without covering it.

use egui::{
    Align2, Area, Context, Frame, Id, Order, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, Vec2, pos2, vec2,
};

use crate::drawing::size;
use crate::studio::ui::{palette, rgb};

const WIDTH: f32 = 460.0;
const LEAST_WIDTH: f32 = 240.0;
/// A side needs this much room, whatever the words, so that the card does not jump as they change.
const USUAL_HEIGHT: f32 = 150.0;
/// Also the room between the card and its target.
const POINTER: f32 = 10.0;
const EDGE: f32 = 2.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Above,
    Below,
    Left,
    Right,
}

impl Side {
    /// The part of the window on this side of the target.
    fn room(self, target: Rect, window: Rect) -> Rect {
        let (near, window) = (target.expand(POINTER), window.shrink(EDGE * 2.0));
        match self {
            Self::Above => window.with_max_y(near.top()),
            Self::Below => window.with_min_y(near.bottom()),
            Self::Left => window.with_max_x(near.left()),
            Self::Right => window.with_min_x(near.right()),
        }
    }

    /// The point of the target that is pointed at, and the way from it to the card.
    fn tip(self, target: Rect) -> (Pos2, Vec2) {
        // Beside a tall target the card stands low, clear of the figures at the top of the window.
        let y = target.center().y.max(target.bottom() - USUAL_HEIGHT / 2.0);
        match self {
            Self::Above => (target.center_top(), Vec2::UP),
            Self::Below => (target.center_bottom(), Vec2::DOWN),
            Self::Left => (pos2(target.left(), y), Vec2::LEFT),
            Self::Right => (pos2(target.right(), y), Vec2::RIGHT),
        }
    }

    fn pivot(self) -> Align2 {
        match self {
            Self::Above => Align2::CENTER_BOTTOM,
            Self::Below => Align2::CENTER_TOP,
            Self::Left => Align2::RIGHT_CENTER,
            Self::Right => Align2::LEFT_CENTER,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Callout {
    pub target: Rect,
    /// Another is taken if this has no room.
    pub side: Side,
    /// Otherwise the card only keeps clear of the target.
    pub points: bool,
    /// The card stays below this, so that the menus and tabs can be used.
    pub ceiling: f32,
}

pub(super) fn show<T>(ctx: &Context, callout: Callout, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let Callout { target, side: wanted, points, ceiling } = callout;
    let target = target.expand(EDGE).intersect(ctx.content_rect());
    let window = ctx.content_rect().with_min_y(ceiling);
    let has_room = |side: &Side| {
        let room = side.room(target, window);
        room.width() >= LEAST_WIDTH && room.height() >= USUAL_HEIGHT
    };
    let side = [wanted, Side::Below, Side::Above, Side::Right, Side::Left].into_iter().find(has_room);
    let room = side.map_or(window, |side| side.room(target, window));
    let side = side.unwrap_or(wanted);
    let (tip, away) = side.tip(target);
    let area = Area::new(Id::unique("tour"))
        .order(Order::Middle)
        .pivot(side.pivot())
        .fixed_pos(tip + away * POINTER)
        .constrain_to(room)
        .accessible_name("Tour");
    let shown = area.show(ctx, |ui| {
        let accent = rgb(palette(ui).accent);
        let frame = Frame::popup(ui.style()).inner_margin(size::MARGIN).stroke(Stroke::new(EDGE, accent));
        let card = frame.show(ui, |ui| {
            ui.set_width(room.width().min(WIDTH) - frame.total_margin().sum().x);
            contents(ui)
        });
        if points {
            let painter = ctx.layer_painter(ui.layer_id());
            painter.rect_stroke(target, size::CORNER, Stroke::new(EDGE, accent), StrokeKind::Inside);
            let (base, across) = (tip + away * (POINTER + 1.0), vec2(away.y, away.x) * POINTER);
            painter.add(Shape::convex_polygon(vec![tip, base - across, base + across], accent, Stroke::NONE));
        }
        card.inner
    });
    // Its place follows from its size in the frame before.
    let (id, rect) = (Id::unique("tour place"), shown.response.rect);
    if ctx.data(|data| data.get_temp(id)) != Some(rect) {
        ctx.data_mut(|data| data.insert_temp(id, rect));
        ctx.request_repaint();
    }
    shown.inner
}
