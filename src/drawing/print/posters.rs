//! Works out the posters of some stations from their last journeys to every other.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::poster::{LineRows, Poster, PosterRow, Until};
use super::poster_stretches::stretches;
use super::poster_trains::{LastTrains, name_run};
use crate::access::{AllNight, Journey, LabelSetting};
use crate::drawing::corridor::Corridor;
use crate::model::{Duration, IdVec, LineId, Network, Plan, StationId, capacity, count_of};

/// A longer run of stations is named by its ends: in a row of the poster, and in the list of all stations.
const MOST_NAMES: usize = 2;
const MOST_NAMES_LISTED: usize = 4;

pub struct Posters<'a> {
    network: &'a Network,
    plan: &'a Plan,
    origins: Vec<StationId>,
    /// To each station, from each of the origins.
    journeys: IdVec<StationId, Vec<Option<Journey>>>,
    all_night: AllNight<'a>,
    branches: IdVec<LineId, Vec<Corridor>>,
}

/// Stations that follow each other along a line.
struct Run {
    stations: Vec<StationId>,
    is_on_a_loop: bool,
}

/// Every station as seen from one origin.
struct Outlook<'a> {
    origin: StationId,
    journeys: IdVec<StationId, Option<&'a Journey>>,
    until: IdVec<StationId, Until>,
}

impl<'a> Posters<'a> {
    /// Of `only` one station, or of all that have trains, in the order of their names.
    pub fn new(network: &'a Network, plan: &'a Plan, only: Option<StationId>) -> Result<Self, String> {
        let all = || network.passenger_stations().filter(|&station| !network.lines_at[station].is_empty());
        let mut origins = only.map_or_else(|| all().collect(), |station| vec![station]);
        capacity::PAIRS_TO_READ
            .allow(origins.len() * network.stations.len())
            .map_err(|cause| format!("{cause}; export one station's poster at a time"))?;
        origins.sort_by_key(|&station| network.station_name(station));
        let search = LabelSetting::new(network, plan);
        let towards = |destination: StationId| {
            let labels = search.towards(destination);
            origins.iter().map(|&origin| labels.journey(origin)).collect()
        };
        let journeys: Vec<_> = Vec::from_iter(network.stations.ids()).into_par_iter().map(towards).collect();
        Ok(Self {
            network: plan.network(network),
            plan,
            origins,
            journeys: journeys.into(),
            all_night: AllNight::new(network, plan),
            branches: network.lines.ids().map(|line| Corridor::of_line(network, line)).collect(),
        })
    }

    pub fn all(&self) -> Vec<Poster> {
        (0..self.origins.len()).into_par_iter().map(|at| self.poster(&self.outlook(at))).collect()
    }

