//! A printed page. Its lengths are in points, from the top left.

use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::sheet::Sheet;
use crate::model::Colour;

pub(super) const POINTS_PER_MM: f32 = 72.0 / 25.4;
/// That of a browser, so that a sheet prints at the same size as PDF and as SVG.
const POINTS_PER_PIXEL: f32 = 0.75;
/// Readers of PDF refuse a page of over 200 inches.
const LONGEST_SIDE: f32 = 14_400.0;

/// A size of paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 420 mm.
    A3,
    /// 210 by 297 mm.
    A4,
}

impl Paper {
    /// Office printers leave about half of this blank.
    pub(crate) const MARGIN: f32 = 12.0 * POINTS_PER_MM;

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::A3 => "A3",
            Self::A4 => "A4",
        }
    }

    /// Upright.
    pub(crate) fn size(self) -> Pixel {
        let millimetres = match self {
            Self::A3 => Pixel::new(297.0, 420.0),
            Self::A4 => Pixel::new(210.0, 297.0),
        };
        millimetres * POINTS_PER_MM
    }
}

#[derive(Clone)]
pub enum Ink<'a> {
    Shape(Shape),
    /// A filled box with round corners.
    Panel {
        corner: Pixel,
        size: Pixel,
        radius: f32,
        colour: Colour,
    },
    Figure {
        corner: Pixel,
        scale: f32,
        sheet: &'a Sheet,
    },
}

pub struct Page<'a> {
    pub size: Pixel,
    /// Each with the point that it is measured from.
    pub inks: Vec<(Pixel, Ink<'a>)>,
    /// The entries of a reader's table of contents that lead here, each with its depth on the page.
    pub bookmarks: Vec<(String, f32)>,
}

impl<'a> Page<'a> {
    pub(super) fn blank(size: Pixel) -> Self {
        Self { size, inks: Vec::new(), bookmarks: Vec::new() }
    }

    /// Fitted to the paper, whichever way up suits it. With no paper, the page is as large as the sheet.
    pub fn of_sheet(sheet: &'a Sheet, paper: Option<Paper>) -> Self {
        let (size, scale) = match paper.map(Paper::size) {
            Some(upright) => {
                let size =
                    if sheet.size.x > sheet.size.y { Pixel::new(upright.y, upright.x) } else { upright };
                let room = size - Pixel::new(2.0, 2.0) * Paper::MARGIN;
                (size, (room.x / sheet.size.x).min(room.y / sheet.size.y))
            }
            None => {
                let scale = POINTS_PER_PIXEL.min(LONGEST_SIDE / sheet.size.x.max(sheet.size.y));
                (sheet.size * scale, scale)
            }
        };
        let figure = Ink::Figure { corner: (size - sheet.size * scale) * 0.5, scale, sheet };
        Self { inks: vec![(Pixel::default(), figure)], ..Self::blank(size) }
    }

    /// Its own and those of its figures.
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.inks.iter().flat_map(|(_, ink)| match ink {
            Ink::Shape(shape) => std::slice::from_ref(shape),
            Ink::Panel { .. } => &[],
            Ink::Figure { sheet, .. } => &sheet.shapes,
        })
    }
}
