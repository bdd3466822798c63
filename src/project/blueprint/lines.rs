//! Lines as a person writes them, and the trips that they stand for.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::fault::{Fault, Locate};
use super::values::{Clock, Hex, Seconds, Way, is_default};
use crate::model::{
    Call, Duration, Route, RouteId, StationFinder, StationId, Stop, Time, Timetable, Trip, TripCounter,
};

const METRO: u16 = 1;

/// A further entry with the same id is a branch of the line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WrittenLine {
    pub id: String,
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub colour: Option<Hex>,
    pub stations: Vec<String>,
    /// One running time for each hop.
    pub run: Vec<Seconds>,
    /// In the order of travel, where the way back differs.
    #[serde(skip_serializing_if = "is_default")]
    pub run_back: Option<Vec<Seconds>>,
    pub dwell: Seconds,
    #[serde(skip_serializing_if = "is_default")]
    pub dwell_at: BTreeMap<String, Seconds>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub headways: Vec<Band>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub trips: Vec<WrittenTrip>,
}

/// Trains at `first`, at `last` and evenly between; both ways unless one is given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Band {
    pub first: Clock,
    pub last: Clock,
    pub every: Seconds,
    #[serde(default, skip_serializing_if = "is_default")]
    pub way: Option<Way>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WrittenTrip {
    #[serde(skip_serializing_if = "is_default")]
    pub id: Option<String>,
    pub way: Way,
    #[serde(skip_serializing_if = "is_default")]
    pub departs: Option<Clock>,
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<String>,
    /// Station, arrival and departure, in place of `departs`, `from` and `to`.
    #[serde(skip_serializing_if = "is_default")]
    pub calls: Vec<(String, Clock, Clock)>,
    #[serde(skip_serializing_if = "is_default")]
    pub block: Option<String>,
}

type Timed = Vec<(StationId, Time, Time)>;

pub fn add_lines(lines: &[WrittenLine], timetable: &mut Timetable) -> Result<(), Fault> {
    let finder = StationFinder::new(timetable);
    let (mut trips, mut tally) = (Vec::new(), TripCounter::default());
    for (at, line) in lines.iter().enumerate() {
        let branch = lines[..at].iter().filter(|other| other.id == line.id).count();
        trips.push(
            line.timed_trips(&finder, branch, &mut tally)
                .within(format_args!("the line with id \"{}\"", line.id))?,
        );
    }
    let mut stops = FxHashMap::default();
    for (line, trips) in lines.iter().zip(trips) {
        let route = line.route(timetable);
        for (written, id, timed) in trips {
            let side = written.way.side();
            let calls = timed.into_iter().zip(1..).map(|((station, arrival, departure), sequence)| {
                let stop = *stops.entry((station, route, side)).or_insert_with(|| {
                    let id = written_stop_id(&timetable.stations[station].id, &line.id, side);
                    timetable.stops.push(Stop::new(id, station))
                });
                Call { stop, arrival, departure, sequence, pickup: true, drop_off: true }
            });
            let calls = calls.collect();
            timetable.trips.push(Trip {
                id,
                template: None,
                route,
                stated_direction: Some(side),
                block: written.block,
                calls,
            });
        }
    }
    Ok(())
}

pub(super) fn written_stop_id(station: &str, line: &str, side: u8) -> String {
    format!("{station}:{line}:{side}")
}

impl WrittenLine {
    fn route(&self, timetable: &mut Timetable) -> RouteId {
        timetable.routes.find(|route| route.id == self.id).unwrap_or_else(|| {
            timetable.routes.push(Route {
                id: self.id.clone(),
                short_name: if self.name.is_empty() { &self.id } else { &self.name }.clone(),
                long_name: String::new(),
                colour: self.colour.map(|hex| hex.0),
                mode: METRO,
                is_line: true,
            })
        })
    }

