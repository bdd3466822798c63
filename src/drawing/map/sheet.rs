//! The map as a whole sheet, as large as its names need.

use super::camera::Camera;
use super::figure::{Figure, Marker};
use super::label::{Label, LabelText};
use super::labels::{Labelling, Labels, MarkedStations};
use super::layout::MapLayout;
use super::map::{Emphasis, Map};
use super::mark::Mark;
use super::space::bounds;
use crate::access::{Anchor, AnchorEnd, Reach};
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::sheet::{Align, Sheet};
use crate::drawing::theme::{Palette, size};
use crate::drawing::typeface;
use crate::model::{IdVec, LineId, Network, StationId};

const NARROWEST: f32 = 1000.0;
/// The pixels between stations that are tried, from the first up by a tenth at a time.
const FIRST_SPACING: f64 = 38.0;
const WIDEST_SPACING: f64 = 110.0;
/// A map stops growing at this many pixels along a side.
const LONGEST_SIDE: f64 = 12_000.0;
/// A leader for one name in so many is better than a larger sheet.
const NAMES_PER_LEADER: usize = 60;
const LONGEST_LEADER: f32 = 45.0;
const KEY_ROW: f32 = 22.0;

pub struct MapSubject<'a> {
    pub network: &'a Network,
    pub layout: &'a MapLayout,
    /// With none, it is a plain map of the network.
    pub outlook: Option<(Anchor, &'a IdVec<StationId, Reach>)>,
    pub labels: LabelText,
}

impl Sheet {
    /// Every station is named, unless the sheet would then be wider than the `widest`.
    pub fn map(subtitle: &str, subject: MapSubject<'_>, widest: f32, palette: &Palette) -> Self {
        let MapSubject { network, layout, outlook, .. } = subject;
        let (mut camera, figure, mut labels) = subject.in_full();
        let names = labels
            .placed
            .iter()
            .map(|label| label.plate)
            .chain(labels.badges.iter().map(|badge| badge.plate));
        let tracks = figure.pieces.iter().flat_map(|piece| piece.points.iter().copied());
        let stations = figure.markers.iter().map(Marker::centre);
        let [low, high] = bounds(names.flat_map(|plate| plate.corners()).chain(tracks).chain(stations));
        let mut extent = high - low + Pixel::new(2.0, 2.0) * (Self::MARGIN + 8.0);
        if extent.x > widest {
            extent = Pixel::new(widest, (extent.y * widest / extent.x).min(widest * 1.3));
            camera = Camera::fitting(layout, extent);
            labels = subject.label(&camera, &Figure::new(network, layout, &camera), |map| map.on_screen(&[]));
        } else {
            let by = (extent - low - high) * 0.5;
            camera.pan(by);
            labels.shift(by);
        }

        let width = extent.x.max(NARROWEST).ceil();
        let (key, key_height) = key_to_lines(network, width);
        let size = Pixel::new(width, (Self::HEAD + extent.y + key_height + Self::FOOT).ceil());
        let by = Pixel::new((width - extent.x) / 2.0, Self::HEAD);
        camera.pan(by);
        labels.shift(by);
        let (camera, labels, emphasis) = (&camera, &labels, &Emphasis::default());
        let figure = &Figure::new(network, layout, camera);
        let mut sheet = Self::new(subject.title(), size, palette);
        sheet.shapes = Map { network, layout, camera, figure, palette, labels, outlook, emphasis }.shapes();
        sheet.draw_title(subtitle);
        for (line, at) in key {
            let (at, line) = (at + Pixel::new(0.0, Self::HEAD + extent.y), &network.lines[line]);
            let body = [at + Pixel::new(3.0, 0.0), at + Pixel::new(19.0, 0.0)];
            sheet.shapes.push(Shape::Pill { body, radius: 3.0, colour: palette.visible(line.colour) });
            sheet.write(&line.name, at + Pixel::new(28.0, 0.0), Align::Left, size::SMALL, false, palette.ink);
        }
        if let Some((anchor, _)) = outlook {
            sheet.draw_legend(Mark::legend(anchor.end), |mark, at, shapes| {
                mark.draw(at, 4.5, palette, shapes)
            });
        }
        sheet
    }
}

impl MapSubject<'_> {
    fn title(&self) -> String {
        let Some((anchor, reach)) = self.outlook else { return self.network.name.clone() };
        let (station, clock) = (self.network.station_name(anchor.station), anchor.clock.brief());
        let (open, others) = (reach.iter().filter(|reach| reach.is_open).count() - 1, reach.len() - 1);
        match anchor.end {
            AnchorEnd::Origin => {
                format!("From {station} at {clock}: {open} of {others} stations can be reached")
            }
            AnchorEnd::Destination => {
                format!("To {station}, leaving at {clock}: {open} of {others} stations can get there")
            }
        }
    }

    fn label(&self, camera: &Camera, figure: &Figure, place: impl Fn(&Labelling<'_>) -> Labels) -> Labels {
        let featured = Vec::from_iter(self.outlook.map(|outlook| outlook.0.station));
        let (marked, text) = (&MarkedStations { featured, ringed: Vec::new() }, self.labels);
        let measure = &|text: String, size, bold| typeface::measure(&text, size, bold);
        place(&Labelling {
            network: self.network,
            layout: self.layout,
            camera,
            figure,
            text,
            marked,
            measure,
        })
    }

    /// At the smallest scale at which nearly every name stands beside its station.
    pub(super) fn in_full(&self) -> (Camera, Figure, Labels) {
        let layout = self.layout;
        let mut camera = Camera::fitting(layout, Pixel::new(NARROWEST - 150.0, NARROWEST * 0.7));
        let [(_, across), (_, up)] = layout.spans();
        let largest = (WIDEST_SPACING / layout.spacing).min(LONGEST_SIDE / across.max(up));
        camera.pixels_per_unit = camera.pixels_per_unit.max(FIRST_SPACING / layout.spacing).min(largest);
        loop {
            let figure = Figure::new(self.network, layout, &camera);
            let labels = self.label(&camera, &figure, |map| map.on_sheet());
            let leader = |label: &Label| {
                let centre = figure.markers[label.station].centre();
                (label.plate.nearest_to(centre) - centre).length()
            };
            let leaders: Vec<f32> =
                labels.placed.iter().filter(|label| label.has_leader).map(leader).collect();
            let is_tidy = leaders.len() <= layout.places.len() / NAMES_PER_LEADER
                && leaders.iter().all(|&length| length < LONGEST_LEADER);
            if is_tidy || camera.pixels_per_unit >= largest {
                return (camera, figure, labels);
            }
            camera.pixels_per_unit = (camera.pixels_per_unit * 1.1).min(largest);
        }
    }
}

/// Where each line's entry starts, in columns, and the height of them all.
fn key_to_lines(network: &Network, width: f32) -> (Vec<(LineId, Pixel)>, f32) {
    let names = network.lines.iter().map(|line| typeface::measure(&line.name, size::SMALL, false).x);
    let column = names.fold(0.0, f32::max) + 52.0;
    let columns = (((width - 2.0 * Sheet::MARGIN) / column) as usize).max(1);
    let place = |(index, line): (usize, LineId)| {
        let (across, down) = ((index % columns) as f32, (index / columns) as f32);
        (line, Pixel::new(Sheet::MARGIN + across * column, (down + 0.5) * KEY_ROW))
    };
    (
        network.lines.ids().enumerate().map(place).collect(),
        network.lines.len().div_ceil(columns) as f32 * KEY_ROW,
    )
}
