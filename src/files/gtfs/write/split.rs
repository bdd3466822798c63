//! Keeps some dates of a service as published. A trip that is to be written anew goes onto a service
//! for the dates that change, and a copy of it runs on the others. A cancelled trip needs no copy: it keeps
//! just those others.
//!
//! A frequency trip may have departures in two nights, as 00:30 ends the night before its 23:30. On a
//! date where only one of them changes, a further copy runs the departures that the other has moved.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::copies::{self, Copied, TripCopy};
use super::draft::{Draft, unused_id};
use super::services::NewServices;
use super::table_edit::{cell, with_cell};
use crate::files::gtfs::calendar::Calendar;
use crate::files::gtfs::trips;
use crate::files::io::Result;
use crate::model::{TripId, count_of, some_of};

/// Which service dates of tonight's trips change.
pub struct Changing<'a> {
    pub calendar: &'a Calendar,
    /// The dates that change, as the planner knows them, in order.
    nights: &'a [Date],
    /// Trips whose service date is the one after their night.
    of_next_date: &'a BTreeSet<TripId>,
    known: BTreeMap<String, ServiceDates>,
}

/// Each in order.
struct ServiceDates {
    all: Vec<Date>,
    changed: Vec<Date>,
    after_a_changed_night: Vec<Date>,
}

impl ServiceDates {
    fn changed(&self, is_of_next_date: bool) -> &[Date] {
        if is_of_next_date { &self.after_a_changed_night } else { &self.changed }
    }
}

impl<'a> Changing<'a> {
    pub fn new(calendar: &'a Calendar, nights: &'a [Date], of_next_date: &'a BTreeSet<TripId>) -> Self {
        Self { calendar, nights, of_next_date, known: BTreeMap::new() }
    }

    fn dates_of(&mut self, service: &str) -> &ServiceDates {
        self.known.entry(service.to_string()).or_insert_with(|| {
            let mut all = self.calendar.dates([service]);
            all.sort_unstable();
            let changes = |night: &Date| self.nights.binary_search(night).is_ok();
            let follows_a_change = |date: &Date| date.yesterday().is_ok_and(|night| changes(&night));
            ServiceDates {
                changed: all.iter().copied().filter(changes).collect(),
                after_a_changed_night: all.iter().copied().filter(follows_a_change).collect(),
                all,
            }
        })
    }

    pub fn all_dates(&mut self, service: &str) -> &[Date] {
        &self.dates_of(service).all
    }

    /// Those in which the trip runs, in order.
    pub fn changed_nights(&mut self, trip: TripId, service: &str) -> Vec<Date> {
        let is_of_next_date = self.of_next_date.contains(&trip);
        let dates = self.dates_of(service).changed(is_of_next_date).iter();
        dates.filter_map(|&date| if is_of_next_date { date.yesterday().ok() } else { Some(date) }).collect()
    }

    pub fn ever_changes(&mut self, trip: TripId, service: &str) -> bool {
        let is_of_next_date = self.of_next_date.contains(&trip);
        !self.dates_of(service).changed(is_of_next_date).is_empty()
    }
}

/// Some dates of a service, with the id of a service that runs on just those.
struct Part {
    service: String,
    dates: Vec<Date>,
}

/// How a service is divided for the trips that have departures in the same nights.
struct Division {
    /// The dates on which some departure changes.
    planned: Part,
    published: Option<Part>,
    /// By whether they are of the next date: departures that change on fewer dates than `planned`, with
    /// the dates on which they do and those on which they do not.
    narrower: BTreeMap<bool, [Part; 2]>,
}

fn without(dates: &[Date], others: &[Date]) -> Vec<Date> {
    dates.iter().copied().filter(|date| others.binary_search(date).is_err()).collect()
}

fn divide(
    service: &str,
    nights: &BTreeSet<bool>,
    changing: &mut Changing<'_>,
    new: &mut NewServices<'_>,
) -> Division {
    let known = changing.dates_of(service);
    let all = &known.all;
    let by_night = Vec::from_iter(nights.iter().map(|&is_next| (is_next, known.changed(is_next).to_vec())));
    let planned = Vec::from_iter(BTreeSet::from_iter(by_night.iter().flat_map(|(_, dates)| dates).copied()));
    let mut part = |name: &str, dates: Vec<Date>| Part {
        service: if dates == *all {
            service.to_string()
        } else {
            new.add(format!("{service}-{name}"), &dates)
        },
        dates,
    };
    let rest = without(all, &planned);
    let planned = part("planned", planned);
    let published = (!rest.is_empty()).then(|| part("published", rest));
    let narrower =
        by_night.into_iter().filter(|(_, dates)| *dates != planned.dates).map(|(is_next, dates)| {
            let rest = without(&planned.dates, &dates);
            (is_next, [part("planned", dates), part("published", rest)])
        });
    Division { narrower: narrower.collect(), planned, published }
}

