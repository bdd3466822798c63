//! Places station names so that none touches another, a station or a track.
//!
//! The important names go first. On a screen, one with no free spot is left out until the map is
//! zoomed in; on a sheet, others move aside for it, or it stands further off with a leader.

use std::cmp::Reverse;

use super::camera::Camera;
use super::figure::{Figure, Marker};
use super::label::{Badge, Label, LabelText, Setting};
use super::layout::MapLayout;
use super::placer::Placer;
use super::space::Plate;
use crate::drawing::shape::Pixel;
use crate::drawing::theme::size;
use crate::drawing::tracks::{Tracks, ends};
use crate::model::{IdVec, LineId, Network, StationId};

/// With fewer pixels than these between stations, the plain ones have no names, and lines no badges.
const PLAIN_NAMES_FROM: f32 = 16.0;
const BADGES_FROM: f32 = 7.0;

/// So many names may move aside, one for the other, to make room for one more on a sheet.
const MOST_DISPLACED: usize = 4;

/// The stations whose names are placed first and in bold, and those whose rings take room.
#[derive(Default)]
pub struct MarkedStations {
    pub featured: Vec<StationId>,
    pub ringed: Vec<StationId>,
}

/// A map that is to get its names.
pub struct Labelling<'a> {
    pub network: &'a Network,
    pub layout: &'a MapLayout,
    pub camera: &'a Camera,
    pub figure: &'a Figure,
    pub text: LabelText,
    pub marked: &'a MarkedStations,
    /// The size of a text in a size of type, bold or not.
    pub measure: &'a dyn Fn(String, f32, bool) -> Pixel,
}

pub struct Labels {
    pub text: LabelText,
    pub placed: Vec<Label>,
    pub badges: Vec<Badge>,
}

impl Labels {
    pub fn shift(&mut self, by: Pixel) {
        let names = self.placed.iter_mut().map(|label| &mut label.plate);
        for plate in names.chain(self.badges.iter_mut().map(|badge| &mut badge.plate)) {
            plate.corner = plate.corner + by;
        }
    }
}

