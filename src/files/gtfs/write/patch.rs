//! Exports the source feed with only the planned trips changed.
//!
//! A changed departure of a frequency trip leaves its band, which is split around it, and becomes
//! an explicit trip under the name that the plan knows it by.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::carried::carried_files;
use super::courses::NewCourses;
use super::draft::{Draft, unused_id};
use super::split::{Changing, split};
use super::{added, bands, calls, courses, night_before, references, stale};
use crate::files::gtfs::calendar::Calendar;
use crate::files::gtfs::feed::{Feed, changed_since};
use crate::files::gtfs::trips;
use crate::files::io::{Result, write_atomically};
use crate::model::small_hours::SmallHours;
use crate::model::{TripId, VehicleLink, count_of, some_of, vehicle_links};
use crate::project::{DateOutcome, Project};

/// Writes the plan onto the dates that change. Returns remarks.
pub fn patch(source: &Path, out: &Path, project: &Project, dates: &DateOutcome) -> Result<Vec<String>> {
    let mut draft = Draft::new(Feed::open(source)?, &project.network, &project.plan);
    let mut carried = carried_files(&mut draft.feed);
    let (mut remarks, known_files) = (Vec::new(), draft.feed.names().len());
    if !dates.changed().is_empty() {
        remarks = rewrite(&mut draft, project.small_hours, dates, &carried.extensions)?;
    }
    carried.names.extend_from_slice(&draft.feed.names()[known_files..]);
    if draft.feed.is_folder() && !carried.extensions.is_empty() {
        let names = some_of(&carried.extensions);
        remarks.push(format!("Beyond the files of GTFS, it holds these from the folder: {names}."));
    }
    if !carried.left_out.is_empty() {
        let names = some_of(&carried.left_out);
        remarks.push(format!("Left out, as they lie in the folder but are no part of a feed: {names}."));
    }

    write_atomically(out, |out| {
        let mut zip = ZipWriter::new(out);
        for name in &carried.names {
            zip.start_file(name, SimpleFileOptions::default())?;
            if let Some(mut bytes) = draft.feed.bytes(name).map_err(io::Error::other)? {
                io::copy(&mut bytes, &mut zip)?;
            }
        }
        zip.finish()?;
        Ok(())
    })?;
    Ok(remarks)
}

fn rewrite(
    draft: &mut Draft<'_>,
    small_hours: SmallHours,
    dates: &DateOutcome,
    extensions: &[String],
) -> Result<Vec<String>> {
    let (network, nights) = (draft.network, dates.changed());
    if small_hours != SmallHours::Morning {
        draft.written_early = night_before::written_early(draft)?;
    }
    let early = draft.written_early.clone();
    let of_next_date = if small_hours == SmallHours::PreviousNight { &early } else { &BTreeSet::new() };
    let calendar = Calendar::read(&mut draft.feed, &mut Vec::new())?;
    let mut changing = Changing::new(&calendar, &nights, of_next_date);
    draft.services = services_of(draft)?;
    // A trip that runs on no date that changes is not touched.
    let services = draft.services.iter();
    let in_play: BTreeSet<TripId> = services
        .filter(|&(&trip, service)| changing.ever_changes(trip, service))
        .map(|(&trip, _)| trip)
        .collect();
    for trip in draft.plan.changed_trips(network).filter(|trip| in_play.contains(trip)) {
        draft.add(trip);
    }
    let leaving = add_trips_leaving_the_small_hours(draft, &in_play);
    let mut links = vehicle_links(network.published());
    links.retain(|link| in_play.contains(&link.from) && in_play.contains(&link.to));
    add_linked_departures(draft, &links);
    let running = Vec::from_iter(draft.all_trips().filter(|&trip| network.runs(trip)));
    draft.in_small_hours =
        running.iter().copied().filter(|trip| early.contains(trip) && !leaving.contains(trip)).collect();

    // These read the source's rows of trips that may be about to change, so they come first.
    let added = added::schedule(draft, &mut changing, &dates.adding_by_name)?;
    let rerouted = running.into_iter().filter(|&trip| draft.alters(trip));
    let rerouted = BTreeMap::from_iter(rerouted.map(|trip| (network.trips[trip].id.as_str(), trip)));
    let new_courses =
        BTreeMap::from_iter(added.iter().map(|own| (own.id.as_str(), own.trip)).chain(rerouted));
    let courses = courses::read(draft, &Vec::from_iter(new_courses.values().copied()))?;
    added::write(draft, &added, &courses)?;

    let split_remark = split(draft, &mut changing, extensions)?;

    let mut new_ids = BTreeMap::new();
    for &trip in &leaving {
        let id = unused_id(&format!("{}-night-before", draft.services[&trip]), |id| calendar.knows(id));
        new_ids.insert(draft.services[&trip].clone(), id.clone());
        draft.new_services.insert(trip, id);
    }
    if !new_ids.is_empty() {
        night_before::add_services(draft, &new_ids)?;
    }
    bands::split(draft)?;
    calls::retime(draft, &courses)?;
    references::write_trips(draft, &courses)?;
    let mut unlinked = Vec::new();
    if draft.all_trips().any(|trip| draft.is_new(trip) || draft.alters(trip)) {
        references::write_transfers(draft, &links)?;
        unlinked = stale::mend_transfers(draft)?;
        references::write_attributions_and_translations(draft)?;
        for file in extensions {
            references::write_extension(draft, file);
        }
    }
    if !courses.is_empty() {
        stale::mend_translations(draft, &new_courses)?;
    }
    Ok([
        Vec::from_iter(split_remark),
        added::remarks(draft, &added),
        remarks_on_courses(draft, &courses, &unlinked),
        remarks(draft, small_hours, &leaving),
    ]
    .concat())
}

