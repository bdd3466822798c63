//! Where a feed's stops lie, and the ways between them, as they are saved.

use serde::{Deserialize, Serialize};

use super::values::{Seconds, is_default};
use crate::model::{Duration, LatLon, Pathway, Stop, StopId, Timetable};

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedStopPlace {
    pub stop: String,
    #[serde(default, skip_serializing_if = "is_default")]
    lat_lon: Option<(f64, f64)>,
    #[serde(default, skip_serializing_if = "is_default")]
    joined_by_name: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedPathway {
    pub from: String,
    pub to: String,
    seconds: Seconds,
}

impl SavedStopPlace {
    /// `None` if there is nothing to say of it.
    pub fn of(stop: &Stop) -> Option<Self> {
        (stop.lat_lon.is_some() || stop.is_joined_by_name).then(|| Self {
            stop: stop.id.clone(),
            lat_lon: stop.lat_lon.map(|position| (position.lat, position.lon)),
            joined_by_name: stop.is_joined_by_name,
        })
    }

    pub fn apply_to(&self, stop: &mut Stop) -> Result<(), String> {
        let on_earth = |(lat, lon)| {
            LatLon::checked(lat, lon).ok_or_else(|| format!("stop {} is not on Earth", self.stop))
        };
        (stop.lat_lon, stop.is_joined_by_name) =
            (self.lat_lon.map(on_earth).transpose()?, self.joined_by_name);
        Ok(())
    }
}

impl SavedPathway {
    pub fn of(timetable: &Timetable, pathway: &Pathway) -> Self {
        let [from, to] = [pathway.from, pathway.to].map(|stop| timetable.stops[stop].id.clone());
        Self { from, to, seconds: Seconds(pathway.walk) }
    }

    pub fn read(&self, stop: impl Fn(&str) -> Result<StopId, String>) -> Result<Pathway, String> {
        if self.seconds.0 == Duration::ZERO {
            return Err(format!("the way from {} to {} takes no time", self.from, self.to));
        }
        Ok(Pathway { from: stop(&self.from)?, to: stop(&self.to)?, walk: self.seconds.0 })
    }
}
