//! One question about a pair of stations, and its answer in a form that both front ends show.

use super::cheapest::PathQuery;
use super::cost::{Breakdown, End};
use super::range_query::RangeQuery;
use super::ranking::Ranking;
use super::services::Services;
use super::tariff::Fare;
use super::ways::Band;
use crate::access::{Failure, Journey, LabelSetting};
use crate::model::{Costs, Duration, Network, Time, ZoneLink, count_of};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum QueryKind {
    #[default]
    LastWays,
    /// The one earliest arrival, by any journey.
    Quickest,
    Earliest,
    /// The same without the filter.
    EveryEarliest,
    Best,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub kind: QueryKind,
    /// Only the best path uses a zone's links; the others use its first station.
    pub ends: [End; 2],
    pub at: Time,
    /// The last departure of the earliest arrivals.
    pub until: Option<Time>,
    /// The latest arrival of the best path.
    pub arrive_by: Option<Time>,
    pub count: usize,
    pub costs: Costs,
    /// The patience of the costs holds even with no choice of when to leave home.
    pub is_patience_stated: bool,
}

#[derive(Clone, Debug)]
pub struct FoundJourney {
    pub journey: Journey,
    pub fare: Option<Fare>,
    /// Of a last way home, with an average wait at each boarding.
    pub usual_time: Option<Duration>,
    pub breakdown: Option<Breakdown>,
}

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub journeys: Vec<FoundJourney>,
    /// Why there are none, or what else the planner should know.
    pub notes: Vec<String>,
    /// With no journey, when the last one left.
    pub last_departure: Option<Time>,
}

impl Query {
    pub const MOST_JOURNEYS: usize = 1000;

    pub(super) fn path_query(&self) -> PathQuery<'_> {
        PathQuery {
            ends: self.ends.each_ref(),
            at: self.at,
            arrive_by: self.arrive_by.unwrap_or(Time::END),
            costs: &self.costs,
            patience: (self.is_patience_stated || self.costs.leave_within > Duration::ZERO)
                .then_some(self.costs.patience),
        }
    }
}

impl FoundJourney {
    /// `Until 22:57`, `22:57 to 23:40`, or `Cost 626.2`.
    pub fn title(&self, costs: &Costs) -> String {
        let (departure, arrival) = (self.journey.departure().brief(), self.journey.arrival().brief());
        match (self.usual_time, self.breakdown) {
            (Some(_), _) if self.journey.legs.is_empty() => "At any time".to_string(),
            (Some(time), _) => format!("Until {departure}, usually {}", in_minutes(time)),
            (_, Some(breakdown)) => format!("Cost {:.1}", breakdown.total(costs)),
            _ => format!("{departure} to {arrival}"),
        }
    }

