//! Matching the names that people type.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::timetable::Timetable;
use crate::model::ids::StationId;

/// A name with case, spacing and the Unicode form of its letters ignored.
pub fn fold_name(name: &str) -> String {
    name.nfkc().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// Finds a station by its id, its name, another of its names or the id of one of its stops.
pub struct StationFinder<'a> {
    timetable: &'a Timetable,
    by_id: FxHashMap<&'a str, StationId>,
    by_stop: FxHashMap<&'a str, StationId>,
    by_name: FxHashMap<String, Vec<StationId>>,
}

impl<'a> StationFinder<'a> {
    pub fn new(timetable: &'a Timetable) -> Self {
        let stations = timetable.stations.entries();
        let mut by_name = FxHashMap::<String, Vec<StationId>>::default();
        for (id, station) in stations.clone() {
            for name in station.names() {
                let namesakes = by_name.entry(fold_name(name)).or_default();
                if !namesakes.contains(&id) {
                    namesakes.push(id);
                }
            }
        }
        Self {
            timetable,
            by_id: stations.map(|(id, station)| (station.id.as_str(), id)).collect(),
            by_stop: timetable.stops.iter().map(|stop| (stop.id.as_str(), stop.station)).collect(),
            by_name,
        }
    }

    pub fn find(&self, text: &str) -> Result<StationId, String> {
        if let Some(&station) = self.by_id.get(text) {
            return Ok(station);
        }
        match self.by_name.get(&fold_name(text)).map(Vec::as_slice) {
            Some(&[station]) => Ok(station),
            Some(several) => {
                let ids: Vec<&str> =
                    several.iter().map(|&s| self.timetable.stations[s].id.as_str()).collect();
                Err(format!("\"{text}\" names {} stations; use an id: {}", ids.len(), ids.join(", ")))
            }
            None => self.by_stop.get(text).copied().ok_or_else(|| format!("no station is called \"{text}\"")),
        }
    }
}
