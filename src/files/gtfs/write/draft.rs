//! A feed on its way to being exported: which trips are written anew, and the files changed so far.

use std::collections::{BTreeMap, BTreeSet};

use csv::StringRecord;

use super::table_edit::{TableEdit, cell, with_cell};
use crate::files::gtfs::feed::Feed;
use crate::files::io::Result;
use crate::files::table::Column;
use crate::model::small_hours::DAY;
use crate::model::{Duration, Network, Plan, Time, TripId};

pub struct Draft<'a> {
    pub feed: Feed,
    /// That of the plan.
    pub network: &'a Network,
    pub plan: &'a Plan,
    /// The published trips to write anew or to leave out, by the `trip_id` that the feed knows them by.
    pub trips: BTreeMap<&'a str, BTreeSet<TripId>>,
    /// Frequency trips that still have departures in some band.
    pub still_repeating: BTreeSet<String>,
    /// The `service_id` of each of tonight's trips, which changes where its service is split.
    pub services: BTreeMap<TripId, String>,
    /// Tonight's trips that the feed writes 24 hours earlier than they run.
    pub written_early: BTreeSet<TripId>,
    /// Trips whose times are to be written 24 hours early, as the feed has them: 01:00 for 25:00.
    pub in_small_hours: BTreeSet<TripId>,
    /// Trips that go onto a service of the night before their own, with its `service_id`.
    pub new_services: BTreeMap<TripId, String>,
}

/// A row of the export that stands for one of the source.
pub struct Heir {
    /// `None` for the source's row itself.
    pub trip: Option<TripId>,
    pub row: StringRecord,
}

/// `name`, or else `name-2` and so on.
pub fn unused_id(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let (mut id, mut number) = (name.to_string(), 1);
    while is_taken(&id) {
        number += 1;
        id = format!("{name}-{number}");
    }
    id
}

impl<'a> Draft<'a> {
    pub fn new(feed: Feed, network: &'a Network, plan: &'a Plan) -> Self {
        Self {
            feed,
            network: plan.network(network),
            plan,
            trips: BTreeMap::new(),
            still_repeating: BTreeSet::new(),
            in_small_hours: BTreeSet::new(),
            new_services: BTreeMap::new(),
            services: BTreeMap::new(),
            written_early: BTreeSet::new(),
        }
    }

    /// False if it was among them already.
    pub fn add(&mut self, trip: TripId) -> bool {
        self.trips.entry(self.network.trips[trip].feed_id()).or_default().insert(trip)
    }

    pub fn all_trips(&self) -> impl Iterator<Item = TripId> {
        self.trips.values().flatten().copied()
    }

    /// Whether it leaves a band, to become a trip of its own.
    pub fn is_new(&self, trip: TripId) -> bool {
        let own = &self.network.trips[trip];
        own.template.is_some() && self.trips.get(own.feed_id()).is_some_and(|trips| trips.contains(&trip))
    }

    /// Whether the export extends, cuts or cancels the trip.
    pub fn alters(&self, trip: TripId) -> bool {
        self.network.service().altered.contains_key(&trip)
            && self.trips.get(self.network.trips[trip].feed_id()).is_some_and(|trips| trips.contains(&trip))
    }

    /// A planned time of the trip, as the export writes it.
    pub fn written(&self, trip: TripId, planned: Time) -> Time {
        let early = if self.in_small_hours.contains(&trip) { DAY } else { Duration::ZERO };
        (planned - early).max(Time::START)
    }

    /// Whether a `trip_id` is gone from the export, as it is cancelled or all its departures have left their bands.
    pub fn is_gone(&self, id: &str) -> bool {
        let first = self.trips.get(id).and_then(BTreeSet::first);
        first.is_some_and(|&trip| self.is_new(trip) || !self.network.runs(trip))
            && !self.still_repeating.contains(id)
    }

    /// Without them, a new trip's `shape_id` would name nothing.
    pub fn has_shapes(&self) -> bool {
        self.feed.names().iter().any(|name| name.eq_ignore_ascii_case("shapes.txt"))
    }

    pub fn edit(&mut self, file: &str, required: &[&str]) -> Result<Option<TableEdit>> {
        let text = self.feed.text(file)?;
        text.map(|text| TableEdit::new(self.feed.label(file), text, required)).transpose()
    }

    pub fn add_columns(&mut self, file: &str, required: &[&str], names: &[&str]) -> Result<()> {
        if !names.is_empty()
            && let Some(edit) = self.edit(file, required)?
        {
            self.keep(file, edit.with_columns(names)?);
        }
        Ok(())
    }

    /// Later edits of the file start from this text.
    pub fn keep(&mut self, file: &str, text: Option<Vec<u8>>) {
        if let Some(text) = text {
            self.feed.replace(file, text);
        }
    }

    /// The row itself if the trip in `column` still repeats, and one for each that is written anew.
    /// `None` if the trip is not touched.
    pub fn heirs(&self, row: &StringRecord, column: Column) -> Option<Vec<Heir>> {
        let id = cell(row, column);
        let heir = |&trip: &TripId| Heir {
            trip: Some(trip),
            row: with_cell(row, column, &self.network.trips[trip].id),
        };
        let written = self.trips.get(id)?.iter().filter(|&&trip| self.network.runs(trip)).map(heir);
        let own = self.still_repeating.contains(id).then(|| Heir { trip: None, row: row.clone() });
        Some(own.into_iter().chain(written).collect())
    }
}
