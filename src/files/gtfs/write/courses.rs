//! The rows of a trip that is added, extended or cut short, made from those of the trip that it is or copies.

use std::collections::BTreeMap;

use csv::StringRecord;
use rustc_hash::FxHashMap;

use super::call_columns::{BANS, CallColumns};
use super::draft::Draft;
use super::shapes::{self, Cover, cover_of};
use super::table_edit::{TableEdit, cell, with_cell, with_cells};
use crate::files::gtfs::feed::changed_since;
use crate::files::gtfs::{stop_times, trips};
use crate::files::io::Result;
use crate::files::table::{parse_number, parse_time};
use crate::model::{Call, CallId, Ending, Id, Network, TripEnd, TripId};

const HEADSIGN: &str = "trip_headsign";

pub struct NewCourse {
    /// The row of `trips.txt` of the trip that it is or copies, with its own headsign and shape.
    pub row: StringRecord,
    /// Its rows of `stop_times.txt`, in order.
    pub calls: Vec<StringRecord>,
    /// The source's shapes have none for it, although they have one for the trip that it is or copies.
    pub lacks_shape: bool,
}

pub type NewCourses = BTreeMap<TripId, NewCourse>;

/// Where it sets down its last passengers.
pub fn terminus_name(network: &Network, trip: TripId) -> &str {
    network.name_at(trip, network.passenger_ends(trip)[1])
}

/// Whether it finishes elsewhere than the trip that it is or copies, whose headsigns would then mislead.
pub fn has_new_terminus(network: &Network, trip: TripId) -> bool {
    *network.service().course(network.published(), trip).ending(TripEnd::Finish) != Ending::AsPublished
}

/// Adds the columns that the trips need, and changes nothing else yet.
pub fn read(draft: &mut Draft<'_>, trips: &[TripId]) -> Result<NewCourses> {
    if trips.is_empty() {
        return Ok(NewCourses::new());
    }
    add_columns(draft, trips)?;
    let lengths = shapes::lengths(draft)?;
    let (network, published) = (draft.network, draft.network.published());
    let like = |trip: TripId| network.service().like(published, trip);
    let listing = draft.edit(trips::FILE, &["trip_id"])?;
    let timing = draft.edit(stop_times::FILE, &stop_times::REQUIRED)?;
    let gone = |trip: TripId| draft.feed.error(changed_since(&published.trips[trip].id));
    let (listing, timing) = listing.zip(timing).ok_or_else(|| gone(like(trips[0])))?;

    let ([trip_id, headsign, shape], mut listed) =
        (listing.columns(["trip_id", HEADSIGN, "shape_id"]), FxHashMap::default());
    listing.for_each_row(|row| {
        listed.entry(cell(row, trip_id).to_string()).or_insert_with(|| row.clone());
    })?;
    let has_shapes = draft.has_shapes();
    let shape_of = |trip: TripId| {
        let row = listed.get(published.trips[trip].feed_id()).filter(|_| has_shapes);
        row.map_or("", |row| cell(row, shape))
    };
    let covers = Vec::from_iter(
        trips.iter().map(|&trip| cover_of(network, trip, |other| !shape_of(other).is_empty())),
    );
    let wanted = trips.iter().map(|&trip| like(trip)).chain(covers.iter().flatten().map(|cover| cover.trip));
    let source = SourceCalls::read(draft, &timing, wanted)?;

    let course = |(&trip, cover): (&TripId, Option<Cover>)| {
        let row = listed.get(published.trips[like(trip)].feed_id()).ok_or_else(|| gone(like(trip)))?;
        let is_unsigned = network.is_added(trip) && cell(row, headsign).is_empty();
        let sign = (has_new_terminus(network, trip) || is_unsigned)
            .then(|| (headsign, terminus_name(network, trip)));
        let own_shape = cover.map_or("", |cover| shape_of(cover.trip));
        let length = lengths.get(own_shape).copied().unwrap_or(f64::INFINITY);
        let distances =
            cover.and_then(|cover| source.distances(cover, network.trips[trip].calls.len(), length));
        let course = NewCourse {
            row: with_cells(row, sign.into_iter().chain([(shape, own_shape)])),
            calls: source.rows_for(trip, distances.as_deref()).ok_or_else(|| gone(like(trip)))?,
            lacks_shape: cover.is_none() && !shape_of(like(trip)).is_empty(),
        };
        Ok((trip, course))
    };
    trips.iter().zip(covers).map(course).collect()
}

fn add_columns(draft: &mut Draft<'_>, trips: &[TripId]) -> Result<()> {
    let network = draft.network;
    if trips.iter().any(|&trip| network.is_added(trip) || has_new_terminus(network, trip)) {
        draft.add_columns(trips::FILE, &["trip_id"], &[HEADSIGN])?;
    }
    let mut calls = trips.iter().flat_map(|&trip| network.trips[trip].calls.iter());
    let has_bans = calls.any(|call| !call.pickup || !call.drop_off);
    draft.add_columns(stop_times::FILE, &stop_times::REQUIRED, if has_bans { &BANS } else { &[] })
}

/// The source's rows of `stop_times.txt` for some published trips.
struct SourceCalls<'a> {
    draft: &'a Draft<'a>,
    columns: CallColumns,
    blank: StringRecord,
    by_feed_id: FxHashMap<&'a str, Vec<StringRecord>>,
}

