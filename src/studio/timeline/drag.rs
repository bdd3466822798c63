//! What a drag holds, and the edit that brings it to the pointer.

use egui::Pos2;

use super::scale::Scale;
use crate::model::{CallId, Duration, StationId, Time, TripEnd, TripId, Window};
use crate::studio::document::{Document, Edit, EndPlace};

/// The train is held by a moment of its run and not by a pixel, so zooming during a drag is harmless.
pub(super) struct Drag {
    pub trip: TripId,
    pub part: Part,
    /// The time under the pointer, less the seconds of what is dragged: a shift, a hold or a time.
    pub grip: f64,
    /// The document's count when it began.
    pub renumberings: u64,
}

pub(super) enum Part {
    Whole,
    /// It holds the train at this call.
    Stop(CallId),
    /// The copy of the train, which is selected once it has been added. This is the train's own start.
    Copy(Time),
    End(DraggedEnd),
}

pub(super) struct DraggedEnd {
    pub end: TripEnd,
    pub places: Vec<EndPlace>,
    pub heights: Heights,
    /// Among the places.
    pub at: Option<usize>,
}

/// Where on the screen the stations lie.
#[derive(Clone)]
pub enum Heights {
    /// All in one row, so that only their times tell them apart.
    Row(f32),
    /// A loop's first station has two.
    Stations(Vec<(StationId, f32)>),
}

impl Heights {
    pub(super) fn of(&self, station: StationId) -> Vec<f32> {
        match self {
            Self::Row(y) => vec![*y],
            Self::Stations(rows) => rows.iter().filter(|row| row.0 == station).map(|row| row.1).collect(),
        }
    }
}

impl DraggedEnd {
    /// Those that it can snap to, by their numbers. The place that it came from is always one.
    pub fn open_places(&self, anywhere: bool) -> impl Iterator<Item = (usize, &EndPlace)> {
        self.places
            .iter()
            .enumerate()
            .filter(move |(_, place)| anywhere || place.is_turning_point || place.is_current)
    }

    /// The nearest station, and of several as near, the nearest time.
    fn nearest(&self, y: f32, time: Time, anywhere: bool) -> Option<usize> {
        let distances = self.open_places(anywhere).flat_map(|(at, place)| {
            let heights = self.heights.of(place.station).into_iter();
            heights.map(move |height| ((height - y).abs() as i32, (place.time - time).abs(), at))
        });
        distances.min().map(|(_, _, at)| at)
    }
}

impl Drag {
    /// `None` if it is there already. An end goes only to turning points, unless it may go `anywhere`.
    pub fn edit_towards(
        &mut self,
        document: &Document,
        scale: Scale,
        pointer: Pos2,
        anywhere: bool,
    ) -> Option<Edit> {
        let (trip, plan) = (self.trip, document.plan());
        let (window, retiming) = (document.window_of(trip), plan.of(trip));
        let by = Duration::from_seconds((scale.seconds_at(pointer.x) - self.grip).round() as i32);
        match &mut self.part {
            Part::Whole => {
                let shift = window.nearest_step(by);
                (shift != retiming.shift).then_some(Edit::Shift(trip, shift))
            }
            &mut Part::Stop(call) => {
                let wait = Window { earliest: Duration::ZERO, ..window }.nearest_step(by);
                let wait = wait.clamp(Duration::ZERO, Duration::hours(12));
                (wait != retiming.hold_at(call)).then_some(Edit::Hold(trip, call, wait))
            }
            Part::Copy(start) => {
                let copy = document
                    .selected_train()
                    .filter(|&copy| copy != trip && document.network().is_added(copy))?;
                let start = *start + document.window_of(copy).nearest_step(by);
                (start != plan.start(document.network(), copy)).then_some(Edit::StartAt(copy, start))
            }
            Part::End(end) => {
                let at = end.nearest(pointer.y, Time::START + by, anywhere)?;
                (end.at.replace(at) != Some(at)).then(|| Edit::Service(end.places[at].edit.clone()))
            }
        }
    }
}
