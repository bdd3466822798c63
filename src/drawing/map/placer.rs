//! Keeps track of where names stand, and finds spots for more.

use std::f32::consts::TAU;

use super::figure::{Figure, Marker};
use super::label::{GAP, Label, Setting, Spot, beside};
use super::space::{Buckets, Plate, bounds};
use crate::drawing::shape::Pixel;
use crate::model::{IdVec, StationId};

/// Between a name and a track.
const TRACK_GAP: f32 = 1.0;
/// A name that lay as close to another station as to its own would mislead.
const STRANGER_GAP: f32 = GAP + 2.0;
/// Between two names: end to end, and one above the other.
const NAME_GAP: Pixel = Pixel::new(8.0, 1.0);
/// In the units of a spot's cost: for a second line, and for each pixel of width.
const WRAP_COST: f32 = 0.3;
const WIDTH_COST: f32 = 0.005;
/// For a level name that passes another station within so many pixels, above or below.
const DOUBT_COST: f32 = 0.9;
const DOUBTFUL_WITHIN: f32 = 7.0;
const NEEDLESS_SLANT_COST: f32 = 0.8;
const UNNAMED_COST: f32 = 10.0;

/// Everything within a distance of a segment.
#[derive(Clone, Copy)]
struct Obstacle {
    segment: [Pixel; 2],
    distance: f32,
    station: Option<StationId>,
}

/// A spot where a name touches no track and no station.
#[derive(Clone, Copy)]
pub struct Opening {
    spot: Spot,
    /// It may be any of the linked stations that share the name.
    station: StationId,
    plate: Plate,
    wrap: Option<(usize, [f32; 2])>,
    cost: f32,
}

pub struct Placer {
    /// With their rings.
    markers: IdVec<StationId, Marker>,
    /// Names must stay inside it.
    frame: Option<Pixel>,
    obstacles: Buckets<Obstacle>,
    /// With the station whose name it is, if that may be moved.
    taken: Buckets<(Plate, Option<StationId>)>,
    openings: IdVec<StationId, Vec<Opening>>,
    chosen: IdVec<StationId, Option<Opening>>,
}

impl Placer {
    pub fn new(figure: &Figure, markers: IdVec<StationId, Marker>, frame: Option<Pixel>) -> Self {
        let extent =
            frame.map_or_else(|| bounds(markers.iter().map(Marker::centre)), |size| [Pixel::default(), size]);
        let mut obstacles = Buckets::over(extent);
        let walks = figure.walks.iter().map(|walk| (walk, figure.line_width));
        let paths = figure.pieces.iter().map(|piece| (&piece.points, piece.width)).chain(walks);
        let tracks = paths.flat_map(|(path, width)| {
            let distance = width / 2.0 + TRACK_GAP;
            path.windows(2).map(move |pair| Obstacle { segment: [pair[0], pair[1]], distance, station: None })
        });
        let stations = markers.entries().map(|(station, marker)| Obstacle {
            segment: marker.body,
            distance: marker.radius + STRANGER_GAP,
            station: Some(station),
        });
        for obstacle in stations.chain(tracks) {
            let ([low, high], margin) = (bounds(obstacle.segment), Pixel::new(1.0, 1.0) * obstacle.distance);
            let (low, high) = (low - margin, high + margin);
            if frame.is_none_or(|size| high.x > 0.0 && high.y > 0.0 && low.x < size.x && low.y < size.y) {
                obstacles.insert([low, high], obstacle);
            }
        }
        let count = markers.len();
        let (openings, chosen) = (IdVec::filled(count, Vec::new()), IdVec::filled(count, None));
        Self { markers, frame, obstacles, taken: Buckets::over(extent), openings, chosen }
    }

    pub fn is_in_frame(&self, at: Pixel) -> bool {
        self.frame.is_none_or(|size| (0.0..size.x).contains(&at.x) && (0.0..size.y).contains(&at.y))
    }

    /// Of tracks, and of stations but its own.
    fn is_clear(&self, plate: &Plate, own: &[StationId]) -> bool {
        let is_touched = |obstacle: &Obstacle| {
            let is_own = obstacle.station.is_some_and(|station| own.contains(&station));
            let spared = if is_own { STRANGER_GAP - TRACK_GAP } else { 0.0 };
            plate.is_within(obstacle.distance - spared, obstacle.segment)
        };
        plate.corners().iter().all(|&at| self.is_in_frame(at)) && !self.obstacles.near(plate).any(is_touched)
    }

    fn is_plainly_of(&self, plate: &Plate, own: &[StationId]) -> bool {
        let plate = plate.grown(Pixel::new(-1.0, DOUBTFUL_WITHIN));
        let mut strangers = self
            .obstacles
            .near(&plate)
            .filter(|near| near.station.is_some_and(|other| !own.contains(&other)));
        !strangers.any(|near| plate.is_within(near.distance - STRANGER_GAP, near.segment))
    }