    pub fn summary(&self, network: &Network) -> String {
        let (journey, home) =
            (&self.journey, self.breakdown.filter(|parts| parts.at_home + parts.on_links > Duration::ZERO));
        let minutes = format!(
            "{}{}",
            if self.usual_time.is_some() && !journey.legs.is_empty() { "the last takes " } else { "" },
            in_minutes(journey.arrival() - journey.departure())
        );
        let parts = [
            Some(minutes),
            Some(if journey.legs.is_empty() {
                "on foot".to_string()
            } else {
                count_of(journey.changes(), "change")
            }),
            self.fare.filter(|_| !journey.legs.is_empty()).map(|fare| fare.describe(network)),
            home.map(|parts| format!("leave home at {}", parts.leaves_home.brief())),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

fn in_minutes(time: Duration) -> String {
    count_of(time.as_minutes().round_ties_even() as usize, "minute")
}

impl Services {
    pub fn answer(&self, query: &Query) -> Answer {
        let [origin, destination] = query.ends.each_ref().map(End::main_station);
        let range = RangeQuery { origin, destination, at: query.at, until: query.until.unwrap_or(Time::END) };
        let plain = |journey: Journey| FoundJourney {
            fare: self.tariff.fare(&self.network, &journey.legs),
            journey,
            usual_time: None,
            breakdown: None,
        };
        let (mut notes, mut is_complete) = (Vec::new(), true);
        let journeys: Vec<FoundJourney> = match query.kind {
            _ if query.ends[0].stations() == query.ends[1].stations() => {
                return Answer {
                    notes: vec!["The origin is also the destination.".to_string()],
                    ..Answer::default()
                };
            }
            QueryKind::LastWays => {
                let mut bands = self.last_ways(origin, destination);
                // Ways that differ only in their platforms are one way to a passenger.
                bands.dedup_by(|later, earlier| {
                    let is_same = later.journey.way(&self.network) == earlier.journey.way(&self.network);
                    if is_same {
                        std::mem::swap(later, earlier);
                    }
                    is_same
                });
                let found =
                    |band: Band| FoundJourney { usual_time: Some(band.usual_time), ..plain(band.journey) };
                bands.into_iter().map(found).collect()
            }
            QueryKind::Quickest => {
                let by_train = Vec::from_iter(self.earliest(origin, destination, query.at));
                self.with_walk(range, by_train, 1).into_iter().map(plain).collect()
            }
            QueryKind::EveryEarliest => {
                let by_train = Ranking::time_dependent(self).earliest(range, query.count);
                self.with_walk(range, by_train, query.count).into_iter().map(plain).collect()
            }
            QueryKind::Earliest => {
                let mut journeys;
                (journeys, is_complete) = self.distinct(range, query.count);
                if let Some(walk) = self.network.links.between(origin, destination) {
                    journeys.retain(|journey| journey.arrival() - journey.departure() < walk);
                }
                journeys = self.with_walk(range, journeys, query.count);
                match (self.earliest_in(range), journeys.first()) {
                    (Some(any), None) => {
                        notes.push("No journey in the window passes the filter, so this is the earliest of any kind.".to_string());
                        journeys.push(any);
                    }
                    (Some(any), Some(first)) if any.arrival() < first.arrival() => {
                        notes.push(format!(
                            "A journey that the filter drops, such as one that doubles back, arrives at {}.",
                            any.arrival().brief()
                        ));
                    }
                    _ => {}
                }
                journeys.into_iter().map(plain).collect()
            }
            QueryKind::Best => {
                let found;
                (found, is_complete) = self.cheapest(query.path_query(), query.count);
                found
                    .into_iter()
                    .map(|(journey, breakdown)| FoundJourney { breakdown: Some(breakdown), ..plain(journey) })
                    .collect()
            }
        };
        let unpriced = journeys.iter().filter(|found| found.fare.is_some_and(|fare| fare.is_assumed));
        let unpriced = unpriced.map(|found| &found.journey);
        notes.extend(self.tariff.why_unpriced(&self.network, unpriced, query.kind == QueryKind::Best));
        if !is_complete {
            notes.push("The search reached its limit, so there may be other journeys.".to_string());
        }
        if journeys.is_empty() {
            self.why_none(query, notes)
        } else {
            Answer { journeys, notes, last_departure: None }
        }
    }

    /// Puts the walk between two linked stations among journeys that are in order of arrival.
    fn with_walk(&self, range: RangeQuery, mut journeys: Vec<Journey>, count: usize) -> Vec<Journey> {
        if let Some(walk) = Journey::on_foot(&self.network, [range.origin, range.destination], range.at) {
            journeys.insert(journeys.partition_point(|journey| journey.arrival() < walk.arrival()), walk);
            journeys.truncate(count);
        }
        journeys
    }

    fn why_none(&self, query: &Query, mut notes: Vec<String>) -> Answer {
        let search = LabelSetting::new(&self.network, &self.plan);
        let last_journeys =
            query.ends[1].links.iter().flat_map(|&ZoneLink { station: destination, .. }| {
                let labels = search.towards(destination);
                query.ends[0].links.iter().filter_map(move |&ZoneLink { station: origin, .. }| {
                    Some(([origin, destination], labels.journey(origin)?))
                })
            });
        let (ends, last) = last_journeys.max_by_key(|(_, last)| last.departure()).unzip();
        let [origin, destination] = ends.unwrap_or(query.ends.each_ref().map(End::main_station));
        let by_train = Vec::from_iter(self.earliest(origin, destination, query.at));
        let range = RangeQuery { origin, destination, at: query.at, until: Time::END };
        notes.push(match (&last, self.with_walk(range, by_train, 1).pop()) {
            (None, _) => {
                format!("No journey leads from {} to {} at any time.", query.ends[0].name, query.ends[1].name)
            }
            (Some(last), None) => {
                let failure = Failure::of(&self.network, &self.plan, last, query.at)
                    .map(|failure| format!(" {}.", failure.describe(&self.network)));
                format!(
                    "The last journey left at {}, {} before {}.{}",
                    last.departure().brief(),
                    query.at - last.departure(),
                    query.at.brief(),
                    failure.unwrap_or_default()
                )
            }
            (Some(_), Some(next)) => format!(
                "No journey keeps to these limits. The quickest leaves at {} and arrives at {}, with {}.",
                next.departure().brief(),
                next.arrival().brief(),
                count_of(next.changes(), "change"),
            ),
        });
        Answer { journeys: Vec::new(), notes, last_departure: last.map(|last| last.departure()) }
    }
}
