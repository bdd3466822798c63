//! Reads `frequencies.txt`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::feed::Feed;
use crate::files::io::{Error, Result};
use crate::model::small_hours::{DAY, is_before_dawn};
use crate::model::{Duration, Time};
use crate::project::{FeedProblem, FileProblem, FileProblemKind};

pub const FILE: &str = "frequencies.txt";
pub const REQUIRED: [&str; 4] = ["trip_id", "start_time", "end_time", "headway_secs"];

/// A band that ends after dawn and before its start is a slip, unless it is no longer than a night.
const LONGEST_NIGHT: Duration = Duration::hours(12);

#[derive(Clone, Copy)]
pub struct Band {
    pub start: Time,
    pub end: Time,
    pub headway: Duration,
}

impl Band {
    /// One from 22:00 to 00:30 ends at 24:30. One that ends as it starts has one departure.
    pub fn as_meant(self) -> Result<Self, String> {
        let Self { start, end, headway } = self;
        let passes_midnight = start < end + DAY
            && (is_before_dawn(end) && !is_before_dawn(start) || end + DAY - start <= LONGEST_NIGHT);
        match () {
            _ if end == start => Ok(Self { headway: headway.max(Duration::from_seconds(1)), ..self }),
            _ if headway <= Duration::ZERO => Err("headway_secs must be at least 1".to_string()),
            _ if end > start => Ok(self),
            _ if passes_midnight => Ok(Self { end: end + DAY, ..self }),
            _ => Err(format!("end_time {end} is before start_time {start}")),
        }
    }

    fn count(self) -> usize {
        let steps = (self.end - self.start + self.headway - Duration::from_seconds(1)).steps_of(self.headway);
        steps.max(1) as usize
    }

    /// Its start, and then those strictly before the end.
    pub fn departures(self) -> impl Iterator<Item = Time> {
        (0..self.count() as i32).map(move |count| self.start + self.headway * count)
    }
}

/// The rows of one trip.
#[derive(Default)]
pub struct Bands {
    bands: Vec<Band>,
    /// Some band gives only a headway, which the operator tries to keep.
    pub is_inexact: bool,
    /// Why each row that cannot be used cannot.
    pub faults: Vec<Error>,
    /// What had to be assumed about the others.
    pub assumed: Vec<FileProblem>,
}

impl Bands {
    /// An upper bound, as bands may overlap.
    pub fn count(&self) -> usize {
        self.bands.iter().map(|band| band.count()).sum()
    }

    pub fn first_start(&self) -> Option<Time> {
        self.bands.iter().map(|band| band.start).min()
    }

    pub fn departures(&self) -> BTreeSet<Time> {
        self.bands.iter().copied().flat_map(Band::departures).collect()
    }

    fn first_overlap(&mut self) -> Option<Time> {
        self.bands.sort_by_key(|band| (band.start, band.end));
        self.bands.windows(2).find(|pair| pair[1].start < pair[0].end).map(|pair| pair[1].start)
    }
}

/// By `trip_id`.
pub fn read(feed: &mut Feed) -> Result<FxHashMap<String, Bands>> {
    let mut trips = FxHashMap::<String, Bands>::default();
    let Some(mut table) = feed.optional_table(FILE, &REQUIRED)? else { return Ok(trips) };
    let ([trip_id, start, end, headway], [exact]) = (table.columns(REQUIRED), table.columns(["exact_times"]));
    while table.advance()? {
        let read_band = || {
            let written =
                Band { start: table.time(start)?, end: table.time(end)?, headway: table.seconds(headway)? };
            Ok((written, written.as_meant().map_err(|cause| table.error(cause))?))
        };
        let trip = table.cell(trip_id).to_string();
        let own = trips.entry(trip.clone()).or_default();
        let (written, band) = match read_band() {
            Ok(read) => read,
            Err(fault) => {
                own.faults.push(fault);
                continue;
            }
        };
        own.bands.push(band);
        own.is_inexact |= !table.whole::<u8>(exact).is_ok_and(|exact| exact == 1);
        let assumed = if band.end == band.start {
            FeedProblem::BandOfNoLength { trip, at: band.start }
        } else if band.end != written.end {
            FeedProblem::BandPassesMidnight { trip, end: band.end }
        } else {
            continue;
        };
        own.assumed.push(table.error("").into_problem(|_| FileProblemKind::Feed(assumed)));
    }
    for (trip, own) in &mut trips {
        if let Some(from) = own.first_overlap() {
            let overlap = FeedProblem::BandsOverlap { trip: trip.clone(), from };
            own.assumed.push(FileProblemKind::Feed(overlap).in_file(table.file()));
        }
    }
    Ok(trips)
}
