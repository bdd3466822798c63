//! What the readers make of a sheet: tables of trains, or of first and last departures.

use super::clock::Note;
use super::stations::Spot;
use super::titles::days_in;
use super::vocabulary::Edge;
use crate::files::table::{CellRef, DayKind};
use crate::model::{Duration, StationId, Time};

/// A part of a sheet that has one line and one kind of day.
#[derive(Clone, Default)]
pub struct Table {
    pub heading: Heading,
    pub trains: Vec<Train>,
    pub departures: Vec<Published>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Heading {
    /// The nearest first.
    pub titles: Vec<String>,
    /// The nearest title above its own that names days.
    pub earlier_days: Option<String>,
    /// From a row or column for them.
    pub line: Option<String>,
    pub days: Option<DayKind>,
}

/// It has at least two calls, and its times never run backwards.
#[derive(Clone, Debug)]
pub struct Train {
    pub number: Option<String>,
    pub vehicle: Option<String>,
    pub is_generated: bool,
    pub calls: Vec<TrainCall>,
}

#[derive(Clone, Copy, Debug)]
pub struct TrainCall {
    pub spot: Spot,
    pub arrival: Time,
    pub departure: Time,
    pub note: Option<Note>,
}

/// From one station to the next.
pub type Hop = [StationId; 2];

/// A first or last departure.
#[derive(Clone, Copy, Debug)]
pub struct Published {
    pub hop: Hop,
    pub edge: Edge,
    pub time: Time,
    /// Known where the table gives the arrival at a terminus.
    pub running: Option<Duration>,
    pub cell: CellRef,
}

impl Train {
    pub fn start(&self) -> Time {
        self.calls[0].departure
    }

    pub fn hops(&self) -> impl Iterator<Item = Hop> + Clone {
        self.calls.windows(2).map(|pair| [pair[0].spot.station, pair[1].spot.station])
    }

    pub fn delay(&mut self, by: Duration) {
        for call in &mut self.calls {
            (call.arrival, call.departure) = (call.arrival + by, call.departure + by);
        }
    }
}

impl Table {
    pub fn hops(&self) -> impl Iterator<Item = Hop> {
        self.trains.iter().flat_map(Train::hops).chain(self.departures.iter().map(|own| own.hop))
    }
}

/// Sorts what a sheet holds by its headings, in the order of their first use.
#[derive(Default)]
pub struct Tables {
    pub all: Vec<Table>,
    places: rustc_hash::FxHashMap<Heading, usize>,
}

impl Tables {
    pub fn under(&mut self, heading: &Heading) -> &mut Table {
        let at = self.places.get(heading).copied().unwrap_or_else(|| {
            self.places.insert(heading.clone(), self.all.len());
            self.all.push(Table { heading: heading.clone(), ..Table::default() });
            self.all.len() - 1
        });
        &mut self.all[at]
    }
}

impl Heading {
    /// For the next part of a sheet. One with no title is the next page of the one before.
    pub fn retitle(&mut self, titles: Vec<String>) {
        if !titles.is_empty() {
            let mut earlier = std::mem::replace(&mut self.titles, titles).into_iter();
            self.earlier_days =
                earlier.find(|title| days_in(title, &[]).is_some()).or(self.earlier_days.take());
        }
    }
}
