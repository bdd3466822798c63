//! A journey: the trains that a passenger takes, and any walk at either end.

use crate::model::{
    CallId, DirectionId, Duration, Id, KeptConnection, LineId, Network, PatternCall, PlatformId, StationId,
    Time, TripCall, TripId,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Journey {
    pub origin: StationId,
    pub destination: StationId,
    /// None between two linked stations.
    pub legs: Vec<Leg>,
    departure: Time,
    arrival: Time,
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

/// What tells journeys of the same times apart. The least is the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort {
    pub changes: u16,
    /// How often the passenger stays aboard a train that runs on.
    pub stays: u8,
    /// At the journey's ends.
    pub walks: u8,
}

/// A walk between two linked stations that begins or ends a journey.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walk {
    pub from: StationId,
    pub to: StationId,
    pub departure: Time,
    pub arrival: Time,
}

/// One line of an itinerary.
pub enum Stage {
    Walk(Walk),
    Ride(Leg),
    /// What happens between two legs, in words.
    Between(String),
}

impl Effort {
    pub const MOST: Self = Self { changes: u16::MAX, stays: u8::MAX, walks: u8::MAX };

    pub fn and_change(self) -> Self {
        Self { changes: self.changes.saturating_add(1), ..self }
    }

    pub fn and_stay(self) -> Self {
        Self { stays: self.stays.saturating_add(1), ..self }
    }

    pub fn and_walk_if(self, walks: bool) -> Self {
        Self { walks: self.walks + u8::from(walks), ..self }
    }
}

impl Journey {
    /// There is at least one leg, and the first and last are at the two stations or linked to them.
    pub fn new(network: &Network, [origin, destination]: [StationId; 2], legs: Vec<Leg>) -> Self {
        let (first, last) = (legs[0], legs[legs.len() - 1]);
        let there = network.links.walk_to(origin, first.platforms(network)[0]).unwrap_or_default();
        let on = network.links.walk_from(last.platforms(network)[1], destination).unwrap_or_default();
        Self { origin, destination, legs, departure: first.departure - there, arrival: last.arrival + on }
    }

    /// `None` unless the two stations are linked.
    pub fn on_foot(
        network: &Network,
        [origin, destination]: [StationId; 2],
        departure: Time,
    ) -> Option<Self> {
        let arrival = departure + network.links.between(origin, destination)?;
        Some(Self { origin, destination, legs: Vec::new(), departure, arrival })
    }

    /// From the origin, and so before any walk.
    pub fn departure(&self) -> Time {
        self.departure
    }

    pub fn arrival(&self) -> Time {
        self.arrival
    }

    /// To the first train, or with none, all the way.
    pub fn first_walk(&self, network: &Network) -> Option<Walk> {
        let (to, arrival) = self.legs.first().map_or((self.destination, self.arrival), |leg| {
            (network.call(leg.trip, leg.board).station, leg.departure)
        });
        (to != self.origin).then_some(Walk { from: self.origin, to, departure: self.departure, arrival })
    }

    /// From the last train.
    pub fn last_walk(&self, network: &Network) -> Option<Walk> {
        let leg = self.legs.last()?;
        let from = network.call(leg.trip, leg.alight).station;
        let walk = Walk { from, to: self.destination, departure: leg.arrival, arrival: self.arrival };
        (from != self.destination).then_some(walk)
    }

    pub fn walks(&self, network: &Network) -> impl Iterator<Item = Walk> + use<> {
        [self.first_walk(network), self.last_walk(network)].into_iter().flatten()
    }

    /// The legs from each boarding to getting off.
    pub fn rides(&self) -> impl Iterator<Item = &[Leg]> {
        self.legs.chunk_by(|_, next| next.stays_aboard)
    }

    pub fn changes(&self) -> usize {
        self.rides().count().saturating_sub(1)
    }

    pub fn effort(&self, network: &Network) -> Effort {
        let stays = self.legs.iter().filter(|leg| leg.stays_aboard).count();
        Effort {
            changes: self.changes().try_into().unwrap_or(u16::MAX),
            stays: stays.try_into().unwrap_or(u8::MAX),
            walks: self.walks(network).count() as u8,
        }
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
        let mut lines: Vec<&str> =
            self.legs.iter().map(|leg| network.lines[network.line_of(leg.trip)].name.as_str()).collect();
        lines.dedup();
        let way = if lines.is_empty() { "the walk".to_string() } else { lines.join(" and ") };
        format!("{way}, {} to {}", self.departure.brief(), self.arrival.brief())
    }

    pub fn stages(&self, network: &Network) -> Vec<Stage> {
        let mut stages = Vec::from_iter(self.first_walk(network).map(Stage::Walk));
        for (at, &leg) in self.legs.iter().enumerate() {
            if let Some(before) = at.checked_sub(1) {
                stages.push(Stage::Between(self.legs[before].describe_way_to(network, &leg)));
            }
            stages.push(Stage::Ride(leg));
        }
        stages.extend(self.last_walk(network).map(Stage::Walk));
        stages
    }

    /// Each leg's line and the stations that it passes.
    pub fn way(&self, network: &Network) -> Vec<(LineId, Vec<StationId>)> {
        let stations = |leg: &Leg| leg.calls(network).iter().map(|call| call.station).collect();
        self.legs.iter().map(|leg| (network.line_of(leg.trip), stations(leg))).collect()
    }
}

impl Walk {
    pub fn takes(self) -> Duration {
        self.arrival - self.departure
    }

    /// `22:57 Bank to 23:01 Monument`.
    pub fn describe(self, network: &Network) -> String {
        let [from, to] = [self.from, self.to].map(|station| network.station_name(station));
        format!("{} {from} to {} {to}", self.departure.brief(), self.arrival.brief())
    }
}

impl Leg {
    /// From boarding to alighting, both included.
    pub fn calls<'a>(&self, network: &'a Network) -> &'a [PatternCall] {
        &(*network.pattern_of(self.trip).calls)[self.board.index()..=self.alight.index()]
    }

    /// Where it begins and ends.
    pub fn platforms(&self, network: &Network) -> [PlatformId; 2] {
        [self.board, self.alight].map(|call| network.call(self.trip, call).platform)
    }

    pub fn connection_to(&self, next: &Self) -> KeptConnection {
        KeptConnection {
            from: TripCall::new(self.trip, self.alight),
            to: TripCall::new(next.trip, next.board),
        }
    }

    /// The walk from this leg to the next.
    pub fn walk_to(&self, network: &Network, next: &Self) -> Duration {
        let walk = network.walk(self.platforms(network)[1], next.platforms(network)[0]);
        walk.filter(|_| !next.stays_aboard).unwrap_or_default()
    }

    fn describe_way_to(&self, network: &Network, next: &Self) -> String {
        if next.stays_aboard {
            return "Stay aboard: the train runs on".to_string();
        }
        let walk = self.walk_to(network, next);
        let change = if walk == Duration::ZERO { "No walk".to_string() } else { format!("Walk {walk}") };
        format!("{change}, with {} to spare", next.departure - self.arrival - walk)
    }

    /// `22:57 Changlingpi to 23:01 Shenzhen North`.
    pub fn describe(&self, network: &Network) -> String {
        let (from, to) = (network.name_at(self.trip, self.board), network.name_at(self.trip, self.alight));
        format!("{} {from} to {} {to}", self.departure.brief(), self.arrival.brief())
    }
}
