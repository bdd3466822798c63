//! Writes the added trips at the end of a feed's tables.
//!
//! Each is on the clock of its own night, as 25:00, even if the trip that it copies is written as 00:30.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::copies::{self, Copied, TripCopy};
use super::courses::NewCourses;
use super::draft::{Draft, unused_id};
use super::services::NewServices;
use super::split::Changing;
use super::table_edit::{cell, with_cell, with_cells};
use crate::files::gtfs::{stop_times, trips};
use crate::files::io::Result;
use crate::model::{TripId, count_of, some_of};

/// An added trip that runs on some date.
pub struct Added {
    pub trip: TripId,
    /// Its `trip_id`, which is the plan's unless the feed has that already.
    pub id: String,
    service: String,
}

/// Gives them their ids, and adds the services that they need.
pub fn schedule(draft: &mut Draft<'_>, changing: &mut Changing<'_>, by_name: &[Date]) -> Result<Vec<Added>> {
    let (network, mut added) = (draft.network, Vec::new());
    if network.service().added.is_empty() {
        return Ok(added);
    }
    let Some(edit) = draft.edit(trips::FILE, &["trip_id"])? else { return Ok(added) };
    let ([trip_id], mut taken) = (edit.columns(["trip_id"]), BTreeSet::new());
    edit.for_each_row(|row| taken.extend([cell(row, trip_id).to_string()]))?;

    let mut new = NewServices::new(changing.calendar);
    for (trip, own) in network.service().added_trips(network.published()).zip(&network.service().added) {
        let service = &draft.services[&own.like];
        let nights = changing.changed_nights(own.like, service).into_iter().chain(by_name.iter().copied());
        let nights = Vec::from_iter(BTreeSet::from_iter(nights));
        if nights.is_empty() {
            continue;
        }
        let is_anothers = |id: &str| network.trip_with_id(id).is_some_and(|other| other != trip);
        let id = unused_id(&own.id, |id| taken.contains(id) || is_anothers(id));
        taken.insert(id.clone());
        let service = match changing.all_dates(service) == nights {
            true => service.clone(),
            false => new.add(format!("{service}-added"), &nights),
        };
        added.push(Added { trip, id, service });
    }
    new.write(draft)?;
    Ok(added)
}

pub fn write(draft: &mut Draft<'_>, added: &[Added], courses: &NewCourses) -> Result<()> {
    if added.is_empty() {
        return Ok(());
    }
    if let Some(edit) = draft.edit(trips::FILE, &["trip_id"])? {
        let [trip_id, service, block, short_name] =
            edit.columns(["trip_id", "service_id", "block_id", "trip_short_name"]);
        let row = |own: &Added| {
            let cells = [(trip_id, own.id.as_str()), (service, &own.service), (block, ""), (short_name, "")];
            with_cells(&courses[&own.trip].row, cells)
        };
        draft.keep(trips::FILE, edit.append(added.iter().map(row).collect())?);
    }
    if let Some(edit) = draft.edit(stop_times::FILE, &stop_times::REQUIRED)? {
        let [trip_id] = edit.columns(["trip_id"]);
        let rows = added
            .iter()
            .flat_map(|own| courses[&own.trip].calls.iter().map(move |row| with_cell(row, trip_id, &own.id)));
        draft.keep(stop_times::FILE, edit.append(rows.collect())?);
    }

    let (network, mut copied) = (draft.network, BTreeMap::new());
    for own in added {
        let like = network.trips[network.service().like(network.published(), own.trip)].feed_id();
        let copy =
            TripCopy { id: own.id.clone(), service: &own.service, dates: &[], only: Some(BTreeSet::new()) };
        copied.entry(like).or_insert(Copied { dates: &[], copies: Vec::new() }).copies.push(copy);
    }
    copies::write_attributions_and_translations(draft, &copied)
}

pub fn remarks(draft: &Draft<'_>, added: &[Added]) -> Vec<String> {
    let (network, mut remarks) = (draft.network, Vec::new());
    if !added.is_empty() {
        let ids = Vec::from_iter(added.iter().map(|own| own.id.clone()));
        let services = Vec::from_iter(BTreeSet::from_iter(added.iter().map(|own| own.service.clone())));
        remarks.push(format!(
            "It adds {} ({}), with no block_id or trip_short_name, under the service_id {}.",
            count_of(ids.len(), "trip"),
            some_of(&ids),
            some_of(&services)
        ));
    }
    let renamed = added.iter().filter(|own| own.id != network.trips[own.trip].id);
    let renamed =
        Vec::from_iter(renamed.map(|own| format!("{} is written as {}", network.trips[own.trip].id, own.id)));
    if !renamed.is_empty() {
        remarks.push(format!(
            "The feed uses the same trip_id on another date or mode, so {}.",
            some_of(&renamed)
        ));
    }
    let idle = network
        .service()
        .added_trips(network.published())
        .filter(|&trip| added.iter().all(|own| own.trip != trip));
    let idle = Vec::from_iter(idle.map(|trip| network.trips[trip].id.clone()));
    if !idle.is_empty() {
        remarks.push(format!(
            "Not added, as no date that changes runs the trip that it copies: {}.",
            some_of(&idle)
        ));
    }
    remarks
}
