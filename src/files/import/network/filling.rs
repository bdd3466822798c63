//! Makes a day's trains from first and last departures.
//!
//! The published trains are kept exactly. A last train that breaks off at a jump runs on, or starts sooner, where
//! that leaves every last departure as it is. Each is then repeated backwards at the headway.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::placed::{Dated, Running};
use super::published::{Chain, Track, times_of};
use crate::files::import::sheet::{Edge, Hop, Published, Sheet, SheetId, Spot, Train, TrainCall};
use crate::files::io::{Error, Result};
use crate::files::table::DayKind;
use crate::model::{Duration, IdVec, Station, StationId, Time, TripCounter};
use crate::project::{FileProblem, SheetProblem};

/// For a table that gives no first train.
const ASSUMED_OPENING: Time = Time::at(6, 0);
/// The least between a train's unpublished part and another train.
const CLEARANCE: Duration = Duration::minutes(2);

pub struct Filling<'a> {
    pub line: &'a str,
    pub headway: Duration,
    pub sheets: &'a IdVec<SheetId, Sheet>,
    pub stations: &'a IdVec<StationId, Station>,
}

/// One kind of day.
struct Day {
    track: Track,
    /// From a hop's departure to the next one's, as the last train runs.
    steps: BTreeMap<Hop, Duration>,
    first: BTreeMap<Hop, Time>,
    last: BTreeMap<Hop, Time>,
}

impl Filling<'_> {
    pub fn trains(
        &self,
        tables: &[Dated],
        counter: &mut TripCounter,
        problems: &mut Vec<FileProblem>,
    ) -> Result<Vec<Running>> {
        let mut tables = Vec::from_iter(tables.iter().filter(|dated| !dated.table.departures.is_empty()));
        tables.sort_by_key(|dated| dated.days.days().count());
        // Days that the same tables cover have the same trains.
        let covering = |day| Vec::from_iter((0..tables.len()).filter(|&at| tables[at].days.covers(day)));
        let kinds = DayKind::grouped_by(covering);
        let mut running = Vec::new();
        for (covering, days) in kinds.into_iter().rev() {
            let Some(&nearest) = covering.first() else { continue };
            let sheet = &self.sheets[tables[nearest].sheet];
            let mut report = |problem| problems.push(sheet.problem(None, problem));
            let (departures, count) = most_specific(covering.iter().map(|&at| tables[at]));
            if count > 0 {
                report(SheetProblem::Borrowed { line: self.line.to_string(), days: days.to_string(), count });
            }
            let trains = self
                .of_one_day(&departures, counter, &mut report)
                .map_err(|cause| Error::new(sheet.path.display(), cause))?;
            running.extend(trains.into_iter().map(|train| Running {
                sheet: tables[nearest].sheet,
                train,
                days,
            }));
        }
        Ok(running)
    }

    fn of_one_day(
        &self,
        departures: &[Published],
        counter: &mut TripCounter,
        report: &mut impl FnMut(SheetProblem),
    ) -> Result<Vec<Train>, String> {
        let track = Track::of(departures);
        let [first, last] = [Edge::First, Edge::Last].map(|edge| times_of(departures, edge));
        let [firsts, mut lasts] = [&first, &last].map(|times| track.chains(times));
        let steps =
            lasts.iter().flat_map(|chain| chain.windows(2)).map(|pair| (pair[0].0, pair[1].1 - pair[0].1));
        let arrivals = departures.iter().filter_map(|own| Some((own.hop, own.running?)));
        let mut day = Day {
            steps: arrivals.chain(steps).collect(),
            first: first.iter().filter_map(|(&hop, times)| Some((hop, *times.first()?))).collect(),
            last: last.iter().filter_map(|(&hop, times)| Some((hop, *times.last()?))).collect(),
            track,
        };
        let published = lasts.len();
        let unpublished = day.stand_ins();
        if !unpublished.is_empty() {
            let from = BTreeSet::from_iter(unpublished.iter().flatten().map(|(hop, _)| hop[0]));
            let stations = from.into_iter().map(|id| self.stations[id].name.clone()).collect();
            report(SheetProblem::NoLastTrain { line: self.line.to_string(), stations });
        }
        day.last.extend(unpublished.iter().flatten().copied());
        lasts.extend(unpublished);
        day.run_through_jumps(&mut lasts);

        let mut trains = Vec::new();
        let mut add = |chain: &[(Hop, Time)], is_generated: bool| {
            counter.add(1, chain.len() + 1)?;
            trains.push(day.train(chain, is_generated));
            Ok::<(), String>(())
        };
        // Where a hop has one train all day, it is the first and the last.
        for chain in firsts.iter().filter(|chain| !lasts.contains(chain)) {
            add(chain, false)?;
        }
        for (at, chain) in lasts.iter().enumerate() {
            add(chain, at >= published)?;
        }
        day.fill(&lasts, self.headway, |chain| add(chain, true))?;
        trains.sort_by_key(Train::start);
        Ok(trains)
    }
}

/// Each hop's departures from the first table that has any, and how many the first table's days lack.
fn most_specific<'a>(tables: impl Iterator<Item = &'a Dated>) -> (Vec<Published>, usize) {
    let (mut departures, mut sources, mut nearest, mut borrowed) = (Vec::new(), BTreeMap::new(), None, 0);
    for dated in tables {
        let nearest = *nearest.get_or_insert(dated.days);
        for own in &dated.table.departures {
            if *sources.entry((own.hop, own.edge)).or_insert(dated.days) == dated.days {
                departures.push(*own);
                // A table of later last trains alone lacks no first ones.
                borrowed += usize::from(dated.days != nearest && own.edge == Edge::Last);
            }
        }
    }
    (departures, borrowed)
}

