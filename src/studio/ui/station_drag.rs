//! Dragging a station on a map.

use egui::{Key, PointerButton, Ui};

use super::map_canvas::{MapCanvas, Shown};
use super::style::pixel;
use crate::drawing::{Map, MapLayout, Shape};
use crate::model::{Point, StationId};

#[derive(Default)]
pub struct StationDrag {
    /// The station, and where on the map the pointer has it.
    pub held: Option<(StationId, Point)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DragEvent {
    Moved(StationId, Point),
    Dropped(StationId, Point),
    Cancelled,
}

impl StationDrag {
    /// Only the selected station moves, so that panning never edits by accident.
    pub fn follow(
        &mut self,
        ui: &Ui,
        canvas: &mut MapCanvas,
        shown: &Shown,
        layout: &MapLayout,
        selected: Option<StationId>,
    ) -> Option<DragEvent> {
        let (pointer, is_cancelled) =
            ui.input(|input| (input.pointer.clone(), input.key_pressed(Key::Escape)));
        let pressed = pointer.press_origin().and_then(|at| shown.station_at(layout, at));
        let picked = pressed.filter(|&station| Some(station) == selected);
        canvas.is_held = pointer.primary_down() && (canvas.is_held || picked.is_some());
        if shown.response.drag_started_by(PointerButton::Primary) {
            self.held = picked.map(|station| (station, layout.places[station]));
        }
        let (station, last) = self.held.take()?;
        let inside = pointer.latest_pos().map(|at| shown.response.rect.clamp(at) - shown.response.rect.min);
        let place = inside.map_or(last, |at| shown.camera.world_from_screen(pixel(at)));
        Some(match (is_cancelled, pointer.primary_down()) {
            (true, _) => DragEvent::Cancelled,
            (false, false) => DragEvent::Dropped(station, place),
            (false, true) => {
                self.held = Some((station, place));
                ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
                // What was painted still shows the last place.
                if place != last {
                    ui.ctx().request_repaint();
                }
                DragEvent::Moved(station, place)
            }
        })
    }
}

/// From a station's neighbours to where it would go.
pub fn rubber_bands(map: &Map<'_>, station: StationId, place: Point) -> Vec<Shape> {
    let (centre, colour) = (map.camera.screen_from_world(place), map.palette.accent);
    let neighbours = map.layout.tracks.neighbours[station].iter();
    let bands = neighbours.map(|&other| Shape::Segment { ends: [map.at(other), centre], width: 2.0, colour });
    bands.chain([Shape::Disc { centre, radius: 6.0, colour }]).collect()
}
