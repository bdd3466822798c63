//! The timeline: each last train is a bar that drags.

use egui::{Align2, CursorIcon, Id, Rangef, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::drag::{Drag, Heights};
use super::legend::draw_service_legend;
use super::row::Row;
use super::scale::{RULER_HEIGHT, Scale, draw_time_axis};
use crate::access::Anchor;
use crate::drawing::size;
use crate::model::{Duration, Time, TripId};
use crate::studio::command::Command;
use crate::studio::document::{Document, Selection};
use crate::studio::ui::landmark::Landmark;
use crate::studio::ui::{
    Explained, Gain, font, meaning, palette, rgb, train_cursor, train_menu, wants_a_copy,
};

const SPARE_ROWS: usize = 3;

#[derive(Default)]
pub struct Timeline {
    /// In seconds; `None` while it fits the trains.
    span: Option<(f64, f64)>,
    pub(super) scale: Option<Scale>,
    pub(super) drag: Option<Drag>,
    /// The selection that was last scrolled into view.
    shown: Option<TripId>,
}

impl Timeline {
    /// For so many rows; or for all and the gains, if that takes only a few more and so saves scrolling.
    pub fn wanted_height(document: &Document, usual_rows: usize) -> f32 {
        let all = document.rows().len() + 1;
        let rows = if all <= usual_rows + SPARE_ROWS { all } else { usual_rows };
        RULER_HEIGHT + size::TIMELINE_ROW * rows as f32 + 2.0
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    /// Lays the time scale across an area. The diagram needs it even while the timeline is hidden.
    pub fn place(&mut self, area: Rect, document: &Document, rows: &[TripId]) {
        let names_end = area.left() + (area.width() * 0.25).clamp(170.0, 360.0);
        // A drag may add a train or a row, and the scale must not move under the pointer.
        let held = self.scale.filter(|_| self.is_dragging()).map(|scale| (scale.first, scale.last));
        let (first, last) = self.span.or(held).unwrap_or_else(|| fitting(document, rows));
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
        Landmark::Timeline.mark(ui, area);
        let rows = document.rows();
        self.place(area, document, &rows);
        let Some(scale) = self.steer(ui, area) else { return };

        ui.spacing_mut().item_spacing.y = 0.0;
        let (ruler, _) = ui.allocate_exact_size(vec2(area.width(), RULER_HEIGHT), Sense::hover());
        draw_time_axis(ui, area, scale, Some(document.anchor.clock));
        self.ruler(ui, ruler, scale, document, out);
        let selected = document.selected_row(&rows).map(|at| rows[at]);
        // A copy that is dragged into another row comes into view once it is let go.
        let scroll_to = selected.filter(|_| selected != self.shown && !self.is_dragging());
        self.shown = if self.is_dragging() { self.shown } else { selected };
        let source = egui::scroll_area::ScrollSource {
            drag: egui::scroll_area::DragScroll::Never,
            ..Default::default()
        };
        egui::ScrollArea::vertical().auto_shrink(false).scroll_source(source).show(ui, |ui| {
            for &lead in &rows {
                let (_, rect) = ui.allocate_space(vec2(area.width(), size::TIMELINE_ROW));
                // An id of its own keeps its menu open when the gains move to another row.
                let response = ui.interact(rect, Id::unique(("row", lead)), Sense::click_and_drag());
                if scroll_to == Some(lead) {
                    ui.scroll_to_rect(rect.with_max_y(rect.bottom() + size::TIMELINE_ROW), None);
                }
                if response.clicked() || response.secondary_clicked() && selected != Some(lead) {
                    out.push(Command::select(Selection::Train(lead)));
                }
                response.context_menu(|ui| train_menu(ui, document, out));
                if response.dragged() {
                    self.pan(scale, response.drag_delta().x);
                }
                if ui.is_rect_visible(rect) {
                    let row = Row::new(document, lead, rect, scale).with_followers(&rows);
                    let is_pointed = self.handle(ui, &row, out) || response.hovered();
                    row.draw(ui, is_pointed);
                    if let Some(pointer) = response.hover_pos().filter(|_| !self.is_dragging()) {
                        row.explain_beside_bars(&response, pointer);
                    }
                    if row.is_selected {
                        let painter = ui.painter_at(Rect::from_x_y_ranges(scale.pixels, rect.y_range()));
                        self.end_handles(
                            ui,
                            &painter,
                            document,
                            &row.handles(),
                            &Heights::Row(rect.center().y),
                            out,
                        );
                    }
                }
                if selected == Some(lead)
                    && document.selected_train().is_some_and(|trip| document.network().runs(trip))
                {
                    let strip = ui.allocate_response(vec2(area.width(), size::TIMELINE_ROW), Sense::hover());
                    Row::new(document, lead, strip.rect, scale).draw_gains(ui, gains);
                    strip.on_hover_ui_at_pointer(|ui| meaning::GAIN_BY_SHIFT.show(ui));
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
        if !draw_service_legend(ui, rect.with_max_x(scale.pixels.min), document.plan()) {
            let title = pos2(rect.left() + f32::from(size::MARGIN), rect.center().y);
            ui.painter().text(
                title,
                Align2::LEFT_CENTER,
                "Last trains",
                font(size::SMALL, true),
                rgb(palette(ui).soft_ink),
            );
        }
        ui.interact(rect.with_max_x(scale.pixels.min), Id::unique("timeline title"), Sense::hover())
            .means(meaning::TIMELINE);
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
        response
            .on_hover_cursor(CursorIcon::ResizeHorizontal)
            .on_hover_ui_at_pointer(|ui| meaning::CLOCK.show(ui));
    }

    /// Lets a row's trains be selected and picked up. True if the pointer is on one.
    fn handle(&mut self, ui: &Ui, row: &Row<'_>, out: &mut Vec<Command>) -> bool {
        let Row { document, lead, .. } = *row;
        let response = ui.interact(row.grip(), Id::unique(("train", lead)), Sense::click_and_drag());
        name_trains(ui, row, &response);
        let is_picked = response.drag_started_by(egui::PointerButton::Primary);
        let is_clicked = response.clicked() || response.secondary_clicked();
        let pressed_at = ui.input(|input| input.pointer.press_origin()).filter(|_| is_picked);
        if let Some(pointer) = pressed_at.or(response.interact_pointer_pos().filter(|_| is_clicked)) {
            let trip = row.train_at(pointer);
            out.push(Command::select(Selection::Train(trip)));
            match is_picked {
                true if wants_a_copy(ui) => out.push(self.pick_up_copy(document, trip, pointer.x)),
                true => self.pick_up(document, trip, None, pointer.x),
                false => {}
            }
        }
        response.context_menu(|ui| train_menu(ui, document, out));
        let is_pointed = response.hovered();
        if self.is_dragging() {
            ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        } else if let Some(pointer) = response.hover_pos() {
            let cursor = train_cursor(ui, document, row.train_at(pointer));
            response.on_hover_cursor(cursor).on_hover_ui_at_pointer(|ui| row.tooltip(ui, pointer));
        }
        is_pointed
    }
}

/// For screen readers. The whole of a group's row goes by its lead.
fn name_trains(ui: &Ui, row: &Row<'_>, grip: &Response) {
    let network = row.document.network();
    let name =
        |trip: TripId| WidgetInfo::labeled(Role::Slider, true, format!("Drag {}", network.trip_name(trip)));
    grip.widget_info(|| match row.is_added() {
        true => WidgetInfo::labeled(
            Role::Group,
            true,
            format!("Added to {}", network.direction_name(network.direction_of(row.lead))),
        ),
        false => name(row.lead),
    });
    for (trip, rect) in row.targets().filter(|&(trip, _)| row.is_added() || trip != row.lead) {
        ui.interact(rect, grip.id.with(trip), Sense::hover()).widget_info(|| name(trip));
    }
}

/// Covers every window at its published place, and every new run, so the scale stands still while a train moves.
fn fitting(document: &Document, rows: &[TripId]) -> (f64, f64) {
    let network = document.network();
    let (mut first, mut last) = (None::<Time>, None::<Time>);
    let mut cover =
        |from: Time, to: Time| (first, last) = (first.or(Some(from)).min(Some(from)), last.max(Some(to)));
    for &lead in rows.iter().filter(|&&lead| !network.is_added(lead)) {
        let window = document.window_of(lead);
        for trip in document.row_trips(lead) {
            for own in [network, network.published()].map(|network| &network.trips[trip]) {
                cover(own.start() + window.earliest.min(Duration::ZERO), own.finish() + window.latest);
            }
        }
    }
    for trip in network.service().added_trips(network.published()) {
        cover(document.plan().start(network, trip), document.plan().finish(network, trip));
    }
    let [first, last] = [first, last].map(|time| f64::from(time.unwrap_or(document.anchor.clock).seconds()));
    // The clock and the followers need room before the first train, and the notes after the last.
    let before = if document.rules().max_gap_increase.is_some() { 1800.0 } else { 1200.0 };
    (first - ((last - first) * 0.07).max(before), last + ((last - first) * 0.14).max(300.0))
}
