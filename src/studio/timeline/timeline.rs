//! The timeline: each last train is a bar that drags.

use egui::{Align2, Context, CursorIcon, Id, Key, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::row::Row;
use super::scale::{RULER_HEIGHT, Scale, draw_time_axis};
use crate::access::Anchor;
use crate::drawing::size;
use crate::model::{CallId, Duration, Time, TripId, Window};
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::{Document, Edit, Selection};
use crate::studio::ui::{Gain, font, palette, rgb};

/// How far a train dragged past the edge scrolls the view each second, in pixels for each pixel beyond.
const EDGE_SPEED: f32 = 6.0;

#[derive(Default)]
pub struct Timeline {
    /// In seconds; `None` while it fits the trains.
    span: Option<(f64, f64)>,
    scale: Option<Scale>,
    drag: Option<Drag>,
    /// The selection that was last scrolled into view.
    shown: Option<TripId>,
}

/// The train is held by a moment of its run and not by a pixel, so zooming during a drag is harmless.
#[derive(Clone, Copy)]
struct Drag {
    trip: TripId,
    /// Set when the drag holds the train at this call, and does not shift it.
    hold: Option<CallId>,
    /// The time under the pointer, less the shift or hold.
    grip: f64,
}

impl Timeline {
    pub fn wanted_height(document: &Document) -> f32 {
        RULER_HEIGHT + size::TIMELINE_ROW * (document.rows().len() + 1) as f32 + 2.0
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Moves the dragged train to the pointer, or takes the drag back on Escape.
    pub fn follow_drag(&mut self, ctx: &Context, document: &Document) -> Option<Command> {
        let (Drag { trip, hold, grip }, scale) = (self.drag?, self.scale?);
        let (pointer, is_down, is_cancelled, elapsed) = ctx.input(|input| {
            (
                input.pointer.latest_pos(),
                input.pointer.primary_down(),
                input.key_pressed(Key::Escape),
                input.stable_dt,
            )
        });
        if is_cancelled || !is_down {
            self.drag = None;
        }
        if is_cancelled {
            return Some(EditCommand::CancelDrag.into());
        }
        let x = scale.pixels.clamp(pointer?.x);
        if is_down && x != pointer?.x {
            let by = f64::from((pointer?.x - x).clamp(-40.0, 40.0) * EDGE_SPEED * elapsed.min(0.1))
                * scale.seconds_per_pixel();
            self.span = Some((scale.first + by, scale.last + by));
            ctx.request_repaint();
        }
        let (window, retiming) = (document.window_of(trip), document.plan().of(trip));
        let by = Duration::from_seconds((scale.seconds_at(x) - grip).round() as i32);
        let Some(call) = hold else {
            return Some(window.nearest_step(by))
                .filter(|&shift| shift != retiming.shift)
                .map(|shift| Edit::Shift(trip, shift).into());
        };
        let wait = Window { earliest: Duration::ZERO, ..window }
            .nearest_step(by)
            .clamp(Duration::ZERO, Duration::hours(12));
        (wait != retiming.hold_at(call)).then_some(Edit::Hold(trip, call, wait).into())
    }

    /// Starts a drag from `x`, unless the train is locked.
    pub fn pick_up(&mut self, document: &Document, trip: TripId, hold: Option<CallId>, x: f32) {
        let retiming = document.plan().of(trip);
        let so_far = hold.map_or(retiming.shift, |call| retiming.hold_at(call));
        let grip = self
            .scale
            .filter(|_| !document.is_locked(trip))
            .map(|scale| scale.seconds_at(x) - f64::from(so_far.seconds()));
        self.drag = grip.map(|grip| Drag { trip, hold, grip });
    }

    /// Lays the time scale across an area. The diagram needs it even while the timeline is hidden.
    pub fn place(&mut self, area: Rect, document: &Document, rows: &[TripId]) {
        let names_end = area.left() + (area.width() * 0.25).clamp(170.0, 300.0);
        let (first, last) = self.span.unwrap_or_else(|| fitting(document, rows));
        self.scale = Some(Scale { first, last, pixels: Rangef::new(names_end, area.right() - 14.0) });
    }

    /// Moves the scale to some times, unless they are on it already.
    pub fn bring_into_view(&mut self, from: Time, to: Time) {
        let [from, to] = [from, to].map(|time| f64::from(time.seconds()));
        if self.scale.is_none_or(|scale| from < scale.first || to > scale.last) {
            self.span = Some((from - 900.0, to + 900.0));
        }
    }

    /// The times on show, if the planner has zoomed or panned to them.
    pub fn chosen_times(&self) -> Option<std::ops::RangeInclusive<Time>> {
        self.span.map(|(first, last)| Time::from_seconds(first as i32)..=Time::from_seconds(last as i32))
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, gains: &[Gain], out: &mut Vec<Command>) {
        let area = ui.available_rect_before_wrap();
        let rows = document.rows();
        self.place(area, document, &rows);
        let Some(scale) = self.steer(ui, area) else { return };

        ui.spacing_mut().item_spacing.y = 0.0;
        let (ruler, _) = ui.allocate_exact_size(vec2(area.width(), RULER_HEIGHT), Sense::hover());
        draw_time_axis(ui, area, scale, document.anchor.clock);
        self.ruler(ui, ruler, scale, document, out);
        let selected = document
            .selected_train()
            .and_then(|trip| rows.iter().copied().find(|row| document.companions(trip).contains(row)));
        let scroll_to = selected.filter(|_| selected != self.shown);
        self.shown = selected;
        let source = egui::scroll_area::ScrollSource {
            drag: egui::scroll_area::DragScroll::Never,
            ..Default::default()
        };
        egui::ScrollArea::vertical().auto_shrink(false).scroll_source(source).show(ui, |ui| {
            for &lead in &rows {
                let (rect, response) =
                    ui.allocate_exact_size(vec2(area.width(), size::TIMELINE_ROW), Sense::click_and_drag());
                if scroll_to == Some(lead) && !self.is_dragging() {
                    ui.scroll_to_rect(rect.with_max_y(rect.bottom() + size::TIMELINE_ROW), None);
                }
                if response.clicked() {
                    out.push(Command::select(Selection::Train(lead)));
                }
                if response.dragged() {
                    self.pan(scale, response.drag_delta().x);
                }
                if ui.is_rect_visible(rect) {
                    let row =
                        Row::new(document, lead, rect, scale, selected == Some(lead)).with_followers(&rows);
                    let is_pointed = self.handle(ui, &row, out) || response.hovered();
                    row.draw(ui, is_pointed);
                }
                if selected == Some(lead) {
                    let (strip, _) =
                        ui.allocate_exact_size(vec2(area.width(), size::TIMELINE_ROW), Sense::hover());
                    Row::new(document, lead, strip, scale, true).draw_gains(ui, gains);
                }
            }
        });
    }

    pub fn pan(&mut self, scale: Scale, pixels: f32) {
        let by = f64::from(pixels) * scale.seconds_per_pixel();
        if by != 0.0 {
            self.span = Some((scale.first - by, scale.last - by));
        }
    }

    /// Zooms with Ctrl and the wheel, and pans with Shift and the wheel.
    pub fn steer(&mut self, ui: &Ui, area: Rect) -> Option<Scale> {
        let scale = self.scale.as_mut()?;
        let (pointer, zoom, sideways) =
            ui.input(|input| (input.pointer.hover_pos(), input.zoom_delta(), input.smooth_scroll_delta.x));
        if let Some(pointer) =
            pointer.filter(|_| ui.rect_contains_pointer(area) && (zoom != 1.0 || sideways != 0.0))
        {
            let (pivot, length) = (scale.seconds_at(scale.pixels.clamp(pointer.x)), scale.last - scale.first);
            let stretch = (length / f64::from(zoom)).clamp(600.0, 86_400.0) / length;
            let pivot_moved = pivot - f64::from(sideways) * scale.seconds_per_pixel();
            (scale.first, scale.last) =
                (pivot_moved - (pivot - scale.first) * stretch, pivot_moved + (scale.last - pivot) * stretch);
            self.span = Some((scale.first, scale.last));
        }
        self.scale
    }

    fn ruler(&mut self, ui: &mut Ui, rect: Rect, scale: Scale, document: &Document, out: &mut Vec<Command>) {
        let title = pos2(rect.left() + f32::from(size::MARGIN), rect.center().y);
        ui.painter().text(
            title,
            Align2::LEFT_CENTER,
            "Last trains",
            font(size::SMALL, true),
            rgb(palette(ui).soft_ink),
        );
        if self.span.is_some() {
            let place =
                Rect::from_center_size(pos2(scale.pixels.min - 30.0, rect.center().y), vec2(36.0, 18.0));
            if ui.place(place, egui::Button::new("Fit").small()).on_hover_text("Show every train").clicked() {
                self.span = None;
            }
        }
        let response = ui.interact(
            Rect::from_x_y_ranges(scale.pixels, rect.y_range()),
            Id::unique("clock"),
            Sense::click_and_drag(),
        );
        response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, "Clock"));
        if let Some(pointer) = response.interact_pointer_pos() {
            let clock = Time::from_seconds(scale.seconds_at(scale.pixels.clamp(pointer.x)) as i32)
                .round_to(Duration::minutes(1));
            if clock != document.anchor.clock {
                out.push(Command::look(Anchor { clock, ..document.anchor }));
            }
        }
        response.on_hover_cursor(CursorIcon::ResizeHorizontal);
    }

    /// Lets a row's bar be picked up. True if the pointer is on it.
    fn handle(&mut self, ui: &Ui, row: &Row<'_>, out: &mut Vec<Command>) -> bool {
        let Row { document, lead, .. } = *row;
        let response = ui.interact(row.grip(), Id::unique(("train", lead)), Sense::click_and_drag());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Slider, true, format!("Drag {}", document.network().trip_name(lead)))
        });
        if response.clicked() || response.drag_started() {
            out.push(Command::select(Selection::Train(lead)));
        }
        let is_locked = document.is_locked(lead);
        let pressed_at = ui.input(|input| input.pointer.press_origin());
        if let Some(pointer) = pressed_at.filter(|_| response.drag_started_by(egui::PointerButton::Primary)) {
            self.pick_up(document, lead, None, pointer.x);
        }
        let is_pointed = response.hovered();
        match &self.drag {
            Some(_) => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
            None => {
                let response = response.on_hover_cursor(if is_locked {
                    CursorIcon::NotAllowed
                } else {
                    CursorIcon::Grab
                });
                let x = response.hover_pos().map_or(0.0, |pointer| pointer.x);
                response.on_hover_ui_at_pointer(|ui| row.tooltip(ui, x));
            }
        }
        is_pointed
    }
}

/// Covers every window at its published place, so the scale stands still while a train moves.
fn fitting(document: &Document, rows: &[TripId]) -> (f64, f64) {
    let trips = &document.network().trips;
    let first = rows
        .iter()
        .map(|&lead| trips[lead].start() + document.window_of(lead).earliest.min(Duration::ZERO))
        .min();
    let finish = |lead: TripId| {
        document
            .companions(lead)
            .into_iter()
            .map(move |trip| trips[trip].finish() + document.window_of(lead).latest)
    };
    let last = rows.iter().copied().flat_map(finish).max();
    let [first, last] = [first, last].map(|time| f64::from(time.unwrap_or(document.anchor.clock).seconds()));
    // The clock and the followers need room before the first train, and the notes after the last.
    let before = if document.rules().max_gap_increase.is_some() { 1800.0 } else { 1200.0 };
    (first - ((last - first) * 0.07).max(before), last + ((last - first) * 0.09).max(300.0))
}