/// Returns a remark, unless no service had to be split.
pub fn split(
    draft: &mut Draft<'_>,
    changing: &mut Changing<'_>,
    extensions: &[String],
) -> Result<Option<String>> {
    let of_next_date = changing.of_next_date;
    let (mut new, mut divisions) = (NewServices::new(changing.calendar), BTreeMap::new());
    let mut keys = BTreeMap::new();
    for (&id, trips) in &draft.trips {
        let Some(first) = trips.first() else { continue };
        let nights: BTreeSet<bool> = trips.iter().map(|trip| of_next_date.contains(trip)).collect();
        let key = (draft.services[first].clone(), nights);
        divisions.entry(key.clone()).or_insert_with(|| divide(&key.0, &key.1, changing, &mut new));
        keys.insert(id, key);
    }
    if new.ids().is_empty() {
        return Ok(None);
    }

    let network = draft.network;
    // The dates that a cancelled trip keeps. A frequency trip has none, as its other departures run on all.
    let left_to = |id: &str| {
        let is_cancelled = network.trip_with_id(id).is_some_and(|trip| !network.runs(trip));
        divisions[keys.get(id)?].published.as_ref().filter(|_| is_cancelled)
    };
    let own_part = |id: &str| left_to(id).or_else(|| Some(&divisions[keys.get(id)?].planned));

    let Some(edit) = draft.edit(trips::FILE, &["trip_id", "service_id"])? else { return Ok(None) };
    let [trip_id, service] = edit.columns(["trip_id", "service_id"]);
    let mut taken = BTreeSet::new();
    let text = edit.rewrite(|row| {
        taken.insert(cell(row, trip_id).to_string());
        let own = own_part(cell(row, trip_id)).map(|part| part.service.as_str());
        Ok(own.filter(|&id| id != cell(row, service)).map(|id| vec![with_cell(row, service, id)]))
    })?;
    draft.keep(trips::FILE, text);

    let mut copied = BTreeMap::new();
    for (id, key) in &keys {
        if let Some(Part { dates, .. }) = left_to(id) {
            copied.insert(*id, Copied { dates, copies: Vec::new() });
            draft.trips.remove(id);
            continue;
        }
        let (division, mut copies) = (&divisions[key], Vec::new());
        let mut copy = |part, only| {
            let Part { service, dates }: &Part = part;
            let id = unused_id(&format!("{id}-published"), |id| taken.contains(id));
            taken.insert(id.clone());
            copies.push(TripCopy { id, service, dates, only });
        };
        if let Some(published) = &division.published {
            copy(published, None);
        }
        for (is_next, [_, published]) in &division.narrower {
            let departures = draft.trips[id].iter().filter(|trip| of_next_date.contains(trip) == *is_next);
            copy(published, Some(departures.map(|&trip| draft.network.trips[trip].id.as_str()).collect()));
        }
        for &trip in &draft.trips[id] {
            let narrower = division.narrower.get(&of_next_date.contains(&trip)).map(|[planned, _]| planned);
            draft.services.insert(trip, narrower.unwrap_or(&division.planned).service.clone());
        }
        if !copies.is_empty() {
            copied.insert(*id, Copied { dates: &division.planned.dates, copies });
        }
    }
    copies::write(draft, &copied, extensions)?;
    let copies = copied.values().flat_map(|own| &own.copies).map(|copy| copy.service);
    let own = keys.keys().filter_map(|id| own_part(id)).map(|part| part.service.as_str());
    let running =
        draft.all_trips().filter(|&trip| network.runs(trip)).map(|trip| draft.services[&trip].as_str());
    new.keep_only(&copies.chain(own).chain(running).collect());
    new.write(draft)?;
    let cancelled = keys.keys().filter(|id| left_to(id).is_some()).count();
    Ok(Some(describe(&new.ids(), copied.len() - cancelled, cancelled)))
}

fn describe(services: &[String], copied: usize, cancelled: usize) -> String {
    let copies =
        (copied > 0).then(|| format!("copies of {}, named TRIP-published", count_of(copied, "trip")));
    let cancelled = (cancelled > 0).then(|| format!("{} that the plan cancels", count_of(cancelled, "trip")));
    let staying = Vec::from_iter(copies.into_iter().chain(cancelled)).join(", and ");
    format!("The calendar is split into {}. The dates that stay run {staying}.", some_of(services))
}
