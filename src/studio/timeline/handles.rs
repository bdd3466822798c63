//! Picking up a train, a copy of it or one of its ends, on the timeline and the diagram alike.

use egui::{
    Context, CursorIcon, Id, Key, LayerId, Painter, PointerButton, PopupAnchor, Pos2, Rect, Role, Sense,
    Stroke, StrokeKind, Tooltip, Ui, WidgetInfo, pos2, vec2,
};

use super::drag::{Drag, DraggedEnd, Heights, Part};
use super::timeline::Timeline;
use crate::model::{CallId, Duration, TripEnd, TripId, sentence};
use crate::planner::ServiceEdit;
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::Document;
use crate::studio::ui::{palette, rgb, small, strong, train_menu};

/// How far a train dragged past the edge scrolls the view each second, in pixels for each pixel beyond.
const EDGE_SPEED: f32 = 6.0;

impl Timeline {
    /// Moves what is dragged to the pointer, or takes the drag back on Escape.
    pub fn follow_drag(&mut self, ctx: &Context, document: &Document) -> Option<Command> {
        let mut drag = self.drag.take().filter(|drag| drag.renumberings == document.renumberings)?;
        let scale = self.scale?;
        if ctx.input(|input| input.key_pressed(Key::Escape)) {
            return Some(EditCommand::CancelDrag.into());
        }
        let (pointer, is_down, anywhere, elapsed) = ctx.input(|input| {
            (input.pointer.latest_pos(), input.pointer.primary_down(), input.modifiers.shift, input.stable_dt)
        });
        let edit = pointer.and_then(|pointer| {
            let x = scale.pixels.clamp(pointer.x);
            if is_down && x != pointer.x {
                self.pan(scale, -(pointer.x - x).clamp(-40.0, 40.0) * EDGE_SPEED * elapsed.min(0.1));
                ctx.request_repaint();
            }
            drag.edit_towards(document, scale, pos2(x, pointer.y), anywhere)
        });
        if let Part::End(end) = &drag.part {
            name_the_station(ctx, document, end, anywhere);
        }
        self.drag = is_down.then_some(drag);
        edit.map(Command::from)
    }

    fn start_drag(&mut self, document: &Document, trip: TripId, part: Part, so_far: Duration, x: f32) {
        let grip = self.scale.map(|scale| scale.seconds_at(x) - f64::from(so_far.seconds()));
        self.drag = grip.map(|grip| Drag { trip, part, grip, renumberings: document.renumberings });
    }

    /// Starts a drag from `x`, unless the train is locked or cancelled.
    pub fn pick_up(&mut self, document: &Document, trip: TripId, hold: Option<CallId>, x: f32) {
        let retiming = document.plan().of(trip);
        if document.can_move(trip) {
            let so_far = hold.map_or(retiming.shift, |call| retiming.hold_at(call));
            self.start_drag(document, trip, hold.map_or(Part::Whole, Part::Stop), so_far, x);
        }
    }

    /// Starts to drag the copy that the command adds.
    pub fn pick_up_copy(&mut self, document: &Document, trip: TripId, x: f32) -> Command {
        // A delayed night ends with the edit, so the copy starts from the train's place in the plan.
        let plan = if document.is_trial() { &document.project.plan } else { document.plan() };
        self.start_drag(document, trip, Part::Copy(plan.start(document.network(), trip)), Duration::ZERO, x);
        ServiceEdit::Duplicate(trip, Some(Duration::ZERO)).into()
    }

    /// Handles on the ends of the selected train, and while one is dragged, the places that it can go to.
    pub fn end_handles(
        &mut self,
        ui: &Ui,
        painter: &Painter,
        document: &Document,
        ends: &[(TripEnd, Pos2)],
        heights: &Heights,
        out: &mut Vec<Command>,
    ) {
        let Some(trip) = document.selected_train().filter(|&trip| document.can_move(trip)) else { return };
        let (palette, network, is_row) =
            (palette(ui), document.network(), matches!(heights, Heights::Row(_)));
        self.draw_places(ui, painter, heights);
        for &(end, at) in ends.iter().filter(|(_, at)| painter.clip_rect().contains(*at)) {
            let (size, cursor, view) = match is_row {
                true => (vec2(5.0, 15.0), CursorIcon::ResizeHorizontal, "timeline"),
                false => (vec2(11.0, 11.0), CursorIcon::ResizeVertical, "diagram"),
            };
            let handle = Rect::from_center_size(at, size);
            painter.rect(
                handle,
                2,
                rgb(palette.accent),
                Stroke::new(1.0, rgb(palette.canvas)),
                StrokeKind::Outside,
            );
            let response = ui.interact(handle.expand(2.5), Id::unique((view, end)), Sense::click_and_drag());
            response.widget_info(|| {
                WidgetInfo::labeled(Role::Slider, true, format!("The train's {} on the {view}", end.verb()))
            });
            let pressed_at = ui.input(|input| input.pointer.press_origin());
            if let Some(pointer) = pressed_at.filter(|_| response.drag_started_by(PointerButton::Primary)) {
                let (plan, places) = (document.plan(), document.end_places(trip, end));
                let time = if end == TripEnd::Start {
                    plan.start(network, trip)
                } else {
                    plan.finish(network, trip)
                };
                let at = places.iter().position(|place| place.is_current);
                let part = Part::End(DraggedEnd { end, places, heights: heights.clone(), at });
                self.start_drag(document, trip, part, Duration::from_seconds(time.seconds()), pointer.x);
            }
            response.context_menu(|ui| train_menu(ui, document, out));
            if !self.is_dragging() {
                response.on_hover_cursor(cursor).on_hover_ui_at_pointer(|ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                    let station = network.name_at(trip, end.call_of(&network.trips[trip]));
                    ui.label(strong(format!("It {}s at {station}", end.verb())));
                    ui.label(small("Drag to extend or cut it; with Shift, to any station"));
                });
            }
        }
    }

    fn draw_places(&self, ui: &Ui, painter: &Painter, heights: &Heights) {
        let (Some(Drag { part: Part::End(end), .. }), Some(scale)) = (&self.drag, self.scale) else { return };
        let palette = palette(ui);
        for (_, place) in end.open_places(ui.input(|input| input.modifiers.shift)) {
            let (radius, colour) =
                if place.is_turning_point { (4.5, palette.accent) } else { (2.5, palette.caution) };
            for y in heights.of(place.station) {
                painter.circle(
                    pos2(scale.x(place.time), y),
                    radius,
                    rgb(palette.canvas),
                    Stroke::new(1.5, rgb(colour)),
                );
            }
        }
    }
}

fn name_the_station(ctx: &Context, document: &Document, end: &DraggedEnd, anywhere: bool) {
    let Some(place) = end.at.map(|at| &end.places[at]) else { return };
    let (verb, station) = (end.end.verb(), document.network().station_name(place.station));
    let tooltip = Tooltip::always_open(
        ctx.clone(),
        LayerId::background(),
        Id::unique("dragged end"),
        PopupAnchor::Pointer,
    );
    tooltip.gap(16.0).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.label(strong(sentence(&format!("{verb}s at {station}, {}", place.time.brief()))));
        if !place.is_turning_point {
            ui.label(small(format!("No published train {verb}s here")).color(rgb(palette(ui).caution)));
        } else if !anywhere {
            ui.label(small("Hold Shift for any station"));
        }
    });
}