    /// Whose names are in the way. `None` stands for something that cannot be moved.
    fn in_the_way(&self, plate: &Plate) -> Vec<Option<StationId>> {
        let plate = plate.grown(NAME_GAP);
        self.taken.near(&plate).filter(|other| other.0.overlaps(&plate)).map(|other| other.1).collect()
    }

    fn is_free(&self, plate: &Plate) -> bool {
        let plate = plate.grown(NAME_GAP);
        !self.taken.near(&plate).any(|other| other.0.overlaps(&plate))
    }

    pub fn reserve(&mut self, plate: Plate) {
        self.taken.insert(bounds(plate.corners()), (plate, None));
    }

    /// Must come before a station is named. Its name may also stand beside any of its `namesakes`.
    pub fn find_openings(&mut self, station: StationId, namesakes: &[StationId], settings: &[Setting]) {
        let mut openings = Vec::new();
        // A screen may leave a name out, and is calmer if all slant the same way.
        let spots = Spot::ALL
            .into_iter()
            .filter(|spot| self.frame.is_none() || !spot.is_slanted || spot.side.x != spot.side.y);
        for (&beside, spot) in namesakes.iter().flat_map(|own| spots.clone().map(move |spot| (own, spot))) {
            for &Setting { size, wrap } in
                settings.iter().filter(|setting| setting.wrap.is_none() || !spot.is_slanted)
            {
                // A little further out, a name may clear a wide bundle or a curve.
                let mut plates =
                    [GAP, GAP + 3.5].into_iter().map(|gap| spot.plate(&self.markers[beside], gap, size));
                let Some(plate) = plates.find(|plate| self.is_clear(plate, namesakes)) else { continue };
                let is_doubtful = !spot.is_slanted && !self.is_plainly_of(&plate, namesakes);
                let cost = spot.cost
                    + size.x * WIDTH_COST
                    + wrap.map_or(0.0, |_| WRAP_COST)
                    + if is_doubtful { DOUBT_COST } else { 0.0 };
                openings.push(Opening { spot, station: beside, plate, wrap, cost });
            }
        }
        // Names slant along level track, and beside an upright one only if they must.
        if openings.iter().any(|own| own.spot.side.y == 0.0) {
            openings
                .iter_mut()
                .filter(|own| own.spot.is_slanted)
                .for_each(|own| own.cost += NEEDLESS_SLANT_COST);
        }
        openings.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.openings[station] = openings;
    }

    fn put(&mut self, station: StationId, opening: Opening) {
        self.taken.insert(bounds(opening.plate.corners()), (opening.plate, Some(station)));
        self.chosen[station] = Some(opening);
    }

    fn lift(&mut self, station: StationId) -> Option<Opening> {
        let opening = self.chosen[station].take()?;
        self.taken.remove(bounds(opening.plate.corners()), |taken| taken.1 == Some(station));
        Some(opening)
    }

    pub fn is_named(&self, station: StationId) -> bool {
        self.chosen[station].is_some()
    }

    /// At its best free spot, or else at one that another name gives up, through at most `depth` such moves.
    pub fn name(&mut self, station: StationId, depth: usize) -> bool {
        if let Some(&free) = self.openings[station].iter().find(|opening| self.is_free(&opening.plate)) {
            self.put(station, free);
            return true;
        }
        depth > 0 && self.displace(station, depth, &mut Vec::new())
    }

    fn displace(&mut self, station: StationId, depth: usize, moving: &mut Vec<StationId>) -> bool {
        moving.push(station);
        let is_named = self.openings[station].clone().into_iter().any(|opening| {
            let others = self.in_the_way(&opening.plate);
            let only = others
                .first()
                .copied()
                .flatten()
                .filter(|&one| others.iter().all(|&other| other == Some(one)));
            let Some((other, old)) =
                only.filter(|one| !moving.contains(one)).and_then(|one| Some((one, self.lift(one)?)))
            else {
                return false;
            };
            self.put(station, opening);
            let has_moved = self.name(other, 0) || depth > 1 && self.displace(other, depth - 1, moving);
            if !has_moved {
                self.lift(station);
                self.put(other, old);
            }
            has_moved
        });
        moving.pop();
        is_named
    }

