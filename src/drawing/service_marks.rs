//! How new and cancelled trains differ from published ones, wherever trains are drawn.

use super::shape::{Pixel, Shape};
use super::theme::Palette;
use crate::model::Colour;

const DASH: f32 = 7.0;
const DASH_PERIOD: f32 = 11.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ServiceMark {
    /// A plus on a disc.
    New(Colour),
    /// A cross.
    Cancelled,
}

impl ServiceMark {
    pub fn shapes(self, centre: Pixel, radius: f32, palette: &Palette) -> Vec<Shape> {
        let stroke =
            |arm: Pixel, colour| Shape::Segment { ends: [centre - arm, centre + arm], width: 1.3, colour };
        let arm = radius * 0.6;
        match self {
            Self::New(colour) => vec![
                Shape::Disc { centre, radius, colour },
                stroke(Pixel::new(arm, 0.0), palette.canvas),
                stroke(Pixel::new(0.0, arm), palette.canvas),
            ],
            Self::Cancelled => {
                [arm, -arm].map(|rise| stroke(Pixel::new(arm, rise), palette.soft_ink)).to_vec()
            }
        }
    }
}

/// The dashes along some segments, which run on from one to the next.
pub(super) fn dashed(segments: &[[Pixel; 2]]) -> Vec<[Pixel; 2]> {
    let (mut dashes, mut passed) = (Vec::new(), 0.0);
    for &[from, to] in segments {
        let length = (to - from).length();
        let at = |along: f32| from + (to - from) * (along.clamp(0.0, length) / length);
        let starts =
            (0..).map(|count| count as f32 * DASH_PERIOD - passed).take_while(|&start| start < length);
        dashes.extend(
            starts
                .filter(|&start| length > 0.0 && start + DASH > 0.0)
                .map(|start| [at(start), at(start + DASH)]),
        );
        passed = (passed + length) % DASH_PERIOD;
    }
    dashes
}
