//! How much the program takes on: far more than any metro, and little enough to refuse a mistake
//! before memory runs out.

use super::wording::thousands;

pub struct Capacity {
    most: u64,
    of: &'static str,
}

pub const STATIONS: Capacity = Capacity::new(20_000, "stations");
pub const TRIPS: Capacity = Capacity::new(1_000_000, "trips on one date");
pub const CALLS: Capacity = Capacity::new(20_000_000, "calls on one date");
pub const CALLS_OF_A_TRIP: Capacity = Capacity::new(2_000, "calls in one trip");
pub const STEPS: Capacity = Capacity::new(100_000, "steps of time");
pub const DEMAND_ROWS: Capacity = Capacity::new(50_000_000, "rows of demand, once spread over time");
pub const PAIRS_TO_READ: Capacity = Capacity::new(4_000_000, "pairs of stations to list");
pub const CELLS: Capacity = Capacity::new(50_000_000, "cells up to the farthest that is filled");
pub const SHEET_ROWS: Capacity = Capacity::new(10_000_000, "rows in one sheet");

impl Capacity {
    pub const fn new(most: u64, of: &'static str) -> Self {
        Self { most, of }
    }

    pub fn allow(&self, count: impl TryInto<u64>) -> Result<(), String> {
        match count.try_into() {
            Ok(count) if count <= self.most => Ok(()),
            _ => Err(format!("there are more than {} {}, which is the limit", thousands(self.most), self.of)),
        }
    }
}

/// Counts trips before they are made.
#[derive(Default)]
pub struct TripCounter {
    trips: usize,
    calls: usize,
}

impl TripCounter {
    pub fn add(&mut self, trips: usize, calls_of_each: usize) -> Result<(), String> {
        self.trips += trips;
        TRIPS.allow(self.trips)?;
        CALLS_OF_A_TRIP.allow(calls_of_each)?;
        self.calls += trips * calls_of_each;
        CALLS.allow(self.calls)
    }
}
