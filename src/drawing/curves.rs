//! Rounded corners and smooth joins, as short straight pieces.

use super::shape::Pixel;

/// A curve strays no further than this from its pieces, in pixels.
const TOLERANCE: f32 = 0.12;

/// A point of a course, and its direction there, of length 1.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub at: Pixel,
    pub heading: Pixel,
}

impl Pose {
    /// So far to its right.
    pub fn aside(self, offset: f32) -> Self {
        Self { at: self.at + self.heading.normal() * offset, ..self }
    }

    pub fn reversed(self) -> Self {
        Self { heading: self.heading * -1.0, ..self }
    }

    /// Halfway along the curve that joins two poses.
    pub fn midway(from: Self, to: Self) -> Self {
        let heading = from.heading + to.heading;
        Self {
            at: bezier(controls(from, to), 0.5),
            heading: if heading.length() > 0.1 { heading.unit() } else { to.heading },
        }
    }
}

/// A course of two or more points, with its ends cut back and its corners rounded, each as far as its legs allow.
pub fn rounded(course: &[Pixel], cuts: [f32; 2], radius: f32) -> Vec<Pose> {
    let last = course.len() - 2;
    let heading = |leg: usize| (course[leg + 1] - course[leg]).unit();
    let length = |leg: usize| (course[leg + 1] - course[leg]).length();
    let cuts = [cuts[0].min(length(0) * 0.48), cuts[1].min(length(last) * 0.48)];
    let room = |leg: usize| match leg {
        0 => length(leg) - cuts[0],
        _ if leg == last => length(leg) - cuts[1],
        _ => length(leg) / 2.0,
    };
    let mut poses = vec![Pose { at: course[0] + heading(0) * cuts[0], heading: heading(0) }];
    for leg in 0..last {
        let (before, after) = (heading(leg), heading(leg + 1));
        let turn = before.normal().dot(after).atan2(before.dot(after));
        let slope = (turn.abs() / 2.0).tan().max(1e-3);
        let radius = radius.min(room(leg).min(room(leg + 1)) * 0.98 / slope);
        let inward = radius * turn.signum();
        let centre = course[leg + 1] - before * (radius * slope) + before.normal() * inward;
        let pieces = pieces(turn.abs(), radius);
        poses.extend((0..=pieces).map(|piece| {
            let (sine, cosine) = (turn * piece as f32 / pieces as f32).sin_cos();
            let heading = before * cosine + before.normal() * sine;
            Pose { at: centre - heading.normal() * inward, heading }
        }));
    }
    poses.push(Pose { at: course[last + 1] - heading(last) * cuts[1], heading: heading(last) });
    poses
}

/// A smooth way from one pose to another. It overlaps what it joins, so that no seam shows.
pub fn joining(from: Pose, to: Pose) -> Vec<Pixel> {
    let (first, last, chord) = (from.at - from.heading * 0.5, to.at + to.heading * 0.5, to.at - from.at);
    if [from, to].iter().all(|pose| pose.heading.normal().dot(chord).abs() < TOLERANCE) {
        return vec![first, last];
    }
    let (controls, pieces) = (controls(from, to), pieces(1.6, chord.length()));
    let curve = (0..=pieces).map(|piece| bezier(controls, piece as f32 / pieces as f32));
    [first].into_iter().chain(curve).chain([last]).collect()
}

fn pieces(angle: f32, radius: f32) -> usize {
    ((angle * (radius / (8.0 * TOLERANCE)).sqrt()).ceil() as usize).clamp(1, 12)
}

/// Near to an arc where the two headings meet ahead, and otherwise an S.
fn controls(from: Pose, to: Pose) -> [Pixel; 4] {
    let (chord, sine) = (to.at - from.at, from.heading.normal().dot(to.heading));
    let meeting = [-to.heading.normal().dot(chord) / sine, from.heading.normal().dot(chord) / sine];
    let handles = match meeting.iter().all(|&distance| distance > 0.0 && distance < chord.length() * 1.5) {
        true => meeting.map(|distance| distance * 0.58),
        false => [chord.length() * 0.42; 2],
    };
    [from.at, from.at + from.heading * handles[0], to.at - to.heading * handles[1], to.at]
}

fn bezier([a, b, c, d]: [Pixel; 4], share: f32) -> Pixel {
    let rest = 1.0 - share;
    a * rest.powi(3) + b * (3.0 * rest * rest * share) + c * (3.0 * rest * share * share) + d * share.powi(3)
}