impl Labelling<'_> {
    /// Within the camera's frame. `reserved` boxes, each a corner and a size, stay clear.
    pub fn on_screen(&self, reserved: &[(Pixel, Pixel)]) -> Labels {
        let mut placer = Placer::new(self.figure, self.ringed_markers(), Some(self.camera.size));
        reserved.iter().for_each(|&(corner, size)| placer.reserve(Plate::level(corner, size)));
        self.place(placer, false)
    }

    /// Every station is named, wherever that takes the names.
    pub fn on_sheet(&self) -> Labels {
        self.place(Placer::new(self.figure, self.ringed_markers(), None), true)
    }

    fn ringed_markers(&self) -> IdVec<StationId, Marker> {
        let mut markers = self.figure.markers.clone();
        let mut surround = |station: StationId, width: f32| {
            let own = &self.figure.markers[station];
            markers[station] = Marker::dot(own.centre(), (own.reach() + width).max(markers[station].radius));
        };
        self.marked.ringed.iter().for_each(|&station| surround(station, self.figure.widest_ring()));
        self.marked.featured.iter().for_each(|&station| surround(station, 4.5));
        markers
    }

    fn place(&self, mut placer: Placer, is_sheet: bool) -> Labels {
        let (tracks, spacing) = (&self.layout.tracks, self.camera.spacing(self.layout));
        let is_featured = |station: StationId| self.marked.featured.contains(&station);
        let is_major = |station| is_featured(station) || self.figure.markers[station].is_interchange;
        let is_plain = |station: StationId| !is_major(station) && tracks.neighbours[station].len() == 2;
        let is_bold = |station| if is_sheet { is_major(station) } else { is_featured(station) };
        let settings = |station: StationId| {
            let [text, name] = ["00:00", ""].map(|time| self.text.of(self.network, station, time));
            let measure = |line: &str| (self.measure)(line.to_string(), size::MAP_LABEL, is_bold(station));
            Setting::all(&text, name.trim_end().len(), measure)
        };
        let narrowest = |station| settings(station).pop().into_iter();
        let mut stations: Vec<StationId> = self.layout.places.ids().collect();
        stations.retain(|&station| placer.is_in_frame(self.figure.markers[station].centre()));
        stations.retain(|&station| is_sheet || spacing >= PLAIN_NAMES_FROM || !is_plain(station));
        stations.sort_by_key(|&station| {
            let lines = is_major(station).then(|| self.network.lines_at[station].len());
            Reverse((is_featured(station), !is_sheet && tracks.neighbours[station].len() == 1, lines))
        });
        // Linked stations of one name have it once.
        let (mut is_covered, in_frame) =
            (IdVec::<StationId, bool>::filled(tracks.neighbours.len(), false), stations.clone());
        stations.retain(|&station| {
            let is_first = !is_covered[station] || is_featured(station);
            if is_first {
                let namesakes = self.namesakes(station);
                namesakes.iter().for_each(|&other| is_covered[other] = true);
                let beside = if is_featured(station) { &namesakes[..1] } else { &namesakes[..] };
                placer.find_openings(station, beside, &settings(station));
            }
            is_first
        });

        let mut labels = Labels { text: self.text, placed: Vec::new(), badges: Vec::new() };
        let (featured, others) = stations.split_at(stations.partition_point(|&station| is_featured(station)));
        for &station in featured {
            if !placer.name(station, 0) {
                labels
                    .placed
                    .extend(narrowest(station).find_map(|setting| placer.lead_away(station, setting, true)));
            }
        }

        for &station in others.iter().filter(|&&station| is_major(station) || !is_sheet && !is_plain(station))
        {
            placer.name(station, 1);
        }
        let rows = rows(tracks, |station| !is_major(station) && (is_sheet || is_plain(station)));
        rows.iter().for_each(|row| placer.name_row(row));
        if is_sheet {
            let unnamed = Vec::from_iter(
                others.iter().filter(|&&own| !placer.is_named(own) && !placer.name(own, MOST_DISPLACED)),
            );
            rows.iter().for_each(|row| placer.name_row(row));
            for &station in unnamed {
                if !placer.is_named(station) {
                    labels.placed.extend(
                        narrowest(station)
                            .find_map(|setting| placer.lead_away(station, setting, is_bold(station))),
                    );
                }
            }
        }
        if spacing >= BADGES_FROM {
            labels.badges.extend(in_frame.iter().flat_map(|&station| self.badges_at(station, &mut placer)));
        }
        labels.placed.extend(stations.iter().filter_map(|&station| placer.label(station, is_bold(station))));
        labels
    }

    /// A station, and those of its name that it is linked to. With times, each has a label of its own.
    fn namesakes(&self, station: StationId) -> Vec<StationId> {
        let (mut found, mut next) = (vec![station], 0);
        let name = |station| self.text.of(self.network, station, "");
        let may_share = self.layout.tracks.is_linked[station] && self.text != LabelText::NamesAndTimes;
        while let Some(&here) = found.get(next).filter(|_| may_share) {
            next += 1;
            for &other in self.layout.tracks.walks.iter().filter(|walk| walk.contains(&here)).flatten() {
                if !found.contains(&other) && name(other) == name(station) {
                    found.push(other);
                }
            }
        }
        found
    }

    /// For the lines that end at a station, in a row beyond their end, if there is room.
    fn badges_at(&self, station: StationId, placer: &mut Placer) -> Vec<Badge> {
        const BETWEEN: f32 = 2.0;
        let tracks = &self.layout.tracks;
        let mut badges = Vec::new();
        for &next in &tracks.neighbours[station] {
            let is_elsewhere = |line: &LineId| {
                let mut others = tracks.neighbours[station].iter().filter(|&&other| other != next);
                others.any(|&other| tracks.stretches[&ends(station, other)].contains(line))
            };
            let (mut row, mut extent) = (Vec::new(), Pixel::new(-BETWEEN, 0.0));
            for &line in self.layout.lanes[&ends(station, next)].iter().filter(|line| !is_elsewhere(line)) {
                let Some(text) = Badge::text_for(&self.network.lines[line].name) else { continue };
                let letters = (self.measure)(text.to_string(), size::MAP_BADGE, true);
                let own = Pixel::new((letters.x + 8.0).max(letters.y + 3.0), letters.y + 3.0);
                let plate = Plate::level(Pixel::new(extent.x + BETWEEN, 0.0), own);
                extent = Pixel::new(plate.corner.x + own.x, extent.y.max(own.y));
                row.push(Badge { line, text: text.to_string(), plate });
            }
            let course = self.camera.course(self.layout, station, next);
            if !row.is_empty()
                && let Some(whole) = placer.reserve_towards(station, (course[0] - course[1]).unit(), extent)
            {
                row.iter_mut().for_each(|badge| badge.plate.corner = badge.plate.corner + whole.corner);
                badges.append(&mut row);
            }
        }
        badges
    }
}

/// The chosen stations, in rows of neighbours along the track.
fn rows(tracks: &Tracks, is_chosen: impl Fn(StationId) -> bool) -> Vec<Vec<StationId>> {
    let mut is_left: IdVec<StationId, bool> = tracks.neighbours.ids().map(is_chosen).collect();
    let mut rows = Vec::new();
    for start in is_left.ids() {
        if !std::mem::take(&mut is_left[start]) {
            continue;
        }
        let mut row = vec![start];
        for _ in 0..2 {
            while let Some(&next) = tracks.neighbours[row[row.len() - 1]].iter().find(|&&next| is_left[next])
            {
                is_left[next] = false;
                row.push(next);
            }
            row.reverse();
        }
        rows.push(row);
    }
    rows
}
