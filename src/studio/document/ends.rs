//! Where a train's ends could go.

use super::document::Document;
use crate::model::{EndChoice, Ending, Id, StationId, Time, TripEnd, TripId};
use crate::planner::ServiceEdit;

/// A station at which one end of a train could be.
pub struct EndPlace {
    pub station: StationId,
    pub time: Time,
    /// How many calls the train would gain; negative if it would be cut.
    pub gains_calls: isize,
    pub is_current: bool,
    /// The rules let trains turn there.
    pub is_turning_point: bool,
    pub edit: ServiceEdit,
}

/// From one turning point to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EndMove {
    Inwards,
    Outwards,
    ToTerminus,
}

impl Document {
    /// From the shortest run to the longest. A cancelled train has none.
    pub fn end_places(&self, trip: TripId, end: TripEnd) -> Vec<EndPlace> {
        let (network, service) = (self.network(), self.plan().service());
        if !network.runs(trip) {
            return Vec::new();
        }
        let published = network.published();
        let (like, course) = (service.like(published, trip), service.course(published, trip));
        let length = |ending: &Ending| ending.hops().len() as isize - ending.cut() as isize;
        let here = network.call(trip, end.call_of(&network.trips[trip])).station;
        let place = |EndChoice { station, time, ending }| {
            let own = &published.trips[like];
            let calls = course.with_ending(own, end, ending.clone())?.calls(own);
            let first = if end == TripEnd::Start { 0 } else { calls.len() - 2 };
            let hop = [first, first + 1].map(|at| calls[Id::new(at)].stop);
            let gains_calls = length(&ending) - length(course.ending(end));
            Some(EndPlace {
                station,
                time,
                gains_calls,
                is_current: gains_calls == 0 && station == here,
                is_turning_point: self.rules().allows_end(network, like, end, station, Some(hop)),
                edit: ServiceEdit::End(trip, end, ending),
            })
        };
        self.plan().end_choices(network, trip, end).into_iter().filter_map(place).collect()
    }

    /// `None` if there is no turning point that way.
    pub fn moved_end(&self, trip: TripId, end: TripEnd, how: EndMove) -> Option<ServiceEdit> {
        let mut places = self.end_places(trip, end).into_iter().filter(|place| place.is_turning_point);
        let place = match how {
            EndMove::Inwards => places.rfind(|place| place.gains_calls < 0),
            EndMove::Outwards => places.find(|place| place.gains_calls > 0),
            EndMove::ToTerminus => places.rfind(|place| place.gains_calls > 0),
        };
        place.map(|place| place.edit)
    }
}
