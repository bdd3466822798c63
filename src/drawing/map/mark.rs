//! The ways in which a station is drawn.

use super::figure::Marker;
use crate::access::{AnchorEnd, Reach};
use crate::drawing::shape::{Pixel, Shape};
use crate::drawing::theme::Palette;
use crate::model::Colour;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Anchor,
    Open,
    Closing,
    Closed,
    Gained,
    Lost,
    MissedConnection,
}

impl Mark {
    pub fn legend(end: AnchorEnd) -> Vec<(Self, String)> {
        let mut entries = vec![
            (Self::Open, if end == AnchorEnd::Origin { "Reachable" } else { "Can get there" }.to_string()),
            (Self::Closing, format!("Under {} min left", Reach::CLOSING_WITHIN.in_minutes())),
            (Self::Closed, "Too late".to_string()),
            (Self::Gained, "Gained by the plan".to_string()),
            (Self::Lost, "Lost by the plan".to_string()),
        ];
        if end == AnchorEnd::Origin {
            entries.push((Self::MissedConnection, "Missed connection".to_string()));
        }
        entries
    }

    /// As a legend shows it.
    pub fn draw(self, centre: Pixel, radius: f32, palette: &Palette, shapes: &mut Vec<Shape>) {
        self.draw_on(&Marker::dot(centre, radius), None, palette, shapes);
    }

    /// A plain station on one line has a rim in the `line`'s colour.
    pub(super) fn draw_on(
        self,
        marker: &Marker,
        line: Option<Colour>,
        palette: &Palette,
        shapes: &mut Vec<Shape>,
    ) {
        let (centre, radius) = (marker.centre(), marker.radius);
        let mut pill =
            |radius: f32, colour: Colour| shapes.push(Shape::Pill { body: marker.body, radius, colour });
        let outline = line.unwrap_or(if palette.is_dark { palette.canvas } else { palette.ink });
        let rim = (radius * 0.3).clamp(0.7, if marker.is_interchange { 2.0 } else { 1.5 });
        match self {
            Self::Anchor => {
                pill(radius + 5.0, palette.faded(palette.accent, 0.45));
                pill(radius + 2.5, palette.accent);
                pill(radius * 0.5 + 1.0, palette.on_accent);
            }
            Self::Open | Self::Closing => {
                pill(radius, outline);
                pill(radius - rim, if self == Self::Open { palette.station } else { palette.closing });
            }
            Self::Closed => {
                pill(radius * 0.9, palette.faded(palette.faint_ink, 0.8));
                pill(radius * 0.9 - rim * 0.8, palette.canvas);
            }
            Self::Gained | Self::Lost => {
                let [outer, inner] = if self == Self::Gained {
                    [palette.gain, palette.station]
                } else {
                    [palette.loss, palette.canvas]
                };
                pill(radius + 2.0, outer);
                pill(radius * 0.65, inner);
            }
            Self::MissedConnection => {
                pill(radius + 1.5, palette.canvas);
                pill(radius + 0.7, palette.loss);
                for arm in [Pixel::new(0.45, 0.45), Pixel::new(0.45, -0.45)].map(|arm| arm * radius.min(9.0))
                {
                    let ends = [centre - arm, centre + arm];
                    shapes.push(Shape::Segment { ends, width: rim.max(1.2), colour: palette.on_accent });
                }
            }
        }
    }
}