impl Day {
    fn step(&self, hop: Hop) -> Duration {
        self.steps.get(&hop).copied().unwrap_or_else(|| self.track.running(hop))
    }

    /// Last trains for the hops that have none, which end with the line's earliest last departure.
    fn stand_ins(&self) -> Vec<Chain> {
        let Some(&close) = self.last.values().min() else { return Vec::new() };
        let successors = self.track.plain_successors();
        let mut lacking =
            BTreeSet::from_iter(self.track.hops.iter().copied().filter(|hop| !self.last.contains_key(hop)));
        let reached = BTreeSet::from_iter(lacking.iter().filter_map(|hop| successors.get(hop).copied()));
        let mut starts = Vec::from_iter(lacking.iter().copied());
        starts.sort_by_key(|hop| reached.contains(hop));
        let chain = |start: Hop| {
            let hops = std::iter::successors(Some(start), |hop| successors.get(hop).copied());
            let hops = Vec::from_iter(hops.take_while(|hop| lacking.remove(hop)));
            let mut time = close + self.step(*hops.last()?);
            let mut chain = Vec::from_iter(hops.into_iter().rev().map(|hop| {
                time = time - self.step(hop);
                (hop, time)
            }));
            chain.reverse();
            Some(chain)
        };
        starts.into_iter().filter_map(chain).collect()
    }

    fn run_through_jumps(&self, lasts: &mut [Chain]) {
        let successors = self.track.plain_successors();
        let predecessors: BTreeMap<Hop, Hop> = successors.iter().map(|(&hop, &next)| (next, hop)).collect();
        let mut taken = BTreeSet::from_iter(lasts.iter().flatten().copied());
        for chain in lasts {
            let mut hops = BTreeSet::from_iter(chain.iter().map(|own| own.0));
            let mut claim = |(hop, time): (Hop, Time)| {
                let is_open = self.last.get(&hop).is_some_and(|&last| time < last)
                    && self.first.get(&hop).is_none_or(|&first| first < time);
                let is_near = |&(_, other): &(Hop, Time)| (other - time).abs() < CLEARANCE;
                let is_clear = !taken.range((hop, time - CLEARANCE)..=(hop, time + CLEARANCE)).any(is_near);
                is_open && is_clear && hops.insert(hop) && taken.insert((hop, time))
            };
            let after = |&(hop, time): &(Hop, Time)| Some((*successors.get(&hop)?, time + self.step(hop)));
            let before = |&(hop, time): &(Hop, Time)| {
                predecessors.get(&hop).map(|&earlier| (earlier, time - self.step(earlier)))
            };
            let onward =
                std::iter::successors(chain.last().and_then(after), after).take_while(|&own| claim(own));
            chain.extend(Vec::from_iter(onward));
            let mut sooner = Vec::from_iter(
                std::iter::successors(chain.first().and_then(before), before).take_while(|&own| claim(own)),
            );
            sooner.reverse();
            chain.splice(0..0, sooner);
        }
    }

    /// The longest last trains are repeated back to the first departures, and shorter ones back to those.
    fn fill(
        &self,
        lasts: &[Chain],
        headway: Duration,
        mut add: impl FnMut(&[(Hop, Time)]) -> Result<(), String>,
    ) -> Result<(), String> {
        let half = Duration::from_seconds(headway.seconds() / 2);
        let opening = self.first.values().min().copied().unwrap_or(ASSUMED_OPENING - half);
        let mut served_until: BTreeMap<Hop, Time> = self
            .track
            .hops
            .iter()
            .map(|hop| (*hop, self.first.get(hop).copied().unwrap_or(opening)))
            .collect();
        let taken = BTreeSet::from_iter(lasts.iter().flatten().copied());
        let mut lasts = Vec::from_iter(lasts);
        lasts.sort_by_key(|chain| (Reverse(chain.len()), Reverse(chain[0].1)));
        for last in lasts {
            let is_due = |&(hop, time): &(Hop, Time)| time >= served_until[&hop] + half;
            let is_clear = |&(hop, time): &(Hop, Time)| {
                !taken.range((hop, time - half)..(hop, time + half)).any(|other| other.1 > time - half)
            };
            for count in 1.. {
                let earlier = Vec::from_iter(last.iter().map(|&(hop, time)| (hop, time - headway * count)));
                if !earlier.iter().any(is_due) {
                    break;
                }
                earlier
                    .split(|own| !is_due(own) || !is_clear(own))
                    .filter(|part| !part.is_empty())
                    .try_for_each(&mut add)?;
            }
            for &(hop, time) in last {
                served_until.entry(hop).and_modify(|until| *until = time.max(*until));
            }
        }
        Ok(())
    }

    fn train(&self, chain: &[(Hop, Time)], is_generated: bool) -> Train {
        let end = chain.last().map(|&(hop, time)| (hop[1], time + self.step(hop)));
        let call = |(station, time)| TrainCall {
            spot: Spot { station, platform: None },
            arrival: time,
            departure: time,
            note: None,
        };
        let calls = chain.iter().map(|&(hop, time)| (hop[0], time)).chain(end).map(call).collect();
        Train { number: None, vehicle: None, is_generated, calls }
    }
}
