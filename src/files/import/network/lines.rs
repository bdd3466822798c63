//! Sorts tables into lines by their names and their track, and names the lines.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::placed::Placed;
use super::published::either_way;
use crate::files::import::sheet::{Hop, Sheet, SheetId, line_in, line_key, name_words};
use crate::model::{IdVec, Station, StationId, letters_of, sentence};

/// A longer text is a title, and no name.
const LONGEST_NAME: usize = 30;

pub struct Line {
    pub name: String,
    pub tables: Vec<Placed>,
    pub stations: BTreeSet<StationId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// What is left of the name of a file or a sheet.
    Leftover,
    Written,
    Planner,
}

struct Name {
    source: Source,
    text: String,
    key: String,
}

struct Bundle {
    tables: Vec<Placed>,
    /// Each hop from its lower station.
    track: FxHashSet<Hop>,
    stations: BTreeSet<StationId>,
    name: Option<Name>,
    /// How many hops its trains make.
    work: usize,
}

/// The longest first, as `days_in` and `name_words` want them.
pub fn station_names<'a>(own: &BTreeSet<StationId>, stations: &'a IdVec<StationId, Station>) -> Vec<&'a str> {
    let mut names = Vec::from_iter(own.iter().map(|&id| stations[id].name.as_str()));
    names.sort_by_key(|name| Reverse(name.len()));
    names
}

fn name_of(placed: &Placed, sheet: &Sheet, stations: &[&str]) -> Option<Name> {
    let named = |source: Source, text: String| Name { source, key: line_key(&text), text };
    let heading = &placed.table.heading;
    let outer = Vec::from_iter(sheet.name.clone().into_iter().chain([sheet.file_stem()]));
    let texts = || heading.titles.iter().chain(&outer);
    let written = || heading.line.clone().or_else(|| texts().find_map(|text| line_in(text)));
    let leftover = |text: &String| {
        // A letter alone is a code for days or a direction.
        let words = name_words(text, stations)
            .into_iter()
            .filter(|word| word.len() > 1 || word.parse::<u8>().is_ok());
        let name = Vec::from_iter(words.map(|word| sentence(&word))).join(" ");
        (!name.is_empty() && name.chars().count() <= LONGEST_NAME).then_some(name)
    };
    (placed.stated_line.clone().map(|text| named(Source::Planner, text)))
        .or_else(|| Some(named(Source::Written, written()?)))
        .or_else(|| Some(named(Source::Leftover, texts().find_map(leftover)?)))
}

impl Bundle {
    fn of(placed: Placed, sheet: &Sheet, all: &IdVec<StationId, Station>) -> Self {
        let track = FxHashSet::from_iter(placed.table.hops().map(either_way));
        let stations = BTreeSet::from_iter(track.iter().flatten().copied());
        let name = name_of(&placed, sheet, &station_names(&stations, all));
        Self { work: placed.table.hops().count(), tables: vec![placed], track, stations, name }
    }

    fn is_one_line_with(&self, other: &Self) -> bool {
        let shared = self.track.intersection(&other.track).count();
        let shared_stations = self.stations.intersection(&other.stations).count();
        let [smaller, larger] = [Ord::min, Ord::max].map(|pick| pick(self.track.len(), other.track.len()));
        // An express makes other hops between the same stations.
        let is_within = shared * 2 > smaller
            || shared_stations > 2 && shared_stations == self.stations.len().min(other.stations.len());
        let is_same_track = shared * 5 >= larger * 4;
        let (Some(own), Some(others)) = (&self.name, &other.name) else { return is_within };
        match own.source.min(others.source) {
            Source::Planner => own.key == others.key,
            Source::Written if own.key == others.key => shared_stations > 0,
            // Some operators number each path along a line.
            Source::Written => is_same_track && own.source == others.source && !self.is_a_line_beside(other),
            Source::Leftover => {
                is_same_track
                    || is_within
                        && (own.key == others.key || own.source != others.source || shared == smaller)
            }
        }
    }

    /// Two services over much the same track, each with stations of its own.
    fn is_a_line_beside(&self, other: &Self) -> bool {
        !self.stations.is_subset(&other.stations) && !other.stations.is_subset(&self.stations)
    }

    fn absorb(&mut self, other: Self) {
        let rank = |bundle: &Self| (bundle.name.as_ref().map(|name| name.source), bundle.work);
        if rank(&other) > rank(self) {
            self.name = other.name;
        }
        self.tables.extend(other.tables);
        self.track.extend(other.track);
        self.stations.extend(other.stations);
        self.work += other.work;
    }

    /// Such as `Harbour – Airport`.
    fn ends(&self, stations: &IdVec<StationId, Station>) -> String {
        let trains = self.tables.iter().flat_map(|placed| &placed.table.trains).rev();
        let longest = trains.max_by_key(|train| train.calls.len());
        let of_train = longest
            .map(|train| vec![train.calls[0].spot.station, train.calls[train.calls.len() - 1].spot.station]);
        let mut degrees = BTreeMap::<StationId, usize>::new();
        for &station in self.track.iter().flatten() {
            *degrees.entry(station).or_default() += 1;
        }
        let mut ends =
            of_train.unwrap_or_else(|| degrees.iter().filter(|own| *own.1 == 1).map(|own| *own.0).collect());
        ends.dedup();
        match ends[..] {
            [first, .., last] => format!("{} – {}", stations[first].name, stations[last].name),
            _ => format!(
                "{} loop",
                ends.first().or(self.stations.first()).map_or("", |&id| &stations[id].name)
            ),
        }
    }
}

pub fn lines(
    tables: Vec<Placed>,
    sheets: &IdVec<SheetId, Sheet>,
    stations: &IdVec<StationId, Station>,
) -> Vec<Line> {
    let mut bundles = Vec::<Bundle>::new();
    for placed in tables.into_iter().filter(|placed| placed.table.hops().next().is_some()) {
        let sheet = &sheets[placed.sheet];
        bundles.push(Bundle::of(placed, sheet, stations));
        // What it joins may then join another.
        let mut at = bundles.len() - 1;
        let has_same_name = |a: &Bundle, b: &Bundle| {
            a.name.as_ref().map(|name| &name.key) == b.name.as_ref().map(|name| &name.key)
        };
        while let Some(partner) = (0..bundles.len())
            .rev()
            .filter(|&other| other != at && bundles[other].is_one_line_with(&bundles[at]))
            .max_by_key(|&other| has_same_name(&bundles[other], &bundles[at]))
        {
            let later = bundles.remove(at.max(partner));
            at = at.min(partner);
            bundles[at].absorb(later);
        }
    }
    let names = Vec::from_iter(bundles.iter().map(|bundle| {
        let is_alone = |name: &&Name| {
            bundles
                .iter()
                .filter(|other| other.name.as_ref().is_some_and(|other| other.key == name.key))
                .count()
                == 1
        };
        match bundle.name.as_ref() {
            Some(name) if is_alone(&name) && !letters_of(&name.text).is_empty() => name.text.clone(),
            Some(name) if name.source > Source::Leftover => {
                format!("{} ({})", name.text, bundle.ends(stations))
            }
            _ => bundle.ends(stations),
        }
    }));
    let line = |(bundle, name): (Bundle, String)| {
        let mut tables = bundle.tables;
        tables.sort_by_key(|placed| placed.sheet);
        Line { name, tables, stations: bundle.stations }
    };
    bundles.into_iter().zip(names).map(line).collect()
}
