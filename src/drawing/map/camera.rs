//! The part of a map that is on show.

use super::layout::MapLayout;
use crate::drawing::shape::Pixel;
use crate::model::{Point, StationId};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: Point,
    pub pixels_per_unit: f64,
    pub size: Pixel,
}

impl Camera {
    /// Shows the whole network, with room for the outermost names.
    pub fn fitting(layout: &MapLayout, size: Pixel) -> Self {
        const WIDEST_SPACING: f64 = 260.0;
        let [(x, width), (y, height)] = layout.spans();
        let room = |pixels: f32, margin: f32| f64::from((pixels - 2.0 * margin).max(pixels / 2.0).max(1.0));
        let filling = (room(size.x, 56.0) / width).min(room(size.y, 26.0) / height);
        Self { centre: Point { x, y }, pixels_per_unit: filling.min(WIDEST_SPACING / layout.spacing), size }
    }

    pub fn screen_from_world(&self, point: Point) -> Pixel {
        let offset = |distance: f64| (distance * self.pixels_per_unit) as f32;
        self.size * 0.5 + Pixel::new(offset(point.x - self.centre.x), offset(self.centre.y - point.y))
    }

    /// The points of a stretch or a walk, with both its ends.
    pub(super) fn course(&self, layout: &MapLayout, from: StationId, to: StationId) -> Vec<Pixel> {
        layout.course(from, to).into_iter().map(|at| self.screen_from_world(at)).collect()
    }

    pub fn world_from_screen(&self, pixel: Pixel) -> Point {
        let (offset, units) =
            (pixel - self.size * 0.5, |pixels: f32| f64::from(pixels) / self.pixels_per_unit);
        Point { x: self.centre.x + units(offset.x), y: self.centre.y - units(offset.y) }
    }

    pub fn pan(&mut self, by: Pixel) {
        self.centre.x -= f64::from(by.x) / self.pixels_per_unit;
        self.centre.y += f64::from(by.y) / self.pixels_per_unit;
    }

    /// Keeps the place under `pivot` where it is.
    pub fn zoom(&mut self, layout: &MapLayout, factor: f32, pivot: Pixel) {
        let whole = Self::fitting(layout, self.size).pixels_per_unit;
        let offset = pivot - self.size * 0.5;
        self.pan(offset * -1.0);
        self.pixels_per_unit = (self.pixels_per_unit * f64::from(factor))
            .clamp(whole / 2.0, (400.0 / layout.spacing).max(whole * 2.0));
        self.pan(offset);
    }

    /// The usual distance between two stations, in pixels.
    pub fn spacing(&self, layout: &MapLayout) -> f32 {
        (layout.spacing * self.pixels_per_unit) as f32
    }

    /// The station nearest to a point, if it is near enough to be meant.
    pub fn station_at(&self, layout: &MapLayout, point: Pixel) -> Option<StationId> {
        let distances = layout
            .places
            .entries()
            .map(|(station, &place)| ((self.screen_from_world(place) - point).length(), station));
        distances
            .filter(|&(distance, _)| distance < 14.0)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, station)| station)
    }
}
