//! A journey: the trains that a passenger takes.

use crate::model::{
    CallId, DirectionId, Duration, Id, KeptConnection, LineId, Network, PatternCall, StationId, Time,
    TripCall, TripId,
};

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
    /// The train of the leg before runs on as this one, and the passenger stays in their seat.
    pub stays_aboard: bool,
}

impl Journey {
    pub fn departure(&self) -> Time {
        self.legs[0].departure
    }

    /// The way that it goes, whichever trains it takes.
    pub fn directions(&self, network: &Network) -> Vec<DirectionId> {
        let mut directions: Vec<DirectionId> =
            self.legs.iter().map(|leg| network.direction_of(leg.trip)).collect();
        directions.dedup();
        directions
    }

    /// `Line 1 and Line 2, 09:36 to 14:20`.
    pub fn describe(&self, network: &Network) -> String {
        let lines: Vec<&str> =
            self.legs.iter().map(|leg| network.lines[network.line_of(leg.trip)].name.as_str()).collect();
        format!("{}, {} to {}", lines.join(" and "), self.departure().brief(), self.arrival().brief())
    }

    /// The change before a leg; `None` for the first.
    pub fn describe_change(&self, network: &Network, leg: usize) -> Option<String> {
        let (before, next) = (self.legs[leg.checked_sub(1)?], self.legs[leg]);
        let walk = before.walk_to(network, &next);
        let change = if walk == Duration::ZERO { "No walk".to_string() } else { format!("Walk {walk}") };
        Some(format!("{change}, with {} to spare", next.departure - before.arrival - walk))
    }

    /// Each leg's line and the stations that it passes.
    pub fn way(&self, network: &Network) -> Vec<(LineId, Vec<StationId>)> {
        let stations = |leg: &Leg| leg.calls(network).iter().map(|call| call.station).collect();
        self.legs.iter().map(|leg| (network.line_of(leg.trip), stations(leg))).collect()
    }

    pub fn arrival(&self) -> Time {
        self.legs[self.legs.len() - 1].arrival
    }
}

impl Leg {
    /// From boarding to alighting, both included.
    pub fn calls<'a>(&self, network: &'a Network) -> &'a [PatternCall] {
        &(*network.pattern_of(self.trip).calls)[self.board.index()..=self.alight.index()]
    }

    /// The walk from this leg to the next.
    pub fn walk_to(&self, network: &Network, next: &Self) -> Duration {
        let calls = KeptConnection {
            from: TripCall::new(self.trip, self.alight),
            to: TripCall::new(next.trip, next.board),
        };
        calls.walk(network).unwrap_or_default()
    }

    /// `22:57 Changlingpi to 23:01 Shenzhen North`.
    pub fn describe(&self, network: &Network) -> String {
        let (from, to) = (network.name_at(self.trip, self.board), network.name_at(self.trip, self.alight));
        format!("{} {from} to {} {to}", self.departure.brief(), self.arrival.brief())
    }
}