/// Returns the trips that were written in the small hours, and no longer can be.
fn add_trips_leaving_the_small_hours(draft: &mut Draft<'_>, in_play: &BTreeSet<TripId>) -> BTreeSet<TripId> {
    let (network, early) = (draft.network, &draft.written_early);
    let leaving = draft.all_trips().filter(|trip| early.contains(trip));
    let mut leaving: BTreeSet<TripId> =
        leaving.filter(|&trip| !night_before::stays_in_small_hours(draft, trip)).collect();
    // A block is of one service date, so the rest of a vehicle's night goes along.
    let block_of = |trip: &TripId| network.trips[*trip].block.as_ref();
    let blocks: BTreeSet<_> = leaving.iter().filter_map(block_of).collect();
    let others = early.intersection(in_play);
    leaving.extend(others.filter(|trip| block_of(trip).is_some_and(|block| blocks.contains(block))));
    for &trip in &leaving {
        draft.add(trip);
    }
    leaving
}

/// A link can name only a whole trip, so a departure that leaves its band takes its vehicle's others along.
fn add_linked_departures(draft: &mut Draft<'_>, links: &[VehicleLink<'_>]) {
    let mut partners = BTreeMap::<TripId, Vec<TripId>>::new();
    for link in links {
        partners.entry(link.from).or_default().push(link.to);
        partners.entry(link.to).or_default().push(link.from);
    }
    let mut pending: Vec<TripId> = draft.all_trips().collect();
    while let Some(trip) = pending.pop() {
        for &partner in partners.get(&trip).into_iter().flatten() {
            if draft.network.trips[partner].template.is_some() && draft.add(partner) {
                pending.push(partner);
            }
        }
    }
}

fn services_of(draft: &mut Draft<'_>) -> Result<BTreeMap<TripId, String>> {
    let (mut services, departures) = (BTreeMap::new(), draft.network.published().trips_by_feed_id());
    let mut table = draft.feed.table(trips::FILE, &["trip_id", "service_id"])?;
    let [trip_id, service] = table.columns(["trip_id", "service_id"]);
    while table.advance()? {
        for &trip in departures.get(table.cell(trip_id)).into_iter().flatten() {
            services.entry(trip).or_insert_with(|| table.cell(service).to_string());
        }
    }
    drop(table);
    let like = |trip: TripId| draft.network.service().like(draft.network.published(), trip);
    match draft.plan.changed_trips(draft.network).map(like).find(|trip| !services.contains_key(trip)) {
        Some(trip) => Err(draft.feed.error(changed_since(&draft.network.trips[trip].id))),
        None => Ok(services),
    }
}

fn remarks_on_courses(draft: &Draft<'_>, courses: &NewCourses, unlinked: &[String]) -> Vec<String> {
    let mut remarks = Vec::new();
    let shapeless = courses.iter().filter(|(_, course)| course.lacks_shape);
    let shapeless = Vec::from_iter(shapeless.map(|(&trip, _)| draft.network.trips[trip].id.clone()));
    if !shapeless.is_empty() {
        remarks.push(format!(
            "Left with no shape, as no published train's covers the whole way: {}.",
            some_of(&shapeless)
        ));
    }
    if !unlinked.is_empty() {
        remarks.push(format!(
            "transfers.txt no longer says that one vehicle runs on from trip {}.",
            some_of(unlinked)
        ));
    }
    remarks
}

/// `leaving` are the trips that were written in the small hours, and no longer are.
fn remarks(draft: &Draft<'_>, small_hours: SmallHours, leaving: &BTreeSet<TripId>) -> Vec<String> {
    let named = |trips: &BTreeSet<TripId>| {
        let ids: Vec<String> = trips.iter().map(|&trip| draft.network.trips[trip].id.clone()).collect();
        format!("{} ({})", count_of(ids.len(), "trip"), some_of(&ids))
    };
    let mut remarks = Vec::new();
    if small_hours == SmallHours::SameNight {
        let as_written = "Night trains are written as in the source, like 01:00, so open it with --small-hours same-night again.";
        remarks.push(as_written.to_string());
    } else if !draft.in_small_hours.is_empty() {
        remarks.push(format!(
            "As in the source, the service date after this one holds {}, with times like 00:30.",
            named(&draft.in_small_hours)
        ));
    }
    if !leaving.is_empty() {
        let services = Vec::from_iter(BTreeSet::from_iter(draft.new_services.values().cloned()));
        remarks.push(format!(
            "The small hours can no longer hold {}, so a new service, one day earlier than the old, keeps the nights that GTFS means: {}.",
            named(leaving),
            some_of(&services)
        ));
        if small_hours == SmallHours::SameNight {
            remarks.push(
                "With --small-hours same-night, that service shows one date earlier than it was planned."
                    .to_string(),
            );
        }
    }
    let unmoved = draft
        .all_trips()
        .filter(|&trip| draft.is_new(trip) && !draft.plan.changes(trip) && !draft.alters(trip));
    let unmoved: BTreeSet<TripId> = unmoved.collect();
    if !unmoved.is_empty() {
        remarks.push(format!(
            "So that linked trips keep their vehicles, it also lists {}, at unchanged times.",
            named(&unmoved)
        ));
    }
    remarks
}
