//! Positions on the Earth and on the plane of a map.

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
}

fn kilometres(degrees: f64) -> f64 {
    degrees.to_radians() * EARTH_RADIUS_METRES / 1000.0
}
