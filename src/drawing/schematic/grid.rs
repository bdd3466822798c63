//! The points of the grid, and its eight directions.

use std::ops::{Add, Mul, Sub};

use crate::model::Point;

/// The usual distance between two stations of a line, in steps of the grid.
pub const SPACING: f64 = 2.0;

/// Steps east and north.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GridPoint {
    pub x: i32,
    pub y: i32,
}

impl GridPoint {
    /// No map reaches further from the origin.
    pub const LIMIT: i32 = 1500;

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub fn nearest(point: Point) -> Self {
        Self::new(point.x.round() as i32, point.y.round() as i32).within_limit()
    }

    pub fn within_limit(self) -> Self {
        let [x, y] = [self.x, self.y].map(|along| along.clamp(-Self::LIMIT, Self::LIMIT));
        Self { x, y }
    }

    pub fn point(self) -> Point {
        Point { x: self.x.into(), y: self.y.into() }
    }

    /// How many steps it takes to go so far, diagonal ones included.
    pub fn steps(self) -> i32 {
        self.x.abs().max(self.y.abs())
    }

    pub fn cross(self, other: Self) -> i32 {
        self.x * other.y - self.y * other.x
    }

    /// This point, and then ever wider squares around it.
    pub fn outwards(self) -> impl Iterator<Item = Self> {
        (0..).flat_map(move |reach: i32| {
            let square = (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| Self { x, y }));
            square.filter(move |offset| offset.steps() == reach).map(move |offset| self + offset)
        })
    }
}

impl Add for GridPoint {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for GridPoint {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<i32> for GridPoint {
    type Output = Self;
    fn mul(self, factor: i32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// Eighths of a turn, anticlockwise from east.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Heading(u8);

impl Heading {
    pub const ALL: [Self; 8] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7)];

    /// `None` unless the offset runs along the grid.
    pub fn of(offset: GridPoint) -> Option<Self> {
        let steps = offset.steps();
        Self::ALL.into_iter().find(|heading| steps > 0 && heading.step() * steps == offset)
    }

    pub fn index(self) -> usize {
        usize::from(self.0 & 7)
    }

    pub fn step(self) -> GridPoint {
        const X: [i32; 8] = [1, 1, 0, -1, -1, -1, 0, 1];
        GridPoint::new(X[self.index()], X[self.turned(-2).index()])
    }

    pub fn turned(self, eighths: i8) -> Self {
        Self(self.0.wrapping_add_signed(eighths) & 7)
    }

    pub fn opposite(self) -> Self {
        self.turned(4)
    }

    pub fn is_diagonal(self) -> bool {
        self.0 % 2 == 1
    }

    /// The eighths between two headings, from 0 to 4.
    pub fn angle_to(self, other: Self) -> usize {
        let turn = usize::from(self.0.wrapping_sub(other.0) & 7);
        turn.min(8 - turn)
    }
}
