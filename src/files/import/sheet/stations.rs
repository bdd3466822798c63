//! Which station each label stands for, across all sheets. One name is one station.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::station_list::StationList;
use super::vocabulary::{is_depot, tidy, without_event};
use crate::files::table::{Cells, TextId, mentions, words_of};
use crate::model::{IdVec, Station, StationId, StationMatcher, fold_name, median};

const PLATFORM_WORDS: [&str; 8] = [" platform", " plat", " track", " gleis", " pl", " p", "-p", "_p"];

/// What the planner says about stations, by their names in the tables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StationChoices {
    /// The first of each is another name for the second.
    pub same: Vec<[String; 2]>,
    pub dropped: Vec<String>,
    pub kept: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub station: StationId,
    /// Its label, if that names a platform.
    pub platform: Option<TextId>,
}

/// A label that is not among them stands for no station.
pub type Spots = FxHashMap<TextId, Spot>;

pub struct Stations<'a> {
    list: &'a StationList,
    matcher: StationMatcher<'a>,
    choices: &'a StationChoices,
    by_name: FxHashMap<String, StationId>,
    pub found: IdVec<StationId, Station>,
    /// The station of the list that each is.
    pub listed_as: IdVec<StationId, Option<StationId>>,
    pub not_stations: BTreeSet<String>,
    /// For a sheet whose every label is a station, as it is written.
    pub keeps_all: bool,
    /// Every name that was met, folded, to check the choices against.
    met: FxHashSet<String>,
}

/// `MYP` of `MYP1`, or `Central` of `Central platform 2`.
fn stem(label: &str) -> Option<&str> {
    let label = label.trim_end_matches([')', '番', '線', '号', '站', '台']);
    let bare = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = label.len() - bare.len();
    let bare = bare.trim_end();
    let word = PLATFORM_WORDS.iter().find_map(|word| {
        let (name, end) = bare.split_at_checked(bare.len().checked_sub(word.len())?)?;
        end.eq_ignore_ascii_case(word).then_some(name)
    });
    let stem = word.unwrap_or(bare).trim_end_matches([' ', '-', '_', '/', '(', '.', ':']);
    ((1..=2).contains(&digits) && stem.contains(char::is_alphabetic)).then_some(stem)
}

impl<'a> Stations<'a> {
    pub fn new(list: &'a StationList, choices: &'a StationChoices) -> Self {
        Self {
            list,
            matcher: StationMatcher::new(&list.listed),
            choices,
            by_name: FxHashMap::default(),
            found: IdVec::default(),
            listed_as: IdVec::default(),
            not_stations: BTreeSet::new(),
            keeps_all: false,
            met: FxHashSet::default(),
        }
    }

    pub fn has_positions(&self) -> bool {
        self.list.listed.stations.iter().any(|station| station.lat_lon.is_some())
    }

    fn has_list(&self) -> bool {
        !self.list.listed.stations.is_empty()
    }

    fn in_list(&self, name: &str) -> Option<StationId> {
        let matched = || self.matcher.plainly(name).ok().filter(|found| !found.is_partial);
        let further = || self.list.further_ids.get(name).copied();
        (self.has_list() && !name.is_empty())
            .then(|| matched().map(|found| found.station).or_else(further))?
    }

    /// Whether the list has it. A bare number could be anything.
    pub fn is_listed(&self, label: &str) -> bool {
        label.contains(char::is_alphabetic) && self.in_list(without_event(label)).is_some()
    }

