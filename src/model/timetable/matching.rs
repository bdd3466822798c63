//! Matches the station names of someone else's file to the network's. It never chooses between two.

use rustc_hash::FxHashMap;

use super::names::{StationFinder, fold_name};
use super::timetable::Timetable;
use crate::model::ids::StationId;

/// Longest first, and as `bare` leaves them.
const SUFFIXES: [&str; 10] =
    ["metrostation", "subwaystation", "station", "stn", "地铁站", "地鐵站", "车站", "站", "駅", "역"];
const NEAREST_SHOWN: usize = 3;

pub struct StationMatcher<'a> {
    timetable: &'a Timetable,
    finder: StationFinder<'a>,
    by_bare_name: FxHashMap<String, Vec<StationId>>,
    /// By each part of a name such as `Pleasant Hill / Contra Costa Centre`.
    by_part: FxHashMap<String, Vec<StationId>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Match {
    pub station: StationId,
    /// Only a part of one name is the other, so the planner should be told.
    pub is_partial: bool,
}

/// Without case, spacing, punctuation or a word for "station" at its end.
fn bare(name: &str) -> String {
    let letters: String = fold_name(name)
        .chars()
        .filter(|letter| !letter.is_ascii_punctuation() && !"–·’".contains(*letter))
        .collect();
    SUFFIXES
        .iter()
        .find_map(|suffix| letters.strip_suffix(suffix).filter(|rest| !rest.is_empty()))
        .unwrap_or(&letters)
        .to_string()
}

fn parts(name: &str) -> impl Iterator<Item = String> {
    name.split(" - ")
        .flat_map(|part| part.split(['/', '(', '（', ',']))
        .map(bare)
        .filter(|part| part.chars().count() > 1)
}

impl<'a> StationMatcher<'a> {
    pub fn new(timetable: &'a Timetable) -> Self {
        let (mut by_bare_name, mut by_part) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (id, station) in timetable.stations.entries() {
            for name in station.names() {
                by_bare_name.entry(bare(name)).or_default().push(id);
                for part in parts(name) {
                    by_part.entry(part).or_default().push(id);
                }
            }
        }
        by_bare_name.remove("");
        by_bare_name.values_mut().chain(by_part.values_mut()).for_each(Vec::dedup);
        Self { timetable, finder: StationFinder::new(timetable), by_bare_name, by_part }
    }

    /// The error names the stations that it could be, or the nearest names.
    pub fn find(&self, text: &str) -> Result<Match, String> {
        self.search(text, || self.nearest(text))
    }

    /// The same without the nearest names.
    pub fn plainly(&self, text: &str) -> Result<Match, String> {
        self.search(text, String::new)
    }

    fn search(&self, text: &str, hint: impl FnOnce() -> String) -> Result<Match, String> {
        let strictly = match self.finder.find(text) {
            Ok(station) => return Ok(Match { station, is_partial: false }),
            Err(_) if text.is_empty() => return Err("the station is blank".to_string()),
            Err(cause) => cause,
        };
        let (mut candidates, is_partial) = match self.by_bare_name.get(&bare(text)) {
            Some(stations) => (stations.clone(), false),
            None => {
                let named_by_a_part = parts(text).filter_map(|part| self.by_bare_name.get(&part));
                (named_by_a_part.chain(self.by_part.get(&bare(text))).flatten().copied().collect(), true)
            }
        };
        candidates.sort_unstable();
        candidates.dedup();
        match candidates[..] {
            [station] => Ok(Match { station, is_partial }),
            [] => Err(strictly + &hint()),
            _ => {
                let stations = candidates.iter().map(|&id| &self.timetable.stations[id]);
                let named: Vec<String> =
                    stations.map(|station| format!("{} (id {})", station.name, station.id)).collect();
                Err(format!("\"{text}\" could be {}", named.join(" or ")))
            }
        }
    }

    fn nearest(&self, text: &str) -> String {
        let wanted = bare(text);
        let likeness = |name: &String| {
            let own = bare(name);
            let holds_it = wanted.chars().count() > 1 && own.contains(&wanted);
            strsim::normalized_damerau_levenshtein(&wanted, &own) + if holds_it { 0.5 } else { 0.0 }
        };
        let names = self.timetable.stations.iter().flat_map(|station| station.names());
        let mut near: Vec<_> =
            names.map(|name| (likeness(name), name.as_str())).filter(|near| near.0 >= 0.4).collect();
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        let near: Vec<&str> = near.iter().take(NEAREST_SHOWN).map(|near| near.1).collect();
        if near.is_empty() { String::new() } else { format!(" (nearest: {})", near.join(", ")) }
    }
}
