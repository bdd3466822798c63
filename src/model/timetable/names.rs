//! Matching the names that people type.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::timetable::Timetable;
use crate::model::ids::StationId;

/// What text picks up from web pages and word processors, and nobody can see.
const INVISIBLE: [char; 6] = ['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'];

/// A name with case, spacing and the Unicode form of its letters ignored.
pub fn fold_name(name: &str) -> String {
    let seen = name.nfkc().filter(|c| !c.is_whitespace() && !INVISIBLE.contains(c));
    seen.flat_map(char::to_lowercase).collect()
}

/// Only its letters and digits, folded and without accents: `Châtelet-Les Halles` is `chateletleshalles`.
pub fn letters_of(name: &str) -> String {
    // The marks of other scripts, such as the voicing of kana, make another word and so are kept.
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let is_kept = |c: &char| c.is_alphanumeric() || is_combining_mark(*c);
    fold_name(name).nfd().filter(|c| !is_accent(c)).nfc().filter(is_kept).collect()
}

/// Finds a station by its id, one of its names, the id of one of its stops or a code, in that order.
pub struct StationFinder<'a> {
    timetable: &'a Timetable,
    by_id: FxHashMap<&'a str, StationId>,
    by_stop: FxHashMap<&'a str, StationId>,
    by_name: StationIndex,
    by_code: StationIndex,
}

/// The stations that go by each key.
#[derive(Default)]
pub(super) struct StationIndex(FxHashMap<String, Vec<StationId>>);

impl StationIndex {
    pub fn add(&mut self, key: String, station: StationId) {
        let stations = self.0.entry(key).or_default();
        if !stations.contains(&station) {
            stations.push(station);
        }
    }

    pub fn get(&self, key: &str) -> &[StationId] {
        self.0.get(key).filter(|_| !key.is_empty()).map_or(&[], Vec::as_slice)
    }
}

impl<'a> StationFinder<'a> {
    pub fn new(timetable: &'a Timetable) -> Self {
        let stations = timetable.stations.entries();
        let (mut by_name, mut by_code) = (StationIndex::default(), StationIndex::default());
        for (id, station) in stations.clone() {
            for name in station.names() {
                by_name.add(fold_name(name), id);
            }
            for code in &station.codes {
                by_code.add(fold_name(code), id);
            }
        }
        Self {
            timetable,
            by_id: stations.map(|(id, station)| (station.id.as_str(), id)).collect(),
            by_stop: timetable.stops.iter().map(|stop| (stop.id.as_str(), stop.station)).collect(),
            by_name,
            by_code,
        }
    }

    pub fn find(&self, text: &str) -> Result<StationId, String> {
        if let Some(&station) = self.by_id.get(text) {
            return Ok(station);
        }
        let folded = fold_name(text);
        let stations = match (self.by_name.get(&folded), self.by_stop.get(text)) {
            ([], Some(&station)) => return Ok(station),
            ([], None) => self.by_code.get(&folded),
            (namesakes, _) => namesakes,
        };
        match stations {
            [] => Err(format!("no station is called \"{text}\"")),
            &[station] => Ok(station),
            several => {
                let ids: Vec<&str> =
                    several.iter().map(|&s| self.timetable.stations[s].id.as_str()).collect();
                Err(format!("\"{text}\" names {} stations; use an id: {}", ids.len(), ids.join(", ")))
            }
        }
    }

    /// The station with this id, or that of the stop with it.
    pub(super) fn with_id(&self, id: &str) -> Option<StationId> {
        self.by_id.get(id).or_else(|| self.by_stop.get(id)).copied()
    }
}