    fn timed_trips(
        &self,
        finder: &StationFinder<'_>,
        branch: usize,
        tally: &mut TripCounter,
    ) -> Result<Vec<(WrittenTrip, String, Timed)>, String> {
        if self.id.is_empty() {
            return Err("a line needs an id".to_string());
        }
        let mut written = Vec::new();
        for way in Way::BOTH {
            let mut departures = BTreeSet::new();
            for band in self.headways.iter().filter(|band| band.way.is_none_or(|own| own == way)) {
                tally.add(band.departures()?.count(), self.stations.len())?;
                departures.extend(band.departures()?);
            }
            written.extend(departures.into_iter().map(|time| WrittenTrip {
                way,
                departs: Some(Clock(time)),
                ..WrittenTrip::default()
            }));
        }
        for trip in &self.trips {
            tally.add(1, trip.calls.len().max(self.stations.len()))?;
        }
        written.extend(self.trips.iter().cloned());
        if written.is_empty() {
            return Err("it has no trains; give it headways or trips".to_string());
        }
        let line = if branch == 0 { self.id.clone() } else { format!("{}.{branch}", self.id) };
        let complete = |trip: WrittenTrip| {
            let timed = self.time(&trip, finder)?;
            let clock = timed[0].2.brief().replace(':', "");
            let ends: String =
                [&trip.from, &trip.to].into_iter().flatten().map(|end| format!("-{end}")).collect();
            let id = trip.id.clone().unwrap_or_else(|| format!("{line}-{}-{clock}{ends}", trip.way.side()));
            Ok((trip, id, timed))
        };
        written.into_iter().map(complete).collect()
    }

    fn time(&self, trip: &WrittenTrip, finder: &StationFinder<'_>) -> Result<Timed, String> {
        let departs = match (trip.departs, trip.calls.len()) {
            (Some(departs), 0) => departs.0,
            (None, 2..) if trip.from.is_none() && trip.to.is_none() => {
                let clocks: Vec<Time> = trip.calls.iter().flat_map(|call| [call.1.0, call.2.0]).collect();
                if let Some(pair) = clocks.windows(2).find(|pair| pair[1] < pair[0]) {
                    return Err(format!("a trip's time runs backwards, from {} to {}", pair[0], pair[1]));
                }
                return trip
                    .calls
                    .iter()
                    .map(|(station, arrival, departure)| Ok((finder.find(station)?, arrival.0, departure.0)))
                    .collect();
            }
            _ => return Err(
                "a trip needs either `departs` (with `from` and `to` if it is short) or two or more `calls`"
                    .to_string(),
            ),
        };
        let mut stations =
            self.stations.iter().map(|station| finder.find(station)).collect::<Result<Vec<_>, _>>()?;
        let mut run = self.run.clone();
        if trip.way == Way::Backward {
            stations.reverse();
            run = self.run_back.clone().unwrap_or_else(|| run.into_iter().rev().collect());
        }
        if stations.len() < 2 {
            return Err("a line needs at least two stations".to_string());
        }
        if run.len() + 1 != stations.len() {
            return Err(format!(
                "{} stations need one running time for each hop between them, but there are {}",
                stations.len(),
                run.len()
            ));
        }
        let position = |name: &String, after: usize| {
            let station = finder.find(name)?;
            (after..stations.len())
                .find(|&at| stations[at] == station)
                .ok_or_else(|| format!("a trip going {:?} does not reach \"{name}\"", trip.way))
        };
        let first = trip.from.as_ref().map_or(Ok(0), |name| position(name, 0))?;
        let last = trip.to.as_ref().map_or(Ok(stations.len() - 1), |name| position(name, first + 1))?;
        if first == last {
            return Err(format!("the trip at {departs} starts where the line ends; is its `way` right?"));
        }
        let dwells = self.dwell_at.iter().map(|(name, dwell)| Ok((finder.find(name)?, dwell.0)));
        let dwells: FxHashMap<StationId, Duration> = dwells.collect::<Result<_, String>>()?;
        let mut timed = vec![(stations[first], departs, departs)];
        for at in first + 1..=last {
            let arrival = timed[timed.len() - 1].2 + run[at - 1].0;
            let dwell = if at == last {
                Duration::ZERO
            } else {
                dwells.get(&stations[at]).copied().unwrap_or(self.dwell.0)
            };
            if !(arrival + dwell).is_valid() {
                return Err(format!("the trip at {departs} runs for weeks; are its times in seconds?"));
            }
            timed.push((stations[at], arrival, arrival + dwell));
        }
        Ok(timed)
    }
}

impl Band {
    pub const CLOSEST: Duration = Duration::from_seconds(30);

    fn departures(&self) -> Result<impl Iterator<Item = Time> + use<>, String> {
        let (first, last, every) = (self.first.0, self.last.0, self.every.0);
        let band = format!("the headways from {} to {}", first.brief(), last.brief());
        if every < Self::CLOSEST {
            return Err(format!(
                "{band} are {} seconds apart; `every` is in seconds, and at least 30",
                every.seconds()
            ));
        }
        let count = (last - first).steps_of(every);
        if count < 0 {
            return Err(format!("{band} end before they start"));
        }
        if first + every * count != last {
            return Err(format!(
                "{band} do not fit every {} seconds; start them at {}",
                every.seconds(),
                (last - every * count).brief()
            ));
        }
        Ok((0..=count).map(move |step| first + every * step))
    }
}
