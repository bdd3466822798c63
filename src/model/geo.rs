//! Positions on the Earth and on the plane of a map.

use std::ops::{Add, Mul, Sub};

use super::median::median;

const EARTH_RADIUS_METRES: f64 = 6_371_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

/// Kilometres east and north, or the units of a schematic drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl LatLon {
    pub fn checked(lat: f64, lon: f64) -> Option<Self> {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(Self { lat, lon })
    }

    /// The great-circle distance.
    pub fn metres_to(self, other: Self) -> f64 {
        let half_sine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = self.lat.to_radians().cos() * other.lat.to_radians().cos();
        let haversine = half_sine(other.lat - self.lat) + narrowing * half_sine(other.lon - self.lon);
        2.0 * EARTH_RADIUS_METRES * haversine.sqrt().min(1.0).asin()
    }

    /// A flat projection, good for the size of a city.
    pub fn on_plane_around(self, centre: Self) -> Point {
        let east = (self.lon - centre.lon + 540.0).rem_euclid(360.0) - 180.0;
        Point { x: kilometres(east) * centre.lat.to_radians().cos(), y: kilometres(self.lat - centre.lat) }
    }
}

impl Point {
    const AXES: [fn(&Self) -> f64; 2] = [|point| point.x, |point| point.y];

    /// The inverse of [`LatLon::on_plane_around`].
    pub fn on_earth_around(self, centre: LatLon) -> Option<LatLon> {
        let east = self.x / kilometres(1.0) / centre.lat.to_radians().cos();
        let rounded = |degrees: f64| (degrees * 1e6).round() / 1e6;
        let lon = (centre.lon + east + 540.0).rem_euclid(360.0) - 180.0;
        LatLon::checked(rounded(centre.lat + self.y / kilometres(1.0)), rounded(lon))
    }

    /// The place that this point would have if the drawing lay around 0° N, 0° E.
    pub fn on_equator(self) -> LatLon {
        LatLon { lat: self.y / kilometres(1.0), lon: self.x / kilometres(1.0) }
    }

    pub fn distance_to(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + (other.x - self.x) * share, y: self.y + (other.y - self.y) * share }
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` lies to its left.
    #[inline]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// Of length 1, if it has a direction.
    #[inline]
    pub fn unit(self) -> Option<Self> {
        (self.length() > 0.0).then(|| self * self.length().recip())
    }

    /// Anticlockwise about the origin.
    pub fn turned(self, radians: f64) -> Self {
        let (sine, cosine) = radians.sin_cos();
        Self { x: self.x * cosine - self.y * sine, y: self.x * sine + self.y * cosine }
    }

    /// The median of each axis on its own.
    pub fn median(points: &[Self]) -> Self {
        let [x, y] = Self::AXES.map(|along| median(points.iter().map(along)).unwrap_or_default());
        Self { x, y }
    }

    /// The middle and the length of some points, across and then up. No length is less than `least`.
    pub fn spans<'a>(points: impl Iterator<Item = &'a Self> + Clone, least: f64) -> [(f64, f64); 2] {
        Self::AXES.map(|along| {
            let values = points.clone().map(along);
            let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)));
            (low.midpoint(high), (high - low).max(least))
        })
    }

    /// Segments that only touch do not.
    #[inline]
    pub fn segments_cross(one: [Self; 2], other: [Self; 2]) -> bool {
        let parts = |[a, b]: [Self; 2], [c, d]: [Self; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        parts(one, other) && parts(other, one)
    }

    pub fn distance_to_segment(self, [from, to]: [Self; 2]) -> f64 {
        let share = (self - from).dot(to - from) / (to - from).dot(to - from).max(f64::MIN_POSITIVE);
        self.distance_to(from.towards(to, share.clamp(0.0, 1.0)))
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

fn kilometres(degrees: f64) -> f64 {
    degrees.to_radians() * EARTH_RADIUS_METRES / 1000.0
}
