//! What a name must keep clear of, on a grid of buckets, with exact tests against turned boxes.

use crate::drawing::shape::Pixel;

const BUCKET: f32 = 28.0;
const MOST_BUCKETS_A_SIDE: usize = 400;

/// A box that is turned about its top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plate {
    pub corner: Pixel,
    /// Of length 1, along its top.
    pub along: Pixel,
    pub size: Pixel,
}

impl Plate {
    pub fn level(corner: Pixel, size: Pixel) -> Self {
        Self { corner, along: Pixel::new(1.0, 0.0), size }
    }

    pub fn corners(&self) -> [Pixel; 4] {
        let (right, down) = (self.along * self.size.x, self.along.normal() * self.size.y);
        [self.corner, self.corner + right, self.corner + right + down, self.corner + down]
    }

    /// By so much at each end, and above and below.
    pub fn grown(&self, by: Pixel) -> Self {
        let corner = self.corner - self.along * by.x - self.along.normal() * by.y;
        Self { corner, size: self.size + by * 2.0, ..*self }
    }

    fn own(&self, point: Pixel) -> Pixel {
        Pixel::new((point - self.corner).dot(self.along), (point - self.corner).dot(self.along.normal()))
    }

    pub fn nearest_to(&self, point: Pixel) -> Pixel {
        let Pixel { x, y } = self.own(point);
        self.corner + self.along * x.clamp(0.0, self.size.x) + self.along.normal() * y.clamp(0.0, self.size.y)
    }

    /// Whether the points all lie at least `gap` beyond one of its sides.
    fn has_beside(&self, points: &[Pixel], gap: f32) -> bool {
        let [low, high] = bounds(points.iter().map(|&point| self.own(point)));
        high.x <= -gap || high.y <= -gap || low.x >= self.size.x + gap || low.y >= self.size.y + gap
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.has_beside(&other.corners(), 0.0) && !other.has_beside(&self.corners(), 0.0)
    }

    pub fn is_within(&self, distance: f32, of: [Pixel; 2]) -> bool {
        if self.has_beside(&of, distance) {
            return false;
        }
        let (corners, across) = (self.corners(), (of[1] - of[0]).normal());
        let sides = corners.map(|corner| (corner - of[0]).dot(across));
        let is_crossed = sides.iter().any(|&side| side < 0.0) && sides.iter().any(|&side| side > 0.0);
        is_crossed && !self.has_beside(&of, 0.0)
            || of.iter().any(|&end| (self.nearest_to(end) - end).length() < distance)
            || corners.iter().any(|corner| corner.distance_to_segment(of) < distance)
    }
}

/// The top left and bottom right of some points.
pub fn bounds(points: impl IntoIterator<Item = Pixel>) -> [Pixel; 2] {
    let none = [Pixel::new(f32::MAX, f32::MAX), Pixel::new(f32::MIN, f32::MIN)];
    points.into_iter().fold(none, |[low, high], at| {
        [Pixel::new(low.x.min(at.x), low.y.min(at.y)), Pixel::new(high.x.max(at.x), high.y.max(at.y))]
    })
}

/// Finds things by where they lie. Those beyond its edge share the outermost buckets.
pub struct Buckets<T> {
    origin: Pixel,
    side: f32,
    counts: [usize; 2],
    buckets: Vec<Vec<T>>,
}

impl<T: Copy> Buckets<T> {
    pub fn over([low, high]: [Pixel; 2]) -> Self {
        let size = high - low;
        let side = BUCKET.max(size.x.max(size.y) / MOST_BUCKETS_A_SIDE as f32);
        let counts = [size.x, size.y].map(|length| (length / side) as usize + 1);
        Self { origin: low, side, counts, buckets: vec![Vec::new(); counts[0] * counts[1]] }
    }

    fn covered(&self, [low, high]: [Pixel; 2]) -> impl Iterator<Item = usize> + use<T> {
        let [columns, rows] = self.counts;
        let index = |along: f32, count: usize| ((along / self.side) as usize).min(count - 1);
        let [low, high] =
            [low, high].map(|at| [index(at.x - self.origin.x, columns), index(at.y - self.origin.y, rows)]);
        (low[1]..=high[1]).flat_map(move |row| (low[0]..=high[0]).map(move |column| row * columns + column))
    }

    pub fn insert(&mut self, bounds: [Pixel; 2], thing: T) {
        self.covered(bounds).for_each(|bucket| self.buckets[bucket].push(thing));
    }

    pub fn remove(&mut self, bounds: [Pixel; 2], is_it: impl Fn(&T) -> bool) {
        self.covered(bounds).for_each(|bucket| self.buckets[bucket].retain(|thing| !is_it(thing)));
    }

    /// Everything that may touch a plate, some of it more than once.
    pub fn near(&self, plate: &Plate) -> impl Iterator<Item = &T> {
        self.covered(bounds(plate.corners())).flat_map(|bucket| &self.buckets[bucket])
    }
}