    /// For each poster, the last departure and the way to every single station.
    pub fn station_by_station(&self) -> Vec<Vec<LineRows>> {
        let list = |outlook: Outlook<'_>| {
            let lines = self.lines_from(outlook.origin).into_iter();
            lines.map(|line| self.line(line, self.exact_rows(&outlook, line))).collect()
        };
        (0..self.origins.len()).into_par_iter().map(|at| list(self.outlook(at))).collect()
    }

    fn outlook(&self, at: usize) -> Outlook<'_> {
        let origin = self.origins[at];
        let is_open = self.all_night.reached_from(origin);
        let journeys: IdVec<_, _> = self.journeys.iter().map(|from| from[at].as_ref()).collect();
        let until = |(station, journey): (StationId, &Option<&Journey>)| match journey {
            Some(journey) if journey.legs.is_empty() => Until::Walk,
            _ if is_open[station] => Until::AllNight,
            Some(journey) => Until::Time(journey.departure().floor_to(Duration::minutes(1))),
            None => Until::Never,
        };
        Outlook { origin, until: journeys.entries().map(until).collect(), journeys }
    }

    fn poster(&self, outlook: &Outlook<'_>) -> Poster {
        let (network, origin) = (self.network, outlook.origin);
        let last_trains = LastTrains { network, plan: self.plan, all_night: &self.all_night, origin };
        let mut poster = Poster {
            station: network.stations[origin].name.clone(),
            other_names: network.stations[origin].other_names.clone(),
            trains: Vec::new(),
            onward: Vec::new(),
            open_all_night: Vec::new(),
            out_of_reach: Vec::new(),
        };
        for line in self.lines_from(origin) {
            let (mut trains, mut served) = (Vec::new(), BTreeSet::new());
            for (direction, _) in network.directions.entries().filter(|(_, own)| own.line == line) {
                let (rows, stations) = last_trains.of(direction);
                trains.extend(rows);
                served.extend(stations);
            }
            poster.trains.extend((!trains.is_empty()).then(|| self.line(line, trains)));
            let runs = self.runs(line, origin, &BTreeSet::new());
            let all =
                Vec::from_iter(runs.iter().flat_map(|run| &run.stations).map(|&own| outlook.until[own]));
            match (all.iter().min(), all.iter().max()) {
                (Some(Until::AllNight), _) => poster.open_all_night.push(self.line(line, Vec::new())),
                (_, Some(Until::Never)) => poster.out_of_reach.push(self.line(line, Vec::new())),
                _ => {
                    let rows = self.onward_rows(outlook, line, &served);
                    poster.onward.extend((!rows.is_empty()).then(|| self.line(line, rows)));
                }
            }
        }
        poster
    }

    /// The station's own first.
    fn lines_from(&self, origin: StationId) -> Vec<LineId> {
        let mut lines = Vec::from_iter(self.network.lines.ids());
        lines.sort_by_key(|line| !self.network.lines_at[origin].contains(line));
        lines
    }

    fn line(&self, line: LineId, rows: Vec<PosterRow>) -> LineRows {
        let line = &self.network.lines[line];
        LineRows { name: line.name.clone(), colour: line.colour, rows }
    }

    /// Each station of a line once, branch by branch, but for the origin and those `left_out`.
    fn runs(&self, line: LineId, origin: StationId, left_out: &BTreeSet<StationId>) -> Vec<Run> {
        let (mut listed, mut runs) = (left_out.clone(), Vec::new());
        listed.insert(origin);
        for branch in &self.branches[line] {
            let is_on_a_loop = BTreeSet::from_iter(branch.stations.iter()).len() < branch.stations.len();
            let stations = branch.stations.iter().copied().filter(|&station| !self.network.is_depot(station));
            let fresh = Vec::from_iter(stations.map(|station| listed.insert(station).then_some(station)));
            for run in fresh.split(Option::is_none).filter(|run| !run.is_empty()) {
                runs.push(Run { stations: run.iter().flatten().copied().collect(), is_on_a_loop });
            }
        }
        runs
    }

    fn onward_rows(
        &self,
        outlook: &Outlook<'_>,
        line: LineId,
        served: &BTreeSet<StationId>,
    ) -> Vec<PosterRow> {
        let (runs, mut rows) = (self.runs(line, outlook.origin, served), Vec::new());
        for run in &runs {
            for stretch in stretches(&Vec::from_iter(run.stations.iter().map(|&own| outlook.until[own]))) {
                let stations = &run.stations[stretch];
                let mut place = name_run(self.network, stations, MOST_NAMES);
                // Two ends alone would not say which way round.
                if run.is_on_a_loop && stations.len() > MOST_NAMES {
                    place.push(format!("via {}", self.network.station_name(stations[stations.len() / 2])));
                }
                rows.push(self.row(outlook, line, stations, place));
            }
        }
        let stations = Vec::from_iter(runs.iter().flat_map(|run| run.stations.iter().copied()));
        let others = || vec!["Its other stations".to_string()];
        if !rows.is_empty() && rows.iter().all(|row| row.until == rows[0].until) {
            if served.is_empty() {
                return vec![self.row(outlook, line, &stations, vec!["All stations".to_string()])];
            } else if rows.len() > 1 {
                return vec![self.row(outlook, line, &stations, others())];
            }
        } else if rows.iter().filter(|row| row.until == Until::AllNight).count() > 1 {
            rows.retain(|row| row.until != Until::AllNight);
            rows.push(PosterRow { until: Until::AllNight, place: others(), detail: None });
        }
        rows
    }

    /// It gives the way to a station that sets its time: the one with the longest ride along the line.
    fn row(
        &self,
        outlook: &Outlook<'_>,
        line: LineId,
        stations: &[StationId],
        place: Vec<String>,
    ) -> PosterRow {
        let until = stations.iter().map(|&station| outlook.until[station]).min().unwrap_or(Until::Never);
        let ride = |journey: &&Journey| {
            let last = journey.legs.last().filter(|leg| self.network.line_of(leg.trip) == line);
            last.map(|leg| leg.arrival - leg.departure)
        };
        let soonest = stations.iter().filter(|&&station| outlook.until[station] == until);
        let journey = soonest.filter_map(|&station| outlook.journeys[station]).max_by_key(ride);
        let detail = journey.filter(|_| until != Until::AllNight).map(|journey| match stations {
            [_] => way(self.network, journey),
            _ => format!(
                "For {}: {}",
                self.network.station_name(journey.destination),
                way(self.network, journey)
            ),
        });
        PosterRow { until, place, detail }
    }

    fn exact_rows(&self, outlook: &Outlook<'_>, line: LineId) -> Vec<PosterRow> {
        let mut rows = Vec::new();
        for run in self.runs(line, outlook.origin, &BTreeSet::new()) {
            let alone = |&station: &StationId| (station, self.row(outlook, line, &[station], Vec::new()));
            let stations = Vec::from_iter(run.stations.iter().map(alone));
            for alike in stations.chunk_by(|(_, a), (_, b)| (a.until, &a.detail) == (b.until, &b.detail)) {
                let place =
                    name_run(self.network, &Vec::from_iter(alike.iter().map(|own| own.0)), MOST_NAMES_LISTED);
                rows.push(PosterRow { until: alike[0].1.until, place, detail: alike[0].1.detail.clone() });
            }
        }
        rows
    }
}