    /// The names in the planner's choices that no table has.
    pub fn unmet_choice(&self) -> Option<&'a str> {
        let StationChoices { same, dropped, kept } = self.choices;
        let names = same.iter().map(|pair| &pair[0]).chain(dropped).chain(kept);
        names.map(String::as_str).find(|name| !self.met.contains(&fold_name(name)))
    }

    /// `calls` are the labels of a table's calls, train by train.
    pub fn spots(&mut self, cells: &Cells, calls: impl Iterator<Item = TextId>) -> Spots {
        let (mut counts, mut hops, mut previous) =
            (BTreeMap::<TextId, usize>::new(), FxHashSet::default(), None);
        for id in calls.filter(|&id| !cells.texts[id].is_empty()) {
            *counts.entry(id).or_default() += 1;
            hops.extend(
                previous.replace(id).filter(|&previous| previous != id).map(|previous| [previous, id]),
            );
        }
        let stem_of =
            |id: TextId| stem(&cells.texts[id]).filter(|_| self.in_list(&cells.texts[id]).is_none());
        let stems: BTreeMap<TextId, &str> =
            counts.keys().filter_map(|&id| Some((id, stem_of(id)?))).collect();
        // Station codes such as NS1 and NS2 follow each other, and platforms do not.
        let within =
            hops.iter().filter(|[from, to]| stems.contains_key(from) && stems.get(from) == stems.get(to));
        let different = BTreeSet::from_iter(stems.values().copied());
        let listed = different.iter().filter(|stem| self.in_list(stem).is_some()).count();
        let is_list_of_them = listed * 2 > different.len();
        let are_platforms = stems.len() * 5 >= counts.len() * 4
            && different.len() > 1
            && !self.keeps_all
            && (is_list_of_them || within.count() * 3 < hops.len());
        let usual = median(counts.values().copied()).unwrap_or(0);

        let mut spots = Spots::default();
        for (&id, &count) in &counts {
            let label = &cells.texts[id];
            let stem = stems.get(&id).copied().filter(|_| are_platforms);
            let is_beyond_a_station = |stem: &str| match is_list_of_them {
                true => self.in_list(stem).is_none(),
                false => {
                    let is_code = !stem.contains(|c: char| !c.is_ascii_uppercase());
                    is_code && (3..stem.len()).any(|end| different.contains(&stem[..end]))
                }
            };
            let name = if self.keeps_all || self.in_list(label).is_some() {
                label
            } else {
                stem.unwrap_or(without_event(label))
            };
            // Many a station is called after a depot.
            let is_station_by_use = !self.has_list()
                && !are_platforms
                && count * 4 > usual * 3
                && mentions(&words_of(name), "depot");
            let seems_none = stem.is_some_and(is_beyond_a_station) || is_depot(name) && !is_station_by_use;
            if let Some(station) = self.station([label, name], seems_none && !self.keeps_all) {
                spots.insert(id, Spot { station, platform: stem.map(|_| id) });
            }
        }
        spots
    }

    /// `names` are the label as it is written, and the station's name in it.
    fn station(&mut self, names: [&str; 2], seems_none: bool) -> Option<StationId> {
        let folded = names.map(fold_name);
        self.met.extend(folded.clone());
        let is_it = |name: &String| folded.contains(&fold_name(name));
        let StationChoices { same, dropped, kept } = self.choices;
        let mut other = same.iter().find(|pair| is_it(&pair[0])).map(|pair| &pair[1]);
        for _ in same {
            let further =
                same.iter().find(|pair| other.is_some_and(|other| fold_name(other) == fold_name(&pair[0])));
            other = further.map(|pair| &pair[1]).or(other);
        }
        let name = tidy(other.map_or(names[1], String::as_str));
        let listed = self.in_list(&name);
        if dropped.iter().any(is_it) {
            return None;
        }
        if seems_none && listed.is_none() && other.is_none() && !kept.iter().any(is_it) {
            self.not_stations.insert(name);
            return None;
        }
        let station = listed.map_or_else(
            || Station { name, ..Station::default() },
            |id| self.list.listed.stations[id].clone(),
        );
        // The stations of an open network may share a name.
        let key = listed.map_or_else(|| fold_name(&station.name), |id| format!("\n{id:?}"));
        Some(*self.by_name.entry(key).or_insert_with(|| {
            self.listed_as.push(listed);
            self.found.push(station)
        }))
    }
}