    /// Names a row of stations as alike as can be, by Viterbi's algorithm. It never leaves fewer named.
    pub fn name_row(&mut self, row: &[StationId]) {
        struct Choice {
            opening: Option<Opening>,
            cost: f32,
            before: usize,
            /// The name before it on its best way, which a long name after it might reach.
            earlier: Option<Plate>,
        }
        let old: Vec<Option<Opening>> = row.iter().map(|&station| self.lift(station)).collect();
        let mut table = vec![vec![Choice { opening: None, cost: 0.0, before: 0, earlier: None }]];
        for &station in row {
            let free = self.openings[station].iter().filter(|opening| self.is_free(&opening.plate));
            let choice = |opening: Option<Opening>| {
                let touches = |other: Option<Plate>| {
                    opening.zip(other).is_some_and(|(own, other)| own.plate.grown(NAME_GAP).overlaps(&other))
                };
                let after = |before: &Choice| match opening.zip(before.opening) {
                    _ if touches(before.opening.map(|other| other.plate)) || touches(before.earlier) => {
                        f32::MAX
                    }
                    Some((own, other)) => before.cost + own.spot.cost_after(other.spot),
                    None => before.cost,
                };
                let costs = table[table.len() - 1].iter().map(after).enumerate();
                let (before, cost) = costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
                let earlier = table[table.len() - 1][before].opening.map(|other| other.plate);
                Choice { opening, cost: cost + opening.map_or(UNNAMED_COST, |own| own.cost), before, earlier }
            };
            table.push(free.copied().map(Some).chain([None]).map(choice).collect());
        }
        let costs = table[row.len()].iter().map(|choice| choice.cost).enumerate();
        let mut index = costs.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default().0;
        for (&station, choices) in row.iter().zip(&table[1..]).rev() {
            // Names further apart were not checked against each other.
            if let Some(opening) = choices[index].opening.filter(|opening| self.is_free(&opening.plate)) {
                self.put(station, opening);
            }
            index = choices[index].before;
        }
        let named = row.iter().filter(|&&station| self.is_named(station) || self.name(station, 0)).count();
        if named < old.iter().flatten().count() {
            for &station in row {
                self.lift(station);
            }
            for (&station, opening) in row.iter().zip(old).filter_map(|(station, old)| Some((station, old?)))
            {
                self.put(station, opening);
            }
        }
    }

    /// A plate beside a station, as near to one side of it as can be and no more than a quarter turn off.
    pub fn reserve_towards(&mut self, station: StationId, side: Pixel, size: Pixel) -> Option<Plate> {
        let is_near = |spot: &Spot| !spot.is_slanted && spot.side.dot(side) > -0.01;
        let mut spots: Vec<Spot> = Spot::ALL.into_iter().filter(is_near).collect();
        spots.sort_by(|a, b| b.side.unit().dot(side).total_cmp(&a.side.unit().dot(side)));
        // The second gap clears a slanted name.
        let marker = &self.markers[station];
        let mut plates =
            spots.iter().flat_map(|spot| [GAP + 2.0, GAP + 17.0].map(|gap| spot.plate(marker, gap, size)));
        let plate = plates.find(|plate| self.is_clear(plate, &[station]) && self.is_free(plate))?;
        self.reserve(plate);
        Some(plate)
    }

    /// The nearest free place, with a line that leads to it. With no frame there always is one.
    pub fn lead_away(
        &mut self,
        station: StationId,
        Setting { size, wrap }: Setting,
        bold: bool,
    ) -> Option<Label> {
        const SIDES: usize = 16;
        /// Beyond this the line may pass under other names, as it might never get out otherwise.
        const CLEAR_LEADER: f32 = 120.0;
        let (centre, reach) = (self.markers[station].centre(), self.markers[station].reach());
        let distances = std::iter::successors(Some(9.0_f32), |distance| Some(distance * 1.15 + 4.0));
        let furthest = if self.frame.is_some() { 2.0 * CLEAR_LEADER } else { f32::MAX };
        let mut places = distances.take_while(|&distance| distance < furthest).flat_map(|distance| {
            (0..SIDES).map(move |side| {
                let (sine, cosine) = (side as f32 * TAU / SIDES as f32).sin_cos();
                let side = Pixel::new((cosine * 3.0).clamp(-1.0, 1.0), (sine * 1.4).clamp(-1.0, 1.0));
                (distance, beside(centre + Pixel::new(cosine, sine) * (reach + distance), side, size))
            })
        });
        let leader = |plate: &Plate| {
            let run = plate.nearest_to(centre) - centre;
            Plate { corner: centre, along: run.unit(), size: Pixel::new(run.length(), 0.0) }
        };
        let is_open = |leader: Plate| !self.taken.near(&leader).any(|other| other.0.overlaps(&leader));
        let (_, plate) = places.find(|(distance, plate)| {
            self.is_clear(plate, &[station])
                && self.is_free(plate)
                && (*distance > CLEAR_LEADER || is_open(leader(plate)))
        })?;
        self.reserve(plate);
        self.reserve(leader(&plate));
        Some(Label { station, plate, wrap, bold, has_leader: true })
    }

    pub fn label(&self, station: StationId, bold: bool) -> Option<Label> {
        let Opening { station, plate, wrap, .. } = self.chosen[station]?;
        Some(Label { station, plate, wrap, bold, has_leader: false })
    }
}
