//! An itinerary: the trains that a passenger takes.

use crate::model::{CallId, Network, Time, TripId};

/// Has at least one leg.
#[derive(Clone, Debug, PartialEq)]
pub struct Journey {
    pub legs: Vec<Leg>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    pub trip: TripId,
    pub board: CallId,
    pub alight: CallId,
    pub departure: Time,
    pub arrival: Time,
}

impl Journey {
    pub fn departure(&self) -> Time {
        self.legs[0].departure
    }

    pub fn arrival(&self) -> Time {
        self.legs[self.legs.len() - 1].arrival
    }
}

impl Leg {
    /// `22:57 Changlingpi to 23:01 Shenzhen North`.
    pub fn describe(&self, network: &Network) -> String {
        let (from, to) = (network.name_at(self.trip, self.board), network.name_at(self.trip, self.alight));
        format!("{} {from} to {} {to}", self.departure.brief(), self.arrival.brief())
    }
}