/// `Line 1 to Luohu; change at Laojie to Line 3`.
fn way(network: &Network, journey: &Journey) -> String {
    let Some(first) = journey.legs.first() else {
        let minutes = (journey.arrival() - journey.departure()).as_minutes().ceil().max(1.0) as usize;
        return format!("{}, at any time", count_of(minutes, "minute"));
    };
    let line = |trip| &network.lines[network.line_of(trip)].name;
    // The halves of an interchange may be two stations of one name.
    let name = |station| network.station_name(station);
    let walk = journey.first_walk(network).map(|walk| match name(walk.to) {
        to if to == name(walk.from) => "Walk to the platform; ".to_string(),
        to => format!("Walk to {to}; "),
    });
    let mut way =
        format!("{}{} {}", walk.unwrap_or_default(), line(first.trip), network.heading_of(first.trip));
    let mut has_changed = false;
    for legs in journey.legs.windows(2) {
        let (off, on) =
            (network.name_at(legs[0].trip, legs[0].alight), network.name_at(legs[1].trip, legs[1].board));
        let (change, next) = (if has_changed { "," } else { "; change" }, line(legs[1].trip));
        way += &match legs[1].stays_aboard {
            true => format!("; stay aboard at {off}"),
            false if off == on => format!("{change} at {off} to {next}"),
            false => format!("{change} at {off} to {next} from {on}"),
        };
        has_changed = !legs[1].stays_aboard;
    }
    let walk = journey.last_walk(network).filter(|walk| name(walk.from) != name(walk.to));
    way.extend(walk.map(|walk| format!("; walk from {}", name(walk.from))));
    way
}