impl<'a> SourceCalls<'a> {
    fn read(draft: &'a Draft<'a>, edit: &TableEdit, trips: impl Iterator<Item = TripId>) -> Result<Self> {
        let columns = CallColumns::of(edit);
        let mut by_feed_id =
            FxHashMap::from_iter(trips.map(|trip| (draft.network.trips[trip].feed_id(), Vec::new())));
        edit.for_each_row(|row| {
            if let Some(rows) = by_feed_id.get_mut(cell(row, columns.trip)) {
                rows.push(row.clone());
            }
        })?;
        Ok(Self { draft, columns, blank: edit.row_of(&[]), by_feed_id })
    }

    fn all_rows(&self, trip: TripId) -> &[StringRecord] {
        &self.by_feed_id[self.draft.network.trips[trip].feed_id()]
    }

    /// One for each published call, in order. `None` if the source no longer matches what was opened.
    fn call_rows(&self, trip: TripId) -> Option<Vec<&StringRecord>> {
        let network = self.draft.network;
        let mut rows = vec![None; network.published().trips[trip].calls.len()];
        for row in self.all_rows(trip).iter().filter(|row| !self.columns.is_on_demand(row)) {
            rows[self.columns.call_of(network, trip, row)?.index()] = Some(row);
        }
        rows.into_iter().collect()
    }

    /// Along the cover's shape, for each of so many calls. A new row must not repeat a fault of the source, so
    /// none lies beyond the shape's `length`, and there are none unless they increase.
    fn distances(&self, cover: Cover, calls: usize, length: f64) -> Option<Vec<String>> {
        let (mut cells, mut stated) = (Vec::new(), Vec::new());
        for row in self.call_rows(cover.trip)?.into_iter().skip(cover.calls_before).take(calls) {
            let text = cell(row, self.columns.distance);
            let distance = if text.is_empty() { None } else { Some(parse_number(text, true).ok()?) };
            stated.extend(distance.map(|distance| distance.min(length)));
            cells.push(if distance > Some(length) { length.to_string() } else { text.to_string() });
        }
        stated.is_sorted_by(|a, b| a < b).then_some(cells)
    }

    fn rows_for(&self, trip: TripId, distances: Option<&[String]>) -> Option<Vec<StringRecord>> {
        let (Draft { network, plan, .. }, columns) = (self.draft, self.columns);
        let (published, own) = (network.published(), &network.trips[trip]);
        let (like, course) =
            (network.service().like(published, trip), network.service().course(published, trip));
        let source = self.call_rows(like)?;
        let source_of =
            |call: CallId| Some(source[course.position(call).on(&published.trips[like])?.index()]);

        let first_sign = own.calls.ids().find_map(source_of).map_or("", |row| cell(row, columns.headsign));

        let mut rows = Vec::new();
        for (id, call) in own.calls.ids().zip(plan.calls(network, trip)) {
            let sign = match source_of(id) {
                _ if has_new_terminus(network, trip) => "",
                Some(row) => cell(row, columns.headsign),
                None => first_sign,
            };
            let distance = distances.map_or("", |distances| &distances[id.index()]);
            let row = self.call_row(trip, call, source_of(id));
            rows.push(with_cells(&row, [(columns.headsign, sign), (columns.distance, distance)]));
            if id != own.last_call()
                && let Some(ends) = source_of(id).zip(source_of(id.next()))
            {
                rows.extend(self.on_demand_rows(trip, call, ends.into()));
            }
        }
        Some(rows.iter().map(|row| with_cell(row, columns.trip, &own.id)).collect())
    }

    /// Every time is stated, as a reader would share out blank ones between other neighbours now.
    fn call_row(&self, trip: TripId, call: Call, source: Option<&StringRecord>) -> StringRecord {
        let (columns, old) = (self.columns, source.unwrap_or(&self.blank));
        let times = [call.arrival, call.departure].map(|time| self.draft.written(trip, time).to_string());
        let sequence = call.sequence.to_string();
        let mut cells = vec![
            (columns.stop, self.draft.network.stops[call.stop].id.as_str()),
            (columns.sequence, &sequence),
        ];
        cells.extend(columns.times.into_iter().zip(times.iter().map(String::as_str)));
        for (column, is_allowed) in columns.bans.into_iter().zip([call.pickup, call.drop_off]) {
            // A stop on request stays one.
            let was_allowed = parse_number(cell(old, column), true).ok() != Some(1.0);
            if source.is_none() || is_allowed != was_allowed {
                cells.push((column, if is_allowed { "0" } else { "1" }));
            }
        }
        if source.is_none() {
            cells.push((columns.timepoint, "1"));
        } else if columns.times.iter().all(|&column| cell(old, column).is_empty()) {
            cells.push((columns.timepoint, "0"));
        }
        with_cells(old, cells)
    }

    /// Those between two rows of the source, which move with the first of the two. That is now `call`.
    fn on_demand_rows(&self, trip: TripId, call: Call, ends: [&StringRecord; 2]) -> Vec<StringRecord> {
        let (network, columns) = (self.draft.network, self.columns);
        let [after, before] = ends.map(|row| columns.sequence_of(row));
        let left =
            parse_time(cell(ends[0], columns.times[1])).filter(|_| after == Some(call.sequence.into()));
        let Some(later_by) = left.map(|left| self.draft.written(trip, call.departure) - left) else {
            return Vec::new();
        };
        let rows = self.all_rows(network.service().like(network.published(), trip)).iter();
        let between =
            rows.filter(|row| after < columns.sequence_of(row) && columns.sequence_of(row) < before);
        let moved = |row: &StringRecord| {
            columns.window.into_iter().fold(row.clone(), |row, column| match parse_time(cell(&row, column)) {
                Some(time) => with_cell(&row, column, &(time + later_by).to_string()),
                None => row,
            })
        };
        between.map(moved).collect()
    }
}
