//! Finds stations whose names differ by one slip of the pen, from an index of each name less one letter.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::table::is_unspaced;
use crate::model::{IdVec, StationId, Timetable, bare_name};

/// One of these makes another place: 东 and 西, or 前 and 后.
const SIDES: &str = "东東西南北中上下前后後内外新旧大小一二三四五六七八九十동서남북신";
/// Road, gate, bridge and the like.
const COMMON_ENDS: &str = "路街道门門桥橋村庄莊园園町口大广场廣場公中心里";
/// Stations further apart are two, whatever their names.
const SAME_PLACE_METRES: f64 = 1000.0;
/// So many names of one pattern are a series.
const SERIES: usize = 4;

/// Short names are alike by chance, unless the two have the same neighbours.
fn is_a_slip(a: &str, b: &str, have_same_neighbours: bool) -> bool {
    let only_in = |own: &str, other: &str| {
        Vec::from_iter(own.chars().filter(|&c| own.matches(c).count() > other.matches(c).count()))
    };
    let differing = [only_in(a, b), only_in(b, a)].concat();
    let length = |name: &str| name.trim_end_matches(|c: char| COMMON_ENDS.contains(c)).chars().count();
    let shortest = if is_unspaced(a) { 3 } else { 5 } - usize::from(have_same_neighbours) * 2;
    a == b
        || length(a).max(length(b)) >= shortest
            && strsim::damerau_levenshtein(a, b) == 1
            && !differing.iter().any(|&c| c.is_numeric() || SIDES.contains(c))
}

pub fn near_misses(timetable: &Timetable) -> Vec<[StationId; 2]> {
    let names: IdVec<StationId, String> =
        timetable.stations.iter().map(|station| bare_name(&station.name)).collect();
    let mut index = BTreeMap::<String, BTreeSet<StationId>>::new();
    for (id, name) in names.entries() {
        let shortened = name
            .char_indices()
            .take(60)
            .map(|(at, c)| format!("{}{}", &name[..at], &name[at + c.len_utf8()..]));
        for key in shortened.chain([name.clone()]) {
            index.entry(key).or_default().insert(id);
        }
    }
    let alike = index.values().filter(|alike| alike.len() < SERIES);
    let pairs = alike.flat_map(|alike| alike.iter().flat_map(|&a| alike.range(..a).map(move |&b| [b, a])));
    let are_apart = |pair: &[StationId; 2]| {
        let [a, b] = pair.map(|id| timetable.stations[id].lat_lon);
        a.zip(b).is_some_and(|(a, b)| a.metres_to(b) > SAME_PLACE_METRES)
    };
    let mut patterns = BTreeSet::new();
    for trip in timetable.trips.iter() {
        patterns.insert(Vec::from_iter(trip.calls.iter().map(|call| timetable.stops[call.stop].station)));
    }
    let mut neighbours = IdVec::<StationId, _>::filled(names.len(), BTreeSet::new());
    for hop in patterns.iter().flat_map(|pattern| pattern.windows(2)) {
        neighbours[hop[0]].insert(hop[1]);
        neighbours[hop[1]].insert(hop[0]);
    }
    let stand_alike = |a: StationId, b: StationId| {
        neighbours[a].is_subset(&neighbours[b]) || neighbours[b].is_subset(&neighbours[a])
    };
    let slips = pairs.filter(|&[a, b]| is_a_slip(&names[a], &names[b], stand_alike(a, b)));
    // A train that calls at both shows them to be two.
    let are_on_one_train =
        |pair: &[StationId; 2]| patterns.iter().any(|stations| pair.iter().all(|id| stations.contains(id)));
    BTreeSet::from_iter(slips)
        .into_iter()
        .filter(|pair| !are_apart(pair) && !are_on_one_train(pair))
        .collect()
}
