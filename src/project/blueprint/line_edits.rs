//! Adding, renaming and removing the stations of a written line.

use super::lines::{Band, WrittenLine};
use super::values::{Clock, Seconds};
use crate::model::{Duration, Time};

impl WrittenLine {
    pub const USUAL_RUN: Duration = Duration::minutes(2);

    pub fn starter(id: &str) -> Self {
        let (first, last, every) =
            (Clock(Time::at(6, 0)), Clock(Time::at(23, 0)), Seconds(Duration::minutes(6)));
        Self {
            id: id.to_string(),
            name: format!("Line {id}"),
            dwell: Seconds(Duration::from_seconds(30)),
            headways: vec![Band { first, last, every, way: None }],
            ..Self::default()
        }
    }

    /// With every mention of a station replaced.
    pub fn renamed(&self, rename: impl Fn(&str) -> String) -> Self {
        let mut line = self.clone();
        line.dwell_at = self.dwell_at.iter().map(|(station, &dwell)| (rename(station), dwell)).collect();
        let in_trips = line.trips.iter_mut().flat_map(|trip| {
            trip.from.iter_mut().chain(&mut trip.to).chain(trip.calls.iter_mut().map(|call| &mut call.0))
        });
        for station in line.stations.iter_mut().chain(in_trips) {
            *station = rename(station);
        }
        line
    }

    /// Puts a station before position `at`. A hop that it splits is shared evenly.
    pub fn insert_station(&mut self, at: usize, station: String) {
        let count = self.stations.len();
        self.stations.insert(at, station);
        for (run, at) in [(Some(&mut self.run), at), (self.run_back.as_mut(), count - at)] {
            match run.filter(|_| count > 0) {
                Some(run) if at == 0 || at >= count || at > run.len() => {
                    run.insert(at.min(run.len()), Seconds(Self::USUAL_RUN))
                }
                Some(run) => {
                    let whole = run[at - 1].0;
                    let half = Duration::from_seconds(whole.seconds() / 2);
                    run.splice(at - 1..at, [Seconds(half), Seconds(whole - half)]);
                }
                None => {}
            }
        }
    }

    /// The hops on either side become one. Short trips that started or ended there are dropped.
    pub fn remove_station(&mut self, at: usize) {
        let (count, station) = (self.stations.len(), self.stations.remove(at));
        for (run, at) in [(Some(&mut self.run), at), (self.run_back.as_mut(), count - 1 - at)] {
            let Some(run) = run.filter(|run| !run.is_empty()) else { continue };
            let removed = run.remove(at.min(run.len() - 1));
            if let Some(before) =
                at.checked_sub(1).and_then(|before| run.get_mut(before)).filter(|_| at < count - 1)
            {
                before.0 += removed.0;
            }
        }
        if !self.stations.contains(&station) {
            self.dwell_at.remove(&station);
            self.trips
                .retain(|trip| ![&trip.from, &trip.to].into_iter().flatten().any(|end| *end == station));
        }
    }
}
