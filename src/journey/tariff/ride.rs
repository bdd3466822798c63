//! Legs that are paid for as one.

use crate::access::Leg;
use crate::model::fares::LegEnd;
use crate::model::{Network, PlatformId, RouteId, Time};

/// One or more legs in a row.
#[derive(Clone, Copy)]
pub struct Ride<'a>(pub &'a [Leg]);

impl<'a> Ride<'a> {
    /// Each from getting on to getting off.
    pub fn all(legs: &'a [Leg]) -> Vec<Self> {
        legs.chunk_by(|_, next| next.stays_aboard).map(Self).collect()
    }

    /// The legs that begin with getting on.
    pub fn boardings(self) -> impl Iterator<Item = &'a Leg> + Clone {
        self.0[..1].iter().chain(self.0[1..].iter().filter(|leg| !leg.stays_aboard))
    }

    fn last(self) -> Leg {
        self.0[self.0.len() - 1]
    }

    pub fn origin(self, network: &Network) -> PlatformId {
        network.call(self.0[0].trip, self.0[0].board).platform
    }

    pub fn destination(self, network: &Network) -> PlatformId {
        network.call(self.last().trip, self.last().alight).platform
    }

    pub fn time(self, end: LegEnd) -> Time {
        match end {
            LegEnd::Departure => self.0[0].departure,
            LegEnd::Arrival => self.last().arrival,
        }
    }
}

pub fn route_of(network: &Network, leg: &Leg) -> RouteId {
    network.trips[leg.trip].route
}
