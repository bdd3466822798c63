//! The few shapes that every figure is made of.

use std::ops::{Add, Mul, Sub};

use crate::model::Colour;

/// From the top left of the figure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pixel {
    pub x: f32,
    pub y: f32,
}

impl Pixel {
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    /// Of length 1; to the right if it has no direction.
    pub fn unit(self) -> Self {
        if self.length() > 0.0 { self * self.length().recip() } else { Self::new(1.0, 0.0) }
    }

    pub fn distance_to_segment(self, [from, to]: [Self; 2]) -> f32 {
        let (offset, run) = (self - from, to - from);
        let share = (offset.x * run.x + offset.y * run.y) / run.length().powi(2).max(f32::EPSILON);
        (offset - run * share.clamp(0.0, 1.0)).length()
    }

    /// Of length 1, a quarter turn clockwise on the screen.
    pub fn normal(self) -> Self {
        Self::new(-self.y, self.x) * self.length().max(f32::EPSILON).recip()
    }
}

impl Add for Pixel {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Pixel {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Pixel {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Segment {
        ends: [Pixel; 2],
        width: f32,
        colour: Colour,
    },
    Path {
        points: Vec<Pixel>,
        width: f32,
        colour: Colour,
    },
    Disc {
        centre: Pixel,
        radius: f32,
        colour: Colour,
    },
    Ring {
        centre: Pixel,
        radius: f32,
        width: f32,
        colour: Colour,
    },
    /// Every point within `radius` of a segment.
    Pill {
        body: [Pixel; 2],
        radius: f32,
        colour: Colour,
    },
    /// Turned clockwise by `angle` radians about its top left corner.
    Text {
        corner: Pixel,
        angle: f32,
        text: String,
        size: f32,
        bold: bool,
        colour: Colour,
    },
    /// One level text in two lines, each with its top left corner. The first keeps the space at its end.
    Wrapped {
        lines: [(Pixel, String); 2],
        size: f32,
        bold: bool,
        colour: Colour,
    },
}

impl Shape {
    pub(super) fn stroke(points: &[Pixel], width: f32, colour: Colour) -> Self {
        // Even with two points: a painter may move a segment to whole pixels, and part it from its curves.
        Self::Path { points: points.to_vec(), width, colour }
    }

    pub fn texts(&self) -> Vec<&str> {
        match self {
            Self::Text { text, .. } => vec![text],
            Self::Wrapped { lines, .. } => vec![&lines[0].1, &lines[1].1],
            _ => Vec::new(),
        }
    }

    /// What is left of a segment or a disc between two upright lines.
    pub(super) fn between(self, left: f32, right: f32) -> Option<Self> {
        match self {
            Self::Segment { ends: [from, to], width, colour } => {
                let cut = |end: Pixel| match end.x.clamp(left, right) {
                    x if x == end.x => end,
                    x => from + (to - from) * ((x - from.x) / (to.x - from.x)),
                };
                let shows = from.x.max(to.x) >= left && from.x.min(to.x) <= right;
                shows.then(|| Self::Segment { ends: [from, to].map(cut), width, colour })
            }
            Self::Disc { centre, .. } if !(left..=right).contains(&centre.x) => None,
            other => Some(other),
        }
    }
}
