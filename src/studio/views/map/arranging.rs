//! Moving the selected station on the grid of the map.

use std::sync::Arc;

use egui::Ui;

use crate::drawing::{Basis, GridPoint, Map, MapLayout, Projection, Schematic, Shape};
use crate::model::Point;
use crate::project::NetworkEdit;
use crate::studio::command::{Command, EditCommand};
use crate::studio::document::{Document, MapEdit};
use crate::studio::ui::{DragEvent, MapCanvas, Shown, StationDrag, rubber_bands};

/// The grid is shown for so many steps around the station.
const GRID_REACH: i32 = 7;

#[derive(Default)]
pub struct Arranging {
    drag: StationDrag,
    /// The schematic that the drag began with, and the point that it has last asked for.
    begun: Option<(Arc<Schematic>, GridPoint)>,
}

impl Arranging {
    /// Real places are changed only in the Network view.
    pub fn is_possible(document: &Document) -> bool {
        let MapLayout { basis, projection, .. } = document.layout;
        let is_own_drawing = basis == Basis::Own && document.published().is_schematic();
        projection == Projection::Schematic
            && (basis == Basis::Grid || is_own_drawing)
            && !document.awaits_schematic()
    }

    pub fn follow(
        &mut self,
        ui: &Ui,
        canvas: &mut MapCanvas,
        shown: &Shown,
        document: &Document,
        out: &mut Vec<Command>,
    ) {
        let layout = &document.layout;
        let selected = document.selected_station().filter(|_| Self::is_possible(document));
        let schematic = document.project.schematic.as_ref().filter(|_| layout.basis == Basis::Grid);
        match (self.drag.follow(ui, canvas, shown, layout, selected), schematic) {
            (Some(DragEvent::Moved(station, place)), Some(schematic)) => {
                let to = GridPoint::nearest(place);
                let (before, last) = self.begun.get_or_insert_with(|| {
                    canvas.stand_still();
                    (Arc::clone(schematic), GridPoint::nearest(layout.places[station]))
                });
                if std::mem::replace(last, to) != to {
                    out.push(EditCommand::Map(MapEdit::Move(Arc::clone(before), station, to)).into());
                }
            }
            (Some(DragEvent::Dropped(station, place)), None) => {
                out.push(NetworkEdit::Place(station, snapped(layout, place)).into())
            }
            (Some(DragEvent::Cancelled), Some(_)) => {
                self.begun = None;
                out.push(EditCommand::CancelDrag.into());
            }
            _ => self.begun = None,
        }
    }

    /// What is drawn over the map during a drag.
    pub fn shapes(&self, map: &Map<'_>) -> Vec<Shape> {
        let Some((station, place)) = self.drag.held else { return Vec::new() };
        let (place, step) = (snapped(map.layout, place), step(map.layout));
        let near = GridPoint::default().outwards().take_while(|offset| offset.steps() <= GRID_REACH);
        let dot = |offset: GridPoint| {
            let strength = 1.0 - offset.point().length() as f32 / GRID_REACH as f32;
            let centre = map.camera.screen_from_world(place + offset.point() * step);
            (strength > 0.0).then(|| Shape::Disc {
                centre,
                radius: 1.1,
                colour: map.palette.faded(map.palette.accent, 0.3 + 0.7 * strength),
            })
        };
        let bands = (map.layout.basis == Basis::Own).then(|| rubber_bands(map, station, place));
        near.filter_map(dot).chain(bands.into_iter().flatten()).collect()
    }

    pub fn let_go(&mut self) {
        *self = Self::default();
    }
}

/// An author's drawing has no grid but that of its round numbers.
fn step(layout: &MapLayout) -> f64 {
    if layout.basis == Basis::Grid { 1.0 } else { (layout.spacing / 2.0).log2().round().exp2() }
}

fn snapped(layout: &MapLayout, place: Point) -> Point {
    let step = step(layout);
    Point { x: (place.x / step).round() * step, y: (place.y / step).round() * step }
}
