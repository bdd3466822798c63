//! A journey's generalised cost, part by part.

use super::services::Services;
use super::tariff::Fare;
use crate::access::{Journey, Walk};
use crate::model::fares::in_decimals;
use crate::model::{
    Costs, Duration, Link, Network, PatternCall, StationFinder, StationId, Time, Weight, Zone, ZoneLink,
    fold_name,
};

/// Where a journey starts or ends: a station, or a zone with links to some.
#[derive(Clone, Debug, PartialEq)]
pub struct End {
    pub name: String,
    pub(super) links: Vec<ZoneLink<StationId>>,
}

impl End {
    pub fn station(network: &Network, station: StationId) -> Self {
        Self {
            name: network.station_name(station).to_string(),
            links: vec![ZoneLink { station, time: Duration::ZERO, period: None }],
        }
    }

    /// `None` if all its stations have been removed.
    pub fn zone(network: &Network, zone: &Zone) -> Option<Self> {
        let finder = StationFinder::new(network);
        let links: Vec<_> = zone
            .links
            .iter()
            .filter_map(|link| {
                Some(ZoneLink {
                    station: finder.find(&link.station).ok()?,
                    time: link.time,
                    period: link.period,
                })
            })
            .collect();
        (!links.is_empty()).then(|| Self { name: zone.name.clone(), links })
    }

    pub fn find(network: &Network, zones: &[Zone], text: &str) -> Result<Self, String> {
        let zone = zones
            .iter()
            .find(|zone| fold_name(&zone.name) == fold_name(text))
            .and_then(|zone| Self::zone(network, zone));
        zone.map_or_else(
            || StationFinder::new(network).find(text).map(|station| Self::station(network, station)),
            Ok,
        )
    }

    /// A zone's first.
    pub fn main_station(&self) -> StationId {
        self.links[0].station
    }

    pub(super) fn stations(&self) -> Vec<StationId> {
        let mut stations: Vec<StationId> = self.links.iter().map(|link| link.station).collect();
        stations.sort_unstable();
        stations.dedup();
        stations
    }

    /// For someone who starts along it at `time`.
    pub(super) fn link(&self, station: StationId, time: Time) -> Option<Duration> {
        self.links
            .iter()
            .find(|link| link.station == station && link.period.is_none_or(|period| period.contains(time)))
            .map(|link| link.time)
    }

    /// The ways to end a journey here for someone whose train calls at `place` at `time`.
    pub(super) fn exits<'a>(
        &'a self,
        network: &'a Network,
        place: PatternCall,
        time: Time,
    ) -> impl Iterator<Item = Exit> + 'a {
        let links = network.links.destinations(place.platform).iter().filter(move |_| place.alights);
        links.filter_map(move |&Link { station, walk }| {
            Some(Exit { station, walk, link: self.link(station, time + walk)? })
        })
    }
}

/// From the last train: a walk to one of the end's stations, and the link from there.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    pub station: StationId,
    pub walk: Duration,
    pub link: Duration,
}

impl Exit {
    pub fn cost(self, costs: &Costs) -> f64 {
        costs.weigh(Weight::Walk, self.walk) + costs.weigh(Weight::Link, self.link)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Breakdown {
    pub leaves_home: Time,
    pub running: Duration,
    pub standing: Duration,
    pub walking: Duration,
    pub waiting: Duration,
    pub at_home: Duration,
    pub on_links: Duration,
    pub changes: usize,
    pub fare: Option<Fare>,
}

pub struct CostPart {
    pub name: &'static str,
    pub amount: f64,
    pub weight: f64,
    /// Money is divided by its weight, which is what a minute is worth.
    pub is_money: bool,
}

impl CostPart {
    pub fn describe_amount(&self, network: &Network) -> String {
        if self.is_money {
            in_decimals(self.amount, &network.fares.currency)
        } else {
            format!("{:.1}", self.amount)
        }
    }

    pub fn cost(&self) -> f64 {
        if self.is_money { self.amount / self.weight } else { self.amount * self.weight }
    }
}

impl Breakdown {
    /// As in the paper's tables.
    pub fn parts(&self, costs: &Costs) -> [CostPart; 8] {
        [
            ("Running", self.running.as_minutes(), Weight::Ride),
            ("Standing at stations", self.standing.as_minutes(), Weight::Ride),
            ("Walking", self.walking.as_minutes(), Weight::Walk),
            ("Waiting on platforms", self.waiting.as_minutes(), Weight::Wait),
            ("Waiting at home", self.at_home.as_minutes(), Weight::Home),
            ("Zone links", self.on_links.as_minutes(), Weight::Link),
            ("Changes", self.changes as f64, Weight::Change),
            ("Fare", self.fare.unwrap_or_default().price, Weight::ValueOfTime),
        ]
        .map(|(name, amount, kind)| CostPart {
            name,
            amount,
            weight: costs.of(kind),
            is_money: kind == Weight::ValueOfTime,
        })
    }

    pub fn total(&self, costs: &Costs) -> f64 {
        self.parts(costs).iter().map(CostPart::cost).sum()
    }
}

impl Services {
    /// For a passenger who is ready at `at`, and leaves home at `leaves_home`. `None` if a link is closed then.
    pub(super) fn breakdown(
        &self,
        journey: &Journey,
        [from, to]: [&End; 2],
        [at, leaves_home]: [Time; 2],
    ) -> Option<Breakdown> {
        let (network, legs) = (&*self.network, &journey.legs);
        let there = from.link(journey.origin, leaves_home)?;
        let on = to.link(journey.destination, journey.arrival())?;
        let mut running = Duration::ZERO;
        for leg in legs {
            let calls = &network.trips[leg.trip].calls;
            running += calls
                .ids()
                .filter(|call| (leg.board..leg.alight).contains(call))
                .map(|call| calls[call.next()].arrival - calls[call].departure)
                .sum();
        }
        let aboard: Duration =
            journey.rides().map(|ride| ride[ride.len() - 1].arrival - ride[0].departure).sum();
        let changing = legs.windows(2).map(|pair| pair[0].walk_to(network, &pair[1]));
        let walking: Duration = changing.chain(journey.walks(network).map(Walk::takes)).sum();
        Some(Breakdown {
            leaves_home,
            running,
            standing: aboard - running,
            walking,
            waiting: journey.arrival() - leaves_home - there - aboard - walking,
            at_home: leaves_home - at,
            on_links: there + on,
            changes: journey.changes(),
            fare: self.tariff.fare(network, legs),
        })
    }
}
