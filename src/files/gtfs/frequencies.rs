//! Reads `frequencies.txt`.

use rustc_hash::FxHashMap;

use super::feed::Feed;
use crate::files::io::Result;
use crate::model::{Duration, Time};

pub const FILE: &str = "frequencies.txt";
pub const REQUIRED: [&str; 4] = ["trip_id", "start_time", "end_time", "headway_secs"];

#[derive(Clone, Copy)]
pub struct Band {
    pub start: Time,
    pub end: Time,
    pub headway: Duration,
}

impl Band {
    pub fn count(self) -> usize {
        (self.end - self.start + self.headway - Duration::from_seconds(1)).steps_of(self.headway) as usize
    }

    /// Strictly before the end.
    pub fn departures(self) -> impl Iterator<Item = Time> {
        (0..self.count() as i32).map(move |count| self.start + self.headway * count)
    }
}

/// Each repeated trip's bands, or why it cannot be used.
pub fn read(feed: &mut Feed) -> Result<FxHashMap<String, Result<Vec<Band>>>> {
    let mut bands = FxHashMap::<String, Result<Vec<Band>>>::default();
    let Some(mut table) = feed.optional_table(FILE, &REQUIRED)? else { return Ok(bands) };
    let [trip, start, end, headway] = table.columns(REQUIRED);
    while table.advance()? {
        let read_band = || match (table.time(start)?, table.time(end)?, table.seconds(headway)?) {
            (_, _, headway) if headway <= Duration::ZERO => {
                Err(table.error("headway_secs must be at least 1"))
            }
            (start, end, _) if end < start => {
                Err(table.error(format_args!("end_time {end} is before start_time {start}")))
            }
            (start, end, headway) => Ok(Band { start, end, headway }),
        };
        let slot = bands.entry(table.cell(trip).to_string()).or_insert(Ok(Vec::new()));
        if let Ok(so_far) = slot {
            match read_band() {
                Ok(band) => so_far.push(band),
                Err(error) => *slot = Err(error),
            }
        }
    }
    Ok(bands)
}
