//! How much the program takes on: far more than any metro, and little enough to refuse a mistake
//! before memory runs out.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use crate::model::thousands;

pub struct Capacity(u64, &'static str);

pub const STATIONS: Capacity = Capacity(20_000, "stations");
pub const TRIPS: Capacity = Capacity(1_000_000, "trips on one date");
pub const CALLS: Capacity = Capacity(20_000_000, "calls on one date");
pub const CALLS_OF_A_TRIP: Capacity = Capacity(2_000, "calls in one trip");
pub const STEPS: Capacity = Capacity(100_000, "steps of time");
pub const DEMAND_ROWS: Capacity = Capacity(50_000_000, "rows of demand, once spread over time");
pub const PAIRS_TO_READ: Capacity = Capacity(4_000_000, "pairs of stations to list");
pub const CELLS: Capacity = Capacity(50_000_000, "cells up to the farthest that is filled");
const FILE: Capacity = Capacity(4_000_000_000, "bytes in one file");
const UNPACKED: Capacity = Capacity(16_000_000_000, "bytes once unpacked");
const ROW: Capacity = Capacity(1_000_000, "bytes in one row");

/// Real tables pack to no less than a fiftieth. Small ones may pack as well as they like.
const TIGHTEST_PACKING: u64 = 300;
const SMALL_BYTES: u64 = 100_000_000;

impl Capacity {
    pub fn allow(&self, count: impl TryInto<u64>) -> Result<(), String> {
        match count.try_into() {
            Ok(count) if count <= self.0 => Ok(()),
            _ => Err(format!("there are more than {} {}, which is the limit", thousands(self.0), self.1)),
        }
    }
}

/// Counts trips before they are made.
#[derive(Default)]
pub struct Tally {
    trips: usize,
    calls: usize,
}

impl Tally {
    pub fn add(&mut self, trips: usize, calls_of_each: usize) -> Result<(), String> {
        self.trips += trips;
        TRIPS.allow(self.trips)?;
        CALLS_OF_A_TRIP.allow(calls_of_each)?;
        self.calls += trips * calls_of_each;
        CALLS.allow(self.calls)
    }
}

pub fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    FILE.allow(file.metadata()?.len()).map_err(io::Error::other)?;
    Ok(file)
}

/// Goes by the sizes that the archive states; `Bounded` catches one that lies.
pub fn check_archive(zip: &mut ZipArchive<impl Read + Seek>) -> Result<(), String> {
    let mut total = 0_u64;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(|error| error.to_string())?;
        let size = entry.size();
        if size > SMALL_BYTES && size / TIGHTEST_PACKING > entry.compressed_size() {
            return Err(format!(
                "a file in it unpacks to over {TIGHTEST_PACKING} times its size, which no real table does"
            ));
        }
        FILE.allow(size)?;
        total += size;
        UNPACKED.allow(total)?;
    }
    Ok(())
}

/// Fails once a file, or one of its rows, has grown too long.
pub struct Bounded<R> {
    inner: R,
    count: u64,
    by_row: bool,
}

impl<R> Bounded<R> {
    pub fn file(inner: R) -> Self {
        Self { inner, count: 0, by_row: false }
    }

    pub fn rows(inner: R) -> Self {
        Self { inner, count: 0, by_row: true }
    }
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.inner.read(buffer)?;
        let ends_row = self.by_row && buffer[..read].iter().any(|byte| b"\n\r".contains(byte));
        self.count = if ends_row { 0 } else { self.count + read as u64 };
        if self.by_row { ROW } else { FILE }.allow(self.count).map_err(io::Error::other)?;
        Ok(read)
    }
}
