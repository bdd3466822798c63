//! Which departures a row of type 4 or 5 is about, when it names trips that repeat by frequency.

use super::runs_on::RunsOn;
use crate::model::ids::TripId;
use crate::model::timetable::{Timetable, Transfer};

/// One vehicle works `from` and then `to`.
#[derive(Clone, Copy)]
pub struct VehicleLink<'a> {
    pub row: &'a Transfer,
    pub from: TripId,
    pub to: TripId,
}

pub fn vehicle_links(timetable: &Timetable) -> Vec<VehicleLink<'_>> {
    let departures = timetable.trips_by_feed_id();
    let mut links = Vec::new();
    for row in &timetable.transfers {
        let [from, to] = [&row.from, &row.to].map(|end| departures.get(end.trip.as_deref()?));

        let Some((from, to)) = from.zip(to).filter(|_| row.kind.links_trips()) else { continue };
        let pairs = RunsOn::one_vehicle(timetable, from, to);
        links.extend(pairs.into_iter().map(|(from, to)| VehicleLink { row, from, to }));
    }
    links
}
