//! The head of a poster: the last train of each direction, and of each branch that it does not serve.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::poster::{PosterRow, Until};
use crate::access::AllNight;
use crate::model::{CallId, DirectionId, Duration, Id, Network, Plan, StationId, Time, TripId};

/// A branch whose trains end this long before its direction's has a peak service, and no last train.
const PEAK_ONLY: Duration = Duration::hours(2);
/// A longer run of stations is named by its ends.
const MOST_NAMES: usize = 3;

pub(super) struct LastTrains<'a> {
    pub network: &'a Network,
    pub plan: &'a Plan,
    pub all_night: &'a AllNight<'a>,
    pub origin: StationId,
}

struct Departure {
    time: Time,
    /// Where one can get off without changing, in order.
    stations: Vec<StationId>,
    comes_round: bool,
}

impl LastTrains<'_> {
    /// The rows of one direction, and the stations that they serve.
    pub fn of(&self, direction: DirectionId) -> (Vec<PosterRow>, BTreeSet<StationId>) {
        let departures = self.departures(direction);
        let open = BTreeSet::from_iter(self.all_night.directly(self.origin, direction));
        let (mut rows, mut served) = (Vec::<PosterRow>::new(), BTreeSet::new());
        for departure in &departures {
            let stations =
                Vec::from_iter(departure.stations.iter().copied().filter(|own| open.contains(own)));
            if stations.last().is_none_or(|end| served.contains(end)) {
                continue;
            }
            let comes_round = departure.comes_round && stations == departure.stations;
            let place = self.heading(direction, &stations, comes_round, None);
            rows.push(PosterRow { until: Until::AllNight, place, detail: None });
            served.extend(stations);
        }
        served.extend(&open);
        for departure in departures.iter().take_while(|own| own.time >= departures[0].time - PEAK_ONLY) {
            let fresh =
                Vec::from_iter(departure.stations.iter().copied().filter(|own| !served.contains(own)));
            // One that only makes more stops than the trains of the night is not the last of anything.
            let end = departure.stations.last().filter(|end| !fresh.is_empty() && !open.contains(end));
            let Some(&end) = end else { continue };
            let via = (!fresh.contains(&end)).then_some(fresh[0]);
            let place = self.heading(direction, &departure.stations, departure.comes_round, via);
            let detail = (2..departure.stations.len())
                .contains(&fresh.len())
                .then(|| format!("The last for {}", self.name_among(&fresh, &departure.stations)));
            let until = Until::Time(departure.time.floor_to(Duration::minutes(1)));
            rows.push(PosterRow { until, place, detail });
            served.extend(fresh);
        }
        rows.sort_by_key(|row| row.until);
        (rows, served)
    }

    /// The latest first, and of two that leave together the one that goes further.
    fn departures(&self, direction: DirectionId) -> Vec<Departure> {
        let Self { network, plan, origin, .. } = *self;
        let mut departures = Vec::new();
        for pattern in network.directions[direction].patterns.iter().map(|&id| &network.patterns[id]) {
            for (at, _) in pattern.calls.entries().filter(|(_, call)| call.boards && call.station == origin) {
                let last = pattern.trips.iter().max_by_key(|&&trip| plan.departure(network, trip, at));
                // An earlier train of the same pattern may run on where the last does not.
                let trips = pattern.trips.iter().filter(|&trip| pattern.runs_on || Some(trip) == last);
                departures.extend(trips.map(|&trip| self.follow(trip, at)));
            }
        }
        departures.retain(|departure| !departure.stations.is_empty());
        departures.sort_by_key(|departure| Reverse((departure.time, departure.stations.len())));
        departures
    }

    /// Also through the trips of its line that the train runs on as without turning back, as round a loop.
    fn follow(&self, first: TripId, at: CallId) -> Departure {
        let Self { network, plan, origin, .. } = *self;
        let time = plan.departure(network, first, at);
        let mut departure = Departure { time, stations: Vec::new(), comes_round: false };
        let goes_on = |trip: TripId, next: TripId| {
            let came_from = network.pattern_of(trip).stations().nth_back(1);
            network.line_of(next) == network.line_of(trip)
                && network.pattern_of(next).stations().nth(1) != came_from
        };
        let trips = std::iter::successors(Some(first), |&trip| {
            plan.runs_on(network, trip).find(|&next| goes_on(trip, next))
        });
        let calls = trips.take(network.trips.len()).flat_map(|trip| network.pattern_of(trip).calls.iter());
        for call in calls.skip(at.index() + 1) {
            if call.station == origin && !departure.stations.is_empty() {
                departure.comes_round = true;
                break;
            }
            if call.alights && call.station != origin && !departure.stations.contains(&call.station) {
                departure.stations.push(call.station);
            }
        }
        departure
    }

    /// Where it ends, which way round a loop, and any station that tells it from a later train.
    fn heading(
        &self,
        direction: DirectionId,
        stations: &[StationId],
        comes_round: bool,
        via: Option<StationId>,
    ) -> Vec<String> {
        let way = &self.network.directions[direction].heading;
        let (turning, is_loop) =
            (way.ends_with("clockwise").then(|| way.clone()), comes_round || way.starts_with("via "));
        let named =
            |word: &str, station: &StationId| format!("{word} {}", self.network.station_name(*station));
        let next =
            stations.first().filter(|_| is_loop && turning.is_none() && (comes_round || stations.len() > 1));
        let (to, via) = (stations.last().filter(|_| !comes_round), via.as_ref().or(next));
        [turning, to.map(|end| named("to", end)), via.map(|own| named("via", own))]
            .into_iter()
            .flatten()
            .collect()
    }

    /// `some` are among `all`, in the same order.
    fn name_among(&self, some: &[StationId], all: &[StationId]) -> String {
        let runs = all.split(|station| !some.contains(station)).filter(|run| !run.is_empty());
        runs.map(|run| name_run(self.network, run, MOST_NAMES).join(" ")).collect::<Vec<_>>().join(", ")
    }
}

/// Each station of a run along a line, or its ends if it has more than `most_names`.
pub(super) fn name_run(network: &Network, run: &[StationId], most_names: usize) -> Vec<String> {
    let name = |station: &StationId| network.station_name(*station);
    match run {
        [first, .., last] if run.len() > most_names => {
            vec![name(first).to_string(), format!("to {}", name(last))]
        }
        [others @ .., last] => others
            .iter()
            .map(|station| format!("{},", name(station)))
            .chain([name(last).to_string()])
            .collect(),
        [] => Vec::new(),
    }
}
