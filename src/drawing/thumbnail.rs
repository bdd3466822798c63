//! A network as a small picture with no names.

use super::shape::{Pixel, Shape};
use super::theme::Palette;
use crate::model::{Colour, IdVec, Network, Pattern, Point, StationId, station_places};

/// A network with more stations shows only its interchanges.
const MOST_DOTS: usize = 20;

pub struct Thumbnail {
    places: IdVec<StationId, Point>,
    runs: Vec<(Colour, Vec<StationId>)>,
    dots: Vec<StationId>,
}

impl Thumbnail {
    pub fn of(network: &Network) -> Self {
        // The way back would only thicken the line.
        let is_outward = |pattern: &&Pattern| network.directions[pattern.direction].side == 0;
        let runs = network.patterns.iter().filter(is_outward).map(|pattern| {
            (network.lines[network.line_of_route[pattern.route]].colour, pattern.stations().collect())
        });
        let has_dot = |&id: &StationId| network.stations.len() <= MOST_DOTS || network.is_interchange(id);
        Self {
            places: station_places(network),
            runs: runs.collect(),
            dots: network.stations.ids().filter(has_dot).collect(),
        }
    }

    /// As large as fits in `size`, in its middle.
    pub fn shapes(&self, size: Pixel, palette: &Palette) -> Vec<Shape> {
        let [(x, across), (y, up)] = Point::spans(self.places.iter(), f64::EPSILON);
        let scale = (f64::from(size.x) / across).min(f64::from(size.y) / up);
        let at = |station: StationId| {
            let place = self.places[station];
            size * 0.5 + Pixel::new(((place.x - x) * scale) as f32, ((y - place.y) * scale) as f32)
        };
        let width = size.y / 45.0;
        let tracks = self.runs.iter().map(|(colour, stations)| Shape::Path {
            points: stations.iter().copied().map(at).collect(),
            width,
            colour: palette.visible(*colour),
        });
        let outline = if palette.is_dark { palette.canvas } else { palette.ink };
        let dots = self.dots.iter().flat_map(|&station| {
            [(1.25, outline), (0.85, palette.station)].map(|(share, colour)| Shape::Disc {
                centre: at(station),
                radius: width * share,
                colour,
            })
        });
        tracks.chain(dots).collect()
    }
}
