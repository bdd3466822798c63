//! One name on the map, and the spots around a station where it may stand.

use std::f32::consts::FRAC_1_SQRT_2;

use super::figure::Marker;
use super::space::Plate;
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::theme::size;
use crate::model::{Colour, LineId, Network, StationId};

/// Between a marker and its name.
pub const GAP: f32 = 3.0;
/// The share of a line of text that its letters take.
const LETTERS: f32 = 0.86;
/// A name is wrapped only if it is wider than so many times its height.
const SHORTEST_WRAPPED: f32 = 4.8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LabelText {
    #[default]
    Names,
    OtherNames,
    NamesAndTimes,
}

impl LabelText {
    /// `time` stands after the name, if times are shown.
    pub fn of(self, network: &Network, station: StationId, time: &str) -> String {
        let station = &network.stations[station];
        match self {
            Self::Names => station.name.clone(),
            Self::OtherNames => station.other_names.first().unwrap_or(&station.name).clone(),
            Self::NamesAndTimes => format!("{} {time}", station.name),
        }
    }
}

/// How a name is set: on one line, or on two.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    /// What its letters cover.
    pub size: Pixel,
    /// The byte at which a second line starts, and the widths of both.
    pub wrap: Option<(usize, [f32; 2])>,
}

impl Setting {
    /// On one line, and for a long name also on two. `measure` gives the size of a line of text.
    pub fn all(text: &str, name_length: usize, measure: impl Fn(&str) -> Pixel) -> Vec<Self> {
        let whole = measure(text);
        let mut settings = vec![Self { size: Pixel::new(whole.x, whole.y * LETTERS), wrap: None }];
        let breaks = text[..name_length].match_indices([' ', '/']).map(|(at, _)| at + 1);
        // A dash ends a line rather than start one, and is the best place to break.
        let unevenness =
            |&at: &usize| (2 * at).abs_diff(text.len()) + if text[..at].ends_with("- ") { 0 } else { 8 };
        let breaks = breaks.filter(|&at| at < name_length && !text[at..].starts_with(['-', '/', ' ']));
        if let Some(at) = breaks.min_by_key(unevenness).filter(|_| whole.x > whole.y * SHORTEST_WRAPPED) {
            let widths = [measure(text[..at].trim_end()).x, measure(&text[at..]).x];
            let size = Pixel::new(widths[0].max(widths[1]), whole.y * LETTERS * 2.0);
            settings.push(Self { size, wrap: Some((at, widths)) });
        }
        settings
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Label {
    pub station: StationId,
    /// What its letters cover.
    pub plate: Plate,
    pub wrap: Option<(usize, [f32; 2])>,
    pub bold: bool,
    /// It stands away from its station, and a thin line leads there.
    pub has_leader: bool,
}

impl Label {
    /// The lines of a wrapped name are flush on the side of its `station`.
    pub(super) fn shape(&self, text: String, station: Pixel, colour: Colour) -> Shape {
        let (Plate { corner, along, size: extent }, size, bold) = (self.plate, size::MAP_LABEL, self.bold);
        let line = extent.y / if self.wrap.is_some() { 2.0 } else { 1.0 };
        let corner = corner - along.normal() * (line * (1.0 / LETTERS - 1.0) / 2.0);
        let Some(((first, second), widths)) =
            self.wrap.and_then(|(at, widths)| Some((text.split_at_checked(at)?, widths)))
        else {
            return Shape::Text { corner, angle: along.y.atan2(along.x), text, size, bold, colour };
        };
        let flush = ((station.x - corner.x) / extent.x).clamp(0.0, 1.0);
        let at = |row: usize| corner + Pixel::new((extent.x - widths[row]) * flush, line * row as f32);
        Shape::Wrapped {
            lines: [(at(0), first.to_string()), (at(1), second.to_string())],
            size,
            bold,
            colour,
        }
    }
}

/// A line's short name, where it ends.
#[derive(Clone, Debug)]
pub struct Badge {
    pub line: LineId,
    pub text: String,
    pub plate: Plate,
}

impl Badge {
    /// `None` if a line has no name that is short enough.
    pub(super) fn text_for(name: &str) -> Option<&str> {
        const WIDEST: usize = 12;
        let is_filler = |word: &str| {
            ["line", "línea", "linea", "ligne", "linie", "linha"].contains(&&*word.to_lowercase())
        };
        let short = match (name.split_once(' '), name.rsplit_once(' ')) {
            (Some((first, rest)), _) if is_filler(first) => rest,
            (_, Some((rest, last))) if is_filler(last) => rest,
            _ => name,
        };
        (1..=WIDEST).contains(&unicode_width::UnicodeWidthStr::width(short)).then_some(short)
    }
}

/// A side of a station, and whether a name there is level or points away from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub side: Pixel,
    pub is_slanted: bool,
    /// How much worse it reads than a level name on the right.
    pub cost: f32,
}

impl Spot {
    pub const ALL: [Self; 12] = [
        Self::new(1.0, 0.0, false, 0.0),
        Self::new(-1.0, 0.0, false, 0.1),
        Self::new(0.0, -1.0, false, 0.15),
        Self::new(0.0, 1.0, false, 0.25),
        Self::new(1.0, -1.0, false, 0.4),
        Self::new(1.0, 1.0, false, 0.42),
        Self::new(-1.0, -1.0, false, 0.45),
        Self::new(-1.0, 1.0, false, 0.47),
        Self::new(1.0, -1.0, true, 0.4),
        Self::new(-1.0, 1.0, true, 0.5),
        Self::new(1.0, 1.0, true, 0.7),
        Self::new(-1.0, -1.0, true, 0.8),
    ];

    const fn new(x: f32, y: f32, is_slanted: bool, cost: f32) -> Self {
        Self { side: Pixel::new(x, y), is_slanted, cost }
    }

    pub fn plate(self, marker: &Marker, gap: f32, size: Pixel) -> Plate {
        let (outward, [a, b]) = (self.side.unit(), marker.body);
        let lean = (b - a).dot(outward);
        let from = if lean.abs() < 0.01 {
            marker.centre()
        } else if lean > 0.0 {
            b
        } else {
            a
        };
        if !self.is_slanted {
            return beside(from + outward * (marker.radius + gap), self.side, size);
        }
        let along = Pixel::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2 * self.side.x * self.side.y);
        let near_end = from + outward * (marker.radius + gap + size.y * 0.35);
        let start = if self.side.x > 0.0 { near_end } else { near_end - along * size.x };
        Plate { corner: start - along.normal() * (size.y / 2.0), along, size }
    }

    /// For the names of two stations in a row, which read best when they stand alike.
    pub fn cost_after(self, before: Self) -> f32 {
        match (self.side == before.side, self.is_slanted == before.is_slanted) {
            (true, true) => 0.0,
            (false, true) if self.side.x == 0.0 && before.side.x == 0.0 => 0.2,
            (false, true) if self.is_slanted && self.side.dot(before.side) == 0.0 => 2.5,
            (false, true) if self.is_slanted => 1.2,
            (false, true) => 0.7,
            (_, false) => 2.5,
        }
    }
}

/// A level plate that touches a point from one side, each of whose parts is from -1 to 1.
pub fn beside(at: Pixel, side: Pixel, size: Pixel) -> Plate {
    Plate::level(at + Pixel::new((side.x - 1.0) * size.x, (side.y - 1.0) * size.y) * 0.5, size)
}
